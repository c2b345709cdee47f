/** Waste that has nowhere to go, whatever the capacities. */
import type { Echelon } from '../layout.js';
import { closedNote, longRouteFrom } from './causes.js';
import { figure, listed } from './explanation.js';
import type { Explanation } from './explanation.js';
import { highest } from './situation.js';
import type { Situation } from './situation.js';

interface Stranded {
  kind: Explanation['kind'];
  waste: number;
  echelon: Echelon;
  cause: string;
  origins: number[];
  sources: string[];
}

export function deadEnds(state: Situation): Explanation[] {
  const { layout, graph, loads, served } = state;
  const arcsOf = graph.origins.map((): number[] => []);
  graph.arcOrigin.forEach((origin, arc) => served[origin] || arcsOf[origin].push(arc));
  const groups = new Map<string, Stranded>();
  graph.origins.forEach((origin, index) => {
    if (origin.kind !== 'source' || served[index]) return;
    if (loads.every(({ supply }) => supply[index] === 0)) return;
    const { waste, echelon } = origin;
    const [kind, cause] = causeOf(state, waste, echelon, arcsOf[index]);
    const key = `${waste} ${echelon} ${cause}`;
    const group = groups.get(key) ?? { kind, waste, echelon, cause, origins: [], sources: [] };
    group.origins.push(index);
    group.sources.push(layout.sources[origin.source].id);
    groups.set(key, group);
  });
  return [...groups.values()].map(({ kind, waste, echelon, cause, origins, sources }) => {
    const [{ scenario, label }, amount] = highest(loads, ({ supply }) =>
      origins.reduce((sum, origin) => sum + supply[origin], 0),
    );
    const wastes = [layout.wastes[waste].id];
    const what = `${echelon === 'recycling' ? 'The recyclable part of' : 'The'} waste`;
    const from = `source${sources.length > 1 ? 's' : ''} ${listed(sources)}`;
    const blocked = blockedOrigins(state, origins, arcsOf);
    const message =
      `${what} ${listed(wastes)} from ${from} (${figure(amount)} in ${label}) ` +
      `has nowhere to go: ${cause}.${closedNote(state, blocked)}${longRouteFrom(state, blocked)}`;
    return { kind, message, scenario, wastes, echelon, amount };
  });
}

/** These origins, and the residues downstream of them that have nowhere to go either. */
function blockedOrigins(
  { graph, candidates, served }: Situation,
  origins: readonly number[],
  arcsOf: readonly number[][],
): number[] {
  const standing = new Set(candidates.map(({ facility }) => facility));
  const blocked = new Set(origins);
  for (const origin of blocked) {
    for (const arc of arcsOf[origin].filter((one) => standing.has(graph.arcFacility[one]))) {
      const j = graph.arcFacility[arc];
      const outlets = [
        graph.toRecycling[arc] > 0 ? graph.recyclingOutlet[j] : -1,
        graph.toDisposal[arc] > 0 ? graph.disposalOutlet[j] : -1,
      ];
      for (const outlet of outlets) if (outlet >= 0 && !served[outlet]) blocked.add(outlet);
    }
  }
  return [...blocked];
}

function causeOf(
  { layout, graph, candidates, served }: Situation,
  waste: number,
  echelon: Echelon,
  arcs: readonly number[],
): [Explanation['kind'], string] {
  if (arcs.length === 0) {
    if (echelon === 'recycling') return ['no-route', 'no route leads to a recycling site'];
    const treated = layout.facilities.some(
      (facility) => facility.echelon === 'treatment' && facility.processes[waste],
    );
    return treated
      ? ['no-route', 'no route leads to a site that can treat it']
      : ['untreated-waste', 'no technology at any site treats it'];
  }
  const names = (list: readonly number[]): string => {
    const choices = new Set(list.map((arc) => layout.facilities[graph.arcFacility[arc]].choice));
    return listed([...choices].map((choice) => layout.choices[choice].name));
  };
  const open = arcs.filter((arc) =>
    candidates.some((one) => one.facility === graph.arcFacility[arc]),
  );
  if (open.length === 0) {
    return ['no-route', `every facility that could take it is closed (${names(arcs)})`];
  }
  const lacksRecycling = (arc: number): boolean =>
    graph.toRecycling[arc] > 0 && !served[graph.recyclingOutlet[graph.arcFacility[arc]]];
  const lacking = [
    ...(open.some(lacksRecycling) ? ['recycling'] : []),
    ...(open.every(lacksRecycling) ? [] : ['disposal']),
  ].join(' or ');
  return ['no-route', `the residue of ${names(open)} has no route to a usable ${lacking} site`];
}
