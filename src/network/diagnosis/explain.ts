/** Says in a planner's terms why no design serves a sample. */
import type { LpSolver } from '../../lp/program.js';
import type { TwoStageProblem } from '../../problem/problem.js';
import { sampleMembers, scenarioSource } from '../../problem/sample.js';
import type { Sample } from '../../problem/sample.js';
import type { SolveSettings } from '../../problem/solver.js';
import { graphOf } from '../graph.js';
import type { Layout } from '../layout.js';
import { bottlenecks } from './bottlenecks.js';
import { deadEnds } from './dead-ends.js';
import { figure, listed } from './explanation.js';
import type { Explanation } from './explanation.js';
import { highest, situation, supplyOf } from './situation.js';
import type { Load, Situation } from './situation.js';
import { explainStarved, starvedFacilities } from './starved.js';
import { totals } from './totals.js';

export type { Explanation };

export interface DiagnosisRequest {
  layout: Layout;
  sample: Sample;
  /** Facilities that are forced open (1) or closed (0). */
  fixed?: SolveSettings['fixed'];
  /** Without it, only totals are compared, and a shortage in one corner of the network is missed. */
  lp?: LpSolver;
}

/**
 * For a sample that a solver has found infeasible. It gives at least one explanation.
 * @param onTotals Hears early what the totals show, before a program is solved for each scenario.
 */
export function explainInfeasibility(
  request: DiagnosisRequest,
  onTotals?: (found: Explanation[]) => void,
): Explanation[] {
  const state = initialSituation(request);
  onTotals?.(obstacles(state, undefined));
  const found = obstacles(state, request.lp);
  return found.length > 0 ? found : [conflict(state)];
}

/** For any sample. What it finds proves the sample infeasible; finding nothing proves nothing. */
export function findObstacles(request: DiagnosisRequest): Explanation[] {
  return obstacles(initialSituation(request), request.lp);
}

function initialSituation({ layout, sample, fixed = [] }: DiagnosisRequest): Situation {
  const graph = graphOf(layout);
  const { probabilities, discrete } = layout;
  const members = sampleMembers({ probabilities, discrete } as TwoStageProblem, sample);
  const own = members.length - (sample.mustServe?.length ?? 0);
  const loads = members.map((member, k): Load => {
    const scenario = member.index + 1;
    const name = k < own ? `scenario ${scenario}` : `reference scenario ${scenario}`;
    const label = member.set.kind === 'mean' ? 'the mean scenario' : name;
    const supply = supplyOf(layout, graph, layout.values(scenarioSource(member)));
    return { scenario, label, supply };
  });
  const held = new Map(fixed.map(({ index, value }) => [index, value > 0.5]));
  const forced = layout.facilities.map((_, j) => held.get(j) === true);
  const allowed = layout.facilities.map(({ site }, j) => {
    const { facilities, maxTechnologies } = layout.sites[site];
    return held.get(j) ?? facilities.filter((other) => forced[other]).length < maxTechnologies;
  });
  return situation({ layout, graph, loads, allowed, forced });
}

const STARVED_SHOWN = 5;

function obstacles(state: Situation, lp: LpSolver | undefined): Explanation[] {
  const direct = [...crowdedSites(state), ...shortages(state, lp)];
  if (direct.some(({ kind }) => kind !== 'minimum-utilisation')) return direct;
  // Naming a facility that cannot be filled tells a planner more than the totals do.
  const named = starvation(state, lp);
  return named.length > 0 ? named : direct;
}

function starvation(state: Situation, lp: LpSolver | undefined): Explanation[] {
  const starved = starvedFacilities(state);
  const required = starved.filter(({ facility }) => state.forced[facility]);
  if (required.length > 0) return required.map((entry) => explainStarved(state, entry));
  const shut = new Set(starved.map(({ facility }) => facility));
  const allowed = state.allowed.map((open, j) => open && !shut.has(j));
  const rest = shut.size > 0 ? shortages(situation({ ...state, allowed }), lp) : [];
  if (rest.length === 0) return [];
  const relevant = starved.filter(({ facility }) => {
    const { echelon } = state.layout.facilities[facility];
    return rest.some((found) => found.kind === 'no-route' || found.echelon === echelon);
  });
  const causes = (relevant.length > 0 ? relevant : starved).slice(0, STARVED_SHOWN);
  const without = `Without the ${shut.size === 1 ? 'facility' : `${shut.size} facilities`} that cannot open`;
  return [
    ...causes.map((entry) => explainStarved(state, entry)),
    ...rest.map((found) => {
      const message = `${without}: ${found.message[0].toLowerCase()}${found.message.slice(1)}`;
      return { ...found, message };
    }),
  ];
}

function shortages(state: Situation, lp: LpSolver | undefined): Explanation[] {
  const found = [...deadEnds(state), ...(lp ? bottlenecks(state, lp) : [])];
  return found.length > 0 ? found : totals(state);
}

function crowdedSites({ layout, forced }: Situation): Explanation[] {
  return layout.sites.flatMap(({ id, facilities, maxTechnologies, echelon }) => {
    const names = facilities.filter((j) => forced[j]).map((j) => layout.facilities[j].name);
    if (names.length <= maxTechnologies) return [];
    const message = `${listed(names)} must be open, but the site ${listed([id])} has a limit of ${maxTechnologies} on its technologies.`;
    return [{ kind: 'technology-limit', message, echelon }];
  });
}

/** What is left when no single cause can be proven. */
function conflict({ layout, loads, allowed }: Situation): Explanation {
  const total = ({ supply }: Load): number => supply.reduce((sum, amount) => sum + amount, 0);
  const [[high], [low]] = [highest(loads, total), highest(loads, (load) => -total(load))];
  const rules = [
    layout.facilities.some(({ minLoad }, j) => allowed[j] && minLoad > 0) &&
      'its minimum utilisations',
    layout.sites.some((site) => site.facilities.length > site.maxTechnologies) &&
      'the limits on technologies per site',
  ].filter(Boolean);
  const range =
    high === low
      ? ''
      : ` The waste ranges from ${figure(total(low))} in ${low.label} to ${figure(total(high))} in ${high.label}.`;
  const meets = rules.length > 0 ? ` and also meets ${rules.join(' and ')}` : '';
  const message = `No choice of facilities has room for the waste of every scenario${meets}.${range}`;
  return { kind: 'conflict', message };
}
