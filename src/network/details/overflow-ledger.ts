/** Keeps count of the waste that arises, and of what leaves its source without entering the network. */
import type { Layout } from '../layout.js';
import type { NetworkDetails, Overflow, OverflowDetails } from './details.js';

/** Takes the served scenarios of one design in order. Its sums are of probability × value. */
export class OverflowLedger {
  readonly isAllowed: boolean;
  private readonly generation: number[];
  private readonly wastes: OverflowDetails['wastes'];
  private readonly sources = new Map<number, OverflowDetails['sources'][number]>();
  private probability = 0;

  constructor(private readonly layout: Layout) {
    this.isAllowed = layout.wastes.some(({ overflow }) => overflow);
    this.generation = layout.wastes.map(() => 0);
    this.wastes = layout.wastes.map(({ id }) => ({ id, amount: 0, probability: 0, max: 0 }));
  }

  /** The key under which `add` takes a source's overflow of a waste. */
  keyOf(source: number, waste: number): number {
    return source * this.wastes.length + waste;
  }

  add(probability: number, values: Float64Array, amounts: Map<number, number>): Overflow[] {
    const { sources, wastes } = this.layout;
    for (const { generation } of sources) {
      generation.forEach((slot, h) => {
        if (slot !== undefined) this.generation[h] += probability * values[slot];
      });
    }
    const totals = wastes.map(() => 0);
    const entries = [...amounts]
      .sort(([a], [b]) => a - b)
      .map(([key, amount]): Overflow => {
        const [from, h] = [Math.floor(key / wastes.length), key % wastes.length];
        const { unitCost, unitRisk } = wastes[h].overflow!;
        const [cost, risk] = [amount * values[unitCost], amount * values[unitRisk]];
        const entry = { from, waste: wastes[h].id, amount, cost, risk };
        totals[h] += amount;
        this.addSource(key, entry, probability);
        return entry;
      });
    this.wastes.forEach((sum, h) => {
      sum.amount += probability * totals[h];
      sum.max = Math.max(sum.max, totals[h]);
      if (totals[h] > 0) sum.probability += probability;
    });
    if (entries.length > 0) this.probability += probability;
    return entries;
  }

  /**
   * @param scale Turns a sum into an expectation.
   * @param served The probability of all the scenarios that were added.
   */
  expected(scale: number, served: number): Pick<NetworkDetails, 'generation' | 'overflow'> {
    const { wastes } = this.layout;
    const generation = wastes.map(({ id }, h) => ({
      waste: id,
      amount: scale * this.generation[h],
    }));
    if (!this.isAllowed) return { generation };
    const share = (probability: number): number => probability && Math.min(1, probability / served);
    const scaled = <T extends { amount: number; probability: number }>(sum: T): T => ({
      ...sum,
      amount: scale * sum.amount,
      probability: share(sum.probability),
    });
    const overflow = {
      probability: share(this.probability),
      wastes: this.wastes.filter((_, h) => wastes[h].overflow).map(scaled),
      sources: [...this.sources]
        .filter(([, { amount }]) => amount > 0)
        .sort(([a], [b]) => a - b)
        .map(([, sum]) => ({ ...scaled(sum), cost: scale * sum.cost, risk: scale * sum.risk })),
    };
    return { generation, overflow };
  }

  private addSource(key: number, entry: Overflow, probability: number): void {
    const sum = this.sources.get(key) ?? { ...entry, amount: 0, cost: 0, risk: 0, probability: 0 };
    for (const field of ['amount', 'cost', 'risk'] as const)
      sum[field] += probability * entry[field];
    sum.probability += probability;
    this.sources.set(key, sum);
  }
}
