import { grown } from '../row-builder.js';
import { NEGLIGIBLE } from '../tolerances.js';

/** The inverse of a basis as a product of elementary eliminations, each with one pivot. */
export class EtaFile {
  private count = 0;
  private entries = 0;
  private pivotRows = new Int32Array(64);
  private inversePivots = new Float64Array(64);
  private starts = new Int32Array(64);
  private indices = new Int32Array(256);
  private values = new Float64Array(256);

  clear(): void {
    this.count = 0;
    this.entries = 0;
  }

  /** Adds an entry, off the pivot row, to the open elimination. */
  entry(row: number, value: number): void {
    if (this.entries === this.indices.length) {
      this.indices = grown(this.indices, this.entries + 1);
      this.values = grown(this.values, this.entries + 1);
    }
    this.indices[this.entries] = row;
    this.values[this.entries++] = value;
  }

  close(pivotRow: number, pivot: number): void {
    if (this.count + 2 > this.starts.length) {
      this.starts = grown(this.starts, this.count + 2);
      this.pivotRows = grown(this.pivotRows, this.count + 2);
      this.inversePivots = grown(this.inversePivots, this.count + 2);
    }
    this.pivotRows[this.count] = pivotRow;
    this.inversePivots[this.count] = 1 / pivot;
    this.starts[++this.count] = this.entries;
  }

  /** vector ← B⁻¹ · vector */
  solve(vector: Float64Array): void {
    const { count, pivotRows, inversePivots, starts, indices, values } = this;
    for (let eta = 0; eta < count; eta++) {
      const row = pivotRows[eta];
      if (vector[row] === 0) continue;
      if (Math.abs(vector[row]) < NEGLIGIBLE) {
        vector[row] = 0;
        continue;
      }
      const value = (vector[row] *= inversePivots[eta]);
      for (let k = starts[eta], end = starts[eta + 1]; k < end; k++) {
        vector[indices[k]] -= value * values[k];
      }
    }
  }

  /** vector ← B⁻ᵀ · vector */
  solveTransposed(vector: Float64Array): void {
    const { pivotRows, inversePivots, starts, indices, values } = this;
    for (let eta = this.count - 1, k = this.entries - 1; eta >= 0; eta--) {
      const row = pivotRows[eta];
      let sum = vector[row];
      for (const start = starts[eta]; k >= start; k--) sum -= vector[indices[k]] * values[k];
      vector[row] = Math.abs(sum) < NEGLIGIBLE ? 0 : sum * inversePivots[eta];
    }
  }
}
