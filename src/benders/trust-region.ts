/**
 * Steps within a box around a point that is known to be good. The master has no cuts far from it yet,
 * so its own solutions would lie far out, where passes are slow and their cuts of little use.
 */
import type { Search } from './search.js';
import type { Point, Region } from './search-state.js';

const MOST_ROUNDS = 12;
/** Without its box the master is solved only this often, so that a stopped solve has a bound to show. */
const BOUND_EVERY = 4;
/** The box doubles after a step that gains this share of its promise, and halves after one that loses as much. */
const GOOD_STEP = 0.5;
const BAD_STEP = -1;

/**
 * Returns the best point, if the scenarios serve the start.
 * @param radii By first-stage variable.
 * @param enough A box that promises no more than this share of the objective is the last.
 */
export function descendNear(
  search: Search,
  region: Region,
  start: Float64Array,
  radii: Float64Array,
  enough: number,
): Point | undefined {
  let best = { x: start, value: search.separate(start, -Infinity) };
  if (best.value === Infinity) return undefined;
  for (let round = 0, scale = 1; round < MOST_ROUNDS; round++) {
    search.journal.checkLimits();
    if (round % BOUND_EVERY === 1) noteBound(search, region);
    const reach = (j: number): number => scale * (radii[j] ?? Infinity);
    const lower = region.lower.map((least, j) => Math.max(least, best.x[j] - reach(j)));
    const upper = region.upper.map((most, j) => Math.min(most, best.x[j] + reach(j)));
    const result = search.solveMaster({ ...region, lower, upper });
    if (result.status !== 'optimal') break;
    region.warm = result.warm;
    const promised = best.value - result.bound;
    const isHeld = result.x.some((value, j) => Math.abs(value - best.x[j]) >= 0.99 * reach(j));
    if (!isHeld || promised <= enough * search.master.program.magnitude) break;
    const value = search.separate(result.x, result.bound);
    const gained = best.value - value;
    scale *= gained > GOOD_STEP * promised ? 2 : gained < BAD_STEP * promised ? 0.5 : 1;
    if (gained > 0) best = { x: result.x, value };
  }
  return best;
}

function noteBound(search: Search, region: Region): void {
  const result = search.solveMaster(region);
  if (result.status !== 'optimal') return;
  region.bound = Math.max(region.bound, result.bound);
  search.journal.note(search.value, Math.min(region.bound, search.value));
}
