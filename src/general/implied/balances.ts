/**
 * Orders the balance rows of a recourse, those with no side and no first-stage variable, from the
 * last that a demand's flow reaches to the first. It only guides the choice of free multipliers.
 */
import type { Cells, Recourse } from '../model.js';
import type { Structure } from '../structure.js';

export interface Balances {
  rows: Int32Array;
  /** By place in `rows`: the sign of the entries through which flow arrives. */
  inflowSigns: Int8Array;
  /** By column: the last of `rows` that holds it, or −1. */
  upstream: Int32Array;
}

export function isBalance({ rhs, below, above }: Cells, row: number): boolean {
  const [least, most] = [rhs[row] + below[row], rhs[row] + above[row]];
  return (least === 0 || least === -Infinity) && (most === 0 || most === Infinity);
}

export function orderBalances(recourse: Recourse, structure: Structure, cells: Cells): Balances {
  const { starts, splits, indices } = recourse;
  const { pureRows, columnStarts, columnEntries, entryRows } = structure;
  const { entries } = cells;
  const waits = new Uint8Array(splits.length);
  for (const row of pureRows) waits[row] = Number(isBalance(cells, row));
  const demands = pureRows.filter((row) => !waits[row]);
  const isFollowed = new Uint8Array(cells.lower.length);
  const order: { row: number; sign: number }[] = [];

  /** The entries through which flow arrives in other rows from this one. */
  const onward = (row: number, sign: number): number[] => {
    const found: number[] = [];
    for (let e = starts[row]; e < splits[row]; e++) {
      if (sign * entries[e] > 0 || isFollowed[indices[e]]) continue;
      isFollowed[indices[e]] = 1;
      for (let k = columnStarts[indices[e]]; k < columnStarts[indices[e] + 1]; k++) {
        if (waits[entryRows[columnEntries[k]]]) found.push(columnEntries[k]);
      }
    }
    return found;
  };
  /** Depth first, and a row is listed after all that it feeds. A sign of zero marks a demand. */
  const visit = (row: number, sign: number): void => {
    waits[row] = 0;
    const path = [{ row, sign, next: onward(row, sign) }];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const e = top.next.pop();
      if (e === undefined) {
        if (top.sign !== 0) order.push(top);
        path.pop();
      } else if (waits[entryRows[e]] && entries[e] !== 0) {
        waits[entryRows[e]] = 0;
        const step = { row: entryRows[e], sign: Math.sign(entries[e]) };
        path.push({ ...step, next: onward(step.row, step.sign) });
      }
    }
  };
  for (const row of demands) visit(row, 0);
  for (const row of pureRows) if (waits[row]) visit(row, 1);

  const upstream = new Int32Array(cells.lower.length).fill(-1);
  for (const { row } of order)
    for (let e = starts[row]; e < splits[row]; e++) upstream[indices[e]] = row;
  return {
    rows: Int32Array.from(order, ({ row }) => row),
    inflowSigns: Int8Array.from(order, ({ sign }) => sign),
    upstream,
  };
}
