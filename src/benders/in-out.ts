/**
 * In-out stabilisation. The master's solution jumps from one extreme to another, so cuts are made
 * between it and a good point, where they are deeper.
 */
import { NO_GROUP, riseAt } from './cut-pool.js';
import type { Search } from './search.js';

/** The first step from the best point towards the master's solution, as a share of the way. */
const FIRST_STEP = 0.3;
/** An integer variable this close to the master's value takes it, which keeps the support small. */
const SNAP = 2e-3;
/** The share by which a fraction may change to restore a row, and by which it overshoots. */
const MOST_STRETCH = 0.1;
const SPARE_STRETCH = 1e-6;

/** The step grows while it finds better points, and shrinks while it does not. */
export class InOut {
  private readonly isOn: boolean;
  private step: number;

  constructor(private readonly search: Search) {
    this.isOn = search.uses('stabilisation');
    this.step = this.isOn ? FIRST_STEP : 1;
  }

  separationPoint(best: Float64Array, solution: Float64Array): Float64Array {
    return between(this.search, best, solution, this.step, SNAP);
  }

  adapt(improved: boolean): void {
    if (!this.isOn) return;
    this.step = improved ? Math.min(1, this.step * 1.2) : Math.max(0.1, this.step * 0.8);
  }
}

export function between(
  search: Search,
  from: Float64Array,
  to: Float64Array,
  step: number,
  snap: number,
): Float64Array {
  let isSnapped = false;
  const point = to.map((target, j) => {
    const value = target + (1 - step) * (from[j] - target);
    if (!search.master.integer[j] || !(Math.abs(value - target) < snap)) return value;
    isSnapped ||= value !== target;
    return target;
  });
  if (isSnapped) restoreRows(search, point);
  return point;
}

/**
 * Snapping can take a point just outside a row that binds at both ends, such as "one landfill in all".
 * Every scenario would then fail, and the pass give no optimality cut. So the fractional entries are
 * stretched to meet the row again.
 */
function restoreRows({ separator, firstStage }: Search, x: Float64Array): void {
  const { integer, lower, upper } = firstStage;
  const free = [...integer.keys()].filter((j) => integer[j] && !Number.isInteger(x[j]));
  const fraction = (j: number): number => x[j] - Math.floor(x[j]);
  for (const row of separator.pool.cuts) {
    const violation = row.group === NO_GROUP ? row.constant + riseAt(row, x) : 0;
    if (!(violation > 0)) continue;
    const { gradient } = row;
    const reach = free.reduce((sum, j) => sum + Math.abs(gradient[j]) * fraction(j), 0);
    if (violation > MOST_STRETCH * reach) continue;
    const stretch = violation / reach + SPARE_STRETCH;
    for (const j of free) {
      const moved = x[j] - Math.sign(gradient[j]) * stretch * fraction(j);
      x[j] = Math.min(upper[j], Math.max(lower[j], moved));
    }
  }
}
