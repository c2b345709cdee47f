import { afterEach, expect, test, vi } from 'vitest';
import { fit, table, widthOf } from '../../src/cli/columns.ts';
import { parseNames } from '../../src/cli/flag-values.ts';
import { ProgressDisplay } from '../../src/cli/progress.ts';
import { figure, gapLimit, percent } from '../../src/cli/text.ts';
import { percentLimit } from '../../src/report/format.ts';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

function shown(stream) {
  vi.stubEnv('TERM', 'xterm');
  const writes = [];
  const display = new ProgressDisplay({ ...stream, write: (text) => writes.push(text) });
  for (const [done, seconds] of [0, 0.01, 0.5, 3].entries()) {
    display.show({ kind: 'jobs', stage: 'Pricing\x1b[31m', done, total: 4, seconds });
  }
  display.end();
  return writes;
}

test('a terminal gets one line that is redrawn, fits and is cleared', () => {
  const writes = shown({ isTTY: true, columns: 32 });
  expect(writes.map((text) => text.replace('\r\x1b[2K', '>'))).toEqual([
    '>   0.0 s  Pricing [31m  0/4  [.',
    '>   0.5 s  Pricing [31m  2/4  [#',
    '>   3.0 s  Pricing [31m  3/4  [#',
    '>',
  ]);
});

test('a log gets a line now and then', () => {
  expect(shown({})).toEqual(['   0.0 s  Pricing [31m  0/4\n', '   3.0 s  Pricing [31m  3/4\n']);
});

test('names may hold commas', () => {
  expect(parseNames('a, x[1,2]=3,b\\,c,', ['z'])).toEqual(['z', 'a', 'x[1,2]=3', 'b,c']);
});

test('figures are grouped and rounded', () => {
  const figures = [45305606.8, -1234.56789, 0.0531394321, 0, null].map(figure);
  expect(figures).toEqual(['45,305,607', '-1,234.57', '0.0531394', '0', '-']);
  expect([0.0464, 0.000095, -1e-12].map(percent)).toEqual(['4.64%', '0.0095%', '0.00%']);
});

test.each([
  ['a terminal', { isTTY: true }, 44, '  12.0 s  Solving  1/4'],
  ['a log', {}, 2, '  11.0 s  Solving  1/4'],
])('the clock of %s moves on without news, until the end', (_, stream, ticks, last) => {
  vi.stubEnv('TERM', 'xterm');
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  const writes = [];
  const display = new ProgressDisplay({ ...stream, write: (text) => writes.push(text) });
  for (const done of [0, 1])
    display.show({ kind: 'jobs', stage: 'Solving', done, total: 4, seconds: 1 });
  vi.advanceTimersByTime(11_000);
  expect(writes).toHaveLength(1 + ticks);
  expect(writes.at(-1)).toContain(last);
  display.end();
  expect(vi.getTimerCount()).toBe(0);
});

test('a gap is rounded as in the report', () => {
  const gaps = [-0.01, 0, 1e-12, 1e-9, 2e-8, 0.000095, 0.01, 0.012301, 3];
  expect(gaps.map(gapLimit)).toEqual(gaps.map(percentLimit));
  expect([0.012301, null].map(gapLimit)).toEqual(['1.24%', '-']);
});

test('a long line goes on below, and loses nothing', () => {
  const text = `  ${'word '.repeat(30)}${'x'.repeat(100)} ${'武汉'.repeat(50)}`;
  const lines = fit(text);
  expect(Math.max(...lines.map(widthOf))).toBe(80);
  expect(lines.join('').replaceAll(' ', '')).toBe(text.replaceAll(' ', ''));
  expect(['abc', '武汉', 'e\u0301'].map(widthOf)).toEqual([3, 4, 1]);
});

test('a table wraps its text, and goes on below where its figures do not fit', () => {
  expect(table('lr', [['name '.repeat(16).trim(), '1,000']])).toEqual([
    `  ${'name '.repeat(14).trim().padEnd(71)}  1,000`,
    '  name name',
  ]);
  const [a, b, c] = ['1', '2', '3'].map((digit) => digit.repeat(30));
  expect(table('lrrr', [['key', a, b, c]])).toEqual([`  key  ${a}  ${b}`, '', `  key  ${c}`]);
});
