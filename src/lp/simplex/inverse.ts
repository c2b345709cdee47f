/** Rounding builds up in an inverse, so it is made afresh after this many pivots. */
const MOST_UPDATES = 400;

/**
 * The inverse of a small, dense basis, written out. A caller that solves one matrix again and again
 * keeps it beside its basis, and so spares the factorisation, which costs more than a few pivots.
 */
export class Inverse {
  /** The basis that it belongs to, row by row. Absent while it holds nothing. */
  basis: Int32Array | undefined;
  private rows = 0;
  /** By columns. */
  private cells = new Float64Array(0);
  private updates = 0;

  fits(start: Int32Array): boolean {
    const { basis } = this;
    if (basis?.length !== start.length || this.updates >= MOST_UPDATES) return false;
    for (let row = 0; row < start.length; row++) if (basis[row] !== start[row]) return false;
    return true;
  }

  copy(other: Inverse | undefined): this {
    this.basis = other?.basis;
    if (!other?.basis) return this;
    this.resize(other.rows);
    this.cells.set(other.cells);
    this.updates = other.updates;
    return this;
  }

  /** @param solve Multiplies a vector by the inverse, in place. */
  fill(rows: number, solve: (vector: Float64Array) => void): void {
    this.resize(rows);
    this.cells.fill(0);
    this.updates = 0;
    for (let row = 0; row < rows; row++) {
      this.cells[row * rows + row] = 1;
      solve(this.cells.subarray(row * rows, (row + 1) * rows));
    }
  }

  /** result ← inverse · vector */
  multiply(vector: Float64Array, result: Float64Array): void {
    const { rows, cells } = this;
    for (let i = 0; i < rows; i++) result[i] = 0;
    // Two columns at a time halve the writes.
    let held = -1;
    for (let column = 0; column < rows; column++) {
      const b = vector[column];
      if (b === 0) continue;
      if (held < 0) {
        held = column;
        continue;
      }
      const a = vector[held];
      for (let i = 0, p = held * rows, q = column * rows; i < rows; i++) {
        result[i] += a * cells[p + i] + b * cells[q + i];
      }
      held = -1;
    }
    for (let i = 0; i < rows && held >= 0; i++) result[i] += vector[held] * cells[held * rows + i];
  }

  /** result ← inverseᵀ · vector */
  multiplyTransposed(vector: Float64Array, result: Float64Array): void {
    const { rows, cells } = this;
    for (let column = 0, at = 0; column < rows; column++, at += rows) {
      let even = rows % 2 === 1 ? cells[at] * vector[0] : 0;
      let odd = 0;
      for (let i = rows % 2; i < rows; i += 2) {
        even += cells[at + i] * vector[i];
        odd += cells[at + i + 1] * vector[i + 1];
      }
      result[column] = even + odd;
    }
  }

  /** result ← factor × one row of the inverse */
  row(row: number, factor: number, result: Float64Array): void {
    const { rows, cells } = this;
    for (let column = 0; column < rows; column++)
      result[column] = factor * cells[column * rows + row];
  }

  /** @param entering The inverse times the column that enters at this row. */
  update(row: number, entering: Float64Array): void {
    const { rows, cells } = this;
    const scale = 1 / entering[row];
    for (let column = 0; column < rows; column += 2) {
      const p = column * rows;
      const q = column + 1 < rows ? p + rows : p;
      const a = cells[p + row] * scale;
      const b = q > p ? cells[q + row] * scale : 0;
      for (let i = 0; i < rows; i++) {
        const entry = entering[i];
        cells[p + i] -= a * entry;
        cells[q + i] -= b * entry;
      }
      cells[q + row] = b;
      cells[p + row] = a;
    }
    this.updates++;
  }

  private resize(rows: number): void {
    if (rows !== this.rows) this.cells = new Float64Array(rows * rows);
    this.rows = rows;
  }
}
