import { grown } from '../row-builder.js';
import { NEGLIGIBLE } from '../tolerances.js';

/** A vector with its nonzeros listed. */
export class ListedVector {
  values = new Float64Array(0);
  places = new Int32Array(0);
  count = 0;

  reset(size: number): void {
    this.values = grown(this.values, size).fill(0, 0, size);
    this.places = grown(this.places, size);
    this.count = 0;
  }

  clear(): void {
    const { values, places, count } = this;
    for (let k = 0; k < count; k++) values[places[k]] = 0;
    this.count = 0;
  }

  /** Lists what has been written into `values`, and drops what cancelled. */
  list(size: number): void {
    const { values, places } = this;
    let count = 0;
    for (let k = 0; k < size; k++) {
      if (values[k] === 0) continue;
      if (Math.abs(values[k]) < NEGLIGIBLE) values[k] = 0;
      else places[count++] = k;
    }
    this.count = count;
  }
}

/**
 * The inverse of a basis of the linking rows, by columns. It starts as the identity, and a column is
 * stored only once a pivot changes it, so a row that never binds costs next to nothing.
 */
export class WorkingInverse {
  /** By position in the basis: the squared norm of its row. */
  norms = new Float64Array(0);
  private size = 0;
  private cells = new Float64Array(0);
  /** By linking row: where its column starts in `cells`, or −1. */
  private offsets = new Int32Array(0);
  private rows = new Int32Array(0);
  /** How many columns are. */
  stored = 0;
  /** The stored columns that `transform` adds up. */
  private chosen = new Int32Array(0);
  private factors = new Float64Array(0);

  reset(size: number): void {
    this.chosen = grown(this.chosen, size + 3);
    this.factors = grown(this.factors, size + 3);
    this.size = size;
    this.stored = 0;
    this.norms = grown(this.norms, size).fill(1, 0, size);
    this.offsets = grown(this.offsets, size).fill(-1, 0, size);
    this.rows = grown(this.rows, size);
  }

  /** result ← inverse · vector. The vector, which is by linking row, is left at zero. */
  transform(vector: Float64Array, result: ListedVector): void {
    const { cells, size, offsets, chosen, factors } = this;
    const { values } = result;
    let count = 0;
    for (let row = 0; row < size; row++) {
      const factor = vector[row];
      values[row] = offsets[row] < 0 ? factor : 0;
      if (factor === 0) continue;
      vector[row] = 0;
      if (offsets[row] < 0) continue;
      chosen[count] = offsets[row];
      factors[count++] = factor;
    }
    // Four columns at a time spare three quarters of the writes.
    for (let k = 0; k < count; k += 4) {
      for (let extra = count; extra < k + 4; extra++) factors[extra] = chosen[extra] = 0;
      const a = factors[k],
        b = factors[k + 1],
        c = factors[k + 2],
        d = factors[k + 3];
      const p = chosen[k],
        q = chosen[k + 1],
        r = chosen[k + 2],
        s = chosen[k + 3];
      for (let i = 0; i < size; i++) {
        values[i] += a * cells[p + i] + b * cells[q + i] + (c * cells[r + i] + d * cells[s + i]);
      }
    }
    result.list(size);
  }

  /** Writes sign × the inverse's row at this position. */
  row(position: number, sign: number, result: ListedVector): void {
    const { cells, size, rows } = this;
    const { values, places } = result;
    result.clear();
    let count = 0;
    if (this.offsets[position] < 0) values[(places[count++] = position)] = sign;
    for (let k = 0, cell = position; k < this.stored; k++, cell += size) {
      if (Math.abs(cells[cell]) >= NEGLIGIBLE)
        values[(places[count++] = rows[k])] = sign * cells[cell];
    }
    result.count = count;
  }

  /**
   * @param row As `row` wrote it with this sign.
   * @param column The inverse times the entering column.
   */
  pivot(position: number, sign: number, row: ListedVector, column: ListedVector): void {
    if (this.offsets[position] < 0) this.store(position);
    const { cells, norms, offsets } = this;
    const { values, places, count } = column;
    const scale = sign / values[position];
    let norm = 0;
    for (let r = 0; r < row.count; r++) {
      const offset = offsets[row.places[r]];
      const factor = scale * row.values[row.places[r]];
      for (let k = 0; k < count; k++) {
        const p = places[k];
        const before = cells[offset + p];
        const after = before - factor * values[p];
        cells[offset + p] = after;
        norms[p] += after * after - before * before;
      }
      cells[offset + position] = factor;
      norm += factor * factor;
    }
    norms[position] = norm;
  }

  /** The row at `position` becomes minus the sum of those at `positions`, which include it. */
  negateSum(position: number, positions: readonly number[]): void {
    const { cells, size } = this;
    let norm = 0;
    for (let offset = 0, end = this.stored * size; offset < end; offset += size) {
      let sum = 0;
      for (const p of positions) sum -= cells[offset + p];
      cells[offset + position] = sum;
      norm += sum * sum;
    }
    this.norms[position] = norm;
  }

  private store(row: number): void {
    const { size } = this;
    const offset = (this.offsets[row] = this.stored * size);
    this.rows[this.stored++] = row;
    this.cells = grown(this.cells, offset + size).fill(0, offset, offset + size);
    this.cells[offset + row] = 1;
  }
}
