/**
 * Chooses where a scenario's simplex begins: at its own last basis, or at that of its cluster's mean
 * for the new design. Either is a function of the scenario's own history, so it is the same on
 * whichever thread the scenario lives.
 */
import type { Basis } from '../lp/program.js';
import { Inverse } from '../lp/simplex/inverse.js';
import type { RecourseRequest } from '../problem/problem.js';
import type { Clusters } from './clusters.js';
import type { Setting } from './subproblem.js';

/** Scenarios keep inverses of their own if those of the whole sample have at most this many cells. */
const MOST_CELLS = 2 ** 24;

export interface Start {
  basis?: Basis;
  /** The solve overwrites it. */
  inverse?: Inverse;
}

/** A cluster's mean's optimum at one design. Scenarios with the same history share one. */
interface Anchor extends Start {
  cluster: number;
  x: Float64Array;
  weights: readonly number[];
  /** How many basic variables changed since the anchor before. */
  moved: number;
}

/** What a scenario keeps from one solve to the next. */
export interface WarmStart extends Start {
  /** Absent until the scenario has been part of a whole pass. */
  anchor?: Anchor;
  /** How many of its basic variables are not the anchor's. */
  offset: number;
}

/** Returns the optimal basis, if there is one. */
type Solve = (setting: Setting, start: Start) => Basis | undefined;

export class WarmStarts {
  /** By cluster. */
  private readonly last: { from: Anchor | undefined; anchor: Anchor }[] = [];
  /** Whether each row, from the top down, and then each column is basic in `marked`. */
  private readonly isBasic: Uint8Array;
  private marked?: Basis;
  private readonly scratch = new Inverse();

  constructor(
    private readonly rows: number,
    columns: number,
    private readonly clusters: Clusters,
    private readonly solve: Solve,
  ) {
    this.isBasic = new Uint8Array(rows + columns);
  }

  /** Solves a scenario last of all, and returns what it should keep. */
  run(
    setting: Setting,
    past: WarmStart | undefined,
    { isAside, sampleSize = Infinity }: RecourseRequest,
  ): WarmStart {
    // A few scenarios do not repay an anchor, and would no longer share the others' next one.
    const anchor = isAside ? undefined : this.anchor(setting, past);
    // The mean's move estimates the pivots from a scenario's own past, and its offset those from the mean.
    const isOwn = !anchor?.basis || (past?.basis !== undefined && anchor.moved < past.offset);
    const from = isOwn ? past : anchor;
    const keeps = sampleSize * this.rows ** 2 <= MOST_CELLS;
    const own = keeps ? (past?.inverse ?? new Inverse()) : undefined;
    const lent = isOwn ? own : (own ?? this.scratch).copy(anchor.inverse);
    const basis = this.solve(setting, { basis: from?.basis, inverse: lent }) ?? past?.basis;
    const inverse = own?.basis && own;
    // Scenarios that fail move on to the new anchor too, so that all go on sharing one.
    if (anchor) return { basis, inverse, anchor, offset: this.distance(basis, anchor.basis) };
    return { basis, inverse, anchor: past?.anchor, offset: Infinity };
  }

  private anchor({ parameters, x, weights }: Setting, past: WarmStart | undefined): Anchor {
    const from = past?.anchor;
    const cluster = from?.cluster ?? this.clusters.nearest(parameters);
    const last = this.last[cluster];
    if (
      last &&
      last.from === from &&
      isSame(last.anchor.x, x) &&
      isSame(last.anchor.weights, weights)
    ) {
      return last.anchor;
    }
    const inverse = new Inverse().copy(from?.inverse);
    const mean = { parameters: this.clusters.means[cluster], x, weights, seeksCut: true };
    const basis = this.solve(mean, { basis: from?.basis, inverse });
    const anchor = {
      cluster,
      x: x.slice(),
      weights,
      basis,
      inverse,
      moved: this.distance(from?.basis, basis),
    };
    this.last[cluster] = { from, anchor };
    return anchor;
  }

  private distance(basis: Basis | undefined, other: Basis | undefined): number {
    if (!basis || !other) return this.rows;
    const { isBasic, rows } = this;
    if (this.marked !== other) {
      this.marked = other;
      isBasic.fill(0);
      for (const variable of other) isBasic[rows + variable] = 1;
    }
    let shared = 0;
    for (let i = 0; i < basis.length; i++) shared += isBasic[rows + basis[i]];
    return Math.max(basis.length, other.length) - shared;
  }
}

function isSame(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
