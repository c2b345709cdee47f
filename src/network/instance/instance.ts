/** A network instance as its JSON holds it, format version 1. */
import type { Echelon, LegName, Status } from '../layout.js';

export const NETWORK_FORMAT = 'lshaped-network/1';

export type Distribution =
  | { uniform: [low: number, high: number] }
  | { triangular: [low: number, mode: number, high: number] }
  | { normal: [mean: number, standardDeviation: number] }
  /** The mean and the deviation are those of the number itself, not of its logarithm. */
  | { lognormal: [mean: number, standardDeviation: number] }
  | { discrete: [value: number, probability: number][] };

/** `values` holds one number per listed scenario. */
export type QuantityForm = { value: number } | { values: number[] } | Distribution;

/** A number that may be uncertain. `factor` names the common factor that multiplies it. */
export type Quantity = number | (QuantityForm & { factor?: string });

interface Described {
  description?: string;
}

/** Drawn once per scenario, for all the quantities that name it. */
export interface CommonFactor extends Described {
  id: string;
  value: number | QuantityForm;
}

export interface WasteType extends Described {
  id: string;
  riskFactor?: number;
  recyclableFraction?: Quantity;
  /** Any of this waste may leave its source without entering the network, at these rates. */
  overflow?: { unitCost: Quantity; unitRisk: Quantity };
}

export interface Technology extends Described {
  id: string;
  riskFactor?: number;
  /** By waste id. A waste that is not listed is incompatible. */
  treats: Record<string, { massLoss: number; recyclableFraction?: number }>;
}

export interface Place extends Described {
  id: string;
  name?: string;
  /** In km. */
  x?: number;
  y?: number;
  /** In degrees. */
  lat?: number;
  lon?: number;
  /** People per km². */
  density?: number;
}

export interface FacilityFields {
  fixedCost: number;
  capacity: number;
  /** A share of the capacity. */
  minUtilization?: number;
  unitCost?: Quantity;
}

/** Its optional fields replace those of its facility. */
export interface Size extends FacilityFields, Described {
  id: string;
}

/** It has either `fixedCost` and `capacity`, or `sizes`. */
export interface FacilityChoice extends Partial<FacilityFields> {
  sizes?: Size[];
  /** Default: `candidate`. */
  status?: Status;
  /** The share of the capacity, and of the minimum load, that a scenario leaves. Default: 1. */
  availability?: Quantity;
}

export interface SourcePlace extends Place {
  /** By waste id. */
  generation: Record<string, Quantity>;
}

export interface TreatmentOption extends FacilityChoice, Described {
  technology: string;
  unitCostByWaste?: Record<string, Quantity>;
}

export interface TreatmentSite extends Place {
  population?: Quantity;
  riskFactor?: number;
  maxTechnologies?: number;
  options: TreatmentOption[];
}

export interface RecyclingSite extends Place, FacilityChoice {
  massLoss: number;
}

export interface DisposalSite extends Place, FacilityChoice {
  population?: Quantity;
  riskFactor?: number;
}

export interface RouteFields extends Described {
  unitCost?: Quantity;
  unitCostByWaste?: Record<string, Quantity>;
  costPerKm?: Quantity;
  population?: Quantity;
  corridorKm?: Quantity;
}

export interface Link extends RouteFields {
  from: string;
  to: string;
  km?: number;
}

export interface Leg extends RouteFields {
  detour?: number;
  /** A longer route does not exist. */
  maxKm?: number;
  /** Absent: every pair is connected. */
  links?: Link[];
}

/** How exposure follows from densities wherever the instance gives none of its own. */
export interface ExposureRule {
  /** The whole width of the band along a route. */
  corridorKm?: number;
  siteRadiusKm?: number;
}

export interface Limits {
  /** The most that the fixed costs of all open facilities may add up to. */
  budget?: number;
  /** Two technologies at one site count as two. */
  maxOpen?: Partial<Record<Echelon, number>>;
}

export interface NetworkInstance extends Described {
  $schema?: string;
  format: typeof NETWORK_FORMAT;
  name?: string;
  /** Labels for reports; nothing is converted. */
  units?: { cost?: string; mass?: string };
  probabilities?: number[];
  exposure?: ExposureRule;
  limits?: Limits;
  factors?: CommonFactor[];
  wasteTypes: WasteType[];
  technologies: Technology[];
  sources: SourcePlace[];
  treatment: TreatmentSite[];
  recycling?: RecyclingSite[];
  disposal?: DisposalSite[];
  routes: Partial<Record<LegName, Leg>>;
}

export const PLACE_LISTS = ['sources', 'treatment', 'recycling', 'disposal'] as const;

export type PlaceList = (typeof PLACE_LISTS)[number];

/** As in equation (2), only the two legs that avoid recycling carry risk. */
export const LEGS: Record<LegName, { from: PlaceList; to: PlaceList; risky: boolean }> = {
  sourceToTreatment: { from: 'sources', to: 'treatment', risky: true },
  sourceToRecycling: { from: 'sources', to: 'recycling', risky: false },
  treatmentToRecycling: { from: 'treatment', to: 'recycling', risky: false },
  treatmentToDisposal: { from: 'treatment', to: 'disposal', risky: true },
  recyclingToDisposal: { from: 'recycling', to: 'disposal', risky: false },
};

/** Looks an id up without mistaking `constructor` and its like for entries. */
export function entryOf<T>(record: Record<string, T> | undefined, id: string): T | undefined {
  return record && Object.hasOwn(record, id) ? record[id] : undefined;
}
