/** Sparse Gaussian elimination of the part of a basis that is not triangular, by Markowitz's rule. */
import { grown } from '../row-builder.js';
import { NEGLIGIBLE, PIVOT } from '../tolerances.js';
import type { Columns } from './columns.js';
import { DenseNucleus } from './dense-nucleus.js';
import type { EtaFile } from './eta-file.js';
import { Pivots } from './pivots.js';
import { Segments } from '../segments.js';

export const NONE = -1;
/** A pivot is at least this share of the largest entry in its column. */
const THRESHOLD = 0.1;
/** A pivot is looked for in this many of the shortest columns. */
const CANDIDATES = 3;
/** Once the shortest column fills this share of the rows, dense loops are faster. */
const DENSE = 0.15;
/** Past this many rows, a dense remainder costs more than a factorisation in HiGHS. */
const MOST_DENSE_ROWS = 900;

export class Nucleus {
  readonly pivots = new Pivots();
  /** About how many operations the last elimination took. */
  work = 0;
  private readonly columns = new Segments();
  /** By row: the columns that have had an entry there. */
  private readonly patterns = new Segments();
  private readonly dense: DenseNucleus;
  private rowCounts = new Int32Array(0);
  /** The waiting columns, in doubly linked lists by their length. */
  private firstOfLength = new Int32Array(0);
  private next = new Int32Array(0);
  private previous = new Int32Array(0);
  private shortest = 0;
  /** By row: the pivot column's entry over the pivot, and the last update that met the row. */
  private multipliers = new Float64Array(0);
  private metAt = new Int32Array(0);
  private updates = 0;
  private remainder = new Int32Array(0);

  constructor(
    private readonly matrix: Columns,
    private readonly lower: EtaFile,
  ) {
    this.dense = new DenseNucleus(this.columns, this.pivots, lower);
  }

  /**
   * Writes the lower factor, and leaves the upper one in `pivots`, by place in `variables`. Dependent
   * variables get no pivot. False means that the nucleus is too dense.
   * @param head By row: NONE if it is in the nucleus.
   */
  eliminate(variables: Int32Array, head: Int32Array): boolean {
    let rows = this.load(variables, head);
    for (let waiting = variables.length; waiting > 0 && rows > 0; waiting--) {
      while (this.firstOfLength[this.shortest] === NONE) this.shortest++;
      if (this.shortest > 2 && this.shortest >= DENSE * rows) return this.finishDensely();
      if (this.pivotOrDrop()) rows--;
    }
    return true;
  }

  /** Returns the number of rows. */
  private load(variables: Int32Array, head: Int32Array): number {
    const { rows, starts, indices, values } = this.matrix;
    const { columns, patterns } = this;
    const count = variables.length;
    this.pivots.reset(count);
    columns.reset(count);
    patterns.reset(rows);
    this.next = grown(this.next, count);
    this.previous = grown(this.previous, count);
    this.firstOfLength = grown(this.firstOfLength, rows + 1).fill(NONE, 0, rows + 1);
    this.multipliers = grown(this.multipliers, rows);
    this.metAt = grown(this.metAt, rows).fill(0, 0, rows);
    this.work = this.updates = this.shortest = 0;
    const rowCounts = (this.rowCounts = grown(this.rowCounts, rows)).fill(0, 0, rows);
    for (let column = 0; column < count; column++) {
      const variable = variables[column];
      columns.open(column, starts[variable + 1] - starts[variable]);
      for (let k = starts[variable], end = starts[variable + 1]; k < end; k++) {
        if (head[indices[k]] !== NONE) continue;
        columns.push(column, indices[k], values[k]);
        rowCounts[indices[k]]++;
      }
      this.link(column);
    }
    let size = 0;
    for (let row = 0; row < rows; row++) {
      if (rowCounts[row] === 0) continue;
      patterns.open(row, rowCounts[row]);
      size++;
    }
    for (let column = 0; column < count; column++) {
      for (let k = columns.starts[column], end = k + columns.lengths[column]; k < end; k++) {
        patterns.push(columns.indices[k], column, 0);
      }
    }
    return size;
  }

  /** Takes one column off the lists: the best pivot's, or one that has nothing left to pivot on. */
  private pivotOrDrop(): boolean {
    const { starts, lengths, indices, values } = this.columns;
    const { rowCounts, firstOfLength, next } = this;
    let [bestColumn, bestPlace, leastFill] = [NONE, NONE, Infinity];
    let length = this.shortest;
    let column = firstOfLength[length];
    for (let tried = 0; tried < CANDIDATES && leastFill > (length - 1) * (length - 1); tried++) {
      if (column === NONE && length < this.matrix.rows) column = firstOfLength[++length];
      if (column === NONE) continue;
      const end = starts[column] + lengths[column];
      let largest = 0;
      for (let k = starts[column]; k < end; k++) largest = Math.max(largest, Math.abs(values[k]));
      if (!(largest >= PIVOT)) {
        this.retire(column);
        lengths[column] = 0;
        return false;
      }
      for (let k = starts[column]; k < end; k++) {
        const size = Math.abs(values[k]) / largest;
        // Of two pivots with the same fill, the larger wins.
        const fill = (rowCounts[indices[k]] - 1) * (length - 1) - size / 2;
        if (size < THRESHOLD || fill >= leastFill) continue;
        bestColumn = column;
        bestPlace = k;
        leastFill = fill;
      }
      column = next[column];
    }
    this.pivot(bestColumn, bestPlace);
    return true;
  }

  private pivot(column: number, place: number): void {
    const { columns, patterns, multipliers, lower } = this;
    const row = columns.indices[place];
    const pivot = columns.values[place];
    this.retire(column);
    columns.remove(column, place);
    const from = columns.starts[column];
    const to = from + columns.lengths[column];
    columns.lengths[column] = 0;
    lower.reserve(to - from);
    for (let k = from; k < to; k++) {
      const multiplier = (multipliers[columns.indices[k]] = columns.values[k] / pivot);
      lower.entry(columns.indices[k], multiplier);
    }
    lower.close(row, 1);
    this.pivots.add(row, column, pivot);
    for (let k = patterns.starts[row], end = k + patterns.lengths[row]; k < end; k++) {
      const other = patterns.indices[k];
      if (columns.lengths[other] > 0) this.update(other, row, from, to);
    }
    this.rowCounts[row] = 0;
    for (let k = from; k < to; k++) multipliers[columns.indices[k]] = 0;
  }

  /** Clears a column's entry in the pivot row with the pivot column, which lies at `from` in the pool. */
  private update(column: number, pivotRow: number, from: number, to: number): void {
    const { columns, patterns, multipliers, metAt, rowCounts } = this;
    columns.reserve(column, to - from);
    const { starts, lengths, indices, values } = columns;
    let place = starts[column];
    const end = place + lengths[column] - 1;
    while (place <= end && indices[place] !== pivotRow) place++;
    if (place > end) return;
    const factor = values[place];
    this.unlink(column);
    columns.remove(column, place);
    this.pivots.addEntry(pivotRow, column, factor);
    const update = ++this.updates;
    for (let k = end - 1; k >= starts[column] && from < to; k--) {
      const row = indices[k];
      if (multipliers[row] === 0) continue;
      metAt[row] = update;
      if (Math.abs((values[k] -= factor * multipliers[row])) >= NEGLIGIBLE) continue;
      columns.remove(column, k);
      rowCounts[row]--;
    }
    for (let k = from; k < to; k++) {
      const row = indices[k];
      if (metAt[row] === update || multipliers[row] === 0) continue;
      columns.push(column, row, -factor * multipliers[row]);
      patterns.reserve(row, 1);
      patterns.push(row, column, 0);
      rowCounts[row]++;
    }
    this.work += 3 * lengths[column];
    this.link(column);
  }

  private finishDensely(): boolean {
    const { rows } = this.matrix;
    const list = (this.remainder = grown(this.remainder, rows + this.next.length));
    let size = 0;
    for (let row = 0; row < rows; row++) if (this.rowCounts[row] > 0) list[size++] = row;
    if (size > MOST_DENSE_ROWS) return false;
    let end = size;
    for (let length = this.shortest; length <= size; length++) {
      for (let column = this.firstOfLength[length]; column !== NONE; column = this.next[column]) {
        list[end++] = column;
      }
    }
    this.work += size ** 3 / 3;
    this.dense.eliminate(list.subarray(0, size), list.subarray(size, end));
    return true;
  }

  private retire(column: number): void {
    const { starts, lengths, indices } = this.columns;
    this.unlink(column);
    for (let k = starts[column], end = k + lengths[column]; k < end; k++) {
      this.rowCounts[indices[k]]--;
    }
  }

  private link(column: number): void {
    const length = this.columns.lengths[column];
    const first = (this.next[column] = this.firstOfLength[length]);
    if (first !== NONE) this.previous[first] = column;
    this.previous[column] = NONE;
    this.firstOfLength[length] = column;
    if (length < this.shortest) this.shortest = length;
  }

  private unlink(column: number): void {
    const before = this.previous[column];
    const after = this.next[column];
    if (before === NONE) this.firstOfLength[this.columns.lengths[column]] = after;
    else this.next[before] = after;
    if (after !== NONE) this.previous[after] = before;
  }
}
