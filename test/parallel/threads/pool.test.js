import { execFile } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Stopped } from '../../../dist/jobs/stopping.js';
import { loadLpSolver } from '../../../dist/lp/solver.js';
import { inlineExecutor } from '../../../dist/parallel/inline.js';
import { ThreadPool } from '../../../dist/parallel/threads/pool.js';
import { InputError, LshapedError, NumericalError } from '../../../dist/problem/errors.js';
import { withoutSeconds } from '../../support/cli.js';
import * as toy from '../support/toy-model.js';

const { priceJob, sharedCounters, solveJob } = toy;
const ENTRY = new URL('../support/toy-thread.js', import.meta.url);
const demands = [30, 88, 41, 52, 36, 47, 25];
const lp = await loadLpSolver();
const inline = inlineExecutor(toy.toyProblem({ demands }), lp);
const pool = new ThreadPool(ENTRY, 3);
afterAll(() => pool.dispose());

function open(data = {}, on = pool) {
  const executor = on.open({ kind: 'toy', data: { demands, ...data } });
  onTestFinished(() => executor.close());
  return executor;
}

/** In a team of three, the leader owns the demand 30 and a helper owns 88. */
function faulty(kind, { demand = 30, times = 1 } = {}) {
  return { kind, demand, left: sharedCounters(times), gate: sharedCounters(0, 0) };
}

const held = ({ gate }) => vi.waitUntil(() => Atomics.load(gate, 1), { timeout: 60_000 });

function release({ gate }) {
  Atomics.store(gate, 0, 1);
  Atomics.notify(gate, 0);
}

describe('results', () => {
  test('a price job adds the first stage, and lists the nonzero recourse', async () => {
    const job = { ...priceJob(), solutions: true };
    job.sample.only = { from: 0, to: 2 };
    expect(await open().run(job)).toEqual([
      [
        { status: 'optimal', objectives: [50], solution: { indices: [], values: [] } },
        { status: 'optimal', objectives: [258], solution: { indices: [1], values: [52] } },
      ],
    ]);
  });

  test('a spread solve finds the optimum that enumeration finds', async () => {
    const values = Array.from({ length: 64 }, (_, bits) => {
      const total = (list) => list.reduce((sum, value, j) => sum + ((bits >> j) & 1) * value, 0);
      const capacity = total(toy.CAPACITIES);
      const short = demands.reduce((sum, demand) => sum + Math.max(0, demand - capacity), 0);
      return capacity < 88 ? Infinity : 5 + total(toy.COSTS) + (toy.PENALTY * short) / 7;
    });
    const [outcome] = await open().run(solveJob(), { spread: true });
    expect(outcome.status).toBe('optimal');
    expect(outcome.objective).toBeCloseTo(Math.min(...values), 9);
  });

  test.each([1, 2, 3, 40])('threads change nothing on %i scenarios', async (size) => {
    const set = { kind: 'drawn', seed: 'a', purpose: 'p', replication: 0, method: 'monte-carlo' };
    const job = solveJob({ ...set, size });
    const expected = withoutSeconds(await inline.run(job));
    const executor = open();
    const runs = [true, false, true, false].map((spread) => executor.run(job, { spread }));
    for (const result of await Promise.all(runs)) expect(withoutSeconds(result)).toEqual(expected);
  });

  test('models share the pool, and each thread builds a model once', async () => {
    const loads = sharedCounters(0);
    const [one, other] = [open({ loads }), open({ demands: [37] })];
    const runs = Array.from({ length: 40 }, (_, i) => (i % 2 ? other : one).run(priceJob()));
    const firstPrices = (await Promise.all(runs)).map(([[price]]) => price.objectives[0]);
    expect(firstPrices).toEqual(runs.map((_, i) => (i % 2 ? 54 : 50)));
    expect(loads[0]).toBeLessThanOrEqual(3);
  });

  test('progress arrives, and an error in its handler rejects the job', async () => {
    const onProgress = vi.fn();
    await open().run(solveJob(), { onProgress });
    expect(onProgress.mock.calls[0][0]).toMatchObject({ criterion: 0 });
    onProgress.mockImplementation(() => {
      throw new Error('handler');
    });
    await expect(open().run(solveJob(), { onProgress })).rejects.toThrow('handler');
  });
});

describe('stopping', () => {
  test('an abort reaches a busy thread, and does not outlast its job', async () => {
    const fault = faulty('hold');
    const executor = open({ fault });
    const controller = new AbortController();
    const run = executor.run(solveJob(), { spread: true, signal: controller.signal });
    await held(fault);
    controller.abort();
    release(fault);
    expect((await run)[0].status).toBe('interrupted');
    expect((await executor.run(solveJob(), { spread: true }))[0].status).toBe('optimal');
  });

  test('a monolithic solve that does not hear an abort is ended with its thread', async () => {
    const fault = faulty('hold');
    const controller = new AbortController();
    const job = solveJob();
    job.settings.method = 'monolithic';
    const run = open({ fault }).run(job, { signal: controller.signal });
    await held(fault);
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    controller.abort();
    vi.runAllTimers().useRealTimers();
    expect(await run).toMatchObject([{ status: 'interrupted', objective: Infinity }]);
  });

  test('a waiting solve ends at its deadline, and close frees threads that are stuck', async () => {
    const fault = faulty('hold');
    const stuck = open({ fault });
    const blocked = stuck.run(solveJob(), { spread: true });
    await held(fault);
    const executor = open();
    const patient = executor.run(solveJob(), { deadline: Date.now() + 1e13 });
    expect(await executor.run(solveJob(), { deadline: Date.now() + 20 })).toMatchObject([
      { status: 'time-limit', objective: Infinity, bound: -Infinity },
    ]);
    stuck.close();
    await expect(blocked).rejects.toThrow('closed');
    await expect(stuck.run(priceJob())).rejects.toThrow('closed');
    expect((await patient)[0].status).toBe('optimal');
  });

  test('a helper that never answers does not hold up its leader', async () => {
    const fault = faulty('hold', { demand: 88 });
    const controller = new AbortController();
    const run = open({ fault }).run(solveJob(), { spread: true, signal: controller.signal });
    await held(fault);
    controller.abort();
    expect(await run).toMatchObject([{ status: 'interrupted', statistics: { evaluations: 0 } }]);
  });

  const set = { kind: 'drawn', seed: 'a', purpose: 'p', replication: 0, method: 'monte-carlo' };
  const large = { ...set, size: 30_000 };

  test.each([
    ['a team drops its pass', [solveJob(large)], { value: [{ status: 'interrupted' }] }],
    [
      'price jobs end, running or waiting',
      Array(6).fill({ ...priceJob(), sample: { set: large } }),
      { reason: expect.any(Stopped) },
    ],
  ])('%s, and the same threads serve on', async (_, jobs, expected) => {
    const [solved, loads] = [sharedCounters(0), sharedCounters(0)];
    const executor = open({ solved, loads });
    const controller = new AbortController();
    const options = { spread: true, signal: controller.signal, grace: () => 1e9 };
    const runs = Promise.allSettled(jobs.map((job) => executor.run(job, options)));
    await vi.waitUntil(() => loads[0] === 3 && solved[0] > 30, { timeout: 60_000 });
    controller.abort();
    expect(await runs).toMatchObject(jobs.map(() => expected));
    await executor.run(solveJob(), { spread: true });
    expect(solved[0]).toBeLessThan(10_000);
    expect(loads[0]).toBe(3);
  });
});

describe('failures', () => {
  test.each([
    ['exit', 'a lone thread', 30, false],
    ['abort', 'a lone thread', 30, false],
    ['exit', 'the leader', 30, true],
    ['exit', 'a helper', 88, true],
    ['abort', 'a helper', 88, true],
  ])(
    'after an %s of %s the job is redone with the same result',
    async (kind, _, demand, spread) => {
      const fault = faulty(kind, { demand });
      const result = await open({ fault }).run(solveJob(), { spread });
      expect(fault.left[0]).toBeLessThan(0);
      expect(withoutSeconds(result)).toEqual(withoutSeconds(await inline.run(solveJob())));
    },
  );

  test('a job that kills every thread fails after three tries', async () => {
    const fault = faulty('abort', { times: 100 });
    const run = open({ fault }).run(priceJob());
    await expect(run).rejects.toThrow(LshapedError);
    await expect(run).rejects.toThrow(/died 3 times.*Aborted\(OOM\)/);
    expect(fault.left[0]).toBe(97);
  });

  test('a thread that cannot start gives an error, not a hang', async () => {
    const broken = new ThreadPool(new URL('./absent.js', ENTRY), 1);
    onTestFinished(() => broken.dispose());
    await expect(open({}, broken).run(priceJob())).rejects.toThrow(/absent\.js/);
  });

  test.each([
    ['input', InputError, { issues: [{ place: 'demand', message: 'is negative' }] }],
    ['numerical', NumericalError, { message: 'two checks disagree' }],
    ['type', TypeError, { stack: expect.stringContaining('toy-model.js') }],
  ])("a helper's %s error keeps its class", async (kind, Class, fields) => {
    const run = open({ fault: faulty(kind, { demand: 88 }) }).run(solveJob(), { spread: true });
    await expect(run).rejects.toThrow(Class);
    await expect(run).rejects.toMatchObject(fields);
  });

  test.each(['thread', 'inline'])(
    'a failed program is saved as a reproducer (%s)',
    async (where) => {
      const data = { demands, fault: faulty('lp') };
      const executor = where === 'thread' ? open(data) : inlineExecutor(toy.toyProblem(data), lp);
      const error = await executor.run(priceJob()).catch((caught) => caught);
      expect(error).toBeInstanceOf(NumericalError);
      onTestFinished(() => rmSync(dirname(error.reproducer), { recursive: true }));
      expect(error.message).toContain(error.reproducer);
      expect(readFileSync(error.reproducer, 'utf8')).toMatch(/RHS[^]*12345[^]*ENDATA/);
    },
  );
});

describe('the host', () => {
  const script = (body) => `(async () => {
    const { ThreadPool } = await import('${new URL('../../../dist/parallel/threads/pool.js', import.meta.url)}');
    const toy = await import('${new URL('./toy-model.js', ENTRY)}');
    const pool = new ThreadPool(new URL('${ENTRY}'), 2);
    ${body}
  })()`;
  const node = (...args) => promisify(execFile)(process.execPath, args, { timeout: 100_000 });

  test.each([[[]], [['--input-type=module', '--max-old-space-size=500']]])(
    'ends by itself, in silence, under node %j -e',
    async (flags) => {
      const body = `const executor = pool.open({ data: { demands: [37] } });
        const { signal } = new AbortController();
        const runs = Array.from({ length: 20 }, () => executor.run(toy.solveJob(), { signal }));
        console.log((await Promise.all(runs))[19][0].status);`;
      expect(await node(...flags, '-e', script(body))).toEqual({ stdout: 'optimal\n', stderr: '' });
    },
  );

  test('closed models are freed', async () => {
    // A thread that kept them would outgrow its 64 MB, and be replaced.
    const body = `const loads = toy.sharedCounters(0);
      const demands = Array.from({ length: 100_000 }, (_, i) => i + 0.5);
      const job = { ...toy.priceJob(), sample: { set: { kind: 'listed' }, only: { from: 0, to: 1 } } };
      const threads = new Set();
      process.on('worker', ({ threadId }) => threadId > 2 && threads.add(threadId));
      for (let i = 0; i < 100; i++) {
        const executor = pool.open({ data: { demands, loads } });
        await executor.run(job);
        executor.close();
      }
      console.log(loads[0], threads.size);`;
    const { stdout } = await node('--max-old-space-size=64', '-e', script(body));
    expect(stdout).toBe('100 0\n');
  });
});
