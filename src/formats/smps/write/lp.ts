/** The LP format of CPLEX, in the subset that other solvers read too. */
import { type FlatColumn, type FlatModel, OBJECTIVE } from './flat-model.js';

const RELATIONS = { L: '<=', G: '>=', E: '=' };
/** Readers limit a line's length, some to 255 characters. */
const LINE_WIDTH = 100;

export function* lpLines({
  name,
  maximised,
  columns,
  rows,
  comments,
}: FlatModel): Generator<string> {
  const term = (value: number, column: number): string =>
    `${value < 0 ? '-' : '+'} ${Math.abs(value)} ${columns[column].name}`;
  for (const comment of [name, ...comments]) yield `\\ ${comment}`;
  yield maximised ? 'Maximize' : 'Minimize';
  yield* wrapped([`${OBJECTIVE}:`, ...columns.map(({ cost }, j) => term(cost, j))]);
  yield 'Subject To';
  for (const { name, type, rhs, indices, values } of rows) {
    const terms = Array.from(indices, (column, k) => term(values[k], column));
    const left = terms.length > 0 ? terms : [term(0, 0)];
    yield* wrapped([`${name}:`, ...left, `${RELATIONS[type]} ${rhs}`]);
  }
  yield 'Bounds';
  for (const column of columns) {
    if (column.lower !== 0 || column.upper < Infinity) yield ` ${bounds(column)}`;
  }
  const integers = columns.filter(({ integer }) => integer).map((column) => column.name);
  if (integers.length > 0) yield* ['Generals', ...wrapped(integers)];
  yield 'End';
}

function bounds({ name, lower, upper }: FlatColumn): string {
  if (lower === upper) return `${name} = ${lower}`;
  if (upper === Infinity) return lower === -Infinity ? `${name} free` : `${name} >= ${lower}`;
  return `${lower === -Infinity ? '-inf' : lower} <= ${name} <= ${upper}`;
}

function* wrapped(words: readonly string[]): Generator<string> {
  let line = '';
  for (const word of words) {
    if (line !== '' && line.length + word.length >= LINE_WIDTH) {
      yield line;
      line = '';
    }
    line += ` ${word}`;
  }
  yield line;
}
