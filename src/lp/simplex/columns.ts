import type { LinearProgram, SparseMatrix } from '../program.js';
import { grown } from '../row-builder.js';

/**
 * A program's matrix by columns, in the form A·x ± s = 0: after the structural columns comes one
 * logical variable s per row, which carries that row's bounds.
 */
export class Columns {
  structurals = 0;
  rows = 0;
  starts = new Int32Array(0);
  indices = new Int32Array(0);
  values = new Float64Array(0);
  /** How many different matrices it has held. */
  loads = 0;
  private source: SparseMatrix | undefined;
  private revision: number | undefined;

  constructor(private readonly logicalEntry: 1 | -1) {}

  load({ columns, rows, matrix }: LinearProgram): void {
    const isKnown = matrix === this.source && matrix.revision === this.revision;
    const fits = columns === this.structurals && rows === this.rows;
    if (isKnown && fits && this.revision !== undefined) return;
    [this.source, this.revision] = [matrix, matrix.revision];
    this.loads++;
    const { starts: rowStarts, indices: rowIndices, values: rowValues } = matrix;
    const entries = rowStarts[rows];
    const starts = (this.starts = grown(this.starts, columns + rows + 2));
    const indices = (this.indices = grown(this.indices, entries + rows));
    const values = (this.values = grown(this.values, entries + rows));
    this.structurals = columns;
    this.rows = rows;

    // Counting two places ahead leaves starts[j + 1] as the cursor of column j, then as its end.
    starts.fill(0, 0, columns + 2);
    for (let k = 0; k < entries; k++) starts[rowIndices[k] + 2]++;
    for (let j = 2; j <= columns; j++) starts[j] += starts[j - 1];
    for (let row = 0; row < rows; row++) {
      for (let k = rowStarts[row], end = rowStarts[row + 1]; k < end; k++) {
        const place = starts[rowIndices[k] + 1]++;
        indices[place] = row;
        values[place] = rowValues[k];
      }
      indices[entries + row] = row;
      values[entries + row] = this.logicalEntry;
      starts[columns + row + 1] = entries + row + 1;
    }
  }

  /** Adds `factor` × the variable's column to a vector over the rows. */
  addTo(vector: Float64Array, variable: number, factor: number): void {
    const { starts, indices, values } = this;
    for (let k = starts[variable], end = starts[variable + 1]; k < end; k++) {
      vector[indices[k]] += factor * values[k];
    }
  }
}
