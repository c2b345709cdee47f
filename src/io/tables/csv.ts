/** A folder of CSV files, in any delimiter and encoding. */
import { readdir, stat } from 'node:fs/promises';
import { join, parse as parsePath } from 'node:path';
import { CsvError, parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { InputError } from '../../problem/errors.js';
import { TABLE_FILE } from '../output.js';
import { fileFailure } from '../system-error.js';
import { MAX_FILE_BYTES, megabytes, readText } from '../text.js';
import type { TextOptions } from '../text.js';
import { PADDED_DASH, cleanText, paddedDash } from './table.js';
import type { CountedTable, Row, Sheet, TableFilter, TableSize } from './table.js';

/** A file that cannot be read fails when it is parsed, so that all faults are reported together. */
export async function openCsvFolder(
  folder: string,
  filter: TableFilter,
  options: TextOptions,
): Promise<CountedTable[]> {
  const names = await readdir(folder).catch((error: unknown) => {
    throw fileFailure(folder, 'read', error);
  });
  const wanted = names.sort().flatMap((entry) => {
    const [name, file] = [parsePath(entry).name, join(folder, entry)];
    const check = TABLE_FILE.test(entry) ? filter(name, file) : undefined;
    return check ? [{ name, file, check }] : [];
  });
  let bytes = 0;
  for (const { file } of wanted) bytes += (await stat(file).catch(() => undefined))?.size ?? 0;
  const checkTotal = (total: number): void => {
    if (total <= MAX_FILE_BYTES) return;
    throw InputError.at(folder, `the tables are over the limit of ${megabytes(MAX_FILE_BYTES)}`);
  };
  checkTotal(bytes);

  const tables: CountedTable[] = [];
  let characters = 0;
  for (const { name, file, check } of wanted) {
    const { length, ...content } = await countedFile(file, options);
    // A file may have been unpacked.
    checkTotal((characters += length));
    check(content.size);
    tables.push({ name, file, place: file, ...content });
  }
  return tables;
}

async function countedFile(
  file: string,
  options: TextOptions,
): Promise<Pick<CountedTable, 'delimiter' | 'size' | 'parse'> & { length: number }> {
  try {
    const { text, delimiter } = withDelimiter(await readText(file, options));
    const size = sizeOf(text, delimiter);
    return {
      length: text.length,
      delimiter,
      size,
      parse: (most) => parseCsv(text, delimiter, file, most),
    };
  } catch (error) {
    const fail = (): never => {
      throw error;
    };
    return { length: 0, size: { rows: 0, cells: 0 }, parse: fail };
  }
}

/** In order of preference: a comma may just as well be a decimal mark. */
const DELIMITERS = ['\t', ';', '|', ','];

const LENIENT = { relax_column_count: true, relax_quotes: true, record_delimiter: '\n' };

/** An apostrophe keeps a spreadsheet from taking the text after it for a formula. */
const FORMULA_LIKE = /^'*[=+\-@＝＋－＠]./s;

/** Columns that were lined up by hand pad other cells too. */
const ALIGNED = /[^-\s] {2,}[,;|\t]/;

function withDelimiter(whole: string): { text: string; delimiter: string } {
  // Excel obeys a first line such as sep=; and does not count it as a row.
  const declared = /^"?sep=(.)"?[ \t,;]*\n/i.exec(whole);
  const text = whole.slice(declared?.[0].length ?? 0);
  return { text, delimiter: declared?.[1] ?? detectDelimiter(text) };
}

function parseCsv(text: string, delimiter: string, file: string, most?: number): Row[] {
  const rows: Row[] = [];
  let number = 0;
  let isAligned: boolean | undefined;
  const keep = (record: string[]): undefined => {
    number++;
    const row: Row = { number, cells: [] };
    row.cells = record.map((field, column) => {
      const cell = cleanText(field);
      if (cell === '-' && PADDED_DASH.test(field)) {
        return paddedDash(row, column, field, (isAligned ??= ALIGNED.test(text)));
      }
      return cell?.[0] === "'" && FORMULA_LIKE.test(cell) ? cell.slice(1) : cell;
    });
    if (row.cells.some((cell) => cell !== undefined)) rows.push(row);
  };
  try {
    parse(text, {
      ...LENIENT,
      delimiter,
      ltrim: delimiter !== '\t',
      to_line: most,
      on_record: keep,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quote is never closed' : error.message;
    throw InputError.at(`${file}, row ${number + 1}`, cause);
  }
  return rows;
}

/** The one that splits the most rows, and splits them most evenly. */
function detectDelimiter(text: string): string {
  const lines = text
    .slice(0, 2 ** 18)
    .replace(/"[^"]*"/g, '')
    .split('\n', 60);
  const scores = DELIMITERS.map((delimiter) => {
    const counts = lines.map((line) => line.split(delimiter).length).filter((count) => count > 1);
    const even = counts.map((count) => counts.filter((other) => other === count).length);
    return counts.length + Math.max(0, ...even);
  });
  const best = Math.max(...scores);
  return best > 0 ? DELIMITERS[scores.indexOf(best)] : ',';
}

/** Counts without parsing, so that a table past a limit is refused at once. */
function sizeOf(text: string, delimiter: string): TableSize {
  const separator = delimiter.charCodeAt(0);
  let [rows, cells, filled] = [0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 10) {
      rows += filled;
      filled = 0;
    } else if (code !== separator) {
      filled = 1;
      continue;
    }
    cells++;
  }
  return { rows: rows + filled, cells };
}

/** UTF-8 with a byte-order mark, without which Excel assumes the local code page. */
export function csvText({ rows }: Sheet): string {
  const string = (text: string): string => (FORMULA_LIKE.test(text) ? `'${text}` : text);
  return stringify(rows, { bom: true, cast: { string }, quoted_match: /[;\t|]/ });
}
