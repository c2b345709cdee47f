/** Bounds that the rows imply. They hold at every point that is whole where it must be. */
import { throwIfInterrupted } from '../interruption.js';
import type { LinearProgram } from '../program.js';
import { NEAR_RESIDUAL } from '../tolerances.js';

export type Constraints = Omit<LinearProgram, 'cost'>;

export interface Box {
  lower: Float64Array;
  upper: Float64Array;
}

/** Rows can push a bound for ever by small steps, so the sweeps are counted. */
const MOST_SWEEPS = 20;
/** A bound that moves by less than this share of its size is not worth another sweep. */
const WORTHWHILE = 0.05;

/** The bounds may cross, and then no point exists. */
export function impliedBounds(program: Constraints, integer: ArrayLike<number | boolean>): Box {
  const { columns, rows, rowLower, rowUpper } = program;
  const box = { lower: program.lower.slice(0, columns), upper: program.upper.slice(0, columns) };
  for (let sweep = 0, moved = true; moved && sweep < MOST_SWEEPS; sweep++) {
    throwIfInterrupted();
    moved = false;
    for (let row = 0; row < rows; row++) {
      if (rowUpper[row] < Infinity && narrow(program, integer, box, row, 1)) moved = true;
      if (rowLower[row] > -Infinity && narrow(program, integer, box, row, -1)) moved = true;
    }
    if (isEmpty(box)) break;
  }
  return box;
}

export function isEmpty({ lower, upper }: Box): boolean {
  return lower.some((least, j) => least > upper[j]);
}

/** Narrows the box by sign × row ≤ sign × side. */
function narrow(
  { matrix, rowLower, rowUpper }: Constraints,
  integer: ArrayLike<number | boolean>,
  { lower, upper }: Box,
  row: number,
  sign: number,
): boolean {
  const { starts, indices, values } = matrix;
  const leastTerm = (k: number): number =>
    sign * values[k] * (sign * values[k] > 0 ? lower : upper)[indices[k]];
  // The largest term is kept apart, so that a far bound need not cancel against itself.
  let room = sign > 0 ? rowUpper[row] : -rowLower[row];
  let terms = Math.abs(room);
  let largest = starts[row];
  for (let k = largest + 1; k < starts[row + 1]; k++) {
    let other = k;
    if (Math.abs(leastTerm(k)) > Math.abs(leastTerm(largest))) [other, largest] = [largest, k];
    room -= leastTerm(other);
    terms += Math.abs(leastTerm(other));
  }
  if (!Number.isFinite(room) || largest === starts[row + 1]) return false;
  const apart = leastTerm(largest);
  let moved = false;
  for (let k = starts[row]; k < starts[row + 1]; k++) {
    const [j, entry] = [indices[k], sign * values[k]];
    const own = k === largest ? room : room - apart + leastTerm(k);
    // A point that misses the row by no more than any solver forgives must stay inside.
    const slack = NEAR_RESIDUAL * (k === largest ? terms : terms + Math.abs(apart));
    let limit = (own + slack) / Math.abs(entry);
    if (integer[j]) limit = Math.floor(limit);
    const before = entry > 0 ? upper[j] : -lower[j];
    if (!(limit < before)) continue;
    if (entry > 0) upper[j] = limit + 0;
    else lower[j] = 0 - limit;
    moved ||= before - limit > WORTHWHILE * Math.abs(limit);
  }
  return moved;
}
