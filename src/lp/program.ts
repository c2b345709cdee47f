import type { Inverse } from './simplex/inverse.js';

/** A matrix stored by rows: row r holds entries starts[r] up to starts[r + 1]. */
export interface SparseMatrix {
  starts: Int32Array;
  indices: Int32Array;
  values: Float64Array;
  /** If present, it changes whenever the entries do, so that work on the matrix can be kept. */
  revision?: number;
}

/**
 * Minimise cost · x subject to rowLower ≤ matrix · x ≤ rowUpper and lower ≤ x ≤ upper.
 * Arrays may be longer than `columns` and `rows`, so that hot loops can reuse their buffers.
 * A row names each column at most once.
 */
export interface LinearProgram {
  columns: number;
  rows: number;
  cost: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  rowLower: Float64Array;
  rowUpper: Float64Array;
  matrix: SparseMatrix;
}

/**
 * A program whose last rows are sets: the columns of one add up to 1, and follow those of the set
 * before, from column 0 on. The rows before them link the sets, and have finite upper sides. Every
 * column lies between 0 and a finite bound.
 */
export interface SetProgram extends LinearProgram {
  sets: number;
}

/** The basic variables of a vertex: column j is j, and row r is ~r. Any list is a safe start. */
export type Basis = Int32Array;

/**
 * The arrays belong to the solver and are overwritten by its next solve. A row's multiplier is
 * positive at its lower bound and negative at its upper: reduced cost = cost − matrixᵀ · rowDuals.
 */
export type LpResult = { pivots?: number } & (
  | {
      status: 'optimal';
      objective: number;
      /** The magnitudes that were added up in it. */
      terms: number;
      /** What the duals prove, less its rounding error. It meets `objective` unless digits cancel. */
      bound: number;
      /** That rounding error. */
      error: number;
      values: Float64Array;
      rowDuals: Float64Array;
      reducedCosts: Float64Array;
      /** A copy, which the caller may keep. */
      basis: Basis;
    }
  /** `ray` holds row multipliers that prove a positive bound when every cost is zero. */
  | { status: 'infeasible'; ray: Float64Array }
  /** There is a feasible point, from which the cost falls for ever along `ray`. */
  | { status: 'unbounded'; ray: Float64Array }
);

export type Optimum = LpResult & { status: 'optimal' };

/** `work` is as `workOf` counts it. */
export type SetResult = { work: number } & (
  | LpResult
  /** A price had to move further than allowed. These are the prices reached. */
  | { status: 'out-of-reach'; rowDuals: Float64Array }
);

/** Loading, factorising and certifying a program take about as long as this many pivots. */
const SETUP_PIVOTS = 12;

/** About how long a solve took, in a few nanoseconds. Unlike a clock, it is the same in every run. */
export function workOf(
  { rows, columns, matrix }: LinearProgram,
  { pivots = rows }: LpResult,
): number {
  return (matrix.starts[rows] + 2 * (rows + columns)) * (SETUP_PIVOTS + pivots);
}

/**
 * Solves a program in any units, and fastest if it is scaled to about 1. A result depends
 * on the program and the start alone, never on earlier solves.
 */
export interface LpSolver {
  /**
   * @param inverse Part of the start, for a caller that always hands it in with the same matrix.
   * @throws {LpFailure} when no retry gives a trustworthy answer.
   */
  solve(program: LinearProgram, start?: Basis, inverse?: Inverse): LpResult;
  /**
   * A quicker way, which may decline. It starts from any prices of the linking rows.
   * @param reach By linking row: how far its price may move.
   */
  solveSets?(
    program: SetProgram,
    prices: Float64Array,
    reach?: Float64Array,
  ): SetResult | undefined;
}

/** A program that no retry could solve. It carries the program, for a reproducer. */
export class LpFailure extends Error {
  constructor(
    message: string,
    readonly program: LinearProgram,
  ) {
    super(message);
    this.name = 'LpFailure';
  }
}
