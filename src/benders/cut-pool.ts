import type { Criterion } from '../problem/criterion.js';
import type { Affine, SparseRow } from '../problem/problem.js';

/**
 * direction · θ[group] ≥ constant + gradient · x, where θ is the group's share of the expected
 * recourse, by objective. A cut with no group has 0 on its left: it restricts x alone. Neither kind
 * depends on weights or goals.
 */
export interface Cut extends Affine {
  group: number;
  direction: readonly number[];
  /** The pool's clock when the cut last held a master solution in place. */
  lastTight: number;
  /** The magnitudes that made up its value at the point where it was made. */
  terms: number;
  /** Its largest entry in the master, kept for as long as the master keeps these units. */
  steepest: { units: Float64Array; entry: number } | undefined;
}

export const NO_GROUP = -1;

/** What a cut is measured at. Along a ray only slopes count, and every constant drops out. */
export type VectorKind = 'point' | 'ray';

/** Every master solve scans the pool, so past this size the longest-idle third is forgotten. */
const CAPACITY = 1500;

export class CutPool {
  cuts: Cut[] = [];
  /** Counts master solves. */
  clock = 0;
  private readonly capacity: number;

  constructor(groups: number) {
    this.capacity = Math.max(CAPACITY, 30 * groups);
  }

  add(affine: Affine, group = NO_GROUP, direction: readonly number[] = [], terms = 0): Cut {
    const { constant, gradient } = affine;
    const cut = {
      constant,
      gradient,
      group,
      direction,
      lastTight: this.clock,
      terms,
      steepest: undefined,
    };
    this.cuts.push(cut);
    return cut;
  }

  /** Keeps a row on x for good. */
  addRow({ indices, values, lower, upper }: SparseRow, variables: number): void {
    const size = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
    for (const [sign, side] of [
      [-1 / size, lower],
      [1 / size, upper],
    ]) {
      if (!Number.isFinite(side)) continue;
      const gradient = new Float64Array(variables);
      indices.forEach((j, k) => (gradient[j] = sign * values[k]));
      this.add({ constant: -sign * side, gradient }).lastTight = Infinity;
    }
  }

  /** A node keeps the cuts of its own basis, so forgetting never loosens a bound already proven. */
  forgetIdle(): void {
    if (this.cuts.length <= this.capacity) return;
    const ages = Float64Array.from(this.cuts, (cut) => cut.lastTight).sort();
    const limit = Math.min(ages[Math.floor(ages.length / 3)], this.clock - 1);
    this.cuts = this.cuts.filter((cut) => cut.lastTight > limit);
  }

  /**
   * A cap weighs directions against each other, so it keeps every cut whose signs fit its box. Other
   * criteria mostly need one direction, and cuts in the rest slow the master more than they help.
   */
  keepFor(criterion: Criterion): void {
    const hasCap = criterion.upper.includes(Infinity);
    this.cuts = this.cuts.filter((cut) =>
      hasCap ? servesCriterion(cut, criterion) : cut.group === NO_GROUP,
    );
  }
}

function servesCriterion({ direction }: Cut, { lower, upper }: Criterion): boolean {
  return direction.every((slope, i) => slope === 0 || (slope > 0 ? upper[i] > 0 : lower[i] < 0));
}
