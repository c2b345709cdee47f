/** The most that each recourse variable can be at any design, by bound propagation in one scenario. */
import { FAR, ROUNDOFF } from '../../lp/tolerances.js';
import type { Bounds } from '../../problem/first-stage.js';
import type { Cells, Recourse } from '../model.js';

/** How many rows deep a ceiling is followed. */
const MOST_SWEEPS = 12;
/** Another sweep follows if a ceiling fell to this share. */
const STILL_FALLING = 0.5;

export function findCeilings(recourse: Recourse, firstStage: Bounds, cells: Cells): Float64Array {
  const { rhs, below, above, upper } = cells;
  const ceilings = upper.slice();
  const lowers = (row: number, sign: number, side: number): boolean =>
    Number.isFinite(side) && propagate(recourse, firstStage, cells, ceilings, row, sign, side);
  for (let sweep = 0, fell = true; fell && sweep < MOST_SWEEPS; sweep++) {
    fell = false;
    for (let row = 0; row < rhs.length; row++) {
      if (lowers(row, 1, rhs[row] + above[row])) fell = true;
      if (lowers(row, -1, -rhs[row] - below[row])) fell = true;
    }
  }
  return ceilings;
}

/** Lowers the ceilings by sign × row ≤ limit, and says whether one fell far. */
function propagate(
  { starts, splits, indices }: Recourse,
  firstStage: Bounds,
  { entries, lower }: Cells,
  ceilings: Float64Array,
  row: number,
  sign: number,
  limit: number,
): boolean {
  let room = limit;
  let rounding = 0;
  for (let e = starts[row], end = starts[row + 1]; e < end && room < Infinity; e++) {
    const entry = sign * entries[e];
    if (entry === 0) continue;
    const isOwn = e < splits[row];
    const least = isOwn ? lower : firstStage.lower;
    const most = isOwn ? ceilings : firstStage.upper;
    const term = entry * (entry > 0 ? least : most)[indices[e]];
    // A first-stage term that large is a big M, or stands for no limit.
    if (!isOwn && term < -FAR) return false;
    if (term !== 0) rounding += Math.abs((room -= term)) + Math.abs(term);
  }
  room += ROUNDOFF * rounding;
  if (!(room >= 0 && room < Infinity)) return false;
  let fell = false;
  for (let e = starts[row]; e < splits[row]; e++) {
    const entry = sign * entries[e];
    const column = indices[e];
    const most = lower[column] + room / entry;
    if (!(entry > 0 && most < ceilings[column])) continue;
    fell ||= most < STILL_FALLING * ceilings[column];
    ceilings[column] = most;
  }
  return fell;
}
