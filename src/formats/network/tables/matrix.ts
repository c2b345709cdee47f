/** A table with ids across the top and down the side. */
import { textOf } from '../../../io/tables/table.js';
import type { Row, Table } from '../../../io/tables/table.js';
import { quote } from '../../../network/instance/issues.js';
import { cellPlace } from './assembly.js';
import type { Assembly } from './assembly.js';
import type { NameIndex } from './columns.js';
import { HEADER_DEPTH } from './header.js';

export interface Matrix<T> {
  down: Map<T, Row>;
  /** The column of each id. */
  across: Map<T, number>;
  header: Row;
  /** The column of the ids down the side. */
  side: number;
}

/** @param unknown Reports an id that is not among the known ones. */
export function openMatrix<T>(
  table: Table,
  assembly: Assembly,
  known: NameIndex<T>,
  unknown: (id: string, place: () => string) => void,
): Matrix<T> | undefined {
  const isId = (row: Row, column: number): boolean => !!known.get(textOf(row.cells[column]));
  const top = table.rows
    .slice(0, HEADER_DEPTH)
    .findIndex((row) => row.cells.some((_, column) => column > 0 && isId(row, column)));
  const [header, body] = [table.rows[top], table.rows.slice(top + 1)];
  if (!header || body.length === 0) return undefined;
  const side = Math.max(
    0,
    body[0].cells.findIndex((_, column) => isId(body[0], column)),
  );

  const add = <V>(axis: Map<T, V>, row: Row, column: number, value: V): void => {
    const [label, place] = [textOf(row.cells[column]), (): string => cellPlace(table, row, column)];
    const found = known.get(label);
    if (!found) unknown(label, place);
    else if (axis.has(found)) assembly.fault(place(), `${quote(label)} is repeated`);
    else axis.set(found, value);
  };
  const [down, across] = [new Map<T, Row>(), new Map<T, number>()];
  header.cells.forEach((cell, column) => {
    if (cell === undefined || column === side) return;
    // Names and notes may stand beside the numbers; a column of numbers must be that of an id.
    const numeric = body.some((row) => /^[-+]?\d/.test(textOf(row.cells[column])));
    if (isId(header, column) || numeric) add(across, header, column, column);
    else assembly.warn(table.place, `ignored the column ${quote(textOf(cell))}`);
  });
  for (const row of body) {
    add(down, row, side, row);
    if (table.delimiter && row.cells.slice(header.cells.length).some(Boolean)) {
      assembly.fault(`${table.place}, row ${row.number}`, 'the row has more cells than the header');
    }
  }
  return { down, across, header, side };
}
