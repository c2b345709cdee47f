/**
 * What a study returns: plain JSON, in the model's own units and senses. A number that is unknown
 * or infinite is null. Only what stands under a key named `seconds` differs between two runs.
 */
import type { Routing, ScenarioValue } from '../jobs/executor.js';
import type { Deviations } from '../problem/criterion.js';
import type { Formulation, Objective } from '../problem/problem.js';
import type { Sample, SamplingMethod } from '../problem/sample.js';
import type { SolveStatistics, SolveStatus, StopReason } from '../problem/solver.js';

export const RESULT_FORMAT = 'lshaped-result/1';

/** Keyed by objective name: `cost` and `risk` for a network. */
export type ByObjective<T = number> = Record<string, T>;

export interface Design {
  /** The yes-or-no decisions that are taken, in the model's order. */
  open: string[];
  /** Every first-stage variable that is not zero. */
  variables: Record<string, number>;
}

/** A mean with its sampling error, which is zero for listed scenarios and null for a single draw. */
export interface Estimate {
  mean: number;
  standardError: number | null;
  /** Two-sided, at the result's `confidence`. */
  interval: [number, number] | null;
  /** The standard deviation of single observations: replications or scenarios. */
  spread: number | null;
  observations: number;
}

/** How one objective varies over the scenarios that a design serves. */
export interface Distribution extends Estimate {
  percentiles: Record<'min' | 'p5' | 'p25' | 'p50' | 'p75' | 'p95' | 'max', number>;
}

/** One objective's worst scenarios: its high end, or its low end if it is maximised. */
export interface Tail {
  /** (1 − weight) × the mean + weight × `cvar`: what goals, bounds and fronts refer to. */
  blend: number;
  /** The mean over the worst 1 − level of the probability. */
  cvar: number;
  /** The value at which that tail begins. */
  var: number;
}

/** One objective's probability in bins of equal width, over the scenarios that a design serves. */
export interface Histogram extends Omit<Tail, 'blend'> {
  from: number;
  to: number;
  shares: number[];
  /** Of `cvar` and `var`: that of `settings.cvar`, or else 0.95. */
  level: number;
}

/** The scenarios that a design cannot serve. If there are any, its estimates cover the rest only. */
export interface Failures {
  count: number;
  scenarios: number;
  rate: number;
  /** Clopper-Pearson, at the result's `confidence`; just the rate for listed scenarios. */
  interval: [number, number];
}

export interface SampleSummary {
  /** `listed`: the model's own scenarios, with their probabilities. */
  sampling: SamplingMethod | 'listed';
  scenarios: number;
  /** Absent for listed scenarios. */
  seed?: string;
}

/** What was optimised. */
export interface CriterionSummary {
  /** An objective's name, or `goal`. */
  objective: string;
  /** For `goal`, in the order of `model.objectives`. */
  weights?: number[];
  deviations?: Deviations;
}

/** What ends a solve before it has closed its gap. */
export type LimitStatus = StopReason | 'node-limit';

/** What the design does in one scenario. */
export interface ScenarioRecourse {
  /** From 1, in the order of the sample. */
  scenario: number;
  probability: number;
  /** The first stage included. Null if the design cannot serve the scenario. */
  objectives: ByObjective | null;
  /** Every recourse variable that is not zero. */
  variables: Record<string, number>;
  /** By constraint: the change in this scenario's objective per unit of the constraint's bound. Empty with integer recourse. */
  duals: Record<string, number>;
}

interface ResultBase<Details> {
  format: typeof RESULT_FORMAT;
  model: {
    name?: string;
    /** The base name of the file or folder that was read; for SMPS, of each file. */
    file?: string;
    objectives: Objective[];
    /** True when integer recourse was relaxed: the result is then that of the relaxation. */
    relaxedRecourse?: boolean;
    /** A network's own words for its units, if it names them. */
    units?: { cost?: string; mass?: string };
    /** What only one kind of model can say about itself: totals and assumptions, for a network. */
    inputs?: unknown;
    /** For SMPS: the second stage of one scenario. `integer` is absent if no column is. */
    recourseSize?: { columns: number; integer?: number; rows: number; randomValues: number };
    /** The columns of tables that were read in another unit than they are given in. */
    conversions?: { place: string; from: string; to: string; factor: number }[];
    /** Those of `warnings` that arose from reading the model. */
    readingWarnings?: string[];
  };
  settings: {
    method: 'benders' | 'monolithic';
    /** For the monolithic method. */
    formulation?: Formulation;
    gap: number;
    /** The first-stage variables that the user held at a value. */
    fixed: Record<string, number>;
    /** Sets of decisions, such as a facility's sizes, of which the user asked for one. */
    required?: string[][];
    /** Present if any objective is blended with its CVaR. */
    cvar?: { level: number; weights: ByObjective };
  };
  /** For `saa`, the sample of one replication in the last round. */
  sample: SampleSummary;
  /** What the reader must know to use the figures, in plain sentences. */
  warnings: string[];
  /** Why an infeasible network is so, in plain sentences. */
  diagnosis?: string[];
  /** What only one kind of model can say about the design: flows and loads, for a network. */
  details?: Details;
  seconds: number;
}

/** A design with its expected objectives. Without a design, the lists are empty and the rest null. */
interface Recommendation extends Design {
  criterion: CriterionSummary;
  /** The value of the criterion. */
  objective: number | null;
  objectives: ByObjective | null;
  /** Present with `settings.cvar`. */
  tail?: ByObjective<Tail>;
  /** On the sample behind `objectives`. */
  histograms?: ByObjective<Histogram>;
  /** For the goal objective. */
  goals?: ByObjective;
  /** Distances from the goals, as shares of |goal|. Positive is worse than the goal. */
  deviations?: ByObjective;
  /** If the option `recourse` asks for it, on the sample behind `objectives`. */
  recourse?: ScenarioRecourse[];
}

export interface TracePoint {
  evaluations: number;
  nodes: number;
  objective: number | null;
  bound: number | null;
}

export interface SolveResult<Details = unknown> extends ResultBase<Details>, Recommendation {
  command: 'solve';
  status: SolveStatus;
  /** Proven: no design does better on this sample. */
  bound: number | null;
  gap: number | null;
  /** Of the final solve alone; `seconds` also covers finding the goals. */
  statistics: SolveStatistics;
  trace: TracePoint[];
}

export interface EvaluateResult<Details = unknown> extends ResultBase<Details>, Recommendation {
  command: 'evaluate';
  /** `infeasible`: the design fails more scenarios than were allowed. */
  status: SolveStatus;
  /** The recourse is solved exactly, so the bound is the objective and the gap is zero. */
  bound: number | null;
  gap: number | null;
  confidence: number;
  estimates: ByObjective<Distribution> | null;
  failures: Failures | null;
}

/** One sample's solve: a line of Table 6 of Yu et al. (2020). */
export interface Replication extends Design {
  status: SolveStatus;
  objective: number | null;
  bound: number | null;
  /** How far the chosen design falls short of the bound on this sample; null if it does not count. */
  gap: number | null;
  /** How many of its scenarios the chosen design cannot serve; null if that was not tested. */
  unserved: number | null;
  objectives: ByObjective | null;
  deviations?: ByObjective;
}

/** A design that some replication proposed, and how it did on the reference sample. */
export interface Candidate extends Design {
  /** How many replications proposed it; 0 for one that set a goal, or was chosen before. */
  proposals: number;
  /** `screened-out`: clearly worse on the first part of the reference sample, in a sweep. */
  verdict: 'chosen' | 'admitted' | 'ruled-out' | 'screened-out';
  /** Null unless it is chosen or admitted. */
  objective: number | null;
  /** Its expected objectives on the reference sample; null like `objective`. */
  objectives: ByObjective | null;
  /**
   * How much worse than the chosen design it is, paired by scenario; null like `objective`. The
   * intervals of a phase's candidates hold together at the result's `confidence`.
   */
  excess: Estimate | null;
  /** Whether it is admitted, and the reference sample cannot tell it from the chosen design. */
  tied: boolean;
  /** Null if it is screened out. */
  failures: Failures | null;
}

/** How much better than the chosen design the best one may be. */
export interface GapEstimate {
  /**
   * `common`: from the chosen design on the replications' own samples.
   * `independent`: `upper` less `lower`, equations (26) and (27), which chance can make negative.
   */
  method: 'common' | 'independent';
  mean: number;
  standardError: number | null;
  /** The one-sided confidence limit. */
  limit: number | null;
  /** `mean` and `limit` over |value|, or over 1 + value for the goal objective. */
  relative: number | null;
  relativeLimit: number | null;
}

/** The study of one criterion. A run that is stopped early leaves null what it did not reach. */
export interface PhaseResult extends Design {
  /**
   * From the replications' proven bounds, and from the chosen design on the fresh sample. For a
   * maximised objective the two swap places. They are independent estimates, so they may cross.
   */
  lower: Estimate | null;
  upper: Estimate | null;
  gap: GapEstimate | null;
  /** Whether `gap.relativeLimit` is within the tolerance, and no outcome is `unsampled`. */
  converged: boolean;
  /** The chosen design on the fresh sample. */
  objectives: ByObjective | null;
  tail?: ByObjective<Tail>;
  deviations?: ByObjective;
  estimates: ByObjective<Distribution> | null;
  failures: Failures | null;
  /** The mean of each objective over the replications. These are estimates, not bounds. */
  inSample: ByObjective<Estimate> | null;
  replications: Replication[];
  candidates: Candidate[];
  /** How many failed reference scenarios every replication had to serve. */
  mustServe: number;
}

/** A paired difference. Positive is a gain, also for a maximised objective. */
export interface Saving extends Estimate {
  /** `mean` as a share of the objective's size without the gain. */
  relative: number | null;
}

export interface Savings {
  objectives: ByObjective<Saving>;
  /** For the goal objective: Σ weight · saving / |goal|. */
  weighted?: Estimate;
}

export interface RivalDesign extends Design {
  /** On the fresh sample; null if it serves no scenario. */
  objectives: ByObjective | null;
  tail?: ByObjective<Tail>;
  failures: Failures;
}

/** The value of the stochastic solution: the EVMU of equation (30). */
export interface StochasticValue {
  /** The best design when every uncertain number takes its mean; null if there is none. */
  meanValue: RivalDesign | null;
  /** Present if that design fails scenarios; null if no added facility can mend it. */
  repaired?: (RivalDesign & { added: string[] }) | null;
  /** What the chosen design saves against `repaired` if that is present, else against `meanValue`. */
  savings: Savings | null;
}

export interface UncertaintyValues {
  vss?: StochasticValue;
  /** What knowing the scenario before building would save; null if a scenario alone is unbounded. */
  evpi?: Savings | null;
}

export interface SweepPoint extends PhaseResult, UncertaintyValues {
  weights: number[];
}

/** One pass at one sample size. */
export interface Round {
  scenarios: number;
  reference: number;
  /** `gap.relativeLimit` of each phase that ran. */
  gaps: Record<string, number | null>;
}

/** How designs were chosen and scored: on the model's whole list, or on draws with or without strata. */
export type Scoring = 'listed' | 'stratified' | 'monte-carlo';

/** Discrete outcomes that are too rare to turn up by chance, and too many to be drawn on purpose. */
export interface UnsampledOutcomes {
  count: number;
  /** One of them in words, with its probability. */
  rarest: string;
  probability: number;
  /** A size of the reference sample at which all are drawn. */
  reference: number;
}

/**
 * `sample-limit`: the sample reached its cap before the gap met the tolerance, or some outcomes
 * are `unsampled`.
 * `unserved`: no candidate served the reference sample, even with must-serve scenarios.
 */
export type SaaStatus =
  'converged' | 'sample-limit' | 'unserved' | 'infeasible' | 'unbounded' | LimitStatus;

export interface SaaResult<Details = unknown>
  extends ResultBase<Details>, Recommendation, UncertaintyValues {
  command: 'saa';
  status: SaaStatus;
  confidence: number;
  tolerance: number;
  /** The share of the reference sample that a design may fail. */
  maxFailureRate: number;
  replications: number;
  /** The size of the reference sample, and of the fresh one, in the last round. */
  reference: number;
  scoring: Scoring;
  unsampled?: UnsampledOutcomes;
  /** The `tied` candidates of the recommendation's phase, the closest first. */
  alternatives: Candidate[];
  /** By objective name, and `goal`. The recommendation is that of `criterion.objective`. */
  phases: Record<string, PhaseResult>;
  rounds: Round[];
  /** From all weight on the first objective to all on the second. */
  sweep?: SweepPoint[];
  /** Found on the sample that `solve` draws. Each point's `fresh` is comparable with the sweep. */
  front?: FrontPoint[];
}

export interface FrontPoint extends Design {
  status: SolveStatus;
  /** The limit on the second objective; null at the two ends. */
  cap: number | null;
  objectives: ByObjective;
  /** Present with `settings.cvar`. The front, `cap` and `bound` then refer to its blends. */
  tail?: ByObjective<Tail>;
  /** Proven for the first objective under the cap; for the second at the last end. */
  bound: number | null;
  gap: number | null;
  /** False if the point lies above the convex hull of the others, where no weights reach it. */
  supported: boolean;
  /** In `saa`: the same design and trade-off on the fresh sample. */
  fresh?: FreshScore;
}

export interface FreshScore extends Omit<RivalDesign, keyof Design> {
  /** It fails more of the reference or the fresh sample than allowed, and no phase chose it. */
  ruledOut: boolean;
}

export interface FrontResult<Details = unknown> extends ResultBase<Details> {
  command: 'front';
  status: SolveStatus;
  /** From the best first objective to the best second. None dominates another. */
  front: FrontPoint[];
}

export type Result<Details = unknown> =
  SolveResult<Details> | EvaluateResult<Details> | SaaResult<Details> | FrontResult<Details>;

/** What it takes to find the recourse solutions behind a result's `objectives` again. */
export interface EvaluatedDesign {
  design: readonly number[];
  sample: Sample;
  /** The solutions of these directions, mixed by weight, over the scenarios that are served. */
  mix: readonly (Routing & { weight: number })[];
  /** By scenario, if they were chosen together. `mix` is then empty. */
  solutions?: readonly ScenarioValue[];
  /** The criterion's slope in each objective, as minimised, at this design. */
  slopes: readonly number[];
}

/** A result, and what a caller needs to add `details` or a `diagnosis` to it. */
export interface Study<R extends Result = Result> {
  result: R;
  evaluated?: EvaluatedDesign;
  /** For `saa`: the best design for each objective alone, on the same sample as `evaluated`. */
  compared?: ByObjective<EvaluatedDesign>;
  /** The sample that no design serves, when that makes the status `infeasible`. */
  infeasibleSample?: Sample;
}
