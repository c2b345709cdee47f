/**
 * The recourse as one uniform graph: origins send arcs to facilities. An origin is a source's waste
 * bound for one echelon, or a facility's residue bound for one. Each technology of a site has its
 * own arcs, which leaves the optimum of (3)-(17) unchanged and tightens its relaxation.
 *
 * Overflow enters one more receiver after the facilities: the sink, which is always open.
 */
import type { Echelon, Layout, LegName, Process, Route } from './layout.js';

export type Origin =
  | { kind: 'source'; source: number; waste: number; echelon: Echelon }
  | { kind: 'residue'; facility: number; echelon: Echelon };

/** An arc is an index into the arrays below, and into a recourse solution, which holds its flow. */
export interface Graph {
  /** The sources' origins come first. */
  origins: Origin[];
  sourceOrigins: number;
  /** The facilities, and the sink if any waste may overflow. "By facility" below covers them all. */
  receivers: number;
  /** By facility: the origin of its residue for that echelon, or −1 if it has none. */
  recyclingOutlet: Int32Array;
  disposalOutlet: Int32Array;
  /** The arcs into facility j are firstArc[j] up to firstArc[j + 1]. */
  firstArc: Int32Array;
  arcOrigin: Int32Array;
  arcFacility: Int32Array;
  /** The waste on an arc from a source, else −1. */
  arcWaste: Int32Array;
  /** These two end before the arcs into the sink, which take no route. */
  arcLeg: LegName[];
  arcRoute: Route[];
  /** Residue per unit of flow, made by the facility that the arc enters. */
  toRecycling: Float64Array;
  toDisposal: Float64Array;
  intakes: Intake[];
  /** The intakes of facility j are firstIntake[j] up to firstIntake[j + 1]. */
  firstIntake: Int32Array;
  arcIntake: Int32Array;
}

/** One way into a facility: all arcs of an intake are processed alike. */
export interface Intake extends Omit<Process, 'unitCost'> {
  facility: number;
}

const graphs = new WeakMap<Layout, Graph>();

/** Built once per layout. */
export function graphOf(layout: Layout): Graph {
  if (!graphs.has(layout)) graphs.set(layout, buildGraph(layout));
  return graphs.get(layout)!;
}

function buildGraph(layout: Layout): Graph {
  const { sources, sites, facilities, wastes, legs } = layout;
  const hasSink = wastes.some(({ overflow }) => overflow);
  const processes: (Omit<Process, 'unitCost'> | undefined)[][] = facilities.map((f) => f.processes);
  if (hasSink) processes.push([{ toRecycling: 0, toDisposal: 0 }]);
  const receivers = processes.length;
  const origins: Origin[] = [];
  const addOrigin = (origin: Origin): number => origins.push(origin) - 1;
  const fromSources = (echelon: Echelon): number[][] =>
    sources.map(({ generation }, source) =>
      Array.from(generation, (slot, waste) =>
        slot === undefined ? -1 : addOrigin({ kind: 'source', source, waste, echelon }),
      ),
    );
  const outlets = (echelon: Echelon, share: 'toRecycling' | 'toDisposal'): Int32Array =>
    Int32Array.from(processes, (own, facility) =>
      own.some((process) => process && process[share] > 0)
        ? addOrigin({ kind: 'residue', facility, echelon })
        : -1,
    );
  const [toTreat, toRecycle] = [fromSources('treatment'), fromSources('recycling')];
  const sourceOrigins = origins.length;
  const recyclingOutlet = outlets('recycling', 'toRecycling');
  const disposalOutlet = outlets('disposal', 'toDisposal');

  const intakes: Intake[] = [];
  const firstIntake = new Int32Array(receivers + 1);
  const intakeOf = processes.map((ways, facility) => {
    const own = Array.from(ways, (way) =>
      way
        ? intakes.push({ toRecycling: way.toRecycling, toDisposal: way.toDisposal, facility }) - 1
        : -1,
    );
    firstIntake[facility + 1] = intakes.length;
    return own;
  });

  const forEachArc = (visit: ArcVisitor): void => {
    const connect = (leg: LegName, route: Route, origin: number, waste: number): void => {
      if (origin < 0) return;
      for (const facility of sites[route.to].facilities) {
        const intake = intakeOf[facility][leg === 'sourceToTreatment' ? waste : 0] ?? -1;
        if (intake >= 0) visit(origin, intake, waste, leg, route);
      }
    };
    for (const [leg, table] of [
      ['sourceToTreatment', toTreat],
      ['sourceToRecycling', toRecycle],
    ] as const) {
      for (const route of legs[leg]) {
        const byWaste = table[route.from];
        for (let waste = 0; waste < byWaste.length; waste++)
          connect(leg, route, byWaste[waste], waste);
      }
    }
    for (const [leg, outlet] of [
      ['treatmentToRecycling', recyclingOutlet],
      ['treatmentToDisposal', disposalOutlet],
      ['recyclingToDisposal', disposalOutlet],
    ] as const) {
      for (const route of legs[leg]) {
        for (const sender of sites[route.from].facilities) connect(leg, route, outlet[sender], -1);
      }
    }
    for (let o = 0; hasSink && o < sourceOrigins; o++) {
      const origin = origins[o];
      if (origin.kind === 'source' && wastes[origin.waste].overflow)
        visit(o, intakes.length - 1, origin.waste);
    }
  };
  const arcs = listArcs(facilities.length, receivers, intakes, forEachArc);
  const outletsOf = { recyclingOutlet, disposalOutlet };
  return { origins, sourceOrigins, receivers, ...outletsOf, intakes, firstIntake, ...arcs };
}

export function isOverflow({ arcRoute }: Graph, arc: number): boolean {
  return arc >= arcRoute.length;
}

type ArcVisitor = (
  origin: number,
  intake: number,
  waste: number,
  leg?: LegName,
  route?: Route,
) => void;

/** Groups the arcs by facility. They are visited twice, so that no object is made for any. */
function listArcs(
  facilities: number,
  receivers: number,
  intakes: readonly Intake[],
  forEachArc: (visit: ArcVisitor) => void,
): Pick<Graph, 'firstArc' | Extract<keyof Graph, `arc${string}`> | 'toRecycling' | 'toDisposal'> {
  const firstArc = new Int32Array(receivers + 1);
  forEachArc((_, intake) => firstArc[intakes[intake].facility + 1]++);
  for (let j = 0; j < receivers; j++) firstArc[j + 1] += firstArc[j];
  const count = firstArc[receivers];
  const arcs = {
    firstArc,
    arcOrigin: new Int32Array(count),
    arcFacility: new Int32Array(count),
    arcIntake: new Int32Array(count),
    arcWaste: new Int32Array(count),
    arcLeg: new Array<LegName>(firstArc[facilities]),
    arcRoute: new Array<Route>(firstArc[facilities]),
    toRecycling: new Float64Array(count),
    toDisposal: new Float64Array(count),
  };
  const next = firstArc.slice();
  forEachArc((origin, intake, waste, leg, route) => {
    const { facility, toRecycling, toDisposal } = intakes[intake];
    const arc = next[facility]++;
    arcs.arcOrigin[arc] = origin;
    arcs.arcFacility[arc] = facility;
    arcs.arcIntake[arc] = intake;
    arcs.arcWaste[arc] = waste;
    arcs.toRecycling[arc] = toRecycling;
    arcs.toDisposal[arc] = toDisposal;
    if (!leg || !route) return;
    arcs.arcLeg[arc] = leg;
    arcs.arcRoute[arc] = route;
  });
  return arcs;
}
