/**
 * Factorises a basis. Bases of recourse problems are nearly triangular, so singleton columns and
 * rows are peeled off, and only the small nucleus that remains is eliminated as a dense matrix.
 */
import type { SparseMatrix } from '../program.js';
import { grown } from '../row-builder.js';
import { NEGLIGIBLE, PIVOT } from '../tolerances.js';
import type { Columns } from './columns.js';
import type { EtaFile } from './eta-file.js';

/** Past this many cells, a dense nucleus costs more than a sparse factorisation in HiGHS. */
const LARGEST_NUCLEUS = 700 * 700;
/** A smaller entry is not taken as a singleton row's pivot, which would magnify its column. */
const SAFE_PIVOT = 1e-4;
const NONE = -1;

export class Factoriser {
  /** By row: the variable that pivots there. */
  head = new Int32Array(0);
  /** By variable: its entries in rows without a pivot, or NONE if it is not waiting for one. */
  private waiting = new Int32Array(0);
  private rowCount = new Int32Array(0);
  /** By row: the exclusive-or of its waiting variables, which names the last one left. */
  private rowMembers = new Int32Array(0);
  private queue = new Int32Array(0);
  private upperRows = new Int32Array(0);
  private upperCount = 0;
  private dense = new Float64Array(0);

  constructor(
    private readonly columns: Columns,
    private readonly etas: EtaFile,
  ) {}

  /**
   * Makes a basis from any list of distinct variables: dependent ones are dropped, and logicals
   * cover the rows that are left. False means that the basis is too dense for this method.
   */
  factorise(matrix: SparseMatrix, variables: Int32Array): boolean {
    const { rows, structurals } = this.columns;
    let basics = variables;
    for (let attempt = 0; attempt < 3; attempt++) {
      this.reset(basics);
      this.peelColumns(matrix, basics);
      this.peelRows(basics);
      if (!this.eliminateNucleus(basics)) return false;
      const head = this.head.subarray(0, rows);
      if (!head.includes(NONE)) {
        for (let k = this.upperCount - 1; k >= 0; k--) this.emitColumn(this.upperRows[k]);
        return true;
      }
      basics = head.map((variable, row) => (variable === NONE ? structurals + row : variable));
    }
    return false;
  }

  private reset(basics: Int32Array): void {
    const { rows, structurals, starts } = this.columns;
    this.head = grown(this.head, rows).fill(NONE, 0, rows);
    this.waiting = grown(this.waiting, structurals + rows).fill(NONE, 0, structurals + rows);
    this.rowCount = grown(this.rowCount, rows).fill(0, 0, rows);
    this.rowMembers = grown(this.rowMembers, rows).fill(0, 0, rows);
    this.queue = grown(this.queue, basics.length + rows);
    this.upperRows = grown(this.upperRows, rows);
    this.upperCount = 0;
    this.etas.clear();
    for (let k = 0; k < basics.length; k++) {
      this.waiting[basics[k]] = starts[basics[k] + 1] - starts[basics[k]];
    }
  }

  /** Columns with one entry left form an upper triangle, which is solved last. */
  private peelColumns(matrix: SparseMatrix, basics: Int32Array): void {
    const { structurals, starts, indices, values } = this.columns;
    const { head, waiting, queue } = this;
    let queued = 0;
    for (let k = 0; k < basics.length; k++)
      if (waiting[basics[k]] === 1) queue[queued++] = basics[k];
    for (let next = 0; next < queued; next++) {
      const variable = queue[next];
      if (waiting[variable] !== 1) continue;
      let entry = starts[variable];
      while (head[indices[entry]] !== NONE) entry++;
      if (Math.abs(values[entry]) < PIVOT) continue;
      const row = indices[entry];
      head[row] = variable;
      waiting[variable] = NONE;
      waiting[structurals + row] = NONE;
      this.upperRows[this.upperCount++] = row;
      for (let k = matrix.starts[row], end = matrix.starts[row + 1]; k < end; k++) {
        const other = matrix.indices[k];
        if (waiting[other] > 0 && --waiting[other] === 1) queue[queued++] = other;
      }
    }
  }

  /** Rows with one entry left form a lower triangle, which is solved first. */
  private peelRows(basics: Int32Array): void {
    const { rows, starts, indices, values } = this.columns;
    const { head, waiting, queue, rowCount, rowMembers } = this;
    for (let b = 0; b < basics.length; b++) {
      const variable = basics[b];
      if (waiting[variable] <= 0) continue;
      for (let k = starts[variable]; k < starts[variable + 1]; k++) {
        rowCount[indices[k]]++;
        rowMembers[indices[k]] ^= variable;
      }
    }
    let queued = 0;
    for (let row = 0; row < rows; row++) {
      if (head[row] === NONE && rowCount[row] === 1) queue[queued++] = row;
    }
    for (let next = 0; next < queued; next++) {
      const row = queue[next];
      if (rowCount[row] !== 1) continue;
      const variable = rowMembers[row];
      let entry = starts[variable];
      while (indices[entry] !== row) entry++;
      if (Math.abs(values[entry]) < SAFE_PIVOT) continue;
      head[row] = variable;
      waiting[variable] = NONE;
      this.emitColumn(row);
      for (let k = starts[variable]; k < starts[variable + 1]; k++) {
        const other = indices[k];
        rowMembers[other] ^= variable;
        if (--rowCount[other] === 1 && head[other] === NONE) queue[queued++] = other;
      }
    }
  }

  /** Gaussian elimination with partial pivoting, column by column. */
  private eliminateNucleus(basics: Int32Array): boolean {
    const { rows, starts, indices, values } = this.columns;
    const { head, waiting, etas, queue: nucleusRows, rowMembers: placeOf } = this;
    const variables: number[] = [];
    for (let b = 0; b < basics.length; b++) if (waiting[basics[b]] > 0) variables.push(basics[b]);
    if (variables.length === 0) return true;
    variables.sort((a, b) => waiting[a] - waiting[b]);
    let size = 0;
    for (let row = 0; row < rows; row++) {
      placeOf[row] = head[row] === NONE ? size : NONE;
      if (head[row] === NONE) nucleusRows[size++] = row;
    }
    if (size * variables.length > LARGEST_NUCLEUS) return false;
    const dense = (this.dense = grown(this.dense, size * size + size));

    // Column p of `dense` holds U down to its pivot and L below it, with rows in pivot order.
    let pivots = 0;
    for (const variable of variables) {
      if (pivots === size) break;
      const column = pivots * size;
      dense.fill(0, column, column + size);
      for (let k = starts[variable]; k < starts[variable + 1]; k++) {
        if (placeOf[indices[k]] !== NONE) dense[column + placeOf[indices[k]]] = values[k];
      }
      for (let p = 0; p < pivots; p++) {
        const factor = dense[column + p];
        if (factor === 0) continue;
        for (let i = p + 1, from = p * size; i < size; i++) {
          dense[column + i] -= factor * dense[from + i];
        }
      }
      let best = pivots;
      for (let i = pivots + 1; i < size; i++) {
        if (Math.abs(dense[column + i]) > Math.abs(dense[column + best])) best = i;
      }
      const pivot = dense[column + best];
      if (Math.abs(pivot) < PIVOT) continue;
      this.swapNucleusRows(pivots, best, size);
      for (let i = pivots + 1; i < size; i++) dense[column + i] /= pivot;
      head[nucleusRows[pivots++]] = variable;
    }
    if (pivots < size) return true;

    for (let p = 0; p < size - 1; p++) {
      this.emitDense(p * size, p + 1, size);
      etas.close(nucleusRows[p], 1);
    }
    for (let p = size - 1; p >= 0; p--) {
      const variable = head[nucleusRows[p]];
      this.emitDense(p * size, 0, p);
      for (let k = starts[variable]; k < starts[variable + 1]; k++) {
        if (placeOf[indices[k]] === NONE) etas.entry(indices[k], values[k]);
      }
      etas.close(nucleusRows[p], dense[p * size + p]);
    }
    return true;
  }

  private swapNucleusRows(pivot: number, other: number, size: number): void {
    const { dense, queue: nucleusRows, rowMembers: placeOf } = this;
    for (let column = 0; column <= pivot * size; column += size) {
      const held = dense[column + pivot];
      dense[column + pivot] = dense[column + other];
      dense[column + other] = held;
    }
    const row = nucleusRows[other];
    placeOf[(nucleusRows[other] = nucleusRows[pivot])] = other;
    placeOf[(nucleusRows[pivot] = row)] = pivot;
  }

  private emitDense(column: number, from: number, to: number): void {
    const { dense, etas, queue: nucleusRows } = this;
    for (let i = from; i < to; i++) {
      if (Math.abs(dense[column + i]) > NEGLIGIBLE) etas.entry(nucleusRows[i], dense[column + i]);
    }
  }

  private emitColumn(row: number): void {
    const { starts, indices, values } = this.columns;
    const variable = this.head[row];
    let pivot = 0;
    for (let k = starts[variable], end = starts[variable + 1]; k < end; k++) {
      if (indices[k] === row) pivot = values[k];
      else this.etas.entry(indices[k], values[k]);
    }
    this.etas.close(row, pivot);
  }
}
