import writeExcelFile from 'write-excel-file/node';
import { InputError } from '../../problem/errors.js';
import type { Sheet } from './table.js';

/** What a spreadsheet program can open. */
const MOST = { rows: 1_048_576, columns: 16_384, characters: 32_767 };

const HEADER = { fontWeight: 'bold', backgroundColor: '#DDE7F0' } as const;

/** Text is stored as text, so that none of it is ever run as a formula. */
export async function workbookBytes(sheets: readonly Sheet[], file: string): Promise<Buffer> {
  const laidOut = sheets.map(({ name, rows }) => {
    const lengths = rows[0].map((_, column) =>
      rows.reduce((most, row) => Math.max(most, String(row[column] ?? '').length), 0),
    );
    const tooLong = lengths.some((length) => length > MOST.characters);
    if (rows.length > MOST.rows || lengths.length > MOST.columns || tooLong) {
      throw InputError.at(file, `the table "${name}" does not fit a workbook; write CSV or JSON`);
    }
    return {
      sheet: name,
      stickyRowsCount: 1,
      columns: lengths.map((length) => ({ width: Math.min(90, Math.max(8, length + 3)) })),
      data: rows.map((row, k) =>
        row.map((cell) => {
          if (typeof cell !== 'string') return cell ?? null;
          return { value: escaped(cell), ...(k === 0 && HEADER) };
        }),
      ),
    };
  });
  return writeExcelFile(laidOut).toBuffer();
}

/** XML cannot hold control characters; a workbook spells them, and that spelling, as _xHHHH_. */
function escaped(text: string): string {
  const spell = (character: string): string =>
    character.replace(
      /[^]/g,
      (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
    );
  // write-excel-file looks strings up in a plain object, and so loses "constructor" and its like.
  if (text in Object.prototype) return spell(text[0]) + text.slice(1);
  return text.replace(/_(?=x[0-9a-f]{4}_)|[^\P{Cc}\t\n]|[\ufffd\p{NChar}]/giu, spell);
}
