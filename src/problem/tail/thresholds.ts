/** The thresholds as first-stage variables, which follow the model's own. */
import type { FirstStage, TwoStageProblem } from '../problem.js';
import { blendedObjectives, type Tail } from './tail.js';

/** @param costOf What an objective's threshold costs in that objective. */
export function stageWithThresholds(
  { firstStage, objectives }: TwoStageProblem,
  tail: Tail,
  costOf: (objective: number) => number,
): FirstStage {
  const blended = blendedObjectives(tail);
  const extended = (own: Float64Array, added: (objective: number) => number): Float64Array =>
    Float64Array.from([...own, ...blended.map(added)]);
  return {
    ...firstStage,
    names: [...firstStage.names, ...blended.map((i) => `threshold_${objectives[i].name}`)],
    lower: extended(firstStage.lower, () => -Infinity),
    upper: extended(firstStage.upper, () => Infinity),
    integer: [...firstStage.integer, ...blended.map(() => false)],
    costs: firstStage.costs.map((cost, own) => extended(cost, (i) => (i === own ? costOf(i) : 0))),
  };
}

export function thresholdCount(tail: Tail | undefined): number {
  return tail ? blendedObjectives(tail).length : 0;
}

/** By objective, and 0 for one that has none. */
export function thresholdsIn(tail: Tail, x: ArrayLike<number>): number[] {
  let next = x.length - thresholdCount(tail);
  return tail.weights.map((weight) => (weight > 0 ? x[next++] : 0));
}

/** A copy of x with other thresholds, which are given by objective. */
export function withThresholds(
  tail: Tail,
  x: Float64Array,
  thresholds: readonly number[],
): Float64Array {
  const own = blendedObjectives(tail).map((i) => thresholds[i]);
  const copy = x.slice();
  copy.set(own, x.length - own.length);
  return copy;
}
