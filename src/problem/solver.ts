/** What both solvers take and give. */
import type { LpSolver } from '../lp/program.js';
import type { Criterion } from './criterion.js';
import type { Formulation, TwoStageProblem } from './problem.js';
import type { Sample } from './sample.js';
import type { SampleEvaluator } from './sample-evaluator.js';

export interface SolveSettings {
  method: 'benders' | 'monolithic';
  formulation: Formulation;
  gap: number;
  /**
   * A search with integers that takes long may stop at a wider gap, up to this. The gap widens with the
   * work done, never with the clock. The monolithic method does not heed it.
   */
  roughGap?: number;
  /** Among equally good designs, return an undominated one. */
  breakTies: boolean;
  /** First-stage variables held at a value. */
  fixed?: readonly { index: number; value: number }[];
  /** Sets of alternatives, one of each of which must be taken. */
  required?: readonly (readonly number[])[];
  /** Designs to evaluate before the first node. They need not be feasible. */
  starts?: readonly (readonly number[])[];
  /** More such designs, from a solve of a like sample. Like `roughGap`, they only save time. */
  inherited?: readonly (readonly number[])[];
  /**
   * The search for each criterion ends after this many nodes, the root included. Restarts and ties
   * count too. It ends at the same point in every run, and so is not a `StopReason`.
   */
  nodeLimit?: number;
  /** How many groups of scenarios share a cut: 1 for a single cut. Absent: the engine chooses. */
  cutGroups?: number;
  /** Names of accelerations to turn off, for the ablation. */
  without?: readonly string[];
}

export type StopReason = 'time-limit' | 'interrupted';

/** `stalled`: the search ended, but its bound does not meet the requested gap. `doubts` say why. */
export type SolveStatus =
  'optimal' | 'infeasible' | 'unbounded' | 'stalled' | 'node-limit' | StopReason;

/** What a solve could not prove, or proved only the hard way. */
export type Doubt =
  /** Rounding defeated it. */
  | { kind: 'numbers' }
  /** Branching on integers without bounds did not end. */
  | { kind: 'depth' }
  /** A black-box recourse descended for as far as it was followed. */
  | { kind: 'horizon' }
  /** HiGHS's bound was believed unchecked, beside the huge cost at `place`. */
  | { kind: 'price'; place: string }
  /** HiGHS's search was not believed: because of the number at `place`, or as it failed a check. */
  | { kind: 'highs'; place?: string };

export interface SolveStatistics {
  nodes: number;
  optimalityCuts: number;
  feasibilityCuts: number;
  /** Passes over the sample's scenarios. */
  evaluations: number;
  seconds: { total: number; master: number };
}

/** A design with its expected objectives. */
export interface Solution {
  /** With a tail it ends with the thresholds. */
  design: number[];
  /** With a tail these are the blends. */
  objectives: number[];
  /** With a tail: the expected objectives. */
  means?: number[];
}

/** A moment of a solve. `objective` is infinite until a design is found. */
export interface SolveProgress {
  /** The index of the criterion being solved. */
  criterion: number;
  objective: number;
  bound: number;
  nodes: number;
  cuts: number;
  seconds: number;
  /** The design behind `objective`, when it is new. A solve that has to be ended returns it. */
  incumbent?: Solution;
  counts?: Omit<SolveStatistics, 'seconds'>;
}

export interface SolveOutcome {
  status: SolveStatus;
  /** The best design, if any was found. */
  incumbent?: Solution;
  /** The criterion's value at the incumbent, else infinite. */
  objective: number;
  /** Proven: no design has a lower value on this sample. */
  bound: number;
  /** Values this close are equal, given the size of their terms. */
  rounding?: number;
  doubts?: Doubt[];
  /** The gap that `optimal` refers to, if `roughGap` has widened it. */
  widenedGap?: number;
  /** How the bounds closed, by work done rather than by the clock, so that it is reproducible. */
  trace: { evaluations: number; nodes: number; objective: number; bound: number }[];
  statistics: SolveStatistics;
  /** It met a limit. Even if it is optimal, it may differ from a full run's, as in its ties. */
  cutShort?: true;
}

export interface SolveControl {
  /** Cheap enough to ask at every node. */
  stopReason(): StopReason | undefined;
  /** When the time limit passes, in milliseconds since the epoch, for a solver that cannot ask. */
  deadline?: number;
  onProgress(progress: SolveProgress): void;
}

export interface SolveTask {
  problem: TwoStageProblem;
  sample: Sample;
  /** Solved in turn on the one sample, sharing what is learnt. */
  criteria: readonly Criterion[];
  settings: SolveSettings;
  control: SolveControl;
  /** Solves the sample's scenarios. The monolithic solver never asks it to. */
  evaluator: SampleEvaluator;
  lp: LpSolver;
  /** The monolithic solver throws `LpFailure` rather than search a model that HiGHS cannot be trusted with. */
  needsTrust?: boolean;
}

/** Blocks its thread until it has an outcome for every criterion. */
export type Solver = (task: SolveTask) => SolveOutcome[];
