import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readNetwork } from '../../../src/formats/network/read.js';
import { templateInstance } from '../../../src/formats/network/template.js';
import { workbookBytes } from '../../../src/io/tables/workbook-writer.js';
import { openWorkbook } from '../../../src/io/tables/workbook.js';
import { TABLES, faultsOf, readWithWarnings, scratchFile } from '../../formats/network/support.js';

const having = (text) => expect.stringContaining(text);
const NO_RESULT = { fault: having('this formula has no saved result') };
const LEFT_TO_READER = '<calcPr fullCalcOnLoad="1"/>';
const EXCEL = '<fileVersion appName="xl"/>';

/** A cell is a number, a text, or the XML that follows `<c r="A1"`. */
function sheetXml({ rows = [], merges = [], after = '' }) {
  const cellXml = (cell) => {
    if (typeof cell === 'object') return cell.xml;
    if (typeof cell === 'number') return `><v>${cell}</v>`;
    return ` t="inlineStr"><is><t>${cell}</t></is>`;
  };
  const rowXml = (cells, row) =>
    cells.map((cell, k) =>
      cell === undefined ? '' : `<c r="${'ABCDEFGH'[k]}${row}"${cellXml(cell)}</c>`,
    );
  const data = rows.map((cells, k) => `<row r="${k + 1}">${rowXml(cells, k + 1).join('')}</row>`);
  const ranges = merges.map((range) => `<mergeCell ref="${range}"/>`).join('');
  return `<worksheet><sheetData>${data.join('')}</sheetData><mergeCells>${ranges}</mergeCells>${after}</worksheet>`;
}

/** Style 0 has the given format. */
function workbook(sheets, { head = '', format = 'General', strings = '' } = {}) {
  const link = (id, type, target) =>
    `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  const entries = sheets.map(
    ({ name = 's', state = 'visible' }, k) =>
      `<sheet name="${name}" state="${state}" r:id="${k}"/>`,
  );
  const links = sheets.map(({ type = 'worksheet' }, k) => link(k, type, `${k}.xml`));
  links.push(link('a', 'styles', 'styles.xml'), link('b', 'sharedStrings', 'strings.xml'));
  const code = format.replaceAll('"', '&quot;');
  const parts = {
    '_rels/.rels': `<r>${link('w', 'officeDocument', 'workbook.xml')}</r>`,
    '_rels/workbook.xml.rels': `<r>${links.join('')}</r>`,
    'workbook.xml': `<workbook>${head}<sheets>${entries.join('')}</sheets></workbook>`,
    'styles.xml': `<s><numFmts><numFmt numFmtId="164" formatCode="${code}"/></numFmts><cellXfs><xf numFmtId="164"/></cellXfs></s>`,
    'strings.xml': `<sst>${strings}</sst>`,
    ...Object.fromEntries(sheets.map((sheet, k) => [`${k}.xml`, sheetXml(sheet)])),
  };
  const files = Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]);
  return Buffer.from(zipSync(Object.fromEntries(files)));
}

async function firstSheet(bytes, check = () => {}) {
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  const [{ name, parse }] = await openWorkbook(bytes, 'f', () => check, { onWarning });
  parse();
  return { name, rows: parse().map(({ cells }) => [...cells]), warnings };
}

const read = (sheet, options) => firstSheet(workbook([sheet], options));
const trap = (name) => join(TABLES, 'traps', `${name}.xlsx`);

describe('the template, as changed in other programs', () => {
  it.each([
    ['chartsheet', []],
    ['hidden-sheet', [having('sheet "routes old": ignored, since it is hidden')]],
    ['merge-2d', [having('ignored the column "note"')]],
  ])('is still the template in %s', async (name, warnings) => {
    expect(await readWithWarnings(trap(name))).toEqual({ instance: templateInstance(), warnings });
  });

  it('has the share that a literal % shows', async () => {
    const { instance, warnings } = await readWithWarnings(trap('literal-percent'));
    expect(instance.treatment[0].options[0].minUtilization).toBe(0.005);
    expect(warnings).toEqual([having('row 2, column J: the format adds a % sign as text')]);
  });

  it('keeps characters above U+FFFF', async () => {
    expect(JSON.stringify(await readNetwork(trap('openpyxl-astral')))).toContain('"𠮷田 h');
  });
});

describe('sheets', () => {
  const NETWORK = {
    'waste types': [['id'], ['w']],
    technologies: [
      ['id', 'mass loss'],
      ['burn', 1],
    ],
    sources: [
      ['id', 'w'],
      ['g', 5],
    ],
    facilities: [
      ['id', 'type', 'fixed cost', 'capacity', 'unit cost'],
      ['t', 'treatment', 1, 9, 2],
    ],
    legs: [
      ['leg', 'unit cost'],
      ['source to treatment', 2],
    ],
  };
  const tables = Object.entries(NETWORK).map(([name, rows]) => ({ name, rows }));
  const network = (sheets) => readWithWarnings(scratchFile('n.xlsx', workbook(sheets)));
  const routes = (name, state, km = 7) => ({
    name,
    state,
    rows: [
      ['from', 'to', 'km'],
      ['g', 't', km],
    ],
  });
  const kmOf = ({ routes }) => routes.sourceToTreatment.links?.[0].km;
  const [READ, IGNORED] = [having('read though it is hidden'), having('since it is hidden')];

  it.each(Object.keys(NETWORK))('reads "%s" if it is hidden to tidy up', async (name) => {
    const sheets = tables.map((table) =>
      table.name === name ? { ...table, state: 'hidden' } : table,
    );
    expect(await network(sheets)).toEqual({ ...(await network(tables)), warnings: [READ] });
  });

  it.each([
    [[routes('Distances (km)', 'veryHidden')], 7, [READ]],
    [[routes('routes (2)', 'veryHidden')], undefined, [IGNORED]],
    [[routes('distances 2019', 'hidden')], undefined, [IGNORED]],
    [[routes('routes', 'hidden'), routes('routes new', 'visible', 8)], 8, [IGNORED]],
    [[routes('distances', 'hidden'), routes('route costs')], 7, [READ]],
    [[{ ...tables[3], name: 'sites', state: 'hidden' }], undefined, [IGNORED]],
    [[{ name: 'notes', state: 'hidden' }], undefined, []],
    [
      [
        { name: 'routes', type: 'dialogsheet' },
        { name: 'links', type: 'xlMacrosheet' },
      ],
      undefined,
      [],
    ],
    [
      [routes('routes', 'hidden'), { name: 'Routes map', after: '<drawing r:id="a"/>' }],
      7,
      [having('holds a drawing and no table'), READ],
    ],
  ])('uses no leftover, and loses no table (%#)', async (more, km, expected) => {
    const { instance, warnings } = await network([...tables, ...more]);
    expect([kmOf(instance), warnings]).toEqual([km, expected]);
  });
});

describe('formulas', () => {
  const f = (text, saved, type = 'n') => ({
    xml: ` t="${type}"><f>${text}</f>${saved === undefined ? '' : `<v>${saved}</v>`}`,
  });
  const sum = (saved, type) => f('SUM(X:X)', saved, type);
  const array = (value) => ({ xml: `><f t="array" ref="A1:C1">X1:Z1</f>${value}` });
  const MANUAL = '<calcPr calcMode="manual" calcOnSave="0"/>';
  const doubt = (place) => [having(`${place}: read a formula's saved 0`)];

  it.each([
    ['xlsxwriter-formulas', 9],
    ['xlsxwriter-array', 4],
    ['placeholders-kept-by-libreoffice', 44],
  ])('refuses the placeholders of %s', async (name, count) => {
    expect(await faultsOf(trap(name))).toEqual(Array(count).fill(NO_RESULT.fault));
  });

  it.each([
    ['zeros', LEFT_TO_READER, [sum(0), sum('0.0'), sum(0, 'str')]],
    ['zeros in manual mode', MANUAL, [sum(0)]],
    ['empty texts', LEFT_TO_READER, [sum('', 'str')]],
    ['a text with no value at all', '', [sum(undefined, 'str')]],
    ['shared formulas', LEFT_TO_READER, [sum(0), { xml: '><f t="shared" si="0"/><v>0</v>' }]],
    ['an array of zeros', LEFT_TO_READER, [array('<v>0</v>'), 0, 0]],
    ['an array without values', '', [array(''), undefined, undefined]],
    ['zeros beside one that is wrong', '', [f('2*1E-3', 0), f('A1*2', 0), sum(0)]],
  ])('refuses %s', async (_, head, cells) => {
    const { rows, warnings } = await read({ rows: [cells] }, { head });
    expect([rows, warnings]).toEqual([[cells.map(() => NO_RESULT)], []]);
  });

  it.each([
    ["Excel's zeros", EXCEL, [sum(0), sum(0), sum(0)], [0, 0, 0], []],
    ['zeros among results', '', [sum(0), sum(0), sum(0), sum(4)], [0, 0, 0, 4], []],
    ['an empty text', '', [sum('', 'str'), 1], [undefined, 1], []],
    ['FALSE', LEFT_TO_READER, [sum(0, 'b')], ['FALSE'], []],
    ['provable zeros', LEFT_TO_READER, [0.3, f('0.1+0.2-$A$1', 0), f('0*1', 0)], [0.3, 0, 0], []],
    ['manual mode that calculates on saving', '<calcPr calcMode="manual"/>', [sum(4)], [4], []],
    ['a wrong zero among results', LEFT_TO_READER, [sum(4), f('A1/2', 0)], [4, NO_RESULT], []],
    ['a zero among given results', LEFT_TO_READER, [sum(4), sum(0)], [4, 0], doubt('column B')],
    [
      'an array with one result',
      LEFT_TO_READER,
      [array('<v>4</v>'), 0, 0],
      [4, 0, 0],
      doubt('B and 1 more cell'),
    ],
    ['nothing but zeros', '', [sum(0), sum(0), sum(0)], [0, 0, 0], doubt('A and 2 more cells')],
    [
      'results that may be stale',
      MANUAL,
      [sum(4), sum(0)],
      [4, 0],
      [having('1 more cell: formulas were not')],
    ],
  ])('reads %s', async (_, head, cells, values, expected) => {
    const { rows, warnings } = await read({ rows: [cells] }, { head });
    expect([rows, warnings]).toEqual([[values], expected]);
  });
});

describe('merged cells', () => {
  const HEADER = ['id', 'a', 'b'];
  const merged = async (rows, ...merges) => (await read({ rows, merges })).rows;

  it.each([7, '600 to 900 × flu', '750 ±20%', '-', 'normal(750; 50)', '[fee]'])(
    'fill a block with %s, past an empty row',
    async (value) => {
      expect(await merged([HEADER, ['g', value], [], ['h']], 'B2:D4')).toEqual([
        HEADER,
        ['g', value, value],
        ['h', value, value],
      ]);
    },
  );

  it('fill rows whose label is itself merged', async () => {
    expect((await merged([HEADER, ['g', 1, 2], [undefined, 3]], 'B3:C3', 'A2:A3'))[2]).toEqual([
      'g',
      3,
      3,
    ]);
  });

  it('leave titles, headings, captions and words in their first column', async () => {
    const rows = [
      ['Sources'],
      ['id', 101, undefined, 'b'],
      [2025],
      ['g', 'Plant 2 (east)'],
      ['h', 5],
    ];
    expect(await merged(rows, 'A1:D1', 'B2:C2', 'A3:D3', 'B4:D4', 'B5:C5')).toEqual(rows);
  });

  it('give a certain number no spread, and a range both its ends', async () => {
    const rows = [
      ['id', 'cost', '±', 'cost low', 'cost high'],
      ['g', 5],
      ['h', undefined, undefined, 6],
    ];
    expect(await merged(rows, 'B2:E2', 'D3:E3')).toEqual([rows[0], rows[1], [...rows[2], 6]]);
  });

  it('count against the size limit', async () => {
    const bytes = workbook([{ rows: [HEADER, ['g', 1]], merges: Array(60).fill('B2:XFD9') }]);
    const check = ({ cells }) => expect(cells, 'too large').toBeLessThan(100);
    await expect(firstSheet(bytes, check)).rejects.toThrow('too large');
  });
});

describe('number formats', () => {
  it.each([
    '0.0"%"',
    '0.0\\%',
    '0.0" %";-0.0" %"',
    '0.0\\ \\%',
    '[Red]"%"0.0',
    '0.0"％"',
    '0.0[$%-409]',
  ])('reads %s as it is shown, with one warning', async (format) => {
    const { rows, warnings } = await read({ rows: [['loss'], [0.7], [60], [0]] }, { format });
    expect(rows.flat()).toEqual(['loss', { percentage: 0.007 }, { percentage: 0.6 }, 0]);
    expect(warnings).toEqual([having('row 2, column A and 1 more cell: the format adds a %')]);
  });

  it('has no doubt under a heading in %', async () => {
    const { rows, warnings } = await read({ rows: [['loss (%)'], [60]] }, { format: '0"%"' });
    expect([rows[1], warnings]).toEqual([[{ percentage: 0.6 }], []]);
  });

  it.each([
    '#,##0,"k"',
    '0.0,,',
    '0.0_%',
    '0" with 19% tax"',
    '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)',
  ])('takes the stored number under %s', async (format) => {
    const { rows, warnings } = await read({ rows: [[0, 2500]] }, { format });
    expect([rows, warnings]).toEqual([[[0, 2500]], []]);
  });
});

describe('characters above U+FFFF', () => {
  it.each(['😀', '&#128512;', '&#x1F600;', '&#55357;&#56832;', '_xD83D__xDE00_'])(
    'are read from %s',
    async (text) => {
      const sheet = { name: text, rows: [[text, { xml: ' t="s"><v>0</v>' }, '&amp;#128512;']] };
      const { name, rows } = await read(sheet, { strings: `<si><t>${text}</t></si>` });
      expect([name, rows]).toEqual(['😀', [['😀', '😀', '&#128512;']]]);
    },
  );

  it('are written and read back', async () => {
    const rows = [['𠮷田 😀', '\u{10FFFD}', '\u{1FFFE}']];
    expect((await firstSheet(await workbookBytes([{ name: 's', rows }], 'f'))).rows).toEqual(rows);
  });
});

it("reads the accounting format's zero when it was pasted as text", async () => {
  const { rows } = await read({ rows: [[' -   ', ' - ', '-']] });
  expect(rows).toEqual([[0, '-', '-']]);
});

it.each([
  ['0.0" mi"', [having('number format "mi" suggests mile, but the numbers are taken in km')]],
  ['0.0" km"', []],
  ['0.0," thousand km"', []],
])('compares the unit in the format %s with the heading', async (format, warnings) => {
  const sheets = {
    'waste types': [['id'], ['w']],
    technologies: [
      ['id', 'mass loss'],
      ['burn', '1'],
    ],
    sources: [
      ['id', 'w'],
      ['g', '5'],
    ],
    facilities: [
      ['id', 'type', 'fixed cost', 'capacity', 'unit cost'],
      ['t', 'treatment', '1', '9', '2'],
    ],
    routes: [
      ['from', 'to', 'km', 'cost'],
      ['g', 't', 7, '1'],
    ],
  };
  const bytes = workbook(
    Object.entries(sheets).map(([name, rows]) => ({ name, rows })),
    { format },
  );
  expect((await readWithWarnings(scratchFile('f.xlsx', bytes))).warnings).toEqual(warnings);
});
