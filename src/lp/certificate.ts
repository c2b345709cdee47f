/**
 * Checks a claimed answer against the program alone, by weak duality. For any row multipliers y,
 * cost · x = (cost − Aᵀy) · x + y · Ax, and each term is least at one of its bounds. Every test
 * compares a sum with its own terms, so scaling a row, a column or the cost changes no verdict.
 */
import type { Basis, LinearProgram, LpResult, Optimum } from './program.js';
import { grown } from './row-builder.js';
import {
  CANCELLED,
  DUALITY_GAP,
  FLAT_SLOPE,
  NOISE,
  RAY_MARGIN,
  RESIDUAL,
  ROUNDOFF,
  toleratedTerms,
} from './tolerances.js';

/** A range this many times a variable's size is too wide to multiply a rounding error by. */
const WIDE_RANGE = 1e3;

export interface Candidate {
  values: Float64Array;
  rowDuals: Float64Array;
  basis: Basis;
}

interface Proof {
  /** With its rounding error taken off; −∞ if the multipliers prove nothing. */
  bound: number;
  error: number;
  /** The magnitudes that were added up. */
  terms: number;
}

export class Certifier {
  private reducedCosts = new Float64Array(0);
  /** By column: its reduced cost is off by at most ROUNDOFF times this. */
  private roundings = new Float64Array(0);

  /**
   * The result, if the values are feasible and the multipliers prove that nothing is cheaper. It
   * first moves values into their bounds, and clears multipliers of the wrong sign.
   */
  optimal(
    program: LinearProgram,
    { values, rowDuals, basis }: Candidate,
    residual = RESIDUAL,
    gap = DUALITY_GAP,
  ): LpResult | undefined {
    if (!isFeasible(program, values, residual)) return undefined;
    const { columns, cost } = program;
    let objective = 0;
    let magnitude = 0;
    for (let j = 0; j < columns; j++) {
      if (values[j] === 0) continue;
      const term = cost[j] * values[j];
      objective += term;
      magnitude += Math.abs(term);
    }
    const { bound, error, terms } = this.prove(program, rowDuals, values);
    const allowed = gap === Infinity ? gap : gap * magnitude + FLAT_SLOPE * terms;
    if (!(bound > -Infinity && Math.abs(objective - bound) <= allowed)) return undefined;
    const { reducedCosts } = this;
    return {
      status: 'optimal',
      objective,
      terms: magnitude,
      bound,
      error,
      values,
      rowDuals,
      reducedCosts,
      basis,
    };
  }

  /** The result, if `ray` proves that no point is feasible. */
  infeasible(program: LinearProgram, ray: Float64Array, margin = RAY_MARGIN): LpResult | undefined {
    const { bound, terms } = this.prove(program, ray);
    return bound > margin * terms ? { status: 'infeasible', ray } : undefined;
  }

  /** What any multipliers prove of the optimum, which is near `values`. The array is reused. */
  bound(
    program: LinearProgram,
    multipliers: Float64Array,
    values: Float64Array,
  ): Pick<Optimum, 'bound' | 'error' | 'reducedCosts'> {
    const { bound, error } = this.prove(program, multipliers, values);
    return { bound, error, reducedCosts: this.reducedCosts };
  }

  /** Without `values`, every cost counts as zero. */
  private prove(program: LinearProgram, multipliers: Float64Array, values?: Float64Array): Proof {
    const { columns, rows, lower, upper, rowLower, rowUpper } = program;
    const { starts, indices, values: entries } = program.matrix;
    const reducedCosts = (this.reducedCosts = grown(this.reducedCosts, columns));
    const roundings = (this.roundings = grown(this.roundings, columns)).fill(0, 0, columns);
    if (values) reducedCosts.set(program.cost.subarray(0, columns));
    else reducedCosts.fill(0, 0, columns);
    let bound = 0;
    let terms = 0;
    let partialSums = 0;
    for (let row = 0; row < rows; row++) {
      const multiplier = multipliers[row];
      if (multiplier === 0) continue;
      const term = multiplier * (multiplier > 0 ? rowLower[row] : rowUpper[row]);
      if (!Number.isFinite(term)) {
        multipliers[row] = 0;
        continue;
      }
      partialSums += Math.abs((bound += term));
      terms += Math.abs(term);
      for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
        const j = indices[k];
        const product = multiplier * entries[k];
        roundings[j] += Math.abs((reducedCosts[j] -= product)) + Math.abs(product);
      }
    }
    let error = 0;
    let uncertain = 0;
    for (let j = 0; j < columns; j++) {
      const reduced = reducedCosts[j];
      const rounding = roundings[j];
      if (reduced > CANCELLED * rounding && lower[j] === 0) continue;
      let side = reduced > 0 ? lower[j] : upper[j];
      if (Math.abs(reduced) <= CANCELLED * rounding) {
        side = values ? values[j] : Math.min(Math.max(0, lower[j]), upper[j]);
        const reach = reachFrom(side, lower[j], upper[j]);
        error += (Math.abs(reduced) + ROUNDOFF * rounding) * reach;
        uncertain += rounding * reach;
        reducedCosts[j] = 0;
      }
      if (side === 0) continue;
      partialSums += Math.abs((bound += reduced * side));
      terms += Math.abs(reduced * side);
      error += ROUNDOFF * rounding * Math.abs(side);
    }
    error += ROUNDOFF * (terms + partialSums);
    return { bound: bound - error, error, terms: values ? terms + uncertain : terms };
  }
}

/** Clears what is most likely the rounding of a zero. If it was not, the certificate will fail. */
export function withoutNoise(
  { columns, rows }: LinearProgram,
  candidate: Candidate,
  isRay = false,
): Candidate {
  const { values, rowDuals, basis } = candidate;
  for (let k = 0; k < basis.length; k++) {
    const id = basis[k];
    if (id >= 0 && id < columns && Math.abs(values[id]) < NOISE) values[id] = 0;
  }
  let largest = 0;
  for (let row = 0; row < rows; row++) largest = Math.max(largest, Math.abs(rowDuals[row]));
  const noise = NOISE * Math.max(1, isRay ? 10 * largest : 0);
  for (let row = 0; row < rows; row++) if (Math.abs(rowDuals[row]) < noise) rowDuals[row] = 0;
  return candidate;
}

/**
 * How far a variable is taken to move when its reduced cost is lost in rounding. Over a wider range
 * the bound holds for data that differ from the program's by CANCELLED, relatively.
 */
function reachFrom(value: number, lower: number, upper: number): number {
  const range = Math.max(value - lower, upper - value);
  return range <= 1 + WIDE_RANGE * Math.abs(value) ? range : Math.abs(value);
}

/** Moves the values into their bounds, and says whether they then meet every row. */
export function isFeasible(
  program: LinearProgram,
  values: Float64Array,
  residual: number,
): boolean {
  const { columns, rows, lower, upper, rowLower, rowUpper } = program;
  const { starts, indices, values: entries } = program.matrix;
  for (let j = 0; j < columns; j++) {
    if (values[j] < lower[j]) values[j] = lower[j];
    else if (values[j] > upper[j]) values[j] = upper[j];
  }
  for (let row = 0; row < rows; row++) {
    let activity = 0;
    let terms = 0;
    for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
      const value = values[indices[k]];
      if (value === 0) continue;
      activity += entries[k] * value;
      terms += Math.abs(entries[k] * value);
    }
    if (activity >= rowLower[row] && activity <= rowUpper[row]) continue;
    const side = activity < rowLower[row] ? rowLower[row] : rowUpper[row];
    if (!(Math.abs(activity - side) <= residual * toleratedTerms(terms, side))) return false;
  }
  return true;
}

/** Whether the cost falls along `ray`, and no bound or row ever blocks it. */
export function isImprovingRay(program: LinearProgram, ray: Float64Array): boolean {
  const { columns, cost } = program;
  let slope = 0;
  let terms = 0;
  for (let j = 0; j < columns; j++) {
    slope += cost[j] * ray[j];
    terms += Math.abs(cost[j] * ray[j]);
  }
  if (!(slope < -FLAT_SLOPE * terms)) return false;
  const within = ray.slice(0, columns);
  return (
    isFeasible(recessionCone(program), within, FLAT_SLOPE) && within.every((v, j) => v === ray[j])
  );
}

/** The program whose points are the directions in which this one's feasible set never ends. */
export function recessionCone(program: LinearProgram): LinearProgram {
  const [lower, upper, rowLower, rowUpper] = [
    program.lower,
    program.upper,
    program.rowLower,
    program.rowUpper,
  ].map((side) => side.map((bound) => (Number.isFinite(bound) ? 0 : bound)));
  return { ...program, lower, upper, rowLower, rowUpper };
}
