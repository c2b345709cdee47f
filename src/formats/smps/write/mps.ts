/** Free-form MPS, laid out in the fixed columns wherever names and numbers fit them. */
import { type FlatColumn, type FlatModel, OBJECTIVE } from './flat-model.js';

export function record(code: string, first: string, second = '', value?: number): string {
  const text =
    value === undefined ? '' : Math.abs(value) === Infinity ? Math.sign(value) * 1e30 : value;
  return ` ${code.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${text}`.trimEnd();
}

/** @param offset A constant in the objective. */
export function* mpsLines(model: FlatModel, offset = 0): Generator<string> {
  const { columns, rows } = model;
  for (const comment of model.comments) yield `* ${comment}`;
  yield `NAME          ${model.name}`;
  if (model.maximised) yield* ['OBJSENSE', '    MAX'];
  yield* ['ROWS', record('N', OBJECTIVE)];
  for (const { type, name } of rows) yield record(type, name);
  yield 'COLUMNS';
  yield* columnLines(model);
  yield 'RHS';
  if (offset !== 0) yield record('', 'RHS', OBJECTIVE, -offset);
  for (const { name, rhs } of rows) yield record('', 'RHS', name, rhs);
  yield 'BOUNDS';
  for (const column of columns) yield* boundLines(column);
  yield 'ENDATA';
}

function* columnLines({ columns, rows }: FlatModel): Generator<string> {
  const starts = new Int32Array(columns.length + 1);
  for (const { indices } of rows) for (let k = 0; k < indices.length; k++) starts[indices[k] + 1]++;
  for (let j = 0; j < columns.length; j++) starts[j + 1] += starts[j];
  const next = starts.slice();
  const rowOf = new Int32Array(starts[columns.length]);
  const valueOf = new Float64Array(rowOf.length);
  rows.forEach(({ indices, values }, r) => {
    for (let k = 0; k < indices.length; k++) {
      rowOf[next[indices[k]]] = r;
      valueOf[next[indices[k]]++] = values[k];
    }
  });

  const marker = (kind: string): string => `    MARKER    'MARKER'                 '${kind}'`;
  for (const [j, { name, cost, integer }] of columns.entries()) {
    if (integer && !columns[j - 1]?.integer) yield marker('INTORG');
    yield record('', name, OBJECTIVE, cost);
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      yield record('', name, rows[rowOf[k]].name, valueOf[k]);
    }
    if (integer && !columns[j + 1]?.integer) yield marker('INTEND');
  }
}

function boundLines({ name, lower, upper, integer }: FlatColumn): string[] {
  if (lower === upper) return [record('FX', 'BND', name, lower)];
  if (lower === -Infinity && upper === Infinity) return [record('FR', 'BND', name)];
  const lines: string[] = [];
  if (lower === -Infinity) lines.push(record('MI', 'BND', name));
  else if (lower !== 0 || upper < 0) lines.push(record('LO', 'BND', name, lower));
  if (upper < Infinity) lines.push(record('UP', 'BND', name, upper));
  // Some readers make an integer column without an upper bound binary.
  else if (integer) lines.push(record('PL', 'BND', name));
  return lines;
}
