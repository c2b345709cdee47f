import { expect, it } from 'vitest';
import { singleCriterion } from '../../src/problem/criterion.ts';
import { ShareEvaluator } from '../../src/problem/sample-evaluator.ts';
import { randomNetwork } from '../support/random-network.js';
import { LISTED, lp, problemOf, solve } from '../support/solve.js';

const COST = singleCriterion(0, 2);

/** Many cheap plants, each far larger than its load, which is where path rows pay. */
function lightlyLoaded(seed) {
  const instance = randomNetwork(seed, { treatment: 14, others: 14, sources: 16 });
  const { treatment, recycling, disposal } = instance;
  for (const facility of [
    ...treatment.flatMap(({ options }) => options),
    ...recycling,
    ...disposal,
  ]) {
    Object.assign(facility, {
      capacity: 5000,
      minUtilization: 0,
      fixedCost: facility.fixedCost / 6,
    });
  }
  return problemOf(instance);
}

it('a search that restarts with path rows proves the optimum of one that does not', () => {
  let restarts = 0;
  for (let seed = 0; seed < 20; seed++) {
    const problem = lightlyLoaded(seed);
    const scenarios = new ShareEvaluator(problem, LISTED, lp);
    let tightened = 0;
    const evaluator = {
      summaries: () => scenarios.summaries(),
      evaluate: (pass) => ((tightened += pass.tighten), scenarios.evaluate(pass)),
    };
    const outcome = solve(problem, COST, { task: { evaluator } });
    // The trial at the root is one pass, so any more come after a restart.
    if (tightened < 2) continue;
    restarts++;
    const { objective } = solve(problem, COST, { without: ['path-rows'] });
    expect(outcome.status).toBe('optimal');
    expect(outcome.objective / objective).toBeCloseTo(1, 7);
    expect(outcome.bound / objective).toBeCloseTo(1, 7);
    const bounds = outcome.trace.map(({ bound }) => bound);
    expect(Math.max(...bounds)).toBeLessThanOrEqual(objective * (1 + 1e-9));
  }
  expect(restarts).toBeGreaterThan(1);
});
