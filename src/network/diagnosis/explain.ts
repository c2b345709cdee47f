/** Says in a planner's terms why no design serves a sample. */
import type { LpSolver } from '../../lp/program.js';
import type { TwoStageProblem } from '../../problem/problem.js';
import { sampleMembers, scenarioSource } from '../../problem/sample.js';
import type { Sample } from '../../problem/sample.js';
import type { SolveSettings } from '../../problem/solver.js';
import { graphOf } from '../graph.js';
import type { LongRoutes } from '../instance/long-routes.js';
import type { Layout } from '../layout.js';
import { availabilitiesIn, hasOutages } from '../scenario.js';
import { bottlenecks } from './bottlenecks.js';
import { brokenCommitments, commitments, rivalSizes } from './commitments.js';
import { deadEnds } from './dead-ends.js';
import { figure, joined } from './explanation.js';
import type { Explanation } from './explanation.js';
import { tightLimits } from './limits.js';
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
  /** The sizes of a facility, of which one must be open. */
  required?: SolveSettings['required'];
  /** Without them, `maxKm` is never named as a cause. */
  longRoutes?: readonly LongRoutes[];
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
  const rivals = rivalSizes(request);
  if (rivals.length > 0) return rivals;
  const state = initialSituation(request);
  onTotals?.(obstacles(state, undefined));
  const found = obstacles(state, request.lp);
  return found.length > 0 ? found : [conflict(state)];
}

/** For any sample. What it finds proves the sample infeasible; finding nothing proves nothing. */
export function findObstacles(request: DiagnosisRequest): Explanation[] {
  const rivals = rivalSizes(request);
  return rivals.length > 0 ? rivals : obstacles(initialSituation(request), request.lp);
}

function initialSituation(request: DiagnosisRequest): Situation {
  const { layout, sample, longRoutes = [] } = request;
  const graph = graphOf(layout);
  const { probabilities, discrete } = layout;
  const members = sampleMembers({ probabilities, discrete } as TwoStageProblem, sample);
  const own = members.length - (sample.mustServe?.length ?? 0);
  const loads = members.map((member, k): Load => {
    const scenario = member.index + 1;
    const name = k < own ? `scenario ${scenario}` : `reference scenario ${scenario}`;
    const label = member.set.kind === 'mean' ? 'the mean scenario' : name;
    const values = layout.values(scenarioSource(member));
    const availability = availabilitiesIn(layout, values);
    return { scenario, label, supply: supplyOf(layout, graph, values), availability };
  });
  return situation({ layout, graph, loads, longRoutes, ...commitments(request) });
}

const STARVED_SHOWN = 5;

function obstacles(state: Situation, lp: LpSolver | undefined): Explanation[] {
  const broken = brokenCommitments(state);
  if (broken.length > 0) return broken;
  const direct = shortages(state, lp);
  if (direct.some(({ kind }) => kind !== 'minimum-utilisation')) return direct;
  // Naming a facility that cannot be filled tells a planner more than the totals do.
  const named = starvation(state, lp);
  return named.length > 0 ? named : direct;
}

function starvation(state: Situation, lp: LpSolver | undefined): Explanation[] {
  const starved = starvedFacilities(state);
  const shut = new Set(starved.map(({ facility }) => facility));
  const fatal = state.candidates.flatMap((candidate) => {
    if (!candidate.isRequired || !candidate.sizes.every((j) => shut.has(j))) return [];
    const own = starved.filter((entry) => entry.candidate === candidate);
    const [least] = highest(own, ({ facility }) => -state.layout.facilities[facility].minLoad);
    return explainStarved(state, least, true);
  });
  if (fatal.length > 0) return fatal;
  const allowed = state.allowed.map((open, j) => open && !shut.has(j));
  const rest = shut.size > 0 ? shortages(situation({ ...state, allowed }), lp) : [];
  if (rest.length === 0) return [];
  const relevant = starved.filter(({ facility }) => {
    const { echelon } = state.layout.facilities[facility];
    return rest.some(
      (found) => found.kind === 'no-route' || !found.echelon || found.echelon === echelon,
    );
  });
  const causes = (relevant.length > 0 ? relevant : starved).slice(0, STARVED_SHOWN);
  const without = `Without the ${shut.size === 1 ? 'facility' : `${shut.size} facilities`} that cannot open`;
  return [
    ...causes.map((entry) => explainStarved(state, entry, false)),
    ...rest.map((found) => {
      const message = `${without}: ${found.message[0].toLowerCase()}${found.message.slice(1)}`;
      return { ...found, message };
    }),
  ];
}

function shortages(state: Situation, lp: LpSolver | undefined): Explanation[] {
  const found = [...deadEnds(state), ...(lp ? bottlenecks(state, lp) : [])];
  if (found.length > 0) return found;
  const inTotal = totals(state);
  return inTotal.length > 0 ? inTotal : tightLimits(state);
}

/** What is left when no single cause can be proven. */
function conflict({ layout, loads, allowed, required, longRoutes }: Situation): Explanation {
  const total = ({ supply }: Load): number => supply.reduce((sum, amount) => sum + amount, 0);
  const [[high], [low]] = [highest(loads, total), highest(loads, (load) => -total(load))];
  const { budget, maxOpen } = layout.limits;
  const rules = [
    layout.facilities.some(({ minLoad }, j) => allowed[j] && minLoad > 0) &&
      'its minimum utilisations',
    layout.sites.some(
      ({ facilities, maxTechnologies }) =>
        new Set(facilities.map((j) => layout.facilities[j].choice)).size > maxTechnologies,
    ) && 'the limits on technologies per site',
    budget < Infinity && `the budget of ${figure(budget)}`,
    Math.min(...Object.values(maxOpen)) < Infinity && 'limits.maxOpen',
    longRoutes.some(({ routes }) => routes.length > 0) && 'the longest hauls (maxKm)',
    required.includes(true) && 'the need to keep some open',
  ].filter((rule) => rule !== false);
  const range =
    high === low
      ? ''
      : ` The waste ranges from ${figure(total(low))} in ${low.label} to ${figure(total(high))} in ${high.label}.`;
  const outages = hasOutages(layout) ? ' with its outages' : '';
  const meets = rules.length > 0 ? ` and also meets ${joined(rules)}` : '';
  const message = `No choice of facilities has room for the waste of every scenario${outages}${meets}.${range}`;
  return { kind: 'conflict', message };
}
