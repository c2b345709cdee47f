/** What SCIP's reader_tim.c and reader_sto.c require of an export, beyond the format. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ModelBuilder } from '../../../src/api/builder.js';
import { exportModel } from '../../../src/api/export-model.js';
import { SmpsNames } from '../../../src/formats/smps/write/names.js';
import { smpsLines } from '../../../src/formats/smps/write/smps.js';
import { solveListed } from '../../general/solve-listed.js';
import { runs } from '../../support/properties.js';
import { parse } from './texts.js';

/** The fields of each line under a heading. */
function section(text, heading) {
  const [, body] = new RegExp(`^${heading}.*\\n((?: .*\\n)*)`, 'm').exec(text);
  return body.match(/.+/g).map((line) => line.trim().split(/ +/));
}

const over = (name, ...values) => values.map((value) => ({ values: { [name]: value } }));

function textsOf(problem) {
  const task = { problem, name: 'a', sample: { set: { kind: 'listed' } }, objective: 0 };
  const [core, time, stoch] = smpsLines(task).map((lines) => `${[...lines].join('\n')}\n`);
  return { core, time, stoch };
}

async function expectOptimum(texts, optimum) {
  for (const method of ['benders', 'monolithic']) {
    expect((await solveListed(parse(texts).problem, method)).objective).toBeCloseTo(optimum, 6);
  }
}

async function exported(model, optimum) {
  const texts = await exportModel(model, { format: 'smps' });
  await expectOptimum(texts, optimum);
  return texts;
}

const stock = (name = 'x') => new ModelBuilder().firstStage(name, { cost: 1, min: 1, max: 10 });

const vendor = (row = 'need') =>
  stock()
    .recourse('y', { cost: 3 })
    .constraint(row, { x: 1, y: 1 }, { min: 'd' })
    .scenarios(over('d', 2, 4));

it.each([
  ['no first-stage row', vendor(), 4],
  ['no first-stage row, and its name in use', vendor('first_stage'), 4],
  ['only a free first-stage row', vendor().constraint('free', { x: 1 }, { max: Infinity }), 4],
  [
    'no row at all',
    stock()
      .recourse('y', { cost: 'c', min: 1 })
      .scenarios(over('c', 2, 4)),
    4,
  ],
  [
    'no second-stage column',
    stock()
      .constraint('need', { x: 1 }, { min: 'd' })
      .scenarios(over('d', 2, 4)),
    4,
  ],
])('starts each period at a constraint and a column of its own: %s', async (_, model, optimum) => {
  const { core, time } = await exported(model, optimum);
  const constraints = section(core, 'ROWS').flatMap(([type, name]) => (type === 'N' ? [] : name));
  const columns = [...new Set(section(core, 'COLUMNS').map(([name]) => name))];
  expect(new Set(constraints).size).toBe(constraints.length);
  expect(section(time, 'PERIODS')).toEqual([
    [columns[0], constraints[0], 'STAGE1'],
    [columns[1], constraints[1], 'STAGE2'],
  ]);
});

it('gives a column to a first stage that has none', async () => {
  // A network without facilities has none. Here an idle variable is taken out of a model.
  const model = stock()
    .recourse('y', { cost: 3 })
    .constraint('need', { y: 'yield' }, { min: 4 })
    .scenarios(over('yield', 1, 2));
  const { problem } = parse(await exportModel(model, { format: 'smps' }));
  const texts = textsOf({
    ...problem,
    firstStage: { ...problem.firstStage, names: [], rows: [] },
    recourseProgram(scenario, formulation) {
      const { matrix, ...program } = problem.recourseProgram(scenario, formulation);
      return { ...program, matrix: { ...matrix, indices: matrix.indices.map((j) => j - 1) } };
    },
  });
  expect(section(texts.time, 'PERIODS')).toEqual([
    ['constant', 'first_stage', 'STAGE1'],
    ['y', 'need', 'STAGE2'],
  ]);
  await expectOptimum(texts, 9);
});

it('adds no row to a first stage that has one', async () => {
  const { core } = await exported(vendor().constraint('budget', { x: 1 }, { max: 3 }), 4.5);
  expect(section(core, 'ROWS').map(([, name]) => name)).toEqual(['OBJ', 'budget', 'need']);
});

it('keeps a random entry in the core where the first scenario has a zero', async () => {
  const model = stock()
    .recourse('y', { cost: 3 })
    .constraint('need', { x: 'yield', y: 1 }, { min: 4 })
    .scenarios(over('yield', 0, 2));
  const { core } = await exported(model, 8);
  expect(section(core, 'COLUMNS')).toContainEqual(['x', 'need', '2']);
});

it('keeps a random side finite in the core where the first scenario has none', async () => {
  const { problem } = parse(await exportModel(vendor(), { format: 'smps' }));
  const uppers = [Infinity, 7];
  const capped = {
    ...problem,
    scenario: (source) => [problem.scenario(source), uppers[source.index]],
    recourseProgram: ([scenario, upper], formulation) => ({
      ...problem.recourseProgram(scenario, formulation),
      upper: Float64Array.of(upper),
    }),
  };
  const texts = textsOf(capped);
  expect(section(texts.core, 'RHS')).toContainEqual(['RHS', 'y.upper', '7']);
  await expectOptimum(texts, 4);
});

it('names no random entry like a right-hand side or a cost', async () => {
  const model = stock('rhs_stock')
    .recourse('y', { cost: 3 })
    .constraint('MINIMUM_objects', { rhs_stock: 'yield', y: 1 }, { min: 4 })
    .scenarios(over('yield', 1, 2));
  const { core, stoch } = await exported(model, 4);
  expect(section(stoch, 'SCENARIOS')[1]).toEqual(['_rhs_stock', 'MiniMUM_Objects', '1']);
  expect(core).toContain('* _rhs_stock stands for "rhs_stock"');
});

it('renames one of two names that a scenario’s copy would confuse, and no others', () => {
  const written = (...given) => {
    const names = new SmpsNames();
    return given.map((name) => names.unique(name));
  };
  expect(written('y', 'y_1_0', 'z_1_0', 'y_2_0')).toEqual(['y', 'y_1_0_', 'z_1_0', 'y_2_0']);
  expect(written('y_1_0', 'y')).toEqual(['y_1_0', 'y_']);
});

it('gives rows names that SCIP can tell apart, whatever they were called', () => {
  const parts = ['y', '_', '_1', '_2', 'obj', 'OBJ', 'MINI', 'NI', 'rhs', 'é', 'y'.repeat(60)];
  const name = fc.array(fc.constantFrom(...parts), { maxLength: 4 }).map((list) => list.join(''));
  const property = fc.property(fc.array(name, { maxLength: 60, size: 'max' }), (given) => {
    const names = new SmpsNames();
    const written = given.map((one) => names.uniqueRow(one));
    expect(new Set(written).size).toBe(given.length);
    expect(written.filter((one) => /OBJ|obj|MINI|^rhs/.test(one))).toEqual([]);
    const originals = written.map((one) => /^(.+)_1_\d+$/.exec(one)?.[1]);
    expect(originals.filter((one) => written.includes(one))).toEqual([]);
  });
  fc.assert(property, { numRuns: runs(300) });
});
