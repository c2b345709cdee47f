import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkModel } from '../../../src/general/check-model.js';
import { InputError } from '../../../src/problem/errors.js';
import { solveListed } from '../../general/solve-listed.js';
import { runs } from '../../support/properties.js';
import { CORE, parse, STOCH, stochOf, TIME } from './texts.js';

const coreWith = (from, to) => ({ core: CORE.replace(from, to) });
const stoch = (...lines) => ({ stoch: stochOf(...lines) });
const optimum = async (texts, options) =>
  (await solveListed(parse(texts, options).problem)).objective;

/** The sides of NEED, the cost and upper bound of RUSH, and the entry of RUSH in STOCK. */
function figures(problem, source) {
  const { rowLower, rowUpper, costs, upper, matrix } = problem.recourseProgram(
    problem.scenario(source),
  );
  const entry = matrix.indices.subarray(0, matrix.starts[1]).indexOf(2);
  return [rowLower[1], rowUpper[1], costs[0][1], upper[1], matrix.values[entry] ?? 0];
}

function scenarios(texts) {
  const { problem } = parse(texts);
  return Array.from(problem.probabilities, (p, index) => [
    p,
    ...figures(problem, { kind: 'listed', index }),
  ]);
}

describe('the same problem', () => {
  const all = (change) => ({ core: change(CORE), time: change(TIME), stoch: change(STOCH) });
  const explicit =
    'TIME\nPERIODS EXPLICIT\n A\n B\nROWS\n BUDGET A\n STOCK B\n NEED B\nCOLUMNS\n BUY A\n USE B\n RUSH B\nENDATA';
  it.each([
    ['as given', {}],
    ['with tabs and CRLF', all((text) => text.replace(/ +/g, '\t').replaceAll('\n', '\r\n'))],
    [
      'in free form from the margin',
      all((text) => text.replace(/^ +/gm, '').replace(/^B /gm, 'RHS ')),
    ],
    [
      'in fixed form with blanks in names',
      all((text) => text.replaceAll('NEED', 'N ED').replaceAll('BUY', 'B Y')),
    ],
    [
      'with unnamed vectors',
      {
        core: CORE.replace('B   ', '    ').replace('BND', '   '),
        stoch: STOCH.replaceAll('B  ', 'RHS'),
      },
    ],
    ['with a Fortran exponent', coreWith('100', '1D2')],
    ['with a second RHS vector', coreWith('BOUNDS', ' OTHER BUDGET 1\nBOUNDS')],
    [
      'with a second free row',
      {
        core: CORE.replace(' L  BUDGET', ' N  NOTE\n L  BUDGET').replace(
          'STOCK     -1',
          'STOCK -1 NOTE 9',
        ),
      },
    ],
    ['with explicit periods', { time: explicit }],
    ['without periods in the stoch file', { stoch: STOCH.replaceAll('LATER', '') }],
    [
      'with first-stage data restated',
      stoch(
        'SCENARIOS',
        ' SC A ROOT 0.5 NOW',
        ' B BUDGET 100',
        ' BUY COST 0.5',
        ' SC C A 0.5 LATER',
        ' B NEED 20',
        ' BUY COST 1.5',
      ),
    ],
  ])('%s', async (_, texts) => expect(await optimum(texts)).toBeCloseTo(20, 5));
});

describe('the core file', () => {
  it('takes the sense from OBJSENSE or the option, and the constant from the RHS', async () => {
    // The problem minimises the negated objective, whose maximum is 100 + 4 × 50.
    expect(await optimum(coreWith('ROWS', 'OBJSENSE\n MAX\nROWS'))).toBeCloseTo(-300);
    expect(await optimum(coreWith('ROWS', 'OBJSENSE MAXIMIZE\nROWS'))).toBeCloseTo(-300);
    expect(await optimum({}, { maximize: true })).toBeCloseTo(-300);
    expect(await optimum(coreWith('BOUNDS', ' B COST -7\nBOUNDS'))).toBeCloseTo(27);
  });

  it.each([
    ['G', -3, [10, 13]],
    ['L', 3, [7, 10]],
    ['E', 3, [10, 13]],
    ['E', -3, [7, 10]],
  ])(
    'ranges a row of type %s by %d, around a random right-hand side',
    (type, range, [lower, upper]) => {
      const core = CORE.replace('G  NEED', `${type}  NEED`).replace(
        'BOUNDS',
        `RANGES\n R NEED ${range}\nBOUNDS`,
      );
      expect(scenarios({ core }).map((row) => row.slice(1, 3))).toEqual([
        [lower, upper],
        [lower + 10, upper + 10],
      ]);
    },
  );

  it.each([
    ['LO BND BUY 2', 2, Infinity, false],
    ['UP BND BUY -2', -Infinity, -2, false],
    ['UP BND BUY 1e30', 0, Infinity, false],
    ['FX BND BUY 3', 3, 3, false],
    ['FR BND BUY', -Infinity, Infinity, false],
    ['MI BND BUY', -Infinity, Infinity, false],
    ['PL BND BUY', 0, Infinity, false],
    ['BV BND BUY 1', 0, 1, true],
    ['LI BND BUY 2', 2, Infinity, true],
    ['UI BND BUY 8', 0, 8, true],
  ])('reads the bound %s', (line, ...expected) => {
    const { lower, upper, integer } = parse(coreWith('ENDATA', ` ${line}\nENDATA`)).problem
      .firstStage;
    expect([lower[0], upper[0], integer[0]]).toEqual(expected);
  });

  it('keeps a semi-continuous variable at zero or within its bounds', async () => {
    const between = (least) => coreWith('ENDATA', ` LO BND BUY ${least}\n SC BND BUY 90\nENDATA`);
    expect([await optimum(between(30)), await optimum(between(70))]).toEqual([
      expect.closeTo(30),
      expect.closeTo(60),
    ]);
  });
});

describe('the stoch file', () => {
  it('multiplies independent elements, and applies ADD and MULTIPLY to the core', () => {
    const texts = stoch(
      'INDEP DISCRETE ADD',
      ' B NEED 1 0.25',
      ' B NEED 2 0.75',
      'INDEP DISCRETE MULTIPLY',
      ' UP BND RUSH 2 LATER 0.5',
      ' UP BND RUSH 3 LATER 0.5',
    );
    expect(scenarios(texts).map(([p, need, , , most]) => [p, need, most])).toEqual([
      [0.125, 11, 100],
      [0.375, 12, 100],
      [0.125, 11, 150],
      [0.375, 12, 150],
    ]);
  });

  it("fills a block's outcome from its first, and a scenario from its parent", () => {
    const values = [
      [' B NEED 1', ' RUSH COST 5'],
      [' B NEED 2', ' RUSH STOCK 7'],
      [' RUSH COST 6'],
    ];
    const blocks = values.flatMap((lines, i) => [` BL K LATER ${i ? 0.25 : 0.5}`, ...lines]);
    const tree = values.flatMap((lines, i) => [
      ` SC S${i} ${i ? `S${i - 1}` : "'ROOT'"} ${i ? 0.25 : 0.5} LATER`,
      ...lines,
    ]);
    const shared = [
      [0.5, 1, Infinity, 5, 50, 0],
      [0.25, 2, Infinity, 5, 50, 7],
    ];
    expect(scenarios(stoch('BLOCKS DISCRETE', ...blocks))).toEqual([
      ...shared,
      [0.25, 1, Infinity, 6, 50, 0],
    ]);
    expect(scenarios(stoch('SCENARIOS', ...tree))).toEqual([
      ...shared,
      [0.25, 2, Infinity, 6, 50, 7],
    ]);
  });

  it('draws UNIFORM between its ends, and NORMAL by its variance', () => {
    const { problem } = parse(
      stoch('INDEP UNIFORM ADD', ' B NEED 0 LATER 100', 'INDEP NORMAL', ' RUSH COST 5 LATER 9'),
    );
    const [need, , cost] = figures(problem, { kind: 'drawn', random: () => 0.975 });
    expect([need, cost]).toEqual([expect.closeTo(107.5), expect.closeTo(5 + 3 * 1.96)]);
    expect(problem.probabilities).toBeUndefined();
  });

  it('lists no scenarios beyond the limit, and warns of probabilities that nearly add up', () => {
    expect(parse({}, { enumerationLimit: 1 }).problem.probabilities).toBeUndefined();
    expect(parse({ stoch: STOCH.replace('0.5', '0.49') }).warnings).toEqual([
      expect.stringMatching(/^stoch:3: .*0\.99/),
    ]);
  });
});

it.each([
  [coreWith('100', '1,5'), /^core:13: expected a number.*"1,5"/],
  [coreWith('STOCK     -1', 'STOK      -1'), /^core:9: .*no row "STOK"/],
  [coreWith('ENDATA\n', ''), /^core:\d+: .*without ENDATA/],
  [coreWith('BOUNDS', 'BUONDS'), /^core:14: expected the name of a section/],
  [coreWith('BOUNDS', 'QUADOBJ'), /^core:14: quadratic/],
  [coreWith('RUSH      50', 'RUSH'), /^core:15: .*has no value/],
  [{ time: TIME.replace('ENDATA', ' RUSH NEED LAST\nENDATA') }, /^time:5: .*3 stages/],
  [{ stoch: STOCH.replace('0.5', '0.2') }, /^stoch:3: .*add up to 0.7/],
  [stoch('INDEP DISCRETE', ' RUSG NEED 1 1'), /^stoch:3: .*no column or vector "RUSG"/],
  [stoch('INDEP UNIFORM', ' B BUDGET 1 2'), /^stoch:3: .*first stage/],
  [stoch('INDEP GAMMA'), /^stoch:2: "GAMMA" is not supported/],
  [stoch('CHANCE'), /^stoch:2: chance constraints/],
  [stoch('SCENARIOS', ' SC A NOBODY 1 LATER'), /^stoch:3: the parent "NOBODY"/],
])('names the file, line and cause of error %#', (texts, message) => {
  expect(() => parse(texts)).toThrow(message);
});

it('gives a sound model or a located error for any damage to the files', () => {
  const rich = stochOf(
    'INDEP NORMAL ADD',
    ' RUSH COST 1 LATER 2',
    'BLOCKS DISCRETE MULTIPLY',
    ' BL K LATER 0.5',
    ' UP BND RUSH 2',
    ' BL K LATER 0.5',
    ' R NEED 2',
    'SCENARIOS',
    ' SC A ROOT 0.5 NOW',
    ' B NEED 3 STOCK 1',
    ' SC C A 0.5 LATER',
    ' BUY STOCK -2',
  );
  const texts = {
    core: CORE.replace('BOUNDS', 'RANGES\n R NEED 4\nBOUNDS'),
    time: TIME,
    stoch: rich,
  };
  const known = Object.values(texts).join(' ').split(/\s+/);
  const odd = [
    '',
    '\n',
    '1e30',
    '-1e30',
    '1e999',
    'NaN',
    '0',
    '-1',
    '__proto__',
    'constructor',
    "'MARKER'",
    'FX',
    'FR',
    'E',
    'UNIFORM',
    '$',
    '*',
  ];
  const word = fc.oneof(
    fc.constantFrom(...known),
    fc.constantFrom(...odd),
    fc.string({ unit: 'binary' }),
  );
  const edit = fc.tuple(
    fc.constantFrom(...Object.keys(texts)),
    fc.nat(),
    fc.constantFrom('word', 'drop', 'copy'),
    word,
  );
  const outcomes = { model: 0, error: 0 };
  const property = (edits) => {
    const damaged = { ...texts };
    for (const [file, at, kind, text] of edits) {
      const parts = damaged[file].split(kind === 'word' ? /(\S+)/ : /^/m);
      const i = at % parts.length;
      parts[i] = { word: text, drop: '', copy: parts[i] + parts[(at >> 8) % parts.length] }[kind];
      damaged[file] = parts.join('');
    }
    let parsed;
    try {
      parsed = parse(damaged);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(/^(core|time|stoch):\d+: \S/);
      return void outcomes.error++;
    }
    checkModel(parsed.model);
    outcomes.model++;
  };
  fc.assert(fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), property), {
    numRuns: runs(3000),
  });
  expect(Math.min(outcomes.model, outcomes.error)).toBeGreaterThan(100);
});
