import { fileURLToPath } from 'node:url';
import { afterEach, expect, it, vi } from 'vitest';
import { ModelBuilder } from '../../src/api/builder.ts';
import { HighsLpSolver } from '../../src/lp/highs/lp.ts';
import { LpFailure } from '../../src/lp/program.ts';
import { readModel } from '../../src/pipeline/read-model.ts';
import { problemOf } from '../general/random-model.js';
import { expectOptimum, solveWhole } from '../numerics/support.js';

afterEach(() => vi.restoreAllMocks());

/** Each product costs 1 ahead and 3 later, and is wanted in every other scenario. */
function products(count, scenarios, type, model = new ModelBuilder()) {
  for (let j = 0; j < count; j++) {
    model.firstStage(`ahead${j}`, { cost: 1, type }).recourse(`later${j}`, { cost: 3 });
    model.constraint(`demand${j}`, { [`ahead${j}`]: 1, [`later${j}`]: 1 }, { min: 'demand' });
  }
  const list = Array.from({ length: scenarios }, (_, s) => ({
    probability: 1 / scenarios,
    values: { demand: s % 2 },
  }));
  return problemOf(model.scenarios(list));
}

it.each([
  ['many quantities and few scenarios', 60, 4, 'continuous', {}, true],
  ['whole quantities', 60, 4, 'integer', {}, true],
  ['binary choices', 60, 4, 'binary', {}, false],
  ['few quantities', 40, 2, 'continuous', {}, false],
  ['more scenarios', 60, 8, 'continuous', {}, false],
  ['chosen cut groups', 60, 4, 'continuous', { cutGroups: 4 }, false],
  ['the hand-over turned off', 60, 4, 'continuous', { without: ['hand-over'] }, false],
])(
  'with %s, the monolithic model takes over or not',
  async (_, count, scenarios, type, options, takesOver) => {
    const result = await solveWhole(products(count, scenarios, type), options);
    expectOptimum(result, { status: 'optimal', value: count });
    expect(result.statistics.optimalityCuts === 0).toBe(takesOver);
  },
);

it('Benders gets the job back if the monolithic model fails', async () => {
  vi.spyOn(HighsLpSolver.prototype, 'solve').mockImplementationOnce((program) => {
    throw new LpFailure('injected', program);
  });
  const result = await solveWhole(products(60, 4, 'continuous'), {});
  expectOptimum(result, { status: 'optimal', value: 60 });
  expect(result.statistics.optimalityCuts).toBeGreaterThan(0);
});

it('Benders keeps a model that HiGHS cannot be trusted with', async () => {
  const model = new ModelBuilder()
    .firstStage('open', { type: 'integer', cost: 4, max: 9 })
    .recourse('made', { cost: 2 })
    .recourse('short', { cost: 40 })
    .constraint('link', { made: 1, open: -1e9 }, { max: 0 })
    .constraint('order', { made: 1, short: 1 }, { min: 'demand' });
  const result = await solveWhole(products(60, 4, 'integer', model), {});
  expectOptimum(result, { status: 'optimal', value: 65 });
  expect(result.statistics.optimalityCuts).toBeGreaterThan(0);
  expect(result.warnings).toEqual([]);
});

it('solves a capacity expansion of five scenarios whole', async () => {
  const core = fileURLToPath(new URL('../fixtures/smps/expansion-100.cor', import.meta.url));
  const result = await solveWhole((await readModel([core])).problem, {});
  expectOptimum(result, { status: 'optimal', value: 11_127_847_380 });
  expect(result.statistics.evaluations).toBe(0);
});
