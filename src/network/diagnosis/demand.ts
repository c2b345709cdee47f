/** What a whole echelon must take, whichever facilities are open and wherever the routes lead. */
import type { Echelon } from '../layout.js';
import { listed } from './explanation.js';
import { highest, takes, totalIn } from './situation.js';
import type { Candidate, Load, Situation } from './situation.js';

/** On an echelon, or on the treatment of one waste. Waste that may overflow makes none. */
export interface Demand {
  echelon: Echelon;
  useful: Candidate[];
  /** Those of the graph that send it. */
  origins: number[];
  least: (load: Load) => number;
  /** The scenario with the least capacity to spare, and what arrives in it. */
  high: Load;
  need: number;
  /** The ids of the wastes that arrive, and the same in words. */
  wastes: string[];
  what: string;
}

/** At treatment, one for each waste. The last is for all wastes together. */
export function demandsOn(state: Situation, echelon: Echelon): Demand[] {
  const all = [...state.layout.wastes.keys()];
  const single = echelon === 'treatment' ? all.map((waste) => [waste]) : [];
  return [...single, all].map((wastes) => demandOf(state, echelon, wastes));
}

function demandOf(state: Situation, echelon: Echelon, wastes: readonly number[]): Demand {
  const { layout, graph, loads, candidates } = state;
  const bound = wastes.filter((waste) => !layout.wastes[waste].overflow);
  // If all may overflow, there is no need, but there may still be minimum loads to fill.
  const taken = bound.length > 0 ? bound : wastes;
  const useful = candidates.filter(
    (one) => one.echelon === echelon && taken.some((waste) => takes(layout, one.facility, waste)),
  );
  const least = inflow(state, echelon, bound, Math.min);
  const [high] = highest(loads, (load) => {
    const need = least(load);
    return need > 0 ? need - totalIn(load, useful, 'capacity') : -Infinity;
  });
  const arriving = bound.filter((waste) => inflow(state, echelon, [waste], Math.min)(high) > 0);
  const ids = echelon === 'disposal' ? [] : arriving.map((waste) => layout.wastes[waste].id);
  const origins = graph.origins.flatMap((origin, index) =>
    origin.echelon === echelon && (origin.kind === 'residue' || bound.includes(origin.waste))
      ? index
      : [],
  );
  const what = ids.length > 0 ? listed(ids) : 'residue';
  return { echelon, useful, origins, least, high, need: least(high), wastes: ids, what };
}

/** A bound on what the wastes bring to an echelon, taking the least or the most of each yield. */
export function inflow(
  { layout, graph, allowed }: Situation,
  echelon: Echelon,
  wastes: readonly number[],
  pick: (a: number, b: number) => number,
): (load: Load) => number {
  const extreme = (from: Echelon, input: number, share: 'toRecycling' | 'toDisposal'): number => {
    const shares = layout.facilities.flatMap((facility, j) =>
      facility.echelon === from && allowed[j] ? (facility.processes[input]?.[share] ?? []) : [],
    );
    return shares.reduce((a, b) => pick(a, b), shares[0] ?? 0);
  };
  const leftOver = extreme('recycling', 0, 'toDisposal');
  const yields = new Map(
    wastes.map((waste) => {
      const recycling = extreme('treatment', waste, 'toRecycling');
      const disposal = extreme('treatment', waste, 'toDisposal') + recycling * leftOver;
      return [waste, { treatment: 1, recycling, disposal }[echelon]];
    }),
  );
  const recycled = { treatment: 0, recycling: 1, disposal: leftOver }[echelon];
  const weights = graph.origins.map((origin) => {
    if (origin.kind !== 'source' || !yields.has(origin.waste)) return 0;
    return origin.echelon === 'treatment' ? yields.get(origin.waste)! : recycled;
  });
  return ({ supply }) => supply.reduce((sum, amount, origin) => sum + amount * weights[origin], 0);
}
