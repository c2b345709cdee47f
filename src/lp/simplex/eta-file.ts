import { grown } from '../row-builder.js';
import { NEGLIGIBLE } from '../tolerances.js';
import { scatter } from '../scatter.js';

/** A matrix's inverse as a product of elementary eliminations, each with one pivot. */
export class EtaFile {
  count = 0;
  entries = 0;
  private pivotRows = new Int32Array(64);
  private inversePivots = new Float64Array(64);
  private starts = new Int32Array(64);
  private indices = new Int32Array(256);
  private values = new Float64Array(256);
  /** By row, while transposing. */
  private cursors = new Int32Array(0);

  clear(): void {
    this.count = 0;
    this.entries = 0;
  }

  /** Makes room for so many more entries. */
  reserve(entries: number): void {
    if (this.entries + entries <= this.indices.length) return;
    this.indices = grown(this.indices, this.entries + entries);
    this.values = grown(this.values, this.entries + entries);
  }

  /** Adds an entry, off the pivot row, to the open elimination. Its room must be reserved. */
  entry(row: number, value: number): void {
    this.indices[this.entries] = row;
    this.values[this.entries++] = value;
  }

  close(pivotRow: number, pivot: number): void {
    if (pivot === 1 && this.entries === this.starts[this.count]) return;
    if (this.count + 2 > this.starts.length) this.reserveEliminations(this.count);
    this.pivotRows[this.count] = pivotRow;
    this.inversePivots[this.count] = 1 / pivot;
    this.starts[++this.count] = this.entries;
  }

  /** vector ← inverse · vector. An elimination whose pivot row holds zero costs nothing. */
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
      scatter(vector, -value, indices, values, starts[eta], starts[eta + 1]);
    }
  }

  /** vector ← inverseᵀ · vector, which reads every entry. */
  solveTransposed(vector: Float64Array): void {
    const { pivotRows, inversePivots, starts, indices, values } = this;
    for (let eta = this.count - 1, k = this.entries - 1; eta >= 0; eta--) {
      const row = pivotRows[eta];
      let sum = vector[row];
      for (const start = starts[eta]; k >= start; k--) sum -= vector[indices[k]] * values[k];
      vector[row] = Math.abs(sum) < NEGLIGIBLE ? 0 : sum * inversePivots[eta];
    }
  }

  /**
   * Becomes the file whose `solve` is the other's `solveTransposed`. The other must be triangular:
   * each row pivots at most once, and has entries only before it does.
   */
  transpose(other: EtaFile, rows: number): void {
    const { count, entries, pivotRows, starts, indices, values } = other;
    const cursors = (this.cursors = grown(this.cursors, rows)).fill(0, 0, rows);
    this.clear();
    this.reserve(entries);
    this.reserveEliminations(rows);
    for (let k = 0; k < entries; k++) cursors[indices[k]]++;
    // The rows that never pivot come first. The others are marked by a negative count.
    for (let eta = 0; eta < count; eta++) cursors[pivotRows[eta]] = ~cursors[pivotRows[eta]];
    for (let row = 0; row < rows; row++) if (cursors[row] > 0) this.open(row, cursors[row], 1);
    for (let eta = count - 1; eta >= 0; eta--) {
      this.open(pivotRows[eta], ~cursors[pivotRows[eta]], other.inversePivots[eta]);
    }
    for (let eta = 0; eta < count; eta++) {
      for (let k = starts[eta], end = starts[eta + 1]; k < end; k++) {
        const place = cursors[indices[k]]++;
        this.indices[place] = pivotRows[eta];
        this.values[place] = values[k];
      }
    }
  }

  private open(row: number, entries: number, inversePivot: number): void {
    if (entries === 0 && inversePivot === 1) return;
    this.cursors[row] = this.entries;
    this.pivotRows[this.count] = row;
    this.inversePivots[this.count] = inversePivot;
    this.starts[++this.count] = this.entries += entries;
  }

  private reserveEliminations(count: number): void {
    this.starts = grown(this.starts, count + 2);
    this.pivotRows = grown(this.pivotRows, this.starts.length);
    this.inversePivots = grown(this.inversePivots, this.starts.length);
  }
}
