/** Finds the tables of a network among the sheets of a workbook or the files of a folder. */
import { readdir } from 'node:fs/promises';
import { join, parse } from 'node:path';
import type { CountedTable, TableFilter, TableSize } from '../../../io/tables/table.js';
import { nearest, quote } from '../../../network/instance/issues.js';
import {
  LIMITS,
  type SampleSizes,
  checkDraws,
  overLimit,
} from '../../../network/instance/limits.js';
import { InputError } from '../../../problem/errors.js';
import type { ReadOptions } from '../draft.js';
import { MATRIX_NAMES, TABLE_NAMES, fold, matrixField } from './columns.js';
import type { TableKind } from './columns.js';
import { splitUnitWords } from './header.js';

/** Tables for people, which are skipped without a warning. */
const NOTES = ['guide', 'readme', 'notes'];

export function exactKindOf(name: string): TableKind | undefined {
  if (matrixField(name) || fold(name).startsWith('routes')) return 'routes';
  const kinds = Object.keys(TABLE_NAMES) as TableKind[];
  return kinds.find((kind) => TABLE_NAMES[kind].some((known) => fold(known) === fold(name)));
}

const WITH_UNITS: (TableKind | undefined)[] = ['sources', 'facilities', 'legs'];

/** A unit may follow the name, as in "sources (kg)" or "sources_kg". */
export function kindOf(name: string): TableKind | undefined {
  const kind = exactKindOf(splitUnitWords(name)?.[0] ?? '');
  return exactKindOf(name) ?? (WITH_UNITS.includes(kind) ? kind : undefined);
}

/** @param bytes The workbook at `path`; without them, `path` is a folder. */
export async function openTables(
  path: string,
  bytes: Buffer | undefined,
  options: ReadOptions & SampleSizes,
): Promise<CountedTable[]> {
  const filter: TableFilter = (name, place) => {
    const kind = kindOf(name);
    if (kind) {
      return (size) => {
        checkTableSize(kind, size, place);
        // A sample that was asked for is drawn whatever the other tables hold.
        if (kind === 'routes') checkDraws(size.rows - 1, options, true);
      };
    }
    if (NOTES.includes(fold(name))) return undefined;
    const close = nearest(name, Object.values(TABLE_NAMES).flat());
    const hint = close ? `; did you mean ${quote(close)}?` : '';
    options.onWarning?.(`${place}: ignored, since no table has this name${hint}`);
    return undefined;
  };
  const sheetOptions = { isNeeded, onWarning: options.onWarning };
  const tables = bytes
    ? await (
        await import('../../../io/tables/workbook.js')
      ).openWorkbook(bytes, path, filter, sheetOptions)
    : await (await import('../../../io/tables/csv.js')).openCsvFolder(path, filter, options);
  if (!bytes) await warnOfOtherFormats(path, tables, options);
  if (tables.length === 0) {
    const expected = bytes ? 'sheets such as "sources"' : 'files such as sources.csv';
    throw InputError.at(
      path,
      `it holds no tables of a network; expected ${expected}, as "lshaped init" writes`,
    );
  }
  return tables;
}

/** A sheet hidden to tidy up has its table's own name, and nothing visible takes its place. */
function isNeeded(name: string, visible: readonly string[]): boolean {
  const role = (table: string): string | undefined => matrixField(table) ?? kindOf(table);
  const bare = fold(splitUnitWords(name)?.[0] ?? name).replace(/s?(matrix)?m?$/, '');
  const names = [...Object.values(TABLE_NAMES).flat(), ...Object.keys(MATRIX_NAMES)];
  const isOwn = names.some((own) => fold(own).replace(/s$/, '') === bare);
  return isOwn && !visible.some((other) => role(other) === role(name));
}

const OTHER_FORMAT = /\.(xls[xmb]?|ods|numbers|dbf|txt|gz)$/i;

/** A "distances.xlsx" among CSV tables is not read, and nothing else would show that. */
async function warnOfOtherFormats(
  folder: string,
  counted: readonly CountedTable[],
  { onWarning }: ReadOptions,
): Promise<void> {
  for (const entry of (await readdir(folder)).sort()) {
    const name = parse(entry).name.replace(/\.[ct]sv$/i, '');
    if (!OTHER_FORMAT.test(entry) || !kindOf(name) || /^[.~]/.test(entry)) continue;
    if (counted.some((table) => fold(table.name) === fold(name))) continue;
    onWarning?.(`${join(folder, entry)}: ignored, since only .csv and .tsv files are read`);
  }
}

/** A list of routes has at most a few columns and one per waste. */
const WIDEST_LIST = LIMITS.wasteTypes + 50;

function checkTableSize(kind: TableKind, { rows, cells }: TableSize, place: string): void {
  const isMatrix = kind === 'routes' && cells > WIDEST_LIST * rows;
  const isLong = kind === 'routes' || kind === 'scenarios';
  const limits = [
    [rows, 'rows', isLong ? LIMITS.routes : LIMITS.tableRows],
    [cells, 'cells', isMatrix ? LIMITS.matrixCells : LIMITS.tableCells],
  ] as const;
  for (const [found, what, limit] of limits) {
    if (found > limit) throw InputError.at(place, overLimit(found, what, limit));
  }
}
