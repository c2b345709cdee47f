/** A program in the terms that both MPS and LP files use. */
import type { MixedProgram } from '../../../lp/mip/program.js';
import { INTEGRALITY } from '../../../problem/tolerances.js';
import { type Names, renamings } from './names.js';

export interface FlatRow {
  name: string;
  type: 'L' | 'G' | 'E';
  rhs: number;
  indices: ArrayLike<number>;
  values: ArrayLike<number>;
}

export interface FlatColumn {
  name: string;
  lower: number;
  upper: number;
  /** In the objective's own sense. */
  cost: number;
  integer: boolean;
}

/** Its names are safe and unique. */
export interface FlatModel {
  name: string;
  maximised: boolean;
  columns: FlatColumn[];
  rows: FlatRow[];
  /** Lines for the head of the file. */
  comments: string[];
}

export interface NamedProgram extends MixedProgram {
  columnName(column: number): string;
  rowName(row: number): string;
}

export const OBJECTIVE = 'OBJ';

/** The one-sided rows that say lower ≤ row ≤ upper, which every reader takes in the same way. */
export function sidesOf(lower: number, upper: number): { type: FlatRow['type']; rhs: number }[] {
  if (lower === upper) return [{ type: 'E', rhs: lower }];
  const sides = [
    { type: 'G', rhs: lower },
    { type: 'L', rhs: upper },
  ] as const;
  return sides.filter(({ rhs }) => Number.isFinite(rhs));
}

/**
 * A program's bounds, with those of integer columns rounded inwards. Readers differ on a fractional
 * one: they may refuse it, or round it by a tolerance of their own.
 */
export function wholeBounds(
  program: Pick<MixedProgram, 'columns' | 'lower' | 'upper'> & { integer?: Int32Array },
): { lower: Float64Array; upper: Float64Array } {
  const { columns, integer } = program;
  const [lower, upper] = [program.lower.slice(0, columns), program.upper.slice(0, columns)];
  for (let j = 0; j < columns; j++) {
    if (!integer?.[j]) continue;
    lower[j] = Math.ceil(lower[j] - INTEGRALITY);
    upper[j] = Math.floor(upper[j] + INTEGRALITY);
  }
  return { lower, upper };
}

export interface Heading {
  name: string;
  /** The program minimises the negated objective, which is turned back. */
  maximised: boolean;
  /** The names of the first columns, which a reader of the file should be able to trace. */
  given: readonly string[];
}

export function flatten(
  program: NamedProgram,
  { name, maximised, given }: Heading,
  names: Names,
): FlatModel {
  const sign = maximised ? -1 : 1;
  const { lower, upper } = wholeBounds(program);
  const columns = Array.from({ length: program.columns }, (_, j) => ({
    name: names.unique(program.columnName(j)),
    lower: lower[j],
    upper: upper[j],
    cost: sign * program.cost[j],
    integer: program.integer[j] !== 0,
  }));
  // Solvers disagree on the sign of a constant in the objective, but not on a fixed variable.
  if (program.offset !== 0) columns.push(constantColumn(names, sign * program.offset));
  const { starts, indices, values } = program.matrix;
  const rows: FlatRow[] = [];
  for (let r = 0; r < program.rows; r++) {
    for (const side of sidesOf(program.rowLower[r], program.rowUpper[r])) {
      rows.push({
        name: names.unique(program.rowName(r)),
        ...side,
        indices: indices.subarray(starts[r], starts[r + 1]),
        values: values.subarray(starts[r], starts[r + 1]),
      });
    }
  }
  return { name: names.safe(name), maximised, columns, rows, comments: renamings(given, columns) };
}

export function constantColumn(names: Names, cost: number): FlatColumn {
  return { name: names.unique('constant'), lower: 1, upper: 1, cost, integer: false };
}

const CHUNK = 1 << 16;

/** Joins lines into pieces that are worth a write. */
export function* chunked(lines: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}
