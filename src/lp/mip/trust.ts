/**
 * Finds what HiGHS's absolute tolerances would get wrong in a scaled program. A solution that is too
 * good shows when it is checked. These are the numbers that can hide the best one, which does not.
 */
import { FAR, MIP_FEASIBILITY } from '../tolerances.js';
import type { MixedProgram } from './program.js';

/** Times HiGHS's tolerances of 1e-7, a larger coefficient is a real amount, and a smaller is none. */
const LARGEST_ENTRY = 1e5;
const SMALLEST_ENTRY = 1e-6;
/** Beside a larger cost, ordinary ones are lost in the rounding of the multipliers. */
const LARGEST_COST = 1e10;
/** A smaller cost has not been seen to mislead HiGHS's search, whatever the solution is worth. */
const SWAMPING_COST = 1e5;
/** HiGHS takes a narrower column for fixed. */
const NARROWEST = 1e-5;
/** A term that can never exceed this is harmless whatever becomes of it. */
const HARMLESS = 1e-7;
/** A small coefficient matters once its column's range can make its term this large. */
const FELT = 1e-4;

/** HiGHS divides its tolerances by an integer's coefficient, and beside a smaller one may fix it wrongly. */
export const SMALLEST_BIG_M = 1e-5;

export interface Suspect {
  kind: 'coefficient' | 'cost' | 'range' | 'side';
  row?: number;
  column?: number;
}

/** @param leading How many of the first columns are not weighted by a scenario's probability. */
export function findSuspect(program: MixedProgram, leading: number): Suspect | undefined {
  const { columns, rows, cost, lower, upper, rowLower, rowUpper } = program;
  const { starts, indices, values } = program.matrix;
  const isLost = (value: number, j: number): boolean =>
    Math.abs(value) < SMALLEST_ENTRY && Math.abs(value) * (upper[j] - lower[j]) > FELT;
  for (let row = 0; row < rows; row++) {
    if (Math.max(rowLower[row], -rowUpper[row]) > FAR) return { kind: 'side', row };
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const column = indices[k];
      const isLarge = Math.abs(values[k]) > LARGEST_ENTRY && lower[column] < upper[column];
      if (isLarge || isLost(values[k], column)) return { kind: 'coefficient', row, column };
    }
  }
  for (let column = 0; column < columns; column++) {
    const range = upper[column] - lower[column];
    const isNarrow = range < NARROWEST && Math.abs(cost[column]) * range > HARMLESS;
    if (isNarrow || Math.max(lower[column], -upper[column]) > FAR) return { kind: 'range', column };
    const isProhibitive = Math.abs(cost[column]) > LARGEST_COST && range > 0;
    if (isProhibitive || (column < leading && isLost(cost[column], column)))
      return { kind: 'cost', column };
  }
  return undefined;
}

/**
 * The largest cost, if one unit of it outweighs a whole solution, and what HiGHS's tolerance is worth at it.
 * @param terms The size of the terms in that solution's value.
 */
export function swampingCost(
  { columns, cost, lower, upper }: MixedProgram,
  terms: number,
): { column: number; error: number } | undefined {
  let [column, largest] = [-1, Math.max(SWAMPING_COST, terms)];
  for (let j = 0; j < columns; j++) {
    if (lower[j] < upper[j] && Math.abs(cost[j]) > largest)
      [column, largest] = [j, Math.abs(cost[j])];
  }
  return column < 0 ? undefined : { column, error: MIP_FEASIBILITY * largest };
}
