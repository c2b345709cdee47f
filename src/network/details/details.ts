/** What a design does with the waste: the `details` section of a network's result. Plain data. */
import type { Echelon } from '../layout.js';

export type PlaceKind = 'source' | Echelon;

/** A source or a candidate site. An id is unique among the sources, and among the sites. */
export interface Place {
  id: string;
  name?: string;
  kind: PlaceKind;
  /** In km. */
  x?: number;
  y?: number;
  /** In degrees. */
  lat?: number;
  lon?: number;
}

export interface FacilityDetails {
  /** The name of its first-stage decision. */
  id: string;
  /** An index into the places. */
  place: number;
  technology?: string;
  /** Present for one size of a facility that has sizes. */
  size?: string;
  /** Present unless it is a candidate. Every size of a facility has that facility's status. */
  status?: 'open' | 'closed';
  /** The expected share of its capacity that is available, if the instance gives one. */
  availability?: number;
  open: boolean;
  fixedCost: number;
  capacity: number;
  minLoad: number;
  /** Expected, lowest and highest over the served scenarios. */
  load: { mean: number; min: number; max: number };
  /** Expected load over capacity; 0 for a facility without capacity. */
  utilization: number;
}

export interface Flow {
  /** Indices into the places. */
  from: number;
  to: number;
  /** Present for waste from a source; the rest is residue. */
  waste?: string;
  /** Present at an end that is a treatment site. */
  fromTechnology?: string;
  toTechnology?: string;
  amount: number;
  /** Of carrying this amount; processing it is not included. */
  transportCost: number;
  transportRisk: number;
}

/** The parts add up to the objective. Risk has no fixed part, by equation (2). */
export interface Parts {
  fixed: number;
  processing: number;
  transport: number;
  /** Present if any waste may overflow. */
  overflow?: number;
}

export interface Split {
  cost: Parts;
  risk: Parts;
}

/** Waste that leaves a source without entering the network, its recyclable share included. */
export interface Overflow {
  /** An index into the places. */
  from: number;
  waste: string;
  amount: number;
  cost: number;
  risk: number;
}

/** Amounts are expected values, and a probability is that of any overflow in a served scenario. */
export interface OverflowDetails {
  probability: number;
  /** Every waste that may overflow. `max` is the amount in its worst scenario. */
  wastes: { id: string; amount: number; probability: number; max: number }[];
  /** Those with any overflow. */
  sources: (Overflow & { probability: number })[];
}

export interface NetworkDetails {
  /** Expected figures cover the scenarios that the design serves. */
  scenarios: { total: number; served: number };
  places: Place[];
  facilities: FacilityDetails[];
  /** Expected amounts, on the routes that carry any. */
  flows: Flow[];
  /** The expected amount of each waste over all sources, overflow included. Older results lack it. */
  generation?: { waste: string; amount: number }[];
  /** Present if any waste may overflow. */
  overflow?: OverflowDetails;
  split: Split;
  /** After a goal study: the split of the design that is best for that objective alone. */
  compared?: { cost?: Split; risk?: Split };
}

/** One served scenario. These are written to files, and are not part of a saved result. */
export interface ScenarioDetails {
  /** Its position in the sample, from 1. */
  scenario: number;
  probability: number;
  flows: Flow[];
  /** Present if any waste may overflow. */
  overflow?: Overflow[];
  /** By facility. */
  loads: number[];
  /** Likewise. Present if the instance gives any facility an availability. */
  availability?: number[];
  split: Split;
}
