import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { ModelBuilder } from '../../src/api/builder.ts';
import { validateInstance } from '../../src/formats/network/validation/validate.ts';
import { inlineExecutor } from '../../src/parallel/inline.ts';
import { addDetails } from '../../src/pipeline/network/details.js';
import { evaluateStudy } from '../../src/study/evaluate.ts';
import { frontStudy } from '../../src/study/front.ts';
import { Limit } from '../../src/study/limit.ts';
import { saaStudy } from '../../src/study/saa.ts';
import { solveStudy } from '../../src/study/solve.ts';
import { problemOf } from '../general/random-model.js';
import { withoutSeconds } from '../support/cli.js';
import { lp } from '../support/solve.js';
import { newsvendor, paperExample, read, study, withHook } from './models.js';

beforeEach(() => vi.useFakeTimers({ toFake: ['Date'], now: 0 }));
afterEach(() => vi.useRealTimers());

/** The clock moves only when a scenario is solved: by these milliseconds, for each `want`. */
const slow = (problem, times) =>
  withHook(problem, ({ want }) => vi.setSystemTime(Date.now() + (times[want] ?? 0)));
const SKIPPED = /left no time to check .* the solver's own/;

describe('solve', () => {
  const solve = async (times, options) =>
    (await study(solveStudy, slow(newsvendor(), times), { scenarios: 100, ...options })).result;

  test('leaves time to check its design', async () => {
    const result = await solve({ cut: 100, value: 100 }, { timeLimit: 45, gap: 0 });
    expect(result).toMatchObject({ status: 'time-limit', warnings: [] });
    expect(result.objective).toBeGreaterThan(result.bound);
    expect(Math.abs(Date.now() - 45_000)).toBeLessThan(4500);
  });

  test('ends a monolithic search before the limit, since it cannot time a pass', async () => {
    const inline = inlineExecutor(paperExample(), lp);
    const run = vi.spyOn(inline, 'run');
    const options = { method: 'monolithic', objective: 'cost', scenarios: 1, timeLimit: 1000 };
    await solveStudy(paperExample(), inline, options);
    const [[, search], [, check]] = run.mock.calls;
    expect([search.deadline, check.deadline].map(Math.round)).toEqual([945_000, 1_055_000]);
  });

  test('is not changed by a limit that it can keep', async () => {
    const free = await solve({ cut: 100, value: 100 });
    const limited = await solve({ cut: 100, value: 100 }, { timeLimit: Date.now() / 950 });
    expect(withoutSeconds(limited)).toEqual(withoutSeconds(free));
  });

  test.each([
    [2, 3000],
    [100, 110_000],
  ])(
    "skips a check that would overrun %i s, and keeps the solver's figures",
    async (limit, end) => {
      const { objective, bound, variables, objectives } = await solve({});
      const result = await solve({ value: 20 * limit }, { timeLimit: limit });
      expect(Date.now()).toBeLessThan(end);
      expect(result).toMatchObject({ status: 'time-limit', variables });
      expect(result.objective).toBeCloseTo(objective, 9);
      expect(result.objectives.cost).toBeCloseTo(objectives.cost, 9);
      expect(result.bound).toBeCloseTo(bound, 9);
      expect(result.warnings).toEqual([expect.stringMatching(SKIPPED)]);
    },
  );

  test('says that unchecked figures of an integer recourse may be too poor', async () => {
    const model = new ModelBuilder()
      .firstStage('open', { type: 'binary', cost: 5 })
      .recourse('hired', { type: 'integer', cost: 2 })
      .constraint('load', { open: 6, hired: 2 }, { min: 'load' })
      .distributions({ load: { uniform: [3, 9] } });
    const onProgress = ({ stage }) => stage === 'Confirming the design' && vi.setSystemTime(60_000);
    const options = { scenarios: 100, timeLimit: 10, onProgress };
    const { result } = await study(solveStudy, problemOf(model), options);
    expect(result.warnings).toEqual([expect.stringMatching(/solver's own. Its integer recourse/)]);
  });

  test('values a design from the goals, if it has no time for the goal objective', async () => {
    const onProgress = ({ stage }) => stage === 'Solving for goal' && vi.setSystemTime(60_000);
    const options = { scenarios: 3, timeLimit: 10, onProgress };
    const { result } = await study(solveStudy, paperExample(), options);
    const { cost, risk } = result.deviations;
    expect(result.objective).toBeCloseTo((cost + risk) / 2, 9);
    expect(result.objective).toBeGreaterThan(0);
    expect(result.warnings.join()).toMatch(SKIPPED);
  });
});

test.each([
  ['solve', solveStudy],
  ['front', frontStudy],
  ['saa', saaStudy, { replications: 2, reference: 20, maxScenarios: 4, front: true, points: 3 }],
  ['evaluate', evaluateStudy, { open: ['t2', 't4', 'r1', 'r3', 'r5', 'd1'] }],
])('%s ends in time, whatever stage its limit falls in', async (_, run, more) => {
  const problem = slow(paperExample(), { cut: 20, value: 100 });
  const options = { scenarios: 4, points: 3, maxFailureRate: 0.5, ...more };
  await study(run, problem, options);
  const whole = Date.now();
  for (const share of [0.05, 0.3, 0.6, 0.85]) {
    vi.setSystemTime(0);
    const limit = share * whole;
    await study(run, problem, { ...options, timeLimit: limit / 1000 });
    expect(Date.now()).toBeLessThan(limit + Math.max(1000, limit / 10));
  }
});

test('evaluate keeps the mean of a large sample whose statistics would overrun', async () => {
  const size = 60_000;
  const listed = [Array(size).fill(30), Array(size).fill(1 / size)];
  const onProgress = ({ done, total }) => done === total && vi.setSystemTime(1900);
  const options = { values: { stock: 20 }, timeLimit: 1, onProgress };
  const { result } = await study(evaluateStudy, newsvendor({ listed }), options);
  expect(result).toMatchObject({
    status: 'time-limit',
    objective: expect.closeTo(60),
    estimates: null,
  });
  expect(result.warnings.join()).toMatch(/no time to work out the intervals/);
});

test('a front keeps a point that it could not check', async () => {
  const problem = slow(paperExample(), { value: 1000 });
  const { result } = await study(frontStudy, problem, { scenarios: 5, timeLimit: 1 });
  expect(result).toMatchObject({ status: 'time-limit', front: [{ status: 'time-limit' }] });
  expect(result.front[0].objectives.cost / result.front[0].bound).toBeCloseTo(1, 3);
  expect(result.warnings.join()).toMatch(SKIPPED);
});

test("a network's flows are left out if they would overrun, and the status says so", async () => {
  const problem = slow(paperExample(), { solution: 200 });
  const limit = new Limit({ timeLimit: 1 });
  const solved = await study(solveStudy, problem, { scenarios: 30, objective: 'cost', limit });
  expect(solved.result.status).toBe('optimal');
  const instance = validateInstance(read('instances/yu2020-example.json'));
  const executor = inlineExecutor(problem, lp);
  const { result } = solved;
  const { objective } = result;
  await addDetails(solved, { instance }, { problem, executor, limit });
  expect(Date.now()).toBeLessThan(2000);
  expect(result).toMatchObject({ status: 'time-limit', objective });
  expect(result.details).toBeUndefined();
  expect(result.warnings.join()).toMatch(/no time to work out the design's flows/);
});

test('the overtime after an abort counts from the abort', async () => {
  vi.useFakeTimers({ now: 0 });
  const stop = new AbortController();
  const limit = new Limit({ signal: stop.signal });
  vi.advanceTimersByTime(20_000);
  stop.abort();
  vi.advanceTimersByTime(1000);
  await limit.withOvertime(async ({ signal }) => {
    expect(signal.aborted).toBe(false);
    vi.advanceTimersByTime(500);
    expect(signal.aborted).toBe(true);
  });
});
