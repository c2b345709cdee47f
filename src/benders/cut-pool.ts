import type { Criterion } from '../problem/criterion.js';
import { valueAt } from '../problem/cut-sum.js';
import type { Affine, SparseRow } from '../problem/problem.js';
import { CutMatrix } from './cut-matrix.js';

/**
 * direction · θ[group] ≥ constant + gradient · x, where θ is the group's share of the expected
 * recourse, by objective. A cut with no group has 0 on its left: it restricts x alone. Neither kind
 * depends on weights or goals.
 */
export interface Cut extends Affine {
  /** The gradient once more, if most of it is zero. */
  sparse: { indices: Int32Array; values: Float64Array } | undefined;
  group: number;
  direction: readonly number[];
  /** It was made by rounding other cuts, and is not rounded again. */
  isRounded: boolean;
  /** The pool's clock when the cut last held a master solution in place, or led to one that might. */
  lastTight: number;
  /** The pool's clock when it last joined the master's LP. */
  lastLoaded: number;
  /** The magnitudes that made up its value at the point where it was made. */
  terms: number;
  /** Its largest entry in the master, kept for as long as the master keeps these units. */
  steepest: { units: Float64Array; entry: number } | undefined;
  /** Equal cuts have the same. */
  hash: number;
}

export const NO_GROUP = -1;

/** What a cut is measured at. Along a ray only slopes count, and every constant drops out. */
export type VectorKind = 'point' | 'ray';

/** Every master solve scans the pool, so past this size the longest-idle third is forgotten. */
const CAPACITY = 3000;
const CAPACITY_PER_GROUP = 30;
/** A gradient is sparse if at most this share of it is not zero. */
const SPARSE = 0.15;
/** Numbers that differ by this share came from the same multipliers. */
const SAME = 1e-13;

export class CutPool {
  private held: Cut[] = [];
  /** Counts master solves. */
  clock = 0;
  /** Counts the cuts that it has been given. */
  additions = 0;
  private readonly capacity: number;
  private readonly byHash = new Map<number, Cut>();

  readonly matrix: CutMatrix;

  constructor(groups: number, variables: number, objectives: number) {
    this.matrix = new CutMatrix(variables, objectives);
    this.capacity = Math.max(CAPACITY, CAPACITY_PER_GROUP * groups);
  }

  get cuts(): readonly Cut[] {
    return this.held;
  }

  /** A cut that is in the pool already is only marked as recent. */
  add(affine: Affine, group = NO_GROUP, direction: readonly number[] = [], terms = 0): Cut {
    const { constant, gradient } = affine;
    const cut: Cut = {
      constant,
      gradient,
      sparse: undefined,
      group,
      direction,
      isRounded: false,
      lastTight: this.clock,
      lastLoaded: -1,
      terms,
      steepest: undefined,
      hash: hashOf(affine, group),
    };
    const twin = this.byHash.get(cut.hash);
    if (twin && isSame(twin, cut)) {
      twin.lastTight = Math.max(twin.lastTight, this.clock);
      twin.terms = Math.min(twin.terms, terms);
      return twin;
    }
    this.additions++;
    cut.sparse = sparseForm(gradient);
    this.enter(cut);
    return cut;
  }

  /** Keeps a row on x for good. */
  addRow(row: SparseRow, variables: number): void {
    for (const side of sidesOf(row, variables)) this.add(side).lastTight = Infinity;
  }

  keepOnly(cuts: readonly Cut[]): void {
    this.held = [];
    this.byHash.clear();
    this.matrix.clear();
    for (const cut of cuts) this.enter(cut);
  }

  private enter(cut: Cut): void {
    this.held.push(cut);
    this.byHash.set(cut.hash, cut);
    this.matrix.add(cut);
  }

  /** A node keeps the cuts of its own basis, so forgetting never loosens a bound already proven. */
  forgetIdle(): void {
    if (this.cuts.length <= this.capacity) return;
    const ages = Float64Array.from(this.cuts, (cut) => cut.lastTight).sort();
    const limit = Math.min(ages[Math.floor(ages.length / 3)], this.clock - 1);
    this.keepOnly(this.cuts.filter((cut) => cut.lastTight > limit));
  }

  /**
   * A cap weighs directions against each other, so it keeps every cut whose signs fit its box. Other
   * criteria mostly need one direction, and cuts in the rest slow the master more than they help.
   */
  keepFor(criterion: Criterion): void {
    const hasCap = criterion.upper.includes(Infinity);
    this.keepOnly(
      this.cuts.filter((cut) =>
        hasCap ? servesCriterion(cut, criterion) : cut.group === NO_GROUP,
      ),
    );
  }
}

/** A row as one or two functions that must not be positive. */
export function sidesOf({ indices, values, lower, upper }: SparseRow, variables: number): Affine[] {
  const size = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  const sides = [
    [-1 / size, lower],
    [1 / size, upper],
  ].filter(([, side]) => Number.isFinite(side));
  return sides.map(([sign, side]) => {
    const gradient = new Float64Array(variables);
    indices.forEach((j, k) => (gradient[j] = sign * values[k]));
    return { constant: -sign * side, gradient };
  });
}

/** The cut's value at a point, or its slope along a ray. */
export function measure({ constant, gradient }: Affine, x: Float64Array, kind: VectorKind): number {
  return valueAt({ constant: kind === 'ray' ? 0 : constant, gradient }, x);
}

/** The cut's slopes times x. */
export function riseAt({ gradient, sparse }: Cut, x: Float64Array): number {
  let sum = 0;
  if (sparse) {
    const { indices, values } = sparse;
    for (let k = 0; k < indices.length; k++) sum += values[k] * x[indices[k]];
  } else for (let j = 0; j < gradient.length; j++) sum += gradient[j] * x[j];
  return sum;
}

export function hasDirection({ direction }: Cut, wanted: readonly number[]): boolean {
  return direction === wanted || direction.every((slope, i) => slope === wanted[i]);
}

function sparseForm(gradient: Float64Array): Cut['sparse'] {
  let count = 0;
  for (let j = 0; j < gradient.length; j++) if (gradient[j] !== 0) count++;
  if (count > SPARSE * gradient.length) return undefined;
  const [indices, values] = [new Int32Array(count), new Float64Array(count)];
  for (let j = 0, k = 0; k < count; j++) {
    if (gradient[j] === 0) continue;
    indices[k] = j;
    values[k++] = gradient[j];
  }
  return { indices, values };
}

function hashOf({ constant, gradient }: Affine, group: number): number {
  let sum = constant;
  for (let j = 0; j < gradient.length; j++) sum += gradient[j] * (j + Math.SQRT2);
  return Math.fround(sum * (group + Math.PI));
}

function isSame(a: Cut, b: Cut): boolean {
  const isNear = (u: number, v: number): boolean => Math.abs(u - v) <= SAME * Math.abs(u);
  return (
    a.group === b.group &&
    hasDirection(a, b.direction) &&
    isNear(a.constant, b.constant) &&
    a.gradient.every((slope, j) => isNear(slope, b.gradient[j]))
  );
}

function servesCriterion({ direction }: Cut, { lower, upper }: Criterion): boolean {
  return direction.every((slope, i) => slope === 0 || (slope > 0 ? upper[i] > 0 : lower[i] < 0));
}
