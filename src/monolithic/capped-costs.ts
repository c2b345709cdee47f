/**
 * HiGHS cannot weigh ordinary costs beside a price that stands for "never". Lowering such a price
 * gives a relaxation of any criterion that never rewards a higher objective, and an exact one if the
 * solution does not pay it.
 */
import { typicalCost } from '../lp/scaling.js';
import { PROHIBITIVE } from '../lp/tolerances.js';
import type { Criterion } from '../problem/criterion.js';
import type { StackedModel } from './stacked-model.js';

/** A price is capped only if it is this many times the cap. */
const WORTHWHILE = 100;

/**
 * Undefined if the criterion or the scaled model allows no cap.
 * @param multiple The cap, in multiples of all ordinary costs together.
 */
export function cappedCosts(
  { costs, lower, upper }: StackedModel,
  criterion: Criterion,
  multiple: number,
): Float64Array[] | undefined {
  if (criterion.lower.some((slope) => slope < 0)) return undefined;
  let changes = 0;
  const capped = costs.map((cost, i) => {
    const ordinary = PROHIBITIVE * typicalCost(cost);
    const cap =
      multiple * cost.reduce((sum, c) => (Math.abs(c) <= ordinary ? sum + Math.abs(c) : sum), 0);
    return cost.map((value, j) => {
      const startsAtZero = (value > 0 ? lower : upper)[j] === 0;
      if (!startsAtZero || criterion.upper[i] === 0 || !(Math.abs(value) > WORTHWHILE * cap))
        return value;
      changes++;
      return Math.sign(value) * cap;
    });
  });
  return changes > 0 ? capped : undefined;
}

/** The model with the capped columns held at zero. Its solutions are the model's, at their true cost. */
export function withoutCapped<M extends StackedModel>(model: M, capped: Float64Array[]): M {
  const isCapped = (j: number): boolean => capped.some((cost, i) => cost[j] !== model.costs[i][j]);
  const [lower, upper] = [model.lower, model.upper].map((side) =>
    side.map((bound, j) => (isCapped(j) ? 0 : bound)),
  );
  return { ...model, lower, upper };
}
