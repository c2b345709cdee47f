/**
 * A dense simplex tableau, for a search that makes a few dual pivots per node. Fixed columns leave it,
 * so it narrows with depth. Nothing that it says is believed until its multipliers are certified.
 * The variables are the program's columns, and after them each row's activity.
 */
import type { Basis, LinearProgram } from '../../program.js';
import { grown } from '../../row-builder.js';
import { RatioTest } from '../../simplex/ratio-test.js';
import { DUAL, FAR, PRIMAL } from '../../tolerances.js';

/** The tableau is never made afresh, so it takes larger pivots than a simplex with factors. */
const PIVOT = 1e-7;
/** A smaller entry is what cancellation left of a zero. */
const TRACE = 1e-12;
const PIVOTS_PER_ROW = 10;
/** Columns are dropped once that leaves this share of them. */
const NARROWER = 0.9;

export type TableauEnd = 'optimal' | 'infeasible' | 'cut-off' | 'gave-up';

const ratioTest = new RatioTest();
let places = new Int32Array(0);

export class Tableau {
  /** By variable. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly values: Float64Array;
  /** By row: its basic variable. */
  readonly basic: Int32Array;
  objective = 0;
  /** The cells that it has passed over. */
  work = 0;
  /** Row i says how its basic variable moves with each nonbasic one. The last holds the reduced costs. */
  private cells = new Float64Array(0);
  private readonly nonbasic: Int32Array;
  private width = 0;
  /** After `infeasible`: the row that cannot be repaired, and 1 if it is too low, or else −1. */
  private conflict = { row: 0, way: 0 };

  constructor(private readonly program: LinearProgram) {
    const { columns, rows } = program;
    this.lower = new Float64Array(columns + rows);
    this.upper = new Float64Array(columns + rows);
    this.values = new Float64Array(columns + rows);
    this.basic = new Int32Array(rows);
    this.nonbasic = new Int32Array(columns);
  }

  get size(): number {
    return (this.program.rows + 1) * this.width;
  }

  /** False if the basis would need a variable at a far or infinite bound. */
  start(basis: Basis): boolean {
    const { program, lower, upper, basic, nonbasic } = this;
    const { columns, rows, cost } = program;
    const { starts, indices, values } = program.matrix;
    lower.set(program.lower.subarray(0, columns));
    upper.set(program.upper.subarray(0, columns));
    lower.set(program.rowLower.subarray(0, rows), columns);
    upper.set(program.rowUpper.subarray(0, rows), columns);
    this.width = columns;
    const cells = (this.cells = new Float64Array(this.size));
    cells.set(cost.subarray(0, columns), rows * columns);
    for (let j = 0; j < columns; j++) nonbasic[j] = j;
    for (let row = 0; row < rows; row++) {
      basic[row] = columns + row;
      for (let k = starts[row]; k < starts[row + 1]; k++)
        cells[row * columns + indices[k]] = values[k];
    }
    const isTaken = new Uint8Array(rows);
    for (const id of basis) if (id < 0) isTaken[~id] = 1;
    for (const j of basis) {
      let [best, largest] = [-1, PIVOT];
      for (let row = 0; row < rows && j >= 0; row++) {
        const size = Math.abs(cells[row * columns + j]);
        if (!isTaken[row] && size > largest) [best, largest] = [row, size];
      }
      if (best < 0) continue;
      isTaken[best] = 1;
      this.exchange(best, j);
    }
    return this.placeNonbasics();
  }

  copy(other: Tableau): this {
    this.lower.set(other.lower);
    this.upper.set(other.upper);
    this.values.set(other.values);
    this.basic.set(other.basic);
    this.nonbasic.set(other.nonbasic);
    this.width = other.width;
    this.objective = other.objective;
    (this.cells = grown(this.cells, this.size)).set(other.cells.subarray(0, this.size));
    return this;
  }

  /** Dual pivots, until the optimum or until the objective reaches `cutoff`. */
  solve(cutoff: number): TableauEnd {
    for (let left = PIVOTS_PER_ROW * (this.program.rows + 10); left > 0; left--) {
      if (this.objective >= cutoff) return 'cut-off';
      const row = this.leavingRow();
      if (row < 0) return 'optimal';
      if (!this.repair(row)) return 'infeasible';
    }
    return 'gave-up';
  }

  /** By row of the program: the duals, or after `infeasible` a ray. */
  multipliers(end: TableauEnd, result: Float64Array): Float64Array {
    const { cells, nonbasic, width, basic } = this;
    const { columns, rows } = this.program;
    const { row, way } = end === 'infeasible' ? this.conflict : { row: rows, way: -1 };
    result.fill(0);
    for (let k = 0; k < width; k++) {
      const entry = cells[row * width + k];
      if (nonbasic[k] >= columns && Math.abs(entry) > TRACE)
        result[nonbasic[k] - columns] = -way * entry;
    }
    if (row < rows && basic[row] >= columns) result[basic[row] - columns] = way;
    return result;
  }

  /** The least that the objective rises per unit, as a row's basic variable is pushed down and up. */
  penalties(row: number, result: Float64Array): void {
    const { cells, nonbasic, width } = this;
    const costs = this.program.rows * width;
    let down = Infinity;
    let up = Infinity;
    for (let k = 0; k < width; k++) {
      const entry = cells[row * width + k];
      if (entry === 0) continue;
      const rate = entry * this.wayOf(nonbasic[k]);
      if (rate > PIVOT) up = Math.min(up, Math.abs(cells[costs + k]) / rate);
      else if (rate < -PIVOT) down = Math.min(down, Math.abs(cells[costs + k]) / -rate);
    }
    result[0] = down;
    result[1] = up;
    this.work += width;
  }

  /** Drops the fixed columns, if they are many. A fixed row stays, for its multiplier. */
  narrow(): void {
    const { cells, nonbasic, width, lower, upper } = this;
    const { columns, rows } = this.program;
    const kept = (places = grown(places, width));
    let count = 0;
    for (let k = 0; k < width; k++) {
      const j = nonbasic[k];
      if (j >= columns || lower[j] < upper[j]) kept[count++] = k;
    }
    if (count > NARROWER * width) return;
    for (let row = 0, to = 0; row <= rows; row++) {
      for (let k = 0, from = row * width; k < count; k++) cells[to++] = cells[from + kept[k]];
    }
    for (let k = 0; k < count; k++) nonbasic[k] = nonbasic[kept[k]];
    this.width = count;
    this.work += this.size;
  }

  /** The way that a nonbasic variable may move, or 0. */
  private wayOf(variable: number): number {
    const least = this.lower[variable];
    if (least === this.upper[variable]) return 0;
    return this.values[variable] === least ? 1 : -1;
  }

  private placeNonbasics(): boolean {
    const { cells, nonbasic, width, lower, upper } = this;
    for (let k = 0; k < width; k++) {
      const j = nonbasic[k];
      const reduced = cells[this.program.rows * width + k];
      const isLow =
        Math.abs(reduced) > DUAL ? reduced > 0 : Math.abs(lower[j]) <= Math.abs(upper[j]);
      const value = isLow ? lower[j] : upper[j];
      if (!(Math.abs(value) <= FAR)) return false;
      if (value !== 0) this.move(k, value);
    }
    return true;
  }

  private leavingRow(): number {
    const { cells, basic, width, values, lower, upper } = this;
    let best = -1;
    let bestMerit = 0;
    for (let row = 0; row < basic.length; row++) {
      const j = basic[row];
      const value = values[j];
      const excess = Math.max(lower[j] - value, value - upper[j]);
      if (excess <= PRIMAL * (1 + Math.abs(value))) continue;
      let norm = TRACE;
      for (let k = row * width, end = k + width; k < end; k++) norm += cells[k] * cells[k];
      this.work += width;
      if (excess * excess > bestMerit * norm) {
        best = row;
        bestMerit = (excess * excess) / norm;
      }
    }
    return best;
  }

  /** One pivot that brings a row's basic variable to the bound that it misses. False if none can. */
  private repair(row: number): boolean {
    const { cells, nonbasic, width, values, lower, upper } = this;
    const costs = this.program.rows * width;
    const leaving = this.basic[row];
    const way = values[leaving] < lower[leaving] ? 1 : -1;
    const target = way > 0 ? lower[leaving] : upper[leaving];
    ratioTest.reset(width);
    for (let k = 0; k < width; k++) {
      const entry = cells[row * width + k];
      if (entry === 0) continue;
      const j = nonbasic[k];
      const own = this.wayOf(j);
      const pivot = way * own * entry;
      if (pivot > PIVOT) ratioTest.add(k, pivot, own * cells[costs + k], upper[j] - lower[j]);
    }
    const entering = ratioTest.choose(
      way * (target - values[leaving]),
      PRIMAL * (1 + Math.abs(target)),
    );
    if (entering < 0) {
      this.conflict = { row, way };
      return false;
    }
    for (let f = 0; f < ratioTest.flips; f++) {
      const k = ratioTest.variables[f];
      const j = nonbasic[k];
      this.move(k, values[j] === lower[j] ? upper[j] : lower[j]);
    }
    const step = (target - values[leaving]) / cells[row * width + entering];
    this.move(entering, values[nonbasic[entering]] + step);
    values[leaving] = target;
    this.exchange(row, entering);
    return true;
  }

  private move(k: number, value: number): void {
    const { cells, basic, width, values } = this;
    const step = value - values[this.nonbasic[k]];
    values[this.nonbasic[k]] = value;
    for (let row = 0; row < basic.length; row++)
      values[basic[row]] += step * cells[row * width + k];
    this.objective += step * cells[basic.length * width + k];
  }

  private exchange(pivotRow: number, k: number): void {
    const { cells, basic, nonbasic, width } = this;
    const from = pivotRow * width;
    const scale = -1 / cells[from + k];
    cells[from + k] = -1;
    for (let c = from; c < from + width; c++) cells[c] *= scale;
    for (let row = 0; row <= basic.length; row++) {
      const to = row * width;
      const factor = cells[to + k];
      if (row === pivotRow || factor === 0) continue;
      cells[to + k] = 0;
      if (Math.abs(factor) < TRACE) continue;
      addMultiple(cells, to, from, width, factor);
      this.work += width;
    }
    const leaving = basic[pivotRow];
    basic[pivotRow] = nonbasic[k];
    nonbasic[k] = leaving;
  }
}

function addMultiple(
  cells: Float64Array,
  to: number,
  from: number,
  count: number,
  factor: number,
): void {
  let c = 0;
  for (; c + 3 < count; c += 4) {
    cells[to + c] += factor * cells[from + c];
    cells[to + c + 1] += factor * cells[from + c + 1];
    cells[to + c + 2] += factor * cells[from + c + 2];
    cells[to + c + 3] += factor * cells[from + c + 3];
  }
  for (; c < count; c++) cells[to + c] += factor * cells[from + c];
}
