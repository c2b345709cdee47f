/** A network instance with its ids resolved, its routes listed and its defaults filled in. */
import type { DiscreteVariable, ScenarioSource } from '../problem/problem.js';

/** The place of one number, certain or not, in a scenario's values. */
export type Slot = number;

export const ECHELONS = ['treatment', 'recycling', 'disposal'] as const;

export type Echelon = (typeof ECHELONS)[number];

export const STATUSES = ['candidate', 'open', 'closed'] as const;

export type Status = (typeof STATUSES)[number];

export const LEG_NAMES = [
  'sourceToTreatment',
  'sourceToRecycling',
  'treatmentToRecycling',
  'treatmentToDisposal',
  'recyclingToDisposal',
] as const;

export type LegName = (typeof LEG_NAMES)[number];

export interface Waste {
  id: string;
  /** Rs_h */
  riskFactor: number;
  /** ϑ, equation (4) */
  recyclableFraction: Slot;
  /** Per unit that leaves its source without entering the network. Absent: none may. */
  overflow?: { unitCost: Slot; unitRisk: Slot };
}

export interface Source {
  id: string;
  /** GHw by waste; undefined for a waste that the source does not list. */
  generation: (Slot | undefined)[];
}

export interface Site {
  id: string;
  echelon: Echelon;
  /** Holds 0 at a recycling site. */
  population: Slot;
  /** Infinite when there is no limit. */
  maxTechnologies: number;
  /** Indices into the layout's facilities. */
  facilities: number[];
}

/** What a facility does with one unit of one kind of input. */
export interface Process {
  unitCost: Slot;
  /** Residue for recycling, equation (6), and for disposal, equations (7) and (9). */
  toRecycling: number;
  toDisposal: number;
}

/** A technology at a treatment site, or a recycling or disposal site. At most one size is built. */
export interface Choice {
  /** `SITE:TECHNOLOGY` or `SITE`. */
  name: string;
  status: Status;
  /** One for each size, or just one if it has no sizes. */
  facilities: number[];
}

/** One first-stage decision: a choice in one of its sizes. */
export interface Facility {
  /** That of its choice, and `:SIZE` if that has sizes. */
  name: string;
  choice: number;
  size?: string;
  site: number;
  echelon: Echelon;
  technology?: string;
  fixedCost: number;
  capacity: number;
  /** Minimum utilisation × capacity. */
  minLoad: number;
  /** Multiplies the capacity and the minimum load. Absent: always 1. All sizes share it. */
  availability?: Slot;
  /** The site's factor × the technology's; it multiplies the site's population. */
  riskFactor: number;
  /** At treatment, by waste, and undefined where incompatible. Elsewhere one, for all input. */
  processes: (Process | undefined)[];
}

/** Cost per unit is unitCost + costPerKm × km; exposure is population + corridorKm × km × density. */
export interface Route {
  /** An index into the sources on the two legs that leave them, else into the sites. */
  from: number;
  to: number;
  km: number;
  /** The mean of the two ends, in people per km². */
  density: number;
  unitCost: Slot;
  /** By waste; where present it replaces `unitCost`. */
  unitCostByWaste?: (Slot | undefined)[];
  costPerKm: Slot;
  population: Slot;
  corridorKm: Slot;
}

export interface Layout {
  wastes: Waste[];
  sources: Source[];
  /** Treatment, then recycling, then disposal; and so are the choices and the facilities. */
  sites: Site[];
  choices: Choice[];
  facilities: Facility[];
  /** Each is infinite where the instance sets none. */
  limits: { budget: number; maxOpen: Record<Echelon, number> };
  legs: Record<LegName, Route[]>;
  /** Present when the instance has no distributions: [1] if it has no scenarios either. */
  probabilities?: number[];
  /** The list of scenarios, if there is one, and every discrete distribution. */
  discrete: readonly DiscreteVariable[];
  /** One scenario's numbers, by slot. */
  values(source: ScenarioSource): Float64Array;
}
