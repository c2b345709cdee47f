import { afterEach, describe, expect, test, vi } from 'vitest';
import { runJob } from '../../src/jobs/run-job.ts';
import { Stopped, wasStopped } from '../../src/jobs/stopping.ts';
import { throwIfInterrupted } from '../../src/lp/interruption.ts';
import { singleCriterion } from '../../src/problem/criterion.ts';
import { priceJob, solveJob } from '../parallel/support/toy-model.js';
import { newsvendor, paperExample, withHook } from '../study/models.js';
import { drawn, lp } from '../support/solve.js';

afterEach(() => vi.useRealTimers());

const run = (job, problem, isOver, context) => {
  const control = { stopReason: () => (isOver() ? 'time-limit' : undefined), onProgress() {} };
  return runJob(job, { problem, lp, control, ...context });
};
const networkJob = (size) => {
  const job = { ...solveJob(drawn(size).set), criteria: [singleCriterion(0, 2)] };
  job.settings.breakTies = true;
  return job;
};

describe('a limit is noticed', () => {
  test('between the scenarios of a pass, which then gives no cut', async () => {
    let solved = 0;
    const problem = withHook(newsvendor(), () => solved++);
    const [outcome] = await run(solveJob(drawn(100).set), problem, () => solved >= 150);
    expect(solved).toBe(150);
    expect(outcome).toMatchObject({ status: 'time-limit', statistics: { evaluations: 1 } });
    expect(outcome.statistics.optimalityCuts).toBe(50);
  });

  test('while scenarios are drawn for their summaries', async () => {
    const problem = paperExample();
    const { mock } = vi.spyOn(problem, 'scenario');
    const outcomes = await run(networkJob(100), problem, () => mock.calls.length >= 7);
    expect(mock.calls).toHaveLength(7);
    expect(outcomes).toMatchObject([{ status: 'time-limit', bound: -Infinity }]);
  });

  test('between the scenarios of a price job', async () => {
    let solved = 0;
    const problem = withHook(newsvendor(), () => solved++);
    const job = { ...priceJob([50]), sample: drawn(100) };
    await expect(run(job, problem, () => solved >= 3)).rejects.toThrow(Stopped);
    expect(solved).toBe(3);
  });

  test('inside a scenario that would never end', async () => {
    let polls = 0;
    const problem = withHook(newsvendor(), () => {
      for (; polls < 1e6; polls++) throwIfInterrupted();
    });
    const [{ status }] = await run(solveJob(drawn(1).set), problem, () => polls >= 10);
    expect([status, polls]).toEqual(['time-limit', 10]);
  });
});

test('wherever a solve is stopped, its bounds hold and it does not count as finished', async () => {
  const [job, problem] = [networkJob(3), paperExample()];
  let total = 0;
  const [full] = await run(job, problem, () => void total++);
  expect(wasStopped(job, [full])).toBe(false);
  const statuses = new Set();
  for (let last = total - 1; last >= 0; last -= Math.ceil(total / 60)) {
    let polls = 0;
    const [outcome] = await run(job, problem, () => polls++ >= last);
    expect(outcome.bound).toBeLessThanOrEqual(full.objective * (1 + 1e-9));
    expect(outcome.objective).toBeGreaterThanOrEqual(full.bound * (1 - 1e-9));
    expect(wasStopped(job, [outcome])).toBe(true);
    statuses.add(outcome.status);
  }
  // A solve that is stopped among its ties is optimal, yet may have another design.
  expect(statuses).toEqual(new Set(['optimal', 'time-limit']));
});

describe('the reserve', () => {
  /** A pass takes 100 ms, and the whole solve five passes. Gives the time at which it ends. */
  async function endOfSolve(deadline, reserve) {
    vi.useFakeTimers({ toFake: ['Date'], now: 0 });
    const problem = withHook(newsvendor(), () => vi.setSystemTime(Date.now() + 1));
    const stopReason = () => (Date.now() >= deadline ? 'time-limit' : undefined);
    const control = { deadline, stopReason, onProgress() {} };
    await runJob(solveJob(drawn(100).set), { problem, lp, control, reserve });
    return Date.now();
  }

  test.each([
    ['what the passes need beyond the spare time', { passes: 2, spare: 50, most: 300 }, 330],
    ['no more than its most', { passes: 9, spare: 50, most: 120 }, 360],
    ['nothing if the spare time will do', { passes: 2, spare: 250, most: 300 }, 480],
    ['nothing if not one pass would fit', { passes: 2, spare: 20, most: 30 }, 480],
  ])('takes %s', async (_, reserve, end) => {
    expect(await endOfSolve(480, reserve)).toBe(end);
  });
});
