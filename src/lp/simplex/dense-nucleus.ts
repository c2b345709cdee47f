import { grown } from '../row-builder.js';
import { NEGLIGIBLE, PIVOT } from '../tolerances.js';
import type { EtaFile } from './eta-file.js';
import type { Pivots } from './pivots.js';
import type { Segments } from '../segments.js';

/** Gaussian elimination with partial pivoting, for what is left of a nucleus once it has filled in. */
export class DenseNucleus {
  /** Column p holds U down to its pivot and L below it, with rows in pivot order. */
  private cells = new Float64Array(0);
  private placeOf = new Int32Array(0);

  constructor(
    private readonly source: Segments,
    private readonly pivots: Pivots,
    private readonly lower: EtaFile,
  ) {}

  /** @param rows Rising. They are reordered. */
  eliminate(rows: Int32Array, columns: Int32Array): void {
    const size = rows.length;
    const { starts, lengths, indices, values } = this.source;
    const cells = (this.cells = grown(this.cells, size * size + size));
    const placeOf = (this.placeOf = grown(this.placeOf, rows[size - 1] + 1));
    for (let i = 0; i < size; i++) placeOf[rows[i]] = i;
    let found = 0;
    for (let c = 0; c < columns.length && found < size; c++) {
      const column = columns[c];
      const at = found * size;
      for (let i = 0; i < size; i++) cells[at + i] = 0;
      for (let k = starts[column], end = k + lengths[column]; k < end; k++) {
        cells[at + placeOf[indices[k]]] = values[k];
      }
      this.reduce(at, found, size);
      let best = found;
      for (let i = found + 1; i < size; i++) {
        if (Math.abs(cells[at + i]) > Math.abs(cells[at + best])) best = i;
      }
      const pivot = cells[at + best];
      if (Math.abs(pivot) < PIVOT) continue;
      this.swapRows(rows, found, best);
      for (let i = found + 1; i < size; i++) cells[at + i] /= pivot;
      for (let p = 0; p < found; p++) this.pivots.addEntry(rows[p], column, cells[at + p]);
      this.pivots.add(rows[found++], column, pivot);
    }
    this.lower.reserve(size * found);
    for (let p = 0; p < found; p++) {
      for (let i = p + 1; i < size; i++) {
        const entry = cells[p * size + i];
        if (Math.abs(entry) > NEGLIGIBLE) this.lower.entry(rows[i], entry);
      }
      this.lower.close(rows[p], 1);
    }
  }

  /** Applies the eliminations so far to the column that begins at `at`, four at a time. */
  private reduce(at: number, found: number, size: number): void {
    const { cells } = this;
    let p = 0;
    for (; p + 3 < found; p += 4) {
      const from = p * size;
      const second = from + size;
      const third = second + size;
      const fourth = third + size;
      const a = cells[at + p];
      const b = (cells[at + p + 1] -= a * cells[from + p + 1]);
      const c = (cells[at + p + 2] -= a * cells[from + p + 2] + b * cells[second + p + 2]);
      const d = (cells[at + p + 3] -=
        a * cells[from + p + 3] + b * cells[second + p + 3] + c * cells[third + p + 3]);
      if (a === 0 && b === 0 && c === 0 && d === 0) continue;
      for (let i = p + 4; i < size; i++) {
        cells[at + i] -=
          a * cells[from + i] +
          b * cells[second + i] +
          (c * cells[third + i] + d * cells[fourth + i]);
      }
    }
    for (; p < found; p++) {
      const factor = cells[at + p];
      for (let i = p + 1, from = p * size; i < size; i++) cells[at + i] -= factor * cells[from + i];
    }
  }

  private swapRows(rows: Int32Array, pivot: number, other: number): void {
    const { cells, placeOf } = this;
    for (let at = 0; at <= pivot * rows.length; at += rows.length) {
      const held = cells[at + pivot];
      cells[at + pivot] = cells[at + other];
      cells[at + other] = held;
    }
    const row = rows[other];
    placeOf[(rows[other] = rows[pivot])] = other;
    placeOf[(rows[pivot] = row)] = pivot;
  }
}
