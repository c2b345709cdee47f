/** The whole search, with its fixing rules and heuristics, against the monolithic model. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ACCELERATIONS } from '../../src/problem/accelerations.ts';
import { cappedCriterion, goalCriterion, singleCriterion } from '../../src/problem/criterion.ts';
import { ShareEvaluator } from '../../src/problem/sample-evaluator.ts';
import { read } from '../study/models.js';
import { runs } from '../support/properties.js';
import { plannedNetwork, randomNetwork, seeds } from '../support/random-network.js';
import { drawn, lp, problemOf, solve, solveAll } from '../support/solve.js';

const SIZE = { treatment: 4, others: 3, sources: 5 };
const SINGLES = [singleCriterion(0, 2), singleCriterion(1, 2)];
const MONOLITHIC = { method: 'monolithic', formulation: 'paper', breakTies: false };
const share = fc.integer({ min: 0, max: 100 }).map((percent) => percent / 100);

function expectSame(outcome, expected, criterion) {
  expect(outcome.status).toBe(expected.status);
  if (expected.status !== 'optimal') return;
  const tolerance = 1e-6 * (criterion.gapOffset + Math.abs(expected.objective));
  expect(Math.abs(outcome.objective - expected.objective)).toBeLessThanOrEqual(tolerance);
  expect(Math.abs(outcome.bound - expected.objective)).toBeLessThanOrEqual(tolerance);
}

/** Criteria whose goals and caps lie below, between and beyond the two single optima. */
function criteriaOf(problem, [weight, costShare, riskShare], tail) {
  const ends = solveAll(problem, SINGLES, { tail }).map(({ incumbent }) => incumbent?.objectives);
  if (!ends[0]) return SINGLES;
  const along = (i, part) => ends[i][i] + (1.6 * part - 0.2) * (ends[1 - i][i] - ends[i][i] + 50);
  const goals = [along(0, costShare), along(1, riskShare)];
  return [
    ...SINGLES,
    goalCriterion(goals, [weight, 1 - weight], 'excess'),
    ...(tail ? [] : [goalCriterion(goals, [weight, 1 - weight], 'both')]),
    cappedCriterion(0, goals[1]),
  ];
}

/** Solves the criteria together and each alone, and returns their statuses. */
function expectAgreement(instance, shares, options) {
  const problem = problemOf(instance);
  const criteria = criteriaOf(problem, shares, options.tail);
  const expected = solveAll(problem, criteria, { ...MONOLITHIC, tail: options.tail });
  const shared = solveAll(problem, criteria, options);
  return criteria.map((criterion, k) => {
    expectSame(shared[k], expected[k], criterion);
    expectSame(solve(problem, criterion, options), expected[k], criterion);
    return expected[k].status;
  });
}

describe('Benders and the monolithic model', () => {
  const weights = fc.array(fc.constantFrom(0, 0.3, 0.8, 1), { minLength: 2, maxLength: 2 });
  const tails = fc.record({
    weights: weights.filter((both) => both.some(Boolean)),
    level: fc.constantFrom(0.2, 0.5, 0.75, 0.95),
  });
  it.each([
    ['the paper’s networks', randomNetwork, fc.constant(undefined), 30],
    ['a planner’s', plannedNetwork, fc.constant(undefined), 30],
    ['those with CVaR', plannedNetwork, tails, 30],
  ])(
    'agree on cost, risk, goals and caps of %s, however the search is set up',
    (_, network, tail, count) => {
      const settings = fc.record({
        without: fc.oneof(fc.constant([]), fc.subarray([...ACCELERATIONS])),
        cutGroups: fc.constantFrom(1, 2, 100),
        breakTies: fc.boolean(),
        tail,
      });
      const seen = { optimal: 0, infeasible: 0 };
      fc.assert(
        fc.property(seeds, fc.tuple(share, share, share), settings, (seed, shares, options) => {
          for (const status of expectAgreement(network(seed, SIZE), shares, options))
            seen[status]++;
        }),
        { numRuns: runs(count), endOnFailure: true },
      );
      expect(seen.optimal).toBeGreaterThan(70);
      expect(seen.infeasible).toBeGreaterThan(2);
    },
    runs(120_000),
  );

  it.each([
    [
      'the terms of a rounded row cancel',
      584062877,
      [0.23, 0.7, 0.17],
      ['stabilisation', 'heuristics'],
      2,
    ],
    [
      'prices are carried through many directions',
      700486290,
      [0.99, 0.75, 0.28],
      ACCELERATIONS.filter((name) => !/subsample|rounded/.test(name)),
      1,
    ],
  ])('agree where %s', (_, seed, shares, without, cutGroups) => {
    const options = { without, cutGroups, tail: { weights: [0.3, 0.8], level: 0.5 } };
    expect(expectAgreement(plannedNetwork(seed, SIZE), shares, options)).not.toContain(
      'infeasible',
    );
  });

  it(
    'bracket the optimum at a loose gap, with the proven bound',
    () => {
      let open = 0;
      fc.assert(
        fc.property(seeds, (seed) => {
          const problem = problemOf(randomNetwork(seed, SIZE));
          const exact = solve(problem, SINGLES[0], MONOLITHIC);
          fc.pre(exact.status === 'optimal');
          const { objective, bound } = solve(problem, SINGLES[0], { gap: 0.1 });
          const slack = 1e-7 * Math.abs(exact.objective);
          expect(bound).toBeLessThanOrEqual(exact.objective + slack);
          expect(objective).toBeGreaterThanOrEqual(exact.objective - slack);
          expect(objective - bound).toBeLessThanOrEqual(0.1 * Math.abs(objective) + slack);
          if (bound < exact.objective - slack) open++;
        }),
        { numRuns: runs(25) },
      );
      expect(open).toBeGreaterThan(5);
    },
    runs(120_000),
  );

  it(
    'break ties alike: the cheapest of the safest designs',
    () => {
      let tied = 0;
      fc.assert(
        fc.property(seeds, (seed) => {
          const problem = problemOf(randomNetwork(seed, SIZE));
          const expected = solve(problem, SINGLES[1], { method: 'monolithic' });
          fc.pre(expected.status === 'optimal');
          const [cost] = expected.incumbent.objectives;
          const costOf = (options) => solve(problem, SINGLES[1], options).incumbent.objectives[0];
          expect(Math.abs(costOf({}) - cost)).toBeLessThan(1e-4 * Math.abs(cost));
          if (costOf({ breakTies: false }) > cost + 1) tied++;
        }),
        { numRuns: runs(40) },
      );
      expect(tied).toBeGreaterThan(3);
    },
    runs(120_000),
  );
});

it('a root that starts on two scenarios of a large network ends at the same optimum', () => {
  let started = 0;
  const check = (seed) => {
    const problem = problemOf(randomNetwork(seed, SIZE));
    const sample = drawn(16, String(seed));
    const scenarios = new ShareEvaluator(problem, sample, lp);
    let isStarted = false;
    const evaluator = {
      summaries: () => scenarios.summaries(),
      evaluate: (pass) => ((isStarted ||= pass.only?.at(-1) > 1), scenarios.evaluate(pass)),
    };
    const large = { ...problem, recourseSize: 1e6 };
    const outcome = solve(large, SINGLES[seed % 2], { sample, task: { evaluator } });
    expectSame(outcome, solve(problem, SINGLES[seed % 2], { sample }), SINGLES[seed % 2]);
    started += isStarted;
  };
  fc.assert(fc.property(seeds, check), { numRuns: runs(40) });
  expect(started).toBeGreaterThan(15);
});

it('a risk that no opening raises is proven least by one pass', () => {
  const problem = problemOf(read('instances/ladder/city-50-50-50.json'));
  const [outcome, plain] = [[], ['heuristics']].map((without) =>
    solve(problem, SINGLES[1], { sample: drawn(5), breakTies: false, without }),
  );
  expectSame(outcome, plain, SINGLES[1]);
  expect(outcome.statistics.evaluations).toBe(1);
  expect(plain.statistics.evaluations).toBeGreaterThan(5);
});
