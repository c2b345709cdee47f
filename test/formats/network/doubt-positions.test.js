import { describe, expect, it } from 'vitest';
import { positionDoubts } from '../../../src/formats/network/validation/doubt-positions.js';
import { generateInstance } from '../../../src/network/instance/generate.js';
import { edit, readWithWarnings, regionWith } from './support.js';

const having = (text) => expect.stringContaining(text);

function doubtsOf([a, b], points) {
  const sources = points.map((point, k) => ({ id: `p${k}`, [a]: point[0], [b]: point[1] }));
  return positionDoubts({ sources }).map(({ message }) => message);
}
const onGlobe = (...points) => doubtsOf(['lat', 'lon'], points);
const onPlane = (...points) => doubtsOf(['x', 'y'], points);

const BALTIMORE = [
  [39.3, -76.61],
  [39.64, -77.72],
  [39.15, -76.78],
  [39.21, -76.55],
];
const STATES = [
  [40.71, -74.01],
  [34.05, -118.24],
  [41.88, -87.63],
  [29.76, -95.37],
  [47.61, -122.33],
  [25.76, -80.19],
];
const MIDLANDS = [
  [52.48, -1.9],
  [52.41, -1.51],
  [52.59, -2.13],
  [52.64, -1.13],
  [52.95, -1.15],
  [52.19, -2.22],
];

const NEW_YORK = [
  [40.71, -74.01],
  [40.68, -73.94],
  [40.73, -73.79],
  [40.84, -73.86],
  [40.58, -74.15],
  [42.65, -73.76],
  [43.05, -76.15],
  [42.89, -78.88],
];
const SPAIN = [
  [40.417, -3.704],
  [41.385, 2.173],
  [39.47, -0.376],
  [41.649, -0.889],
  [36.721, -4.421],
  [43.263, -2.935],
];
const NIGERIA = [
  [6.524, 3.379],
  [12.002, 8.592],
  [9.076, 7.399],
  [11.831, 13.151],
  [4.816, 7.05],
];

describe('latitudes and longitudes', () => {
  it.each([
    [BALTIMORE],
    [STATES],
    [MIDLANDS],
    [NEW_YORK],
    [SPAIN],
    [[...BALTIMORE, [38.2, -75.3]]],
  ])('of one region raise no doubt (%#)', (points) => expect(onGlobe(...points)).toEqual([]));

  it.each([
    [BALTIMORE, [[39.64, 77.72]], '"p4", at 39.64, 77.72, lies 10,900 km from the other places'],
    [BALTIMORE, [[-39.4, -76.5]], 'with the other sign of lat, it would lie among them'],
    [STATES, [[39.74, 104.99]], 'with the other sign of lon'],
    [NEW_YORK, [[40.7, 0]], '"p8", at 40.7, 0, lies'],
    [MIDLANDS, [[52.5, 2.0]], 'with the other sign of lon'],
    [BALTIMORE, [[33.9, -76.6]], 'km from the other places; check the coordinates'],
    [BALTIMORE, [[0, 0]], '"p4" lies at 0, 0'],
    [[[51.5, -0.1]], Array(2).fill([0, 0]), '"p1" and "p2" lie at 0, 0'],
    [
      BALTIMORE,
      BALTIMORE.slice(1).map(([lat, lon]) => [lat, -lon]),
      '"p4", "p6" and "p5" lie at least',
    ],
    [BALTIMORE.slice(2), BALTIMORE.slice(0, 2).map(([lat, lon]) => [lat, -lon]), 'sign of lon'],
  ])('that stray are named (%#)', (points, strays, message) => {
    expect(onGlobe(...points, ...strays)).toEqual([having(message)]);
  });

  it('that stray for two reasons get two messages', () => {
    expect(onGlobe(...BALTIMORE, [39.3, 76.6], [48.85, 2.35])).toEqual([
      having('"p5", at 48.85, 2.35'),
      having('"p4", at 39.3, 76.6'),
    ]);
  });
});

describe('x and y', () => {
  const swapped = (points) => points.map(([lat, lon]) => [lon, lat]);

  it.each([[BALTIMORE], [swapped(BALTIMORE)], [swapped(STATES)], [swapped(MIDLANDS)], [NIGERIA]])(
    'that look like degrees are named (%#)',
    (points) => expect(onPlane(...points)).toEqual([having('look like degrees')]),
  );

  it('in degrees show a failed geocode too', () => {
    expect(onPlane(...BALTIMORE, [0, 0])).toEqual([having('like degrees'), having('at 0, 0')]);
  });

  it.each([
    [361_000, 4_351_000, 900],
    [0, 0, 1100],
  ])('that look like metres are named, from %d, %d', (x, y, step) => {
    const points = [0, 1, 2, 3].map((k) => [x + k * step, y + (k % 2) * step]);
    expect(onPlane(...points)).toEqual([having('look like metres')]);
  });

  it('name a slip of the decimal point as an outlier, not as metres', () => {
    expect(onPlane([0, 0], [3, 14], [-19, -6], [8, 4], [17_000, -11])).toEqual([having('"p4"')]);
  });

  it('in km raise no doubt', () => {
    expect(onPlane([361.2, 4351.5], [370.1, 4340.2], [350.3, 4360.9])).toEqual([]);
    expect(onPlane([40, 50], [45, 68], [42, 66])).toEqual([]);
    expect(onPlane([12.5, 30.2], [25.3, 35.5], [18.1, 41.7])).toEqual([]);
    for (const family of ['city', 'mixed']) {
      for (let seed = 0; seed < 40; seed++) {
        const sizes = { sources: 1 + seed, treatment: 2, recycling: 1, disposal: 1 };
        expect(positionDoubts(generateInstance({ family, seed: `${seed}`, ...sizes }))).toEqual([]);
      }
    }
  });

  it('are taken at their word under a heading with a unit', async () => {
    const headed = (text) => ({
      sources: edit('lat,lon', text),
      facilities: edit('lat,lon', text),
    });
    expect((await readWithWarnings(regionWith(headed('Y,X')))).warnings).toEqual([
      having('sources.csv, row 2, column C (X): x and y look like degrees'),
    ]);
    expect((await readWithWarnings(regionWith(headed('y (km),x (km)')))).warnings).toEqual([]);
    expect((await readWithWarnings(regionWith(headed('y,x (m)')))).warnings).toEqual([
      having('the whole region is 1.17 m wide'),
    ]);
  });
});
