import { expect, test } from 'vitest';
import { optimumBounds } from '../../src/report/optimum-bounds.ts';

const around = (mean, reach) => ({
  mean,
  standardError: 1,
  interval: [mean - reach, mean + reach],
});
const CROSSED = { lower: around(105, 2), upper: around(100, 4) };
const COMMON = { method: 'common', mean: 1, limit: 4 };

test("the bound lies the gap below the design's value, with the errors of both", () => {
  expect(optimumBounds({ ...CROSSED, gap: COMMON }, 'minimised')).toEqual({
    lower: around(99, 5),
    upper: around(100, 4),
  });
});

test('or above it, for a maximised objective', () => {
  const phase = { lower: around(100, 4), upper: around(95, 2), gap: COMMON };
  expect(optimumBounds(phase, 'maximised')).toEqual({
    lower: around(100, 4),
    upper: around(101, 5),
  });
});

test("independent bounds that cross meet at the design's value", () => {
  const phase = { ...CROSSED, gap: { mean: -5 } };
  expect(optimumBounds(phase, 'minimised').lower).toEqual(around(100, 2));
  expect(optimumBounds(phase, 'maximised').upper).toEqual(around(105, 4));
});

test('a deviation is not bounded below zero', () => {
  const phase = { lower: around(2, 1), upper: around(0.25, 4), gap: COMMON };
  expect(optimumBounds(phase, 'deviation').lower.mean).toBe(0);
});
