/** The form in which readers and builders describe a model, and its packing into arrays. */
import { InputError } from '../problem/errors.js';
import type { FirstStage } from '../problem/problem.js';
import { LARGEST_ENUMERATION } from './check-model.js';
import { Cells, type GeneralModel, type Recourse, type RandomBlock } from './model.js';
import { meanParameters } from './randomness.js';

/** How many scenarios are enumerated unless the user says otherwise. */
const DEFAULT_ENUMERATION_LIMIT = 100_000;

export function checkEnumerationLimit(limit = DEFAULT_ENUMERATION_LIMIT): number {
  if (Number.isInteger(limit) && limit >= 1 && limit <= LARGEST_ENUMERATION) return limit;
  const message = `must be a whole number from 1 to ${LARGEST_ENUMERATION}`;
  throw InputError.at('options.enumerationLimit', message);
}

/** base + factor × a parameter */
export interface RandomDatum {
  parameter: number;
  base: number;
  factor: number;
}

export type Datum = number | RandomDatum;

export interface DraftColumn<Value> {
  name: string;
  lower: Value;
  upper: Value;
  /** One per objective, in that objective's own sense. */
  costs: Value[];
}

/** rhs + below ≤ Σ values[k] · column columns[k] ≤ rhs + above. First-stage columns come first. */
export interface DraftRow<Value> {
  name: string;
  columns: number[];
  values: Value[];
  rhs: Value;
  below: Value;
  above: Value;
}

export interface Draft {
  objectives: { name: string; maximised: boolean; offset: Datum }[];
  firstColumns: (DraftColumn<number> & { integer: boolean })[];
  firstRows: DraftRow<number>[];
  columns: (DraftColumn<Datum> & { integer?: boolean })[];
  rows: DraftRow<Datum>[];
  blocks: RandomBlock[];
  enumerationLimit: number;
}

/** Packs a valid draft, negating maximised objectives. */
export function compileDraft(draft: Draft): GeneralModel {
  const { objectives, blocks, enumerationLimit } = draft;
  return {
    objectives: objectives.map(({ name, maximised }) => ({ name, maximised })),
    firstStage: packFirstStage(draft),
    recourse: packRecourse(draft),
    blocks,
    enumerationLimit,
  };
}

function packFirstStage({ objectives, firstColumns, firstRows }: Draft): FirstStage {
  return {
    names: firstColumns.map(({ name }) => name),
    lower: Float64Array.from(firstColumns, (c) => (c.integer ? Math.ceil(c.lower) + 0 : c.lower)),
    upper: Float64Array.from(firstColumns, (c) => (c.integer ? Math.floor(c.upper) : c.upper)),
    integer: firstColumns.map(({ integer }) => integer),
    costs: objectives.map(({ maximised }, i) =>
      Float64Array.from(firstColumns, ({ costs }) => (maximised ? 0 - costs[i] : costs[i])),
    ),
    offsets: objectives.map(({ maximised, offset }) => {
      if (typeof offset !== 'number') return 0;
      return maximised ? 0 - offset : offset;
    }),
    rows: firstRows.map(({ name, columns, values, rhs, below, above }) => ({
      name,
      indices: columns.filter((_, k) => values[k] !== 0),
      values: values.filter((value) => value !== 0),
      lower: rhs + below,
      upper: rhs + above,
    })),
  };
}

function packRecourse({ objectives, firstColumns, columns, rows, blocks }: Draft): Recourse {
  const entries = rows.reduce((sum, row) => sum + row.values.filter((v) => v !== 0).length, 0);
  const cells = new Cells({
    entries,
    rows: rows.length,
    columns: columns.length,
    objectives: objectives.length,
  });
  const random: (RandomDatum & { cell: number })[] = [];
  const put = (view: Float64Array, index: number, datum: Datum, sign = 1): void => {
    if (typeof datum === 'number') view[index] = sign * datum;
    else if (datum.factor === 0) view[index] = sign * datum.base;
    else {
      const { parameter, base, factor } = datum;
      const cell = Cells.position(view, index);
      random.push({ cell, parameter, base: sign * base, factor: sign * factor });
    }
  };

  const starts = new Int32Array(rows.length + 1);
  const splits = new Int32Array(rows.length);
  const indices = new Int32Array(entries);
  let used = 0;
  const putEntries = (row: DraftRow<Datum>, from: number, to: number): void => {
    row.columns.forEach((column, k) => {
      if (column < from || column >= to || row.values[k] === 0) return;
      indices[used] = column - from;
      put(cells.entries, used++, row.values[k]);
    });
  };
  rows.forEach((row, r) => {
    putEntries(row, firstColumns.length, Infinity);
    splits[r] = used;
    putEntries(row, 0, firstColumns.length);
    starts[r + 1] = used;
    put(cells.rhs, r, row.rhs);
    put(cells.below, r, row.below);
    put(cells.above, r, row.above);
  });
  columns.forEach(({ lower, upper }, k) => {
    put(cells.lower, k, lower);
    put(cells.upper, k, upper);
  });
  objectives.forEach(({ maximised, offset }, i) => {
    const sign = maximised ? -1 : 1;
    columns.forEach(({ costs }, k) => put(cells.costs[i], k, costs[i], sign));
    if (typeof offset !== 'number') put(cells.offsets, i, offset, sign);
  });

  const links = {
    cells: Int32Array.from(random.map(({ cell }) => cell)),
    parameters: Int32Array.from(random.map(({ parameter }) => parameter)),
    bases: Float64Array.from(random.map(({ base }) => base)),
    factors: Float64Array.from(random.map(({ factor }) => factor)),
  };
  const integer = Int32Array.from(columns, (column) => Number(column.integer === true));
  return {
    columnNames: columns.map(({ name }) => name),
    rowNames: rows.map(({ name }) => name),
    starts,
    splits,
    indices,
    cells: cells.load(links, meanParameters(blocks)).all,
    links,
    ...(integer.includes(1) && { integer }),
  };
}
