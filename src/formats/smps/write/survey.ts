/** The range of each number of a recourse over its scenarios, which share their rows and columns. */
import type { RecourseProgram } from '../../../problem/problem.js';
import { type FlatRow, wholeBounds } from './flat-model.js';

const VECTORS = ['rowLower', 'rowUpper', 'lower', 'upper', 'costs'] as const;

type Vector = (typeof VECTORS)[number];

/** One scenario's numbers, for one objective. */
export interface Snapshot extends Record<Vector, Float64Array> {
  /** By row: the value in each column. */
  entries: Map<number, number>[];
  offset: number;
}

export function snapshotOf(program: RecourseProgram, objective: number): Snapshot {
  const { rows, columns, matrix } = program;
  const entries = Array.from({ length: rows }, (_, r) => {
    const row = new Map<number, number>();
    for (let e = matrix.starts[r]; e < matrix.starts[r + 1]; e++)
      row.set(matrix.indices[e], matrix.values[e]);
    return row;
  });
  return {
    entries,
    rowLower: program.rowLower.slice(0, rows),
    rowUpper: program.rowUpper.slice(0, rows),
    ...wholeBounds(program),
    costs: program.costs[objective].slice(0, columns),
    offset: program.offsets[objective],
  };
}

export class Range {
  least = Infinity;
  most = -Infinity;
  count = 0;

  add(value: number): this {
    this.least = Math.min(this.least, value);
    this.most = Math.max(this.most, value);
    this.count++;
    return this;
  }
}

export class Survey {
  readonly offset = new Range();
  readonly ranges: Record<Vector, Range[]> = {
    rowLower: [],
    rowUpper: [],
    lower: [],
    upper: [],
    costs: [],
  };
  private readonly matrix: Map<number, Range>[] = [];
  private readonly inequalities = new Set<number>();

  add(snapshot: Snapshot): void {
    this.offset.add(snapshot.offset);
    for (const vector of VECTORS) {
      const ranges = this.ranges[vector];
      snapshot[vector].forEach((value, i) => (ranges[i] ??= new Range()).add(value));
    }
    snapshot.entries.forEach((entries, r) => {
      const row = (this.matrix[r] ??= new Map());
      for (const [column, value] of entries)
        row.set(column, (row.get(column) ?? new Range()).add(value));
      if (snapshot.rowLower[r] !== snapshot.rowUpper[r]) this.inequalities.add(r);
    });
  }

  /** An entry that some scenario lacks is zero there. */
  entries(row: number): [column: number, range: Range][] {
    return Array.from(this.matrix[row], ([column, range]) => [
      column,
      range.count < this.offset.count ? range.add(0) : range,
    ]);
  }

  /** The one-sided rows, or the equation, that a row needs in order to suit every scenario. */
  sides(row: number): [type: FlatRow['type'], side: 'rowLower' | 'rowUpper'][] {
    if (!this.inequalities.has(row)) return [['E', 'rowLower']];
    const sides: ReturnType<Survey['sides']> = [];
    if (this.ranges.rowLower[row].most > -Infinity) sides.push(['G', 'rowLower']);
    if (this.ranges.rowUpper[row].least < Infinity) sides.push(['L', 'rowUpper']);
    return sides;
  }
}
