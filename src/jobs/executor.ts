/** Jobs are plain data, and a job's result depends on the model and the job alone. */
import type { Criterion } from '../problem/criterion.js';
import type { TwoStageProblem } from '../problem/problem.js';
import type { Sample } from '../problem/sample.js';
import type { SolveOutcome, SolveProgress, SolveSettings } from '../problem/solver.js';
import type { Tail } from '../problem/tail/tail.js';
import type { Reserve } from './reserve.js';

/** Solves each criterion in turn on one sample. */
export interface SolveJob {
  kind: 'solve';
  sample: Sample;
  criteria: readonly Criterion[];
  settings: SolveSettings;
  /** Blends the objectives. An outcome's design then ends with its thresholds; a start has none. */
  tail?: Tail;
}

/** What a scenario is solved for. */
export interface Routing {
  direction: readonly number[];
  /** Present for the blends at these thresholds. The values that come back are still plain. */
  tail?: Tail & { thresholds: readonly number[] };
}

/** Whether a criterion can tie the scenarios together, since their solutions cannot be mixed. */
export function isCoupled({ integerRecourse, objectives }: TwoStageProblem): boolean {
  return integerRecourse !== undefined && objectives.length > 1;
}

/** Chooses the recourse of all of a job's scenarios together. The design must serve them all. */
export interface Joint {
  criterion: Criterion;
  gap: number;
  nodeLimit: number;
  breakTies: boolean;
  /** By scenario: the index of the routing to solve it for, or the values of its columns. */
  start: readonly (number | readonly number[])[];
  routings: readonly Routing[];
  /** The criterion at the start, and a proven bound on it. */
  value: number;
  bound: number;
}

/** Solves every scenario of a sample, cold, for each of some designs and directions. */
export interface EvaluationJob {
  /** The name under which stored checkpoints hold these jobs. */
  kind: 'price';
  sample: Sample;
  requests: readonly (Routing & {
    design: readonly number[];
    /** Asks for the duals of the objectives' sum under these weights. */
    dualSlopes?: readonly number[];
    /** The answer then has solutions, and `direction` is only for scenarios of probability zero. */
    joint?: Joint;
  })[];
  solutions?: boolean;
}

export interface SparseSolution {
  indices: number[];
  values: number[];
}

export type ScenarioValue =
  | {
      status: 'optimal';
      /** First stage included. */
      objectives: number[];
      /** The nonzero recourse variables, if the job asked for solutions. */
      solution?: SparseSolution;
      /** By the label of each row, if they were asked for and could be certified. */
      duals?: Record<string, number>;
      /** On the first scenario of a joint request: how far the criterion may lie above its least. */
      unproven?: number;
    }
  | { status: 'infeasible' | 'unbounded' };

export type Job = SolveJob | EvaluationJob;

/** One outcome per criterion, or one value per request and scenario. */
export type JobResult<J extends Job> = J extends SolveJob ? SolveOutcome[] : ScenarioValue[][];

/**
 * At an abort or the deadline, a solve resolves with its best design and bound, and an evaluation job
 * rejects with `Stopped`.
 */
export interface RunOptions {
  signal?: AbortSignal;
  /** In milliseconds since the epoch. */
  deadline?: number;
  /** Asked at a stop: how many milliseconds the job has to answer before its threads are ended. */
  grace?: () => number;
  reserve?: Reserve;
  /** The job must not wait for another machine. */
  local?: boolean;
  /** Spread this solve's scenarios over all threads, instead of giving it to one thread whole. */
  spread?: boolean;
  onProgress?: (progress: SolveProgress) => void;
}

/** Runs the jobs of one model. Any number may be pending; they start in the order given. */
export interface Executor {
  run<J extends Job>(job: J, options?: RunOptions): Promise<JobResult<J>>;
}
