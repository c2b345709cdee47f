/**
 * Builds cuts. Give each origin any price u and relax its row. The recourse then falls apart by
 * facility, each choosing its inflows at cost − u(origin) + yield · u(outlet), within the implied
 * bounds and its load limits. All of those scale with x_j, so
 *
 *     recourse(x) ≥ Σ_sources u · supply + Σ_j x_j · knapsack_j(u)     for every x and every u.
 *
 * The LP's duals make this tight at its own x. With zero costs and a ray for u, the left side is
 * zero at every design that can serve the scenario, which gives the feasibility cut. The sink's x is
 * always 1, so its knapsack is part of the constant.
 *
 * An arc that is taken costs no more than the prices in its reduced cost and that cost itself. So its
 * rounding is covered by moving each price a little its way, and by a share of the knapsack's terms.
 */
import { Knapsack } from '../../lp/knapsack.js';
import { ROUNDOFF } from '../../lp/tolerances.js';
import { CutSum } from '../../problem/cut-sum.js';
import type { Affine } from '../../problem/problem.js';
import type { Graph } from '../graph.js';
import type { Layout } from '../layout.js';
import type { Amounts } from '../scenario.js';
import type { FlowProgram } from './flow-program.js';
import type { Prices } from './prices.js';
import { SourceTolls } from './source-tolls.js';

/** The share by which a price is moved. */
const PRICE_ROUNDING = 4 * ROUNDOFF;

export class CutBuilder {
  /** By outlet of a closed facility: its cheapest way out so far. */
  private readonly offer: Float64Array;
  /** By origin: its price, raised by its rounding. */
  private readonly credit: Float64Array;
  /** By intake: what its residue costs, lowered by its rounding. */
  private readonly debit: Float64Array;
  private readonly sum: CutSum;
  private readonly knapsack = new Knapsack();
  private readonly tolls: SourceTolls;
  private amounts!: Amounts;

  constructor(
    private readonly layout: Layout,
    private readonly graph: Graph,
    private readonly flows: FlowProgram,
    private readonly prices: Prices,
  ) {
    const { origins, intakes } = graph;
    const size = layout.facilities.length;
    this.offer = new Float64Array(origins.length);
    this.credit = new Float64Array(origins.length);
    this.debit = new Float64Array(intakes.length);
    this.tolls = new SourceTolls(layout, graph, prices);
    const lower = new Float64Array(size);
    this.sum = new CutSum({ lower, upper: lower.map(() => 1) });
  }

  /** It completes the prices, with those at which each closed facility would start. */
  cut(amounts: Amounts): Affine {
    const { sum, knapsack, flows, prices, tolls } = this;
    const { origins, sourceOrigins } = this.graph;
    this.amounts = amounts;
    sum.clear();
    // Path rows are relaxed too: a toll charges their arcs, and pays the receiver's x.
    for (const { receiver, toll } of prices.pathRows) if (toll > 0) sum.addSlope(receiver, -toll);
    for (let o = 0; o < origins.length; o++) {
      this.setPrice(o, flows.hasRow(o) ? prices.origin[o] : -Infinity);
      if (o < sourceOrigins && flows.hasRow(o)) sum.add(prices.origin[o] * amounts.supply[o]);
    }
    this.setTolls();
    this.priceClosedOutlets();
    tolls.listGains();
    const facilities = this.layout.facilities.length;
    for (let j = 0; j < facilities; j++) {
      const cost = this.bestLoad(j, amounts.minLoad[j]);
      sum.addSlope(j, cost, knapsack.rounding);
      if (tolls.isTolled(j)) sum.addSlope(j, -tolls.revenue(j, amounts.supply));
      else if (flows.loadRow[j] < 0) prices.load[j] = knapsack.marginalPrice;
    }
    if (this.graph.receivers > facilities) sum.add(this.bestLoad(facilities, 0), knapsack.rounding);
    return sum.finish();
  }

  /** No source may save so much at an open plant that the plant would take more of it. */
  private setTolls(): void {
    const { tolls, flows, credit, debit, amounts } = this;
    const { firstArc, arcOrigin, arcIntake, toDisposal, disposalOutlet } = this.graph;
    const { charge, load } = this.prices;
    tolls.begin(amounts, flows.loadRow);
    for (let j = 0; j < load.length; j++) {
      const outlet = disposalOutlet[j];
      const gain = tolls.bestGain(outlet);
      if (gain === 0) continue;
      const bar = this.setDebits(j) * gain;
      const threshold = load[j];
      for (let arc = firstArc[j], end = firstArc[j + 1]; arc < end; arc++) {
        const slack = charge[arc] + debit[arcIntake[arc]] - credit[arcOrigin[arc]] - threshold;
        if (slack < bar) tolls.raise(outlet, arcOrigin[arc], toDisposal[arc], Math.max(0, slack));
      }
    }
    tolls.keepBetter(amounts);
  }

  private setPrice(origin: number, price: number): void {
    this.prices.origin[origin] = price;
    this.credit[origin] = price * (price > 0 ? 1 + PRICE_ROUNDING : 1 - PRICE_ROUNDING);
  }

  /**
   * What a facility pays per unit of residue: its outlet's price, lowered by its rounding. An open one
   * that can make none in this scenario has no price there when the tolls are set.
   */
  private residuePrice(outlet: number): number {
    const price = outlet < 0 ? 0 : this.prices.origin[outlet];
    return price > -Infinity ? price - PRICE_ROUNDING * Math.abs(price) : 0;
  }

  /**
   * A closed facility's outlets are not in the LP, so their prices are ours to choose. A higher one
   * strengthens that facility's coefficient, until its residue starts to attract others downstream.
   * Going upstream, each gets the highest price at which it attracts none.
   */
  private priceClosedOutlets(): void {
    const { firstArc, arcOrigin, recyclingOutlet, disposalOutlet, toDisposal } = this.graph;
    const { offer, flows } = this;
    const { origin: price, load, charge } = this.prices;
    const { capacity } = this.amounts;
    offer.fill(Infinity);

    for (let j = this.layout.facilities.length - 1; j >= 0; j--) {
      for (let side = 0; side < 2; side++) {
        const outlet = side === 0 ? recyclingOutlet[j] : disposalOutlet[j];
        if (outlet < 0 || flows.hasRow(outlet)) continue;
        const best = offer[outlet] < Infinity ? offer[outlet] : 0;
        this.setPrice(outlet, best - 4 * PRICE_ROUNDING * Math.abs(best));
      }
      if (this.layout.facilities[j].echelon === 'treatment' || capacity[j] === 0) continue;
      if (flows.loadRow[j] < 0) this.bestLoad(j, 0);
      const threshold = flows.loadRow[j] < 0 ? this.knapsack.marginalPrice : load[j];
      const onward = disposalOutlet[j] < 0 ? 0 : price[disposalOutlet[j]];
      for (let arc = this.tolls.firstInKnapsack[j], end = firstArc[j + 1]; arc < end; arc++) {
        const delivered = charge[arc] + toDisposal[arc] * onward - threshold;
        if (delivered < offer[arcOrigin[arc]]) offer[arcOrigin[arc]] = delivered;
      }
    }
  }

  /** The least that a facility's inflows can cost at today's prices, with a load of `least` or more. */
  private bestLoad(facility: number, least: number): number {
    const { knapsack } = this;
    const mostSaved =
      this.setDebits(facility) * this.tolls.bestGain(this.graph.disposalOutlet[facility]);
    this.gather(facility, 0, mostSaved);
    if (knapsack.total >= least) return knapsack.cheapest(this.amounts.capacity[facility]);
    this.gather(facility, Infinity, mostSaved);
    return knapsack.cheapest(least);
  }

  /** Returns the facility's largest yield of residue for disposal. */
  private setDebits(facility: number): number {
    const { debit } = this;
    const { intakes, firstIntake, recyclingOutlet, disposalOutlet } = this.graph;
    const recycling = this.residuePrice(recyclingOutlet[facility]);
    const disposal = this.residuePrice(disposalOutlet[facility]);
    let largest = 0;
    for (let k = firstIntake[facility]; k < firstIntake[facility + 1]; k++) {
      debit[k] = intakes[k].toRecycling * recycling + intakes[k].toDisposal * disposal;
      largest = Math.max(largest, intakes[k].toDisposal);
    }
    return largest;
  }

  /** Fills the knapsack with the facility's arcs whose reduced cost is below `limit`. */
  private gather(facility: number, limit: number, mostSaved: number): void {
    const { firstArc, arcOrigin, arcIntake, toDisposal } = this.graph;
    const { credit, debit, knapsack, tolls } = this;
    const { charge } = this.prices;
    const { supply } = this.amounts;
    const outlet = this.graph.disposalOutlet[facility];
    const end = firstArc[facility + 1];
    const bar = limit + mostSaved;
    knapsack.clear(end - firstArc[facility]);
    for (let arc = tolls.firstInKnapsack[facility]; arc < end; arc++) {
      let reduced = charge[arc] + debit[arcIntake[arc]] - credit[arcOrigin[arc]];
      if (!(reduced < bar)) continue;
      if (mostSaved > 0)
        reduced -= tolls.saving(
          outlet,
          arcOrigin[arc],
          toDisposal[arc],
          Math.max(0, reduced - limit),
        );
      if (reduced < limit) knapsack.add(reduced, supply[arcOrigin[arc]]);
    }
  }
}
