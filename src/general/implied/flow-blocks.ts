/**
 * Finds the commodities of a recourse: sets of columns that are arcs between conservation rows, and
 * only burden every other row. Any solution stays feasible when the flow on a cycle is taken off,
 * counting one through the slack of a row or an arc with a loose end. What remains runs on paths from
 * supplies to demands, so no arc carries more than their total. If no arc has a negative cost the
 * solution is no dearer either, so the bound keeps the optimal value, though not every optimum.
 */
import type { Cells, Recourse } from '../model.js';
import type { Structure } from '../structure.js';
import type { Conditions } from './conditions.js';

export interface FlowBlock {
  rows: Int32Array;
  /** By place in `rows`: the factor that makes the row count flow out of its node. */
  factors: Float64Array;
  columns: Int32Array;
  /** By place in `columns`: the column's value per unit of flow. */
  units: Float64Array;
}

/** An arc's two ends are equal if they differ by this share, which only rounding explains. */
const SAME_END = 1e-14;

export function findFlowBlocks(
  recourse: Recourse,
  structure: Structure,
  cells: Cells,
  seeds: readonly number[],
  conditions: Conditions,
): FlowBlock[] {
  const { starts, splits, indices } = recourse;
  const { columnStarts, columnEntries, entryRows } = structure;
  const { entries, below, above, lower } = cells;
  const entriesOf = (column: number): Int32Array =>
    columnEntries.subarray(columnStarts[column], columnStarts[column + 1]);
  /** Whether the row can break as the entry's column falls. */
  const needs = (e: number): boolean =>
    entries[e] !== 0 && Number.isFinite((entries[e] > 0 ? below : above)[entryRows[e]]);
  const isTaken = new Uint8Array(lower.length);
  const isNode = new Uint8Array(below.length);
  const factorOf = new Float64Array(below.length);

  /** A row that needs one of the columns is a node, and all its columns are arcs. */
  const gather = (seed: number): { rows: number[]; columns: number[] } => {
    const [rows, columns] = [[] as number[], [seed]];
    isTaken[seed] = 1;
    for (let next = 0; next < columns.length; next++) {
      for (const e of entriesOf(columns[next])) {
        const row = entryRows[e];
        if (isNode[row] || !needs(e)) continue;
        isNode[row] = 1;
        rows.push(row);
        for (let k = starts[row]; k < splits[row]; k++) {
          if (!isTaken[indices[k]]) columns.push(indices[k]);
          isTaken[indices[k]] = 1;
        }
      }
    }
    return { rows, columns };
  };

  /** Undefined unless the rows can be scaled so that every arc takes from one what it gives another. */
  const asNetwork = (rows: number[], columns: number[]): FlowBlock | undefined => {
    const [ownRows, ownColumns] = [new Set(rows), new Set(columns)];
    const flows = new Map<number, number>();
    const queue = [rows[0]];
    factorOf[rows[0]] = 1;
    for (const row of queue) {
      if (splits[row] < starts[row + 1]) return undefined;
      for (let k = starts[row]; k < splits[row]; k++) {
        const column = indices[k];
        const ends = entriesOf(column).filter((e) => e !== k && ownRows.has(entryRows[e]));
        const flow = factorOf[row] * entries[k];
        if (!ownColumns.has(column) || lower[column] !== 0 || ends.length > 1) return undefined;
        if (flow === 0 || ends.some((e) => entries[e] === 0)) return undefined;
        flows.set(column, Math.abs(flow));
        for (const e of ends) {
          const other = entryRows[e];
          if (factorOf[other] === 0) factorOf[queue[queue.push(other) - 1]] = -flow / entries[e];
          const loss = Math.abs(flow + factorOf[other] * entries[e]);
          if (!(loss <= SAME_END * Math.abs(flow))) return undefined;
        }
      }
    }
    const leansOnOthers = (column: number): boolean =>
      entriesOf(column).some((e) => needs(e) && !ownRows.has(entryRows[e]));
    if (queue.length < rows.length || columns.some(leansOnOthers)) return undefined;
    const margin = 1 + 4 * SAME_END * rows.length;
    return {
      rows: Int32Array.from(rows),
      factors: Float64Array.from(rows, (row) => factorOf[row]),
      columns: Int32Array.from(columns),
      units: Float64Array.from(columns, (column) => margin / flows.get(column)!),
    };
  };

  const assume = (rows: number[], columns: number[]): void => {
    const ownRows = new Set(rows);
    for (const column of columns) {
      conditions.sameValue(lower, column);
      for (const e of entriesOf(column)) {
        if (ownRows.has(entryRows[e]) || entries[e] === 0) conditions.sameValue(entries, e);
        else {
          conditions.signed(entries, e, entries[e]);
          conditions.sameValue(entries[e] > 0 ? below : above, entryRows[e]);
        }
      }
    }
  };

  const blocks: FlowBlock[] = [];
  for (const seed of seeds) {
    if (isTaken[seed]) continue;
    const { rows, columns } = gather(seed);
    const block = rows.length > 0 && asNetwork(rows, columns);
    if (!block) continue;
    assume(rows, columns);
    blocks.push(block);
  }
  return blocks;
}

/** The larger of the block's supplies and its demands, in one scenario. */
export function totalFlow({ rows, factors }: FlowBlock, { rhs, below, above }: Cells): number {
  let supplied = 0;
  let demanded = 0;
  for (let k = 0; k < rows.length; k++) {
    const row = rows[k];
    const flow = factors[k] * Math.min(Math.max(0, rhs[row] + below[row]), rhs[row] + above[row]);
    if (flow > 0) supplied += flow;
    else demanded -= flow;
  }
  return Math.max(supplied, demanded);
}
