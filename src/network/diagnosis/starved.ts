/** Facilities that some scenario cannot fill to their minimum, even with all the waste in reach. */
import { closedNote, longRouteFrom, longRouteTo, statusNote } from './causes.js';
import { figure } from './explanation.js';
import type { Explanation } from './explanation.js';
import { ROUNDING, shareOf } from './situation.js';
import type { Candidate, Load, Situation } from './situation.js';

export interface Starved {
  facility: number;
  candidate: Candidate;
  /** The scenario in which most is missing. */
  load: Load;
  /** The minimum load of that scenario, and the most that can arrive in it. */
  need: number;
  reach: number;
}

export function starvedFacilities(state: Situation): Starved[] {
  const { layout, candidates, loads } = state;
  if (!layout.facilities.some(({ minLoad }) => minLoad > 0)) return [];
  const worst = new Map<number, Starved>();
  for (const load of loads) {
    reachOf(state, load).forEach((reach, k) => {
      for (const facility of candidates[k].sizes) {
        const need = shareOf(load, facility) * layout.facilities[facility].minLoad;
        const known = worst.get(facility);
        if (need - reach > (known ? known.need - known.reach : 0) + ROUNDING * need) {
          worst.set(facility, { facility, candidate: candidates[k], load, need, reach });
        }
      }
    });
  }
  return [...worst.values()].sort((a, b) => a.facility - b.facility);
}

/** An upper bound on each candidate's input: every origin sends it all that it could have. */
function reachOf({ graph, candidates, usable }: Situation, { supply }: Load): number[] {
  const available = new Float64Array(graph.origins.length);
  available.set(supply);
  return candidates.map(({ facility: j }) => {
    let reach = 0;
    for (let arc = graph.firstArc[j]; arc < graph.firstArc[j + 1]; arc++) {
      if (!usable[arc]) continue;
      const amount = available[graph.arcOrigin[arc]];
      const [recycled, disposed] = [graph.toRecycling[arc], graph.toDisposal[arc]];
      if (recycled > 0) available[graph.recyclingOutlet[j]] += amount * recycled;
      if (disposed > 0) available[graph.disposalOutlet[j]] += amount * disposed;
      reach += amount;
    }
    return reach;
  });
}

/** @param isFatal Whether it must be open, and has no other size that could be filled. */
export function explainStarved(state: Situation, starved: Starved, isFatal: boolean): Explanation {
  const { facility, candidate, load, need, reach } = starved;
  const { name, echelon } = state.layout.facilities[facility];
  const subject = !isFatal
    ? `${JSON.stringify(name)} cannot open: its`
    : `${JSON.stringify(candidate.name)} must be open, but ` +
      (candidate.sizes.length > 1 ? 'even its least' : 'its');
  return {
    kind: 'minimum-utilisation',
    message:
      `${subject} minimum utilisation needs ${figure(need)}, and at most ${figure(reach)} can ` +
      `reach it in ${load.label}.${isFatal ? statusNote(state, [candidate]) : ''}` +
      routeNote(state, candidate),
    scenario: load.scenario,
    echelon,
    amount: need - reach,
  };
}

/** Input is no use to a facility whose residue cannot leave it. */
function routeNote(state: Situation, candidate: Candidate): string {
  const { graph, served } = state;
  const j = candidate.facility;
  const stuck = [graph.recyclingOutlet[j], graph.disposalOutlet[j]].filter(
    (outlet) => outlet >= 0 && !served[outlet],
  );
  if (stuck.length > 0) {
    const echelons = stuck.map((outlet) => graph.origins[outlet].echelon).join(' or ');
    const causes = closedNote(state, stuck) + longRouteFrom(state, stuck);
    return ` Its residue has no route to a usable ${echelons} site.${causes}`;
  }
  const isCutOff = graph.firstArc[j] === graph.firstArc[j + 1];
  return (
    (isCutOff ? ' No route brings it anything that it takes.' : '') +
    longRouteTo(state, [candidate])
  );
}
