import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { ROOT, runCli, runJson, startCli, withoutSeconds } from '../support/cli.js';

const EXAMPLE = 'instances/yu2020-example.json';
const HARD = 'instances/ladder/mixed-80-30-20-20.json';
const SMALL = '--scenarios 6 --replications 3 --reference 40 --tolerance 1'.split(' ');
const folder = mkdtempSync(join(tmpdir(), 'lshaped-cli-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Maximise 3 × sold − 1 × stock, where demand is 10 or 20 and `sold` is whole: 25, at 20. */
function writeSmps() {
  const files = {
    cor: `NAME shop\nROWS\n N gain\n L room\n L have\n L want\nCOLUMNS\n stock gain -1 room 1\n stock have -1
 m 'MARKER' 'INTORG'\n sold gain 3 have 1\n sold want 1\n m 'MARKER' 'INTEND'\nRHS\n rhs room 99 want 15\nBOUNDS\n UP b sold 99`,
    tim: 'TIME shop\nPERIODS\n stock room one\n sold have two',
    sto: 'STOCH shop\nINDEP DISCRETE\n rhs want 10 two 0.5\n rhs want 20 two 0.5',
  };
  for (const [kind, text] of Object.entries(files)) {
    writeFileSync(join(folder, `shop.${kind}`), `${text}\nENDATA\n`);
  }
  return join(folder, 'shop.cor');
}

describe('a result', () => {
  test('is alone on standard output, and progress is plain lines on standard error', async () => {
    const { code, stdout, stderr } = await runCli(['solve', EXAMPLE, '--scenarios', '5', '--json']);
    expect(code).toBe(0);
    const result = JSON.parse(stdout);
    expect(result).toMatchObject({ format: 'lshaped-result/1', status: 'optimal' });
    expect(result.gap).toBeCloseTo((result.objective - result.bound) / (1 + result.objective), 12);
    expect(stderr).toMatch(/Goal for cost/);
    expect(stderr.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });

  test('of the whole study does not depend on the worker count', async () => {
    const args = ['saa', EXAMPLE, ...SMALL, '--full', '--sweep', '3', '--points', '3'];
    const one = await runJson([...args, '--workers', '1']);
    const three = await runJson([
      ...args,
      '--workers',
      '3',
      '--report',
      join(folder, 'study.html'),
    ]);
    expect(one.code).toBe(0);
    expect(withoutSeconds(three.result)).toEqual(withoutSeconds(one.result));
    expect(Object.keys(one.result.phases)).toEqual(['cost', 'risk', 'goal']);
    expect(Object.keys(one.result)).toEqual(
      expect.arrayContaining(['sweep', 'vss', 'evpi', 'front']),
    );
    expect(readFileSync(join(folder, 'study.html'), 'utf8')).toContain('<svg');
  });

  test('of version 1 keeps all its fields', async () => {
    const paths = (value, path = '') =>
      typeof value !== 'object' || value === null || path.endsWith('variables')
        ? [path]
        : Object.entries(value).flatMap(([key, inner]) =>
            paths(inner, Array.isArray(value) ? path : `${path}.${key}`),
          );
    const stored = JSON.parse(readFileSync(join(ROOT, 'test/fixtures/results/saa-listed.json')));
    const { result } = await runJson([
      'saa',
      writeSmps(),
      '--maximize',
      '--relax-recourse',
      '--full',
    ]);
    expect(paths(result)).toEqual(expect.arrayContaining(paths(stored)));
    expect(result.objective).toBeCloseTo(stored.objective, 6);
  });

  test('reads as a recommendation', async () => {
    const { stdout, stderr } = await runCli([
      'saa',
      EXAMPLE,
      ...SMALL,
      '--quiet',
      '--force-open',
      't4',
    ]);
    expect(stdout).toMatch(
      /^Converged.*\n\nOpen: .*t4:standard.*\n +Expected cost +\d\d,\d{3},\d{3} /,
    );
    expect(stdout).toMatch(/With 95% confidence, no design is more than [\d.]+% better/);
    expect(stderr).not.toMatch(/solving/);
  });

  test('counts the integer recourse variables, as `check` does', async () => {
    const args = [writeSmps(), '--maximize'];
    const [solved, checked, relaxed, { stdout }] = await Promise.all([
      runJson(['solve', ...args, '--method', 'monolithic', '--workers', '1']),
      runJson(['check', ...args]),
      runJson(['check', ...args, '--relax-recourse']),
      runCli(['check', ...args]),
    ]);
    const size = { columns: 1, rows: 2, randomValues: 1 };
    expect(solved.result.objective).toBeCloseTo(25);
    expect(solved.result.model.recourseSize).toEqual({ ...size, integer: 1 });
    expect(checked.result.recourse).toEqual({ ...size, integer: 1 });
    expect(relaxed.result.recourse).toEqual(size);
    expect(stdout).toMatch(/second +1 +1 +2\n/);
  });

  test('of a maximised relaxation says so', async () => {
    const args = [writeSmps(), '--maximize', '--relax-recourse'];
    const { stdout } = await runCli(['solve', ...args]);
    expect(stdout).toMatch(/This is the relaxation[^]*stock +20\n.*maximised\) +25\n/);
    const { result } = await runJson(['evaluate', ...args, '--open', 'stock=12.5']);
    expect(result).toMatchObject({ objective: 21.25, model: { relaxedRecourse: true } });
    const limited = await runCli(['solve', ...args, '--enumeration-limit', '1']);
    expect(limited).toMatchObject({ code: 2, stderr: expect.stringContaining('--scenarios') });
  });
});

describe('the exit code', () => {
  test.each([
    [['solve', EXAMPLE, '--gap', 'tiny'], /--gap/],
    [['solve', EXAMPLE, '--time-limit', '-1'], /--time-limit: must be/],
    [['solve', EXAMPLE, '--workers', '5000'], /workers: /],
    [['evaluate', EXAMPLE, '--open', 't2,r9'], /--open: "r9" is not/],
    [['saa', EXAMPLE, '--report', join(folder, 'no', 'such', 'x.html')], /x\.html/],
    [['solve', 'missing.json'], /missing\.json/],
  ])('is 2 for %j', async (args, message) => {
    const { code, stdout, stderr } = await runCli(args);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n +at /);
  });

  test.each([
    ['solve', '--force-closed', 't1,t2,t3,t4'],
    ['saa', '--force-closed', 't1,t2,t3,t4'],
    ['front', '--force-closed', 't1,t2,t3,t4'],
    ['evaluate', '--open', 't5,r1,r3,r5,d1'],
  ])('is 3, with the cause, for an infeasible %s', async (command, ...flags) => {
    const { code, result } = await runJson([command, EXAMPLE, '--scenarios', '3', ...flags]);
    expect([code, result.status]).toEqual([3, 'infeasible']);
    expect(result.diagnosis.join()).toMatch(/treatment capacity/);
  });

  test.each(['solve', 'saa'])('is 4 when %s has no time', async (command) => {
    const { code, stdout } = await runCli([command, EXAMPLE, '--time-limit', '0']);
    expect([code, stdout]).toEqual([4, expect.stringMatching(/^Cut short by the time limit/)]);
  });

  test('is 130 after Ctrl-C, with the best design and the bound', async () => {
    const args = [
      'solve',
      HARD,
      '--objective',
      'cost',
      '--scenarios',
      '40',
      '--gap',
      '0',
      '--json',
    ];
    const { child, finished } = startCli(args);
    child.stderr.on('data', (text) => /gap \d/.test(text) && !child.killed && child.kill('SIGINT'));
    const { code, stdout } = await finished;
    const { status, open, bound, objective } = JSON.parse(stdout);
    expect([code, status]).toEqual([130, 'interrupted']);
    expect(open.length).toBeGreaterThan(0);
    expect(bound).toBeGreaterThan(0);
    expect(bound).toBeLessThan(objective);
  });
});
