import { expect, test } from 'vitest';
import { goalCriterion } from '../../src/problem/criterion.ts';
import { replaceDominated } from '../../src/study/saa/sweep.ts';

function trial(name, objectives, failureRate = 0) {
  const criterion = goalCriterion([10, 10], [0.25, 0.75], 'excess');
  const valuation = { objectives, value: NaN, direction: criterion.upper, mix: [] };
  return { target: { criterion }, scored: { design: name, failureRate, valuation } };
}

test('a point that the fresh sample shows to be dominated takes the better design', () => {
  const trials = [
    trial('a', [10, 30]),
    trial('b', [22, 22]),
    trial('c', [21, 21]),
    trial('d', [20, 14]),
  ];
  replaceDominated(trials);
  expect(trials.map(({ scored }) => scored.design)).toEqual(['a', 'd', 'd', 'd']);
  expect(trials[1].scored.valuation.value).toBeCloseTo(0.25 + 0.75 * 0.4, 12);
});

test('a design that fails more scenarios replaces none', () => {
  const trials = [trial('a', [22, 22]), trial('b', [20, 20], 0.01)];
  replaceDominated(trials);
  expect(trials[0].scored.design).toBe('a');
});
