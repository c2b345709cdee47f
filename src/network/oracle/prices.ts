import type { Graph } from '../graph.js';
import type { NetworkScenario, PastPrices, PathRow } from '../scenario.js';

/** Prices are carried to another direction at no more than this many times the flows' cost. */
const MOST_PAID = 30;

/**
 * A scenario's multipliers, per unit of flow and in the units of one direction. An arc's reduced cost
 * is its charge, plus its intake's `onward` cost, less its origin's price.
 */
export class Prices {
  /** What a source pays to be served, or a facility for its residue; −∞ where nothing is known. */
  readonly origin: Float64Array;
  /** By facility: negative when it is full, and positive at its minimum load. */
  readonly load: Float64Array;
  /** By arc: its cost in the direction. */
  cost: Float64Array = new Float64Array(0);
  /** The same with the tolls of the path rows. */
  charge: Float64Array = new Float64Array(0);
  pathRows: PathRow[] = [];
  private weighted: Float64Array | undefined;
  private tolled: Float64Array | undefined;

  constructor(private readonly graph: Graph) {
    this.origin = new Float64Array(graph.origins.length);
    this.load = new Float64Array(graph.firstArc.length - 1);
  }

  /** Returns the factor by which the past prices were scaled to this direction, or 0 if it has none. */
  begin(
    scenario: NetworkScenario,
    direction: readonly number[],
    past?: PastPrices,
    pathRows: PathRow[] = [],
  ): number {
    const { origin, load } = this;
    const factor = past ? scaleBetween(past, direction) : 0;
    if (past && factor > 0) {
      for (let o = 0; o < origin.length; o++) origin[o] = factor * past.origin[o];
      for (let j = 0; j < load.length; j++) load[j] = factor * past.load[j];
    } else {
      origin.fill(-Infinity);
      load.fill(0);
    }
    for (const row of pathRows) row.toll *= factor;
    this.pathRows = pathRows;
    this.weigh(scenario, direction);
    this.chargeTolls();
    return factor;
  }

  /** To be called whenever the tolls have changed. */
  chargeTolls(): void {
    const { cost, pathRows } = this;
    this.charge = cost;
    if (!pathRows.some(({ toll }) => toll > 0)) return;
    const charge = (this.charge = this.tolled ??= new Float64Array(cost.length));
    charge.set(cost);
    for (const { toll, arcs, factors } of pathRows) {
      for (let k = 0; toll > 0 && k < arcs.length; k++) charge[arcs[k]] += toll * factors[k];
    }
  }

  /** What a unit costs once it has arrived: its residue, and its share of the facility's room. */
  onward(intake: number): number {
    const { recyclingOutlet, disposalOutlet, intakes } = this.graph;
    const { facility, toRecycling, toDisposal } = intakes[intake];
    let cost = -this.load[facility];
    if (toRecycling > 0) cost += toRecycling * this.origin[recyclingOutlet[facility]];
    if (toDisposal > 0) cost += toDisposal * this.origin[disposalOutlet[facility]];
    return cost;
  }

  private weigh({ cost, risk }: NetworkScenario, direction: readonly number[]): void {
    const [costWeight, riskWeight] = direction;
    if (costWeight + riskWeight === 1 && costWeight * riskWeight === 0) {
      this.cost = costWeight === 1 ? cost : risk;
      return;
    }
    const weighted = (this.cost = this.weighted ??= new Float64Array(cost.length));
    for (let arc = 0; arc < weighted.length; arc++) {
      weighted[arc] = costWeight * cost[arc] + riskWeight * risk[arc];
    }
  }
}

/**
 * Where all waste must pass one facility, any higher prices are optimal too, and no solve lowers them.
 * Changes of direction would raise them without end, until the cuts were lost in their rounding.
 */
function scaleBetween({ direction: from, sizes, paid }: PastPrices, to: readonly number[]): number {
  if (from[0] === to[0] && from[1] === to[1]) return 1;
  if (from.some((slope, i) => slope * to[i] < 0)) return 0;
  const [before, after] = [from, to].map(
    (slopes) => Math.abs(slopes[0]) * sizes[0] + Math.abs(slopes[1]) * sizes[1],
  );
  return before > 0 ? after / Math.max(before, Math.abs(paid) / MOST_PAID) : 0;
}
