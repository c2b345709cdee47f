import { cpSync, readFileSync, readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readNetwork } from '../../../../src/formats/network/read.js';
import {
  TABLES,
  cleanInstance,
  edit,
  faultsOf,
  readWithWarnings,
  scratchFile,
  tablesWith,
} from '../support.js';

const solventOf = ({ sources }) => sources[0].generation.solvent;

describe('files as people save them', () => {
  it('reads the clean tables without a warning', async () => {
    expect(await readWithWarnings(join(TABLES, 'clean'))).toEqual({
      instance: cleanInstance(),
      warnings: [],
    });
  });

  it.each(readdirSync(join(TABLES, 'forms')))('reads CSV: %s', async (form) => {
    const folder = tablesWith({});
    cpSync(join(TABLES, 'forms', form), folder, { recursive: true });
    expect(await readNetwork(folder)).toEqual(cleanInstance());
  });

  it.each(readdirSync(join(TABLES, 'workbooks')))('reads the workbook %s', async (name) => {
    expect(await readNetwork(join(TABLES, 'workbooks', name))).toEqual(cleanInstance());
  });

  it('warns of what it ignores or takes as nothing', async () => {
    const { warnings } = await readWithWarnings(
      tablesWith({
        sources: (text) => text.replace('solvent', 'solvent,phone'),
        facilities: (text) =>
          text.replace(',160,', ',,').replace('fixed cost', 'fixed cost (million €)'),
        factor: 'id,value\n',
      }),
    );
    expect(warnings).toEqual([
      'factor.csv: ignored, since no table has this name; did you mean "factors"?',
      'sources.csv: ignored the column "phone"',
      expect.stringContaining(
        'row 3, column J (unit cost): the cell is empty, so processing costs nothing at "t1"',
      ),
      expect.stringContaining('no unit of money is given for "unit cost" and "cost per km"'),
    ]);
  });
});

describe('a number that can be read in two ways', () => {
  const sources = (amount, other = '400') =>
    `id,density,clinical,solvent\ng1,5,600,"${amount}"\ng2,5,"${other}",-\n`;

  it('is refused, naming the flag that settles it', async () => {
    const folder = tablesWith({ sources: sources('1,234') });
    expect(await faultsOf(folder)).toEqual([
      'sources.csv, row 2, column D (solvent): "1,234" is ambiguous: it is 1234 with --decimal-mark point, and 1.234 with --decimal-mark comma',
    ]);
    expect(solventOf(await readNetwork(folder, { decimalMark: 'point' }))).toBe(1234);
    expect(solventOf(await readNetwork(folder, { decimalMark: 'comma' }))).toBe(1.234);
  });

  it.each([
    ['1,234', '400.5', 1234],
    ['1,234', '400,5', 1.234],
    ['1.234', '400,5', 1234],
  ])('reads %s as a later %s shows, and says so', async (amount, other, value) => {
    const { instance, warnings } = await readWithWarnings(
      tablesWith({ sources: sources(amount, other) }),
    );
    expect(solventOf(instance)).toBe(value);
    expect(warnings).toEqual([expect.stringContaining(`read "${amount}" as ${value}, since`)]);
  });

  it('reads a quoted "2,600" as 2600 where every point has three decimals', async () => {
    const { instance, warnings } = await readWithWarnings(
      tablesWith({
        sources:
          'id,lat,lon,clinical,solvent\ng1,47.376,8.541,1,"2,600"\ng2,47.521,8.542,"1,200",-\n',
      }),
    );
    expect(solventOf(instance)).toBe(2600);
    expect(warnings).toEqual([
      expect.stringContaining(
        'read "2,600" as 2600, and 1 more like it, since the file also holds',
      ),
    ]);
  });

  it('takes 1.234 as a decimal between commas, but not between semicolons', async () => {
    expect(solventOf(await readNetwork(tablesWith({ sources: sources('1.234') })))).toBe(1.234);
    const semicolons = tablesWith({ sources: sources('1.234').replaceAll(',', ';') });
    expect(await faultsOf(semicolons)).toEqual([expect.stringContaining('"1.234" is ambiguous')]);
  });

  it('refuses fractions under a header in %', async () => {
    const lines = await faultsOf(tablesWith({ technologies: edit('mass loss', 'mass loss %') }));
    expect(lines[0]).toContain('0.8 under a header in % could be 0.8% or 80%');
  });
});

describe('refusals', () => {
  it('lists the faults of all tables at once, each at its cell', async () => {
    const lines = await faultsOf(
      tablesWith({
        'waste-types': edit('0.2 to 0.4', '60'),
        technologies: edit('autoclave,clinical', 'autoclave,clinicl'),
        sources: (text) =>
          `${text.replace('47.376,8.541', '108.5,47.3').replace('400-600', '600-400')}g2,,,,,1,1\n`,
        facilities: (text) => text.replace(',2594,', ',,').replace('1250000', 'about 5'),
        distances: (text) => `${text}g1,t1,7\ng9,t1,2\nd1,g1,3\n`,
        scenarios: 'scenario,probability\ndry,0.5\nwet,0.3\n',
      }),
    );
    expect(lines.toSorted()).toEqual([
      'distances.csv, row 7: the link from "g1" to "t1" is repeated from distances.csv, row 2',
      'distances.csv, row 8, column A (from): unknown source or site "g9"; did you mean "g1"?',
      expect.stringContaining('distances.csv, row 9: no leg runs from "d1" to "g1"'),
      'facilities.csv, row 2, column H (capacity): a value is required',
      'facilities.csv, row 3, column G (fixed cost): expected a number, found "about 5"',
      'scenarios.csv, row 1, column B (probability): the probabilities add up to 0.8, not 1',
      'sources.csv, row 2, column C (lat): 108.5 is not a latitude (−90 to 90); latitude and longitude look swapped',
      'sources.csv, row 3, column F (clinical): the range is reversed: the low end 600 is above 400',
      'sources.csv, row 4, column A (id): the id "g2" is repeated from sources.csv, row 3',
      'technologies.csv, row 4, column B (waste): unknown waste type "clinicl"; did you mean "clinical"?',
      'waste-types.csv, row 3, column C (recyclable fraction): 60 is not a share between 0 and 1; for 60% write 0.6',
    ]);
  });

  it.each([
    [
      'an empty amount',
      { sources: edit(',1200', ',') },
      'row 2, column G (solvent): the cell is empty',
    ],
    ['a bare ±', { sources: edit('750 ±20%', '±20%') }, '"±20%" needs a number before it'],
    [
      'a missing column',
      { facilities: edit('capacity', 'size') },
      'facilities.csv, missing column "capacity": a value is required',
    ],
    ['a missing waste', { sources: edit('solvent', 'other') }, 'there is no column "solvent"'],
    [
      'a misspelt column',
      { facilities: edit('unit cost', 'unit cots') },
      'unknown column; did you mean "unit cost"?',
    ],
    ['a repeated column', { sources: edit('name', 'Id') }, 'column B (Id): this means the same as'],
    ['a missing table', { technologies: null }, 'FILE: the table "technologies" is missing'],
    ['an empty table', { facilities: '' }, 'facilities.csv: the table is empty'],
    [
      'an unquoted decimal comma',
      { legs: edit(/3\.5\n$/, '3,5\n') },
      'legs.csv, row 5: 3 cells under 2 headings',
    ],
    [
      'an open quote',
      { sources: edit('Spital', '"Spital') },
      'sources.csv, row 3: a quote is never closed',
    ],
    [
      'a row of totals',
      { sources: (text) => `${text}Total,,,,,1250,1200\n` },
      'this looks like a row of totals',
    ],
    [
      'a range of capacity',
      { facilities: edit('2594', '2000-3000') },
      'expected one certain number',
    ],
    [
      'rows that disagree',
      { facilities: edit('autoclave,,,', 'autoclave,,,9') },
      'row 3, column F (density): this differs from facilities.csv, row 2',
    ],
    [
      'a cell of another type of site',
      { facilities: edit('450.5,', '450.5,0.3') },
      'does not apply to a treatment site',
    ],
    [
      'an unknown setting',
      { settings: 'setting,value\nsite radus,2\n' },
      'did you mean "site radius km"?',
    ],
    [
      'an empty route cost',
      { legs: edit('4 ±20%', ''), distances: 'from,to,cost\ng1,t1,5\ng2,t1,\n' },
      'row 3, column C (cost): the cell is empty',
    ],
    [
      'an unknown id in a matrix',
      { distances: ',t1,t9\ng1,1,2\n' },
      'row 1, column C: unknown source or site "t9"',
    ],
    [
      'too many rows',
      { sources: `id\n${'g\n'.repeat(100_001)}` },
      '100,002 rows are over the limit of 100,000',
    ],
  ])('names %s', async (_, changes, message) => {
    expect(await faultsOf(tablesWith(changes))).toEqual([expect.stringContaining(message)]);
  });

  it('never takes a cell of a workbook that holds no number for one', async () => {
    expect(await faultsOf(join(TABLES, 'refused/unusable-cells.xlsx'))).toEqual([
      expect.stringContaining(
        'sheet "Facilities", row 2, column H (capacity): this formula has no saved result',
      ),
      expect.stringContaining('row 4, column G (fixed cost): the cell holds the error #DIV/0!'),
      expect.stringContaining('row 5, column J (unit cost): the cell holds a date'),
    ]);
  });

  const plain = readFileSync(join(TABLES, 'workbooks/plain.xlsx'));
  /** The workbook, with another unpacked size stated for its last part. */
  const stating = (size) => {
    const parts = unzipSync(plain);
    const { 'xl/workbook.xml': last, ...others } = parts;
    const bytes = Buffer.from(zipSync({ ...others, 'xl/workbook.xml': last }));
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    return bytes;
  };

  it.each([
    ['large.xlsx', stating(2 ** 30), 'unpacked, the workbook is over the limit of 256 MB'],
    ['understated.xlsx', stating(10), 'the workbook is damaged'],
    ['cut.xlsx', plain.subarray(0, 3000), 'the workbook is damaged'],
    ['other.ods', zipSync({ 'content.xml': strToU8('<a/>') }), 'not an .xlsx workbook'],
    ['old.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old .xls format'],
    ['sources.csv', 'id\n', 'give the folder'],
  ])('explains %s', async (name, bytes, message) => {
    expect(await faultsOf(scratchFile(name, bytes))).toEqual([expect.stringContaining(message)]);
  });

  it('is not slowed by a cell in the far corner of a sheet', async () => {
    const parts = unzipSync(plain);
    const far = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>';
    parts['xl/worksheets/sheet3.xml'] = strToU8(
      strFromU8(parts['xl/worksheets/sheet3.xml']).replace('</sheetData>', far),
    );
    expect(await readNetwork(scratchFile('far.xlsx', zipSync(parts)))).toEqual(cleanInstance());
  });

  it('refuses a file past the size limit without reading it', async () => {
    const path = scratchFile('large.json', '');
    truncateSync(path, 2 ** 32);
    expect(await faultsOf(path)).toEqual(['FILE: the file is over the limit of 256 MB']);
  });
});

describe('what tables can say', () => {
  it.each([
    ['normal(750; 50)', { normal: [750, 50] }],
    ['Log-normal(750, 50.5)', { lognormal: [750, 50.5] }],
    ['triangular(1,2,3)', { triangular: [1, 2, 3] }],
    [
      'discrete(600: 30%; 900: 0.7)',
      {
        discrete: [
          [600, 0.3],
          [900, 0.7],
        ],
      },
    ],
    ['750 (±20%)', { uniform: [600, 900] }],
    ['１２００', 1200],
    ['1.2E+03', 1200],
    ['1e-3-2e-3', { uniform: [0.001, 0.002] }],
    ['600 ~ 900 * flu', { uniform: [600, 900], factor: 'flu' }],
  ])('reads the cell %s', async (cell, quantity) => {
    const folder = tablesWith({
      sources: edit('1200', `"${cell}"`),
      factors: 'id,value\nflu,100-150%\n',
    });
    expect(solventOf(await readNetwork(folder))).toEqual(quantity);
  });

  it.each([
    'scenario,probability,G1: solvent,fee\ncalm,75%,1000,3\nbusy,25%,1500,4\n',
    'scenario,calm,busy\nprobability,0.75,0.25\ng1: solvent,1000,1500\nfee,3,4\n',
  ])('takes scenarios down or across (%#)', async (scenarios) => {
    const folder = tablesWith({
      scenarios,
      sources: edit(',1200', ','),
      facilities: edit('450.5', '[fee]'),
    });
    const { instance, warnings } = await readWithWarnings(folder);
    expect(instance.probabilities).toEqual([0.75, 0.25]);
    expect(solventOf(instance)).toEqual({ values: [1000, 1500] });
    expect(instance.treatment[0].options[0].unitCost).toEqual({ values: [3, 4] });
    expect(warnings).toEqual([]);
  });

  it('joins a matrix of costs to a list of distances', async () => {
    const { routes } = await readNetwork(tablesWith({ 'route costs': ',t1\ng1,10 to 12\ng2,-\n' }));
    expect(routes.sourceToTreatment.links).toEqual([
      { from: 'g1', to: 't1', km: 6.5, unitCost: { uniform: [10, 12] } },
    ]);
  });

  it('keeps the unlisted pairs of a leg whose pairs are "all"', async () => {
    const legs = 'leg,cost per km,pairs\nsource to recycling,4,all\n';
    const { routes } = await readNetwork(tablesWith({ legs }));
    expect(routes.sourceToRecycling.links).toEqual([
      { from: 'g1', to: 'r1', km: 18.2 },
      { from: 'g2', to: 'r1' },
    ]);
  });

  it('lets settings, and then options, change the rule for exposure', async () => {
    const folder = tablesWith({ settings: 'setting,value\nCorridor (m),1000\nsite radius km,0\n' });
    expect((await readNetwork(folder)).exposure).toEqual({ corridorKm: 1 });
    expect((await readNetwork(folder, { siteRadiusKm: 5 })).exposure).toEqual({
      corridorKm: 1,
      siteRadiusKm: 5,
    });
    const { warnings } = await readWithWarnings('instances/wuhan-reconstruction.json', {
      corridorKm: 2,
    });
    expect(warnings).toEqual([expect.stringContaining('--corridor-km has no effect')]);
  });
});
