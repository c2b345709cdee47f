/**
 * Opens ever more while a root finds no design: first what its solution uses, then what any pooled
 * feasibility cut asks for. That gives the root a point to cut towards, and a stopped solve a design.
 */
import { NO_GROUP } from '../cut-pool.js';
import type { Heuristic } from '../strategies.js';

/** It is tried in this round, and again whenever the rounds have doubled. */
const FIRST_ROUND = 8;

export const roundingUp: Heuristic = {
  acceleration: undefined,
  proposeEarly(search, x, round) {
    const { incumbent, master, bounds, separator } = search;
    const isDue = round >= FIRST_ROUND && (round & (round - 1)) === 0;
    if (incumbent || !isDue) return undefined;
    const rounded = x.map((value, j) => (master.integer[j] ? Math.ceil(value) : value));
    search.tryDesign(rounded);
    if (search.incumbent || search.firstCuts.length > 0) return undefined;
    const rows = separator.pool.cuts.filter(({ group }) => group === NO_GROUP);
    const isAskedFor = (j: number): boolean =>
      rows.some(({ gradient }) => gradient[j] < 0) && !rows.some(({ gradient }) => gradient[j] > 0);
    return rounded.map((value, j) =>
      master.integer[j] && isAskedFor(j) ? Math.min(bounds.upper[j], value + 1) : value,
    );
  },
};
