/** Settles a program that doubles could not, from wherever they stopped. */
import { Certifier, isFeasible, isImprovingRay } from '../certificate.js';
import type { Basis, LinearProgram, LpResult } from '../program.js';
import { NEAR_RESIDUAL, RESIDUAL } from '../tolerances.js';
import { PrimalSimplex } from './primal-simplex.js';
import { WIDE_NOISE } from './wide-vector.js';

/** Differences that the rounding of the data could explain. Ignoring them first spares most pivots. */
const DATA_NOISE = 1e-14;
const MOST_ROUNDS = 12;

/** @param budget The most pivots in one round. */
export function solvePrecisely(
  program: LinearProgram,
  start: { basis?: Basis; values?: Float64Array },
  budget: number,
): LpResult | undefined {
  const simplex = new PrimalSimplex(program, start.basis, start.values);
  const certifier = new Certifier();
  const noise = { primal: DATA_NOISE, dual: DATA_NOISE };
  let residual = RESIDUAL;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const end = simplex.solve(noise, budget);
    const candidate = simplex.candidate();
    if (end === 'infeasible') {
      const result = certifier.infeasible(program, candidate.rowDuals);
      if (result) return result;
      if (noise.dual === WIDE_NOISE || certifier.isPositive(program, candidate.rowDuals)) {
        simplex.widenConflict();
        residual = NEAR_RESIDUAL;
      } else noise.dual = WIDE_NOISE;
      continue;
    }
    const { ray } = simplex;
    const feasible = isFeasible(program, candidate.values, residual);
    if (end === 'unbounded' && feasible && isImprovingRay(program, ray)) {
      return { status: 'unbounded', ray };
    }
    const isExact = noise.primal === WIDE_NOISE && noise.dual === WIDE_NOISE;
    // An exact optimum is the best there is, however many digits its bound loses as doubles.
    const gap = isExact && end === 'optimal' ? Infinity : undefined;
    const result = certifier.optimal(program, candidate, residual, gap);
    if (result || isExact) return result;
    if (feasible || noise.primal === WIDE_NOISE) noise.dual = WIDE_NOISE;
    noise.primal = WIDE_NOISE;
  }
  return undefined;
}
