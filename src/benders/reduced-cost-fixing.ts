import type { Relaxation } from './master.js';
import type { Region, Search } from './search.js';

/** Moving a variable off its bound costs at least its reduced cost, which may be too much. */
export function fixByReducedCosts(
  search: Search,
  node: Region,
  { bound, reducedCosts }: Relaxation,
): void {
  const room = search.tieCutoff - bound;
  if (room === Infinity) return;
  const [lower, upper] = [node.lower.slice(), node.upper.slice()];
  reducedCosts.forEach((reduced, j) => {
    if (!search.master.integer[j] || Math.abs(reduced) <= search.progress) return;
    const steps = Math.floor(room / Math.abs(reduced));
    if (!(steps < upper[j] - lower[j]) || !Number.isFinite(reduced > 0 ? lower[j] : upper[j]))
      return;
    if (reduced > 0) upper[j] = lower[j] + steps;
    else lower[j] = upper[j] - steps;
    search.noteDiscarded(bound + (steps + 1) * Math.abs(reduced));
  });
  node.lower = lower;
  node.upper = upper;
}
