/**
 * Builds cuts. Give each origin any price u and relax its row. The recourse then falls apart by
 * facility, each choosing its inflows at cost − u(origin) + yield · u(outlet), within the implied
 * bounds and its load limits. All of those scale with x_j, so
 *
 *     recourse(x) ≥ Σ_sources u · supply + Σ_j x_j · knapsack_j(u)     for every x and every u.
 *
 * The LP's duals make this tight at its own x. With zero costs and a ray for u, the left side is
 * zero at every design that can serve the scenario, which gives the feasibility cut.
 *
 * An arc that is taken costs no more than the prices in its reduced cost and that cost itself. So its
 * rounding is covered by moving each price a little its way, and by a share of the knapsack's terms.
 */
import { ROUNDOFF } from '../../lp/tolerances.js';
import { CutSum } from '../../problem/cut-sum.js';
import type { Affine } from '../../problem/problem.js';
import type { Graph } from '../graph.js';
import type { Layout } from '../layout.js';
import type { NetworkScenario } from '../scenario.js';
import type { FlowProgram } from './flow-program.js';
import { Knapsack } from './knapsack.js';
import type { PathRows } from './path-rows.js';

/** The share by which a price is moved. */
const PRICE_ROUNDING = 4 * ROUNDOFF;

export class CutBuilder {
  private readonly price: Float64Array;
  /** By outlet of a closed facility: its cheapest way out so far. */
  private readonly offer: Float64Array;
  /** By origin: its price, raised by its rounding. */
  private readonly credit: Float64Array;
  private readonly sum: CutSum;
  private readonly knapsack: Knapsack;
  private scenario!: NetworkScenario;
  /** By arc: its cost per unit in the direction, plus what the path rows charge it. */
  private readonly charge: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly graph: Graph,
    private readonly flows: FlowProgram,
    private readonly paths: PathRows,
  ) {
    this.charge = new Float64Array(graph.arcOrigin.length);
    this.price = new Float64Array(graph.origins.length);
    this.offer = new Float64Array(graph.origins.length);
    this.credit = new Float64Array(graph.origins.length);
    const lower = new Float64Array(layout.facilities.length);
    this.sum = new CutSum({ lower, upper: lower.map(() => 1) });
    this.knapsack = new Knapsack(graph.origins.length);
  }

  /** @param multipliers By row of the flow program, in units of `unit`. */
  cut(
    scenario: NetworkScenario,
    direction: readonly number[],
    multipliers: Float64Array,
    unit: number,
  ): Affine {
    const { sum, knapsack } = this;
    const { origins, sourceOrigins } = this.graph;
    const { rowOf } = this.flows;
    this.scenario = scenario;
    sum.clear();
    this.chargeArcs(direction, multipliers, unit);
    for (let o = 0; o < origins.length; o++) {
      const worth = rowOf[o] < 0 ? 0 : multipliers[rowOf[o]] * unit;
      this.setPrice(o, rowOf[o] < 0 ? -Infinity : worth / scenario.supply[o]);
      if (o < sourceOrigins) sum.add(worth);
    }
    this.priceClosedOutlets(multipliers, unit);
    this.layout.facilities.forEach(({ minLoad }, j) => {
      const cost = this.bestLoad(j, minLoad);
      sum.addSlope(j, cost, knapsack.rounding);
    });
    return sum.finish();
  }

  private setPrice(origin: number, price: number): void {
    this.price[origin] = price;
    this.credit[origin] = price * (price > 0 ? 1 + PRICE_ROUNDING : 1 - PRICE_ROUNDING);
  }

  /** What a facility pays per unit of residue: its outlet's price, lowered by its rounding. */
  private debit(outlet: number): number {
    return outlet < 0 ? 0 : this.price[outlet] - PRICE_ROUNDING * Math.abs(this.price[outlet]);
  }

  /** Path rows are relaxed too: a multiplier charges their arcs, and pays the receiver's x. */
  private chargeArcs(direction: readonly number[], multipliers: Float64Array, unit: number): void {
    const { charge, sum, flows } = this;
    const { cost, risk } = this.scenario;
    const [costWeight, riskWeight] = direction;
    if (costWeight + riskWeight === 1 && costWeight * riskWeight === 0) {
      charge.set(costWeight === 1 ? cost : risk);
    } else {
      for (let arc = 0; arc < charge.length; arc++) {
        charge[arc] = costWeight * cost[arc] + riskWeight * risk[arc];
      }
    }
    flows.pathRows.forEach((row, k) => {
      const toll = -multipliers[flows.firstPathRow + k] * unit;
      if (!(toll > 0)) return;
      sum.addSlope(row.receiver, -toll);
      this.paths.forEachTerm(row, (arc, factor) => (charge[arc] += toll * factor));
    });
  }

  /**
   * A closed facility's outlets are not in the LP, so their prices are ours to choose. A higher one
   * strengthens that facility's coefficient, until its residue starts to attract others downstream.
   * Going upstream, each gets the highest price at which it attracts none.
   */
  private priceClosedOutlets(multipliers: Float64Array, unit: number): void {
    const { origins, firstArc, arcOrigin, recyclingOutlet, disposalOutlet, toDisposal } =
      this.graph;
    const { price, offer, charge } = this;
    const { capacity } = this.scenario;
    const { rowOf } = this.flows;
    offer.fill(Infinity);

    for (let j = capacity.length - 1; j >= 0; j--) {
      for (const outlet of [recyclingOutlet[j], disposalOutlet[j]]) {
        if (outlet >= 0 && rowOf[outlet] < 0) {
          const best = offer[outlet] < Infinity ? offer[outlet] : 0;
          this.setPrice(outlet, best - 4 * PRICE_ROUNDING * Math.abs(best));
        }
      }
      if (this.layout.facilities[j].echelon === 'treatment' || capacity[j] === 0) continue;
      const loadRow = rowOf[origins.length + j];
      if (loadRow < 0) this.bestLoad(j, 0);
      const threshold =
        loadRow < 0 ? this.knapsack.marginalPrice : (multipliers[loadRow] * unit) / capacity[j];
      const onward = disposalOutlet[j] < 0 ? 0 : price[disposalOutlet[j]];
      for (let arc = firstArc[j], end = firstArc[j + 1]; arc < end; arc++) {
        const delivered = charge[arc] + toDisposal[arc] * onward - threshold;
        if (delivered < offer[arcOrigin[arc]]) offer[arcOrigin[arc]] = delivered;
      }
    }
  }

  /** The least that a facility's inflows can cost at today's prices, with a load of `least` or more. */
  private bestLoad(facility: number, least: number): number {
    const { knapsack } = this;
    this.gather(facility, 0);
    if (knapsack.total >= least) return knapsack.cheapest(this.scenario.capacity[facility]);
    this.gather(facility, Infinity);
    return knapsack.cheapest(least);
  }

  /** Fills the knapsack with the facility's arcs whose reduced cost is below `limit`. */
  private gather(facility: number, limit: number): void {
    const { firstArc, arcOrigin, toRecycling, toDisposal } = this.graph;
    const { credit, knapsack, charge } = this;
    const { supply } = this.scenario;
    const recycling = this.debit(this.graph.recyclingOutlet[facility]);
    const disposal = this.debit(this.graph.disposalOutlet[facility]);
    knapsack.clear();
    for (let arc = firstArc[facility], end = firstArc[facility + 1]; arc < end; arc++) {
      const reduced =
        charge[arc] +
        toRecycling[arc] * recycling +
        toDisposal[arc] * disposal -
        credit[arcOrigin[arc]];
      if (reduced < limit) knapsack.add(reduced, supply[arcOrigin[arc]]);
    }
  }
}
