/** The bounds of the recourse variables at one design, each with the affine function behind it. */
import { isBigM } from '../lp/presolve/big-m.js';
import { FAR, ROUNDOFF } from '../lp/tolerances.js';
import type { CutSum } from '../problem/cut-sum.js';
import type { Cells, Recourse } from './model.js';
import { type Gate, isGate, type Structure } from './structure.js';

/** A bound's source is its column's own bound, a bound row r ≥ 0, or ~r − 1 for gate row r. */
const OWN = -1;
/** How many rows deep a ceiling is followed, while far ones still fall. */
const MOST_SWEEPS = 12;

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
  /** The most that a variable can be at any design. */
  private readonly ceiling: Float64Array;
  /** The gates whose variables are worth tying to the first stage by their ceilings. */
  private readonly looseGates: Gate[];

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
    this.findCeilings();
    const { starts, splits, indices } = recourse;
    const hasBigM = ({ row }: Gate): boolean => {
      const enough = Math.abs(cells.entries[starts[row]]) * this.ceiling[indices[starts[row]]];
      const links = cells.entries.subarray(splits[row], starts[row + 1]);
      return links.some((entry) => isBigM(Math.abs(entry), enough));
    };
    this.looseGates = [...structure.looseGates, ...structure.switches.filter(hasBigM)];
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

  /** Adds the bounds that gates imply at x. */
  tieToGates(x: Float64Array): void {
    const { looseGates } = this;
    if (looseGates.length === 0) return;
    this.findCeilings();
    for (const gate of looseGates) if (isGate(gate, this.recourse, this.cells)) this.imply(gate, x);
  }

  /**
   * Adds weight × the column's lower bound (weight > 0) or upper bound (weight < 0), as a function
   * of the design. The bound must be finite.
   * @param size The magnitudes that cancelled in the weight.
   */
  addTo(cut: CutSum, column: number, weight: number, size: number): void {
    const { starts, splits, indices } = this.recourse;
    const { cells } = this;
    const source = weight > 0 ? this.lowerSource[column] : this.upperSource[column];
    if (source === OWN) {
      const bound = weight > 0 ? cells.lower[column] : cells.upper[column];
      if (bound !== 0) cut.add(weight * bound, size * Math.abs(bound));
    } else if (source >= 0) {
      const entry = cells.entries[starts[source]];
      addRow(cut, this.recourse, cells, source, weight / entry, size / Math.abs(entry));
    } else {
      const row = ~(source + 1);
      const ceiling = this.ceiling[column];
      for (let e = splits[row]; e < starts[row + 1]; e++) {
        cut.addSlope(indices[e], weight * ceiling, size * ceiling);
      }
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

  /** y ≤ ceiling × Σ x holds at every integer design: y is zero if Σ x is, and else Σ x ≥ 1. */
  private imply({ row }: Gate, x: Float64Array): void {
    const { starts, splits, indices } = this.recourse;
    const { upper, upperSource, ceiling } = this;
    const { entries } = this.cells;
    let opened = 0;
    for (let e = splits[row]; e < starts[row + 1]; e++) opened += x[indices[e]];
    for (let e = starts[row]; e < splits[row]; e++) {
      const column = indices[e];
      if (entries[e] === 0 || ceiling[column] === Infinity) continue;
      if (ceiling[column] * opened <= upper[column]) {
        upper[column] = ceiling[column] * opened;
        upperSource[column] = ~row - 1;
      }
    }
  }

  /** Bound propagation over the rows that hold no first-stage variable. */
  private findCeilings(): void {
    const { rhs, below, above, upper } = this.cells;
    const { ceiling } = this;
    ceiling.set(upper);
    for (let sweep = 0, fell = true; fell && sweep < MOST_SWEEPS; sweep++) {
      fell = false;
      for (const row of this.structure.unlinkedRows) {
        if (above[row] < Infinity && this.propagate(row, 1, rhs[row] + above[row])) fell = true;
        if (below[row] > -Infinity && this.propagate(row, -1, -rhs[row] - below[row])) fell = true;
      }
      fell &&= ceiling.some((most) => most > FAR);
    }
  }

  /** Lowers the ceilings by sign × row ≤ limit, and says whether a far one came near. */
  private propagate(row: number, sign: number, limit: number): boolean {
    const { starts, splits, indices } = this.recourse;
    const { entries, lower } = this.cells;
    const { ceiling } = this;
    let room = limit;
    let rounding = 0;
    for (let e = starts[row]; e < splits[row] && room < Infinity; e++) {
      const entry = sign * entries[e];
      const term = entry && entry * (entry > 0 ? lower[indices[e]] : ceiling[indices[e]]);
      if (term !== 0) rounding += Math.abs((room -= term)) + Math.abs(term);
    }
    room += ROUNDOFF * rounding;
    if (!(room >= 0 && room < Infinity)) return false;
    let fell = false;
    for (let e = starts[row]; e < splits[row]; e++) {
      const entry = sign * entries[e];
      const column = indices[e];
      const most = lower[column] + room / entry;
      if (!(entry > 0 && most < ceiling[column])) continue;
      fell ||= ceiling[column] > FAR && most <= FAR;
      ceiling[column] = most;
    }
    return fell;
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
