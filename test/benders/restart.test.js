import { expect, it } from 'vitest';
import { singleCriterion } from '../../src/problem/criterion.ts';
import { ShareEvaluator } from '../../src/problem/sample-evaluator.ts';
import { randomNetwork } from '../support/random-network.js';
import { LISTED, lp, problemOf, solve } from '../support/solve.js';

const COST = singleCriterion(0, 2);

/** Many cheap plants, each far larger than its load, which is where path rows pay. */
function lightlyLoaded(seed) {
  const instance = randomNetwork(seed, { treatment: 12, others: 12, sources: 10 });
  const { treatment, recycling, disposal } = instance;
  for (const facility of [
    ...treatment.flatMap(({ options }) => options),
    ...recycling,
    ...disposal,
  ]) {
    Object.assign(facility, {
      capacity: 5000,
      minUtilization: 0,
      fixedCost: facility.fixedCost / 10,
    });
  }
  return problemOf(instance);
}

it('a search that restarts with path rows proves the optimum of one that does not', () => {
  let restarts = 0;
  for (let seed = 0; seed < 60; seed++) {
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
    // The restart comes after the root and 60 more nodes.
    for (const nodeLimit of [61, 62]) {
      if (restarts > 1 || nodeLimit > outcome.statistics.nodes) break;
      const limited = solve(problem, COST, { nodeLimit });
      expect(limited.statistics.nodes).toBe(nodeLimit);
      expect(limited.bound).toBeLessThanOrEqual(objective * (1 + 1e-9));
    }
  }
  expect(restarts).toBeGreaterThan(1);
});
