/** Solves the master of a node over the whole cut pool, while its LP holds only the cuts that bind. */
import {
  type Basis,
  type LinearProgram,
  LpFailure,
  type LpResult,
  type LpSolver,
  type Optimum,
  workOf,
} from '../lp/program.js';
import { FAR, FLAT_SLOPE, toleratedTerms } from '../lp/tolerances.js';
import type { Bounds } from '../problem/first-stage.js';
import { INTEGRALITY, ROUNDING, VIOLATION } from '../problem/tolerances.js';
import { type Cut, type CutPool, NO_GROUP, type VectorKind } from './cut-pool.js';
import type { MasterProgram } from './master-program.js';

/** A vertex of the master, from which any other node can start. */
export interface WarmStart {
  /** Basic master columns, and as ~row the basic rows before the cuts. */
  basic: readonly number[];
  /** The binding cuts. */
  cuts: readonly Cut[];
  /** Every master column's value there, and how many cuts the pool had been given by then. */
  solved?: { point: Float64Array; additions: number };
}

export const COLD: WarmStart = { basic: [], cuts: [] };

export interface Relaxation {
  status: 'optimal';
  /** Proven for the node; −∞ while the master has no θ. */
  bound: number;
  /** The rounding that the LP took off it. */
  error: number;
  /** The first-stage variables, cleaned, then the counts. */
  x: Float64Array;
  /** The same, before integers that were nearly whole were rounded. */
  unrounded: Float64Array;
  /** By variable: how fast the bound rises as it leaves its bound. Zero if it is fixed. */
  reducedCosts: Float64Array;
  warm: WarmStart;
}

export type MasterResult =
  | Relaxation
  | { status: 'infeasible' }
  /** No cut in the pool stops the descent along `ray`, a direction of the first-stage variables. */
  | { status: 'unbounded'; ray: Float64Array };

const CUTS_PER_GROUP = 2;
const ROWS_PER_ROUND = 10;

export class Master {
  /** Of its LPs and of choosing their cuts, as `workOf` counts it. */
  work = 0;

  constructor(
    readonly program: MasterProgram,
    private readonly pool: CutPool,
    private readonly lp: LpSolver,
    /** By variable, counts included. */
    readonly integer: readonly boolean[],
  ) {}

  /**
   * @param cutoff Stop drawing on the pool once the bound reaches this.
   * @param firstCuts They bound θ, and join a start that has no cut to do so.
   * @throws LpFailure if a cold start fails too.
   */
  solve(
    bounds: Bounds,
    warm: WarmStart,
    cutoff = Infinity,
    firstCuts: readonly Cut[] = [],
  ): MasterResult {
    try {
      const boundsTheta = warm.cuts.some((cut) => cut.group !== NO_GROUP);
      return this.solveFrom(bounds, warm, cutoff, boundsTheta ? [] : firstCuts);
    } catch (error) {
      if (!(error instanceof LpFailure)) throw error;
      // Nearly parallel cuts can defeat every solver. Drawing on the pool afresh picks other ones.
      return this.solveFrom(bounds, COLD, cutoff, firstCuts);
    }
  }

  /** Solves without θ: whether the rows and feasibility cuts leave a point, at a fraction of the cost. */
  solveFeasibility(bounds: Bounds, warm: WarmStart): MasterResult {
    const { hasRecourse } = this.program;
    this.program.hasRecourse = false;
    try {
      return this.solve(bounds, warm);
    } finally {
      this.program.hasRecourse = hasRecourse;
    }
  }

  /** The LP over a start's cuts alone, unsolved. It holds until the next call of any method. */
  written(bounds: Bounds, warm: WarmStart): { lp: LinearProgram; basis: Basis } {
    const basis = Int32Array.from(this.begin(bounds, warm));
    return { lp: this.program.finish(), basis };
  }

  private solveFrom(
    bounds: Bounds,
    warm: WarmStart,
    cutoff: number,
    extra: readonly Cut[],
  ): MasterResult {
    const { program, pool } = this;
    const cuts = [...warm.cuts];
    let basis = this.begin(bounds, warm);
    // Cuts that have come since are tried at the old vertex, which spares solving for it again.
    const { point: before, additions } = warm.solved ?? {};
    const isStale =
      before && additions !== pool.additions && program.hasRecourse && extra.length === 0;
    for (let added = isStale ? this.violated(before, 'point') : extra; ;) {
      for (const cut of added) {
        this.load(cut);
        basis.push(~(program.fixedRows + cuts.push(cut) - 1));
      }
      const result = this.solveProgram(new Int32Array(basis));
      if (result.status === 'infeasible') return result;
      if (result.status === 'unbounded') {
        const ray = this.pointOf(result.ray);
        added = this.violated(ray, 'ray');
        if (added.length > 0) continue;
        return { status: 'unbounded', ray: ray.slice(0, program.units.variables.length) };
      }
      const point = this.pointOf(result.values, bounds.lower);
      const bound = program.hasRecourse
        ? program.offset + program.units.value * result.bound
        : -Infinity;
      added = bound >= cutoff ? [] : this.violated(point, 'point');
      if (added.length === 0) return this.relaxation(result, point, bound, bounds, cuts);
      basis = Array.from(result.basis);
    }
  }

  /** Starts the LP with the start's cuts, and gives its basis there. */
  private begin(bounds: Bounds, warm: WarmStart): number[] {
    const { program } = this;
    program.begin(
      bounds,
      warm.basic.filter((id) => id >= 0),
    );
    this.pool.clock++;
    for (const cut of warm.cuts) this.load(cut);
    return warm.basic.flatMap((id) => {
      const place = id < 0 ? id : program.placeOf[id];
      return id >= 0 && place < 0 ? [] : place;
    });
  }

  private load(cut: Cut): void {
    this.program.addCut(cut);
    cut.lastLoaded = this.pool.clock;
  }

  /**
   * Without θ the LP proves no bound, so any point will do where its cost leads far out. There a
   * conflict between rows could pass for rounding.
   */
  private solveProgram(basis: Basis): LpResult {
    const lp = this.program.finish();
    const result = this.lp.solve(lp, basis);
    this.work += workOf(lp, result);
    if (result.status === 'infeasible' || this.program.hasRecourse) return result;
    const isNear = (values: Float64Array): boolean =>
      values.subarray(0, lp.columns).every((value) => Math.abs(value) <= FAR);
    if (result.status === 'optimal' && isNear(result.values)) return result;
    return this.lp.solve({ ...lp, cost: new Float64Array(lp.columns) });
  }

  /** Every master column's value, in its own unit. */
  private pointOf(values: Float64Array, leftOut?: Float64Array): Float64Array {
    const { program } = this;
    const point = new Float64Array(program.placeOf.length);
    if (leftOut) point.set(leftOut);
    program.columns.forEach(
      (column, place) => (point[column] = values[place] * program.unit(column)),
    );
    return point;
  }

  /** The most violated few cuts of each group. */
  private violated(point: Float64Array, kind: VectorKind): Cut[] {
    const { program, pool } = this;
    const isRay = kind === 'ray';
    const excesses = pool.matrix.excessesAt(point, point.subarray(program.variables), isRay);
    const { groups } = pool.matrix;
    this.work += pool.matrix.work;
    const byGroup = new Map<number, { cut: Cut; violation: number }[]>();
    for (let place = 0; place < excesses.length; place++) {
      const group = groups[place];
      if (!(excesses[place] > 0) || (group !== NO_GROUP && !program.hasRecourse)) continue;
      const cut = pool.cuts[place];
      if (cut.lastLoaded === pool.clock) continue;
      const violation = excesses[place] * program.cutScale(cut);
      const most = group === NO_GROUP ? ROWS_PER_ROUND : CUTS_PER_GROUP;
      const worst = byGroup.get(group) ?? [];
      if (worst.length === most && violation <= worst[most - 1].violation) continue;
      if (excesses[place] <= tolerance(cut, point, isRay)) continue;
      let rank = Math.min(worst.length, most - 1);
      for (; rank > 0 && worst[rank - 1].violation < violation; rank--)
        worst[rank] = worst[rank - 1];
      worst[rank] = { cut, violation };
      byGroup.set(group, worst);
    }
    const found: Cut[] = [];
    for (const worst of byGroup.values()) for (const { cut } of worst) found.push(cut);
    return found;
  }

  private relaxation(
    result: Optimum,
    point: Float64Array,
    bound: number,
    { lower, upper }: Bounds,
    cuts: Cut[],
  ): Relaxation {
    const { program } = this;
    const { variables, units } = program;
    const x = new Float64Array(variables);
    const unrounded = new Float64Array(variables);
    const reducedCosts = new Float64Array(variables);
    for (let j = 0; j < variables; j++) {
      const place = program.placeOf[j];
      if (place >= 0)
        reducedCosts[j] = (result.reducedCosts[place] * units.value) / program.unit(j);
      const value = (unrounded[j] = Math.min(upper[j], Math.max(lower[j], point[j])));
      // 1e-9 or 0.9999999 times a large capacity would be a real amount to the scenarios.
      const whole = Math.round(value) + 0;
      const slack = (this.integer[j] ? INTEGRALITY : 0) + (ROUNDING / 100) * Math.abs(value);
      x[j] =
        Math.abs(value - whole) <= slack && whole >= lower[j] && whole <= upper[j] ? whole : value;
    }
    const solved = program.hasRecourse ? { point, additions: this.pool.additions } : undefined;
    const warm = { ...this.warmStart(result.basis, cuts), solved };
    return {
      status: 'optimal',
      bound,
      error: result.error * units.value,
      x,
      unrounded,
      reducedCosts,
      warm,
    };
  }

  private warmStart(basis: Basis, cuts: Cut[]): WarmStart {
    const { columns, fixedRows } = this.program;
    const basic: number[] = [];
    const slack = new Uint8Array(cuts.length);
    for (const id of basis) {
      if (id >= 0) basic.push(columns[id]);
      else if (~id < fixedRows) basic.push(id);
      else slack[~id - fixedRows] = 1;
    }
    const binding = cuts.filter((_, k) => !slack[k]);
    for (const cut of binding) cut.lastTight = Math.max(cut.lastTight, this.pool.clock);
    return { basic, cuts: binding };
  }
}

/** A cut that is violated by no more than this is met. */
function tolerance(
  { constant, gradient, sparse }: Cut,
  point: Float64Array,
  isRay: boolean,
): number {
  let terms = isRay ? 0 : Math.abs(constant);
  if (sparse) for (const j of sparse.indices) terms += Math.abs(gradient[j] * point[j]);
  else for (let j = 0; j < gradient.length; j++) terms += Math.abs(gradient[j] * point[j]);
  return isRay ? FLAT_SLOPE * terms : VIOLATION * toleratedTerms(terms, constant);
}
