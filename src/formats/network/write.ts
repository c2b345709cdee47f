/** Writes a network as JSON, a workbook or a folder of CSV tables, by the form of the path. */
import { readdir } from 'node:fs/promises';
import { extname } from 'node:path';
import { checkOutputs, statusOf, writeAtomically, writeFolderAtomically } from '../../io/output.js';
import { fileFailure } from '../../io/system-error.js';
import type { Sheet } from '../../io/tables/table.js';
import { LEGS } from '../../network/instance/instance.js';
import type { NetworkInstance } from '../../network/instance/instance.js';
import { InputError } from '../../problem/errors.js';

export type FileFormat = 'json' | 'xlsx' | 'csv';

export interface Destination {
  path: string;
  format: FileFormat;
}

/**
 * Checks that a network can be written at `path`. An instance is someone's work, so nothing is
 * replaced unless `force` is set, and a folder with anything in it never is.
 */
export async function destination(
  path: string,
  { inputs = [], force = false }: { inputs?: readonly string[]; force?: boolean },
): Promise<Destination> {
  const extension = extname(path).toLowerCase();
  const existing = await statusOf(path).catch((error: unknown) => {
    throw fileFailure(path, 'write', error);
  });
  if (existing?.isDirectory() || extension === '' || /[\\/]$/.test(path)) {
    if (!existing) await checkOutputs([path.replace(/[\\/]+$/, '')]);
    else if (!existing.isDirectory() || (await readdir(path)).length > 0) {
      throw InputError.at(path, 'CSV tables go into a new or empty folder; choose another name');
    }
    return { path, format: 'csv' };
  }
  if (extension !== '.json' && extension !== '.xlsx') {
    throw InputError.at(path, 'name a .xlsx file, a .json file, or a folder for CSV tables');
  }
  await checkOutputs([path], inputs);
  if (existing && !force) throw InputError.at(path, 'the file exists; give --force to replace it');
  return { path, format: extension === '.json' ? 'json' : 'xlsx' };
}

/**
 * Returns the size that counts against the limit on reading: of a workbook, unpacked.
 * @param guide A table for people, put before the others.
 */
export async function writeNetwork(
  instance: NetworkInstance,
  { path, format }: Destination,
  guide?: Sheet,
): Promise<number> {
  if (format === 'json') {
    await writeAtomically(path, instanceJson(instance));
    return Number((await statusOf(path))?.size ?? 0);
  }
  const { instanceSheets } = await import('./tables/write-tables.js');
  const sheets = [...(guide ? [guide] : []), ...instanceSheets(instance)];
  if (format === 'xlsx') {
    const { workbookBytes } = await import('../../io/tables/workbook-writer.js');
    const { unpackedSize } = await import('../../io/tables/workbook-archive.js');
    const bytes = await workbookBytes(sheets, path);
    await writeAtomically(path, bytes);
    return unpackedSize(bytes);
  }
  const { csvText } = await import('../../io/tables/csv.js');
  const files = sheets.map(
    (sheet) => [`${sheet.name.replace(' ', '-')}.csv`, csvText(sheet)] as const,
  );
  await writeFolderAtomically(path, files);
  return files.reduce((sum, [, text]) => sum + Buffer.byteLength(text), 0);
}

const CHUNK = 2 ** 16;

/** JSON with one source, site or link to a line, in pieces, since it may outgrow one string. */
export function* instanceJson(instance: NetworkInstance): Generator<string> {
  const { $schema, format, ...rest } = instance;
  let text = '';
  for (const piece of pieces({ $schema, format, ...rest }, '')) {
    if ((text += piece).length < CHUNK) continue;
    yield text;
    text = '';
  }
  yield `${text}\n`;
}

function* pieces(value: unknown, indent: string, key = ''): Generator<string> {
  const isList = Array.isArray(value) && typeof value[0] === 'object';
  const isParent = indent === '' || key === 'routes' || (key in LEGS && 'links' in Object(value));
  const entries = isList || isParent ? Object.entries(value as object) : [];
  if (entries.length === 0) return yield JSON.stringify(value);
  let separator = isList ? '[' : '{';
  for (const [name, item] of entries) {
    if (item === undefined) continue;
    yield `${separator}\n${indent}  ${isList ? '' : `${JSON.stringify(name)}: `}`;
    yield* pieces(item, `${indent}  `, isList ? '' : name);
    separator = ',';
  }
  yield `\n${indent}${isList ? ']' : '}'}`;
}
