/** A program that uses the queue as a library. It must print nothing but `done`, and end by itself. */
import { Redis } from 'ioredis';
import { parseQueueAddress } from '../../../dist/parallel/queue/address.js';
import { QueueExecutor } from '../../../dist/parallel/queue/coordinator.js';
import { priceJob } from '../support/toy-model.js';

const [url, ending, absentPort] = process.argv.slice(2);
const address = parseQueueAddress(url, { LSHAPED_QUEUE_PASSWORD: 'not needed' });
const client = new Redis(url, { retryStrategy: null }).on('error', () => {});
const endings = {
  healthy: async () => {},
  'read-only': () => client.replicaof('127.0.0.1', absentPort),
  full: () => client.config('SET', 'maxmemory-policy', 'noeviction').then(exhaust),
  gone: () => client.shutdown('NOSAVE').catch(() => {}),
};
const exhaust = () => client.config('SET', 'maxmemory', 1);
const careless = () => {
  throw new Error('a listener failed');
};

const { signal } = new AbortController();
const open = () =>
  QueueExecutor.open(address, { text: '', hash: 'model' }, {}, careless, { signal });
const executors = await Promise.all(Array.from({ length: 12 }, open));
const runAll = () => executors.map((each) => each.run(priceJob(), { signal }).catch(() => {}));
const runs = runAll();
await endings[ending]();
runs.push(...runAll());
await new Promise((resolve) => setTimeout(resolve, 100));
client.disconnect();
await Promise.all([...runs, ...[...executors, ...executors].map((each) => each.close())]);
console.log('done');
