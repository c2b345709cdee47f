/** The names that a result gives to a network's recourse variables and constraints. */
import { type Graph, isOverflow } from './graph.js';
import type { Layout } from './layout.js';

/** Such as `ship[s1,t2,w1]`. An id that could be misread there is quoted. */
export function label([kind, ...ids]: readonly string[]): string {
  return `${kind}[${ids.map((id) => (/[",[\]]/.test(id) ? JSON.stringify(id) : id)).join()}]`;
}

/** The flows on the arcs, added up into the variables of equations (3)-(17). */
export function labelledFlows(
  { sources, sites, facilities, wastes }: Layout,
  graph: Graph,
  arcs: readonly number[],
  amounts: readonly number[],
): Map<string, number> {
  const [routes, loads] = [new Map<string, number>(), new Map<string, number>()];
  arcs.forEach((arc, k) => {
    const add = (sums: Map<string, number>, parts: string[]): void => {
      const name = label(parts);
      sums.set(name, (sums.get(name) ?? 0) + amounts[k]);
    };
    const origin = graph.origins[graph.arcOrigin[arc]];
    if (origin.kind === 'source' && isOverflow(graph, arc)) {
      const kind = origin.echelon === 'recycling' ? 'overflowRecyclable' : 'overflow';
      return add(routes, [kind, sources[origin.source].id, wastes[origin.waste].id]);
    }
    const { from, to } = graph.arcRoute[arc];
    const { name, echelon } = facilities[graph.arcFacility[arc]];
    const waste = graph.arcWaste[arc] < 0 ? [] : [wastes[graph.arcWaste[arc]].id];
    if (waste.length > 0) add(routes, ['ship', sources[from].id, sites[to].id, ...waste]);
    else add(routes, ['move', sites[from].id, sites[to].id]);
    add(loads, ['load', name, ...(echelon === 'treatment' ? waste : [])]);
  });
  return new Map([...routes, ...loads]);
}
