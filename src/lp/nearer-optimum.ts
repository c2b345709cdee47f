/**
 * A level direction can carry an optimum out to a far bound, where the objective is what little is
 * left of huge terms. The wide simplex starts near zero, and does not follow a level direction.
 */
import { solvePrecisely } from './precise/solve.js';
import type { LinearProgram, LpResult } from './program.js';
import { MOST_ROWS } from './tolerances.js';

/** An objective below this share of its terms has lost too many digits. */
const CANCELLED_OUT = 1e-6;
/** Another optimum is taken only if its terms are this share of the first's, or less. */
const MUCH_NEARER = 1e-2;
const MOST_PIVOTS = 200;

/** The result itself, unless its objective cancels and another optimum's does so much less. */
export function nearerOptimum(program: LinearProgram, result: LpResult): LpResult {
  if (result.status !== 'optimal' || program.rows > MOST_ROWS) return result;
  if (!(Math.abs(result.objective) < CANCELLED_OUT * result.terms)) return result;
  const other = solvePrecisely(program, { basis: result.basis }, MOST_PIVOTS);
  return other?.status === 'optimal' && other.terms <= MUCH_NEARER * result.terms ? other : result;
}
