/** The integer L-shaped method against enumeration in exact arithmetic, and against the monolithic method. */
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { ModelBuilder } from '../../../src/api/builder.ts';
import { CutPool, NO_GROUP } from '../../../src/benders/cut-pool.ts';
import { ACCELERATIONS } from '../../../src/problem/accelerations.ts';
import { singleCriterion } from '../../../src/problem/criterion.ts';
import { valueAt } from '../../../src/problem/cut-sum.ts';
import { isDesign } from '../../../src/problem/first-stage.ts';
import { problemOf } from '../../general/random-model.js';
import { ADDITIONS, DISTORTIONS, RESCALINGS } from '../../numerics/distortions.js';
import { exactOptimum, toBuilder } from '../../numerics/plain-model.js';
import { expectOptimum, METHODS, solveWhole } from '../../numerics/support.js';
import { runs } from '../../support/properties.js';
import { seeds } from '../../support/random-network.js';
import { solve } from '../../support/solve.js';
import { enumerate, FAMILIES, hardMaster, integerModel } from './families.js';

const families = fc.constantFrom(...FAMILIES);
const problemFor = (model) => problemOf(toBuilder(model, ModelBuilder));
const isKnown = ({ recourse }) => recourse.every((value) => value > -Infinity);
const isServed = ({ recourse }) => recourse.every(Number.isFinite);

afterEach(() => vi.restoreAllMocks());

it('each cut is valid at every binary point, and tight at its own', () => {
  const add = vi.spyOn(CutPool.prototype, 'add');
  const seen = { served: 0, cutOff: 0 };
  const property = (family, seed) => {
    const { model, roll } = integerModel(family, seed, true);
    const problem = problemFor(model);
    const { firstStage } = problem;
    const points = enumerate(model).filter(({ x }) => isDesign(firstStage, firstStage, x));
    fc.pre(points.length > 0 && points.every(isKnown));
    const own = roll.pick(points);
    add.mockClear();
    // The first start meets no cutoff, so its scenarios are searched to the end.
    solve(problem, singleCriterion(0, 1), { starts: [own.x], cutGroups: own.recourse.length });
    const cuts = add.mock.results.map(({ value }) => value);
    const highest = (group, { x }) =>
      Math.max(...cuts.filter((cut) => cut.group === group).map((cut) => valueAt(cut, x)));
    const shares = ({ recourse }) => recourse.map((value, s) => model.probabilities[s] * value);
    for (const point of points.filter(isServed)) {
      expect(highest(NO_GROUP, point)).toBeLessThanOrEqual(1e-9);
      shares(point).forEach((share, s) => expect(highest(s, point)).toBeLessThan(share + 1e-9));
    }
    seen[isServed(own) ? 'served' : 'cutOff']++;
    if (!isServed(own)) expect(highest(NO_GROUP, own)).toBeGreaterThan(1e-9);
    else shares(own).forEach((share, s) => expect(highest(s, own)).toBeCloseTo(share, 6));
  };
  fc.assert(fc.property(families, seeds, property), { numRuns: runs(150) });
  expect(Math.min(seen.served, seen.cutOff)).toBeGreaterThan(15);
});

it('finds the best design by mean and CVaR, however the search is set up', async () => {
  const settings = fc.record({
    without: fc.oneof(fc.constant([]), fc.subarray([...ACCELERATIONS])),
    cutGroups: fc.constantFrom(1, 3),
    cvarWeight: fc.constantFrom(0, 0.4, 1),
    cvarLevel: fc.constantFrom(0.25, 0.8),
  });
  const seen = new Set();
  const property = async (family, seed, options) => {
    const { model } = integerModel(family, seed);
    const points = enumerate(model);
    fc.pre(points.every(isKnown));
    const { cvarWeight, cvarLevel } = options;
    const blend = ({ cost, recourse }) => {
      const mean = (of) => recourse.reduce((sum, v, s) => sum + model.probabilities[s] * of(v), 0);
      const tails = recourse.map((at) => at + mean((v) => Math.max(v - at, 0)) / (1 - cvarLevel));
      return cost + (1 - cvarWeight) * mean((v) => v) + cvarWeight * Math.min(...tails);
    };
    const value = Math.min(...points.filter(isServed).map(blend));
    const status = value < Infinity ? 'optimal' : 'infeasible';
    const result = await solveWhole(problemFor(model), { ...options, gap: 0 });
    expect(result.settings.method).toBe('benders');
    expectOptimum(result, { status, value });
    seen.add(status);
  };
  await fc.assert(fc.asyncProperty(families, seeds, settings, property), { numRuns: runs(120) });
  expect(seen.size).toBe(2);
});

describe('both methods give the exact answer with', () => {
  const distortions = DISTORTIONS.filter((name) => name !== 'far bounds');
  it.each([
    ['plain numbers', fc.constant([]), 150],
    ['extreme numbers', fc.subarray(distortions, { minLength: 1 }), 200],
  ])('%s', async (_, chosen, count) => {
    const seen = new Set();
    const property = async (family, seed, names) => {
      const { model, roll } = integerModel(family, seed);
      for (const name of names) ADDITIONS[name]?.(model, roll);
      const exact = exactOptimum(model);
      fc.pre(exact.status !== 'unknown');
      seen.add(exact.status);
      const factor = names.reduce((all, name) => all * (RESCALINGS[name]?.(model, roll) ?? 1), 1);
      const [problem, gap] = [problemFor(model), roll.pick([0, 1e-4])];
      for (const method of METHODS)
        expectOptimum(await solveWhole(problem, { method, gap }), exact, { factor });
    };
    await fc.assert(fc.asyncProperty(families, seeds, chosen, property), { numRuns: runs(count) });
    expect([...seen]).toEqual(expect.arrayContaining(['optimal', 'infeasible']));
  });
});

it('the monolithic method warns of a swamping price only where it cannot check its bound', async () => {
  const warningsFor = async (items) => {
    const model = hardMaster(1, items);
    model.rows.at(-1).terms.push([model.add(2, { cost: 1e7 }), 64]);
    const result = await solveWhole(problemFor(model), { method: 'monolithic', gap: 0 });
    expect(result.status).toBe('optimal');
    return result.warnings.join();
  };
  expect(await warningsFor(26)).toMatch(
    /The cost of column v42_s\d is so large beside the optimum/,
  );
  expect(await warningsFor(4)).not.toMatch(/beside the optimum/);
});
