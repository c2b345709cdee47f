/**
 * Shrinks the coefficient of an integer that switches a row off. If a row can be exceeded by at most
 * E, and one step of an integer away from its worst bound already frees E, a larger coefficient
 * frees nothing more. It only lets a fraction of a step, or a solver's tolerance, do the same.
 */
import { ROUNDOFF } from '../tolerances.js';
import type { Box, Constraints } from './propagation.js';

/** A coefficient is left as written unless it is this many times too large. */
const BIG = 1e3;
/** An excess is real if it is this many times its rounding. */
const CLEARLY = 100;

export function isBigM(coefficient: number, enough: number): boolean {
  return coefficient > BIG * enough;
}

/**
 * Changes the rows in place. Each new row implies the old one within `box`.
 * @param smallest No coefficient is shrunk below this.
 */
export function tightenBigM(
  { rows, rowLower, rowUpper, matrix }: Omit<Constraints, 'columns' | 'lower' | 'upper'>,
  integer: ArrayLike<number | boolean>,
  { lower, upper }: Box,
  smallest: number,
): void {
  const { starts, indices, values } = matrix;
  for (let row = 0; row < rows; row++) {
    if (Number.isFinite(rowLower[row]) === Number.isFinite(rowUpper[row])) continue;
    const [sign, sides] = rowUpper[row] < Infinity ? [1, rowUpper] : [-1, rowLower];
    const worst = (k: number): number => (sign * values[k] > 0 ? upper : lower)[indices[k]];
    let excess = -sign * sides[row];
    let rounding = 0;
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const term = sign * values[k] * worst(k);
      rounding += Math.abs((excess += term)) + Math.abs(term);
    }
    // A row that is exceeded by rounding alone would be left with nothing else.
    if (!(excess > CLEARLY * ROUNDOFF * rounding)) continue;
    excess = Math.max(smallest, excess + ROUNDOFF * rounding);
    let [removed, terms, added] = [0, 0, 0];
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const j = indices[k];
      // Another bound than 0 or ±1 would round the side by more than the row's terms allow for.
      if (!integer[j] || lower[j] === upper[j] || Math.abs(worst(k)) > 1) continue;
      if (!isBigM(Math.abs(values[k]), excess)) continue;
      removed += values[k] * worst(k);
      terms += Math.abs(values[k] * worst(k));
      values[k] = Math.sign(values[k]) * excess;
      added += values[k] * worst(k);
    }
    const rest = sides[row] - removed;
    sides[row] = (Math.abs(rest) <= ROUNDOFF * terms ? 0 : rest) + added;
  }
}
