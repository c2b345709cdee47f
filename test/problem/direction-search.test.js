import { expect, it } from 'vitest';
import { cappedCriterion, goalCriterion, singleCriterion } from '../../src/problem/criterion.ts';
import { valueDesign } from '../../src/problem/direction-search.ts';

/** Prices a design whose achievable (cost, risk) is the convex hull of these corners. */
function price(
  criterion,
  corners = [
    [10, 50],
    [10, 40],
    [20, 20],
    [40, 10],
    [50, 50],
  ],
) {
  const steps = valueDesign(criterion);
  for (let step = steps.next(); ;) {
    if (step.done) return step.value;
    const worth = ([cost, risk]) => step.value[0] * cost + step.value[1] * risk;
    step = steps.next(
      corners.reduce((best, corner) => (worth(corner) < worth(best) ? corner : best)),
    );
  }
}

it.each([
  ['no goal is beaten', goalCriterion([10, 10], [0.5, 0.5], 'excess'), 1, [20, 20]],
  [
    'the weighted sum would beat a goal',
    goalCriterion([10, 30], [0.1, 0.9], 'excess'),
    0.05,
    [15, 30],
  ],
  ['both goals can be hit exactly', goalCriterion([30, 30], [0.5, 0.5], 'both'), 0, [30, 30]],
  ['a cap falls between two corners', cappedCriterion(0, 15), 30, [30, 15]],
  ['the cheapest flows tie', singleCriterion(0, 2), 10, [10, 40]],
])('finds the value and its point when %s', (_, criterion, value, objectives) => {
  const valuation = price(criterion);
  expect(valuation.value).toBeCloseTo(value, 9);
  objectives.forEach((expected, i) => expect(valuation.objectives[i]).toBeCloseTo(expected, 6));
});

it('gives an infinite value to a design that cannot meet a cap', () => {
  expect(price(cappedCriterion(0, 9)).value).toBe(Infinity);
});
