/** Node limits and starts, for both methods, against exact arithmetic on tiny general models. */
import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { ModelBuilder } from '../../src/api/builder.ts';
import { singleCriterion } from '../../src/problem/criterion.ts';
import { problemOf } from '../general/random-model.js';
import { runs } from '../support/properties.js';
import { seeds } from '../support/random-network.js';
import { solve } from '../support/solve.js';
import { ADDITIONS, RESCALINGS } from './distortions.js';
import { dice, FAMILIES, randomModel } from './families.js';
import { exactOptimum, toBuilder } from './plain-model.js';
import { METHODS } from './support.js';

const COST = singleCriterion(0, 1);

/** A model, its exact answer, and a second model whose optimal designs are mostly poor for it. */
function draw(seed) {
  const random = seedrandom(`limits ${seed}`);
  const roll = dice(random);
  const model = randomModel(roll.chance(0.25) ? 'anything' : roll.pick(FAMILIES), random);
  for (const name of ['a big M', 'a prohibitive price'])
    if (roll.chance(0.3)) ADDITIONS[name](model, roll);
  const exact = exactOptimum(model);
  fc.pre(exact.status !== 'unknown');
  if (roll.chance(0.3)) RESCALINGS['rescaled columns'](model, roll);
  const columns = model.columns.map((column) =>
    column.stage === 1 ? { ...column, cost: column.cost * roll.pick([0.1, 1, 10]) } : column,
  );
  const [problem, other] = [model, { ...model, columns }].map((plain) =>
    problemOf(toBuilder(plain, ModelBuilder)),
  );
  return { problem, other, exact, roll };
}

function expectTrue({ status, objective, bound }, exact) {
  expect([exact.status, 'node-limit']).toContain(status);
  if (exact.status === 'infeasible') expect(objective).toBe(Infinity);
  if (exact.status === 'unbounded') expect(bound).toBe(-Infinity);
  if (exact.status !== 'optimal') return;
  const slack = 1e-6 * (Math.abs(exact.value) + 1e-5);
  expect(bound).toBeLessThanOrEqual(exact.value + slack);
  expect(objective).toBeGreaterThanOrEqual(exact.value - slack);
  if (status === 'optimal') expect(objective).toBeLessThanOrEqual(exact.value + slack);
}

describe.each(METHODS)('%s', (method) => {
  it(
    'says only what is true at a node limit',
    () => {
      let limited = 0;
      const property = (seed, nodeLimit) => {
        const { problem, exact } = draw(seed);
        const outcome = solve(problem, COST, { method, nodeLimit });
        expect(outcome.statistics.nodes).toBeLessThanOrEqual(nodeLimit);
        expectTrue(outcome, exact);
        if (outcome.status === 'node-limit') limited++;
      };
      fc.assert(fc.property(seeds, fc.integer({ min: 1, max: 3 }), property), {
        numRuns: runs(40),
      });
      expect(limited).toBeGreaterThan(0);
    },
    runs(120_000),
  );

  it(
    'does no worse than a feasible start, and is not misled by the others',
    () => {
      const property = (seed, nodeLimit) => {
        const { problem, other, exact, roll } = draw(seed);
        const { lower } = problem.firstStage;
        const wild = [...lower].map(() => roll.pick([-1, 0, 0.5, 1, 7, 1e4]));
        const design = solve(other, COST).incumbent?.design;
        const starts = [wild, [], wild.map(() => NaN), ...(design ? [design] : [])];
        const outcome = solve(problem, COST, { method, nodeLimit, starts });
        expectTrue(outcome, exact);
        if (!nodeLimit) expect(outcome.status).toBe(exact.status);
        if (!design || exact.status !== 'optimal') return;
        const fixed = design.map((value, index) => ({ index, value }));
        const { objective } = solve(problem, COST, { fixed });
        const slack = 1e-6 * (Math.abs(objective) + 1e-5);
        expect(outcome.objective).toBeLessThanOrEqual(objective + slack);
      };
      fc.assert(fc.property(seeds, fc.constantFrom(1, undefined), property), { numRuns: runs(25) });
    },
    runs(120_000),
  );
});
