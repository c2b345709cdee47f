import { nearestPowerOfTwo } from '../lp/scaling.js';
import type { CutSum } from '../problem/cut-sum.js';
import type { Affine } from '../problem/problem.js';
import type { ScenarioTable } from '../problem/scenario-table.js';
import { measure, type VectorKind } from './cut-pool.js';

export interface Failure {
  scenario: number;
  /** Scaled to a largest entry of about 1. */
  cut: Affine;
}

/** The infeasible scenarios among these, with the deepest cuts first. */
export function failuresIn(
  table: ScenarioTable,
  scenarios: readonly number[],
  x: Float64Array,
  kind: VectorKind,
  sum: CutSum,
): Failure[] {
  const failed = scenarios.filter((s) => table.status(s) === 'infeasible');
  const failures = failed.map((scenario) => {
    const { constant, gradient } = table.addCut(scenario, 1, sum.clear()).finish();
    const steepest = gradient.reduce(
      (most, slope, j) => Math.max(most, Math.abs(slope) * Math.max(1, Math.abs(x[j]))),
      0,
    );
    const size = nearestPowerOfTwo(steepest || Math.abs(constant));
    const cut = { constant: constant / size, gradient: gradient.map((slope) => slope / size) };
    return { scenario, cut, depth: measure({ constant, gradient }, x, kind) / (steepest || size) };
  });
  return failures.sort((a, b) => b.depth - a.depth);
}
