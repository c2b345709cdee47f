/**
 * Every field of the results, as the release declared it. Statuses and other lists of words are
 * widened to `string`, since they may grow.
 */
export type ByObjective<T = number> = Record<string, T>;

export interface Design {
  open: string[];
  variables: Record<string, number>;
}

export interface Estimate {
  mean: number;
  standardError: number | null;
  interval: [number, number] | null;
  spread: number | null;
  observations: number;
}

export interface Distribution extends Estimate {
  percentiles: Record<'min' | 'p5' | 'p25' | 'p50' | 'p75' | 'p95' | 'max', number>;
}

export interface Failures {
  count: number;
  scenarios: number;
  rate: number;
  interval: [number, number];
}

export interface SampleSummary {
  sampling: string;
  scenarios: number;
  seed?: string;
}

export interface CriterionSummary {
  objective: string;
  weights?: number[];
  deviations?: string;
}

interface ResultBase {
  format: 'lshaped-result/1';
  model: {
    name?: string;
    objectives: Objective[];
    relaxedRecourse?: boolean;
    units?: {
      cost?: string;
      mass?: string;
    };
  };
  settings: {
    method: string;
    formulation?: string;
    gap: number;
    fixed: Record<string, number>;
  };
  sample: SampleSummary;
  warnings: string[];
  diagnosis?: string[];
  details?: NetworkDetails;
  seconds: number;
}

interface Recommendation extends Design {
  criterion: CriterionSummary;
  objective: number | null;
  objectives: ByObjective | null;
  goals?: ByObjective;
  deviations?: ByObjective;
}

export interface TracePoint {
  evaluations: number;
  nodes: number;
  objective: number | null;
  bound: number | null;
}

export interface SolveResult extends ResultBase, Recommendation {
  command: 'solve';
  status: string;
  bound: number | null;
  gap: number | null;
  statistics: SolveStatistics;
  trace: TracePoint[];
}

export interface EvaluateResult extends ResultBase, Recommendation {
  command: 'evaluate';
  status: string;
  bound: number | null;
  gap: number | null;
  confidence: number;
  estimates: ByObjective<Distribution> | null;
  failures: Failures | null;
}

export interface Replication extends Design {
  status: string;
  objective: number | null;
  bound: number | null;
  objectives: ByObjective | null;
  deviations?: ByObjective;
}

export interface Candidate extends Design {
  proposals: number;
  verdict: string;
  objective: number | null;
  failures: Failures | null;
}

export interface GapEstimate {
  mean: number;
  standardError: number | null;
  limit: number | null;
  relative: number | null;
  relativeLimit: number | null;
}

export interface Phase extends Design {
  lower: Estimate | null;
  upper: Estimate | null;
  gap: GapEstimate | null;
  converged: boolean;
  objectives: ByObjective | null;
  deviations?: ByObjective;
  estimates: ByObjective<Distribution> | null;
  failures: Failures | null;
  inSample: ByObjective<Estimate> | null;
  replications: Replication[];
  candidates: Candidate[];
  mustServe: number;
}

export interface Saving extends Estimate {
  relative: number | null;
}

export interface Savings {
  objectives: ByObjective<Saving>;
  weighted?: Estimate;
}

export interface RivalDesign extends Design {
  objectives: ByObjective | null;
  failures: Failures;
}

export interface StochasticValue {
  meanValue: RivalDesign | null;
  repaired?:
    | (RivalDesign & {
        added: string[];
      })
    | null;
  savings: Savings | null;
}

export interface UncertaintyValues {
  vss?: StochasticValue;
  evpi?: Savings | null;
}

export interface SweepPoint extends Phase, UncertaintyValues {
  weights: number[];
}

export interface Round {
  scenarios: number;
  reference: number;
  gaps: Record<string, number | null>;
}

export interface SaaResult extends ResultBase, Recommendation, UncertaintyValues {
  command: 'saa';
  status: string;
  confidence: number;
  tolerance: number;
  replications: number;
  reference: number;
  phases: Record<string, Phase>;
  rounds: Round[];
  sweep?: SweepPoint[];
  front?: FrontPoint[];
}

export interface FrontPoint extends Design {
  status: string;
  cap: number | null;
  objectives: ByObjective;
  bound: number | null;
  gap: number | null;
  supported: boolean;
}

export interface FrontResult extends ResultBase {
  command: 'front';
  status: string;
  front: FrontPoint[];
}

export interface SolveStatistics {
  nodes: number;
  optimalityCuts: number;
  feasibilityCuts: number;
  evaluations: number;
  seconds: {
    total: number;
    master: number;
  };
}

export interface Objective {
  name: string;
  maximised: boolean;
}

export interface Place {
  id: string;
  name?: string;
  kind: string;
  x?: number;
  y?: number;
  lat?: number;
  lon?: number;
}

export interface FacilityDetails {
  id: string;
  place: number;
  technology?: string;
  open: boolean;
  fixedCost: number;
  capacity: number;
  minLoad: number;
  load: {
    mean: number;
    min: number;
    max: number;
  };
  utilization: number;
}

export interface Flow {
  from: number;
  to: number;
  waste?: string;
  fromTechnology?: string;
  toTechnology?: string;
  amount: number;
  transportCost: number;
  transportRisk: number;
}

export interface Parts {
  fixed: number;
  processing: number;
  transport: number;
}

export interface Split {
  cost: Parts;
  risk: Parts;
}

export interface NetworkDetails {
  scenarios: {
    total: number;
    served: number;
  };
  places: Place[];
  facilities: FacilityDetails[];
  flows: Flow[];
  split: Split;
  compared?: {
    cost?: Split;
    risk?: Split;
  };
}
