import { afterEach, expect, test, vi } from 'vitest';
import { parseNames } from '../../src/cli/flag-values.ts';
import { ProgressDisplay } from '../../src/cli/progress.ts';
import { figure, percent } from '../../src/cli/text.ts';

afterEach(() => vi.unstubAllEnvs());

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
