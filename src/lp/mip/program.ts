/** A whole mixed-integer program, and what its solvers take and give. */
import type { LinearProgram } from '../program.js';

export interface MixedProgram extends LinearProgram {
  /** 1 for an integer column. */
  integer: Int32Array;
  offset: number;
}

/** A point that is whole where it must be, and has been checked against every row. */
export interface Solution {
  values: Float64Array;
  /** With the offset, and raised by its rounding. */
  objective: number;
  /** The magnitudes of the objective's terms. */
  terms: number;
}

export interface MipState {
  best?: Solution;
  bound: number;
  nodes: number;
}

export interface MipOptions {
  relativeGap: number;
  start?: Float64Array;
  /** For all searches of the program together. It may be 0, which a linear program does not mind. */
  nodeLimit: number;
  /** Called often. */
  watch(state: MipState): void;
  /** HiGHS cannot be interrupted during the LPs of a search, so it needs the limit itself. */
  deadline: number;
  /** Solve the continuous part again at the end: HiGHS's may miss a row by its tolerance. */
  needsVertex?: boolean;
}

export interface MipResult extends MipState {
  /** `unproven`: the search ended or ran out of its own budget with the gap open. */
  status: 'optimal' | 'infeasible' | 'unbounded' | 'unproven' | 'node-limit' | 'stopped';
}
