/** Moving an integer off its bound costs at least its reduced cost, which may be more than a node can afford. */
import { REDUCED_ACCURACY } from '../lp/tolerances.js';
import type { Relaxation } from './master.js';
import type { Search } from './search.js';
import type { Region } from './search-state.js';

/** Every variable that it fixes leaves the master of the nodes below. */
export function fixByReducedCosts(search: Search, node: Region, relaxation: Relaxation): void {
  const { bound, reducedCosts } = relaxation;
  const { integer } = search.firstStage;
  const { tieCutoff } = search;
  const [lower, upper] = [node.lower.slice(), node.upper.slice()];
  for (let j = 0; j < integer.length; j++) {
    const moved = bound + (1 - REDUCED_ACCURACY) * Math.abs(reducedCosts[j]);
    if (!integer[j] || upper[j] - lower[j] !== 1 || !(moved >= tieCutoff)) continue;
    if (reducedCosts[j] > 0) upper[j] = lower[j];
    else lower[j] = upper[j];
    search.discardedBound = Math.min(search.discardedBound, moved);
  }
  [node.lower, node.upper] = [lower, upper];
}
