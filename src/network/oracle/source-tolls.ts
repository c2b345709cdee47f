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
import { ROUNDOFF } from '../../lp/tolerances.js';
import type { Graph } from '../graph.js';
import type { Layout } from '../layout.js';
import type { Prices } from './prices.js';

export class SourceTolls {
  /** By facility: whether it is a landfill that is priced in this way. */
  readonly isTolled: Uint8Array;
  /** By facility and origin. Only landfills have any. */
  private readonly tolls: (Float64Array | undefined)[] = [];
  private readonly payers: number[][];
  /** By plant: the arcs of its residue to landfills. */
  private readonly waysOut: Int32Array[];
  /** The plant at hand's gains, and the tolls of their landfills. */
  private readonly gains: Float64Array;
  private readonly landfills: Int32Array;
  private count = 0;
  bestGain = 0;

  constructor(
    layout: Layout,
    private readonly graph: Graph,
    private readonly prices: Prices,
  ) {
    const { facilities } = layout;
    const { firstArc, arcOrigin, origins } = graph;
    const waysOut = facilities.map((): number[] => []);
    facilities.forEach(({ echelon }, d) => {
      for (let arc = firstArc[d]; echelon === 'disposal' && arc < firstArc[d + 1]; arc++) {
        const origin = origins[arcOrigin[arc]];
        if (origin.kind === 'residue' && facilities[origin.facility].echelon === 'treatment')
          waysOut[origin.facility].push(arc);
      }
    });
    this.waysOut = waysOut.map((arcs) => Int32Array.from(arcs));
    this.isTolled = new Uint8Array(facilities.length);
    this.payers = facilities.map(() => []);
    const most = waysOut.reduce((length, arcs) => Math.max(length, arcs.length), 0);
    this.gains = new Float64Array(most);
    this.landfills = new Int32Array(most);
  }

  /** Takes on a landfill, with no tolls yet. */
  open(landfill: number): void {
    const tolls = (this.tolls[landfill] ??= new Float64Array(this.graph.sourceOrigins));
    const payers = this.payers[landfill];
    while (payers.length > 0) tolls[payers.pop()!] = 0;
    this.isTolled[landfill] = 1;
  }

  /** Lists what a plant gains at the tolled landfills, raised by its rounding. False if nothing. */
  visit(plant: number): boolean {
    const { gains, landfills, isTolled } = this;
    const { arcFacility, disposalOutlet } = this.graph;
    const { charge, origin } = this.prices;
    const arcs = this.waysOut[plant];
    let count = 0;
    let best = 0;
    for (let k = 0; k < arcs.length; k++) {
      const arc = arcs[k];
      const price = origin[disposalOutlet[plant]];
      if (!(charge[arc] < price) || isTolled[arcFacility[arc]] === 0) continue;
      const rounding = 8 * ROUNDOFF * (Math.abs(price) + Math.abs(charge[arc]));
      best = Math.max(best, (gains[count] = price - charge[arc] + rounding));
      landfills[count++] = arcFacility[arc];
    }
    this.count = count;
    this.bestGain = best;
    return count > 0;
  }

  /** Raises a source's tolls until it saves no more than `slack` at the visited plant. */
  raise(source: number, residue: number, slack: number): void {
    const { gains, landfills } = this;
    for (let k = 0; k < this.count; k++) {
      const toll = residue * gains[k] - slack;
      const tolls = this.tolls[landfills[k]]!;
      if (!(toll > tolls[source])) continue;
      if (tolls[source] === 0) this.payers[landfills[k]].push(source);
      tolls[source] = toll;
    }
  }

  /** What a unit from this source saves at the visited plant. */
  saving(source: number, residue: number): number {
    const { gains, landfills } = this;
    let saving = 0;
    for (let k = 0; k < this.count; k++) {
      saving = Math.max(saving, residue * gains[k] - this.tolls[landfills[k]]![source]);
    }
    return saving;
  }

  /** What the landfill takes in tolls when it is open, raised by its rounding. */
  revenue(landfill: number, supply: Float64Array): number {
    const [tolls, payers] = [this.tolls[landfill]!, this.payers[landfill]];
    let sum = 0;
    for (const source of payers) sum += supply[source] * tolls[source];
    return sum * (1 + ROUNDOFF * (payers.length + 1));
  }
}
