/** Gives each number of an instance a slot, and fills the slots for a scenario. */
import { InputError } from '../../problem/errors.js';
import { scenarioList } from '../../problem/outcome-space.js';
import type { DiscreteVariable, ScenarioSource } from '../../problem/problem.js';
import type { Slot } from '../layout.js';
import { AMOUNT, indexQuantile, lawOf, weightedMean } from './distributions.js';
import type { Law, Range } from './distributions.js';
import type { CommonFactor, Distribution, Quantity, QuantityForm } from './instance.js';

export class SlotTable {
  /** By slot: the mean before any common factor, which for a certain number is the number. */
  private readonly means: number[] = [];
  /** What does not differ between its users has one slot: numbers by value, lists by identity. */
  private readonly shared = new Map<Quantity, Slot>();
  private readonly listed = new Map<Slot, readonly number[]>();
  private readonly uniform = { slots: [] as Slot[], low: [] as number[], width: [] as number[] };
  private readonly drawn = { slots: [] as Slot[], laws: [] as Law[], forms: [] as Distribution[] };
  private readonly scaled = { slots: [] as Slot[], factors: [] as Slot[] };
  private readonly laws = new Map<Range, Map<Distribution, Law>>();
  private readonly factors = new Map<string, Slot>();

  constructor(
    private readonly probabilities: readonly number[] | undefined,
    factors: readonly CommonFactor[],
  ) {
    for (const { id, value } of factors) this.factors.set(id, this.add(value, AMOUNT));
  }

  get hasDistributions(): boolean {
    return this.uniform.slots.length + this.drawn.slots.length > 0;
  }

  /** A distribution gets a new slot, and so a draw of its own, each time it is added. */
  add(quantity: Quantity = 0, range: Range): Slot {
    let slot = this.shared.get(quantity);
    if (slot !== undefined) return slot;
    slot = this.means.length;
    if (typeof quantity === 'number') {
      this.means.push(quantity);
      this.shared.set(quantity, slot);
      return slot;
    }
    this.means.push(this.register(slot, quantity, range));
    if (quantity.factor !== undefined) {
      this.scaled.slots.push(slot);
      this.scaled.factors.push(this.factors.get(quantity.factor)!);
    }
    return slot;
  }

  /** Returns the mean. */
  private register(slot: Slot, form: QuantityForm, range: Range): number {
    if ('value' in form || 'values' in form) {
      this.shared.set(form, slot);
      if ('value' in form) return form.value;
      this.listed.set(slot, form.values);
      return weightedMean(form.values, this.probabilities ?? [1]);
    }
    if ('uniform' in form) {
      const [low, high] = form.uniform;
      this.uniform.slots.push(slot);
      this.uniform.low.push(low);
      this.uniform.width.push(high - low);
      return (low + high) / 2;
    }
    const known = this.laws.get(range) ?? new Map<Distribution, Law>();
    const law = known.get(form) ?? lawOf(form, range);
    this.laws.set(range, known.set(form, law));
    this.drawn.slots.push(slot);
    this.drawn.laws.push(law);
    this.drawn.forms.push(form);
    return law.mean;
  }

  /** In the order in which a drawn scenario takes their outcomes. */
  discreteVariables(placeOf: (distribution: Distribution) => string): DiscreteVariable[] {
    const { laws, forms } = this.drawn;
    const distributions = laws.flatMap(({ outcomes }, k): DiscreteVariable[] => {
      if (!outcomes) return [];
      const describe = (outcome: number): string =>
        `the value ${outcomes.values[outcome]} for ${placeOf(forms[k])}`;
      return [{ probabilities: outcomes.weights, describe }];
    });
    return this.probabilities
      ? [scenarioList(this.probabilities), ...distributions]
      : distributions;
  }

  /** Call once every number has been added. */
  sampler(): (source: ScenarioSource) => Float64Array {
    const means = new Float64Array(this.means);
    const [listedSlots, lists] = [new Int32Array(this.listed.keys()), [...this.listed.values()]];
    const uniformSlots = new Int32Array(this.uniform.slots);
    const [low, width] = [new Float64Array(this.uniform.low), new Float64Array(this.uniform.width)];
    const [drawnSlots, laws] = [new Int32Array(this.drawn.slots), this.drawn.laws];
    const [scaled, factors] = [this.scaled.slots, this.scaled.factors];
    const pickScenario = this.probabilities && indexQuantile(this.probabilities);
    const listedCount = this.hasDistributions ? 0 : (this.probabilities?.length ?? 1);
    const meanScenario = this.meanScenario(means);

    return (source) => {
      if (source.kind === 'mean') return meanScenario.slice();
      const values = means.slice();
      let index = 0;
      if (source.kind === 'listed') {
        index = source.index;
        if (!(index < listedCount)) throw InputError.at('scenarios', `${index} is not listed`);
      } else {
        const { random, outcomes } = source;
        let variable = 0;
        if (pickScenario) index = pickScenario(random());
        if (pickScenario && outcomes) index = outcomes[variable++];
        for (let k = 0; k < uniformSlots.length; k++) {
          values[uniformSlots[k]] = low[k] + random() * width[k];
        }
        for (let k = 0; k < laws.length; k++) {
          const [law, share] = [laws[k], random()];
          values[drawnSlots[k]] =
            outcomes && law.outcomes
              ? law.outcomes.values[outcomes[variable++]]
              : law.quantile(share);
        }
      }
      for (let k = 0; k < lists.length; k++) values[listedSlots[k]] = lists[k][index];
      for (let k = 0; k < scaled.length; k++) values[scaled[k]] *= values[factors[k]];
      return values;
    };
  }

  /** A number and its factor are independent, unless both follow the listed scenarios. */
  private meanScenario(means: Float64Array): Float64Array {
    const scenario = means.slice();
    this.scaled.slots.forEach((slot, k) => {
      const factor = this.scaled.factors[k];
      const [own, common] = [this.listed.get(slot), this.listed.get(factor)];
      const products = own && common && own.map((value, index) => value * common[index]);
      scenario[slot] = products
        ? weightedMean(products, this.probabilities ?? [1])
        : means[slot] * means[factor];
    });
    return scenario;
  }
}
