/** Whole studies through a real Redis, with each worker a process of its own. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { runCli } from '../../support/cli.js';
import { hasPublic, PUBLIC } from '../../support/public.js';
import { contentsOf, scratchFolder, storedResults } from '../support/folders.js';
import { resultOf, start, startWorker, STUDY, testRedis, until } from '../support/processes.js';
import { hasRedis } from '../support/redis.js';
import { documentedUser, failOver, freezeMidJob, jobKeys, queued } from './support.js';

const hasOpenssl = spawnSync('openssl', ['version']).status === 0;

describe.skipIf(!hasRedis)('the result equals the local one', () => {
  let expected;
  beforeAll(async () => (expected = await resultOf({ finished: runCli(STUDY) })));

  test('when the first worker joins late, is killed mid-job, and another takes over', async () => {
    const { url, client } = await testRedis();
    const study = start(queued(url));
    await study.said(/Waiting for a worker/);
    const victim = startWorker(url);
    const id = await freezeMidJob(victim, client);
    await victim.kill();
    const heir = startWorker(url);
    expect(await resultOf(study)).toEqual(expected);
    expect(heir.log()).toContain(id.slice(0, 12));
    expect(await jobKeys(client)).toEqual([]);
    expect(await client.keys('lshaped:model:*')).toHaveLength(1);
    heir.child.kill('SIGTERM');
    expect((await heir.finished).code).toBe(0);
  });

  test('when Redis restarts and has lost everything', async () => {
    const first = await testRedis();
    const worker = startWorker(first.url);
    const study = start(queued(first.url));
    await freezeMidJob(worker, first.client);
    await first.kill();
    worker.child.kill('SIGCONT');
    await study.said(/Lost the connection/);
    const { client } = await testRedis({ port: first.port });
    expect(await resultOf(study)).toEqual(expected);
    expect(await client.hget('lshaped:jobs:meta', 'opts.maxLenEvents')).toBe('1000');
  });

  test('when Redis fails over, which each side says once', async () => {
    const { url, client } = await testRedis();
    const sides = [startWorker(url), start(queued(url))];
    await failOver(client, ...sides);
    expect(await resultOf(sides[1])).toEqual(expected);
    for (const { said, log } of sides) {
      await said(/takes commands again/);
      expect(log().match(/is refusing|Lost the connection|again\.$/gm)).toHaveLength(2);
      expect(log()).not.toMatch(/READONLY|UNBLOCKED|error/i);
    }
  });

  test('as the restricted user of docs/deployment.md', async () => {
    const { port, client } = await testRedis();
    const { url, denials } = await documentedUser(client, port);
    const study = start(queued(url));
    await study.said(/Waiting for a worker/);
    const victim = startWorker(url);
    await freezeMidJob(victim, client);
    await victim.kill();
    const heir = startWorker(url);
    expect(await resultOf(study)).toEqual(expected);
    heir.child.kill('SIGTERM');
    expect((await heir.finished).code).toBe(0);
    expect(await denials()).toEqual([]);
  });

  test('when the study is killed and resumed, and its password shows nowhere', async () => {
    const password = 'hunter#2/x';
    const { url, port, client } = await testRedis(
      { args: ['--requirepass', password] },
      { password },
    );
    const folder = scratchFolder();
    const worker = start(['worker'], { LSHAPED_QUEUE: url, LSHAPED_QUEUE_PASSWORD: password });
    const secret = `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;
    const command = queued(secret, '--checkpoint', folder);
    const killed = start(command);
    await until(() => storedResults(folder).length > 0);
    await killed.kill();
    const resumed = start(command);
    expect(await resultOf(resumed)).toEqual(expected);
    expect(resumed.log()).toContain('Resuming from');
    await client.save();
    const [, dir] = await client.config('GET', 'dir');
    const dump = readFileSync(join(dir, 'dump.rdb'), 'latin1');
    const traces = [await resumed.finished, worker.log(), contentsOf(folder), dump];
    expect(JSON.stringify(traces)).not.toContain('hunter');
  });

  test('when three studies share a Redis, two of them identical', async () => {
    const { url } = await testRedis();
    const seed = ['--seed', 'other'];
    const studies = [start(queued(url)), start(queued(url)), start(queued(url, ...seed))];
    await Promise.all(studies.map((study) => study.said(/Waiting for a worker/)));
    startWorker(url);
    startWorker(url);
    const other = await resultOf(start([...STUDY, ...seed]));
    expect(other).not.toEqual(expected);
    expect(await Promise.all(studies.map(resultOf))).toEqual([expected, expected, other]);
  });

  test.skipIf(!hasPublic)('for an SMPS model, with its typed arrays and infinities', async () => {
    const { url } = await testRedis();
    startWorker(url);
    const model = join(PUBLIC, 'smps/readsmps/pgp2/pgp2.cor');
    const command = ['saa', model, ...STUDY.slice(2), '--workers', '1'];
    const [local, remote] = [start(command), start([...command, '--queue', url])];
    expect(await resultOf(remote)).toEqual(await resultOf(local));
  });

  test.skipIf(!hasOpenssl)('over TLS, once the certificate is trusted', async () => {
    const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(scratchFolder(), name));
    spawnSync('openssl', [
      ...'req -x509 -nodes -days 1 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1'.split(' '),
      ...[
        '-subj',
        '/CN=test',
        '-addext',
        'subjectAltName=IP:127.0.0.1',
        '-keyout',
        key,
        '-out',
        cert,
      ],
    ]);
    const args = ['--tls-cert-file', cert, '--tls-key-file', key, '--tls-auth-clients', 'no'];
    const { url } = await testRedis({ tls: true, args }, { lazyConnect: true });
    const untrusting = await startWorker(url).finished;
    expect(untrusting).toMatchObject({ code: 2, stderr: expect.stringContaining('certificate') });
    const env = { NODE_EXTRA_CA_CERTS: cert, LSHAPED_QUEUE: url };
    startWorker(url, env);
    expect(await resultOf(start([...STUDY, '--queue'], env))).toEqual(expected);
  });
});

test.skipIf(!hasRedis)('Ctrl-C ends a study that waits, and withdraws its jobs', async () => {
  const { url, client } = await testRedis();
  const study = start(queued(url));
  await until(async () => (await jobKeys(client)).length > 0);
  study.child.kill('SIGINT');
  expect((await resultOf(study)).code).toBe(130);
  expect(await jobKeys(client)).toEqual([]);
});

test.skipIf(!hasRedis)('Ctrl-C ends a study and a worker while Redis is down', async () => {
  const redis = await testRedis();
  const study = start(queued(`${redis.url}/1`));
  const worker = startWorker(redis.url);
  await Promise.all([study.said(/Waiting for a worker/), worker.said(/Serving/)]);
  await redis.kill();
  for (const { said, child } of [study, worker]) {
    await said(/Lost the connection/);
    child.kill('SIGINT');
  }
  expect([(await study.finished).code, (await worker.finished).code]).toEqual([130, 0]);
});
