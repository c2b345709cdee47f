/** What a model gives the solvers. Every interface that a model implements is in this file. */
import type { LpSolver } from '../lp/program.js';
import type { Rows } from '../lp/row-builder.js';
import type { Tail } from './tail/tail.js';

/** lower ≤ Σ values[k] · x[indices[k]] ≤ upper */
export interface SparseRow {
  name?: string;
  /** What its sum counts, in a user's words. */
  meaning?: string;
  indices: readonly number[];
  values: readonly number[];
  lower: number;
  upper: number;
}

export interface Objective {
  name: string;
  /** The model has already negated a maximised objective: only results are mirrored back. */
  maximised: boolean;
}

export interface FirstStage {
  names: readonly string[];
  lower: Float64Array;
  upper: Float64Array;
  integer: readonly boolean[];
  /** One vector and one constant per objective. */
  costs: readonly Float64Array[];
  offsets: readonly number[];
  rows: readonly SparseRow[];
  /** Sets of integer variables whose sum is worth branching on. */
  countGroups?: readonly (readonly number[])[];
  /** Sets of yes-or-no decisions of which the rows allow at most one, such as a plant's sizes. The last allows the most. */
  alternatives?: readonly (readonly number[])[];
  /** By variable: why its bounds hold it at one value, as a clause. */
  boundReasons?: readonly (string | undefined)[];
}

/** Where one scenario's data comes from. */
export type ScenarioSource =
  | { kind: 'listed'; index: number }
  | { kind: 'mean' }
  /**
   * `random` yields numbers in (0, 1). A model takes the same count, in the same order, for every
   * scenario and maps each through a quantile function, so that Latin hypercubes stay stratified.
   * `outcomes`, if given, holds the outcome that each of the problem's `discrete` variables takes.
   */
  | { kind: 'drawn'; random: () => number; outcomes?: readonly number[] };

/** A random variable with finitely many outcomes, independent of the rest of a scenario. */
export interface DiscreteVariable {
  probabilities: ArrayLike<number>;
  /** An outcome in the user's words. */
  describe(outcome: number): string;
}

export type Formulation = 'paper' | 'tight';

/**
 * One scenario's recourse, written out. In the rows, column j < n is first-stage variable j, and
 * column n + k is recourse variable k.
 */
export interface RecourseProgram extends Rows {
  columns: number;
  lower: Float64Array;
  upper: Float64Array;
  /** 1 for an integer column. Absent if there is none. */
  integer?: Int32Array;
  /** One vector and one constant per objective. */
  costs: readonly Float64Array[];
  offsets: readonly number[];
  /** The model's own, if those above are blended with a tail. */
  unblended?: Pick<RecourseProgram, 'costs' | 'offsets'>;
  /** For a file, whose writer makes them unique. */
  columnName(column: number): string;
  rowName(row: number): string;
  /** For a result. No two are the same. */
  rowLabel(row: number): string;
}

/** The affine function constant + gradient · x. */
export interface Affine {
  constant: number;
  gradient: Float64Array;
}

export interface RecourseRequest {
  /** Within its bounds, and exactly whole where it is meant to be. It may be fractional. */
  x: Float64Array;
  /** λ: minimise Σ direction[i] · objective i. Any magnitude and any sign, but not all zero. */
  direction: readonly number[];
  /**
   * `cut`: return a cut, warm-starting from this scenario's own past at will.
   * `value`: no cut is needed, and the answer depends on the scenario, x and direction alone.
   * `solution`: the same answer as `value`, with the recourse solution.
   */
  want: 'cut' | 'value' | 'solution';
  /** At a fractional x, spend more to raise the value with rows that every design satisfies. */
  tighten?: boolean;
  /** Only a few of the sample's scenarios are solved at this x. */
  isAside?: boolean;
  /** How many scenarios keep their warm starts, on all threads together. */
  sampleSize?: number;
}

/** The caller copies what it keeps, so an oracle may reuse its arrays. */
export type RecourseOutcome = {
  /** As `workOf` counts it, for this scenario's own LPs alone. */
  work?: number;
} &
  /**
   * `objectives` are the recourse parts of each objective at the solution found. The cut is at most
   * the optimal direction · objectives at every feasible design, with its rounding taken off, and
   * meets it at x. `sizes` add up the magnitudes of each objective's terms, if those can cancel.
   */
  (
    | {
        status: 'optimal';
        objectives: readonly number[];
        sizes?: readonly number[];
        cut?: Affine;
        solution?: Float64Array;
      }
    /** The cut is positive at x, and at most zero at every design that serves the scenario. */
    | { status: 'infeasible'; cut?: Affine }
    | { status: 'unbounded' }
  );

/** What a search has found of a scenario's integer recourse, in the model's one objective. */
export interface RecourseBounds {
  /** Proven. Infinite if the design cannot serve the scenario. */
  lower: number;
  /** The value of a solution: infinite without one, and −∞ if the recourse is unbounded. */
  upper: number;
  /** The magnitudes of that solution's terms. */
  size: number;
  work: number;
}

/**
 * Solves scenarios. Warm starts live in the scenario object, not in the oracle, so that a result
 * does not depend on which other scenarios share the thread.
 */
export interface RecourseOracle<Scenario> {
  evaluate(scenario: Scenario, request: RecourseRequest): RecourseOutcome;
  /**
   * The same for a design that moves along `ray` for ever: `objectives` are the final slopes, and
   * the cut has that slope along the ray. Absent if the recourse is a black box, or x is bounded.
   */
  recede?(scenario: Scenario, ray: Float64Array, direction: readonly number[]): RecourseOutcome;
  /**
   * Searches an integer recourse at a design, from nothing.
   * @param effort The most work that it may take. Infinity closes the gap, unless the numbers forbid it.
   */
  search?(scenario: Scenario, x: Float64Array, effort: number): RecourseBounds;
}

/** Rows on the first stage that every design able to serve a whole sample satisfies. */
export interface Aggregation<Scenario> {
  /** The few figures of a scenario that the rows need. It always has the same length. */
  summarise(scenario: Scenario): number[];
  rows(summaries: readonly (readonly number[])[]): SparseRow[];
}

interface Extreme {
  /** Without its sign. */
  size: number;
  place: string;
}

/** Of the numbers that are neither zero nor infinite. */
export interface NumberRange {
  /** In the plural, such as `costs` or `capacities`. */
  kind: string;
  smallest: Extreme;
  largest: Extreme;
}

/** Minimise first-stage costs plus expected recourse, for one or two objectives. */
export interface TwoStageProblem<Scenario = unknown> {
  objectives: readonly Objective[];
  firstStage: FirstStage;
  /** Present when the scenarios can be listed. They are used as written, never renormalised. */
  probabilities?: ArrayLike<number>;
  /**
   * What a study stratifies on, so that it misses no rare outcome. Listed scenarios are the
   * combinations of these, with the first changing fastest.
   */
  discrete?: readonly DiscreteVariable[];
  scenario(source: ScenarioSource): Scenario;
  createOracle(lp: LpSolver): RecourseOracle<Scenario>;
  /** Absent when the recourse is known only through its oracle. */
  recourseProgram?(scenario: Scenario, formulation: Formulation): RecourseProgram;
  /** The nonzeros of an oracle's solution, under the names that a result gives them. */
  labelSolution?(indices: readonly number[], values: readonly number[]): Map<string, number>;
  /** The yes-or-no decision without which an entry of an oracle's solution is zero. */
  decisionOf?(index: number): number | undefined;
  aggregation?: Aggregation<Scenario>;
  ranges(): NumberRange[];
  /** How many variables a scenario has, if that is known without building one. */
  recourseSize?: number;
  /**
   * Present if some recourse variables are integer. The oracle's cuts, and the objectives that come with
   * them, are then those of a relaxation.
   */
  integerRecourse?: {
    /** The first-stage variables that a scenario depends on. */
    linked: readonly number[];
  };
  /** Whether the oracle heeds `tighten`. */
  canTighten?: boolean;
  /** Set by the forms in `tail/`, never by a model. The first stage then ends with the thresholds. */
  tail?: Tail;
}

/** A model as plain data, from which any thread or machine can rebuild the problem. */
export interface ModelSpec {
  kind: string;
  data: unknown;
}
