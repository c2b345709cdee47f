/** How much branching on each column has raised a bound so far, per unit that it moved the column. */
export class PseudoCosts {
  /** By column, and within it by side: down, then up. The last column stands for all together. */
  private readonly gains: Float64Array;
  private readonly counts: Float64Array;

  constructor(private readonly columns: number) {
    this.gains = new Float64Array(2 * columns + 2);
    this.counts = new Float64Array(2 * columns + 2);
  }

  note(column: number, side: number, gain: number): void {
    const [own, all] = [2 * column + side, 2 * this.columns + side];
    this.gains[own] += gain;
    this.counts[own]++;
    this.gains[all] += gain;
    this.counts[all]++;
  }

  /** The mean of all columns counts as one observation. */
  expected(column: number, side: number): number {
    const { gains, counts } = this;
    const all = 2 * this.columns + side;
    const usual = gains[all] / (counts[all] + 1);
    return (gains[2 * column + side] + usual) / (counts[2 * column + side] + 1);
  }
}
