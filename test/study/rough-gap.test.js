/** Long replications may stop at a wider gap, and a large model's start from the first one's designs. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { singleCriterion } from '../../src/problem/criterion.ts';
import { saaStudy } from '../../src/study/saa.ts';
import { solveStudy } from '../../src/study/solve.ts';
import { runs } from '../support/properties.js';
import { randomNetwork, seeds } from '../support/random-network.js';
import { drawn, problemOf, solve } from '../support/solve.js';
import { paperExample, read, study } from './models.js';

const COST = singleCriterion(0, 2);
const SMALL = { scenarios: 5, replications: 3, reference: 20, maxScenarios: 5 };
const solves = ({ jobs }) => jobs.filter(({ kind }) => kind === 'solve');
const city = () => problemOf(read('instances/ladder/city-30-20-20.json'));

/** The same problem, whose scenarios each claim this much work. */
function laborious(problem, work = 1e9) {
  const createOracle = (lp) => {
    const oracle = problem.createOracle(lp);
    return { evaluate: (scenario, request) => ({ ...oracle.evaluate(scenario, request), work }) };
  };
  return { ...problem, createOracle };
}

it('a rough solve keeps a true bound, within the gap that it states', () => {
  let early = 0;
  const check = (seed, work) => {
    const problem = problemOf(randomNetwork(seed, { treatment: 5, others: 4, sources: 6 }));
    const exact = solve(problem, COST);
    const rough = solve(laborious(problem, work), COST, { roughGap: 0.1, breakTies: false });
    expect(rough.status).toBe(exact.status);
    if (exact.status !== 'optimal') return;
    const size = Math.abs(rough.objective);
    expect(rough.bound).toBeLessThanOrEqual(exact.objective + 1e-7 * size);
    expect(rough.widenedGap).toBeLessThanOrEqual(0.1);
    expect(rough.objective - rough.bound).toBeLessThanOrEqual((rough.widenedGap + 1e-7) * size);
    early += rough.objective - rough.bound > 1e-3 * size;
  };
  fc.assert(fc.property(seeds, fc.constantFrom(1e7, 1e9), check), { numRuns: runs(60) });
  expect(early).toBeGreaterThan(10);
});

it('a short solve is as fine as ever', () => {
  const options = { sample: drawn(20), gap: 1e-4 };
  const [plain, free] = [{}, { roughGap: 0.014 }].map((rough) =>
    solve(paperExample(), COST, { ...options, ...rough }),
  );
  expect(free.widenedGap).toBeUndefined();
  expect(free.trace).toEqual(plain.trace);
});

it('a study states the widest gap at which a replication was called optimal', async () => {
  const { result } = await study(saaStudy, laborious(city()), { ...SMALL, objective: 'cost' });
  const gaps = result.phases.cost.replications.map(({ objective, bound }) => 1 - bound / objective);
  expect(result.settings.gap).toBeCloseTo(0.7 * 0.02, 12);
  expect(Math.max(...gaps)).toBeGreaterThan(1e-4);
  expect(Math.max(...gaps)).toBeLessThanOrEqual(result.settings.gap);
});

it('each round of a study allows half the gap of the one before', async () => {
  const options = { ...SMALL, objective: 'cost', maxScenarios: 20, tolerance: 1e-9 };
  const weaken = (job, result) =>
    job.kind === 'solve' ? result.map((one) => ({ ...one, bound: one.bound - 1e3 })) : result;
  const run = await study(saaStudy, paperExample(), options, weaken);
  const shares = new Set(solves(run).map(({ settings }) => settings.roughGap / 1e-9));
  expect([...shares]).toEqual([0.7, 0.35, 0.175].map((share) => expect.closeTo(share, 9)));
});

it.each([
  ['a gap that is given', saaStudy, { ...SMALL, gap: 1e-4 }],
  ['a single solve', solveStudy, { scenarios: 5 }],
])('%s is never widened', async (_, kind, options) => {
  const { result } = await study(kind, laborious(city()), { ...options, objective: 'cost' });
  expect(result.settings.gap).toBe(1e-4);
  for (const { objective, bound } of result.phases?.cost.replications ?? [result])
    expect(1 - bound / objective).toBeLessThanOrEqual(1.0001e-4);
});

it('only a large model’s replications inherit, each from the first of its own objective', async () => {
  const small = await study(saaStudy, paperExample(), SMALL);
  expect(solves(small).some(({ settings }) => settings.inherited)).toBe(false);

  const designs = new Map();
  const note = (job, result) => (designs.set(job, result[0].incumbent?.design), result);
  const large = await study(saaStudy, { ...paperExample(), recourseSize: 1e6 }, SMALL, note);
  const [cost, risk, ...later] = solves(large).slice(0, 6);
  expect(designs.get(cost)).not.toEqual(designs.get(risk));
  expect(later.map(({ settings }) => settings.inherited)).toEqual(
    [cost, risk, cost, risk].map((job) => [designs.get(job)]),
  );
  expect(large.result.open).toEqual(small.result.open);
  expect(large.result.objective).toBeCloseTo(small.result.objective, 9);
});
