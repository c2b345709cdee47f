import { expect, test } from 'vitest';
import { normalQuantile } from '../../src/problem/normal.ts';
import { scenarioSource } from '../../src/problem/sample.ts';
import { saaStudy } from '../../src/study/saa.ts';
import { heavyTailShare } from '../../src/study/statistics/tails.ts';
import { drawn } from '../support/solve.js';
import { newsvendor, study } from './models.js';

const pareto = (share) => share ** (-1 / 1.5);

/** How many of 100 samples of 1,000 values are called heavy-tailed. */
function alarms(quantile) {
  const samples = Array.from({ length: 100 }, (_, index) => {
    const { random } = scenarioSource({ ...drawn(100), index });
    return Array.from({ length: 1000 }, () => quantile(random()));
  });
  return samples.filter((values) => heavyTailShare(values) !== undefined).length;
}

test.each([
  ['Pareto costs', pareto],
  ['Pareto gains', (share) => -pareto(share)],
  ['a Pareto shortage beside a fixed cost', (share) => 1000 + Math.max(pareto(share) - 2.5, 0)],
])('%s are heavy', (_, quantile) => {
  expect(alarms(quantile)).toBeGreaterThanOrEqual(92);
});

test.each([
  ['uniform costs', (share) => share],
  ['normal costs', (share) => normalQuantile(share, 100, 10)],
  ['exponential costs', (share) => -Math.log(share)],
  ['normal shortages', (share) => Math.max(normalQuantile(share, 0, 1) - 1.3, 0)],
  ['occasional fixed penalties', (share) => (share < 0.02 ? 1000 : 1)],
  ['rounding errors', (share) => 100 + 1e-12 * pareto(share)],
])('%s are light', (_, quantile) => {
  expect(alarms(quantile)).toBeLessThanOrEqual(2);
});

test('a study warns of a heavy tail, and takes the wider limit', async () => {
  const problem = { ...newsvendor(), scenario: ({ random }) => 20 * pareto(random()) };
  const { result } = await study(saaStudy, problem, {});
  expect(result.warnings.join()).toMatch(/cost has a heavy tail: one of [\d,]+ scenarios/);
  expect(result.phases.cost.gap.method).toBe('independent');
});
