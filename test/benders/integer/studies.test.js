/** Whole studies by the integer L-shaped method, on threads, from a checkpoint and through a queue. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exportModel, ModelBuilder, solve } from '../../../dist/index.js';
import { scratchFolder, storedResults } from '../../parallel/support/folders.js';
import { resultOf, start, startWorker, testRedis } from '../../parallel/support/processes.js';
import { hasRedis } from '../../parallel/support/redis.js';
import { hasPublic, PUBLIC } from '../../support/public.js';

/** The number of vans has five values, so the search writes it in binaries. */
const fleet = new ModelBuilder()
  .firstStage('vans', { type: 'integer', max: 4, cost: 7 })
  .firstStage('depot', { type: 'binary', cost: 9 })
  .recourse('trips', { type: 'integer', cost: 2 })
  .recourse('lorries', { type: 'integer', max: 2, cost: 5 })
  .recourse('hired', { type: 'integer', cost: 17 })
  .constraint('fleet', { trips: 1, vans: -2 }, { max: 0 })
  .constraint('parking', { lorries: 1, depot: -2 }, { max: 0 })
  .constraint('load', { trips: 3, lorries: 7, hired: 4 }, { min: 'load' })
  .distributions({ load: { uniform: [5, 30] } });

async function study() {
  const folder = scratchFolder();
  const { core, time, stoch } = await exportModel(fleet, { format: 'smps', scenarios: 80 });
  for (const [ending, text] of Object.entries({ cor: core, tim: time, sto: stoch }))
    writeFileSync(join(folder, `fleet.${ending}`), text);
  return [
    ...['saa', join(folder, 'fleet.cor'), '--json', '--cvar-weight', '0.3', '--gap', '0'],
    ...['--scenarios', '12', '--max-scenarios', '12', '--replications', '3', '--reference', '60'],
  ];
}

test('threads and a checkpoint leave a study as it is, and the monolithic method agrees', async () => {
  const [command, checkpoint] = [await study(), scratchFolder()];
  const run = (...flags) => resultOf(start([...command, ...flags]));
  const alone = await run('--workers', '1');
  expect(alone.result.settings.method).toBe('benders');
  expect(await run('--workers', '3', '--checkpoint', checkpoint)).toEqual(alone);
  const stored = storedResults(checkpoint);
  expect(stored).not.toEqual([]);
  expect(await run('--checkpoint', checkpoint)).toEqual(alone);
  expect(storedResults(checkpoint)).toEqual(stored);
  const { result } = await run('--method', 'monolithic');
  expect(result.variables).toEqual(alone.result.variables);
  expect(result.objective).toBeCloseTo(alone.result.objective, 7);
});

test.skipIf(!hasRedis)('so does a queue', async () => {
  const [command, { url }] = [await study(), await testRedis()];
  startWorker(url);
  const queued = await resultOf(start([...command, '--queue', url]));
  expect(queued).toEqual(await resultOf(start(command)));
});

test('the digits of an integer stay out of starts, fixings and results', async () => {
  const options = { scenarios: 8, gap: 0, workers: 2 };
  const best = await solve(fleet, { ...options, start: { vans: 3, depot: 1 } });
  const expected = await solve(fleet, { ...options, method: 'monolithic' });
  expect(best.variables).toEqual(expected.variables);
  const held = await solve(fleet, { ...options, fix: { vans: 3 } });
  const valued = await solve(fleet, { ...options, fix: { vans: 3 }, method: 'monolithic' });
  expect(held.variables.vans).toBe(3);
  expect(held.objective).toBeCloseTo(valued.objective, 7);
});

describe.skipIf(!hasPublic)('published optima', () => {
  test.each([
    ['sslp_5_25-100', -127.37],
    ['sslp_15_45-10', -260.5],
  ])('of %s', async (name, optimum) => {
    const path = join(PUBLIC, 'siplib', 'sslp', `${name}.cor`);
    const { result } = await resultOf(start(['solve', path, '--gap', '0', '--json']));
    expect([result.status, result.settings.method]).toEqual(['optimal', 'benders']);
    expect(result.objective).toBeCloseTo(optimum, 6);
  });
});
