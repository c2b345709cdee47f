/** A master LP that fails, wherever in the search that happens. */
import { expect, it } from 'vitest';
import { LpFailure } from '../../src/lp/program.ts';
import { singleCriterion } from '../../src/problem/criterion.ts';
import { randomNetwork } from '../support/random-network.js';
import { lp, problemOf, solve } from '../support/solve.js';

const SIZE = { treatment: 8, others: 6, sources: 6 };
const CALLERS = [
  'solveRelaxation',
  'CutLoop',
  'dive',
  'solveFeasibility',
  'strongBranch',
  'closeUnneeded',
];
const CASES = [0, 1, 2, 3].flatMap((seed) =>
  [0, 1].map((objective) => {
    const [problem, criterion] = [
      problemOf(randomNetwork(seed, SIZE)),
      singleCriterion(objective, 2),
    ];
    return { problem, criterion, expected: solve(problem, criterion) };
  }),
);

function callers() {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 20;
  const { stack } = new Error();
  Error.stackTraceLimit = limit;
  return stack;
}

/** Solves every case with `count` failures in a row, from the first master that `caller` asks for. */
function solveWithFailures(caller, count) {
  const results = CASES.map(({ problem, criterion, expected }) => {
    const masters = [];
    const failing = {
      solve(program, start) {
        if (masters.length <= count && (masters.length > 0 || callers().includes(caller))) {
          if (masters.push(callers()) <= count) throw new LpFailure('injected', program);
        }
        return lp.solve(program, start);
      },
    };
    // The evaluator keeps the sound solver, so only masters fail.
    return { outcome: solve(problem, criterion, { task: { lp: failing } }), expected, masters };
  });
  const failed = results.filter(({ masters }) => masters.length > 0);
  expect(failed.length).toBeGreaterThan(0);
  return failed;
}

function expectOptimal({ outcome, expected }) {
  expect(outcome.status).toBe('optimal');
  expect(outcome.objective / expected.objective).toBeCloseTo(1, 7);
  expect(outcome.bound / expected.objective).toBeCloseTo(1, 7);
}

it.each(CALLERS)('is solved again at once for %s', (caller) => {
  for (const result of solveWithFailures(caller, 1)) {
    expect(result.masters[1]).toContain(caller);
    expectOptimal(result);
  }
});

it.each(CALLERS.slice(2))('costs no proof if it fails twice for %s', (caller) => {
  solveWithFailures(caller, 2).forEach(expectOptimal);
});
