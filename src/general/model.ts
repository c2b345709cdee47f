/** Any two-stage problem with linear or mixed-integer recourse, as plain data that can cross threads. */
import type { FirstStage, Objective } from '../problem/problem.js';

export interface DiscreteBlock {
  kind: 'discrete';
  size: number;
  probabilities: Float64Array;
  /** `size` parameters for each outcome. */
  values: Float64Array;
}

/** Parameters that vary together. Blocks are independent, and number their parameters in turn. */
export type RandomBlock =
  | DiscreteBlock
  | { kind: 'uniform'; min: number; max: number }
  | { kind: 'normal'; mean: number; standardDeviation: number };

/** In a scenario, cell cells[i] is bases[i] + factors[i] × parameter parameters[i]. */
export interface Links {
  cells: Int32Array;
  parameters: Int32Array;
  bases: Float64Array;
  factors: Float64Array;
}

/**
 * The second stage. Its sparsity is the same in every scenario: row r has the entries from
 * starts[r] up to starts[r + 1], first those on recourse columns and then, from splits[r], those on
 * first-stage variables. Each kind is indexed from zero.
 */
export interface Recourse {
  columnNames: readonly string[];
  rowNames: readonly string[];
  starts: Int32Array;
  splits: Int32Array;
  indices: Int32Array;
  /** Every number of the second stage, laid out as `Cells` describes. Random ones hold their mean. */
  cells: Float64Array;
  links: Links;
  /** 1 for an integer column. Absent if there is none. */
  integer?: Int32Array;
}

export interface GeneralModel {
  objectives: readonly Objective[];
  firstStage: FirstStage;
  recourse: Recourse;
  blocks: readonly RandomBlock[];
  /** The scenarios are listed only if there are at most this many. */
  enumerationLimit: number;
  /** Scenarios drawn elsewhere, to be listed instead. The blocks then only show what is typical. */
  drawn?: DiscreteBlock;
}

export interface Shape {
  entries: number;
  rows: number;
  columns: number;
  objectives: number;
}

export function shapeOf({ recourse, objectives }: GeneralModel): Shape {
  return {
    entries: recourse.indices.length,
    rows: recourse.rowNames.length,
    columns: recourse.columnNames.length,
    objectives: objectives.length,
  };
}

export function cellCount({ entries, rows, columns, objectives }: Shape): number {
  return entries + 3 * rows + (2 + objectives) * columns + objectives;
}

/** Named views of one array that holds every number of a scenario's recourse. */
export class Cells {
  readonly all: Float64Array;
  readonly entries: Float64Array;
  /** Row r lies between rhs[r] + below[r] and rhs[r] + above[r]. */
  readonly rhs: Float64Array;
  readonly below: Float64Array;
  readonly above: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly costs: Float64Array[];
  readonly offsets: Float64Array;

  /** @param initial Copied. */
  constructor(shape: Shape, initial?: Float64Array) {
    const { entries, rows, columns, objectives } = shape;
    this.all = new Float64Array(cellCount(shape));
    if (initial) this.all.set(initial);
    let used = 0;
    const take = (length: number): Float64Array => this.all.subarray(used, (used += length));
    this.entries = take(entries);
    this.rhs = take(rows);
    this.below = take(rows);
    this.above = take(rows);
    this.lower = take(columns);
    this.upper = take(columns);
    this.costs = Array.from({ length: objectives }, () => take(columns));
    this.offsets = take(objectives);
  }

  /** Where item `index` of one of the views lies in `all`. */
  static position(view: Float64Array, index: number): number {
    return view.byteOffset / view.BYTES_PER_ELEMENT + index;
  }

  /** Overwrites the random cells with one scenario's. */
  load({ cells, parameters, bases, factors }: Links, values: Float64Array): this {
    const { all } = this;
    for (let i = 0; i < cells.length; i++) {
      all[cells[i]] = bases[i] + factors[i] * values[parameters[i]];
    }
    return this;
  }
}
