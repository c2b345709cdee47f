/**
 * A price that stands for "never" ruins the multipliers even while its column is basic at zero. A
 * program with such costs capped is a relaxation, and is exact if it leaves those columns unused.
 */
import { Certifier } from './certificate.js';
import type { Basis, LinearProgram, LpResult } from './program.js';
import { nearestPowerOfTwo } from './scaling.js';
import { PROHIBITIVE } from './tolerances.js';

/** The columns that cost more than `cap`, and can be held at the bound where they are cheapest. */
function prohibitiveColumns({ columns, cost, lower, upper }: LinearProgram, cap: number): number[] {
  const capped: number[] = [];
  for (let j = 0; j < columns; j++) {
    if (Math.abs(cost[j]) > cap && Number.isFinite((cost[j] > 0 ? lower : upper)[j]))
      capped.push(j);
  }
  return capped;
}

function cheapestBound({ cost, lower, upper }: LinearProgram, column: number): number {
  return cost[column] > 0 ? lower[column] : upper[column];
}

/** Raises the cap for as long as capped columns are used. `solve` sees costs of ordinary size. */
export function solveCapped(
  program: LinearProgram,
  start: Basis | undefined,
  solve: (program: LinearProgram, start?: Basis) => LpResult,
): LpResult {
  for (let unit = 1, basis = start; ; unit = nextUnit(program, unit)) {
    const capped = prohibitiveColumns(program, unit * PROHIBITIVE);
    if (unit === 1 && capped.length === 0) return solve(program, basis);
    const cost = program.cost.slice(0, program.columns).map((value) => value / unit);
    for (const j of capped) cost[j] = Math.sign(cost[j]) * PROHIBITIVE;
    const result = solve({ ...program, cost }, basis);
    if (result.status === 'infeasible') return result;
    if (result.status === 'unbounded') {
      if (capped.every((j) => result.ray[j] === 0)) return result;
      continue;
    }
    const rowDuals = result.rowDuals.map((dual) => dual * unit);
    if (capped.length === 0) {
      const reducedCosts = result.reducedCosts.map((reduced) => reduced * unit);
      const { objective, terms, bound, error } = result;
      const sums = { objective: objective * unit, terms: terms * unit, bound: bound * unit };
      return { ...result, ...sums, error: error * unit, rowDuals, reducedCosts };
    }
    basis = result.basis;
    const values = result.values.slice();
    for (const j of capped) values[j] = cheapestBound(program, j);
    const unused = new Certifier().optimal(program, { values, rowDuals, basis });
    if (unused) return unused;
  }
}

/** The cap rises by its own factor, or just past the costliest column if that is nearer. */
function nextUnit(program: LinearProgram, unit: number): number {
  const largest = prohibitiveColumns(program, unit * PROHIBITIVE).reduce(
    (most, j) => Math.max(most, Math.abs(program.cost[j])),
    0,
  );
  return Math.min(unit * PROHIBITIVE, 2 * nearestPowerOfTwo(largest / PROHIBITIVE));
}
