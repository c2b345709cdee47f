/** What a diagnosis looks at: the waste of each scenario, and where it is allowed to go. */
import { type Graph, isOverflow } from '../graph.js';
import type { LongRoutes } from '../instance/long-routes.js';
import type { Echelon, Layout } from '../layout.js';

/** Differences below this share of an amount are rounding, and explain nothing. */
export const ROUNDING = 1e-7;

export interface Load {
  /** Counted from 1. */
  scenario: number;
  /** Such as "scenario 3". */
  label: string;
  /** By source origin of the graph. */
  supply: Float64Array;
  /** By facility; absent if all are always available. */
  availability?: Float64Array;
}

/** A choice that may be built. Its figures are the most favourable of the sizes that it may take. */
export interface Candidate {
  /** That of its size, if only one is left. */
  name: string;
  choice: number;
  site: number;
  echelon: Echelon;
  sizes: number[];
  /** All sizes have the same routes, yields and availability, so this one stands for them. */
  facility: number;
  capacity: number;
  minLoad: number;
  fixedCost: number;
  isRequired: boolean;
}

export interface Situation {
  layout: Layout;
  graph: Graph;
  loads: readonly Load[];
  longRoutes: readonly LongRoutes[];
  /** By facility. */
  allowed: readonly boolean[];
  /** By choice: one of its sizes must be open. */
  required: readonly boolean[];
  candidates: readonly Candidate[];
  /** By arc: it overflows, or enters a candidate's `facility`, all of whose residue can go on. */
  usable: Uint8Array;
  /** By origin: it has a usable arc. */
  served: Uint8Array;
}

export function situation(given: Omit<Situation, 'candidates' | 'usable' | 'served'>): Situation {
  const { graph } = given;
  const candidates = candidatesOf(given);
  const standing = new Set(candidates.map(({ facility }) => facility));
  const usable = new Uint8Array(graph.arcOrigin.length);
  const served = new Uint8Array(graph.origins.length);
  // Residue only moves to later facilities, so one backward pass settles every arc.
  for (let arc = usable.length - 1; arc >= 0; arc--) {
    const j = graph.arcFacility[arc];
    if (!standing.has(j) && !isOverflow(graph, arc)) continue;
    if (graph.toRecycling[arc] > 0 && !served[graph.recyclingOutlet[j]]) continue;
    if (graph.toDisposal[arc] > 0 && !served[graph.disposalOutlet[j]]) continue;
    usable[arc] = served[graph.arcOrigin[arc]] = 1;
  }
  return { ...given, candidates, usable, served };
}

function candidatesOf({
  layout,
  allowed,
  required,
}: Pick<Situation, 'layout' | 'allowed' | 'required'>): Candidate[] {
  return layout.choices.flatMap(({ name, facilities }, choice) => {
    const sizes = facilities.filter((j) => allowed[j]);
    if (sizes.length === 0) return [];
    const own = sizes.map((j) => layout.facilities[j]);
    return {
      name: own.length === 1 ? own[0].name : name,
      choice,
      site: own[0].site,
      echelon: own[0].echelon,
      sizes,
      facility: sizes[0],
      capacity: Math.max(...own.map(({ capacity }) => capacity)),
      minLoad: Math.min(...own.map(({ minLoad }) => minLoad)),
      fixedCost: Math.min(...own.map(({ fixedCost }) => fixedCost)),
      isRequired: required[choice],
    };
  });
}

/** The share of a facility's capacity and minimum load that a scenario leaves. */
export function shareOf({ availability }: Load, facility: number): number {
  return availability?.[facility] ?? 1;
}

export function totalIn(
  load: Load,
  candidates: readonly Candidate[],
  field: 'capacity' | 'minLoad',
): number {
  return candidates.reduce((total, one) => total + shareOf(load, one.facility) * one[field], 0);
}

/** Away from treatment, a facility takes every waste. */
export function takes(layout: Layout, facility: number, waste: number): boolean {
  const { echelon, processes } = layout.facilities[facility];
  return echelon !== 'treatment' || Boolean(processes[waste]);
}

/** Equations (3) and (4). */
export function supplyOf(layout: Layout, graph: Graph, values: Float64Array): Float64Array {
  return Float64Array.from(graph.origins.slice(0, graph.sourceOrigins), (origin) => {
    if (origin.kind !== 'source') return 0;
    const amount = values[layout.sources[origin.source].generation[origin.waste]!];
    const share = values[layout.wastes[origin.waste].recyclableFraction];
    return amount * (origin.echelon === 'recycling' ? share : 1 - share);
  });
}

/** The first item with the highest score. */
export function highest<T>(items: readonly T[], score: (item: T) => number): [T, number] {
  const scores = items.map(score);
  const best = scores.reduce((top, value, k) => (value > scores[top] ? k : top), 0);
  return [items[best], scores[best]];
}
