import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ModelBuilder } from '../../../src/api/builder.js';
import { exportModel } from '../../../src/api/export-model.js';
import { readModel } from '../../../src/pipeline/read-model.js';
import { solveListed } from '../../general/solve-listed.js';
import { ROOT, runCli, runJson } from '../../support/cli.js';
import { CORE, parse, STOCH, stochOf, TIME } from './texts.js';

const fixture = (name) => join(ROOT, `test/fixtures/smps/dialects/${name}.cor`);
const PLAIN = { core: CORE, time: TIME, stoch: STOCH };
const EXPLICIT =
  'TIME\nPERIODS EXPLICIT\n NOW\n LATER\nROWS\n BUDGET NOW\n STOCK LATER\n NEED LATER\nCOLUMNS\n BUY NOW\n USE LATER\n RUSH LATER\nENDATA';
const outcomes = (heading, first) =>
  stochOf(
    heading,
    first('A'),
    '    B         NEED      10',
    first('C'),
    '    B         NEED      20',
  );
const BLOCKS = outcomes('BLOCKS DISCRETE', () => ' BL K LATER 0.5');
const SCENARIOS = outcomes('SCENARIOS DISCRETE', (name) => ` SC ${name} ROOT 0.5 LATER`);
const LAYOUTS = [
  PLAIN,
  { core: CORE.replace('ROWS', 'OBJNAME\n COST\nROWS'), time: EXPLICIT, stoch: BLOCKS },
  {
    core: CORE.replace('ROWS', 'OBJSENSE\n MIN\nROWS').replace('BOUNDS', 'RANGES\nBOUNDS'),
    time: TIME.replace('PERIODS', 'PERIODS LP'),
    stoch: SCENARIOS,
  },
];

const changed = (texts, change) =>
  Object.fromEntries(Object.entries(texts).map(([file, text]) => [file, change(text)]));
const indented = (text) => text.replace(/^(?=\S)/gm, '  ');
const renamed = (from, to) => (text) => text.replace(new RegExp(`\\b${from}\\b`, 'g'), () => to);

/** In each layout, `change` leaves the model and its warnings as they are after `prepare`. */
function expectSameModel(change, prepare = (text) => text) {
  for (const layout of LAYOUTS) {
    const plain = changed(layout, prepare);
    const [found, expected] = [parse(changed(plain, change)), parse(plain)];
    expect([found.model, found.warnings]).toEqual([expected.model, []]);
  }
}

it.each([
  ['indented', 25.5],
  ['period-blank', 25.5],
  ['scenario-bound', 25.5],
  ['bound-entry', 25.5],
  ['dollar', 60],
])('solves %s', async (name, optimum) => {
  const { problem, warnings } = await readModel([fixture(name)]);
  expect((await solveListed(problem)).objective).toBeCloseTo(optimum, 6);
  expect(warnings).toEqual([]);
});

it('names the format of a core that is not MPS', async () => {
  await expect(readModel([fixture('lp-core')])).rejects.toThrow(/cor:1: .*LP format.*MPS/);
  expect(() => parse({ core: '\nMaximize\n obj: x\nEnd' })).toThrow(/^core:2: .*LP format/);
});

describe('indented section names', () => {
  it('are read in all three files, as are indented comments', () => {
    expectSameModel(indented);
    expectSameModel((text) => indented(`* by A. N. Other\n${text}`));
    expectSameModel((text) => text.replace(/^(?=\S)/gm, '\t'));
  });

  const sections = 'NAME ROWS COLUMNS RHS RANGES BOUNDS OBJSENSE SOS TIME STOCH NODES ENDATA';
  it.each(sections.split(' '))('are told from a row, a column or a vector called %s', (word) => {
    for (const name of ['NEED', 'BUY', 'RUSH', 'B', 'BND']) {
      expectSameModel(indented, renamed(name, word));
    }
  });

  it('are told from the name of the objective, and from a row without a vector', () => {
    expectSameModel(indented, renamed('COST', 'ROWS'));
    const core = CORE.replace(/ +B +BUDGET.*/, ' RHS 100\n B NEED 10').replace(/BUDGET/g, 'RHS');
    const time = TIME.replace('BUDGET', 'RHS');
    expect(parse({ core: indented(core), time }).model).toEqual(parse({ core, time }).model);
  });

  it('hide no misspelt line, and no section that is refused', () => {
    const failing = (from, to) => () => parse({ core: indented(CORE.replace(from, to)) });
    expect(failing('BOUNDS', ' RHS NEDE 3\nBOUNDS')).toThrow(/^core:14: .*no row "NEDE"/);
    expect(failing('BOUNDS', ' RHS NEDE\nBOUNDS')).toThrow(/^core:14: /);
    expect(failing('BOUNDS', 'QUADOBJ')).toThrow(/^core:14: quadratic/);
    expect(() => parse({ stoch: indented(stochOf('INDEP GAMMA')) })).toThrow(/"GAMMA" is not/);
  });
});

it('reads an infinite right-hand side at the margin as data', () => {
  const core = CORE.replace(/ +B +BUDGET.*/, 'RHS BUDGET inf\nRHS NEED 10');
  const { problem } = parse({ core, stoch: stochOf() });
  expect(problem.firstStage.rows[0].upper).toBe(Infinity);
});

describe('a period', () => {
  it.each(['Stage 2', 'the second stage', '2 0'])('may be called "%s"', (name) => {
    expectSameModel((text) => text.replaceAll('LATER', name).replaceAll('NOW', 'Stage 1'));
  });

  it('hides no stray number', () => {
    expect(() => parse({ stoch: STOCH.replace('0.5', '0.5 0.5') })).toThrow(
      /^stoch:3: .*"LATER 0.5 0.5".*periods are "NOW" and "LATER"/,
    );
    expect(() => parse({ stoch: SCENARIOS.replace('LATER\n', 'LATER') })).toThrow(/^stoch:3: /);
  });

  it('needs a column and a row unless the file lists them', () => {
    expect(() => parse({ time: TIME.replace(/STOCK +/, '') })).toThrow(/^time:4: .*"USE LATER"/);
  });

  it.each(['LATER', 'Stage 2'])("called %s may be followed by SCIP's lower bound", (name) => {
    expectSameModel((text) => text.replace(/^ SC .*/gm, '$& -1e+20'), renamed('LATER', name));
  });
});

describe('a $ comment', () => {
  const COMMENTS = ['$note', '$ note', '$', '$case 1', '$ 2 of 3', '$NEED is high', '$$ 5'];
  const behind = (comment) => (text) => text.replace(/.+/g, (line) => `${line}  ${comment}`);

  it.each(COMMENTS)('"%s" may end any line, or fill one', (comment) => {
    expectSameModel(behind(comment));
    expectSameModel((text) => text.replace(/^/gm, () => `${comment}\n`));
    expectSameModel((text) => text.replace(/^/gm, () => `   ${comment}\n`));
  });

  it('may follow names with blanks', () => {
    const blank = (text) => text.replaceAll('NEED', 'N ED');
    const [found, expected] = [behind('$note'), String].map(
      (change) => parse(changed(changed(PLAIN, blank), change)).model,
    );
    expect(found).toEqual(expected);
  });

  it.each(['$X', 'X$', 'X$Y'])('is not seen in the name %s', (word) => {
    for (const name of ['COST', 'NEED', 'BUY', 'RUSH', 'B', 'BND', 'K', 'A']) {
      expectSameModel(behind('$ note'), renamed(name, word));
    }
    expectSameModel(renamed('LATER', word));
  });

  it('gets a warning where it might be a name, and a name where it might be a comment', () => {
    const named = changed(PLAIN, renamed('NEED', '$NEED'));
    expect(
      parse({ ...named, core: named.core.replace('$NEED      10', '$NED 10') }).warnings,
    ).toEqual([expect.stringMatching(/^core:13: "\$NED" is read as the start of a comment/)]);
    expect(parse({ core: CORE.replace('RHS', '$OLD COST 2\nRHS') }).warnings).toEqual([
      expect.stringMatching(/^core:12: "\$OLD" is read as a name/),
    ]);
  });
});

it("reads a bound's vector after its column, if the core gives one bound", () => {
  const random = (entry) => stochOf('INDEP DISCRETE', ` ${entry} 3 0.5`, ` ${entry} 7 0.5`);
  const stoch = random('RUSH BND');
  expect(parse({ stoch }).model).toEqual(parse({ stoch: random('UP BND RUSH') }).model);
  const core = CORE.replace('ENDATA', ' LO BND RUSH 1\nENDATA');
  expect(() => parse({ core, stoch })).toThrow(/^stoch:3: say which bound of "RUSH"/);
});

describe('integer markers without bounds', () => {
  it('have no upper bound and a warning, or are binary by the option', async () => {
    const [general, binary] = await Promise.all(
      [{}, { binaryMarkers: true }].map((options) => readModel([fixture('marker')], options)),
    );
    expect((await solveListed(general.problem)).objective).toBeCloseTo(60, 6);
    expect(general.warnings).toEqual([
      expect.stringMatching(/cor:8: 1 integer column \("OPEN"\).*--binary-markers/),
    ]);
    expect((await solveListed(binary.problem)).objective).toBeCloseTo(315, 6);
    expect(binary.warnings).toEqual([]);
  });

  const marked = (columns) => `COLUMNS\n M 'MARKER' 'INTORG'\n${columns} M 'MARKER' 'INTEND'\n`;

  it('are counted, and the first few named', () => {
    const columns = [...'PQRSTUV'].map((name) => ` ${name} COST 1\n`).join('');
    expect(parse({ core: CORE.replace('COLUMNS\n', marked(columns)) }).warnings).toEqual([
      expect.stringContaining('7 integer columns ("P", "Q", "R", "S", "T", …)'),
    ]);
  });

  it.each([
    ['LO BND X 0', 0, Infinity],
    ['MI BND X', -Infinity, Infinity],
    ['PL BND X', 0, Infinity],
    ['UP BND X 7', 0, 7],
  ])('do not include a column with %s, as in CBC and HiGHS', (bound, ...expected) => {
    const core = CORE.replace('COLUMNS\n', marked(' X COST 1\n')).replace(
      'ENDATA',
      ` ${bound}\n$&`,
    );
    for (const binaryMarkers of [false, true]) {
      const { problem, warnings } = parse({ core }, { binaryMarkers });
      const { lower, upper } = problem.firstStage;
      expect([lower[0], upper[0], ...warnings]).toEqual(expected);
    }
  });

  it('never occur in an export', async () => {
    const model = new ModelBuilder().firstStage('x', { cost: 1, type: 'integer' });
    const texts = await exportModel(model, { format: 'smps' });
    expect(parse(texts).warnings).toEqual([]);
    expect(parse(texts, { binaryMarkers: true }).model).toEqual(parse(texts).model);
  });

  it('are no option of a network', async () => {
    const network = join(ROOT, 'instances/yu2020-example.json');
    await expect(readModel([network], { binaryMarkers: true })).rejects.toThrow(
      'options.binaryMarkers: applies to SMPS',
    );
  });

  it('keep the checkpoint of one reading from the other', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'lshaped-markers-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const args = ['solve', fixture('marker'), '--checkpoint', folder];
    expect((await runJson([...args, '--binary-markers'])).result.objective).toBeCloseTo(315, 6);
    const { code, stderr } = await runCli(args);
    expect([code, stderr]).toEqual([2, expect.stringContaining('has changed')]);
  });
});
