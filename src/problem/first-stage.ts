import { toleratedTerms } from '../lp/tolerances.js';
import type { FirstStage, SparseRow } from './problem.js';
import { INTEGRALITY, ROW_SLACK } from './tolerances.js';

export interface Bounds {
  lower: Float64Array;
  upper: Float64Array;
}

/** The variables' bounds with the fixed ones applied, and whole where they must be. They may cross. */
export function effectiveBounds(
  firstStage: FirstStage,
  fixed: readonly { index: number; value: number }[] = [],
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

/** With a row for each set of alternatives of which one must be taken. */
export function requiring(
  firstStage: FirstStage,
  required: readonly (readonly number[])[] = [],
): FirstStage {
  const rows = required.map((indices, k) => ({
    name: `required_${k + 1}`,
    meaning: `the decisions taken among ${indices.map((j) => firstStage.names[j]).join(', ')}`,
    indices,
    values: indices.map(() => 1),
    lower: 1,
    upper: Infinity,
  }));
  return rows.length > 0 ? { ...firstStage, rows: [...firstStage.rows, ...rows] } : firstStage;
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

/** How far a design may miss a side of a row with these terms. */
export function rowSlack(terms: number, side: number): number {
  return ROW_SLACK * toleratedTerms(terms, side);
}

export function satisfiesRow(
  { indices, values, lower, upper }: SparseRow,
  x: ArrayLike<number>,
): boolean {
  let [activity, terms] = [0, 0];
  indices.forEach((j, k) => {
    activity += values[k] * x[j];
    terms += Math.abs(values[k] * x[j]);
  });
  return activity >= lower - rowSlack(terms, lower) && activity <= upper + rowSlack(terms, upper);
}

/** Whether x is a design: whole where it must be, and within the bounds and the first-stage rows. */
export function isDesign(firstStage: FirstStage, bounds: Bounds, x: ArrayLike<number>): boolean {
  return (
    firstStage.integer.every(
      (whole, j) =>
        x[j] >= bounds.lower[j] && x[j] <= bounds.upper[j] && (!whole || Number.isInteger(x[j])),
    ) && firstStage.rows.every((row) => satisfiesRow(row, x))
  );
}
