/** What the sparsity and signs of a recourse reveal, found once per model. */
import { Cells, type GeneralModel, type Recourse, shapeOf } from './model.js';

/**
 * A capacity row, sign × (Σ a·y + Σ t·x) ≤ 0 with sign × a ≥ 0, sign × t ≤ 0, y ≥ 0 and x ≥ 0. While
 * its first-stage variables are all zero the gate is closed, and its recourse variables are zero.
 */
export interface Gate {
  row: number;
  sign: 1 | -1;
  /** Its first-stage variables are integer, so their sum is at least 1 unless it is closed. */
  integer: boolean;
}

export interface Structure {
  /** Rows with one recourse variable. They act as its bounds. */
  boundRows: Int32Array;
  /** The others are joint rows. These are the ones without a first-stage variable. */
  pureRows: Int32Array;
  /** The rows whose sides move with the design or the scenario. */
  movingRows: Int32Array;
  /** The joint rows that are gates in the mean scenario. Check `isGate` in any other. */
  gates: Gate[];
  /** Whether any entry on a recourse variable is random. */
  hasRandomMatrix: boolean;
  /** The entries of recourse column k are columnEntries[columnStarts[k]] and on. */
  columnStarts: Int32Array;
  columnEntries: Int32Array;
  /** By entry. */
  entryRows: Int32Array;
}

export function findStructure(model: GeneralModel): Structure {
  const { recourse, firstStage } = model;
  const { starts, splits, indices } = recourse;
  const cells = new Cells(shapeOf(model), recourse.cells);
  const rows = Int32Array.from(splits.keys());
  const boundRows = rows.filter((r) => splits[r] - starts[r] === 1);
  const jointRows = rows.filter((r) => splits[r] - starts[r] !== 1);

  const gates: Gate[] = [];
  for (const row of jointRows) {
    const variables = indices.subarray(splits[row], starts[row + 1]);
    if (splits[row] === starts[row] || variables.length === 0) continue;
    if (variables.some((j) => firstStage.lower[j] < 0)) continue;
    const integer = variables.every((j) => firstStage.integer[j]);
    const gate = ([1, -1] as const)
      .map((sign) => ({ row, sign, integer }))
      .find((candidate) => isGate(candidate, recourse, cells));
    if (gate) gates.push(gate);
  }

  const entryRows = new Int32Array(indices.length);
  for (const row of rows) entryRows.fill(row, starts[row], starts[row + 1]);
  const random = new Set(recourse.links.cells);
  const hasRandomSide = (row: number): boolean =>
    [cells.rhs, cells.below, cells.above].some((view) => random.has(Cells.position(view, row)));
  const isOwn = (e: number): boolean => e < splits[entryRows[e]];
  return {
    boundRows,
    pureRows: jointRows.filter((r) => splits[r] === starts[r + 1]),
    movingRows: rows.filter((r) => splits[r] < starts[r + 1] || hasRandomSide(r)),
    gates,
    hasRandomMatrix: recourse.links.cells.some((cell) => cell < indices.length && isOwn(cell)),
    ...byColumns(recourse, Int32Array.from(indices.keys()).filter(isOwn)),
    entryRows,
  };
}

function byColumns(
  { indices, columnNames }: Recourse,
  entries: Int32Array,
): Pick<Structure, 'columnStarts' | 'columnEntries'> {
  const columnStarts = new Int32Array(columnNames.length + 1);
  for (const e of entries) columnStarts[indices[e] + 1]++;
  for (let k = 1; k < columnStarts.length; k++) columnStarts[k] += columnStarts[k - 1];
  const cursors = columnStarts.slice();
  const columnEntries = new Int32Array(entries.length);
  for (const e of entries) columnEntries[cursors[indices[e]]++] = e;
  return { columnStarts, columnEntries };
}

/** Whether the row is a gate with one scenario's numbers. */
export function isGate(
  { row, sign }: Gate,
  { starts, splits, indices }: Recourse,
  { entries, rhs, below, above, lower }: Cells,
): boolean {
  if (rhs[row] + (sign > 0 ? above[row] : below[row]) !== 0) return false;
  for (let e = starts[row]; e < splits[row]; e++) {
    if (sign * entries[e] < 0 || lower[indices[e]] !== 0) return false;
  }
  for (let e = splits[row]; e < starts[row + 1]; e++) if (sign * entries[e] > 0) return false;
  return true;
}

/** The first-stage variables that have an entry in the recourse. */
export function linkedVariables({ recourse: { starts, splits, indices } }: GeneralModel): number[] {
  const linked = new Set<number>();
  splits.forEach((split, row) => {
    for (let e = split; e < starts[row + 1]; e++) linked.add(indices[e]);
  });
  return [...linked].sort((a, b) => a - b);
}
