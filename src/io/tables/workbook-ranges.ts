/** Places and ranges of cells in a sheet, and what a merged range stands for. */
import { columnLetters, textOf } from './table.js';
import type { Cell, Row } from './table.js';

export interface Position {
  /** From 1. */
  row: number;
  /** From 0. */
  column: number;
}

/** Counts cells against the limit on a table's size, and throws once it is passed. */
export type Spend = (cells: number) => void;

/** Warns once of these cells, at the place of the first. Does nothing if there are none. */
export type WarnOfCells = (cells: readonly Position[], message: string) => void;

export function position(reference = ''): Position | undefined {
  const column = columnOf(reference);
  if (column === undefined) return undefined;
  return { row: Number(reference.replace(/^\D+/, '')), column };
}

/** Runs once for every cell, so it allocates nothing. */
export function columnOf(reference = ''): number | undefined {
  if (!/^[A-Z]{1,3}\d+$/.test(reference)) return undefined;
  let column = 0;
  for (let k = 0, code; (code = reference.charCodeAt(k)) > 64; k++)
    column = 26 * column + code - 64;
  return column - 1;
}

export function placeOfCells(cells: readonly Position[]): string {
  const more = cells.length - 1;
  const others = more > 0 ? ` and ${more} more cell${more > 1 ? 's' : ''}` : '';
  return `row ${cells[0].row}, column ${columnLetters(cells[0].column)}${others}`;
}

/** Those of the rows whose numbers run from `first` to `last`. */
export function rowsBetween(rows: readonly Row[], first: number, last = first): Row[] {
  let [top, end] = [0, rows.length];
  while (top < end) {
    const middle = (top + end) >>> 1;
    if (rows[middle].number < first) top = middle + 1;
    else end = middle;
  }
  while (rows[end]?.number <= last) end++;
  return rows.slice(top, end);
}

/** The heading of a spread or of an end of a range. A figure merged over those is a certain one. */
const PART = /±|\+\/?-|(^|[ _])(spread|uncertainty|low|high|min|max)(imum)?( ?\(|$)/i;

/**
 * A merged value holds for each row of its range, but makes no row of an empty one, which would
 * only repeat the row above. A figure also holds for each column that has a heading of its own.
 * Words do not: merged across, they are a title, a heading or a remark, as is a figure alone in its
 * row.
 */
export function fillMerged(rows: readonly Row[], ranges: readonly string[], spend: Spend): void {
  const wide: { covered: Row[]; first: Position; last: Position; value: Cell }[] = [];
  for (const range of ranges) {
    const [first, last] = range.split(':').map(position);
    const value = first && rowsBetween(rows, first.row)[0]?.cells[first.column];
    if (!first || !last || value === undefined) continue;
    const covered = rowsBetween(rows, first.row, last.row);
    spend(covered.length);
    for (const { cells } of covered) cells[first.column] = value;
    if (last.column > first.column && isFigure(value)) wide.push({ covered, first, last, value });
  }
  if (wide.length === 0) return;

  const headings: { row: number; isPart: boolean }[] = [];
  const captions = new Set<Row>();
  for (const row of rows) {
    row.cells.forEach((cell, column) => {
      headings[column] ??= { row: row.number, isPart: PART.test(textOf(cell)) };
    });
    if (row.cells.filter((cell) => cell !== undefined).length === 1) captions.add(row);
  }
  for (const { covered, first, last, value } of wide) {
    const end = Math.min(last.column, headings.length - 1);
    for (const row of covered) {
      if (captions.has(row)) continue;
      spend(end - first.column);
      for (let column = first.column + 1; column <= end; column++) {
        const heading = headings[column];
        const isOwnPart = heading?.isPart && !headings[first.column].isPart;
        if (heading?.row < first.row && !isOwnPart) row.cells[column] = value;
      }
    }
  }
}

/** A number in any of its forms: `600 to 900 × flu`, `normal(750; 50)`, `[fee]` or a dash. */
function isFigure(cell: Cell): boolean {
  if (typeof cell !== 'string') return true;
  if (/^(none$|\[|[a-z-]+ ?\([^\p{L}()]{1,20}[;,:])/iu.test(cell)) return true;
  const [figure] = cell.split(/[×*]/, 1);
  return figure !== '' && !/\p{L}/u.test(figure.replace(/to|(?<=\d)e/gi, ''));
}
