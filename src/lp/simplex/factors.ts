import { EtaFile } from './eta-file.js';

/** Transposing the factors costs about as much as this many solves without their transposes. */
const SOLVES_BEFORE_TRANSPOSING = 4;

/** The inverse of a basis: its two triangular factors, and one elimination per pivot since. */
export class Factors {
  readonly lower = new EtaFile();
  readonly upper = new EtaFile();
  readonly updates = new EtaFile();
  private readonly lowerTransposed = new EtaFile();
  private readonly upperTransposed = new EtaFile();
  private hasTransposes = false;
  private rows = 0;

  clear(rows: number): void {
    this.rows = rows;
    this.lower.clear();
    this.upper.clear();
    this.updates.clear();
    this.hasTransposes = false;
  }

  /** vector ← B⁻¹ · vector */
  solve(vector: Float64Array): void {
    this.lower.solve(vector);
    this.upper.solve(vector);
    this.updates.solve(vector);
  }

  /** vector ← B⁻ᵀ · vector */
  solveTransposed(vector: Float64Array): void {
    this.updates.solveTransposed(vector);
    this.upper.solveTransposed(vector);
    this.lower.solveTransposed(vector);
  }

  /**
   * The same for a vector of few entries. The two ways round differently, so the choice rests on the
   * pivots made, and never on whether the transposes are at hand.
   */
  solveTransposedSparse(vector: Float64Array): void {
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
}
