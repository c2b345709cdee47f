import { readFileSync } from 'node:fs';
import seedrandom from 'seedrandom';
import { describe, expect, it, vi } from 'vitest';
import { ModelBuilder } from '../../src/api/builder.ts';
import { interruptible } from '../../src/lp/interruption.ts';
import { singleCriterion } from '../../src/problem/criterion.ts';
import { problemOf as generalProblem } from '../general/random-model.js';
import { drawn, problemOf, solve } from '../support/solve.js';

it('refuses a model too large for WebAssembly after drawing one scenario', () => {
  const file = new URL('../../instances/ladder/city-50-50-50.json', import.meta.url);
  const problem = problemOf(JSON.parse(readFileSync(file)));
  const scenario = vi.spyOn(problem, 'scenario');
  const options = { method: 'monolithic', sample: drawn(5000) };
  expect(() => solve(problem, singleCriterion(0, 2), options)).toThrow(
    /5000 scenarios needs at least .* GB/,
  );
  expect(scenario).toHaveBeenCalledTimes(1);
});

/** Several knapsacks over the same items, which HiGHS cannot settle at its root. */
function knapsacks() {
  const random = seedrandom('knapsacks');
  const items = Array.from({ length: 18 }, (_, j) => `item${j}`);
  const sizes = [0, 1, 2, 3].map(() => items.map(() => Math.ceil(100 * random())));
  const model = new ModelBuilder().recourse('unused');
  items.forEach((name, j) => {
    const cost = -sizes.reduce((sum, row) => sum + row[j], Math.ceil(40 * random()));
    model.firstStage(name, { type: 'binary', cost });
  });
  sizes.forEach((row, i) => {
    const terms = items.map((name, j) => [name, row[j]]);
    model.constraint(`knapsack${i}`, terms, { max: 400 });
  });
  return generalProblem(model);
}

describe("HiGHS's search keeps its design and a true bound", () => {
  const [problem, criterion] = [knapsacks(), singleCriterion(0, 1)];
  const optimum = solve(problem, criterion).objective;
  const expectBracket = ({ incumbent, objective, bound }) => {
    const fixed = incumbent.design.map((value, index) => ({ index, value }));
    expect(solve(problem, criterion, { fixed }).objective).toBe(objective);
    expect(objective).toBeGreaterThanOrEqual(optimum);
    expect(bound).toBeLessThanOrEqual(optimum);
    expect(bound).toBeGreaterThan(1.1 * optimum);
  };

  it.each([1, 5])('at a limit of %i nodes', (nodeLimit) => {
    const outcome = solve(problem, criterion, { method: 'monolithic', nodeLimit });
    expect(outcome).toMatchObject({ status: 'node-limit', statistics: { nodes: nodeLimit } });
    expectBracket(outcome);
  });

  it('when it is stopped', () => {
    let reason;
    const control = {
      stopReason: () => reason,
      onProgress({ objective, bound }) {
        if (objective < 0 && bound > 1.1 * optimum) reason = 'time-limit';
      },
    };
    const outcome = interruptible(
      () => reason !== undefined,
      () => solve(problem, criterion, { method: 'monolithic', control }),
    );
    expect(outcome.status).toBe('time-limit');
    expectBracket(outcome);
  });
});

it('leaves a switch off whose link presolve shrinks towards nothing', () => {
  // The last two rows force y to zero, which propagation only approaches.
  const model = new ModelBuilder()
    .firstStage('on', { type: 'binary', cost: 1 })
    .firstStage('x', { max: 4 })
    .recourse('y')
    .recourse('z', { cost: 1 })
    .constraint('link', { on: -1, y: 1 }, { max: 0 })
    .constraint('most', { x: -2, y: 3 }, { max: 0 })
    .constraint('both', { x: -1, z: 1, y: 1 }, { max: 0 })
    .constraint('ratio', { x: 4, y: -2 }, { equals: 0 });
  const outcome = solve(generalProblem(model), singleCriterion(0, 1), { method: 'monolithic' });
  expect(outcome).toMatchObject({ status: 'optimal', objective: 0 });
});
