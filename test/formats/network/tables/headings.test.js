import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readNetwork } from '../../../../src/formats/network/read.js';
import { templateInstance } from '../../../../src/formats/network/template.js';
import { TABLES, edit, faultsOf, readWithWarnings, regionWith } from '../support.js';

const having = (text) => expect.stringContaining(text);
const region = () => readNetwork(join(TABLES, 'region'));
const costsOf = ({ treatment, disposal }) => [
  treatment[0].options[0].unitCost,
  disposal[0].unitCost,
];

/** The facilities, with other columns in the place of "unit cost". */
const costing = (headings, plant, landfill) => ({
  facilities: edit('unit cost', headings, /,180$/m, `,${plant}`, /,70$/m, `,${landfill}`),
});

describe('the usual names of a cost', () => {
  it.each([
    ['facilities', 'unit cost', 'Operating cost ($/ton)'],
    ['facilities', 'unit cost', 'gate fee'],
    ['facilities', 'unit cost', 'Tipping Fee (EUR)'],
    ['facilities', 'unit cost', 'variable_costs'],
    ['facilities', 'unit cost', 'Cost per tonne'],
    ['facilities', 'unit cost', 'price (€/t)'],
    ['facilities', 'fixed cost', 'Fixed costs'],
    ['facilities', 'fixed cost', 'Annual fixed cost'],
    ['legs', 'cost per km', 'Transport cost ($/t-km)'],
    ['legs', 'cost per km', 'rate per km'],
  ])('%s: "%s" may be "%s"', async (table, name, alias) => {
    expect(await readWithWarnings(regionWith({ [table]: edit(name, alias) }))).toEqual({
      instance: await region(),
      warnings: [],
    });
  });

  it.each([
    ['unit cost', 'Operating cost', 'read as "unit cost", the cost of each unit of waste'],
    ['fixed cost', 'CAPEX', 'read as "fixed cost", which counts in full'],
  ])('"%s" may be "%s", which is vague', async (name, alias, message) => {
    expect(await readWithWarnings(regionWith({ facilities: edit(name, alias) }))).toEqual({
      instance: await region(),
      warnings: [having(message)],
    });
  });

  it('may share the rows between them', async () => {
    const tables = costing('treatment cost (€/t),gate fee', '180,', '-,70');
    expect(await readWithWarnings(regionWith(tables))).toEqual({
      instance: await region(),
      warnings: [],
    });
  });

  it('are ignored for a cell of text, which the warning shows', async () => {
    const { warnings } = await readWithWarnings(regionWith(costing('gate fee', '180', 'n/a')));
    expect(warnings).toEqual([
      having('(gate fee): ignored, since it holds other things than numbers: "n/a"'),
      having('processing costs nothing'),
    ]);
  });

  it('give way to "unit cost"', async () => {
    const { instance, warnings } = await readWithWarnings(
      regionWith(costing('gate fee,unit cost', '1,180', '1,70')),
    );
    expect(costsOf(instance)).toEqual([180, 70]);
    expect(warnings).toEqual([having('(gate fee): ignored, since "unit cost" is read')]);
  });

  it.each([
    ['Operating cost ($/year)', '180', '70'],
    ['gate fee', 'yes', 'on request'],
    ['cost', '180', '70'],
    ['operating cost,gate fee', '1,2', '3,4'],
  ])('are not read in "%s", so that processing is free', async (...columns) => {
    const { instance, warnings } = await readWithWarnings(regionWith(costing(...columns)));
    expect(costsOf(instance)).toEqual([undefined, undefined]);
    expect(warnings).toEqual([
      having('facilities.csv: ignored the column'),
      having('there is no column "unit cost", so processing costs nothing at "t1" and "d1"'),
    ]);
  });
});

describe('a GIS export', () => {
  const PLACES = [
    [-76.61, 39.3, 'h1,2750,900'],
    [-77.72, 39.64, 'h2,1300,300'],
  ];
  const sources = (headings, cells) =>
    [
      `${headings},ID,density,clinical`,
      ...PLACES.map(([lon, lat, rest]) => `${cells(lon, lat)},${rest}`),
    ].join('\n');
  const BOTH = 'ignored x and y at 2 places with both, and read lat and lon';

  it.each([
    ['X,Y,LATITUDE,LONGITUDE', (x, y) => [x, y, y, x], [BOTH]],
    ['X,Y,LAT,LONG', (x, y) => [x * 111319, y * 121000, y, x], [BOTH]],
    ['X,Y', (x, y) => [x, y], ['read x and y as lon and lat at 2 places']],
    ['POINT_X,POINT_Y', (x, y) => [x, y], ['read x and y as lon and lat']],
    ['X (degrees),Y (degrees)', (x, y) => [x, y], []],
    ['X (lat),Y (lon)', (x, y) => [y, x], []],
    ['WKT', (x, y) => `POINT (${x} ${y})`, []],
    ['geometry', (x, y) => `MultiPoint Z ((${x} ${y} 12))`, []],
    ['lat,lon,Latitude', (x, y) => [y, x, y], ['(Latitude): ignored, since "lat" is read']],
    ['lat,lon,SOURCE', (x, y) => [y, x, 'list'], ['(SOURCE): ignored, since "ID" is read']],
    ['lat,lon,DESCRIPTIO', (x, y) => [y, x, 'a'], ['did you mean "description"?']],
  ])('reads with the columns %s', async (headings, cells, messages) => {
    expect(await readWithWarnings(regionWith({ sources: sources(headings, cells) }))).toEqual({
      instance: await region(),
      warnings: messages.map(having),
    });
  });

  it('keeps x and y where only they serve all places', async () => {
    const { instance, warnings } = await readWithWarnings(
      regionWith({
        sources: sources('easting,northing,lat,lon', (x, y) => [-100 * x, 100 * y, y, x]),
        facilities: edit('lat,lon', 'x,y', '39.15,-76.78', '0,5', '39.21,-76.55', '9,2'),
      }),
    );
    expect(instance.sources[0]).toEqual({
      id: 'h1',
      x: 7.661,
      y: 3.93,
      density: 2750,
      generation: { clinical: 900 },
    });
    expect(warnings).toEqual([having('ignored lat and lon at 2 places with both')]);
  });

  it('is refused with a latitude in metres', async () => {
    expect(await faultsOf(regionWith({ sources: edit('lat', 'lat (m)') }))).toEqual([
      having('"m" cannot be converted to degrees'),
    ]);
  });
});

describe('a dash with spaces around it', () => {
  const linksOf = async (costs) => {
    const { instance, warnings } = await readWithWarnings(regionWith({ 'route costs': costs }));
    return [instance.routes.sourceToTreatment.links.map(({ unitCost }) => unitCost), warnings];
  };

  it.each([
    [',t1\nh1, -   \nh2, 5.00 \n', [0, 5], ['this padded dash read as 0']],
    [',t1\nh1," $-   "\nh2, $5.00 \n', [0, 5], []],
    [';t1\nh1; -   € \nh2; 5,00 € \n', [0, 5], []],
    [',t1\nh1, - \nh2, 5 \n', [5], ['this padded dash read as no route']],
    ['    , t1\nh1  , -   \nh2  , 5\n', [5], ['this padded dash read as no route']],
    [',t1\nh1, -\nh2, 5\n', [5], []],
  ])('in %j', async (costs, values, messages) => {
    expect(await linksOf(costs)).toEqual([values, messages.map(having)]);
  });

  it('keeps a route that the accounting format shows as free', async () => {
    const { routes, sources } = await readNetwork(join(TABLES, 'accounting-zero'));
    expect(sources).toEqual(templateInstance().sources);
    expect(routes.treatmentToDisposal.links).toContainEqual({
      from: 'harbour',
      to: 'quarry',
      unitCost: 0,
    });
  });
});

it.each([
  (text) => `\`\`\`csv\n${text}\`\`\`\n`,
  (text) => `~~~\n${text.replaceAll(',', ' | ').replace('\n', '\n--- | :---: | ---\n')}~~~`,
])('skips the Markdown around a table, and names it (%#)', async (fenced) => {
  expect(await readWithWarnings(regionWith({ sources: fenced }))).toEqual({
    instance: await region(),
    warnings: [expect.stringMatching(/^sources.csv, row 1: this Markdown code fence .* more like/)],
  });
});

describe('a warning', () => {
  it('counts and names all the empty cells of a column', async () => {
    const extra = Array.from({ length: 8 }, (_, k) => `e${k},disposal,,39.2,-76.6,,5,5,5\n`);
    const folder = regionWith({ facilities: (text) => text + extra.join('') });
    expect((await readWithWarnings(folder)).warnings).toEqual([
      having(
        'row 4, column F (density): 8 cells of this column are empty, so nobody is exposed at ' +
          '"e0", "e1", "e2", "e3", "e4", "e5" and 2 more',
      ),
    ]);
  });

  it('names the routes that a table of costs leaves free', async () => {
    const folder = regionWith({
      legs: 'leg,cost per km,pairs\nsource to treatment,,all\ntreatment to disposal,1,\n',
      routes: 'from,to,cost\nh1,t1,4\n',
    });
    expect((await readWithWarnings(folder)).warnings).toEqual([
      having('has no cost for 1 of its 2 routes, so they are free: "h2" to "t1"'),
    ]);
  });

  it('names a table in a format that a folder cannot hold', async () => {
    const folder = regionWith({});
    for (const name of ['distances.xlsx', 'sources.xlsx', 'minutes.txt']) {
      writeFileSync(join(folder, name), '');
    }
    expect((await readWithWarnings(folder)).warnings).toEqual([
      'distances.xlsx: ignored, since only .csv and .tsv files are read',
    ]);
  });
});

it('shows the headings of a table that lacks its key', async () => {
  expect(await faultsOf(regionWith({ sources: edit('id', 'hospital') }))).toEqual([
    having('no header row with the column "id"; found "hospital", "lat", "lon"'),
  ]);
});
