/**
 * Prices a closed landfill by source rather than by plant. Its knapsack counts every open plant as
 * full, however little that takes in. But of one source's waste, at most supply · x_d ends at landfill d.
 * Relax that with any toll b(source, d) ≥ 0, and d's slope is −Σ supply · b. A unit that enters a plant
 * then saves at most
 *
 *     max over d of (yield × gain(plant, d) − b(source, d)),
 *
 * where the gain is the plant's price for residue less the cost of the arc to d. The plant's knapsack
 * takes that off, so the cut holds for any tolls. The least that leave the open plants' knapsacks as
 * they are keep it tight.
 */
import { Knapsack } from '../../lp/knapsack.js';
import { ROUNDOFF } from '../../lp/tolerances.js';
import type { Graph } from '../graph.js';
import type { Layout } from '../layout.js';
import type { Amounts } from '../scenario.js';
import type { Prices } from './prices.js';

/** The share of a price and a charge by which a gain is raised. */
const GAIN_ROUNDING = 8 * ROUNDOFF;

export class SourceTolls {
  /** By facility: the first arc that its knapsack takes. A tolled landfill's skips those from plants. */
  readonly firstInKnapsack: Int32Array;
  /** By landfill: where its arcs from plants end, and those from recycling begin. */
  private readonly afterPlants: Int32Array;
  /** The landfills without a minimum load, which only a knapsack can heed. */
  private readonly landfills: number[];
  /** By landfill and source, and the sources whose toll is not zero. */
  private readonly tolls: Float64Array[];
  private readonly payers: number[][];
  /** By outlet: its gains at tolled landfills, the largest first, from `firstGain` on. */
  private readonly firstGain: Int32Array;
  private readonly gainCount: Int32Array;
  private readonly gains: Float64Array;
  private readonly gainAt: Int32Array;
  /** By landfill: the slope that its knapsack would give. */
  private readonly plainSlopes: Float64Array;
  private readonly knapsack = new Knapsack();

  constructor(
    { facilities }: Layout,
    private readonly graph: Graph,
    private readonly prices: Prices,
  ) {
    const { firstArc, arcOrigin, arcLeg, origins } = graph;
    this.landfills = [...facilities.keys()].filter(
      (j) => facilities[j].echelon === 'disposal' && facilities[j].minLoad === 0,
    );
    this.firstInKnapsack = firstArc.slice();
    this.afterPlants = firstArc.slice();
    this.firstGain = new Int32Array(origins.length + 1);
    this.tolls = facilities.map(() => new Float64Array(0));
    this.payers = facilities.map(() => []);
    for (const d of this.landfills) {
      let arc = firstArc[d];
      for (; arc < firstArc[d + 1] && arcLeg[arc] === 'treatmentToDisposal'; arc++)
        this.firstGain[arcOrigin[arc] + 1]++;
      this.afterPlants[d] = arc;
      this.tolls[d] = new Float64Array(graph.sourceOrigins);
    }
    for (let o = 0; o < origins.length; o++) this.firstGain[o + 1] += this.firstGain[o];
    this.gainCount = new Int32Array(origins.length);
    this.gains = new Float64Array(this.firstGain[origins.length]);
    this.gainAt = new Int32Array(this.gains.length);
    this.plainSlopes = new Float64Array(facilities.length);
  }

  /**
   * Takes on every closed landfill, with no tolls yet, and lists the open plants' gains. The closed
   * plants' residue must have no price so far.
   * @param loadRow By facility: negative if it is closed.
   */
  begin({ supply, capacity }: Amounts, loadRow: Int32Array): void {
    const { firstArc, arcOrigin } = this.graph;
    const { charge, origin: price, load } = this.prices;
    const { knapsack } = this;
    this.gainCount.fill(0);
    for (const d of this.landfills) {
      const payers = this.payers[d];
      while (payers.length > 0) this.tolls[d][payers.pop()!] = 0;
      const end = (this.firstInKnapsack[d] = loadRow[d] < 0 ? this.afterPlants[d] : firstArc[d]);
      if (loadRow[d] >= 0) continue;
      knapsack.clear(end - firstArc[d]);
      for (let arc = firstArc[d]; arc < end; arc++) {
        if (!(charge[arc] < price[arcOrigin[arc]])) continue;
        knapsack.add(charge[arc] - price[arcOrigin[arc]], supply[arcOrigin[arc]]);
        this.listGain(arc, d);
      }
      this.plainSlopes[d] = knapsack.cheapest(capacity[d]);
      load[d] = knapsack.marginalPrice;
    }
  }

  /** Raises a source's tolls until it saves no more than `slack` at this outlet's plant. */
  raise(outlet: number, source: number, residue: number, slack: number): void {
    const { gains, gainAt } = this;
    const first = this.firstGain[outlet];
    for (let k = first, end = first + this.gainCount[outlet]; k < end; k++) {
      const toll = residue * gains[k] - slack;
      if (!(toll > 0)) return;
      const tolls = this.tolls[gainAt[k]];
      if (tolls[source] === 0) this.payers[gainAt[k]].push(source);
      if (toll > tolls[source]) tolls[source] = toll;
    }
  }

  /** Hands a landfill back to its knapsack if that promises less, as it may where capacity is short. */
  keepBetter({ supply }: Amounts): void {
    for (const d of this.landfills) {
      if (this.revenue(d, supply) > -this.plainSlopes[d])
        this.firstInKnapsack[d] = this.graph.firstArc[d];
    }
  }

  /** Lists the gains of all plants, once every outlet has its price. */
  listGains(): void {
    const { firstArc, arcOrigin } = this.graph;
    const { charge, origin: price } = this.prices;
    this.gainCount.fill(0);
    for (const d of this.landfills) {
      for (let arc = firstArc[d], end = this.firstInKnapsack[d]; arc < end; arc++) {
        if (charge[arc] < price[arcOrigin[arc]]) this.listGain(arc, d);
      }
    }
  }

  bestGain(outlet: number): number {
    return outlet >= 0 && this.gainCount[outlet] > 0 ? this.gains[this.firstGain[outlet]] : 0;
  }

  /** What a unit from this source saves at this outlet's plant, or `floor` if that is more. */
  saving(outlet: number, source: number, residue: number, floor: number): number {
    const { gains, gainAt, tolls } = this;
    const first = this.firstGain[outlet];
    let saving = floor;
    for (let k = first, end = first + this.gainCount[outlet]; k < end; k++) {
      const most = residue * gains[k];
      if (most <= saving) break;
      const net = most - tolls[gainAt[k]][source];
      if (net > saving) saving = net;
    }
    return saving;
  }

  /** What a facility takes in tolls when it is open, raised by its rounding. */
  revenue(facility: number, supply: Float64Array): number {
    if (!this.isTolled(facility)) return 0;
    const tolls = this.tolls[facility];
    const payers = this.payers[facility];
    let sum = 0;
    for (let k = 0; k < payers.length; k++) sum += supply[payers[k]] * tolls[payers[k]];
    return sum * (1 + ROUNDOFF * (payers.length + 1));
  }

  isTolled(facility: number): boolean {
    return this.firstInKnapsack[facility] > this.graph.firstArc[facility];
  }

  private listGain(arc: number, landfill: number): void {
    const { gains, gainAt } = this;
    const outlet = this.graph.arcOrigin[arc];
    const price = this.prices.origin[outlet];
    const charge = this.prices.charge[arc];
    const gain = price - charge + GAIN_ROUNDING * (Math.abs(price) + Math.abs(charge));
    const first = this.firstGain[outlet];
    let k = first + this.gainCount[outlet]++;
    for (; k > first && gains[k - 1] < gain; k--) {
      gains[k] = gains[k - 1];
      gainAt[k] = gainAt[k - 1];
    }
    gains[k] = gain;
    gainAt[k] = landfill;
  }
}
