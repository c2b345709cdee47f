/** Where `lshaped export` writes its texts. */
import { basename, extname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { splitName } from '../io/compression.js';
import { checkEndings } from '../io/output-endings.js';
import { checkOutputs, statusOf, writeAtomically } from '../io/output.js';
import { type ExportFormat, type ExportRequest, prepareExport } from '../pipeline/export-model.js';
import { type LoadedModel, readModel, type ReadModelOptions } from '../pipeline/read-model.js';
import { InputError } from '../problem/errors.js';
import { warn } from './outputs.js';
import { printable } from './text.js';

export interface ExportFlags extends Partial<ExportRequest>, ReadModelOptions {
  out?: string;
  json?: boolean;
  quiet?: boolean;
}

const SMPS_ENDINGS = ['.cor', '.tim', '.sto'];
const LIST_ENDING = '.smps';

export async function writeExport(paths: string[], flags: ExportFlags): Promise<void> {
  const format = flags.format ?? formatOf(flags.out ?? '');
  // The files of SMPS get their own endings.
  if (format !== 'smps') checkEndings([{ path: flags.out, format }], warn);
  const model = await readModel(paths, flags);
  const { warnings, texts } = prepareExport(model, { ...flags, format });
  const files = await outputFiles(format, flags, model);
  await checkOutputs(files, model.inputs);
  for (const warning of warnings) warn(warning);

  const contents = await texts();
  // A `.smps` list follows the three files that it names.
  contents.push(files.slice(0, contents.length).map((file) => `${basename(file)}\n`));
  if (files.length === 0) return print(contents[0]);
  for (const [i, file] of files.entries()) await writeAtomically(file, contents[i]);
  if (flags.json) process.stdout.write(`${JSON.stringify({ files }, null, 2)}\n`);
  else if (!flags.quiet) process.stderr.write(`Wrote ${printable(files.join(', '))}\n`);
}

function formatOf(out: string): ExportFormat {
  const ending = extname(out).toLowerCase();
  if ([...SMPS_ENDINGS, LIST_ENDING].includes(ending)) return 'smps';
  return ending === '.lp' ? 'lp' : 'mps';
}

/** Empty for standard output. */
async function outputFiles(
  format: ExportFormat,
  { out, json }: ExportFlags,
  model: LoadedModel,
): Promise<string[]> {
  if (out === undefined) {
    if (json) throw InputError.at('options.json', 'needs options.out');
    if (format === 'smps')
      throw InputError.at('options.out', 'SMPS is three files; give their stem');
    return [];
  }
  if (format !== 'smps' || out === '') return [out];
  const isFolder =
    /[/\\]$/.test(out) || (await statusOf(out).catch(() => undefined))?.isDirectory();
  const ending = !isFolder && formatOf(out) === 'smps' ? extname(out) : '';
  const [input] = model.inputs;
  const stem = isFolder
    ? join(out, splitName(input).stem)
    : out.slice(0, out.length - ending.length);
  const files = SMPS_ENDINGS.map((other) => stem + other);
  return ending.toLowerCase() === LIST_ENDING ? [...files, out] : files;
}

async function print(pieces: Iterable<string>): Promise<void> {
  try {
    await pipeline(Readable.from(pieces), process.stdout, { end: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  }
}
