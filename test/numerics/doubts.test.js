/** What a solve says when it cannot prove its answer. */
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createSolver, ModelBuilder as BuiltBuilder } from '../../dist/index.js';
import { ModelBuilder } from '../../src/api/builder.ts';
import { LpFailure } from '../../src/lp/program.ts';
import { readModel } from '../../src/pipeline/read-model.ts';
import { solveStudy } from '../../src/study/solve.ts';
import { problemOf } from '../general/random-model.js';
import { study } from '../study/models.js';
import { runJson } from '../support/cli.js';
import { lp } from '../support/solve.js';
import { METHODS, solveWhole } from './support.js';

const fixture = (name) =>
  fileURLToPath(new URL(`../fixtures/numerics/${name}.cor`, import.meta.url));

/** The optimum opens the small site alone, for 30 + 10. */
const sites = () =>
  problemOf(
    new ModelBuilder()
      .firstStage('small', { type: 'binary', cost: 30 })
      .firstStage('large', { type: 'binary', cost: 50 })
      .recourse('made', { cost: 1 })
      .recourse('short', { cost: 1e12 })
      .constraint('capacity', { made: 1, small: -12, large: -40 }, { max: 0 })
      .constraint('demand', { made: 1, short: 1 }, { min: 10 }),
  );

describe('a solve that the numbers defeat', () => {
  it('keeps its best design and a true bound, and names the extremes', async () => {
    let [hasDesign, isChecking] = [false, false];
    const onProgress = ({ objective, stage }) => {
      hasDesign ||= typeof objective === 'number';
      isChecking ||= stage.startsWith('Confirming');
    };
    const failing = {
      solve(program, start) {
        if (hasDesign && !isChecking) throw new LpFailure('injected', program);
        return lp.solve(program, start);
      },
    };
    const result = await solveWhole(sites(), { onProgress }, failing);
    expect(result.status).toBe('stalled');
    expect(result.objective).toBeGreaterThanOrEqual(40);
    expect(result.bound ?? -Infinity).toBeLessThan(40);
    expect(result.warnings.join()).toMatch(/costs run from 1 \(made\) to 1e12 \(short\)/);
  });

  it('solves a scenario again, cold, if it failed once', async () => {
    const problem = sites();
    let failures = 0;
    const createOracle = (solver) => {
      const oracle = problem.createOracle(solver);
      return {
        evaluate(...request) {
          if (failures++ === 0) throw new LpFailure('injected', undefined);
          return oracle.evaluate(...request);
        },
      };
    };
    const result = await solveWhole({ ...problem, createOracle });
    expect(result).toMatchObject({ status: 'optimal', objective: 40, warnings: [] });
  });

  it.each([
    ['a value that was too good', { objective: 39, bound: 39 }, 39],
    ['a bound that was too high', { objective: 41, bound: 41 }, null],
  ])('withdraws %s', async (_, fault, bound) => {
    const alter = (job, result) => (job.kind === 'solve' ? [{ ...result[0], ...fault }] : result);
    const { result } = await study(solveStudy, sites(), {}, alter);
    expect(result).toMatchObject({ status: 'stalled', objective: 40, bound });
    expect(result.warnings.join()).toMatch(/1e12 \(short\)/);
  });
});

// No multiple of 3 lies between 0.5 and 0.8, which the share hides from the test of divisibility.
const endless = () =>
  problemOf(
    new ModelBuilder()
      .firstStage('a', { type: 'integer', cost: 1 })
      .firstStage('b', { type: 'integer' })
      .firstStage('share', { min: 0.25, max: 0.4 })
      .recourse('unused')
      .constraint('gap', { a: 3, b: -3, share: -2 }, { equals: 0 }),
  );

it.each(METHODS)('%s ends a branching that has no end', async (method) => {
  const result = await solveWhole(endless(), { method, without: ['rounded-rows'] });
  expect(result).toMatchObject({ status: 'stalled', objective: null });
  expect(result.warnings.join()).toMatch(/integer variables without bounds/);
});

it('rounding that row proves that it has no design', async () => {
  expect((await solveWhole(endless(), {})).status).toBe('infeasible');
});

it.each([
  ['big-m', /coefficient of column OPEN in row LINK_s1.*benders/],
  ['narrow-column', undefined],
])('the monolithic method says whether HiGHS can be trusted with %s', async (name, warning) => {
  const { problem } = await readModel([fixture(name)]);
  const { warnings } = await solveWhole(problem, { method: 'monolithic' });
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

it('an oracle is followed far out, and its endless descent is not called a proof', async () => {
  const solver = createSolver({ workers: 1 });
  onTestFinished(solver.dispose);
  const oracles = new URL('../api/oracles.js', import.meta.url);
  const solve = (name) =>
    solver.solve(new BuiltBuilder().firstStage('x', { cost: -1 }).oracle(oracles, name));
  const bounded = await solve('farWall');
  expect(bounded).toMatchObject({ status: 'optimal', warnings: [] });
  expect(bounded.objective / -4e13).toBeCloseTo(1, 6);
  expect(await solve('free')).toMatchObject({
    status: 'unbounded',
    warnings: [expect.stringMatching(/does not prove/)],
  });
});

describe('check', () => {
  it('gives the ranges of the numbers, and warns of an extreme one', async () => {
    const { result } = await runJson(['check', fixture('big-m')]);
    const sizes = result.ranges.map(({ kind, smallest, largest }) => [
      kind,
      smallest.size,
      largest.size,
    ]);
    expect(sizes).toEqual([
      ['costs', 1, 20],
      ['coefficients', 1, 1e9],
      ['bounds', 9, 20],
    ]);
    expect(result.warnings).toEqual([expect.stringContaining('1e9 (OPEN in LINK)')]);
  });

  it('counts every outcome of a random number, and lets large units pass', async () => {
    const { result } = await runJson(['check', fixture('cash')]);
    expect(result.ranges.at(-1)).toMatchObject({
      smallest: { size: 2.5e9 },
      largest: { size: 7.5e9 },
    });
    expect(result.warnings).toEqual([]);
  });
});
