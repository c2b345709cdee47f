/** The ends of the ranges of bullmq and ioredis. It needs npm's cache or its registry, so CI turns it on. */
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ROOT, runCli } from '../../support/cli.js';
import { resultOf, STUDY, testRedis, until } from '../support/processes.js';
import { hasRedis } from '../support/redis.js';
import { documentedUser, failOver, queued } from './support.js';

const INSTALL_TIMEOUT = 400_000;
const exec = promisify(execFile);
const npm = async (cwd, ...args) => (await exec('npm', args, { cwd })).stdout;

const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
/** The lowest version of each alternative of a range such as `^5.1.0 || ^6.0.0`. */
const floors = (name) => manifest.peerDependencies[name].match(/\d+\.\d+\.\d+/g);
const PEERS = [
  ...floors('bullmq').map((version, i) => [version, floors('ioredis').at(i)]),
  ['5', '5'],
];

describe.skipIf(!process.env.LSHAPED_TEST_INSTALL || !hasRedis)('installed beside', () => {
  let folder, app, tarball, expected;
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'lshaped-peers-'));
    // A copy without scripts: npm runs `prepare` even when told not to, and other tests use dist/.
    const source = join(folder, 'source');
    for (const name of ['dist', 'schema']) {
      cpSync(join(ROOT, name), join(source, name), { recursive: true });
    }
    writeFileSync(join(source, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
    tarball = join(source, (await npm(source, 'pack')).trim().split('\n').at(-1));
    // One folder serves every case, so that lshaped's own dependencies are installed once.
    app = join(folder, 'app');
    mkdirSync(app);
    writeFileSync(join(app, 'package.json'), '{ "private": true }');
    expected = await resultOf({ finished: runCli(STUDY) });
  });

  function startInstalled(args) {
    const main = join(app, 'node_modules/lshaped', manifest.bin.lshaped);
    const running = exec(process.execPath, [main, ...args], { cwd: ROOT });
    const { child } = running;
    onTestFinished(() => void child.kill('SIGKILL'));
    let log = '';
    child.stderr.on('data', (text) => (log += text));
    const said = async (pattern) => {
      await until(() => pattern.test(log) || child.stderr.readableEnded);
      expect(log).toMatch(pattern);
    };
    const finished = running.then((output) => ({ code: 0, ...output })).catch((failed) => failed);
    return { child, said, finished };
  }

  test.each(PEERS)(
    'bullmq@%s and ioredis@%s, a restricted study and its worker outlast a failover',
    async (bullmq, ioredis) => {
      const flags = ['--prefer-offline', '--no-audit', '--no-fund', '--ignore-scripts'];
      await npm(app, 'install', ...flags, tarball, `bullmq@${bullmq}`, `ioredis@${ioredis}`);
      const { port, client } = await testRedis();
      const { url, denials } = await documentedUser(client, port);
      const worker = startInstalled(['worker', '--queue', url, '--workers', '1', '--lock', '1']);
      const study = startInstalled(queued(url));
      await failOver(client, worker, study, 0);
      expect(await resultOf(study)).toEqual(expected);
      worker.child.kill('SIGTERM');
      const { code, stderr } = await worker.finished;
      expect(code, stderr).toBe(0);
      expect(stderr).not.toMatch(/error/i);
      expect(await denials()).toEqual([]);
    },
    INSTALL_TIMEOUT,
  );
});
