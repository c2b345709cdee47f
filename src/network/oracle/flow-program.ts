/**
 * One scenario's LP over the shortlisted arcs. A column is an arc's share of its origin's supply, so
 * the implied bound flow ≤ supply · x is the column bound x, and no unit matters. The rows are those of
 * the facilities with x > 0, then the path rows, then a set for each source.
 */
import type { Basis, SetProgram } from '../../lp/program.js';
import { grown } from '../../lp/row-builder.js';
import type { Graph } from '../graph.js';
import type { Amounts } from '../scenario.js';
import type { Prices } from './prices.js';
import type { Shortlist } from './shortlist.js';

/** A typical column cost. Above 1, so that the dual tolerance still resolves a tie-breaking weight. */
const TYPICAL_COST = 100;

export class FlowProgram {
  readonly program: SetProgram;
  /** By facility: the row of its load, whose entries are the columns into it; −1 if it has none. */
  readonly loadRow: Int32Array;
  /** By origin: the row of an outlet, or the set of a source; −1 if it has none. */
  private readonly originRow: Int32Array;
  private firstPathRow = 0;
  /** One unit of the program's objective, in the units of the direction. */
  private costUnit = 1;
  /** By arc; stale unless the shortlist points back. */
  private readonly columnOf: Int32Array;
  private cursor = new Int32Array(0);
  private multipliers = new Float64Array(0);
  private reaches = new Float64Array(0);
  private amounts!: Amounts;

  constructor(
    private readonly graph: Graph,
    readonly shortlist: Shortlist,
    private readonly prices: Prices,
  ) {
    this.loadRow = new Int32Array(graph.receivers);
    this.originRow = new Int32Array(graph.origins.length);
    this.columnOf = new Int32Array(graph.arcOrigin.length);
    const none = new Float64Array(0);
    this.program = {
      columns: 0,
      rows: 0,
      sets: 0,
      cost: none,
      lower: none,
      upper: none,
      rowLower: none,
      rowUpper: none,
      matrix: { starts: new Int32Array(1), indices: new Int32Array(0), values: none },
    };
  }

  build(amounts: Amounts, x: Float64Array): void {
    this.amounts = amounts;
    this.allocate();
    this.listFacilityRows(x);
    this.countEntries();
    this.fillColumns(x);
    this.addPathRows(x);
    this.addSets();
    this.scaleCosts();
  }

  /** Today's prices, as the multipliers of the rows before the sets. */
  startingPrices(): Float64Array {
    const { multipliers, prices, costUnit } = this;
    const { supply, capacity } = this.amounts;
    this.loadRow.forEach((row, j) => {
      if (row >= 0) multipliers[row] = (prices.load[j] * capacity[j]) / costUnit;
    });
    for (let o = this.graph.sourceOrigins; o < supply.length; o++) {
      const row = this.originRow[o];
      if (row >= 0) multipliers[row] = (prices.origin[o] * supply[o]) / costUnit;
    }
    prices.pathRows.forEach(
      ({ toll }, k) => (multipliers[this.firstPathRow + k] = -toll / costUnit),
    );
    return multipliers;
  }

  /** How far each of those may move before it has changed the cost of some arc by `width` a unit. */
  reach(width: number): Float64Array {
    const { reaches, originRow, costUnit } = this;
    const { supply, capacity } = this.amounts;
    const { recyclingOutlet, disposalOutlet } = this.graph;
    this.loadRow.forEach((row, j) => {
      if (row < 0) return;
      reaches[row] = (width * capacity[j]) / costUnit;
      if (recyclingOutlet[j] >= 0 && supply[recyclingOutlet[j]] > 0)
        reaches[originRow[recyclingOutlet[j]]] = reaches[row];
      if (disposalOutlet[j] >= 0 && supply[disposalOutlet[j]] > 0)
        reaches[originRow[disposalOutlet[j]]] = reaches[row];
    });
    this.prices.pathRows.forEach(({ factors }, k) => {
      reaches[this.firstPathRow + k] = width / (Math.abs(factors[0]) * costUnit);
    });
    return reaches;
  }

  /**
   * Takes the prices from the rows' multipliers.
   * @param source Those of an unfinished solve have no prices for the sources, and a ray has no unit.
   */
  readPrices(multipliers: Float64Array, source: 'optimum' | 'unfinished' | 'ray'): void {
    const { prices, originRow } = this;
    const { supply, capacity } = this.amounts;
    const unit = source === 'ray' ? 1 : this.costUnit;
    this.loadRow.forEach((row, j) => {
      if (row >= 0) prices.load[j] = (multipliers[row] * unit) / capacity[j];
    });
    for (let o = source === 'unfinished' ? this.graph.sourceOrigins : 0; o < supply.length; o++) {
      if (originRow[o] >= 0) prices.origin[o] = (multipliers[originRow[o]] * unit) / supply[o];
    }
    prices.pathRows.forEach((row, k) => {
      row.toll = Math.max(0, -multipliers[this.firstPathRow + k] * unit);
    });
    prices.chargeTolls();
  }

  hasRow(origin: number): boolean {
    return this.originRow[origin] >= 0;
  }

  /** Each source's cheapest column, as a start for a solver that needs a basis. */
  cheapestColumns(): Basis {
    const { cost, rows, sets, matrix } = this.program;
    const columns: number[] = [];
    for (let row = rows - sets; row < rows; row++) {
      const own = matrix.indices.subarray(matrix.starts[row], matrix.starts[row + 1]);
      if (own.length > 0) columns.push(own.reduce((best, j) => (cost[j] < cost[best] ? j : best)));
    }
    return Int32Array.from(columns);
  }

  private allocate(): void {
    const { program } = this;
    const { matrix } = program;
    const { pathRows } = this.prices;
    const columns = (program.columns = this.shortlist.count);
    const rows = this.originRow.length + this.loadRow.length + pathRows.length;
    const entries = pathRows.reduce((sum, { arcs }) => sum + arcs.length, 4 * columns);
    program.cost = grown(program.cost, columns);
    program.lower = grown(program.lower, columns);
    program.upper = grown(program.upper, columns);
    program.rowLower = grown(program.rowLower, rows);
    program.rowUpper = grown(program.rowUpper, rows);
    matrix.starts = grown(matrix.starts, rows + 1);
    matrix.indices = grown(matrix.indices, entries);
    matrix.values = grown(matrix.values, entries);
    this.cursor = grown(this.cursor, rows);
    this.multipliers = grown(this.multipliers, rows);
    this.reaches = grown(this.reaches, rows);
  }

  private listFacilityRows(x: Float64Array): void {
    const { recyclingOutlet, disposalOutlet } = this.graph;
    const { supply, capacity, minLoad } = this.amounts;
    this.program.rows = 0;
    this.originRow.fill(-1);
    this.loadRow.fill(-1);
    for (let j = 0; j < x.length; j++) {
      if (x[j] === 0 || capacity[j] === 0) continue;
      // (6), (7) and (9)
      if (recyclingOutlet[j] >= 0 && supply[recyclingOutlet[j]] > 0)
        this.originRow[recyclingOutlet[j]] = this.addRow(0, 0);
      if (disposalOutlet[j] >= 0 && supply[disposalOutlet[j]] > 0)
        this.originRow[disposalOutlet[j]] = this.addRow(0, 0);
      // (11) to (16), as shares of the capacity
      const least = Math.min(1, minLoad[j] / capacity[j]);
      this.loadRow[j] = this.addRow(least * x[j], x[j]);
    }
    this.firstPathRow = this.program.rows;
  }

  private addRow(lower: number, upper: number): number {
    const { program } = this;
    program.rowLower[program.rows] = lower;
    program.rowUpper[program.rows] = upper;
    return program.rows++;
  }

  private outletRow(outlet: number): number {
    return outlet < 0 ? -1 : this.originRow[outlet];
  }

  private countEntries(): void {
    const { arcFacility, recyclingOutlet, disposalOutlet } = this.graph;
    const { cursor, loadRow } = this;
    const { arcs, count, from, to } = this.shortlist;
    const { rows, matrix } = this.program;
    cursor.fill(0, 0, rows);
    for (let column = 0; column < count; column++) cursor[loadRow[arcFacility[arcs[column]]]]++;
    for (let j = 0; j < loadRow.length; j++) {
      for (let side = 0; loadRow[j] >= 0 && side < 2; side++) {
        const outlet = side === 0 ? recyclingOutlet[j] : disposalOutlet[j];
        const row = this.outletRow(outlet);
        if (row >= 0) cursor[row] = cursor[loadRow[j]] + to[outlet] - from[outlet];
      }
    }
    for (let row = 0; row < rows; row++) {
      matrix.starts[row + 1] = matrix.starts[row] + cursor[row];
      cursor[row] = matrix.starts[row];
    }
  }

  private fillColumns(x: Float64Array): void {
    const { arcOrigin, arcIntake, intakes, recyclingOutlet, disposalOutlet } = this.graph;
    const { cursor, columnOf, originRow, loadRow } = this;
    const { arcs, count } = this.shortlist;
    const { cost, upper, matrix } = this.program;
    const { indices, values } = matrix;
    const { supply, capacity } = this.amounts;
    const unitCost = this.prices.cost;
    for (let column = 0; column < count; column++) {
      const arc = arcs[column];
      const origin = arcOrigin[arc];
      const { facility, toRecycling, toDisposal } = intakes[arcIntake[arc]];
      const amount = supply[origin];
      columnOf[arc] = column;
      upper[column] = x[facility];
      cost[column] = amount * unitCost[arc];
      let row = loadRow[facility];
      indices[cursor[row]] = column;
      values[cursor[row]++] = amount / capacity[facility];
      if ((row = originRow[origin]) >= 0) {
        indices[cursor[row]] = column;
        values[cursor[row]++] = 1;
      }
      if ((row = this.outletRow(recyclingOutlet[facility])) >= 0) {
        indices[cursor[row]] = column;
        values[cursor[row]++] = (-amount * toRecycling) / supply[recyclingOutlet[facility]];
      }
      if ((row = this.outletRow(disposalOutlet[facility])) >= 0) {
        indices[cursor[row]] = column;
        values[cursor[row]++] = (-amount * toDisposal) / supply[disposalOutlet[facility]];
      }
    }
  }

  private addPathRows(x: Float64Array): void {
    const { columnOf, program } = this;
    const { starts, indices, values } = program.matrix;
    const { arcs: listed, count } = this.shortlist;
    const { arcOrigin } = this.graph;
    const { supply } = this.amounts;
    for (const { receiver, arcs, factors } of this.prices.pathRows) {
      let entries = starts[program.rows];
      for (let k = 0; k < arcs.length; k++) {
        const column = columnOf[arcs[k]];
        if (column >= count || listed[column] !== arcs[k]) continue;
        indices[entries] = column;
        values[entries++] = factors[k] * supply[arcOrigin[arcs[k]]];
      }
      starts[this.addRow(-Infinity, x[receiver]) + 1] = entries;
    }
  }

  /** (3) and (4) */
  private addSets(): void {
    const { program, originRow } = this;
    const { starts, indices, values } = program.matrix;
    const { from, to } = this.shortlist;
    const { supply } = this.amounts;
    const links = program.rows;
    for (let o = 0; o < this.graph.sourceOrigins; o++) {
      if (!(supply[o] > 0)) continue;
      let entries = starts[program.rows];
      for (let column = from[o]; column < to[o]; column++) {
        indices[entries] = column;
        values[entries++] = 1;
      }
      starts[(originRow[o] = this.addRow(1, 1)) + 1] = entries;
    }
    program.sets = program.rows - links;
  }

  /**
   * Scales by the sources' cheapest arcs, so that a prohibitive cost does not shrink the rest. Every
   * arc of a plant's residue may be prohibitive while the plant stands idle.
   */
  private scaleCosts(): void {
    const { cost, columns, sets } = this.program;
    const { from, to } = this.shortlist;
    let typical = 0;
    for (let o = 0; o < this.graph.sourceOrigins; o++) {
      if (this.originRow[o] < 0 || from[o] === to[o]) continue;
      let cheapest = Infinity;
      for (let k = from[o], end = to[o]; k < end; k++) if (cost[k] < cheapest) cheapest = cost[k];
      typical += Math.abs(cheapest) / sets;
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
