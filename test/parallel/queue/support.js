import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { singleCriterion } from '../../../dist/problem/criterion.js';
import { ROOT } from '../../support/cli.js';
import { STUDY, until } from '../support/processes.js';
import { freePort } from '../support/redis.js';
import { solveJob } from '../support/toy-model.js';

export const network = (name) => ({
  kind: 'network',
  data: JSON.parse(readFileSync(join(ROOT, 'instances', `${name}.json`), 'utf8')),
});
export const EXAMPLE = network('yu2020-example');
export const costJob = (set) => ({ ...solveJob(set), criteria: [singleCriterion(0, 2)] });
export const queued = (url, ...more) => [...STUDY, '--workers', '1', '--queue', url, ...more];
export const jobKeys = (client) => client.keys(`lshaped:jobs:${'?'.repeat(64)}`);

/** Suspends a worker at a moment when it holds a job, and gives that job's id. */
export async function freezeMidJob(worker, client) {
  await worker.said(/Started/);
  return until(async () => {
    worker.child.kill('SIGSTOP');
    await client.ping();
    const [id] = await client.lrange('lshaped:jobs:active', 0, 0);
    if (!id) worker.child.kill('SIGCONT');
    return id;
  });
}

/** Makes Redis the replica of a primary that is not there. */
export const demote = async (client) => client.replicaof('127.0.0.1', await freePort());
export const promote = (client) => client.replicaof('NO', 'ONE');

/** A failover in mid-job, long enough for several attempts and for a lock of one second to lapse. */
export async function failOver(client, worker, study, ms = 2000) {
  await freezeMidJob(worker, client);
  await demote(client);
  worker.child.kill('SIGCONT');
  await Promise.all([worker, study].map(({ said }) => said(/is refusing commands/)));
  await sleep(ms);
  await promote(client);
}

/** Runs the documented `ACL SETUSER` line. `denials` lists what Redis has since refused the user. */
export async function documentedUser(client, port) {
  const page = readFileSync(join(ROOT, 'docs/deployment.md'), 'utf8');
  await client.call(...page.match(/^ACL SETUSER .*/m)[0].split(' '));
  const denials = async () =>
    (await client.acl('LOG', 100))
      .map((entry) => entry[entry.indexOf('object') + 1])
      .filter((object) => !/^client(\|setinfo|\|maint_notifications)?$/.test(object));
  return { url: `redis://lshaped:PASSWORD@127.0.0.1:${port}`, denials };
}
