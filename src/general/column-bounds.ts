/** The bounds of the recourse variables at one design, each with the affine function behind it. */
import { grown } from '../lp/row-builder.js';
import type { CutSum } from '../problem/cut-sum.js';
import { totalFlow } from './implied/flow-blocks.js';
import type { Implications } from './implied/implications.js';
import type { Cells, Recourse } from './model.js';
import type { Structure } from './structure.js';

/** A bound's source is its column's own bound, a bound row r ≥ 0, or ~s − 1 for the switches' set s. */
const OWN = -1;

/** By row: what its recourse terms must lie between at one design. */
export interface Sides {
  least: Float64Array;
  most: Float64Array;
}

export class ColumnBounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private readonly lowerSource: Int32Array;
  private readonly upperSource: Int32Array;
  /** The most that a variable need be at any design. */
  private readonly ceiling: Float64Array;
  private sets: readonly (readonly number[])[] = [];
  /** By set of switches: their sum. */
  private opened = new Float64Array(0);

  constructor(
    private readonly recourse: Recourse,
    private readonly structure: Structure,
    private readonly cells: Cells,
  ) {
    const columns = cells.lower.length;
    this.lower = new Float64Array(columns);
    this.upper = new Float64Array(columns);
    this.lowerSource = new Int32Array(columns);
    this.upperSource = new Int32Array(columns);
    this.ceiling = new Float64Array(columns);
  }

  /** Takes the tightest bounds of single rows. A tie goes to the row, whose cut says more. */
  update(sides: Sides): void {
    const { lower, upper, lowerSource, upperSource } = this;
    const { starts, indices } = this.recourse;
    const { entries } = this.cells;
    const { boundRows } = this.structure;
    lower.set(this.cells.lower);
    upper.set(this.cells.upper);
    lowerSource.fill(OWN);
    upperSource.fill(OWN);
    for (let i = 0; i < boundRows.length; i++) {
      const row = boundRows[i];
      const entry = entries[starts[row]];
      if (entry === 0) continue;
      const column = indices[starts[row]];
      const least = (entry > 0 ? sides.least : sides.most)[row] / entry;
      const most = (entry > 0 ? sides.most : sides.least)[row] / entry;
      if (least > lower[column]) {
        lower[column] = least;
        lowerSource[column] = row;
      }
      if (most <= upper[column]) {
        upper[column] = most;
        upperSource[column] = row;
      }
    }
  }

  /**
   * Adds the bounds that switches imply at x.
   * @param cost If given, also those that keep only the optimal value under these costs.
   */
  tieToSwitches({ pattern, ceilings }: Implications, x: Float64Array, cost?: Float64Array): void {
    const { upper, upperSource, ceiling } = this;
    const { tiedColumns, tiedSets, switches, blocks } = pattern;
    ceiling.set(ceilings);
    for (const block of cost ? blocks : []) {
      const { columns, units } = block;
      let pays = false;
      for (let k = 0; k < columns.length && !pays; k++) pays = cost![columns[k]] < 0;
      const total = pays ? Infinity : totalFlow(block, this.cells);
      for (let k = 0; k < columns.length; k++) {
        if (total * units[k] < ceiling[columns[k]]) ceiling[columns[k]] = total * units[k];
      }
    }
    const sets = (this.sets = switches.sets);
    const opened = (this.opened = grown(this.opened, sets.length));
    for (let s = 0; s < sets.length; s++) {
      opened[s] = 0;
      for (const j of sets[s]) opened[s] += x[j];
    }
    for (let k = 0; k < tiedColumns.length; k++) {
      const column = tiedColumns[k];
      const most = ceiling[column] * opened[tiedSets[k]];
      // Of two bounds that are zero, the one that opens more slowly says more.
      if (most < upper[column] || (most === upper[column] && this.isSlower(column))) {
        upper[column] = most;
        upperSource[column] = ~tiedSets[k] - 1;
      }
    }
  }

  /**
   * Adds weight × the column's lower bound (weight > 0) or upper bound (weight < 0), as a function
   * of the design. The bound must be finite.
   * @param size The magnitudes that cancelled in the weight.
   */
  addTo(cut: CutSum, column: number, weight: number, size: number): void {
    const { starts } = this.recourse;
    const { cells } = this;
    const source = weight > 0 ? this.lowerSource[column] : this.upperSource[column];
    if (source === OWN) {
      const bound = weight > 0 ? cells.lower[column] : cells.upper[column];
      if (bound !== 0) cut.add(weight * bound, size * Math.abs(bound));
    } else if (source >= 0) {
      const entry = cells.entries[starts[source]];
      addRow(cut, this.recourse, cells, source, weight / entry, size / Math.abs(entry));
    } else {
      const ceiling = this.ceiling[column];
      for (const j of this.sets[~(source + 1)])
        cut.addSlope(j, weight * ceiling, size * Math.abs(ceiling));
    }
  }

  /** The row that gives the column its lower bound (weight > 0) or upper bound, if a row does. */
  rowBehind(column: number, weight: number): number | undefined {
    const source = weight > 0 ? this.lowerSource[column] : this.upperSource[column];
    return source >= 0 ? source : undefined;
  }

  /** How far an upper bound of zero rises per unit of a first-stage variable, else infinity. */
  opening(column: number): number {
    const source = this.upperSource[column];
    if (this.upper[column] !== 0) return Infinity;
    if (source === OWN) return 0;
    if (source < 0) return this.ceiling[column];
    const { starts, splits } = this.recourse;
    const { entries } = this.cells;
    let slope = 0;
    for (let e = splits[source]; e < starts[source + 1]; e++) {
      slope = Math.max(slope, -entries[e] / entries[starts[source]]);
    }
    return slope;
  }

  private isSlower(column: number): boolean {
    const ceiling = this.ceiling[column];
    if (this.upper[column] === 0) return ceiling < this.opening(column);
    return ceiling < Infinity && this.upperSource[column] === OWN;
  }
}

/**
 * Adds multiplier × (the row's side − its first-stage terms): the lower side if it is positive.
 * @param size The magnitudes that cancelled in the multiplier.
 */
export function addRow(
  cut: CutSum,
  { starts, splits, indices }: Recourse,
  { entries, rhs, below, above }: Cells,
  row: number,
  multiplier: number,
  size = Math.abs(multiplier),
): void {
  const side = rhs[row] + (multiplier > 0 ? below[row] : above[row]);
  if (side !== 0) cut.add(multiplier * side, size * Math.abs(side));
  for (let e = splits[row]; e < starts[row + 1]; e++) {
    cut.addSlope(indices[e], -multiplier * entries[e], size * Math.abs(entries[e]));
  }
}
