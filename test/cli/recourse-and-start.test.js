import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { exportModel, ModelBuilder } from '../../dist/index.js';
import { knapsack } from '../api/models.js';
import { scratchFolder } from '../parallel/support/folders.js';
import { runCli, runJson } from '../support/cli.js';

/** Writes the model as SMPS, and returns a function that names files beside it. */
async function folderWith(model) {
  const folder = scratchFolder();
  const { core, time, stoch } = await exportModel(model, { format: 'smps' });
  for (const [ending, text] of Object.entries({ cor: core, tim: time, sto: stoch })) {
    writeFileSync(join(folder, `model.${ending}`), text);
  }
  return (name = 'model.cor') => join(folder, name);
}

test('the recourse goes to a CSV file, in which names stay text and numbers numbers', async () => {
  const model = new ModelBuilder()
    .firstStage('order', { cost: 1, max: 5 })
    .recourse('sold', { cost: -3 })
    .constraint('stock', { sold: 1, order: -1 }, { max: 'gift' })
    .scenarios([{ values: { gift: 1 } }, { values: { gift: 2 } }]);
  const file = await folderWith(model);
  for (const name of ['model.cor', 'model.tim']) {
    writeFileSync(file(name), readFileSync(file(name), 'utf8').replaceAll('sold', '=1+1'));
  }
  const { stdout } = await runJson(['solve', file(), '--recourse', file('own.csv')]);
  const text = readFileSync(file('own.csv'), 'utf8');
  expect(parse(text, { bom: true }).slice(0, 4)).toEqual([
    ['scenario', 'probability', 'kind', 'name', 'value'],
    ['1', '0.5', 'objective', 'cost', '-13'],
    ['1', '0.5', 'variable', "'=1+1", '6'],
    ['1', '0.5', 'dual', 'stock', '-3'],
  ]);

  writeFileSync(file('result.json'), stdout);
  await runCli(['report', file('result.json'), '--recourse', file('later.csv')]);
  expect(readFileSync(file('later.csv'), 'utf8')).toBe(text);
  expect((await runJson(['solve', file(), '--recourse'])).result.recourse).toHaveLength(2);
  for (const [value, message] of [
    [[], '--recourse: name a CSV file, or add --json'],
    [[file('model.tim')], 'model.tim'],
  ]) {
    const refusal = await runCli(['solve', file(), '--recourse', ...value]);
    expect(refusal).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  }
});

test('a solve starts from a saved result or from names, and stops at a node limit', async () => {
  const file = await folderWith(knapsack());
  const best = await runJson(['solve', file(), '--gap', '0']);
  writeFileSync(file('best.json'), best.stdout);
  for (const start of [file('best.json'), best.result.open.join()]) {
    const flags = ['--gap', '0', '--node-limit', '1', '--start', start];
    const { code, result } = await runJson(['solve', file(), ...flags]);
    expect([code, result.status]).toEqual([4, 'node-limit']);
    expect(result.objective).toBeCloseTo(best.result.objective, 6);
  }
  const doubted = await runCli(['solve', file(), '--start', file('best.json'), '--start', 'x0=2']);
  expect(doubted.code).toBe(0);
  expect(doubted.stderr.match(/warning: The start is not feasible/g)).toHaveLength(1);
  const bare = await runCli(['report', file('best.json'), '--recourse', file('none.csv')]);
  expect(bare).toMatchObject({ code: 2, stderr: expect.stringContaining('has none') });
});
