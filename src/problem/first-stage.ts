import type { FirstStage, SparseRow } from './problem.js';
import type { SolveSettings } from './solver.js';
import { FLAT_SLOPE, INTEGRALITY, ROW_SLACK } from './tolerances.js';

const LARGE_COUNT = 1e3;

export interface Bounds {
  lower: Float64Array;
  upper: Float64Array;
}

/** The variables' bounds with the fixed ones applied, and whole where they must be. They may cross. */
export function effectiveBounds(
  firstStage: FirstStage,
  fixed: SolveSettings['fixed'] = [],
): Bounds {
  const [lower, upper] = [firstStage.lower.slice(), firstStage.upper.slice()];
  for (const { index, value } of fixed) {
    lower[index] = Math.max(lower[index], value);
    upper[index] = Math.min(upper[index], value);
  }
  firstStage.integer.forEach((whole, j) => {
    if (!whole) return;
    lower[j] = Math.ceil(lower[j] - INTEGRALITY) + 0;
    upper[j] = Math.floor(upper[j] + INTEGRALITY);
  });
  return { lower, upper };
}

/** Each objective's first-stage part at x. */
export function firstStageObjectives(
  { costs, offsets }: FirstStage,
  x: ArrayLike<number>,
): number[] {
  return costs.map((cost, i) => cost.reduce((sum, value, j) => sum + value * x[j], offsets[i]));
}

/** The magnitudes of the terms in each objective's first-stage part. */
export function firstStageSizes({ costs, offsets }: FirstStage, x: ArrayLike<number>): number[] {
  return costs.map((cost, i) =>
    cost.reduce((sum, value, j) => sum + Math.abs(value * x[j]), Math.abs(offsets[i])),
  );
}

/** What one term adds to the amount by which a row may be missed. A large count must stay exact. */
export function termSlack(coefficient: number, value: number, whole: boolean): number {
  const size = Math.abs(value);
  const share = whole
    ? ROW_SLACK * Math.min(size, LARGE_COUNT) + FLAT_SLOPE * size
    : ROW_SLACK * size;
  return Math.abs(coefficient) * share;
}

export function satisfiesRow(
  { indices, values, lower, upper }: SparseRow,
  x: ArrayLike<number>,
  integer: readonly boolean[] = [],
): boolean {
  let [activity, slack] = [0, 0];
  indices.forEach((j, k) => {
    activity += values[k] * x[j];
    slack += termSlack(values[k], x[j], integer[j]);
  });
  return activity >= lower - slack && activity <= upper + slack;
}

/** Whether x is a design: whole where it must be, and within the bounds and the first-stage rows. */
export function isDesign(firstStage: FirstStage, bounds: Bounds, x: ArrayLike<number>): boolean {
  return (
    firstStage.integer.every(
      (whole, j) =>
        x[j] >= bounds.lower[j] && x[j] <= bounds.upper[j] && (!whole || Number.isInteger(x[j])),
    ) && firstStage.rows.every((row) => satisfiesRow(row, x, firstStage.integer))
  );
}
