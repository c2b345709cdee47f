/** Coastlines for a map of a country or more, from Natural Earth (public domain) at 1:50 million. */
import { feature } from 'topojson-client';
import { topology } from './coastlines.js';
import type { Domain } from './frame.js';

type Ring = GeoJSON.Position[];

/** The land in a window, as outlines that reach a little beyond it. */
export function landIn(longitudes: Domain, latitudes: Domain): GeoJSON.MultiPolygon {
  const land = feature(topology, topology.objects.land) as GeoJSON.FeatureCollection;
  const polygons = (land.features[0].geometry as GeoJSON.MultiPolygon).coordinates;
  const window = [longitudes, latitudes].map(([low, high]): Domain => [low - 1, high + 1]);
  const coordinates = polygons
    .map((rings) => rings.map(unwrapped))
    .flatMap((rings) =>
      [-360, 0, 360].map((turn) =>
        rings.map((ring) => clamped(ring, turn, window)).filter((ring) => ring.length > 3),
      ),
    )
    .filter((rings) => rings.length > 0);
  return { type: 'MultiPolygon', coordinates };
}

/** Continues past ±180° where a ring jumps from one side to the other. */
function unwrapped(ring: Ring): Ring {
  let previous = ring[0][0];
  return ring.map(([longitude, latitude]) => {
    previous = longitude + 360 * Math.round((previous - longitude) / 360);
    return [previous, latitude];
  });
}

/** Moves the points outside the window to its edge, which keeps what the ring encloses within. */
function clamped(ring: Ring, turn: number, window: Domain[]): Ring {
  const kept: Ring = [];
  for (const [longitude, latitude] of ring) {
    const point = [longitude + turn, latitude].map((value, i) =>
      Math.min(Math.max(value, window[i][0]), window[i][1]),
    );
    const alongEdge = (i: number): boolean =>
      window[i].includes(point[i]) && kept.slice(-2).every((other) => other[i] === point[i]);
    if (kept.length >= 2 && (alongEdge(0) || alongEdge(1))) kept.pop();
    kept.push(point);
  }
  return kept;
}
