/**
 * Factorises a basis. Bases of recourse problems are nearly triangular, so singleton columns and
 * rows are peeled off, and only the nucleus that remains is eliminated.
 */
import type { SparseMatrix } from '../program.js';
import { grown } from '../row-builder.js';
import { PIVOT } from '../tolerances.js';
import type { Columns } from './columns.js';
import type { EtaFile } from './eta-file.js';
import type { Factors } from './factors.js';
import type { Inverse } from './inverse.js';
import { NONE, Nucleus } from './nucleus.js';

/** A smaller entry is not taken as a singleton row's pivot, which would magnify its column. */
const SAFE_PIVOT = 1e-4;

export class Factoriser {
  /** By row: the variable that pivots there. The simplex method changes it as it goes. */
  head = new Int32Array(0);
  /** About how many operations the factorisation took. */
  work = 0;
  /** By variable: its entries in rows without a pivot, or NONE if it is not waiting for one. */
  private waiting = new Int32Array(0);
  private rowCount = new Int32Array(0);
  /** By row: the exclusive-or of its waiting variables, which names the last one left. */
  private rowMembers = new Int32Array(0);
  private queue = new Int32Array(0);
  private upperRows = new Int32Array(0);
  private upperCount = 0;
  private readonly nucleus: Nucleus;
  /** What the factors were made from, and the head that they had. */
  private readonly made = { load: NONE, count: 0, basics: this.head, head: this.head };

  constructor(
    private readonly columns: Columns,
    private readonly factors: Factors,
  ) {
    this.nucleus = new Nucleus(columns, factors.lower);
  }

  /**
   * Makes a basis from any list of distinct variables: dependent ones are dropped, and logicals
   * cover the rows that are left. False means that the basis is too dense for this method.
   */
  factorise(matrix: SparseMatrix, basics: Int32Array): boolean {
    const { made, factors } = this;
    const { rows, structurals, loads } = this.columns;
    if (this.hasFactorised(basics)) {
      factors.updates.clear();
      this.head.set(made.head.subarray(0, rows));
      return true;
    }
    made.load = NONE;
    this.reset(basics);
    this.peelColumns(matrix, basics);
    this.peelRows(basics);
    if (!this.eliminateNucleus(basics)) return false;
    for (let k = this.upperCount - 1; k >= 0; k--)
      this.emitColumn(this.upperRows[k], factors.upper);
    // No elimination touches a row without a pivot, so its logical needs none.
    const { head } = this;
    for (let row = 0; row < rows; row++) if (head[row] === NONE) head[row] = structurals + row;
    this.work += factors.lower.entries + factors.upper.entries;
    (made.basics = grown(made.basics, basics.length)).set(basics);
    (made.head = grown(made.head, rows)).set(head.subarray(0, rows));
    [made.load, made.count] = [loads, basics.length];
    return true;
  }

  /** Takes a whole basis with its inverse. */
  adopt(basics: Int32Array, inverse: Inverse): void {
    (this.head = grown(this.head, basics.length)).set(basics);
    this.factors.use(inverse, basics.length);
    this.made.load = NONE;
    this.work = 0;
  }

  /** Scenarios that differ only in their sides and costs often start from one basis. */
  private hasFactorised(basics: Int32Array): boolean {
    const { load, count, basics: before } = this.made;
    if (load !== this.columns.loads || count !== basics.length) return false;
    for (let k = 0; k < count; k++) if (before[k] !== basics[k]) return false;
    return true;
  }

  private reset(basics: Int32Array): void {
    const { rows, structurals, starts, indices } = this.columns;
    this.head = grown(this.head, rows).fill(NONE, 0, rows);
    this.waiting = grown(this.waiting, structurals + rows).fill(NONE, 0, structurals + rows);
    this.rowCount = grown(this.rowCount, rows).fill(0, 0, rows);
    this.rowMembers = grown(this.rowMembers, rows).fill(0, 0, rows);
    this.queue = grown(this.queue, basics.length + rows);
    this.upperRows = grown(this.upperRows, rows);
    this.upperCount = this.work = 0;
    this.factors.clear(rows);
    for (let k = 0; k < basics.length; k++) {
      if (basics[k] >= structurals) this.head[basics[k] - structurals] = basics[k];
    }
    const { head, waiting } = this;
    for (let b = 0; b < basics.length; b++) {
      const variable = basics[b];
      if (variable >= structurals) continue;
      let count = 0;
      for (let k = starts[variable], end = starts[variable + 1]; k < end; k++) {
        if (head[indices[k]] === NONE) count++;
      }
      waiting[variable] = count;
    }
  }

  /** Columns with one entry left form an upper triangle, which is solved last. */
  private peelColumns(matrix: SparseMatrix, basics: Int32Array): void {
    const { starts, indices, values } = this.columns;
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
      this.emitColumn(row, this.factors.lower);
      for (let k = starts[variable]; k < starts[variable + 1]; k++) {
        const other = indices[k];
        rowMembers[other] ^= variable;
        if (--rowCount[other] === 1 && head[other] === NONE) queue[queued++] = other;
      }
    }
  }

  private eliminateNucleus(basics: Int32Array): boolean {
    const { starts, indices, values } = this.columns;
    const { head, waiting, nucleus, queue: variables } = this;
    const { upper } = this.factors;
    let count = 0;
    for (let b = 0; b < basics.length; b++)
      if (waiting[basics[b]] > 0) variables[count++] = basics[b];
    if (count === 0) return true;
    if (!nucleus.eliminate(variables.subarray(0, count), head)) return false;
    const { pivots } = nucleus;
    for (let p = pivots.count - 1; p >= 0; p--) {
      const variable = variables[pivots.columns[p]];
      upper.reserve(p + starts[variable + 1] - starts[variable]);
      pivots.writeEntries(pivots.columns[p], upper);
      for (let k = starts[variable], end = starts[variable + 1]; k < end; k++) {
        if (head[indices[k]] !== NONE) upper.entry(indices[k], values[k]);
      }
      upper.close(pivots.rows[p], pivots.values[p]);
    }
    for (let p = 0; p < pivots.count; p++) head[pivots.rows[p]] = variables[pivots.columns[p]];
    this.work = nucleus.work;
    return true;
  }

  private emitColumn(row: number, factor: EtaFile): void {
    const { starts, indices, values } = this.columns;
    const variable = this.head[row];
    let pivot = 0;
    factor.reserve(starts[variable + 1] - starts[variable]);
    for (let k = starts[variable], end = starts[variable + 1]; k < end; k++) {
      if (indices[k] === row) pivot = values[k];
      else factor.entry(indices[k], values[k]);
    }
    factor.close(row, pivot);
  }
}
