/**
 * A primal simplex in wide numbers, with no absolute tolerance. It is slow, and meant to finish from
 * a basis at which doubles could not tell a small number from rounding.
 */
import { type Candidate, isImprovingRay } from '../certificate.js';
import { throwIfInterrupted } from '../interruption.js';
import type { Basis, LinearProgram } from '../program.js';
import { CANCELLED, FAR } from '../tolerances.js';
import { WideBasis } from './wide-basis.js';
import { WideVector } from './wide-vector.js';

const PIVOTS_PER_FACTORISATION = 25;
/** After this many steps of length zero in a row, Bland's rule takes over, which cannot cycle. */
const STALL = 50;
/** A reduced cost above this share of its terms enters: well below what a certificate forgives. */
const ENTERS = CANCELLED / 100;
/** A guessed value this close to a bound, relative to 1 + |bound|, was meant to lie on it. */
const ON_BOUND = 1e-6;

/** A value or a multiplier below this share of its size counts as zero. */
export interface Noise {
  primal: number;
  dual: number;
}

export type PrimalEnd = 'optimal' | 'infeasible' | 'unbounded' | 'gave-up';

export class PrimalSimplex {
  /** Structural variables, then logicals. */
  readonly values: Float64Array;
  /** The duals at `optimal`, and the ray at `infeasible`. */
  readonly multipliers: Float64Array;
  /** At `unbounded`: the direction of the structural variables. */
  readonly ray: Float64Array;

  private readonly basis: WideBasis;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly isBasic: Uint8Array;
  /** By row: how far its basic variable lies above its lower bound, and below its upper. */
  private readonly overLower: Float64Array;
  private readonly underUpper: Float64Array;
  private readonly basicValues = new WideVector();
  private readonly duals = new WideVector();
  private readonly column = new WideVector();
  private readonly scalar = new WideVector().reserve(1);
  private noise: Noise = { primal: 0, dual: 0 };
  private stalled = 0;

  /** @param guess Values near the start, which say at which bound each nonbasic variable lies. */
  constructor(
    private readonly program: LinearProgram,
    start: Basis = new Int32Array(0),
    guess: Float64Array = new Float64Array(program.columns),
  ) {
    const { columns, rows } = program;
    const joined = (first: Float64Array, second: Float64Array): Float64Array => {
      const both = new Float64Array(columns + rows);
      both.set(first.subarray(0, columns));
      both.set(second.subarray(0, rows), columns);
      return both;
    };
    this.lower = joined(program.lower, program.rowLower);
    this.upper = joined(program.upper, program.rowUpper);
    this.values = joined(guess, rowSums(program, guess, Number));
    this.multipliers = new Float64Array(rows);
    this.overLower = new Float64Array(rows);
    this.underUpper = new Float64Array(rows);
    this.ray = new Float64Array(columns);
    this.isBasic = new Uint8Array(columns + rows);
    this.basis = new WideBasis(program);
    for (const id of start) {
      if (id < columns && ~id < rows) this.isBasic[id < 0 ? columns + ~id : id] = 1;
    }
    this.values.forEach((_, j) => this.seat(j));
  }

  /** Goes on from wherever the last call ended. */
  solve(noise: Noise, budget: number): PrimalEnd {
    this.noise = noise;
    this.stalled = 0;
    for (let pivots = 0; pivots < budget; pivots++) {
      throwIfInterrupted();
      if (pivots % PIVOTS_PER_FACTORISATION === 0) this.factorise();
      const feasible = this.computeValues();
      this.computeDuals(feasible);
      const entering = this.price(feasible);
      if (!entering) return feasible ? 'optimal' : 'infeasible';
      if (!this.step(entering.variable, entering.way, feasible)) {
        return feasible ? 'unbounded' : 'gave-up';
      }
    }
    return 'gave-up';
  }

  candidate(): Candidate {
    const { columns } = this.program;
    return {
      values: this.values.slice(0, columns),
      rowDuals: this.multipliers.slice(),
      basis: this.basis.head.map((j) => (j < columns ? j : ~(j - columns))),
    };
  }

  /** After `infeasible`: widens the rows in conflict, by one share of their terms, until they meet. */
  widenConflict(): void {
    const { columns, rows } = this.program;
    const { multipliers, overLower, underUpper, lower, upper } = this;
    const terms = rowSums(this.program, this.values, Math.abs);
    let [missing, leverage] = [0, 0];
    for (let row = 0; row < rows; row++) {
      missing -= Math.min(0, overLower[row], underUpper[row]);
      leverage += Math.abs(multipliers[row]) * terms[row];
    }
    const share = Math.max((2 * missing) / leverage, 4 * Number.EPSILON);
    for (let row = 0; row < rows && share < 1; row++) {
      if (multipliers[row] > 0) lower[columns + row] -= share * terms[row];
      if (multipliers[row] < 0) upper[columns + row] += share * terms[row];
    }
  }

  /** Puts a variable on the bound that it is near, or else as close to zero as it may be. */
  private seat(j: number): void {
    const { lower, upper, values } = this;
    const bound = values[j] - lower[j] <= upper[j] - values[j] ? lower[j] : upper[j];
    const size = Math.abs(bound);
    const isOn = size <= FAR && Math.abs(values[j] - bound) <= ON_BOUND * (1 + size);
    values[j] = isOn ? bound : Math.min(Math.max(0, lower[j]), upper[j]);
  }

  private factorise(): void {
    const { isBasic, basis } = this;
    const before = [...isBasic.keys()].filter((j) => isBasic[j]);
    basis.factorise(before);
    isBasic.fill(0);
    for (const j of basis.head) isBasic[j] = 1;
    for (const j of before) if (!isBasic[j]) this.seat(j);
  }

  /** Returns whether they are feasible. */
  private computeValues(): boolean {
    const { basicValues, values, scalar, basis, lower, upper, overLower, underUpper } = this;
    const { starts, indices, rows } = basis.columns;
    basicValues.clear(rows);
    for (let j = 0; j < values.length; j++) {
      if (this.isBasic[j] || values[j] === 0) continue;
      scalar.set(0, values[j]);
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        basicValues.subtractProduct(indices[k], basis.entries, k, scalar, 0);
      }
    }
    basis.solve(basicValues);
    let feasible = true;
    basis.head.forEach((j, row) => {
      overLower[row] = basicValues.excess(row, lower[j], this.noise.primal);
      underUpper[row] = -basicValues.excess(row, upper[j], this.noise.primal);
      if (overLower[row] === 0) values[j] = lower[j];
      else
        values[j] =
          underUpper[row] === 0 ? upper[j] : basicValues.excess(row, 0, this.noise.primal);
      feasible &&= overLower[row] >= 0 && underUpper[row] >= 0;
    });
    return feasible;
  }

  /** While the point is infeasible, the cost is the sum of what its variables miss their bounds by. */
  private computeDuals(feasible: boolean): void {
    const { duals, basis, overLower, underUpper } = this;
    duals.clear(basis.head.length);
    basis.head.forEach((j, row) => {
      duals.set(row, feasible ? this.cost(j) : +(underUpper[row] < 0) - +(overLower[row] < 0));
    });
    basis.solveTransposed(duals);
    for (let row = 0; row < basis.head.length; row++) {
      this.multipliers[row] = duals.excess(row, 0, this.noise.dual);
    }
  }

  private cost(j: number): number {
    return j < this.program.columns ? this.program.cost[j] : 0;
  }

  private price(feasible: boolean): { variable: number; way: number } | undefined {
    const { values, lower, upper, multipliers, isBasic } = this;
    const { starts, indices, values: entries } = this.basis.columns;
    let best: { variable: number; way: number } | undefined;
    let steepest = 0;
    for (let j = 0; j < values.length; j++) {
      if (isBasic[j]) continue;
      let reduced = feasible ? this.cost(j) : 0;
      let terms = Math.abs(reduced);
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        reduced -= entries[k] * multipliers[indices[k]];
        terms += Math.abs(entries[k] * multipliers[indices[k]]);
      }
      const canMove = reduced > 0 ? values[j] > lower[j] : values[j] < upper[j];
      if (!canMove || !(Math.abs(reduced) > Math.max(steepest, ENTERS * terms))) continue;
      best = { variable: j, way: -Math.sign(reduced) };
      steepest = Math.abs(reduced);
      if (this.stalled > STALL) break;
    }
    return best;
  }

  /** Moves a variable up (1) or down (−1) until something blocks it. False means that nothing does. */
  private step(entering: number, way: number, feasible: boolean): boolean {
    const { basis, values, lower, upper, overLower, underUpper, ray } = this;
    const column = basis.solveColumn(entering, this.column);
    const own = way > 0 ? upper[entering] : lower[entering];
    let best = { length: Math.abs(own - values[entering]), row: -1, bound: own, merit: Infinity };
    ray.fill(0);
    if (entering < ray.length) ray[entering] = way;
    basis.head.forEach((j, row) => {
      const rate = -way * column.excess(row, 0, this.noise.primal);
      if (rate === 0) return;
      if (j < ray.length) ray[j] = rate;
      const [behind, ahead] =
        rate > 0 ? [overLower[row], underUpper[row]] : [underUpper[row], overLower[row]];
      if (ahead < 0) return;
      const length = (behind < 0 ? -behind : ahead) / Math.abs(rate);
      const merit = this.stalled > STALL ? -j : Math.abs(rate);
      if (length > best.length || (length === best.length && merit <= best.merit)) return;
      best = { length, row, bound: rate > 0 === behind < 0 ? lower[j] : upper[j], merit };
    });
    if (best.length === Infinity) return false;
    // A row that the ray misses only by the rounding of the data would block it absurdly far out.
    if (feasible && best.length > FAR && isImprovingRay(this.program, ray)) return false;
    this.stalled = best.length > 0 ? 0 : this.stalled + 1;
    const leaving = best.row < 0 ? entering : basis.head[best.row];
    values[leaving] = best.bound;
    if (best.row < 0) return true;
    this.isBasic[leaving] = 0;
    this.isBasic[entering] = 1;
    basis.replace(best.row, entering, column);
    return true;
  }
}

function rowSums(
  { rows, matrix }: LinearProgram,
  values: Float64Array,
  measure: (term: number) => number,
): Float64Array {
  const sums = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      sums[row] += measure(matrix.values[k] * values[matrix.indices[k]]);
    }
  }
  return sums;
}
