/**
 * One scenario's LP over the facilities with x > 0. A column is an arc's share of its origin's
 * supply, so the implied bound flow ≤ supply · x is the column bound x, and no unit matters.
 */
import type { Basis, LinearProgram } from '../../lp/program.js';
import { grown } from '../../lp/row-builder.js';
import type { Graph } from '../graph.js';
import type { Layout } from '../layout.js';
import type { NetworkScenario, PathRow } from '../scenario.js';
import type { PathRows } from './path-rows.js';

/** A typical column cost. Above 1, so that the dual tolerance still resolves a tie-breaking weight. */
const TYPICAL_COST = 100;

export class FlowProgram {
  readonly program: LinearProgram;
  /** One unit of the program's objective, in the units of the direction. */
  costUnit = 1;
  /** By column. */
  arcOf = new Int32Array(0);
  /** The columns into facility j are firstColumn[j] up to firstColumn[j + 1]. */
  readonly firstColumn: Int32Array;
  /** They follow the other rows, from `firstPathRow` on. */
  pathRows: PathRow[] = [];
  firstPathRow = 0;
  /** By constraint, −1 if it is absent. The origins come first, then each facility's load. */
  readonly rowOf: Int32Array;
  private readonly constraintOf: Int32Array;
  /** By arc; stale unless `arcOf` points back. */
  private readonly columnOf: Int32Array;
  private readonly cursor: Int32Array;
  /** By row: its cheapest column. */
  private readonly cheapest: Int32Array;

  constructor(
    private readonly layout: Layout,
    private readonly graph: Graph,
    private readonly paths: PathRows,
  ) {
    this.firstColumn = new Int32Array(layout.facilities.length + 1);
    const constraints = graph.origins.length + layout.facilities.length;
    const none = new Float64Array(0);
    this.rowOf = new Int32Array(constraints);
    this.constraintOf = new Int32Array(constraints);
    this.cursor = new Int32Array(constraints);
    this.cheapest = new Int32Array(constraints);
    this.columnOf = new Int32Array(graph.arcOrigin.length);
    this.program = {
      columns: 0,
      rows: 0,
      cost: none,
      lower: none,
      upper: none,
      rowLower: new Float64Array(constraints),
      rowUpper: new Float64Array(constraints),
      matrix: { starts: new Int32Array(constraints + 1), indices: new Int32Array(0), values: none },
    };
  }

  build(scenario: NetworkScenario, x: Float64Array, direction: readonly number[]): void {
    this.listRows(scenario, x);
    this.countEntries(x);
    this.fillColumns(scenario, x, direction);
    this.scaleCosts();
    this.firstPathRow = this.program.rows;
    this.pathRows = [];
  }

  /** Returns the rows' logicals, which extend a basis to them. */
  addPathRows({ supply }: NetworkScenario, x: Float64Array, rows: PathRow[]): number[] {
    const { program } = this;
    const { matrix } = program;
    const { arcOrigin } = this.graph;
    program.rowLower = grown(program.rowLower, program.rows + rows.length);
    program.rowUpper = grown(program.rowUpper, program.rows + rows.length);
    matrix.starts = grown(matrix.starts, program.rows + rows.length + 1);
    return rows.map((row) => {
      let entries = matrix.starts[program.rows];
      matrix.indices = grown(matrix.indices, entries + program.columns);
      matrix.values = grown(matrix.values, entries + program.columns);
      this.paths.forEachTerm(row, (arc, factor) => {
        if (!this.hasArc(arc)) return;
        matrix.indices[entries] = this.columnOf[arc];
        matrix.values[entries++] = factor * supply[arcOrigin[arc]];
      });
      this.pathRows.push(row);
      program.rowLower[program.rows] = -Infinity;
      program.rowUpper[program.rows] = x[row.receiver];
      matrix.starts[++program.rows] = entries;
      return ~(program.rows - 1);
    });
  }

  /** A basis in arcs and constraints, which keep their numbers when other facilities open. */
  portable(basis: Basis): Int32Array {
    let count = 0;
    for (let k = 0; k < basis.length; k++) {
      const id = basis[k];
      if (~id < this.firstPathRow)
        basis[count++] = id < 0 ? ~this.constraintOf[~id] : this.arcOf[id];
    }
    return basis.subarray(0, count);
  }

  /** What is left of a portable basis, with the cheapest arc for each origin that has lost its own. */
  start(portable: Int32Array = new Int32Array(0)): Basis {
    const { rowOf, columnOf, cursor: covered, cheapest, program } = this;
    const { arcOrigin, origins } = this.graph;
    const start = new Int32Array(portable.length + program.rows);
    let count = 0;
    covered.fill(0);
    for (let k = 0; k < portable.length; k++) {
      const id = portable[k];
      const row = rowOf[id < 0 ? ~id : arcOrigin[id]];
      if (row < 0 || (id >= 0 && !this.hasArc(id))) continue;
      start[count++] = id < 0 ? ~row : columnOf[id];
      covered[row] = 1;
    }
    for (let row = 0; row < this.firstPathRow && count < program.rows; row++) {
      if (covered[row]) continue;
      const isOrigin = this.constraintOf[row] < origins.length;
      if (isOrigin && cheapest[row] >= 0) start[count++] = cheapest[row];
    }
    return start.subarray(0, count);
  }

  private hasArc(arc: number): boolean {
    return this.columnOf[arc] < this.program.columns && this.arcOf[this.columnOf[arc]] === arc;
  }

  private listRows({ supply, capacity }: NetworkScenario, x: Float64Array): void {
    const { origins, sourceOrigins, recyclingOutlet, disposalOutlet } = this.graph;
    const { facilities } = this.layout;
    this.program.rows = 0;
    this.rowOf.fill(-1);
    // (3) and (4)
    for (let o = 0; o < sourceOrigins; o++) if (supply[o] > 0) this.addRow(o, 1, 1);
    for (let j = 0; j < x.length; j++) {
      if (x[j] === 0 || capacity[j] === 0) continue;
      // (6), (7) and (9)
      if (recyclingOutlet[j] >= 0 && supply[recyclingOutlet[j]] > 0)
        this.addRow(recyclingOutlet[j], 0, 0);
      if (disposalOutlet[j] >= 0 && supply[disposalOutlet[j]] > 0)
        this.addRow(disposalOutlet[j], 0, 0);
      // (11) to (16), as shares of the capacity
      const least = Math.min(1, facilities[j].minLoad / capacity[j]);
      this.addRow(origins.length + j, least * x[j], x[j]);
    }
  }

  private addRow(constraint: number, lower: number, upper: number): void {
    const row = this.program.rows++;
    this.rowOf[constraint] = row;
    this.constraintOf[row] = constraint;
    this.program.rowLower[row] = lower;
    this.program.rowUpper[row] = upper;
  }

  private outletRow(outlet: number): number {
    return outlet < 0 ? -1 : this.rowOf[outlet];
  }

  private countEntries(x: Float64Array): void {
    const { firstArc, arcOrigin, origins, recyclingOutlet, disposalOutlet } = this.graph;
    const { program, rowOf, cursor } = this;
    const { matrix, rows } = program;
    let columns = 0;
    cursor.fill(0);
    for (let j = 0; j < x.length; j++) {
      const loadRow = rowOf[origins.length + j];
      this.firstColumn[j] = columns;
      if (loadRow < 0) continue;
      for (let arc = firstArc[j], end = firstArc[j + 1]; arc < end; arc++) {
        const row = rowOf[arcOrigin[arc]];
        if (row < 0) continue;
        cursor[row]++;
        cursor[loadRow]++;
      }
      columns += cursor[loadRow];
      for (const outlet of [recyclingOutlet[j], disposalOutlet[j]]) {
        if (this.outletRow(outlet) >= 0) cursor[rowOf[outlet]] += cursor[loadRow];
      }
    }
    for (let row = 0; row < rows; row++) {
      matrix.starts[row + 1] = matrix.starts[row] + cursor[row];
      cursor[row] = matrix.starts[row];
    }
    program.columns = this.firstColumn[x.length] = columns;
    program.cost = grown(program.cost, columns);
    program.lower = grown(program.lower, columns);
    program.upper = grown(program.upper, columns);
    matrix.indices = grown(matrix.indices, matrix.starts[rows]);
    matrix.values = grown(matrix.values, matrix.starts[rows]);
    this.arcOf = grown(this.arcOf, columns);
  }

  private fillColumns(
    scenario: NetworkScenario,
    x: Float64Array,
    direction: readonly number[],
  ): void {
    const { firstArc, arcOrigin, origins, toRecycling, toDisposal } = this.graph;
    const { recyclingOutlet, disposalOutlet } = this.graph;
    const { rowOf, cursor, arcOf, columnOf, cheapest } = this;
    const { cost, upper, matrix } = this.program;
    const { indices, values } = matrix;
    const { supply, capacity, cost: unitCost, risk: unitRisk } = scenario;
    const [costWeight, riskWeight] = direction;
    let column = 0;
    cheapest.fill(-1);
    for (let j = 0; j < x.length; j++) {
      const loadRow = rowOf[origins.length + j];
      if (loadRow < 0) continue;
      const recyclingRow = this.outletRow(recyclingOutlet[j]);
      const disposalRow = this.outletRow(disposalOutlet[j]);
      const perCapacity = 1 / capacity[j];
      const perRecycling = recyclingRow < 0 ? 0 : -1 / supply[recyclingOutlet[j]];
      const perDisposal = disposalRow < 0 ? 0 : -1 / supply[disposalOutlet[j]];
      for (let arc = firstArc[j], end = firstArc[j + 1]; arc < end; arc++) {
        const row = rowOf[arcOrigin[arc]];
        if (row < 0) continue;
        const amount = supply[arcOrigin[arc]];
        arcOf[column] = arc;
        columnOf[arc] = column;
        upper[column] = x[j];
        cost[column] = amount * (costWeight * unitCost[arc] + riskWeight * unitRisk[arc]);
        if (cheapest[row] < 0 || cost[column] < cost[cheapest[row]]) cheapest[row] = column;
        indices[cursor[row]] = column;
        values[cursor[row]++] = 1;
        indices[cursor[loadRow]] = column;
        values[cursor[loadRow]++] = amount * perCapacity;
        if (recyclingRow >= 0) {
          indices[cursor[recyclingRow]] = column;
          values[cursor[recyclingRow]++] = amount * toRecycling[arc] * perRecycling;
        }
        if (disposalRow >= 0) {
          indices[cursor[disposalRow]] = column;
          values[cursor[disposalRow]++] = amount * toDisposal[arc] * perDisposal;
        }
        column++;
      }
    }
  }

  /**
   * Scales by the sources' cheapest arcs, so that a prohibitive cost does not shrink the rest. Every
   * arc of a plant's residue may be prohibitive while the plant stands idle.
   */
  private scaleCosts(): void {
    const { cost, columns, rows } = this.program;
    let typical = 0;
    for (let row = 0; row < rows && this.constraintOf[row] < this.graph.sourceOrigins; row++) {
      if (this.cheapest[row] >= 0) typical += Math.abs(cost[this.cheapest[row]]) / rows;
    }
    if (typical === 0) {
      let least = Infinity;
      for (let k = 0; k < columns; k++)
        if (cost[k] !== 0) least = Math.min(least, Math.abs(cost[k]));
      typical = least < Infinity ? least : 1;
    }
    this.costUnit = typical / TYPICAL_COST;
    const factor = 1 / this.costUnit;
    for (let k = 0; k < columns; k++) cost[k] *= factor;
  }
}
