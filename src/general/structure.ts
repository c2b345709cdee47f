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
  /** All other rows. */
  jointRows: Int32Array;
  /** Joint rows without a first-stage variable. */
  pureRows: Int32Array;
  /** All rows without a first-stage variable. */
  unlinkedRows: Int32Array;
  /** The joint rows that are gates in the mean scenario. Check `isGate` in any other. */
  gates: Gate[];
  /** The integer gates with a variable that no bound row ties to the first stage. */
  looseGates: Gate[];
  /** The bound rows that are integer gates. */
  switches: Gate[];
}

export function findStructure(model: GeneralModel): Structure {
  const { recourse, firstStage } = model;
  const { starts, splits, indices } = recourse;
  const cells = new Cells(shapeOf(model), recourse.cells);
  const rows = Int32Array.from(splits.keys());
  const boundRows = rows.filter((r) => splits[r] - starts[r] === 1);
  const jointRows = rows.filter((r) => splits[r] - starts[r] !== 1);

  const gates: Gate[] = [];
  const switches: Gate[] = [];
  for (const row of rows) {
    const variables = indices.subarray(splits[row], starts[row + 1]);
    if (splits[row] === starts[row] || variables.length === 0) continue;
    if (variables.some((j) => firstStage.lower[j] < 0)) continue;
    const integer = variables.every((j) => firstStage.integer[j]);
    const gate = ([1, -1] as const)
      .map((sign) => ({ row, sign, integer }))
      .find((candidate) => isGate(candidate, recourse, cells));
    if (gate && splits[row] - starts[row] > 1) gates.push(gate);
    else if (gate?.integer) switches.push(gate);
  }

  const tied = new Set(
    boundRows.filter((r) => splits[r] < starts[r + 1]).map((r) => indices[starts[r]]),
  );
  return {
    boundRows,
    jointRows,
    pureRows: jointRows.filter((r) => splits[r] === starts[r + 1]),
    unlinkedRows: rows.filter((r) => splits[r] === starts[r + 1]),
    gates,
    switches,
    looseGates: gates.filter(
      ({ row, integer }) =>
        integer && indices.subarray(starts[row], splits[row]).some((k) => !tied.has(k)),
    ),
  };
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
