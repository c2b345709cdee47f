import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { MOST_ROWS } from '../../dist/lp/tolerances.js';
import { HostFirst } from '../../dist/parallel/host-first.js';
import { loadProblem } from '../../dist/pipeline/load-problem.js';
import { createRuntime } from '../../dist/pipeline/runtime.js';
import { singleCriterion } from '../../dist/problem/criterion.js';
import { withoutSeconds } from '../support/cli.js';

const path = new URL('../../instances/yu2020-example.json', import.meta.url);
const spec = { kind: 'network', data: JSON.parse(readFileSync(path, 'utf8')) };
const problem = await loadProblem(spec);
const drawn = { kind: 'drawn', seed: '1', purpose: 'test', replication: 0, method: 'monte-carlo' };
const sample = { set: { ...drawn, size: 3 } };
const settings = { method: 'benders', formulation: 'tight', gap: 1e-4, breakTies: true };
const SOLVE = { kind: 'solve', sample, criteria: [singleCriterion(0, 2)], settings };
const design = problem.firstStage.names.map(() => 1);
const PRICE = { kind: 'price', sample, requests: [{ design, direction: [1, 0] }] };

const pool = createRuntime({ workers: 2 });
afterAll(() => pool.dispose());
const onThreads = async (job) => withoutSeconds(await pool.open(spec).run(job, { spread: true }));

/** `starts` counts how often the threads were asked for. */
function open({ longestJob = 1e6, own = problem, threads = pool } = {}) {
  const state = { starts: 0 };
  const runtime = new HostFirst(2, () => (state.starts++, threads), longestJob);
  return Object.assign(state, { runtime, executor: runtime.open(spec, own) });
}

test.each([SOLVE, PRICE])('a short $kind job gives the same bits without threads', async (job) => {
  const host = open();
  expect(withoutSeconds(await host.executor.run(job))).toEqual(await onThreads(job));
  expect(host.starts).toBe(0);
});

test('jobs that take too long are repeated on the threads', async () => {
  const host = open({ longestJob: 0 });
  const results = await Promise.all([SOLVE, PRICE].map((job) => host.executor.run(job)));
  expect(withoutSeconds(results)).toEqual([await onThreads(SOLVE), await onThreads(PRICE)]);
  expect(host.starts).toBe(1);
});

test('the monolithic method goes to the threads', async () => {
  const host = open();
  const job = { ...SOLVE, settings: { ...settings, method: 'monolithic' } };
  expect(withoutSeconds(await host.executor.run(job))).toEqual(await onThreads(job));
  expect(host.starts).toBe(1);
});

test.each([SOLVE, PRICE])('so does a $kind job with a program for HiGHS', async (job) => {
  const rows = MOST_ROWS + 1;
  const tall = {
    columns: 1,
    rows,
    cost: Float64Array.of(1),
    lower: Float64Array.of(0),
    upper: Float64Array.of(1),
    rowLower: new Float64Array(rows),
    rowUpper: new Float64Array(rows),
    matrix: {
      starts: new Int32Array(rows + 1),
      indices: new Int32Array(),
      values: new Float64Array(),
    },
  };
  const createOracle = (lp) => (lp.solve(tall), problem.createOracle(lp));
  const host = open({ own: { ...problem, createOracle } });
  expect(withoutSeconds(await host.executor.run(job))).toEqual(await onThreads(job));
  expect(host.starts).toBe(1);
});

test('a near deadline is not spent on an attempt', async () => {
  const host = open();
  const [{ status }] = await host.executor.run(SOLVE, { deadline: Date.now() + 1e5 });
  expect([status, host.starts]).toEqual(['optimal', 1]);
});

/** Uses up the job's time at its first design, and then calls `then`. */
function stallAtFirstDesign(longestJob, then) {
  let hasStalled = false;
  return ({ incumbent }) => {
    if (!incumbent || hasStalled) return;
    hasStalled = true;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, longestJob);
    then?.();
  };
}

test('an abort that waited for the event loop keeps the best design', async () => {
  const host = open({ longestJob: 2000 });
  const stop = new AbortController();
  const onProgress = stallAtFirstDesign(2000, () => setImmediate(() => stop.abort()));
  const [outcome] = await host.executor.run(SOLVE, { signal: stop.signal, onProgress });
  expect(outcome).toMatchObject({ cutShort: true, incumbent: expect.anything() });
  expect(host.starts).toBe(0);
});

test('so does one that comes before the threads have caught up', async () => {
  const run = (job) => pool.open(spec).run(job, { signal: AbortSignal.abort() });
  const host = open({ longestJob: 2000, threads: { open: () => ({ run }) } });
  const [outcome] = await host.executor.run(SOLVE, { onProgress: stallAtFirstDesign(2000) });
  expect(outcome).toMatchObject({ status: 'interrupted', incumbent: expect.anything() });
  expect(outcome.bound).toBeLessThanOrEqual(outcome.objective);
  expect(host.starts).toBe(1);
});

test('closing rejects the jobs that wait', async () => {
  const host = open();
  const waiting = host.executor.run(PRICE);
  host.executor.close();
  await expect(waiting).rejects.toThrow('closed before this job finished');
  expect(host.starts).toBe(0);
});
