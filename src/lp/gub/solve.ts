import { Certifier, withoutNoise } from '../certificate.js';
import type { SetProgram, SetResult } from '../program.js';
import { MOST_ROWS } from '../tolerances.js';
import { GubSimplex } from './simplex.js';

/** Runs the simplex for sets, and passes on only what the certificate confirms. */
export class SetSolver {
  private readonly simplex = new GubSimplex();
  private readonly certifier = new Certifier();

  solve(program: SetProgram, prices: Float64Array, reach?: Float64Array): SetResult | undefined {
    const { simplex, certifier } = this;
    const links = program.rows - program.sets;
    if (links > MOST_ROWS) return undefined;
    let work = 0;
    // A second run from the prices reached starts from a fresh inverse, which sheds built-up rounding.
    for (let run = 0, start = prices; run < 2; run++) {
      const end = simplex.solve(program, withinSigns(program, start), reach);
      const { values, multipliers: rowDuals } = simplex;
      work += simplex.work;
      if (end === 'out-of-reach') return { status: end, rowDuals, work };
      if (end === 'infeasible') {
        const candidate = withoutNoise(program, { values, rowDuals, basis: NO_BASIS }, true);
        const result = certifier.infeasible(program, candidate.rowDuals);
        return result && { ...result, work };
      }
      const candidate = end === 'optimal' && { values, rowDuals, basis: simplex.basis() };
      const result = candidate && certifier.optimal(program, withoutNoise(program, candidate));
      if (result) return Object.assign(result, { work });
      start = rowDuals.slice(0, links);
    }
    return undefined;
  }
}

const NO_BASIS = new Int32Array(0);

/** A row has no price on a side where it has no bound. */
function withinSigns({ rows, sets, rowLower }: SetProgram, prices: Float64Array): Float64Array {
  for (let row = 0; row < rows - sets; row++) {
    if (prices[row] > 0 && rowLower[row] === -Infinity) prices[row] = 0;
  }
  return prices;
}
