/** One scenario's linear program at one design, with everything that the design fixes left out. */
import type { Basis, LinearProgram } from '../lp/program.js';
import { toleratedTerms } from '../lp/tolerances.js';
import type { FirstStage } from '../problem/problem.js';
import { ColumnBounds, type Sides } from './column-bounds.js';
import { ImplicationFinder } from './implied/implications.js';
import { Cells, type Recourse, type Shape } from './model.js';
import { type Gate, isGate, type Structure } from './structure.js';

const LEFT_OUT = -1;
/** A side that the first stage cancels to this share of its terms is zero. */
const CANCELLATION = 1e-12;

export interface Setting {
  parameters: Float64Array;
  x: Float64Array;
  /** What each objective's costs are multiplied by. */
  weights: readonly number[];
  /** x is a ray, so every finite side and bound counts as zero. */
  recedes?: boolean;
  /** Only the optimal value matters, so bounds may rule out other solutions. */
  seeksCut?: boolean;
}

/** Why a subproblem has no solution, seen without solving it. */
export type Conflict = { column: number } | { row: number; multiplier: number };

export class Subproblem {
  readonly cells: Cells;
  readonly bounds: ColumnBounds;
  /** Of every recourse column, in the program or not. */
  readonly cost: Float64Array;
  readonly program: LinearProgram;
  /** The recourse column and row behind each of the program's. */
  readonly columnOf: Int32Array;
  readonly rowOf: Int32Array;
  readonly closedGates: Gate[] = [];
  private readonly columnSlot: Int32Array;
  private readonly rowSlot: Int32Array;
  private readonly sides: Sides;
  /** By row: the magnitudes of the terms in its sides. */
  private readonly sideTerms: Float64Array;
  private readonly start: Int32Array;
  private readonly implications: ImplicationFinder;
  private readonly isGated: Uint8Array;
  /** The joint rows that have no column in the program. */
  private emptyRows: number[] = [];
  /** Whether the sides that never move are in place, as written. */
  private hasStillSides = false;
  /** Whether the program's matrix is that of its columns. */
  private hasMatrix = false;

  constructor(
    readonly recourse: Recourse,
    readonly structure: Structure,
    firstStage: FirstStage,
    shape: Shape,
  ) {
    const { columns, rows, entries } = shape;
    this.cells = new Cells(shape, recourse.cells);
    this.bounds = new ColumnBounds(recourse, structure, this.cells);
    this.implications = new ImplicationFinder(recourse, structure, firstStage, this.cells);
    this.isGated = new Uint8Array(columns);
    this.cost = new Float64Array(columns);
    this.columnOf = new Int32Array(columns);
    this.columnSlot = new Int32Array(columns);
    this.rowOf = new Int32Array(rows);
    this.rowSlot = new Int32Array(rows);
    this.sides = { least: new Float64Array(rows), most: new Float64Array(rows) };
    this.sideTerms = new Float64Array(rows);
    this.start = new Int32Array(rows);
    this.program = {
      columns: 0,
      rows: 0,
      cost: new Float64Array(columns),
      lower: new Float64Array(columns),
      upper: new Float64Array(columns),
      rowLower: new Float64Array(rows),
      rowUpper: new Float64Array(rows),
      matrix: {
        starts: new Int32Array(rows + 1),
        indices: new Int32Array(entries),
        values: new Float64Array(entries),
        revision: 0,
      },
    };
  }

  /**
   * Builds the program, unless bounds cross or an empty row is violated.
   * @param margin Moves every row's sides outwards by this share of their terms.
   */
  build(
    { parameters, x, weights, recedes, seeksCut }: Setting,
    margin: number,
  ): Conflict | undefined {
    const { cost, cells, recourse } = this;
    const { costs } = cells.load(recourse.links, parameters);
    cost.fill(0);
    for (let i = 0; i < costs.length; i++) {
      const [weight, vector] = [weights[i], costs[i]];
      for (let column = 0; column < cost.length; column++) cost[column] += weight * vector[column];
    }
    const limits = recedes ? [cells.rhs, cells.below, cells.above, cells.lower, cells.upper] : [];
    const written = limits.map((view) => view.slice());
    for (const view of limits) view.set(view.map((limit) => (Number.isFinite(limit) ? 0 : limit)));
    const isPlain = margin === 0 && !recedes;
    this.placeSides(x, margin, isPlain && this.hasStillSides);
    this.hasStillSides = isPlain;
    this.bounds.update(this.sides);
    this.isGated.fill(0);
    this.closedGates.length = 0;
    if (!recedes) {
      const implied = this.implications.of(parameters, seeksCut);
      if (implied) this.bounds.tieToSwitches(implied, x, seeksCut ? cost : undefined);
      this.closeGates(x);
    }
    // Cuts are made from the limits as they were written.
    limits.forEach((view, k) => view.set(written[k]));
    return this.takeColumns() ?? this.takeRows();
  }

  /** How much the optimum moves per unit of `margin`, to first order. */
  sensitivity(rowDuals: Float64Array, reducedCosts: Float64Array): number {
    const { program, rowOf, columnOf, sideTerms, bounds, cells, recourse } = this;
    let sum = 0;
    for (let slot = 0; slot < program.rows; slot++) {
      sum += Math.abs(rowDuals[slot]) * sideTerms[rowOf[slot]];
    }
    for (let slot = 0; slot < program.columns; slot++) {
      if (reducedCosts[slot] === 0) continue;
      const row = bounds.rowBehind(columnOf[slot], reducedCosts[slot]);
      if (row === undefined) continue;
      sum += Math.abs(reducedCosts[slot] / cells.entries[recourse.starts[row]]) * sideTerms[row];
    }
    return sum;
  }

  /** Each objective at a solution of the program, with the magnitudes of its terms. */
  outcomeOf(
    values: Float64Array,
    offsets: ArrayLike<number> = this.cells.offsets,
  ): { status: 'optimal'; objectives: number[]; sizes: number[] } {
    const { program, columnOf, cells } = this;
    const sizes: number[] = [];
    const objectives = cells.costs.map((costs, i) => {
      let total = offsets[i];
      let size = Math.abs(total);
      for (let slot = 0; slot < program.columns; slot++) {
        const term = costs[columnOf[slot]] * values[slot];
        total += term;
        size += Math.abs(term);
      }
      sizes.push(size);
      return total;
    });
    return { status: 'optimal', objectives, sizes };
  }

  /** A solution of the program as one of the whole recourse, in the model's own units. */
  solutionOf(values: Float64Array, columnScales: Float64Array): Float64Array {
    const { program, columnOf } = this;
    const solution = new Float64Array(columnScales.length);
    for (let slot = 0; slot < program.columns; slot++) {
      solution[columnOf[slot]] = values[slot] * columnScales[columnOf[slot]];
    }
    return solution;
  }

  /** Whether the program has the one matrix that it has whenever no column is left out. */
  get isWhole(): boolean {
    return this.program.columns === this.cost.length && !this.structure.hasRandomMatrix;
  }

  isLeftOut(row: number): boolean {
    return this.rowSlot[row] === LEFT_OUT;
  }

  /** A basis of the whole recourse, as a start for the program. Valid until the next call. */
  restrict(basis: Basis): Basis {
    const { start, columnSlot, rowSlot } = this;
    let size = 0;
    for (let i = 0; i < basis.length; i++) {
      const variable = basis[i];
      const slot = variable >= 0 ? columnSlot[variable] : rowSlot[~variable];
      if (slot !== LEFT_OUT) start[size++] = variable >= 0 ? slot : ~slot;
    }
    return start.subarray(0, size);
  }

  /** Renumbers a basis of the program, in place, for the whole recourse. */
  extend(basis: Basis): Basis {
    const { columnOf, rowOf } = this;
    for (let i = 0; i < basis.length; i++) {
      basis[i] = basis[i] >= 0 ? columnOf[basis[i]] : ~rowOf[~basis[i]];
    }
    return basis;
  }

  private placeSides(x: Float64Array, margin: number, movingOnly: boolean): void {
    const { starts, splits, indices } = this.recourse;
    const { movingRows } = this.structure;
    const { entries, rhs, below, above } = this.cells;
    const { least, most } = this.sides;
    for (let k = 0, count = (movingOnly ? movingRows : rhs).length; k < count; k++) {
      const row = movingOnly ? movingRows[k] : k;
      let used = 0;
      let terms = 0;
      for (let e = splits[row]; e < starts[row + 1]; e++) {
        const term = entries[e] * x[indices[e]];
        used += term;
        terms += Math.abs(term);
      }
      const low = rhs[row] + below[row];
      const high = rhs[row] + above[row];
      const nearest = Math.min(Math.abs(low), Math.abs(high));
      const size = nearest < Infinity ? toleratedTerms(terms + nearest, nearest) : 0;
      const noise = CANCELLATION * size;
      this.sideTerms[row] = size;
      least[row] = (Math.abs(low - used) <= noise ? 0 : low - used) - margin * size;
      most[row] = (Math.abs(high - used) <= noise ? 0 : high - used) + margin * size;
    }
  }

  private closeGates(x: Float64Array): void {
    const { recourse, cells, isGated, closedGates } = this;
    const { starts, splits, indices } = recourse;
    const { lower } = this.bounds;
    for (const gate of this.structure.gates) {
      const { row } = gate;
      let closed = true;
      for (let e = splits[row]; closed && e < starts[row + 1]; e++) closed = x[indices[e]] === 0;
      // If a bound row holds a variable above zero, the row stays and the program finds the conflict.
      for (let e = starts[row]; closed && e < splits[row]; e++) closed = lower[indices[e]] === 0;
      if (!closed || !isGate(gate, recourse, cells)) continue;
      closedGates.push(gate);
      for (let e = starts[row]; e < splits[row]; e++) {
        if (cells.entries[e] !== 0) isGated[indices[e]] = 1;
      }
    }
  }

  private takeColumns(): Conflict | undefined {
    const { program, columnSlot, columnOf, cost, isGated } = this;
    const { lower, upper } = this.bounds;
    let slot = 0;
    for (let column = 0; column < cost.length; column++) {
      const least = lower[column];
      const most = upper[column];
      if (least > most && least - most > CANCELLATION * Math.abs(most)) return { column };
      const place = isGated[column] === 1 || (least === 0 && most <= 0) ? LEFT_OUT : slot++;
      if (columnSlot[column] !== place) this.hasMatrix = false;
      columnSlot[column] = place;
      if (place === LEFT_OUT) continue;
      program.cost[place] = cost[column];
      program.lower[place] = least;
      program.upper[place] = most < least ? least : most;
      columnOf[place] = column;
    }
    program.columns = slot;
    return undefined;
  }

  private takeRows(): Conflict | undefined {
    if (!this.hasMatrix) this.takeMatrix();
    const { program, rowOf } = this;
    const { least, most } = this.sides;
    for (let slot = 0; slot < program.rows; slot++) {
      const row = rowOf[slot];
      if (least[row] > most[row]) return { row, multiplier: 0 };
      program.rowLower[slot] = least[row];
      program.rowUpper[slot] = most[row];
    }
    for (const row of this.emptyRows) {
      if (least[row] > most[row]) return { row, multiplier: 0 };
      if (least[row] > 0 || most[row] < 0) return { row, multiplier: least[row] > 0 ? 1 : -1 };
    }
    return undefined;
  }

  private takeMatrix(): void {
    const { program, columnSlot, rowSlot, rowOf } = this;
    const { starts, splits, indices } = this.recourse;
    const { entries } = this.cells;
    const { matrix } = program;
    let slot = 0;
    let used = 0;
    this.emptyRows = [];
    for (let row = 0; row < rowSlot.length; row++) {
      rowSlot[row] = LEFT_OUT;
      const end = splits[row];
      if (end - starts[row] === 1 && entries[end - 1] !== 0) continue;
      for (let e = starts[row]; e < end; e++) {
        const column = columnSlot[indices[e]];
        if (column === LEFT_OUT || entries[e] === 0) continue;
        matrix.indices[used] = column;
        matrix.values[used++] = entries[e];
      }
      if (used === matrix.starts[slot]) this.emptyRows.push(row);
      else {
        rowOf[slot] = row;
        rowSlot[row] = slot++;
        matrix.starts[slot] = used;
      }
    }
    program.rows = slot;
    matrix.revision!++;
    this.hasMatrix = !this.structure.hasRandomMatrix;
  }
}
