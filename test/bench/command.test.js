import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { ROOT } from '../support/cli.js';

const SMALL = 'city-30-10-10';

function bench(args, env) {
  const options = { cwd: ROOT, encoding: 'utf8', env: { ...process.env, ...env } };
  const run = spawnSync(process.execPath, ['.bench/main.js', ...args], options);
  const table = run.stdout.match(/^\|.*/gm) ?? [];
  return { ...run, rows: table.slice(2).map((row) => row.slice(2, -2).split(' | ')) };
}

/** A record of the monolithic method's runs on the small network. */
function recordOf(...entries) {
  const folder = mkdtempSync(join(tmpdir(), 'lshaped-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const lines = entries.map(({ limit, bound }) => {
    const run = { status: 'time-limit', seconds: limit, value: null, bound };
    return `${JSON.stringify({ name: SMALL, solver: 'Monolithic', limit, gap: 1e-4, run })}\n`;
  });
  writeFileSync(join(folder, 'runs.jsonl'), lines.join(''));
  return ['--solvers', 'benders', '--limit', '100', '--record', join(folder, 'runs.jsonl')];
}

it('sets new runs beside the recorded ones that had the same limit', () => {
  const flags = recordOf({ limit: 100, bound: 0 }, { limit: 5, bound: 1e12 });
  const { status, rows, stderr } = bench(['families', SMALL, `${SMALL}.smps`, ...flags]);
  const ours = ['1', '1', expect.stringMatching(/^[\d.]+$/), expect.stringMatching(/^0\.0[01]%$/)];
  const baseline = ['0', '> 100 (1 at the limit)', 'no design', expect.stringMatching(/^> .*×$/)];
  expect(rows).toEqual([
    ['`city` networks', ...ours, ...baseline],
    ['`city`, exported as SMPS', ...ours, 'not run', '', '', ''],
  ]);
  expect(stderr.match(/Benders: optimal/g)).toHaveLength(2);
  expect(status).toBe(0);
});

it('prints its table and fails when a bound passes a value', () => {
  const flags = recordOf({ limit: 100, bound: 1e12 });
  const { status, rows, stderr } = bench(['families', SMALL, ...flags]);
  expect(stderr).toMatch(/FAILED city-30-10-10: the bound \d+ of Monolithic passes/);
  expect(rows).toHaveLength(1);
  expect(status).toBe(1);
});

it('says which families it skips for want of the public sets', () => {
  const { status, stdout, rows } = bench(['families', 'snip'], { LSHAPED_PUBLIC: 'absent' });
  expect(stdout).toContain('Skipped `snip`');
  expect([status, rows]).toEqual([0, []]);
});

it('refuses a name that it does not know', () => {
  const { status, stderr } = bench(['ablation', 'citty']);
  expect(stderr).toContain('no family or member is called citty');
  expect(status).toBe(2);
});

it('turns off only the accelerations that are named', () => {
  const { status, rows } = bench(['ablation', SMALL, '--only', 'heuristics']);
  expect(rows.map(([label]) => label)).toEqual(['nothing (seconds)', '`heuristics`']);
  expect(status).toBe(0);
});

it('sets large work beside one worker, with its spread', () => {
  const { status, rows } = bench(['large', '--only', 'smallest', '--seeds', '1,2', '--one-worker']);
  const spread = expect.stringMatching(/^[\d.]+ \([\d.]+ to [\d.]+\)$/);
  const [megabytes, ratio] = [/^\d+$/, /^[\d.]+×$/].map((form) => expect.stringMatching(form));
  expect(rows).toEqual([[`\`${SMALL}\`, cost`, '2', spread, megabytes, spread, ratio]]);
  expect(status).toBe(0);
});
