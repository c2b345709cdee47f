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

const SOURCES_TRIED = 15;

export class Shortlist {
  /** Grouped by origin, the sources' first and in order. */
  arcs = new Int32Array(0);
  count = 0;
  /** By origin: its arcs lie from `from` up to `to`. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** No arc was left out. */
  isWhole = false;
  private readonly open: OpenArcs;
  private x!: Float64Array;
  /** By intake: its facility's x, and its onward cost, which is infinite if it has no room. */
  private readonly openness: Float64Array;
  private readonly onward: Float64Array;
  /** By open arc of the origin at hand: its charge and onward cost. */
  private delivered = new Float64Array(0);
  private cheapest = 0;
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

  begin(x: Float64Array): void {
    this.x = x;
    this.open.update(x);
    this.graph.intakes.forEach(({ facility }, k) => (this.openness[k] = x[facility]));
  }

  /** The arcs into open facilities, per source. */
  get choices(): number {
    const { sourceOrigins } = this.graph;
    return this.open.first[sourceOrigins] / sourceOrigins;
  }

  /** The width that gives a typical source this many arcs beyond the dearest that it would use. */
  widthFor(amounts: Amounts, spare: number): number {
    const { sourceOrigins } = this.graph;
    this.goUpstream(amounts, (outlet) => this.deliver(outlet));
    const widths: number[] = [];
    for (let o = 0; o < sourceOrigins; o += Math.ceil(sourceOrigins / SOURCES_TRIED)) {
      const size = this.deliver(o);
      const marginal = this.marginalCost(o);
      const dearer = this.delivered
        .slice(0, size)
        .sort()
        .filter((cost) => cost > marginal && cost < Infinity);
      if (dearer.length > 0) widths.push(dearer[Math.min(spare, dearer.length) - 1] - marginal);
    }
    return widths.sort((a, b) => a - b)[widths.length >> 1] ?? 0;
  }

  /** Returns the work of this and of `suffices`. */
  select(amounts: Amounts, width: number): number {
    const { sourceOrigins, origins } = this.graph;
    const { supply } = amounts;
    const total = this.open.first[origins.length];
    this.arcs = grown(this.arcs, total);
    this.isWhole = true;
    // The sources' arcs come first, but are priced last. Until then the outlets' wait at the far end.
    const waiting = (this.count = this.open.first[sourceOrigins]);
    let read = 0;
    this.goUpstream(amounts, (outlet) => (read += this.selectFrom(outlet, width)));
    const end = this.count;
    this.count = 0;
    for (let o = 0; o < sourceOrigins; o++) if (supply[o] > 0) read += this.selectFrom(o, width);
    this.arcs.copyWithin(this.count, waiting, end);
    for (let o = sourceOrigins; o < origins.length; o++) {
      this.from[o] += this.count - waiting;
      this.to[o] += this.count - waiting;
    }
    this.count += end - waiting;
    return 2 * read;
  }

  /** Whether no arc that was left out has a negative reduced cost. */
  suffices(amounts: Amounts): boolean {
    if (this.isWhole) return true;
    const { supply } = amounts;
    let suffices = true;
    this.goUpstream(amounts, (outlet) => (suffices &&= this.covers(outlet)));
    for (let o = 0; o < this.graph.sourceOrigins && suffices; o++) {
      if (supply[o] > 0) suffices = this.covers(o);
    }
    return suffices;
  }

  /** Visits the outlets in use, each once the onward costs of all its receivers are known. */
  private goUpstream({ supply, capacity }: Amounts, visit: (outlet: number) => void): void {
    const { firstIntake, recyclingOutlet, disposalOutlet } = this.graph;
    const { x, onward, prices } = this;
    for (let j = x.length - 1; j >= 0; j--) {
      const isOpen = x[j] > 0 && capacity[j] > 0;
      for (let side = 0; isOpen && side < 2; side++) {
        const outlet = side === 0 ? disposalOutlet[j] : recyclingOutlet[j];
        if (outlet >= 0 && supply[outlet] > 0) visit(outlet);
        else if (outlet >= 0) prices.origin[outlet] = 0;
      }
      for (let k = firstIntake[j]; k < firstIntake[j + 1]; k++)
        onward[k] = isOpen ? prices.onward(k) : Infinity;
    }
  }

  /**
   * Fills `delivered`, and returns the number of the origin's open arcs. An outlet's price is raised to
   * that of its cheapest way out, where it is lower.
   */
  private deliver(origin: number): number {
    const { onward, prices } = this;
    const { arcs, intakes, first } = this.open;
    const { charge } = prices;
    const start = first[origin];
    const size = first[origin + 1] - start;
    if (size > this.delivered.length) this.delivered = new Float64Array(size);
    const { delivered } = this;
    let cheapest = Infinity;
    for (let k = 0; k < size; k++) {
      const cost = (delivered[k] = charge[arcs[start + k]] + onward[intakes[start + k]]);
      if (cost < cheapest) cheapest = cost;
    }
    if (origin >= this.graph.sourceOrigins && prices.origin[origin] < cheapest) {
      prices.origin[origin] = cheapest < Infinity ? cheapest : 0;
    }
    this.cheapest = cheapest;
    return size;
  }

  /** The origin's last price will do as its marginal cost, if enough arcs lie below it or near it. */
  private selectFrom(origin: number, width: number): number {
    const size = this.deliver(origin);
    const { delivered, openness, arcs: list } = this;
    const { arcs, intakes } = this.open;
    const start = this.open.first[origin];
    const first = (this.from[origin] = this.count);
    let marginal = Math.max(this.prices.origin[origin], this.cheapest);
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
      marginal = this.marginalCost(origin);
    }
    if (this.count - first < size && width < Infinity) this.isWhole = false;
    return size;
  }

  /** After `deliver`: the least cost at which the open arcs can carry all of the origin's supply. */
  private marginalCost(origin: number): number {
    const { knapsack, delivered, openness } = this;
    const { intakes, first } = this.open;
    const start = first[origin];
    const size = first[origin + 1] - start;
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
    return true;
  }
}
