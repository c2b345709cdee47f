/** CVaR on any model: the arithmetic, the cuts, and both methods against a search that shares no code. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cappedCriterion, goalCriterion, singleCriterion } from '../../src/problem/criterion.ts';
import { valueAt } from '../../src/problem/cut-sum.ts';
import { oracleForm } from '../../src/problem/tail/oracle-form.ts';
import { blendTerm, findTail } from '../../src/problem/tail/tail.ts';
import { build, modelDescription, problemOf as generalOf } from '../general/random-model.js';
import { runs } from '../support/properties.js';
import { plannedNetwork, seeds } from '../support/random-network.js';
import { lp, problemOf, solve } from '../support/solve.js';

const tails = (objectives) =>
  fc.record({
    weights: fc
      .array(fc.constantFrom(0, 0.3, 0.7, 1), { minLength: objectives, maxLength: objectives })
      .filter((weights) => weights.some(Boolean)),
    level: fc.constantFrom(0.1, 0.5, 0.75, 0.95),
  });

describe('the tail', () => {
  it('of twenty equal scenarios at 95% is the worst, and begins at the second worst', () => {
    const values = Array.from({ length: 20 }, (_, s) => s + 1);
    const { threshold, shares } = findTail(values, new Array(20).fill(0.05), 0.95);
    expect(threshold).toBe(19);
    expect(shares[19]).toBeCloseTo(1, 12);
    expect(Math.max(...shares.subarray(0, 19))).toBeCloseTo(0, 12);
  });

  it('splits a scenario, and leaves out those that are not served or have no probability', () => {
    const { threshold, shares } = findTail([5, NaN, 9, 99, 7], [0.4, 0.2, 0.1, 0, 0.3], 0.75);
    expect(threshold).toBe(7);
    expect([...shares].map((share) => +share.toFixed(9))).toEqual([0, 0, 1, 0, 0.333333333]);
  });

  it('begins at the threshold that makes the blend least', () => {
    const scenarios = fc.array(
      fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: 1, max: 5 })),
      { minLength: 1 },
    );
    const property = (list, tail) => {
      const mean = (threshold) =>
        list.reduce(
          (sum, [value, weight]) => sum + weight * blendTerm(tail, 0, value, threshold),
          0,
        );
      const [values, weights] = [0, 1].map((k) => list.map((entry) => entry[k]));
      const { threshold } = findTail(values, weights, tail.level);
      expect(mean(threshold)).toBeLessThanOrEqual(Math.min(...values.map(mean)) + 1e-9);
    };
    fc.assert(fc.property(scenarios, tails(1), property));
  });
});

it('a cut on two blends is tight at a design, and valid at every other threshold', () => {
  let mixes = 0;
  const property = (seed, tail) => {
    const plain = problemOf(plannedNetwork(seed));
    const problem = oracleForm(plain, tail);
    const oracle = problem.createOracle(lp);
    const design = plain.firstStage.names.map(() => 1);
    const direction = [0.6, 0.4];
    const scenario = () => problem.scenario({ kind: 'listed', index: 0 });
    const ends = [
      [1, 1e-3],
      [1e-3, 1],
    ].map((end) =>
      plain
        .createOracle(lp)
        .evaluate(scenario(), { x: Float64Array.from(design), direction: end, want: 'value' }),
    );
    fc.pre(ends[0].status === 'optimal');
    const warm = scenario();
    const solved = [-0.5, 0.1, 0.5, 0.9, 1.5].map((share) => {
      const thresholds = ends[0].objectives.map((v, i) => v + share * (ends[1].objectives[i] - v));
      const x = Float64Array.from([...design, ...thresholds.filter((_, i) => tail.weights[i] > 0)]);
      const { objectives, cut } = oracle.evaluate(warm, { x, direction, want: 'cut' });
      const value = direction.reduce(
        (sum, slope, i) => sum + slope * blendTerm(tail, i, objectives[i], thresholds[i]),
        0,
      );
      mixes +=
        objectives.some((v, i) => Math.abs(v - thresholds[i]) < 1e-9 * Math.abs(v)) &&
        ends[0].objectives[0] < ends[1].objectives[0] - 1;
      return { x, value, cut: { ...cut, gradient: cut.gradient.slice() } };
    });
    for (const { x, value, cut } of solved) {
      const slack = 1e-7 * (1 + Math.abs(value));
      expect(valueAt(cut, x)).toBeGreaterThan(value - slack);
      for (const other of solved) expect(valueAt(other.cut, x)).toBeLessThan(value + slack);
    }
  };
  fc.assert(fc.property(seeds, tails(2), property), { numRuns: runs(60) });
  expect(mixes).toBeGreaterThan(10);
});

describe('Benders and the monolithic model agree on general models', () => {
  function expectAgreement(problem, criterion, tail, seen) {
    const [own, whole] = ['benders', 'monolithic'].map((method) =>
      solve(problem, criterion, { method, tail, breakTies: false }),
    );
    seen[whole.status] = (seen[whole.status] ?? 0) + 1;
    if (own.status === 'unbounded' && whole.status === 'optimal') {
      // The tail alone may be finite, but a result needs the expected value too.
      expect(tail.weights).toContain(1);
      expect(solve(problem, criterion, { method: 'monolithic' }).status).toBe('unbounded');
      return undefined;
    }
    expect(own.status).toBe(whole.status);
    if (whole.status !== 'optimal') return undefined;
    expect(Math.abs(own.objective - whole.objective)).toBeLessThan(
      1e-6 * (1 + Math.abs(whole.objective)),
    );
    return whole.incumbent.objectives;
  }

  it('with one objective, whose first stage may have no bounds', () => {
    const seen = {};
    const property = (description, tail) =>
      void expectAgreement(generalOf(build(description)), singleCriterion(0, 1), tail, seen);
    fc.assert(fc.property(modelDescription({ bounded: false }), tails(1), property), {
      numRuns: runs(400),
    });
    expect(Math.min(seen.optimal, seen.infeasible, seen.unbounded)).toBeGreaterThan(20);
  });

  it('with goals and caps', () => {
    const seen = {};
    const property = (description, tail) => {
      const problem = generalOf(build(description));
      const ends = [0, 1].map((i) => expectAgreement(problem, singleCriterion(i, 2), tail, {}));
      if (!ends.every(Boolean)) return;
      const goals = ends.map((objectives, i) => objectives[i] + 0.37);
      expectAgreement(problem, goalCriterion(goals, [0.4, 0.6], 'excess'), tail, seen);
      expectAgreement(problem, cappedCriterion(0, goals[1]), tail, seen);
    };
    fc.assert(fc.property(modelDescription({ objectives: 2 }), tails(2), property), {
      numRuns: runs(300),
    });
    expect(seen.optimal).toBeGreaterThan(100);
  });
});
