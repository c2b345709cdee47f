import { describe, expect, test } from 'vitest';
import { summary } from '../../src/cli/summary/summary.ts';
import { sampleMembers, scenarioSource } from '../../src/problem/sample.ts';
import { saaStudy } from '../../src/study/saa.ts';
import { newsvendor, paperExample, plants, study } from './models.js';

const ONE_ROUND = { scenarios: 10, reference: 80, tolerance: 10 };
const saa = (problem, options, alter) =>
  study(saaStudy, problem, { ...ONE_ROUND, ...options }, alter);

function demandsOf(problem, { set }) {
  return sampleMembers(problem, { set }).map((member) => problem.scenario(scenarioSource(member)));
}

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

describe('the gap', () => {
  test("is the design's shortfall on each sample but the one that alone proposed it", async () => {
    const problem = newsvendor();
    const { result, jobs } = await saa(problem);
    const { stock } = result.variables;
    const { gap, replications } = result.phases.cost;
    const expected = replications.map(({ bound, variables }, k) => {
      const costs = demandsOf(problem, jobs[k].sample).map((d) => 4 * Math.max(d - stock, 0));
      return variables.stock === stock ? null : stock + mean(costs) - bound;
    });
    const terms = expected.filter((term) => term !== null);
    expect(terms).toHaveLength(9);
    expect(replications.map((one) => one.gap)).toEqual(
      expected.map((term) => term && expect.closeTo(term, 9)),
    );
    expect(gap).toMatchObject({ method: 'common', mean: expect.closeTo(mean(terms), 9) });
    // t(0.95, 8) = 1.859548.
    expect(gap.limit).toBeCloseTo(gap.mean + 1.859548 * gap.standardError, 5);
  });

  test('covers the served scenarios when the design fails most samples', async () => {
    const problem = newsvendor({ strict: true });
    const { result, jobs } = await saa(problem, { scenarios: 4, maxFailureRate: 0.9 });
    const { stock } = result.variables;
    const failing = [...result.phases.cost.replications.entries()].filter(
      ([, { unserved }]) => unserved > 0 && unserved < 4,
    );
    expect(failing.length).toBeGreaterThan(5);
    for (const [k, { gap, unserved }] of failing) {
      const served = demandsOf(problem, jobs[k].sample).filter((demand) => demand <= stock);
      expect(unserved).toBe(4 - served.length);
      expect(gap).toBeCloseTo(stock - Math.max(...served), 3);
    }
  });

  test('does not rest on a few samples that agree', async () => {
    const problem = plants({ uniform: [10, 20] }, { a: [10, 3, 30] });
    const method = async (replications) =>
      (await saa(problem, { objective: 'risk', replications })).result.phases.risk.gap.method;
    expect([await method(4), await method(5)]).toEqual(['independent', 'common']);
  });

  test('gives way when the fresh sample shows what the replications missed', async () => {
    const surprise = (job, result) =>
      job.sample.set.purpose.startsWith('fresh')
        ? result.map((prices) =>
            prices.map((one) => ({ ...one, objectives: [one.objectives[0] + 100] })),
          )
        : result;
    const { gap } = (await saa(newsvendor(), {}, surprise)).result.phases.cost;
    expect(gap.method).toBe('independent');
    expect(gap.limit).toBeGreaterThan(90);
  });

  test('allows for a rival that a goal puts at a disadvantage', async () => {
    // `near` is on its risk goal, where luck earns it nothing, and `cheap` well above.
    const problem = plants({ uniform: [0, 200] }, { near: [110, 1, 200], cheap: [100, 1.09, 200] });
    const options = { goals: [100, 100], scenarios: 40, reference: 400 };
    const results = [];
    for (let seed = 0; seed < 6; seed++)
      results.push((await saa(problem, { ...options, seed })).result);
    const allowances = results
      .filter(({ open, phases }) => open[0] === 'cheap:v' && phases.goal.candidates.length > 1)
      .map(
        ({ phases: { goal } }) =>
          goal.gap.mean - mean(goal.replications.flatMap((one) => one.gap ?? [])),
      );
    expect(Math.max(...allowances)).toBeGreaterThan(0.002);
    expect(Math.min(...allowances)).toBeGreaterThanOrEqual(-1e-12);
  });
});

describe("the paper's example at the default sizes", async () => {
  const { result } = await study(saaStudy, paperExample(), {});

  test('has a gap of well under half a percent, and no warning', () => {
    expect(result).toMatchObject({
      status: 'converged',
      rounds: [{ scenarios: 60 }],
      warnings: [],
    });
    for (const { gap } of Object.values(result.phases))
      expect(gap.relativeLimit).toBeLessThan(0.005);
  });

  test('is summarised with each lower bound below its upper one', () => {
    const rows = summary(result).matchAll(/^ +(?:cost|risk|goal) +([\d,.]+) ± \S+ +([\d,.]+) ±/gm);
    const bounds = [...rows].map((row) => row.slice(1).map((text) => +text.replaceAll(',', '')));
    expect(bounds.map(([lower, upper]) => lower <= upper)).toEqual([true, true, true]);
  });
});

describe('candidates that the data cannot tell from the chosen one', () => {
  const people = (centre) => ({ uniform: [0.5 * centre, 1.5 * centre] });
  const pair = (centre) => {
    const sites = { a: [100, people(10), 30], b: [100, people(centre), 30] };
    return plants(10, sites);
  };
  const options = { goals: [100, 50], weights: [0.9, 0.1] };

  test('are named', async () => {
    const { result } = await saa(pair(10), options);
    const other = result.open[0] === 'a:v' ? 'b:v' : 'a:v';
    expect(result.alternatives).toMatchObject([{ open: [other], verdict: 'admitted', tied: true }]);
    const { candidates } = result.phases.goal;
    const best = candidates.find(({ verdict }) => verdict === 'chosen');
    const [{ excess, objective }] = result.alternatives;
    expect(excess.mean).toBeCloseTo(objective - best.objective, 12);
    expect(summary(result)).toMatch(
      new RegExp(`cannot tell it from 1 other design:\n.*\n.*${other}`),
    );
  });

  test('do not include one that is clearly worse', async () => {
    const { result } = await saa(pair(10.6), { ...options, reference: 2000 });
    expect(result.phases.goal.candidates).toHaveLength(2);
    expect(result.alternatives).toEqual([]);
  });
});
