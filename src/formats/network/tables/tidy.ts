/** What a table picked up on its way from a chat, a document or a spreadsheet. */
import type { Row, Table } from '../../../io/tables/table.js';
import { cellPlace } from './assembly.js';
import type { Assembly, Origin } from './assembly.js';

const FENCE = /^(`{3,}|~{3,}) ?\w*$/;
const RULE = /^:?-{3,}:?$/;

function isMarkdown({ cells }: Row): boolean {
  const first = cells[0] ?? cells[1];
  if (typeof first !== 'string' || !'`~:-'.includes(first[0])) return false;
  const filled = cells.filter((cell) => cell !== undefined).map(String);
  return (filled.length === 1 && FENCE.test(first)) || filled.every((text) => RULE.test(text));
}

/** The table without the lines of Markdown around it. Warns of those, and of dashes read as 0. */
export function tidied(table: Table, assembly: Assembly): Table {
  const zeros: Origin[] = [];
  const marks: Origin[] = [];
  const rows = table.rows.filter((row) => {
    for (const column of row.paddedDashes ?? []) {
      if (row.cells[column] === 0) zeros.push({ placeOf: () => cellPlace(table, row, column) });
    }
    if (!isMarkdown(row)) return true;
    marks.push({ placeOf: () => `${table.place}, row ${row.number}` });
    return false;
  });
  assembly.warnOfAll(
    marks,
    'this Markdown code fence or rule',
    'skipped; it is no part of a table',
  );
  assembly.warnOfAll(
    zeros,
    'this padded dash',
    'read as 0, which the accounting format shows so; for none, write "-" without spaces',
  );
  return { ...table, rows };
}
