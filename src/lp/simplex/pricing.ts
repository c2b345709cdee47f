import { grown } from '../row-builder.js';

/** The basic variables' values by row, and the choice of the one that leaves the basis. */
export class Pricing {
  values = new Float64Array(0);
  /** An estimate of the squared norm of each row of the basis's inverse. */
  weights = new Float64Array(0);
  /** Widened by the tolerance. */
  private lower = new Float64Array(0);
  private upper = new Float64Array(0);
  /** Every row that is outside its bounds, and some that no longer are. */
  private listed = new Int32Array(0);
  private count = 0;
  private isListed = new Int8Array(0);
  private rows = 0;
  /** Relative to 1 + |bound|. */
  tolerance = 0;

  reset(rows: number, tolerance: number): void {
    [this.rows, this.tolerance] = [rows, tolerance];
    this.values = grown(this.values, rows);
    this.weights = grown(this.weights, rows);
    this.lower = grown(this.lower, rows);
    this.upper = grown(this.upper, rows);
    this.listed = grown(this.listed, rows);
    this.isListed = grown(this.isListed, rows);
  }

  setBounds(row: number, lower: number, upper: number): void {
    this.lower[row] = lower - this.tolerance * (1 + Math.abs(lower));
    this.upper[row] = upper + this.tolerance * (1 + Math.abs(upper));
  }

  /** To be called once `values` have been written. */
  checkAll(): void {
    const { values, lower, upper, listed, rows } = this;
    const isListed = this.isListed.fill(0, 0, rows);
    let count = 0;
    for (let row = 0; row < rows; row++) {
      if (values[row] < lower[row] || values[row] > upper[row])
        isListed[(listed[count++] = row)] = 1;
    }
    this.count = count;
  }

  /** Straight after `checkAll`, exactly the rows that are outside their bounds. */
  candidates(): Int32Array {
    return this.listed.subarray(0, this.count);
  }

  move(row: number, change: number): void {
    const value = (this.values[row] += change);
    if (this.isListed[row] === 0 && (value < this.lower[row] || value > this.upper[row])) {
      this.isListed[(this.listed[this.count++] = row)] = 1;
    }
  }

  /** The row whose excess is steepest, or −1 if every variable is within its bounds. */
  leavingRow(): number {
    const { values, lower, upper, weights, listed } = this;
    let best = -1;
    let bestMerit = 0;
    let kept = 0;
    for (let k = 0; k < this.count; k++) {
      const row = listed[k];
      let excess = lower[row] - values[row];
      if (excess <= 0) excess = values[row] - upper[row];
      if (!(excess > 0)) {
        this.isListed[row] = 0;
        continue;
      }
      listed[kept++] = row;
      if (best < 0 || excess * excess > bestMerit * weights[row]) {
        best = row;
        bestMerit = (excess * excess) / weights[row];
      }
    }
    this.count = kept;
    return best;
  }
}
