/** Each call here would go on for ever, or for hours, if its limit did not hold. */
import { readFileSync } from 'node:fs';
import { afterAll, expect, test, vi } from 'vitest';
import { validateInstance } from '../../dist/formats/network/validation/validate.js';
import { createSolver, ModelBuilder } from '../../dist/index.js';
import { addDiagnosis } from '../../dist/pipeline/network/diagnosis-thread.js';
import { Limit } from '../../dist/study/limit.js';

const solver = createSolver({ workers: 2 });
afterAll(() => solver.dispose());

const vendor = (calls) =>
  new ModelBuilder()
    .firstStage('stock', { cost: 1, max: 200 })
    .oracle(new URL('./hanging-oracle.js', import.meta.url), calls);

test('an oracle that stops answering costs neither the design nor the solver', async () => {
  const calls = new Int32Array(new SharedArrayBuffer(4)).fill(30);
  const model = vendor(calls).distributions({ demand: { uniform: [0, 100] } });
  const stop = new AbortController();
  const call = solver.solve(model, { scenarios: 10, signal: stop.signal });
  await vi.waitUntil(() => Atomics.load(calls, 0) < 0, { timeout: 60_000 });
  stop.abort();
  const result = await call;
  expect(result).toMatchObject({ status: 'interrupted', statistics: { evaluations: 3 } });
  expect(result.objective).toBeGreaterThan(result.bound);
  expect(result.warnings.join()).toMatch(/final check was skipped/);
  calls.fill(1e9);
  expect((await solver.solve(model, { scenarios: 10 })).status).toBe('optimal');
});

test.each([
  ['solve', {}],
  ['evaluate', { values: { stock: 50 } }],
])("an abort ends a sampler's draws for %s", async (command, options) => {
  const stop = new AbortController();
  let draws = 0;
  const model = vendor(Int32Array.of(1e9)).sampler((random) => {
    if (++draws === 1000) setImmediate(() => stop.abort());
    return { demand: random() };
  });
  const result = await solver[command](model, { ...options, scenarios: 1e7, signal: stop.signal });
  expect(result.status).toBe('interrupted');
  expect(draws).toBeLessThan(100_000);
});

test('a diagnosis is given up at the limit', async () => {
  const file = new URL('../../instances/yu2020-example.json', import.meta.url);
  const network = validateInstance(JSON.parse(readFileSync(file)));
  const set = { kind: 'drawn', seed: '1', purpose: 'p', replication: 0, method: 'monte-carlo' };
  const result = { command: 'solve', warnings: [] };
  const plan = { settings: {}, sample: { set: { ...set, size: 2e6 } } };
  await addDiagnosis(new Limit({ timeLimit: 0 }), network, { result }, plan);
  expect(result.warnings).toEqual([expect.stringMatching(/no time to find out why/)]);
});
