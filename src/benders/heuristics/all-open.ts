/**
 * Where opening costs nothing, as under a risk objective, the design that opens everything is often the
 * best, and its own cuts prove so. A relaxation would take many rounds to get there.
 */
import { cornerDirection } from '../../problem/direction-search.js';
import { hasLargeRecourse } from '../../problem/large-recourse.js';
import { thresholdCount } from '../../problem/tail/thresholds.js';
import type { Heuristic } from '../strategies.js';

export const allOpen: Heuristic = {
  acceleration: 'heuristics',
  proposeFirst({ task, firstStage, criterion }, root) {
    // Otherwise those rounds are quick, and their design leaves idle facilities closed.
    if (!hasLargeRecourse(task.problem)) return undefined;
    const { integer, costs, lower, upper, alternatives = [] } = firstStage;
    const own = integer.length - thresholdCount(task.problem.tail);
    const weighed = costs.filter((_, i) => cornerDirection(criterion)[i] !== 0);
    const isFree = (j: number): boolean =>
      integer[j] && upper[j] - lower[j] <= 1 && weighed.every((cost) => cost[j] === 0);
    if (!integer.every((_, j) => j >= own || isFree(j))) return undefined;
    const design = root.upper.slice().fill(0, own, integer.length);
    for (const set of alternatives) {
      const taken = set.findLast((j) => design[j] === 1);
      for (const j of set) design[j] = Number(j === taken);
    }
    return design;
  },
};
