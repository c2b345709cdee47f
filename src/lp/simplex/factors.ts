import { NEGLIGIBLE } from '../tolerances.js';
import { EtaFile } from './eta-file.js';
import type { Inverse } from './inverse.js';

/** Transposing the factors costs about as much as this many solves without their transposes. */
const SOLVES_BEFORE_TRANSPOSING = 4;
/** An inverse is worth writing out for this many rows, if the factors fill this share of it. */
const DENSE = { fewest: 20, most: 160, share: 0.3 };

/** The inverse of a basis: its two triangular factors, and one elimination per pivot since, or else all of it. */
export class Factors {
  readonly lower = new EtaFile();
  readonly upper = new EtaFile();
  readonly updates = new EtaFile();
  private readonly lowerTransposed = new EtaFile();
  private readonly upperTransposed = new EtaFile();
  private hasTransposes = false;
  private rows = 0;
  /** If present, it stands in for the factors. */
  inverse: Inverse | undefined;
  private result = new Float64Array(0);

  clear(rows: number): void {
    this.rows = rows;
    this.lower.clear();
    this.upper.clear();
    this.updates.clear();
    this.hasTransposes = false;
    this.inverse = undefined;
  }

  use(inverse: Inverse, rows: number): void {
    this.clear(rows);
    this.inverse = inverse;
    if (this.result.length !== rows) this.result = new Float64Array(rows);
  }

  get isDense(): boolean {
    const { rows, lower, upper } = this;
    const fits = rows >= DENSE.fewest && rows <= DENSE.most;
    return fits && lower.entries + upper.entries >= DENSE.share * rows * rows;
  }

  /** vector ← B⁻¹ · vector */
  solve(vector: Float64Array): void {
    if (this.inverse) {
      this.inverse.multiply(vector, this.result);
      return vector.set(this.result);
    }
    this.lower.solve(vector);
    this.upper.solve(vector);
    this.updates.solve(vector);
  }

  /** vector ← B⁻ᵀ · vector */
  solveTransposed(vector: Float64Array): void {
    if (this.inverse) {
      this.inverse.multiplyTransposed(vector, this.result);
      return vector.set(this.result);
    }
    this.updates.solveTransposed(vector);
    this.upper.solveTransposed(vector);
    this.lower.solveTransposed(vector);
  }

  /**
   * vector ← sign × one row of B⁻¹. The ways with and without the transposes round differently, so the
   * choice rests on the pivots made, and never on whether the transposes are at hand.
   */
  row(row: number, sign: number, vector: Float64Array): void {
    if (this.inverse) return this.inverse.row(row, sign, vector);
    vector.fill(0, 0, this.rows)[row] = sign;
    if (this.updates.count < SOLVES_BEFORE_TRANSPOSING) return this.solveTransposed(vector);
    if (!this.hasTransposes) {
      this.upperTransposed.transpose(this.upper, this.rows);
      this.lowerTransposed.transpose(this.lower, this.rows);
      this.hasTransposes = true;
    }
    this.updates.solveTransposed(vector);
    this.upperTransposed.solve(vector);
    this.lowerTransposed.solve(vector);
  }

  /** @param column B⁻¹ times the column that enters at this row. */
  update(row: number, column: Float64Array): void {
    if (this.inverse) return this.inverse.update(row, column);
    const { updates, rows } = this;
    updates.reserve(rows);
    for (let i = 0; i < rows; i++) {
      if (column[i] !== 0 && i !== row && Math.abs(column[i]) >= NEGLIGIBLE)
        updates.entry(i, column[i]);
    }
    updates.close(row, column[row]);
  }
}
