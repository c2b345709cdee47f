import { expect, test } from 'vitest';
import {
  exactEstimate,
  failureEstimate,
  gapEstimate,
  meanEstimate,
  percentiles,
  stratifiedEstimate,
} from '../../src/study/statistics/estimators.ts';

test('a mean has the standard error of equation (23) and a Student interval', () => {
  // The squares add up to 32, and t(0.975, 7) = 2.364624.
  const estimate = meanEstimate([2, 4, 4, 4, 5, 5, 7, 9], 0.95);
  expect(estimate).toMatchObject({ mean: 5, observations: 8 });
  expect(estimate.spread).toBeCloseTo(Math.sqrt(32 / 7), 12);
  expect(estimate.standardError).toBeCloseTo(Math.sqrt(32 / 56), 12);
  expect(estimate.interval[0]).toBeCloseTo(5 - 2.364624 * Math.sqrt(32 / 56), 5);
});

test('one observation has no error to show', () => {
  expect(meanEstimate([3], 0.95)).toMatchObject({ mean: 3, standardError: null, interval: null });
});

test('a whole distribution has a spread but no error', () => {
  const estimate = exactEstimate([0, 10], [0.8, 0.2]);
  expect(estimate).toMatchObject({ mean: 2, standardError: 0, interval: [2, 2] });
  expect(estimate.spread).toBeCloseTo(4, 12);
});

test('strata add their variances, on Satterthwaite degrees of freedom', () => {
  // Each mean has variance 1 on one degree, and half the weight; t(0.975, 2) = 4.302653.
  const stratum = (values) => ({ values, weights: [0.25, 0.25] });
  const estimate = stratifiedEstimate([stratum([0, 2]), stratum([100, 102])], 0.95);
  expect(estimate).toMatchObject({ mean: 51, observations: 4 });
  expect(estimate.standardError).toBeCloseTo(Math.SQRT1_2, 12);
  expect(estimate.interval[1]).toBeCloseTo(51 + 4.302653 * Math.SQRT1_2, 5);
});

test('the gap combines the two errors, on Welch degrees of freedom', () => {
  // Equal errors on 5 degrees each give 10, and t(0.95, 10) = 1.812461.
  const side = (mean) => ({ mean, standardError: 3, observations: 6 });
  const gap = gapEstimate(side(96), side(100), 0, 0.95);
  expect(gap).toMatchObject({ mean: 4, relative: 0.04 });
  expect(gap.standardError).toBeCloseTo(Math.sqrt(18), 12);
  expect(gap.limit).toBeCloseTo(4 + 1.812461 * Math.sqrt(18), 5);
  const negative = gapEstimate(side(104), side(99), 1, 0.95);
  expect(negative.relativeLimit).toBeCloseTo((1.812461 * Math.sqrt(18)) / 100, 6);
});

test('the failure interval leaves 2.5% of the binomial distribution at each end', () => {
  expect(failureEstimate(0, 500, 0.95).interval[0]).toBe(0);
  expect(failureEstimate(0, 500, 0.95).interval[1]).toBeCloseTo(1 - 0.025 ** (1 / 500), 10);
  expect(failureEstimate(9, 9, 0.95).interval[1]).toBe(1);
  const [low, high] = failureEstimate(2, 10, 0.95).interval;
  const upTo = (p, count) =>
    [1, 10, 45]
      .slice(0, count + 1)
      .reduce((sum, ways, k) => sum + ways * p ** k * (1 - p) ** (10 - k), 0);
  expect(1 - upTo(low, 1)).toBeCloseTo(0.025, 9);
  expect(upTo(high, 2)).toBeCloseTo(0.025, 9);
});

test('percentiles follow the weights', () => {
  const values = Array.from({ length: 20 }, (_, k) => 20 - k);
  const even = percentiles(values, Array(20).fill(0.05));
  expect(even).toEqual({ min: 1, p5: 1, p25: 5, p50: 10, p75: 15, p95: 19, max: 20 });
  expect(percentiles([9, 1, 5], [0.1, 0.6, 0.3])).toMatchObject({ p50: 1, p75: 5, p95: 9 });
});
