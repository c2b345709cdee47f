import type { Graph } from './graph.js';
import type { Layout } from './layout.js';
import {
  availabilityOf,
  processingCost,
  processingRisk,
  transportCost,
  transportRisk,
} from './unit-figures.js';

/** How much each source sends and each facility can receive in one scenario. */
export interface Amounts {
  /** By origin: what a source must send (3)-(4), or the most residue that a facility can make. */
  supply: Float64Array;
  /** By receiver: its available capacity, clipped to what can reach it. The sink never fills. */
  capacity: Float64Array;
  minLoad: Float64Array;
  /** The facilities whose minimum load is more than can reach them. */
  starved: number[];
}

/** A row that tightens the scenario (`oracle/path-rows.ts`): Σ factor × flow ≤ x of the receiver. */
export interface PathRow {
  receiver: number;
  arcs: number[];
  factors: number[];
  /** Its last multiplier, which is not negative. */
  toll: number;
  /** Solves in a row in which it did not bind. */
  idle: number;
}

/** What a scenario's last solve leaves for its next. */
export interface PastPrices {
  /** As `Prices` holds them. */
  origin: Float64Array;
  load: Float64Array;
  direction: readonly number[];
  /** The magnitudes of each objective's terms. */
  sizes: readonly number[];
  /** What the sources pay at these prices: the constant of their cut. */
  paid: number;
  /** How far above an origin's price the shortlist should reach. */
  width: number;
}

export interface NetworkScenario extends Amounts {
  /** By facility; absent if all are always available. */
  availability?: Float64Array;
  /** By arc and per unit: transport, plus processing where the arc ends. */
  cost: Float64Array;
  risk: Float64Array;
  /** The numbers that were drawn. The oracle drops them, as they would double a scenario's size. */
  values?: Float64Array;
  past?: PastPrices;
  pathRows?: PathRow[];
}

/** A load within this share of a limit meets it: sums of supplies are rounded. */
export const LOAD_SLACK = 1e-9;

export function buildScenario(layout: Layout, graph: Graph, values: Float64Array): NetworkScenario {
  const { firstArc, arcRoute, arcLeg, arcWaste } = graph;
  const cost = new Float64Array(arcWaste.length);
  const risk = new Float64Array(arcWaste.length);
  layout.facilities.forEach((facility, j) => {
    const siteRisk = processingRisk(layout, facility, values);
    for (let arc = firstArc[j]; arc < firstArc[j + 1]; arc++) {
      const route = arcRoute[arc];
      const waste = arcWaste[arc];
      cost[arc] = transportCost(route, waste, values) + processingCost(facility, waste, values);
      risk[arc] = transportRisk(layout, arcLeg[arc], route, waste, values) + siteRisk;
    }
  });
  for (let arc = arcRoute.length; arc < arcWaste.length; arc++) {
    const { unitCost, unitRisk } = layout.wastes[arcWaste[arc]].overflow!;
    cost[arc] = values[unitCost];
    risk[arc] = values[unitRisk];
  }
  const availability = availabilitiesIn(layout, values);
  return { ...amountsOf(layout, graph, values), availability, cost, risk, values };
}

/** By facility; undefined if all are always available. */
export function availabilitiesIn(layout: Layout, values: Float64Array): Float64Array | undefined {
  if (!hasOutages(layout)) return undefined;
  return Float64Array.from(layout.facilities, (facility) => availabilityOf(facility, values));
}

export function hasOutages({ facilities }: Layout): boolean {
  return facilities.some(({ availability }) => availability !== undefined);
}

/** The least and the most that can enter recycling and disposal, whichever facilities are open. */
export function echelonInflows(
  layout: Layout,
  toTreat: readonly number[],
  toRecycle: number,
): Record<'recycling' | 'disposal', { least: number; most: number }> {
  const [least, most] = extremeYields(layout).map(({ residue, byWaste }) => {
    const inflow = { recycling: toRecycle, disposal: toRecycle * residue };
    toTreat.forEach((amount, waste) => {
      inflow.recycling += amount * byWaste[waste].recycling;
      inflow.disposal += amount * byWaste[waste].disposal;
    });
    return inflow;
  });
  return {
    recycling: { least: least.recycling, most: most.recycling },
    disposal: { least: least.disposal, most: most.disposal },
  };
}

/** What one unit yields: at a recycling site, and by waste at treatment, onward recycling included. */
interface Yields {
  residue: number;
  byWaste: { recycling: number; disposal: number }[];
}

const knownYields = new WeakMap<Layout, Yields[]>();

/** The least and the most of any facility, found once per layout. */
function extremeYields(layout: Layout): Yields[] {
  const known = knownYields.get(layout);
  if (known) return known;
  const processes = (
    echelon: string,
    input: number,
  ): { toRecycling: number; toDisposal: number }[] =>
    layout.facilities.flatMap((f) => (f.echelon === echelon ? (f.processes[input] ?? []) : []));
  const yields = [Math.min, Math.max].map((pick) => {
    const extreme = (list: number[]): number => (list.length > 0 ? pick(...list) : 0);
    const residue = extreme(processes('recycling', 0).map((process) => process.toDisposal));
    const byWaste = layout.wastes.map((_, waste) => {
      const ways = processes('treatment', waste);
      return {
        recycling: extreme(ways.map((way) => way.toRecycling)),
        disposal: extreme(ways.map((way) => way.toDisposal + way.toRecycling * residue)),
      };
    });
    return { residue, byWaste };
  });
  knownYields.set(layout, yields);
  return yields;
}

/** What the sources send to treatment, by waste, and to recycling: in all, and what cannot overflow. */
export function sourceTotals(
  layout: Layout,
  graph: Graph,
  supply: Float64Array,
): { toTreat: number[]; toRecycle: number; mustRecycle: number } {
  const totals = { toTreat: layout.wastes.map(() => 0), toRecycle: 0, mustRecycle: 0 };
  graph.origins.forEach((origin, o) => {
    if (origin.kind !== 'source') return;
    if (origin.echelon === 'treatment') totals.toTreat[origin.waste] += supply[o];
    else {
      totals.toRecycle += supply[o];
      if (!layout.wastes[origin.waste].overflow) totals.mustRecycle += supply[o];
    }
  });
  return totals;
}

function amountsOf(layout: Layout, graph: Graph, values: Float64Array): Amounts {
  const { origins, firstArc, arcOrigin } = graph;
  const supply = new Float64Array(origins.length);
  origins.forEach((origin, o) => {
    if (origin.kind !== 'source') return;
    const slot = layout.sources[origin.source].generation[origin.waste];
    const recyclable = values[layout.wastes[origin.waste].recyclableFraction];
    const share = origin.echelon === 'recycling' ? recyclable : 1 - recyclable;
    supply[o] = slot === undefined ? 0 : values[slot] * share;
  });
  const { toTreat, toRecycle } = sourceTotals(layout, graph, supply);
  const inflows = echelonInflows(layout, toTreat, toRecycle);
  const capacity = new Float64Array(graph.receivers);
  const minLoad = new Float64Array(graph.receivers);
  const starved: number[] = [];
  // Facilities are in flow order, so each origin's supply is known before it is needed.
  layout.facilities.forEach((facility, j) => {
    let reach = 0;
    for (let arc = firstArc[j]; arc < firstArc[j + 1]; arc++) reach += supply[arcOrigin[arc]];
    if (facility.echelon !== 'treatment') reach = Math.min(reach, inflows[facility.echelon].most);
    const available = availabilityOf(facility, values);
    capacity[j] = Math.min(available * facility.capacity, reach);
    minLoad[j] = available * facility.minLoad;
    if (minLoad[j] > capacity[j] * (1 + LOAD_SLACK)) starved.push(j);
    for (const [outlet, yields] of [
      [graph.recyclingOutlet[j], graph.toRecycling],
      [graph.disposalOutlet[j], graph.toDisposal],
    ] as const) {
      if (outlet < 0) continue;
      let [total, largest] = [0, 0];
      for (let arc = firstArc[j]; arc < firstArc[j + 1]; arc++) {
        total += yields[arc] * supply[arcOrigin[arc]];
        if (yields[arc] > largest) largest = yields[arc];
      }
      supply[outlet] = Math.min(total, largest * capacity[j]);
    }
  });
  for (let arc = graph.arcRoute.length; arc < arcOrigin.length; arc++)
    capacity[layout.facilities.length] += 2 * supply[arcOrigin[arc]];
  return { supply, capacity, minLoad, starved };
}
