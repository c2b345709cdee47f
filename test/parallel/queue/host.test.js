import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { testRedis } from '../support/processes.js';
import { freePort, hasRedis } from '../support/redis.js';

const HOST = fileURLToPath(new URL('host.js', import.meta.url));

test.skipIf(!hasRedis).for(['healthy', 'read-only', 'full', 'gone'])(
  'overlapping studies print nothing and let their host end when Redis is %s',
  async (ending, { signal }) => {
    // BullMQ would warn of this policy.
    const { url } = await testRedis({ args: ['--maxmemory-policy', 'volatile-lru'] });
    const args = [HOST, url, ending, await freePort()];
    const output = await promisify(execFile)(process.execPath, args, { signal });
    expect(output).toEqual({ stdout: 'done\n', stderr: '' });
  },
);
