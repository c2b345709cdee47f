import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { CORE, STOCH, TIME } from '../formats/smps/texts.js';
import { runCli, runJson } from '../support/cli.js';

const folder = mkdtempSync(join(tmpdir(), 'lshaped-export-'));
afterAll(() => rmSync(folder, { recursive: true }));
const at = (name) => join(folder, name);
const hasCbc = !spawnSync('cbc', ['quit']).error;
const NETWORK = ['instances/yu2020-example.json', '--scenarios', '2'];

const SHOP = at('shop.cor');
for (const [ending, text] of Object.entries({ cor: CORE, tim: TIME, sto: STOCH })) {
  writeFileSync(at(`shop.${ending}`), text);
}
const optimum = async (args) =>
  (await runJson(['solve', ...args, '--gap', '1e-8'])).result.objective;

describe.skipIf(!hasCbc)('CBC confirms the optimum', () => {
  it.each([
    [
      'risk.mps',
      [...NETWORK, '--objective', 'risk', '--formulation', 'paper', '--force-closed', 't4'],
      [],
    ],
    ['goal.lp', [...NETWORK, '--goals', '4e7,9e7'], []],
    [
      'tail.lp',
      [
        'test/fixtures/planning/plan-214.json',
        '--goals',
        '8.36e9,4.44e10',
        '--cvar-weight',
        '0.3,0.8',
        '--cvar-level',
        '0.6',
        '--formulation',
        'paper',
      ],
      [],
    ],
    ['max.mps', [SHOP, '--maximize'], ['max']],
  ])('of %s', async (file, args, commands) => {
    const [expected, { code }] = await Promise.all([
      optimum(args),
      runCli(['export', ...args, '--out', at(file)]),
    ]);
    expect(code).toBe(0);
    execFileSync('cbc', [at(file), ...commands, 'solve', 'solution', at('solution')]);
    const [, found] = /^Optimal - objective value (\S+)/.exec(readFileSync(at('solution'), 'utf8'));
    expect(found / expected).toBeCloseTo(1, 5);
  });
});

it('writes a network as SMPS with the same optimum', async () => {
  const args = [...NETWORK, '--objective', 'cost'];
  const { result } = await runJson(['export', ...args, '--out', at('waste.smps')]);
  expect(result.files).toEqual(
    ['cor', 'tim', 'sto', 'smps'].map((ending) => at(`waste.${ending}`)),
  );
  const [copy, original] = await Promise.all([optimum([at('waste.smps')]), optimum(args)]);
  expect(copy / original).toBeCloseTo(1, 6);
});

it('solves for the goals, and prints the model alone', async () => {
  const { code, stdout } = await runCli(['export', ...NETWORK]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^NAME.*\nROWS\n[^]*goal_2[^]*\nENDATA\n$/m);
});

it.each([
  [[...NETWORK, '--format', 'smps', '--out', at('two')], /--objective: SMPS holds one objective/],
  [[SHOP, '--format', 'smps'], /--out: SMPS is three files/],
  [[SHOP, '--format', 'smps', '--out', at('shop')], /never overwritten/],
])('refuses bad usage %#', async (args, message) => {
  const { code, stderr } = await runCli(['export', ...args]);
  expect(stderr).toMatch(message);
  expect(code).toBe(2);
});
