/**
 * The arcs that a scenario's LP is given: from each origin those that it would use at today's prices,
 * and those that cost at most `width` more. An optimum over them is one over all arcs, with the same
 * certificate, if no arc that was left out has a negative reduced cost.
 */
import { Knapsack } from '../../lp/knapsack.js';
import { grown } from '../../lp/row-builder.js';
import type { Graph } from '../graph.js';
import type { Amounts } from '../scenario.js';
import { OpenArcs } from './open-arcs.js';
import type { Prices } from './prices.js';

export class Shortlist {
  /** Grouped by origin, the sources' first and in order. */
  arcs = new Int32Array(0);
  count = 0;
  /** By origin: its arcs lie from `from` up to `to`. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** No arc was left out. */
  isWhole = false;
  /** The arcs read, since `begin`. */
  work = 0;
  private readonly open: OpenArcs;
  private amounts!: Amounts;
  private x!: Float64Array;
  /** By intake: its facility's x, and its onward cost, which is infinite if it has no room. */
  private readonly openness: Float64Array;
  private readonly onward: Float64Array;
  /** By open arc of the origin at hand: its charge and onward cost. */
  private delivered = new Float64Array(0);
  private readonly knapsack = new Knapsack();

  constructor(
    private readonly graph: Graph,
    private readonly prices: Prices,
  ) {
    this.open = new OpenArcs(graph);
    this.from = new Int32Array(graph.origins.length);
    this.to = new Int32Array(graph.origins.length);
    this.openness = new Float64Array(graph.intakes.length);
    this.onward = new Float64Array(graph.intakes.length);
  }

  begin(amounts: Amounts, x: Float64Array): void {
    [this.amounts, this.x, this.work] = [amounts, x, 0];
    this.open.update(x);
    this.graph.intakes.forEach(({ facility }, k) => (this.openness[k] = x[facility]));
  }

  /** The arcs into open facilities, per source. */
  get choices(): number {
    const { sourceOrigins } = this.graph;
    return this.open.first[sourceOrigins] / sourceOrigins;
  }

  /** It raises each outlet's price to that of its cheapest way out, where it is lower. */
  select(width: number): void {
    const { sourceOrigins, origins } = this.graph;
    const { supply } = this.amounts;
    const total = this.open.first[origins.length];
    this.arcs = grown(this.arcs, total);
    this.delivered = grown(this.delivered, this.graph.intakes.length);
    this.isWhole = true;
    // The sources' arcs come first, but are priced last. Until then the outlets' wait at the far end.
    const waiting = (this.count = this.open.first[sourceOrigins]);
    this.goUpstream((outlet) => this.selectFrom(outlet, width, true));
    const end = this.count;
    this.count = 0;
    for (let o = 0; o < sourceOrigins; o++) if (supply[o] > 0) this.selectFrom(o, width, false);
    this.arcs.copyWithin(this.count, waiting, end);
    for (let o = sourceOrigins; o < origins.length; o++) {
      this.from[o] += this.count - waiting;
      this.to[o] += this.count - waiting;
    }
    this.count += end - waiting;
  }

  /** Whether no arc that was left out has a negative reduced cost. */
  suffices(): boolean {
    if (this.isWhole) return true;
    const { supply } = this.amounts;
    let suffices = true;
    this.goUpstream((outlet) => (suffices &&= this.covers(outlet)));
    for (let o = 0; o < this.graph.sourceOrigins && suffices; o++) {
      if (supply[o] > 0) suffices = this.covers(o);
    }
    return suffices;
  }

  /** Visits the outlets in use, each once the onward costs of all its receivers are known. */
  private goUpstream(visit: (outlet: number) => void): void {
    const { intakes, recyclingOutlet, disposalOutlet } = this.graph;
    const { supply, capacity } = this.amounts;
    const { x, onward, prices } = this;
    for (let j = x.length - 1, k = intakes.length - 1; j >= 0; j--) {
      const isOpen = x[j] > 0 && capacity[j] > 0;
      for (let side = 0; isOpen && side < 2; side++) {
        const outlet = side === 0 ? disposalOutlet[j] : recyclingOutlet[j];
        if (outlet >= 0 && supply[outlet] > 0) visit(outlet);
        else if (outlet >= 0) prices.origin[outlet] = 0;
      }
      for (; k >= 0 && intakes[k].facility === j; k--) onward[k] = isOpen ? prices.onward(k) : Infinity;
    }
  }

  private selectFrom(origin: number, width: number, isOutlet: boolean): void {
    const { onward, openness, arcs: list, prices } = this;
    const { arcs, intakes } = this.open;
    const { charge } = prices;
    const start = this.open.first[origin];
    const size = this.open.first[origin + 1] - start;
    const delivered = (this.delivered = grown(this.delivered, size));
    let cheapest = Infinity;
    for (let k = 0; k < size; k++) {
      const cost = (delivered[k] = charge[arcs[start + k]] + onward[intakes[start + k]]);
      if (cost < cheapest) cheapest = cost;
    }
    if (isOutlet && prices.origin[origin] < cheapest) {
      prices.origin[origin] = cheapest < Infinity ? cheapest : 0;
    }
    const first = (this.from[origin] = this.count);
    let marginal = Math.max(prices.origin[origin], cheapest);
    for (let attempt = 0; ; attempt++) {
      const limit = Math.min(marginal + width, Number.MAX_VALUE);
      const near = marginal + width / 2;
      let count = first;
      let room = 0;
      for (let k = 0; k < size; k++) {
        if (delivered[k] > limit) continue;
        list[count++] = arcs[start + k];
        if (delivered[k] <= near) room += openness[intakes[start + k]];
      }
      this.to[origin] = this.count = count;
      if (room >= 1 || count - first === size || attempt > 0) break;
      marginal = this.marginalCost(start, size);
    }
    if (this.count - first < size && width < Infinity) this.isWhole = false;
    this.work += size;
  }

  /** The least cost at which the open arcs can carry all of the origin's supply. */
  private marginalCost(start: number, size: number): number {
    const { knapsack, delivered, openness } = this;
    const { intakes } = this.open;
    knapsack.clear(size);
    for (let k = 0; k < size; k++) knapsack.add(delivered[k], openness[intakes[start + k]]);
    return knapsack.priceAt(1);
  }

  /** Both lists of arcs are in ascending order. */
  private covers(origin: number): boolean {
    const { onward, arcs: list } = this;
    const { arcs, intakes, first } = this.open;
    const { charge } = this.prices;
    const price = this.prices.origin[origin];
    const end = this.to[origin];
    let listed = this.from[origin];
    for (let k = first[origin], last = first[origin + 1]; k < last; k++) {
      const arc = arcs[k];
      if (charge[arc] + onward[intakes[k]] >= price) continue;
      while (listed < end && list[listed] < arc) listed++;
      if (listed === end || list[listed] !== arc) return false;
    }
    this.work += first[origin + 1] - first[origin];
    return true;
  }
}
