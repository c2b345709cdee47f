/** Turns the flow on each arc into routes, loads, and the parts of cost (1) and risk (2). */
import { graphOf, type Graph, isOverflow } from '../graph.js';
import type { Layout } from '../layout.js';
import { hasOutages } from '../scenario.js';
import {
  availabilityOf,
  processingCost,
  processingRisk,
  transportCost,
  transportRisk,
} from '../unit-figures.js';
import type {
  FacilityDetails,
  Flow,
  NetworkDetails,
  Parts,
  ScenarioDetails,
  Split,
} from './details.js';
import { OverflowLedger } from './overflow-ledger.js';

/** A flow below this share of its scenario's total is the simplex method's rounding. */
const NEGLIGIBLE_SHARE = 1e-12;

const OBJECTIVES = ['cost', 'risk'] as const;

/** One recourse solution, with its weight in the mix. */
export interface WeightedSolution {
  weight: number;
  indices: readonly number[];
  values: readonly number[];
}

type Figures = Pick<Flow, 'amount' | 'transportCost' | 'transportRisk'>;

/** Takes the served scenarios of one design in order, and keeps their expectations. */
export class FlowLedger {
  private readonly graph: Graph;
  private readonly fixedCost: number;
  /** Sums of probability × value; flows are keyed by arc. */
  private readonly flows = new Map<number, Flow>();
  private readonly loads: FacilityDetails['load'][];
  private readonly availabilities: number[];
  private readonly overflow: OverflowLedger;
  private readonly split: Split;
  private probability = 0;

  constructor(
    private readonly layout: Layout,
    private readonly design: readonly number[],
  ) {
    this.graph = graphOf(layout);
    this.fixedCost = layout.facilities.reduce((sum, f, j) => sum + f.fixedCost * design[j], 0);
    this.loads = layout.facilities.map(() => ({ mean: 0, min: Infinity, max: 0 }));
    this.availabilities = layout.facilities.map(() => 0);
    this.overflow = new OverflowLedger(layout);
    this.split = this.emptySplit(0);
  }

  /**
   * @param values The scenario's numbers, by slot.
   * @param listsFlows False leaves the result's flows empty, which is much faster.
   */
  add(
    probability: number,
    values: Float64Array,
    mix: readonly WeightedSolution[],
    listsFlows = true,
  ): Pick<ScenarioDetails, 'flows' | 'overflow' | 'loads' | 'availability' | 'split'> {
    const { layout, graph } = this;
    const flows: Flow[] = [];
    const loads = layout.facilities.map(() => 0);
    const split = this.emptySplit(this.fixedCost);
    const spilled = new Map<number, number>();
    for (const [arc, amount] of mixedAmounts(mix)) {
      const origin = graph.origins[graph.arcOrigin[arc]];
      if (origin.kind === 'source' && isOverflow(graph, arc)) {
        const key = this.overflow.keyOf(origin.source, origin.waste);
        spilled.set(key, (spilled.get(key) ?? 0) + amount);
        continue;
      }
      const facility = layout.facilities[graph.arcFacility[arc]];
      const [route, waste] = [graph.arcRoute[arc], graph.arcWaste[arc]];
      const flow = {
        amount,
        transportCost: amount * transportCost(route, waste, values),
        transportRisk: amount * transportRisk(layout, graph.arcLeg[arc], route, waste, values),
      };
      if (listsFlows) flows.push({ ...this.ends(arc), ...flow });
      loads[graph.arcFacility[arc]] += amount;
      split.cost.processing += amount * processingCost(facility, waste, values);
      split.risk.processing += amount * processingRisk(layout, facility, values);
      split.cost.transport += flow.transportCost;
      split.risk.transport += flow.transportRisk;
      this.addFlow(arc, flow, probability);
    }
    const overflow = this.overflow.add(probability, values, spilled);
    for (const entry of overflow) {
      for (const name of OBJECTIVES) split[name].overflow = split[name].overflow! + entry[name];
    }
    const availability = layout.facilities.map((facility) => availabilityOf(facility, values));
    availability.forEach((share, j) => (this.availabilities[j] += probability * share));
    this.addTotals(loads, split, probability);
    return {
      flows: flows.sort(byEnds),
      ...(this.overflow.isAllowed && { overflow }),
      loads,
      ...(hasOutages(layout) && { availability }),
      split,
    };
  }

  /**
   * @param sampleProbability That of the whole sample. Where scenarios were left out, the rest are
   * scaled up to it, which makes these expectations conditional on being served.
   */
  expected(sampleProbability: number): Omit<NetworkDetails, 'scenarios' | 'places'> {
    const scale = this.probability > 0 ? sampleProbability / this.probability : 0;
    const scaled = (parts: Parts, fixed: number): Parts => ({
      fixed,
      processing: parts.processing * scale,
      transport: parts.transport * scale,
      ...(parts.overflow !== undefined && { overflow: parts.overflow * scale }),
    });
    const flows = [...this.flows.values()].map((flow) => ({
      ...flow,
      amount: flow.amount * scale,
      transportCost: flow.transportCost * scale,
      transportRisk: flow.transportRisk * scale,
    }));
    return {
      facilities: this.layout.facilities.map((_, j) => this.facility(j, scale)),
      flows: flows.filter((flow) => flow.amount > 0).sort(byEnds),
      ...this.overflow.expected(scale, this.probability),
      split: { cost: scaled(this.split.cost, this.fixedCost), risk: scaled(this.split.risk, 0) },
    };
  }

  private facility(j: number, scale: number): FacilityDetails {
    const facility = this.layout.facilities[j];
    const { name, site, technology, size, fixedCost, capacity, minLoad } = facility;
    const { status } = this.layout.choices[facility.choice];
    const availability = this.probability > 0 ? this.availabilities[j] / this.probability : 0;
    const { mean, min, max } = this.loads[j];
    return {
      id: name,
      place: this.layout.sources.length + site,
      ...(technology !== undefined && { technology }),
      ...(size !== undefined && { size }),
      ...(status !== 'candidate' && { status }),
      ...(facility.availability !== undefined && { availability }),
      open: this.design[j] > 0,
      fixedCost,
      capacity,
      minLoad,
      load: { mean: mean * scale, min: Math.min(min, max), max },
      utilization: capacity > 0 ? (mean * scale) / capacity : 0,
    };
  }

  /** The places are the sources and then the sites, each in the layout's order. */
  private ends(arc: number): Omit<Flow, keyof Figures> {
    const { sources, wastes, facilities } = this.layout;
    const origin = this.graph.origins[this.graph.arcOrigin[arc]];
    const { from, to } = this.graph.arcRoute[arc];
    const fromTechnology =
      origin.kind === 'residue' ? facilities[origin.facility].technology : undefined;
    const toTechnology = facilities[this.graph.arcFacility[arc]].technology;
    return {
      from: origin.kind === 'source' ? from : sources.length + from,
      to: sources.length + to,
      ...(origin.kind === 'source' && { waste: wastes[origin.waste].id }),
      ...(fromTechnology !== undefined && { fromTechnology }),
      ...(toTechnology !== undefined && { toTechnology }),
    };
  }

  private addFlow(arc: number, flow: Figures, probability: number): void {
    const sum = this.flows.get(arc) ?? {
      ...this.ends(arc),
      amount: 0,
      transportCost: 0,
      transportRisk: 0,
    };
    sum.amount += probability * flow.amount;
    sum.transportCost += probability * flow.transportCost;
    sum.transportRisk += probability * flow.transportRisk;
    this.flows.set(arc, sum);
  }

  private addTotals(loads: readonly number[], split: Split, probability: number): void {
    this.probability += probability;
    this.loads.forEach((sum, j) => {
      sum.mean += probability * loads[j];
      sum.min = Math.min(sum.min, loads[j]);
      sum.max = Math.max(sum.max, loads[j]);
    });
    for (const objective of OBJECTIVES) {
      const [sum, parts] = [this.split[objective], split[objective]];
      sum.processing += probability * parts.processing;
      sum.transport += probability * parts.transport;
      if (sum.overflow !== undefined) sum.overflow += probability * parts.overflow!;
    }
  }

  private emptySplit(fixedCost: number): Split {
    const parts = { processing: 0, transport: 0, ...(this.overflow.isAllowed && { overflow: 0 }) };
    return { cost: { fixed: fixedCost, ...parts }, risk: { fixed: 0, ...parts } };
  }
}

function mixedAmounts(mix: readonly WeightedSolution[]): [arc: number, amount: number][] {
  const amounts = new Map<number, number>();
  let total = 0;
  for (const { weight, indices, values } of mix) {
    indices.forEach((arc, k) => {
      amounts.set(arc, (amounts.get(arc) ?? 0) + weight * values[k]);
      total += weight * values[k];
    });
  }
  return [...amounts].filter(([, amount]) => amount > NEGLIGIBLE_SHARE * total);
}

function byEnds(a: Flow, b: Flow): number {
  return a.from - b.from || a.to - b.to;
}
