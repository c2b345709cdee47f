/** Turns points into checked solutions, and weighs them against bounds. */
import { isFeasible } from '../certificate.js';
import type { Basis, LpSolver, Optimum } from '../program.js';
import { CANCELLED, RESIDUAL, ROUNDOFF } from '../tolerances.js';
import type { MixedProgram, Solution } from './program.js';

/** Smaller values are what a solver with absolute tolerances leaves of a zero. */
const TRACE = 1e-9;

export function solutionOf(
  { columns, cost, offset }: MixedProgram,
  values: Float64Array,
): Solution {
  let [objective, terms] = [offset, Math.abs(offset)];
  for (let j = 0; j < columns; j++) {
    objective += cost[j] * values[j];
    terms += Math.abs(cost[j] * values[j]);
  }
  return { values: values.slice(0, columns), objective: objective + ROUNDOFF * terms, terms };
}

/** What an LP proves of the objective. No relative gap can close at zero, so there rounding is forgiven. */
export function boundOf({ offset }: MixedProgram, { objective, bound, error }: Optimum): number {
  if (offset === 0 && objective === 0 && bound + 2 * error >= 0 && error < TRACE) return 0;
  return offset + bound - ROUNDOFF * (Math.abs(offset) + Math.abs(bound));
}

/** A bound of this or more meets the gap. */
export function cutoffOf(best: Solution | undefined, relativeGap: number): number {
  if (!best) return Infinity;
  return best.objective - Math.max(relativeGap * Math.abs(best.objective), CANCELLED * best.terms);
}

export function better(a: Solution | undefined, b: Solution | undefined): Solution | undefined {
  return !a || (b && b.objective < a.objective) ? b : a;
}

/** The point with its integers rounded, if it still meets every row. */
export function rounded(program: MixedProgram, point: Float64Array): Solution | undefined {
  const values = point.map((value, j) =>
    program.integer[j] ? Math.round(value) + 0 : Math.abs(value) < TRACE ? 0 : value,
  );
  return isFeasible(program, values, RESIDUAL) ? solutionOf(program, values) : undefined;
}

/** The best point that has these integers, once they are rounded. */
export function completed(
  program: MixedProgram,
  point: Float64Array,
  lp: LpSolver,
  start?: Basis,
): Solution | undefined {
  const [lower, upper] = [program.lower, program.upper].map((side) =>
    side.map((bound, j) => (program.integer[j] ? Math.round(point[j]) + 0 : bound)),
  );
  const result = lp.solve({ ...program, lower, upper }, start);
  return result.status === 'optimal' ? solutionOf(program, result.values) : undefined;
}
