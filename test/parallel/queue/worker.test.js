import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Queue } from 'bullmq';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Stopped } from '../../../dist/jobs/stopping.js';
import { contentHash, encode, RELEASE } from '../../../dist/parallel/encoding.js';
import { parseQueueAddress } from '../../../dist/parallel/queue/address.js';
import { QueueExecutor } from '../../../dist/parallel/queue/coordinator.js';
import { loadProblem } from '../../../dist/pipeline/load-problem.js';
import { InputError } from '../../../dist/problem/errors.js';
import { runCli } from '../../support/cli.js';
import { scratchFolder } from '../support/folders.js';
import { start, startWorker, testRedis, until } from '../support/processes.js';
import { freePort, hasRedis } from '../support/redis.js';
import { solveJob } from '../support/toy-model.js';
import { costJob, documentedUser, EXAMPLE, network } from './support.js';

async function executorFor(url, spec) {
  const text = encode(spec);
  const model = { text, hash: contentHash(text) };
  const executor = await QueueExecutor.open(parseQueueAddress(url), model, {}, () => {});
  onTestFinished(() => executor.close());
  return executor;
}

test('a worker has no default address', async () => {
  const { code, stderr } = await start(['worker'], { LSHAPED_QUEUE: '' }).finished;
  expect(code).toBe(2);
  expect(stderr).toContain('LSHAPED_QUEUE');
});

test('an unreachable Redis is an error that leaves out the password', async () => {
  const port = await freePort();
  const { code, stderr } = await runCli(['worker', '--queue', `redis://:hunter@127.0.0.1:${port}`]);
  expect(code).toBe(2);
  expect(stderr).toContain(`cannot connect to redis://127.0.0.1:${port}: connect ECONNREFUSED`);
  expect(stderr).not.toContain('hunter');
});

test('without the optional packages, the error says how to install them', async () => {
  const url = (source) => `data:text/javascript,${encodeURIComponent(source)}`;
  const hook = `export const resolve = (name, context, next) =>
    next(name === 'bullmq' ? 'bullmq-not-installed' : name, context);`;
  const preload = `import { register } from 'node:module'; register(${JSON.stringify(url(hook))});`;
  const env = { NODE_OPTIONS: `--import=${url(preload)}` };
  const { code, stderr } = await startWorker(`redis://127.0.0.1:${await freePort()}`, env).finished;
  expect(code).toBe(2);
  expect(stderr).toContain('npm install bullmq@6 ioredis@6');
});

describe.skipIf(!hasRedis)('with Redis', () => {
  test('a missing or wrong password, or a database that is not there, is named', async () => {
    const { port } = await testRedis({ args: ['--requirepass', 'right'] }, { lazyConnect: true });
    const open = (login, db = '') => executorFor(`redis://${login}127.0.0.1:${port}${db}`, EXAMPLE);
    await expect(open('')).rejects.toThrow('password is missing or wrong');
    await expect(open(':wrong@')).rejects.toThrow('password is missing or wrong');
    await expect(open(':right@', '/99')).rejects.toThrow('DB index is out of range');
  });

  test('a worker refuses what it must not run, and serves on', async () => {
    const { url, client } = await testRedis();
    startWorker(url);
    const run = async (spec, job = costJob({ kind: 'mean' })) =>
      (await executorFor(url, spec)).run(job);

    const [module, marker] = ['model.mjs', 'loaded'].map((name) => join(scratchFolder(), name));
    writeFileSync(
      module,
      `(await import('node:fs')).writeFileSync(${JSON.stringify(marker)}, '');`,
    );
    const code = { kind: 'module', data: { url: pathToFileURL(module).href } };
    await expect(run(code)).rejects.toThrow('network and matrix models only, not "module"');
    expect(existsSync(marker)).toBe(false);
    await expect(run({ kind: 'network', data: {} })).rejects.toThrow(/refused it: .*format/s);
    await expect(run({ kind: 'matrix', data: {} })).rejects.toThrow('refused it');
    await expect(run(EXAMPLE, solveJob())).rejects.toThrow('criteria.0.goals');
    await expect(run(EXAMPLE, { ...costJob(), path: 'x' })).rejects.toThrow('"path"');
    await expect(run(EXAMPLE, costJob({ kind: 'listed' }))).rejects.toThrow(InputError);

    const queue = new Queue('jobs', { connection: client, prefix: 'lshaped' });
    const reasonFor = async (change) => {
      const envelope = {
        version: 2,
        release: RELEASE,
        model: contentHash(encode(EXAMPLE)),
        job: '',
      };
      const { id } = await queue.add('solve', { ...envelope, ...change });
      return until(async () => (await queue.getJob(id)).failedReason);
    };
    expect(await reasonFor({ release: '0.0.1' })).toContain('comes from lshaped 0.0.1');
    expect(await reasonFor({ version: 9, job: [] })).toContain('queue format 9');
    expect(await reasonFor({ model: '../model.json' })).toContain('model: ');
    expect((await run(EXAMPLE))[0].status).toBe('optimal');
  });

  test('a model that Redis has lost is sent again', async () => {
    const { url, client } = await testRedis();
    const executor = await executorFor(url, EXAMPLE);
    await startWorker(url).said(/Serving/);
    expect(await client.del(await client.keys('lshaped:model:*'))).toBe(1);
    expect((await executor.run(costJob({ kind: 'mean' })))[0].status).toBe('optimal');
  });

  /** Gives a function that starts hours of work, and resolves to the error that ends it. */
  async function endlessJob(seed) {
    const { firstStage } = await loadProblem(EXAMPLE);
    const requests = Array(1000).fill({ design: [...firstStage.upper], direction: [1, 0] });
    const set = { kind: 'drawn', seed, purpose: 'p', replication: 0, method: 'monte-carlo' };
    const job = { kind: 'price', sample: { set: { ...set, size: 1e5 } }, requests };
    return (executor, { signal }) => executor.run(job, { signal }).catch((error) => error);
  }

  async function expectFreeWorker(executor) {
    expect((await executor.run(costJob({ kind: 'mean' })))[0].status).toBe('optimal');
  }

  test('stopped price jobs free the worker, and leave the queue', async () => {
    const { port, client } = await testRedis();
    const { url } = await documentedUser(client, port);
    const executor = await executorFor(url, EXAMPLE);
    const controller = new AbortController();
    const jobs = await Promise.all(['running', 'waiting'].map(endlessJob));
    const runs = jobs.map((run) => run(executor, controller));
    const worker = startWorker(url);
    await worker.said(/Started/);
    expect(await client.pubsub('NUMSUB', 'lshaped:stop:0')).toEqual(['lshaped:stop:0', 1]);
    controller.abort();
    expect(await Promise.all(runs)).toEqual([expect.any(Stopped), expect.any(Stopped)]);
    await expectFreeWorker(executor);
  });

  const locks = (client) => client.keys('lshaped:jobs:*:lock');
  test.each([
    ['it was not listening', 60, (client) => client.client('KILL', 'TYPE', 'pubsub')],
    ['its lock had lapsed', 1, (client) => until(async () => (await locks(client)).length === 0)],
  ])('a worker drops a job that was stopped while %s', async (_, lock, mishap) => {
    const { url, client } = await testRedis();
    const worker = start(['worker', '--queue', url, '--workers', '1', '--lock', String(lock)]);
    const executor = await executorFor(url, EXAMPLE);
    const controller = new AbortController();
    const run = (await endlessJob('1'))(executor, controller);
    await worker.said(/Started/);
    worker.child.kill('SIGSTOP');
    await mishap(client);
    controller.abort();
    expect(await run).toBeInstanceOf(Stopped);
    await until(async () => (await client.info('commandstats')).includes('cmdstat_publish'));
    worker.child.kill('SIGCONT');
    await expectFreeWorker(executor);
  });

  test('a long solve keeps its lock, and gives its bound when it is stopped', async () => {
    const { port, client } = await testRedis();
    const { url, denials } = await documentedUser(client, port);
    const worker = startWorker(url);
    const spec = network('ladder/mixed-80-30-20-20');
    const set = { kind: 'drawn', seed: '1', purpose: 'p', replication: 0, method: 'monte-carlo' };
    const controller = new AbortController();
    // By then the lock of one second would have lapsed, had the solve blocked its renewal.
    const onProgress = ({ seconds, bound }) => seconds > 2 && bound > 0 && controller.abort();
    const executor = await executorFor(url, spec);
    const job = costJob({ ...set, size: 100 });
    job.settings.gap = 0;
    const [outcome] = await executor.run(job, { signal: controller.signal, onProgress });
    expect(outcome.status).toBe('interrupted');
    expect(outcome.bound).toBeGreaterThan(0);
    expect(worker.log().match(/Started|Queue error|Lost the lock/g)).toEqual(['Started']);
    expect(await denials()).toEqual([]);
  });
});
