import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { createSolver, loadModel, ModelBuilder } from '../../dist/index.js';
import { scratchFolder, storedResults } from '../parallel/support/folders.js';
import { resultOf, start, startWorker, STUDY, testRedis } from '../parallel/support/processes.js';
import { hasRedis } from '../parallel/support/redis.js';
import { asFromLibrary, ROOT, withoutSeconds } from '../support/cli.js';
import { knapsack, newsvendor } from './models.js';

const solver = createSolver({ workers: 2 });
afterAll(() => solver.dispose());

const SMALL = {
  scenarios: 6,
  maxScenarios: 6,
  replications: 3,
  reference: 40,
  maxFailureRate: 0.5,
};

test("a program resumes the command line's checkpoint, and gets its result", async () => {
  const checkpoint = scratchFolder();
  const printed = await resultOf(start([...STUDY, '--checkpoint', checkpoint]));
  const stored = storedResults(checkpoint);
  const notices = [];
  const model = await loadModel(join(ROOT, STUDY[1]));
  const onNotice = (text) => notices.push(text);
  const result = await solver.saa(model, { ...SMALL, checkpoint, onNotice });
  expect(withoutSeconds(result)).toEqual(asFromLibrary(printed.result));
  expect(storedResults(checkpoint)).toEqual(stored);
  expect(notices).toEqual([`Resuming from ${checkpoint} (finished jobs: ${stored.length}).`]);
  await expect(solver.saa(model, { ...SMALL, checkpoint, nodeLimit: 5 })).rejects.toThrow(
    /options.checkpoint: .* another study: --node-limit was unset, not 5/,
  );
});

test('a solve that ends at its node limit is stored', async () => {
  const options = { gap: 0, nodeLimit: 2, checkpoint: scratchFolder() };
  const first = await solver.solve(knapsack(), options);
  expect(first.status).toBe('node-limit');
  // Even its timings are the stored ones.
  expect((await solver.solve(knapsack(), options)).statistics).toEqual(first.statistics);
});

test('a sampler that has changed only in its tail gets no stale jobs', async () => {
  const model = (rare) =>
    newsvendor()
      .constant('loss')
      .sampler((random) => ({ demand: 20, loss: random() < 0.002 ? rare : 0 }));
  const options = { scenarios: 2000, checkpoint: scratchFolder() };
  const mild = await solver.solve(model(-1), options);
  const stored = storedResults(options.checkpoint);
  expect((await solver.solve(model(-1), options)).statistics).toEqual(mild.statistics);
  expect(storedResults(options.checkpoint)).toEqual(stored);
  const severe = await solver.solve(model(-1000), options);
  expect(40 - severe.objective).toBeCloseTo(1000 * (40 - mild.objective), 6);
  expect(severe.objective).toBeLessThan(39.9);
});

test("a checkpoint knows an oracle's code and data, and says what it cannot know", async () => {
  const module = join(scratchFolder(), 'oracle.mjs');
  const code = "export default (data) => () => ({ value: data.get('fee'), gradient: [0] });";
  writeFileSync(module, code);
  const model = (fee) =>
    new ModelBuilder().firstStage('x', { max: 1 }).oracle(module, new Map([['fee', fee]]));
  const options = { checkpoint: scratchFolder() };
  expect(await solver.solve(model(7), options)).toMatchObject({ objective: 7, warnings: [] });
  expect((await solver.solve(model(7), options)).warnings.join()).toMatch(
    /what the module imports/,
  );
  await expect(solver.solve(model(8), options)).rejects.toThrow(/has changed/);
  writeFileSync(module, code.replace('value:', 'value: 1 +'));
  await expect(solver.solve(model(7), options)).rejects.toThrow(/has changed/);
});

test('a model that is code cannot go on a queue', async () => {
  const model = newsvendor().sampler((random) => ({ demand: random() }));
  await expect(solver.saa(model, { queue: true })).rejects.toThrow(
    'options.queue: workers take only data, and this model has a sampler',
  );
});

test.skipIf(!hasRedis)("a program's overlapping calls are served through a queue", async () => {
  const { url } = await testRedis();
  const worker = startWorker(url);
  const network = await loadModel(join(ROOT, STUDY[1]));
  const calls = (queue) =>
    Promise.all([
      solver.saa(network, { ...SMALL, objective: 'cost', queue }),
      solver.solve(network, { scenarios: 4, cvarWeight: 0.5, cvarLevel: 0.5, queue }),
      solver.solve(knapsack(), { nodeLimit: 3, start: { x0: 1 }, recourse: true, queue }),
    ]);
  expect(withoutSeconds(await calls(url))).toEqual(withoutSeconds(await calls(undefined)));
  await worker.said(/Ended solve job/);
});

test('a time limit also ends the wait for a queue that does not answer', async () => {
  const silent = createServer((socket) => socket.on('error', () => {}).resume());
  await once(silent.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => silent.close());
  const queue = `redis://127.0.0.1:${silent.address().port}`;
  const options = { queue, timeLimit: 0.5 };
  expect((await solver.solve(newsvendor(10), options)).status).toBe('time-limit');
});
