/**
 * Where opening costs nothing, as under a risk objective, the design that opens everything is often the
 * best, and its own cuts prove so. A relaxation would take many rounds to get there.
 */
import { cornerDirection } from '../../problem/direction-search.js';
import type { Heuristic } from '../strategies.js';

/** With fewer recourse variables those rounds are quick, and their design leaves idle facilities closed. */
const LARGE = 5000;

export const allOpen: Heuristic = {
  acceleration: 'heuristics',
  proposeFirst({ task, firstStage, criterion }, root) {
    if ((task.problem.recourseSize ?? 0) < LARGE) return undefined;
    const { integer, costs, lower, upper } = firstStage;
    const weighed = costs.filter((_, i) => cornerDirection(criterion)[i] !== 0);
    const isFree = (j: number): boolean =>
      integer[j] && upper[j] - lower[j] <= 1 && weighed.every((cost) => cost[j] === 0);
    return integer.every((_, j) => isFree(j)) ? root.upper : undefined;
  },
};
