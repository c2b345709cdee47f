/**
 * In-out stabilisation. The master's solution jumps from one extreme to another, so cuts are made
 * between it and a good point, where they are deeper.
 */
import type { Search } from './search.js';

/** The first step from the best point towards the master's solution, as a share of the way. */
const FIRST_STEP = 0.3;
/** An integer variable this close to the master's value takes it, which keeps the support small. */
const SNAP = 2e-3;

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
  return to.map((target, j) => {
    const value = target + (1 - step) * (from[j] - target);
    return search.master.integer[j] && Math.abs(value - target) < snap ? target : value;
  });
}
