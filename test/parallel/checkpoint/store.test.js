import { cpSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { checkpointExecutor } from '../../../dist/parallel/checkpoint/executor.js';
import { CheckpointStore } from '../../../dist/parallel/checkpoint/store.js';
import { contentsOf, scratchFolder, storedResults } from '../support/folders.js';
import { priceJob, solveJob } from '../support/toy-model.js';

const MANIFEST = 'lshaped-checkpoint.json';
const STUDY = {
  release: '0.1.0',
  instance: { name: 'toy', hash: 'abc' },
  settings: { '--seed': '1', '--weights': [0.5, 0.5] },
};
const OUTCOMES = [{ status: 'infeasible', objective: Infinity, bound: 0.1 + 0.2 }];

async function open(folder, { study = STUDY, result = OUTCOMES } = {}) {
  const run = vi.fn(async () => result);
  const store = await CheckpointStore.open(folder, study);
  return { inner: run, ...checkpointExecutor({ run }, store) };
}

async function filledFolder() {
  const folder = scratchFolder();
  await (await open(folder)).run(solveJob());
  return folder;
}

test('a stored job is not run again, and another job is', async () => {
  const { run, inner } = await open(await filledFolder());
  expect(await run(solveJob())).toEqual(OUTCOMES);
  expect(inner).not.toHaveBeenCalled();
  await run(priceJob());
  expect(inner).toHaveBeenCalledOnce();
});

test('a folder of format 1 is read', async () => {
  const folder = scratchFolder();
  cpSync(new URL('../../fixtures/checkpoint-1', import.meta.url), folder, { recursive: true });
  const { run } = await open(folder, { result: 'recomputed' });
  expect(await run(solveJob())).toEqual(OUTCOMES);
});

test.each(['interrupted', 'time-limit'])(
  'a result with status %s is not stored',
  async (status) => {
    const folder = scratchFolder();
    const result = [...OUTCOMES, { status }];
    expect(await (await open(folder, { result })).run(solveJob())).toBe(result);
    expect(storedResults(folder)).toEqual([]);
  },
);

test.each([
  ['cut short', (text) => text.slice(0, 40)],
  ['empty', () => ''],
  ['zeroed', (text) => '\0'.repeat(text.length)],
  ['other JSON', () => 'null'],
  ['changed in one digit', (text) => text.replace('0.30', '0.31')],
])('files that are %s are written again', async (_, damage) => {
  const folder = await filledFolder();
  const whole = contentsOf(folder);
  for (const name in whole) writeFileSync(join(folder, name), damage(whole[name]));
  const { run, inner } = await open(folder);
  expect(await run(solveJob())).toEqual(OUTCOMES);
  expect(inner).toHaveBeenCalledOnce();
  expect(contentsOf(folder)).toEqual(whole);
});

test.each([
  [{ instance: { name: 'city', hash: 'def' } }, 'the instance was "toy", not "city"'],
  [{ instance: { name: 'toy', hash: 'def' } }, 'the instance "toy" has changed'],
  [{ settings: { ...STUDY.settings, '--seed': '2' } }, '--seed was "1", not "2".'],
  [{ settings: { '--seed': '1', '--gap': 0 } }, '[0.5,0.5], not unset; --gap was unset, not 0'],
])('the folder of another study is refused and left as it is: %j', async (change, message) => {
  const folder = await filledFolder();
  const before = contentsOf(folder);
  await expect(open(folder, { study: { ...STUDY, ...change } })).rejects.toThrow(message);
  expect(contentsOf(folder)).toEqual(before);
});

test('a later release goes on from the stored jobs', async () => {
  const { run, inner } = await open(await filledFolder(), {
    study: { ...STUDY, release: '0.2.0' },
  });
  expect(await run(solveJob())).toEqual(OUTCOMES);
  expect(inner).not.toHaveBeenCalled();
});

test('a later format is refused, not taken for a torn file', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, MANIFEST), '{"version":2}');
  await expect(open(folder)).rejects.toThrow('its format is version 2');
  expect(readFileSync(join(folder, MANIFEST), 'utf8')).toBe('{"version":2}');
});

test('of two studies that start in one folder at once, one is refused', async () => {
  const folder = join(scratchFolder(), 'new', 'folder');
  const studies = [STUDY, { ...STUDY, settings: {} }];
  const runs = await Promise.allSettled(studies.map((study) => open(folder, { study })));
  expect(runs.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
});

test("without its manifest, a folder still never gives another instance's result", async () => {
  const folder = await filledFolder();
  rmSync(join(folder, MANIFEST));
  const study = { ...STUDY, instance: { name: 'city', hash: 'def' } };
  expect(await (await open(folder, { study, result: [] })).run(solveJob())).toEqual([]);
});

test.skipIf(!existsSync('/dev/full'))('a full disk is named as the cause', async () => {
  const folder = await filledFolder();
  const path = join(folder, storedResults(folder)[0]);
  const store = await CheckpointStore.open(folder, STUDY);
  rmSync(path);
  symlinkSync('/dev/full', path);
  await expect(store.write(solveJob(), OUTCOMES)).rejects.toThrow(/disk is full.*same study/);
});

test('a file in place of the folder is refused', async () => {
  await expect(open(join(await filledFolder(), MANIFEST))).rejects.toThrow('is a file');
});

test('a solve to the full gap answers a rough one, and never the other way round', async () => {
  const job = solveJob();
  const rough = { ...job, settings: { ...job.settings, roughGap: 0.01, inherited: [[1]] } };
  const finished = await open(await filledFolder(), { result: 'recomputed' });
  expect(await finished.run(rough)).toEqual(OUTCOMES);

  const { run, inner } = await open(scratchFolder());
  await run(rough);
  await run(job);
  expect(inner).toHaveBeenCalledTimes(2);
});
