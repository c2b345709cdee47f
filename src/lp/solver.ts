import { type Candidate, Certifier, isFeasible, withoutNoise } from './certificate.js';
import { SetSolver } from './gub/solve.js';
import { HighsLpSolver } from './highs/lp.js';
import { loadHighs } from './highs/runtime.js';
import { nearerOptimum } from './nearer-optimum.js';
import { solvePrecisely } from './precise/solve.js';
import type { Basis, LinearProgram, LpResult, LpSolver, SetProgram, SetResult } from './program.js';
import { solveCapped } from './prohibitive-costs.js';
import { DualSimplex } from './simplex/dual-simplex.js';
import type { Inverse } from './simplex/inverse.js';
import { FAR, FINE_PRIMAL, MOST_ROWS, MOST_WARM_ROWS, PRIMAL, RESIDUAL } from './tolerances.js';

/** A basis that needs more wide pivots than this was not close, and HiGHS is the quicker way. */
const FINISHING_PIVOTS = 200;

/** Tries the small simplex, finishes in wide numbers what it cannot certify, and leaves HiGHS the rest. */
export class CertifiedSolver implements LpSolver {
  private readonly simplex = new DualSimplex();
  private readonly setSolver = new SetSolver();
  private readonly certifier = new Certifier();

  /** @param fallback Its programs come with their prohibitive costs already capped. */
  constructor(private readonly fallback: LpSolver) {}

  solve(program: LinearProgram, start?: Basis, inverse?: Inverse): LpResult {
    return solveCapped(program, start, (capped, basis) => {
      if (capped.rows > (basis?.length ? MOST_WARM_ROWS : MOST_ROWS))
        return this.fallback.solve(capped, basis);
      const result = this.attempt(capped, basis, inverse) ?? (basis && this.attempt(capped));
      return result ? nearerOptimum(capped, result) : this.fallback.solve(capped, basis);
    });
  }

  solveSets(
    program: SetProgram,
    prices: Float64Array,
    reach?: Float64Array,
  ): SetResult | undefined {
    return this.setSolver.solve(program, prices, reach);
  }

  private attempt(program: LinearProgram, start?: Basis, inverse?: Inverse): LpResult | undefined {
    const { simplex, certifier } = this;
    let last: Candidate | undefined;
    // A second run from the final basis starts from fresh factors, which sheds built-up rounding.
    for (let run = 0; run < 2; run++) {
      if (last && inverse) inverse.basis = undefined;
      const end = simplex.solve(
        program,
        last?.basis ?? start,
        inverse,
        last && missesSmallRow(program, last) ? FINE_PRIMAL : PRIMAL,
      );
      if (end === 'gave-up') return undefined;
      const { values, multipliers: rowDuals } = simplex;
      last = withoutNoise(
        program,
        { values, rowDuals, basis: simplex.basis() },
        end === 'infeasible',
      );
      const result =
        end === 'optimal'
          ? certifier.optimal(program, last)
          : certifier.infeasible(program, rowDuals);
      if (result) return Object.assign(result, { pivots: simplex.pivots });
    }
    return last && solvePrecisely(program, last, FINISHING_PIVOTS);
  }
}

/** Far out, a finer tolerance would only chase rounding. */
function missesSmallRow(program: LinearProgram, { values }: Candidate): boolean {
  const isNear = values.subarray(0, program.columns).every((value) => Math.abs(value) < FAR / 100);
  return isNear && !isFeasible(program, values, RESIDUAL);
}

/** Loads HiGHS for this thread. `highsOnly` leaves it every program, for the ablation. */
export async function loadLpSolver({ highsOnly = false } = {}): Promise<LpSolver> {
  await loadHighs();
  return highsOnly ? new HighsLpSolver() : createLpSolver();
}

/** Its caller must load HiGHS, or run it in `withoutHighs`. */
export function createLpSolver(): LpSolver {
  const highs = new HighsLpSolver();
  return new CertifiedSolver({ solve: (program, start) => highs.solveAsGiven(program, start) });
}
