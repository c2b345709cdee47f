/** What the instance says that bears on a shortage. Each gives an ending for a message, or ''. */
import type { LongRoutes } from '../instance/long-routes.js';
import type { Echelon, LegName, Status } from '../layout.js';
import { figure, joined, listed } from './explanation.js';
import { shareOf, takes } from './situation.js';
import type { Candidate, Load, Situation } from './situation.js';

const ENDS: Record<LegName, [from: Echelon | 'source', to: Echelon]> = {
  sourceToTreatment: ['source', 'treatment'],
  sourceToRecycling: ['source', 'recycling'],
  treatmentToRecycling: ['treatment', 'recycling'],
  treatmentToDisposal: ['treatment', 'disposal'],
  recyclingToDisposal: ['recycling', 'disposal'],
};

export function sizeNote(candidates: readonly Candidate[]): string {
  if (candidates.every(({ sizes }) => sizes.length === 1)) return '';
  return candidates.length > 1 ? ' in the largest sizes' : ' in the largest size';
}

export function outageNote(load: Load, candidates: readonly Candidate[]): string {
  const outages = candidates.flatMap(({ name, facility }) => {
    const share = shareOf(load, facility);
    if (share === 1) return [];
    const state = share > 0 ? `${figure(100 * share)}% available` : 'out of service';
    return `${listed([name])} is ${state}`;
  });
  return outages.length > 0 ? ` In ${load.label}, ${joined(outages)}.` : '';
}

function withStatus({ layout }: Situation, choices: Iterable<number>, status: Status): string {
  const names = [...choices]
    .map((choice) => layout.choices[choice])
    .flatMap((choice) => (choice.status === status ? choice.name : []));
  if (names.length === 0) return '';
  return ` ${listed(names)} ${names.length > 1 ? 'have' : 'has'} the status "${status}".`;
}

/** Which of the candidates must be open by their status. */
export function statusNote(state: Situation, candidates: readonly Candidate[]): string {
  const choices = candidates.map(({ choice }) => choice);
  return withStatus(state, choices, 'open');
}

/** The facilities that the origins could send to, but for their status. */
export function closedNote(state: Situation, origins: readonly number[]): string {
  const { layout, graph } = state;
  const senders = new Set(origins);
  const reached = layout.facilities.filter((_, j) =>
    graph.arcOrigin.subarray(graph.firstArc[j], graph.firstArc[j + 1]).some((o) => senders.has(o)),
  );
  return withStatus(state, new Set(reached.map(({ choice }) => choice)), 'closed');
}

/** The shortest route that `maxKm` takes from the origins, to a candidate that is not yet `full`. */
export function longRouteFrom(
  state: Situation,
  origins: readonly number[],
  full: readonly Candidate[] = [],
): string {
  const { layout, graph } = state;
  if (state.longRoutes.length === 0) return '';
  const others = state.candidates.filter((one) => !full.includes(one));
  const wanted = new Map<string, Set<number>>();
  for (const origin of origins.map((index) => graph.origins[index])) {
    const isSource = origin.kind === 'source';
    const sender = isSource ? undefined : layout.facilities[origin.facility];
    const key = isSource ? `source ${origin.source}` : `${sender!.echelon} ${sender!.site}`;
    const sites = wanted.get(key) ?? new Set();
    for (const { echelon, facility, site } of others) {
      if (echelon === origin.echelon && (!isSource || takes(layout, facility, origin.waste)))
        sites.add(site);
    }
    wanted.set(key, sites);
  }
  return shortest(
    state,
    (leg, from, to) => wanted.get(`${ENDS[leg][0]} ${from}`)?.has(to) ?? false,
  );
}

/** The shortest route that `maxKm` takes from the candidates' supply. */
export function longRouteTo(state: Situation, candidates: readonly Candidate[]): string {
  const sites = new Set(candidates.map(({ site }) => site));
  return shortest(state, (_leg, _from, to) => sites.has(to));
}

function shortest(
  { layout, longRoutes }: Situation,
  matters: (leg: LegName, from: number, to: number) => boolean,
): string {
  let best: (Omit<LongRoutes, 'routes'> & LongRoutes['routes'][number]) | undefined;
  for (const { leg, maxKm, routes } of longRoutes) {
    for (const { from, to, km } of routes) {
      if (km < (best?.km ?? Infinity) && matters(leg, from, to))
        best = { leg, maxKm, from, to, km };
    }
  }
  if (!best) return '';
  const { leg, maxKm, from, to, km } = best;
  const start = (ENDS[leg][0] === 'source' ? layout.sources : layout.sites)[from];
  return (
    ` routes.${leg}.maxKm is ${figure(maxKm)}, which removes the route of ${figure(km)} km from ` +
    `${listed([start.id])} to ${listed([layout.sites[to].id])}.`
  );
}
