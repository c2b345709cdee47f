/** A scenario with fewer, larger sources. Its prices are near the whole one's, at a fraction of the work. */
import type { Graph } from '../graph.js';
import type { Amounts } from '../scenario.js';

/**
 * Keeps about one source in `factor`, by systematic sampling in proportion to supply. The total of each
 * waste for each echelon stays the same.
 */
export function thinned(
  { origins, sourceOrigins }: Graph,
  amounts: Amounts,
  factor: number,
): Amounts {
  const kinds = new Map<number, number[]>();
  for (let o = 0; o < sourceOrigins; o++) {
    const origin = origins[o];
    if (origin.kind !== 'source' || !(amounts.supply[o] > 0)) continue;
    const kind = origin.echelon === 'treatment' ? origin.waste : ~origin.waste;
    (kinds.get(kind) ?? kinds.set(kind, []).get(kind)!).push(o);
  }
  const supply = amounts.supply.slice();
  for (const members of kinds.values()) {
    const total = members.reduce((sum, o) => sum + supply[o], 0);
    const portion = total / Math.ceil(members.length / factor);
    let [sum, taken] = [0, 0];
    for (const o of members) {
      const due = Math.round((sum += supply[o]) / portion);
      supply[o] = (due - taken) * portion;
      taken = due;
    }
  }
  return { ...amounts, supply };
}
