import { describe, expect, test } from 'vitest';
import { saaStudy } from '../../src/study/saa.ts';
import {
  dominatedPairs,
  newsvendor,
  newsvendorCost,
  paperExample,
  plants,
  study,
  THREE_DEMANDS,
} from './models.js';

const saa = (problem, options, alter) => study(saaStudy, problem, options, alter);
const SMALL = { scenarios: 10, replications: 4, reference: 80, tolerance: 10 };
const solves = (jobs) => jobs.filter(({ kind }) => kind === 'solve');

describe('the intervals', () => {
  test.each(['monte-carlo', 'latin-hypercube'])(
    'cover the known truth under %s',
    async (sampling) => {
      const runs = 200;
      const hits = { value: 0, optimum: 0, gap: 0 };
      for (let seed = 0; seed < runs; seed++) {
        const { result } = await saa(newsvendor(), { ...SMALL, seed, sampling, confidence: 0.9 });
        const { lower, upper, gap } = result.phases.cost;
        const truth = newsvendorCost(result.variables.stock);
        hits.value += upper.interval[0] <= truth && truth <= upper.interval[1];
        hits.optimum += lower.interval[0] <= 87.5;
        hits.gap += truth - 87.5 <= gap.limit;
      }
      // Three binomial standard errors around 90% of 200 runs. The other two are conservative.
      expect(hits.value).toBeGreaterThanOrEqual(167);
      expect(hits.value).toBeLessThanOrEqual(193);
      expect(hits.optimum).toBeGreaterThanOrEqual(180);
      expect(hits.gap).toBeGreaterThanOrEqual(175);
    },
  );

  test('come from a Monte Carlo sample that had no part in the choice', async () => {
    const { jobs, evaluated } = await saa(newsvendor(), { ...SMALL, sampling: 'latin-hypercube' });
    const sets = jobs
      .filter(({ kind }) => kind === 'price')
      .map(({ sample }) => sample.set)
      .filter(({ purpose }) => !purpose.startsWith('main'));
    expect(new Set(sets.map(({ purpose }) => purpose)).size).toBe(2);
    expect(sets.at(-1)).toEqual(evaluated.sample.set);
    expect(sets.every(({ method }) => method === 'monte-carlo')).toBe(true);
    expect(solves(jobs).every(({ sample }) => sample.set.method === 'latin-hypercube')).toBe(true);
  });

  test('rest on the proven bounds, not on the values of the designs', async () => {
    const weaken = (job, result) =>
      job.kind === 'solve' ? result.map((one) => ({ ...one, bound: one.bound - 7 })) : result;
    const [plain, weak] = [await saa(newsvendor(), SMALL), await saa(newsvendor(), SMALL, weaken)];
    expect(plain.result.phases.cost.lower.mean - weak.result.phases.cost.lower.mean).toBeCloseTo(
      7,
      9,
    );
  });

  test('are mirrored for a maximised objective', async () => {
    const least = (await saa(newsvendor(), SMALL)).result;
    const most = (await saa(newsvendor({ maximised: true }), SMALL)).result;
    expect(most.objective).toBe(-least.objective);
    expect(most.phases.cost.upper.mean).toBe(-least.phases.cost.lower.mean);
    expect(most.phases.cost.lower.interval[0]).toBeCloseTo(-least.phases.cost.upper.interval[1], 9);
    expect(most.phases.cost.gap).toEqual(least.phases.cost.gap);
  });

  test('of the goal objective weight each scenario by weight / goal', async () => {
    const problem = plants({ uniform: [10, 20] }, { a: [100, 3, 30] });
    const { result } = await saa(problem, { ...SMALL, goals: [50, 20], weights: [0.25, 0.75] });
    const { upper, estimates } = result.phases.goal;
    expect(upper.mean).toBeCloseTo(0.25 + (0.75 * (estimates.risk.mean - 20)) / 20, 9);
    expect(upper.standardError).toBeCloseTo((0.75 / 20) * estimates.risk.standardError, 9);
  });
});

describe('growth', () => {
  test('doubles both samples until the tolerance is met', async () => {
    const { result } = await saa(newsvendor(), { ...SMALL, tolerance: 0.03, maxScenarios: 5000 });
    expect(result.status).toBe('converged');
    expect(result.rounds.slice(0, 2)).toMatchObject([
      { scenarios: 10, reference: 80 },
      { scenarios: 20, reference: 160 },
    ]);
    const met = result.rounds.map(({ gaps }) => gaps.cost <= 0.03);
    expect(met.indexOf(true)).toBe(met.length - 1);
  });

  test('stops at the cap, with a design', async () => {
    const { result } = await saa(newsvendor(), { ...SMALL, tolerance: 1e-6, maxScenarios: 25 });
    expect(result.status).toBe('sample-limit');
    expect(result.rounds.map(({ scenarios }) => scenarios)).toEqual([10, 20, 25]);
    expect(result.variables.stock).toBeGreaterThan(50);
  });
});

describe('candidates that fail reference scenarios', () => {
  const options = { ...SMALL, scenarios: 3, reference: 400 };

  test('are ruled out, and their scenarios must then be served', async () => {
    const { result } = await saa(newsvendor({ strict: true }), options);
    const { candidates, mustServe } = result.phases.cost;
    const failing = candidates.filter(({ failures }) => failures.count > 0);
    expect(failing.length).toBeGreaterThanOrEqual(4);
    for (const one of failing) expect(one).toMatchObject({ verdict: 'ruled-out', objective: null });
    expect(mustServe).toBeGreaterThan(0);
    expect(candidates.find(({ verdict }) => verdict === 'chosen').failures.count).toBe(0);
    expect(result.variables.stock).toBeGreaterThan(98);
  });

  test('may be admitted, and the result then says what its figures cover', async () => {
    const { result } = await saa(newsvendor({ strict: true }), { ...options, maxFailureRate: 0.6 });
    const { failures, mustServe, upper } = result.phases.cost;
    expect(mustServe).toBe(0);
    const truth = 1 - result.variables.stock / 100;
    expect(Math.abs(failures.rate - truth)).toBeLessThan(0.08);
    expect(upper.observations).toBe(400 - failures.count);
    expect(result.warnings.join()).toMatch(/served scenarios only/);
  });

  test('make the study infeasible if no design can serve them', async () => {
    const { result, infeasibleSample } = await saa(newsvendor({ strict: true, most: 97 }), options);
    expect(result).toMatchObject({ status: 'infeasible', objectives: null, variables: {} });
    expect(infeasibleSample).toBeDefined();
  });
});

describe('the value of modelling uncertainty', () => {
  test('is exact on listed scenarios', async () => {
    const problem = newsvendor({ listed: THREE_DEMANDS });
    const { result } = await saa(problem, { gap: 0, full: true });
    expect(result).toMatchObject({ status: 'converged', replications: 1 });
    expect(result.objective).toBeCloseTo(98, 6);
    expect(result.phases.cost.upper.standardError).toBe(0);
    // Stocking the mean costs 53 + 4 × 0.2 × 57 = 98.6; knowing the demand costs 53.
    expect(result.vss.meanValue.objectives.cost).toBeCloseTo(98.6, 6);
    expect(result.vss.savings.objectives.cost.mean).toBeCloseTo(0.6, 6);
    expect(result.evpi.objectives.cost.mean).toBeCloseTo(45, 6);
  });

  test('says how often the mean-value design fails, and adds the best facility', async () => {
    const sites = { small: [10, 1, 16], extra: [12, 1, 15], large: [18, 1, 30] };
    const problem = plants({ values: [10, 30] }, sites, { probabilities: [0.75, 0.25] });
    const { result } = await saa(problem, { objective: 'cost', vss: true });
    expect(result.open).toEqual(['large:v']);
    expect(result.vss).toMatchObject({
      meanValue: { open: ['small:v'], failures: { count: 1, rate: 0.25 } },
      repaired: { added: ['extra:v'], objectives: { cost: 22 } },
      savings: { objectives: { cost: { mean: 4 } } },
    });
  });
});

describe("a sweep of the paper's example", async () => {
  const options = { ...SMALL, reference: 100, sweep: 6, weights: [0.6, 0.4], vss: true };
  const { result, jobs } = await saa(paperExample(), options);

  test('runs from all cost to all risk, through the main result', () => {
    expect(result.sweep.map(({ weights }) => weights[0])).toEqual([1, 0.8, 0.6, 0.4, 0.2, 0]);
    expect(result.sweep[2]).toMatchObject({ open: result.open, objectives: result.objectives });
    expect(result.sweep[0].objectives.cost).toBeLessThan(result.sweep[5].objectives.cost);
  });

  test('has no dominated point', () => {
    expect(dominatedPairs(result.sweep)).toEqual([]);
  });

  test('solves all weights of a replication in one job, and prices nothing twice', () => {
    const main = solves(jobs).filter(({ sample }) => sample.set.purpose?.startsWith('main'));
    expect(main.slice(0, 4).map(({ criteria }) => criteria.length)).toEqual([6, 6, 6, 6]);
    const prices = jobs.flatMap(({ sample, requests = [] }) =>
      requests.map((request) => JSON.stringify([sample, request])),
    );
    expect(new Set(prices).size).toBe(prices.length);
  });

  test('lets the weights steer the mean-value design too', () => {
    expect(result.sweep[0].vss.meanValue.open).toContain('d3');
    expect(result.sweep[5].vss.meanValue.open).toContain('d1');
  });

  test('is plain JSON', () => {
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });
});

test('an objective without weight still breaks ties', async () => {
  const sites = {
    cheap: [10, 9, 30],
    cheapSafer: [10, 8, 30],
    safeDear: [50, 1, 30],
    safe: [40, 1, 30],
  };
  const { result } = await saa(plants({ uniform: [10, 20] }, sites), { ...SMALL, sweep: 2 });
  expect(result.sweep.map(({ open }) => open)).toEqual([['cheapSafer:v'], ['safe:v']]);
});

test('both methods choose alike inside the study', async () => {
  const options = {
    ...SMALL,
    scenarios: 4,
    replications: 2,
    reference: 20,
    objective: 'cost',
    gap: 0,
  };
  const benders = (await saa(paperExample(), options)).result;
  const monolithic = (await saa(paperExample(), { ...options, method: 'monolithic' })).result;
  expect(monolithic.open).toEqual(benders.open);
  expect(monolithic.phases.cost.lower.mean / benders.phases.cost.lower.mean).toBeCloseTo(1, 6);
});

test.each([
  ['testing candidates', /not scored/],
  ['Best goal', /before the goal phase/],
])('an interruption at "%s" keeps the best design and bound', async (when, warning) => {
  const stop = new AbortController();
  const onProgress = ({ stage }) => stage.includes(when) && stop.abort();
  const problem = plants({ uniform: [10, 20] }, { a: [10, 9, 30], b: [40, 1, 30] });
  const { result } = await saa(problem, { ...SMALL, signal: stop.signal, onProgress });
  expect(result).toMatchObject({ status: 'interrupted', open: ['a:v'], objective: 10 });
  expect(result.phases.cost.lower.mean).toBeCloseTo(10, 2);
  expect(result.warnings.join()).toMatch(warning);
});
