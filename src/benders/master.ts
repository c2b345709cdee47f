/** Solves the master of a node over the whole cut pool, while its LP holds only the cuts that bind. */
import {
  type Basis,
  LpFailure,
  type LpResult,
  type LpSolver,
  type Optimum,
} from '../lp/program.js';
import { CANCELLED, FAR, FLAT_SLOPE, ROUNDOFF, toleratedTerms } from '../lp/tolerances.js';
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
  /** The least rise of the bound per unit that a variable moves off its bound; signed as in an LP. */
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
/** A certified reduced cost is right to this share at worst. */
const REDUCED_COST_ERROR = ROUNDOFF / CANCELLED;

export class Master {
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

  private solveFrom(
    bounds: Bounds,
    warm: WarmStart,
    cutoff: number,
    extra: readonly Cut[],
  ): MasterResult {
    const { program, pool } = this;
    const cuts = [...warm.cuts];
    program.begin(
      bounds,
      warm.basic.filter((id) => id >= 0),
    );
    for (const cut of cuts) program.addCut(cut);
    let basis: number[] = warm.basic.flatMap((id) => {
      const place = id < 0 ? id : program.placeOf[id];
      return id >= 0 && place < 0 ? [] : place;
    });
    pool.clock++;
    for (let added = extra; ;) {
      for (const cut of added) {
        program.addCut(cut);
        basis.push(~(program.fixedRows + cuts.push(cut) - 1));
      }
      const result = this.solveProgram(new Int32Array(basis));
      if (result.status === 'infeasible') return result;
      if (result.status === 'unbounded') {
        const ray = this.pointOf(result.ray);
        added = this.violated(ray, new Set(cuts), 'ray');
        if (added.length > 0) continue;
        return { status: 'unbounded', ray: ray.slice(0, program.units.variables.length) };
      }
      const point = this.pointOf(result.values, bounds.lower);
      const bound = program.hasRecourse
        ? program.offset + program.units.value * result.bound
        : -Infinity;
      added = bound >= cutoff ? [] : this.violated(point, new Set(cuts), 'point');
      if (added.length === 0) return this.relaxation(result, point, bound, bounds, cuts);
      basis = Array.from(result.basis);
    }
  }

  /**
   * Without θ the LP proves no bound, so any point will do where its cost leads far out. There a
   * conflict between rows could pass for rounding.
   */
  private solveProgram(basis: Basis): LpResult {
    const lp = this.program.finish();
    const result = this.lp.solve(lp, basis);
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
  private violated(point: Float64Array, present: Set<Cut>, kind: VectorKind): Cut[] {
    const { program } = this;
    const isRay = kind === 'ray';
    const size = program.variables - program.countGroups.length;
    const nonzero: number[] = [];
    for (let j = 0; j < size; j++) if (point[j] !== 0) nonzero.push(j);
    const support = new Int32Array(nonzero);
    const values = new Float64Array(nonzero.map((j) => point[j]));
    const found: { cut: Cut; violation: number }[] = [];
    for (const cut of this.pool.cuts) {
      const { gradient, direction, group } = cut;
      if (group !== NO_GROUP && !program.hasRecourse) continue;
      let violation = (isRay ? 0 : cut.constant) + sparseDot(gradient, support, values);
      for (let i = 0; i < direction.length; i++) {
        violation -= direction[i] * point[program.theta(group, i)];
      }
      if (violation <= 0 || present.has(cut)) continue;
      let terms = isRay ? 0 : Math.abs(cut.constant);
      for (let k = 0; k < support.length; k++) terms += Math.abs(gradient[support[k]] * values[k]);
      if (
        violation > (isRay ? FLAT_SLOPE * terms : VIOLATION * toleratedTerms(terms, cut.constant))
      ) {
        found.push({ cut, violation: violation * program.cutScale(cut) });
      }
    }
    found.sort((a, b) => b.violation - a.violation);
    const taken = new Map<number, number>();
    return found.flatMap(({ cut }) => {
      const count = taken.get(cut.group) ?? 0;
      taken.set(cut.group, count + 1);
      return count < (cut.group === NO_GROUP ? ROWS_PER_ROUND : CUTS_PER_GROUP) ? cut : [];
    });
  }

  private relaxation(
    result: Optimum,
    point: Float64Array,
    bound: number,
    { lower, upper }: Bounds,
    cuts: Cut[],
  ): Relaxation {
    const { program } = this;
    const { variables, placeOf, units } = program;
    const x = new Float64Array(variables);
    const unrounded = new Float64Array(variables);
    const reducedCosts = new Float64Array(variables);
    for (let j = 0; j < variables; j++) {
      const value = (unrounded[j] = Math.min(upper[j], Math.max(lower[j], point[j])));
      // 1e-9 or 0.9999999 times a large capacity would be a real amount to the scenarios.
      const whole = Math.round(value) + 0;
      const slack = (this.integer[j] ? INTEGRALITY : 0) + (ROUNDING / 100) * Math.abs(value);
      x[j] =
        Math.abs(value - whole) <= slack && whole >= lower[j] && whole <= upper[j] ? whole : value;
      if (placeOf[j] < 0) continue;
      const reduced = (result.reducedCosts[placeOf[j]] * units.value) / program.unit(j);
      reducedCosts[j] = reduced * (1 - REDUCED_COST_ERROR);
    }
    const warm = this.warmStart(result.basis, cuts);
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

/** Two sums run side by side, so that neither waits for the other's last addition. */
function sparseDot(dense: Float64Array, indices: Int32Array, values: Float64Array): number {
  let even = indices.length % 2 === 1 ? dense[indices[0]] * values[0] : 0;
  let odd = 0;
  for (let k = indices.length % 2; k < indices.length; k += 2) {
    even += dense[indices[k]] * values[k];
    odd += dense[indices[k + 1]] * values[k + 1];
  }
  return even + odd;
}
