/** A Redis that is there, and says no. */
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Stopped } from '../../../dist/jobs/stopping.js';
import { contentHash, encode } from '../../../dist/parallel/encoding.js';
import { parseQueueAddress } from '../../../dist/parallel/queue/address.js';
import { Connection } from '../../../dist/parallel/queue/connection.js';
import { QueueExecutor } from '../../../dist/parallel/queue/coordinator.js';
import { lastingCause, passingCause } from '../../../dist/parallel/queue/refusal.js';
import { InputError } from '../../../dist/problem/errors.js';
import { resultOf, start, startWorker, testRedis, until } from '../support/processes.js';
import { hasRedis } from '../support/redis.js';
import { costJob, demote, documentedUser, EXAMPLE, jobKeys, promote, queued } from './support.js';

const MODEL = { text: encode(EXAMPLE), hash: contentHash(encode(EXAMPLE)) };
const JOB = costJob({ kind: 'mean' });
const SHA = 'a'.repeat(40);
const inRedis6Script = (reply) =>
  `ERR Error running script (call to f_${SHA}): @user_script:9: @user_script: 9: -${reply}`;
const inRedis7Script = (reply) => `${reply} script: ${SHA}, on @user_script:9.`;

async function open(url, { notices = [], stop } = {}) {
  const onNotice = (notice) => notices.push(notice);
  const executor = await QueueExecutor.open(parseQueueAddress(url, {}), MODEL, {}, onNotice, stop);
  onTestFinished(() => executor.close());
  return executor;
}

const outages = (text) => text.match(/is refusing|takes commands again/g) ?? [];
const ONE_OUTAGE = ['is refusing', 'takes commands again'];

test.each([String, inRedis6Script, inRedis7Script])('a refusal is known in form %#', (wrap) => {
  for (const code of 'READONLY LOADING MASTERDOWN TRYAGAIN BUSY NOREPLICAS UNBLOCKED'.split(' ')) {
    expect(passingCause(new Error(wrap(`${code} not now.`)))).toBeDefined();
  }
  for (const reply of ['BUSYKEY it exists.', 'OOM no room.', 'NOPERM no BUSY key.']) {
    expect(passingCause(new Error(wrap(reply)))).toBeUndefined();
  }
  expect(lastingCause(new Error(wrap('OOM no room.')))).toMatch(/maxmemory \(OOM no room\)$/);
});

test('the arguments that Redis repeats are left out', () => {
  const reply = "ERR unknown command 'auth', with args beginning with: 'hunter'";
  expect(lastingCause(new Error(reply))).toBe("ERR unknown command 'auth'");
});

describe.skipIf(!hasRedis)('a passing refusal', () => {
  test('is waited out by a study and an idle worker, in their own database', async () => {
    const { url, client } = await testRedis({ args: ['--lua-time-limit', 10] });
    const spinner = client.duplicate().on('error', () => {});
    onTestFinished(() => spinner.disconnect());
    await spinner.ping();
    const refusals = {
      NOREPLICAS: [
        () => client.config('SET', 'min-replicas-to-write', 1),
        () => client.config('SET', 'min-replicas-to-write', 0),
      ],
      MASTERDOWN: [
        () => client.config('SET', 'replica-serve-stale-data', 'no').then(() => demote(client)),
        () => promote(client),
      ],
      BUSY: [
        async () => {
          spinner.eval('while true do end', 0).catch(() => {});
          await until(() => client.ping().then(() => false, Boolean));
        },
        () => client.script('KILL'),
      ],
    };
    const notices = [];
    const worker = startWorker(`${url}/3`);
    const executor = await open(`${url}/3`, { notices });
    const [{ status, bound }] = await executor.run(JOB);
    expect(status).toBe('optimal');
    const heard = () => [notices.join(), worker.log()].map(outages);
    const expected = [];
    const untilHeard = (notice) => {
      expected.push(notice);
      return until(() => heard().every(({ length }) => length >= expected.length));
    };
    for (const [code, [begin, end]] of Object.entries(refusals)) {
      await begin();
      const outcomes = executor.run(JOB);
      await untilHeard(ONE_OUTAGE[0]);
      // The handshake of a new connection must meet the refusal too.
      await sleep(700);
      await end();
      expect(await outcomes, code).toMatchObject([{ status, bound }]);
      await untilHeard(ONE_OUTAGE[1]);
    }
    expect(heard()).toEqual([expected, expected]);
    expect(worker.log()).not.toMatch(/error/i);
    expect(await client.dbsize()).toBe(0);
  });

  test('is one outage while Redis refuses only some commands', async () => {
    const { url } = await testRedis();
    const notices = [];
    const connection = await Connection.open(parseQueueAddress(url), (text) => notices.push(text));
    onTestFinished(() => connection.disconnect());
    const script = `return redis.error_reply(ARGV[redis.call('incr', KEYS[1])] or 'END')`;
    const replies = ['LOADING data', 'TRYAGAIN later', inRedis6Script('READONLY replica')];
    const succeeding = `if redis.call('get', KEYS[1]) == '3' then return 7 end ${script}`;
    expect(await connection.redis.eval(succeeding, 1, 'tries', ...replies)).toBe(7);
    await until(() => !connection.outage);
    expect(outages(notices.join())).toEqual(ONE_OUTAGE);
  });

  test('is waited out at the start, and delays a withdrawal', async () => {
    const { url, client } = await testRedis();
    const notices = [];
    await demote(client);
    const opening = open(url, { notices });
    await until(() => notices.length > 0);
    await promote(client);
    const executor = await opening;
    expect(outages(notices.join())).toEqual(ONE_OUTAGE);

    const controller = new AbortController();
    const outcomes = executor.run(JOB, { signal: controller.signal });
    await until(async () => (await jobKeys(client)).length > 0);
    await demote(client);
    controller.abort();
    expect(await outcomes).toMatchObject([{ status: 'interrupted' }]);
    await promote(client);
    await until(async () => (await jobKeys(client)).length === 0);
  });
});

describe.skipIf(!hasRedis)('a Redis that stays read-only', () => {
  test('fails the start, unless a signal or a deadline comes first', async () => {
    const { url, client } = await testRedis();
    await demote(client);
    const stops = [
      { signal: AbortSignal.abort() },
      { signal: AbortSignal.timeout(200) },
      { deadline: Date.now() + 200 },
      undefined,
    ];
    const errors = await Promise.all(stops.map((stop) => open(url, { stop }).catch((e) => e)));
    expect(errors).toEqual([
      ...['interrupted', 'interrupted', 'time-limit'].map((reason) => new Stopped(reason)),
      InputError.at(
        'options.queue',
        `cannot connect to ${url}: after 5 s, it is a read-only replica`,
      ),
    ]);
  });

  test('leaves Ctrl-C and deadlines in force', async () => {
    const { url, client } = await testRedis();
    const [study, worker] = [start(queued(`${url}/1`)), startWorker(url)];
    const executor = await open(`${url}/1`);
    await Promise.all([study.said(/Waiting for a worker/), worker.said(/Serving/)]);
    await demote(client);
    const outcomes = await executor.run(JOB, { deadline: Date.now() + 200 });
    expect(outcomes).toMatchObject([{ status: 'time-limit' }]);
    for (const { said, child } of [study, worker]) {
      await said(/is refusing commands/);
      child.kill('SIGINT');
    }
    expect([(await resultOf(study)).code, (await worker.finished).code]).toEqual([130, 0]);
  });
});

describe.skipIf(!hasRedis)('a lasting refusal', () => {
  test('ends a study and a worker with one line', async () => {
    const { url: label, port, client } = await testRedis();
    const { url } = await documentedUser(client, port);
    const [study, worker] = [start(queued(`${url}/1`)), startWorker(url)];
    await Promise.all([study.said(/Waiting for a worker/), worker.said(/Serving/)]);
    await client.acl('SETUSER', 'lshaped', '-@write');
    // An idle worker's script writes when it looks for stalled jobs.
    for (const { finished } of [study, worker]) {
      const { code, stderr } = await finished;
      expect(code).toBe(2);
      expect(stderr.match(/.*error.*/gi)).toEqual([
        expect.stringMatching(
          `^error: --queue: cannot use ${label}.*: the user lacks a permission`,
        ),
      ]);
      expect(stderr).not.toMatch(/PASSWORD|user_script|\n\s+at /);
    }
  });

  test('for want of memory fails the pending jobs, later ones and a new study', async () => {
    const { url, client } = await testRedis();
    const executor = await open(url);
    await client.config('SET', 'maxmemory', 1);
    const message = `options.queue: cannot use ${url}: it is out of memory`;
    await expect(executor.run(JOB)).rejects.toThrow(message);
    await expect(executor.run(JOB)).rejects.toThrow(message);
    await expect(open(url)).rejects.toThrow(message);
  });
});
