/** The inverse of a basis in wide numbers, as a product of eliminations. */
import { throwIfInterrupted } from '../interruption.js';
import type { LinearProgram } from '../program.js';
import { Columns } from '../simplex/columns.js';
import { WideVector } from './wide-vector.js';

const NONE = -1;
/** A column that cancels to this share of its terms depends on those before it. */
const DEPENDENT = 1e-24;

export class WideBasis {
  readonly columns = new Columns(-1);
  /** The entries of `columns`. */
  readonly entries = new WideVector();
  /** By row: the variable that pivots there. */
  readonly head: Int32Array;
  /** Each elimination holds its pivot, and then its other entries. */
  private readonly etas = new WideVector();
  private readonly etaRows: number[] = [];
  private readonly etaStarts = [0];
  private readonly work = new WideVector();

  constructor(private readonly program: LinearProgram) {
    const { columns, entries } = this;
    columns.load(program);
    const count = columns.starts[program.columns + program.rows];
    entries.reserve(count);
    for (let k = 0; k < count; k++) entries.set(k, columns.values[k]);
    this.head = new Int32Array(program.rows);
  }

  /** Makes a basis from any distinct variables: dependent ones are dropped, and logicals fill up. */
  factorise(variables: readonly number[]): void {
    const { head, columns } = this;
    this.etaRows.length = 0;
    this.etaStarts.length = 1;
    head.fill(NONE);
    const { triangle, nucleus } = this.peel(variables);
    for (const variable of nucleus) {
      throwIfInterrupted();
      const column = this.solveColumn(variable, this.work);
      const row = this.bestPivot(column);
      if (row !== NONE) this.replace(row, variable, column);
    }
    head.forEach((variable, row) => {
      if (variable === NONE) this.pivotAsItIs(row, columns.structurals + row);
    });
    for (const row of triangle.reverse()) this.pivotAsItIs(row, head[row]);
  }

  /** Puts B⁻¹ × the variable's column into `into`. */
  solveColumn(variable: number, into: WideVector): WideVector {
    const { starts, indices, values, rows } = this.columns;
    into.clear(rows);
    for (let k = starts[variable]; k < starts[variable + 1]; k++) into.set(indices[k], values[k]);
    this.solve(into);
    return into;
  }

  /** vector ← B⁻¹ · vector */
  solve(vector: WideVector): void {
    const { etas, etaRows, etaStarts } = this;
    for (let eta = 0; eta + 1 < etaStarts.length; eta++) {
      const first = etaStarts[eta];
      const row = etaRows[first];
      if (vector.value(row) === 0 || !vector.settle(row)) continue;
      vector.divide(row, etas, first);
      for (let k = first + 1; k < etaStarts[eta + 1]; k++) {
        vector.subtractProduct(etaRows[k], etas, k, vector, row);
      }
    }
  }

  /** vector ← B⁻ᵀ · vector */
  solveTransposed(vector: WideVector): void {
    const { etas, etaRows, etaStarts } = this;
    for (let eta = etaStarts.length - 2; eta >= 0; eta--) {
      const first = etaStarts[eta];
      const row = etaRows[first];
      for (let k = first + 1; k < etaStarts[eta + 1]; k++) {
        if (vector.value(etaRows[k]) !== 0)
          vector.subtractProduct(row, etas, k, vector, etaRows[k]);
      }
      if (vector.settle(row)) vector.divide(row, etas, first);
    }
  }

  /** @param column The entering variable's, from `solveColumn`. */
  replace(row: number, variable: number, column: WideVector): void {
    this.record(row, column, row);
    for (let other = 0; other < this.head.length; other++) {
      if (other !== row && column.value(other) !== 0 && column.settle(other)) {
        this.record(other, column, other);
      }
    }
    this.close(row, variable);
  }

  /** For a column with no entry in the row of any earlier pivot. */
  private pivotAsItIs(row: number, variable: number): void {
    const { starts, indices } = this.columns;
    const [from, to] = [starts[variable], starts[variable + 1]];
    for (let k = from; k < to; k++) if (indices[k] === row) this.record(row, this.entries, k);
    for (let k = from; k < to; k++)
      if (indices[k] !== row) this.record(indices[k], this.entries, k);
    this.close(row, variable);
  }

  private record(row: number, from: WideVector, index: number): void {
    const count = this.etaRows.push(row);
    this.etas.reserve(count).copy(count - 1, from, index);
  }

  private close(row: number, variable: number): void {
    this.etaStarts.push(this.etaRows.length);
    this.head[row] = variable;
  }

  /** Gives rows to the columns that form a triangle, which cause no fill if they pivot last. */
  private peel(variables: readonly number[]): { triangle: number[]; nucleus: number[] } {
    const { starts, indices, structurals, rows } = this.columns;
    const { matrix } = this.program;
    const waiting = new Int32Array(structurals + rows);
    for (const variable of variables) waiting[variable] = starts[variable + 1] - starts[variable];
    const queue = variables.filter((variable) => waiting[variable] === 1);
    const triangle: number[] = [];
    for (const variable of queue) {
      if (waiting[variable] !== 1) continue;
      let entry = starts[variable];
      while (this.head[indices[entry]] !== NONE) entry++;
      const row = indices[entry];
      this.head[row] = variable;
      triangle.push(row);
      waiting[structurals + row] = 0;
      for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
        const other = matrix.indices[k];
        if (waiting[other] > 0 && --waiting[other] === 1) queue.push(other);
      }
    }
    const nucleus = variables.filter((variable) => waiting[variable] > 0);
    return { triangle, nucleus: nucleus.sort((a, b) => waiting[a] - waiting[b]) };
  }

  /** Among the rows without a pivot, the entry that is largest and has lost the fewest digits. */
  private bestPivot(column: WideVector): number {
    let [best, bestMerit] = [NONE, 0];
    for (let row = 0; row < this.head.length; row++) {
      const entry = Math.abs(column.value(row));
      if (this.head[row] !== NONE || entry <= DEPENDENT * column.size(row)) continue;
      const merit = entry * (entry / column.size(row));
      if (merit > bestMerit) [best, bestMerit] = [row, merit];
    }
    return best;
  }
}
