import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import createHighs from 'highs';
import { afterAll, expect, test } from 'vitest';
import * as lshaped from '../../dist/index.js';
import { scratchFolder } from '../parallel/support/folders.js';
import { AWKWARD_NAMES, smallNetwork } from '../report/study-network.js';
import { ROOT, runCli } from '../support/cli.js';
import { newsvendor } from './models.js';

const { createSolver, exportModel, loadModel, ModelBuilder, renderReport } = lshaped;
const solver = createSolver({ workers: 2 });
afterAll(() => solver.dispose());

const EXAMPLE = join(ROOT, 'instances/yu2020-example.json');

test('renderReport gives the page that the command line writes', async () => {
  const result = await solver.saa(smallNetwork(AWKWARD_NAMES), { recourse: true });
  const saved = join(scratchFolder(), 'result.json');
  writeFileSync(saved, JSON.stringify(result));
  expect((await runCli(['report', saved])).code).toBe(0);
  const page = await renderReport(result);
  expect(page).toBe(readFileSync(saved.replace(/json$/, 'html'), 'utf8'));
  expect(page).not.toContain('<script>');
});

test.each([
  [smallNetwork(), /result: this is a network, not a result/],
  [Promise.resolve(), /await the study/],
  [{ format: 'lshaped-result/1', command: 'solve' }, /result, model: this field is missing/],
  [undefined, /not a result/],
])('renderReport refuses what is no result', async (given, message) => {
  await expect(renderReport(given)).rejects.toThrow(message);
});

test.each(['mps', 'lp'])(
  'exportModel gives the %s that the command line prints',
  async (format) => {
    const flags = ['--scenarios', '2', '--force-open', 'r2', '--workers', '1', '--format', format];
    const { stdout } = await runCli(['export', EXAMPLE, ...flags]);
    const options = { scenarios: 2, forceOpen: ['r2'], workers: 1, format };
    expect(stdout).toContain('r2');
    expect(await exportModel(await loadModel(EXAMPLE), options)).toBe(stdout);
  },
);

test("a sampler's model is exported with the scenarios that solve draws", async () => {
  const model = newsvendor().sampler((random) => ({ demand: random.uniform(10, 30) }));
  const options = { scenarios: 7, seed: 'x', gap: 0 };
  const { objective } = await solver.solve(model, options);
  const lp = await exportModel(model, { ...options, format: 'lp' });
  expect((await createHighs()).solve(lp).ObjectiveValue).toBeCloseTo(objective, 6);

  const { core, time, stoch } = await exportModel(model, { ...options, format: 'smps' });
  const folder = scratchFolder();
  for (const [ending, text] of Object.entries({ cor: core, tim: time, sto: stoch })) {
    writeFileSync(join(folder, `news.${ending}`), text);
  }
  const read = await solver.solve(await loadModel(join(folder, 'news.cor')), { gap: 0 });
  expect(read.objective).toBeCloseTo(objective, 6);
});

test('the warnings of an export go to onNotice', async () => {
  const notices = [];
  const text = await exportModel(newsvendor(1), { onNotice: (one) => notices.push(one) });
  expect(text).toContain('OBJSENSE');
  expect(notices).toEqual([expect.stringContaining('maximised')]);
});

const opaque = new ModelBuilder().firstStage('x').oracle(new URL('./oracles.js', import.meta.url));

test.each([
  [newsvendor(1), { format: 'xlsx' }, /options.format: expected mps, lp or smps, got "xlsx"/],
  [newsvendor(1), { out: 'a.mps' }, /options.out: is unknown/],
  [newsvendor(1), { scenarios: 0 }, /options.scenarios: must be/],
  [smallNetwork(), { format: 'smps' }, /SMPS holds one objective/],
  [opaque, {}, /model: its recourse is an oracle/],
])('exportModel refuses what it cannot write', async (model, options, message) => {
  await expect(exportModel(model, options)).rejects.toThrow(message);
});
