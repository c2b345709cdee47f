/** Node limits and starts, for both methods, on networks with goals, caps and ties. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { interruptible } from '../../src/lp/interruption.ts';
import {
  cappedCriterion,
  criterionValue,
  goalCriterion,
  singleCriterion,
} from '../../src/problem/criterion.ts';
import { runs } from '../support/properties.js';
import { randomNetwork, seeds } from '../support/random-network.js';
import { problemOf, solve, solveAll } from '../support/solve.js';

const SIZE = { treatment: 4, others: 3, sources: 5 };
const SINGLES = [singleCriterion(0, 2), singleCriterion(1, 2)];
const KINDS = fc.constantFrom('cost', 'risk', 'excess', 'both', 'cap');

/** A network, a criterion, and the safest design, which meets any cap that is set here. */
function draw(seed, kind) {
  const problem = problemOf(randomNetwork(seed, SIZE));
  const [cheapest, safest] = solveAll(problem, SINGLES).map(({ incumbent }) => incumbent);
  fc.pre(cheapest !== undefined);
  const goals = cheapest.objectives.map((value, i) => (value + safest.objectives[i]) / 2 + 1);
  const criterion =
    { cost: SINGLES[0], risk: SINGLES[1], cap: cappedCriterion(0, goals[1]) }[kind] ??
    goalCriterion(goals, [0.5, 0.5], kind);
  return { problem, criterion, safest };
}

const slackOf = (criterion, value) => 1e-6 * (criterion.gapOffset + Math.abs(value));
const timeless = (outcome) => ({ ...outcome, statistics: { ...outcome.statistics, seconds: 0 } });

describe.each([
  ['benders', 12],
  ['monolithic', 2],
])('%s', (method, usual) => {
  it(
    'keeps to a node limit, brackets the optimum, and repeats',
    () => {
      let limited = 0;
      const property = (seed, kind, nodeLimit) => {
        const { problem, criterion } = draw(seed, kind);
        const optimum = solve(problem, criterion).objective;
        const slack = slackOf(criterion, optimum);
        const options = { method, formulation: seed % 2 ? 'paper' : 'tight', nodeLimit };
        const outcome = solve(problem, criterion, options);
        const { status, objective, bound, statistics } = outcome;
        expect(statistics.nodes).toBeLessThanOrEqual(nodeLimit);
        expect(bound).toBeLessThanOrEqual(optimum + slack);
        expect(objective).toBeGreaterThanOrEqual(optimum - slack);
        if (status === 'optimal') return void expect(objective - bound).toBeLessThanOrEqual(slack);
        limited++;
        expect([status, statistics.nodes]).toEqual(['node-limit', nodeLimit]);
        expect(bound).toBeLessThan(objective);
        expect(timeless(solve(problem, criterion, options))).toEqual(timeless(outcome));
      };
      fc.assert(fc.property(seeds, KINDS, fc.integer({ min: 1, max: 3 }), property), {
        numRuns: runs(usual),
      });
      // HiGHS settles most networks this small at its root.
      if (method === 'benders') expect(limited).toBeGreaterThan(0);
    },
    runs(120_000),
  );

  it(
    'is not changed by a limit that it does not reach',
    () => {
      const property = (seed, kind) => {
        const { problem, criterion } = draw(seed, kind);
        const free = solve(problem, criterion, { method });
        const nodeLimit = free.statistics.nodes + 1;
        expect(timeless(solve(problem, criterion, { method, nodeLimit }))).toEqual(timeless(free));
      };
      fc.assert(fc.property(seeds, KINDS, property), { numRuns: runs(usual / 2) });
    },
    runs(120_000),
  );

  it(
    'holds a start after one node, and when it is stopped at its first design',
    () => {
      const property = (seed, kind) => {
        const { problem, criterion, safest } = draw(seed, kind);
        const value = criterionValue(criterion, safest.objectives);
        const most = value + slackOf(criterion, value);
        const options = { method, starts: [safest.design.map(() => 0), safest.design] };
        const { objective } = solve(problem, criterion, { ...options, nodeLimit: 1 });
        expect(objective).toBeLessThanOrEqual(most);

        let reason;
        const control = {
          stopReason: () => reason,
          onProgress: ({ incumbent }) => void (incumbent && (reason = 'time-limit')),
        };
        const stopped = interruptible(
          () => reason !== undefined,
          () => solve(problem, criterion, { ...options, control }),
        );
        expect(stopped.incumbent.design).toEqual(safest.design);
        expect(stopped.statistics.nodes).toBe(0);
      };
      fc.assert(fc.property(seeds, KINDS, property), { numRuns: runs(usual / 2) });
    },
    runs(120_000),
  );
});

it('counts the monolithic search for ties, which gets only the nodes that are left', () => {
  const problem = problemOf(randomNetwork(1, SIZE));
  const solveRisk = (options) => solve(problem, SINGLES[1], { method: 'monolithic', ...options });
  const { nodes } = solveRisk({ breakTies: false }).statistics;
  expect(solveRisk({}).statistics.nodes).toBeGreaterThan(nodes);
  expect(solveRisk({ nodeLimit: nodes })).toMatchObject({
    status: 'optimal',
    statistics: { nodes },
  });
});

it('gives each criterion the whole limit', () => {
  const problem = problemOf(randomNetwork(1, { treatment: 8, others: 6, sources: 6 }));
  const outcomes = solveAll(problem, SINGLES, { nodeLimit: 2 });
  expect(outcomes.map(({ statistics }) => statistics.nodes)).toEqual([2, 2]);
});
