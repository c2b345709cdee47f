/**
 * Rounds each count, and then rounds up the variables that are highest in x, until the master's
 * rows need no more. The order comes from x alone, because the master's own solutions are erratic
 * far from its cuts.
 */
import { COLD } from '../master.js';
import type { Search } from '../search.js';
import type { Region } from '../search-state.js';
import type { Heuristic } from '../strategies.js';

export const guidedRounding: Heuristic = { acceleration: 'heuristics', propose: round };

function round(search: Search, node: Region, x: Float64Array): Float64Array | undefined {
  const { firstStage } = search.task.problem;
  const share = (j: number): number => x[j] - Math.floor(x[j]);
  const order = [...firstStage.names.keys()]
    .filter((j) => firstStage.integer[j])
    .sort((a, b) => share(b) - share(a));
  let region = {
    ...node,
    warm: COLD,
    lower: search.bounds.lower.slice(),
    upper: search.bounds.upper.slice(),
  };
  const fix = (j: number, value: number): boolean => {
    const fixed = {
      ...region,
      lower: region.lower.with(j, value),
      upper: region.upper.with(j, value),
    };
    const result = search.master.solveFeasibility(fixed, region.warm);
    if (result.status === 'infeasible') return false;
    region = result.status === 'optimal' ? { ...fixed, warm: result.warm } : fixed;
    return true;
  };
  for (const j of order) if (share(j) === 0) region.lower[j] = x[j];
  for (const { variable, sum } of counts(search, x)) {
    const nearest = Math.round(sum);
    if (!fix(variable, nearest)) fix(variable, nearest + (nearest < sum ? 1 : -1));
  }
  const fractional = order.filter((j) => share(j) > 0);
  for (const j of fractional) if (share(j) > 0.5) fix(j, Math.ceil(x[j]));
  for (const j of order) if (share(j) === 0) region.upper[j] = x[j];
  for (const j of fractional.reverse()) {
    if (
      region.lower[j] < region.upper[j] &&
      !fix(j, Math.floor(x[j])) &&
      !fix(j, Math.ceil(x[j]))
    ) {
      return undefined;
    }
  }
  const result = search.solveMaster({ ...region, warm: node.warm });
  return result.status === 'optimal' ? result.x : undefined;
}

/** The master's count variables and their values at x, the widest first. */
function counts(search: Search, x: Float64Array): { variable: number; sum: number }[] {
  const { countGroups, variables } = search.master.program;
  return countGroups
    .map((group, c) => ({
      variable: variables - countGroups.length + c,
      size: group.length,
      sum: group.reduce((sum, j) => sum + x[j], 0),
    }))
    .sort((a, b) => b.size - a.size);
}
