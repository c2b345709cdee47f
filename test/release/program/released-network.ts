/** Every field of a network instance, as the release declared it. */
type LegName =
  | 'sourceToTreatment'
  | 'sourceToRecycling'
  | 'treatmentToRecycling'
  | 'treatmentToDisposal'
  | 'recyclingToDisposal';

export type Distribution =
  | {
      uniform: [low: number, high: number];
    }
  | {
      triangular: [low: number, mode: number, high: number];
    }
  | {
      normal: [mean: number, standardDeviation: number];
    }
  | {
      lognormal: [mean: number, standardDeviation: number];
    }
  | {
      discrete: [value: number, probability: number][];
    };

export type QuantityForm =
  | {
      value: number;
    }
  | {
      values: number[];
    }
  | Distribution;

export type Quantity =
  | number
  | (QuantityForm & {
      factor?: string;
    });

interface Described {
  description?: string;
}

export interface CommonFactor extends Described {
  id: string;
  value: number | QuantityForm;
}

export interface WasteType extends Described {
  id: string;
  riskFactor?: number;
  recyclableFraction?: Quantity;
}

export interface Technology extends Described {
  id: string;
  riskFactor?: number;
  treats: Record<
    string,
    {
      massLoss: number;
      recyclableFraction?: number;
    }
  >;
}

export interface Place extends Described {
  id: string;
  name?: string;
  x?: number;
  y?: number;
  lat?: number;
  lon?: number;
  density?: number;
}

export interface FacilityFields {
  fixedCost: number;
  capacity: number;
  minUtilization?: number;
  unitCost?: Quantity;
}

export interface SourcePlace extends Place {
  generation: Record<string, Quantity>;
}

export interface TreatmentOption extends FacilityFields, Described {
  technology: string;
  unitCostByWaste?: Record<string, Quantity>;
}

export interface TreatmentSite extends Place {
  population?: Quantity;
  riskFactor?: number;
  maxTechnologies?: number;
  options: TreatmentOption[];
}

export interface RecyclingSite extends Place, FacilityFields {
  massLoss: number;
}

export interface DisposalSite extends Place, FacilityFields {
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
  links?: Link[];
}

export interface ExposureRule {
  corridorKm?: number;
  siteRadiusKm?: number;
}

export interface NetworkInstance extends Described {
  $schema?: string;
  format: 'lshaped-network/1';
  name?: string;
  units?: {
    cost?: string;
    mass?: string;
  };
  probabilities?: number[];
  exposure?: ExposureRule;
  factors?: CommonFactor[];
  wasteTypes: WasteType[];
  technologies: Technology[];
  sources: SourcePlace[];
  treatment: TreatmentSite[];
  recycling?: RecyclingSite[];
  disposal?: DisposalSite[];
  routes: Partial<Record<LegName, Leg>>;
}
