/** Reads any model that the command line takes. */
import { basename, dirname, normalize, parse, resolve, sep } from 'node:path';
import type { Conversion } from '../formats/network/draft.js';
import type { ReadOptions } from '../formats/network/read.js';
import { type Located, locateSmps } from '../formats/smps/locate.js';
import type { SmpsOptions } from '../formats/smps/parse.js';
import { splitName } from '../io/compression.js';
import { TABLE_FILE } from '../io/output.js';
import { assumptionWarnings } from '../network/instance/assumptions.js';
import { InputError } from '../problem/errors.js';
import { loadProblem } from './load-problem.js';
import type { PreparedModel } from './model.js';
import { isQuickToRead } from './small-study.js';

export type ReadModelOptions = Omit<ReadOptions, 'onWarning'> & SmpsOptions;

export interface LoadedModel extends PreparedModel {
  name: string;
  /** Every file that was read. No output may replace one. */
  inputs: string[];
}

/** @param onLongRead Called before files are read that are not small. */
export async function readModel(
  paths: readonly string[],
  options: ReadModelOptions = {},
  onLongRead?: () => void,
): Promise<LoadedModel> {
  const located = await locateSmps(paths, options, holdsNetwork);
  if (onLongRead && !(await isQuickToRead(located?.files ?? paths))) onLongRead();
  const model = await (located
    ? readSmpsModel(located, options)
    : readNetworkModel(paths[0], options));
  // A result is passed around, so it says nothing of the machine's folders.
  const names = new Set((located?.files ?? model.inputs).map((path) => basename(resolve(path))));
  return { ...model, file: [...names].join(', ') };
}

/** Every network has these two tables. Other tables may be results that lie beside SMPS files. */
async function holdsNetwork(names: string[]): Promise<boolean> {
  const tables = names.filter((name) => TABLE_FILE.test(name));
  if (tables.length === 0) return false;
  const { fold, TABLE_NAMES } = await import('../formats/network/tables/columns.js');
  const needed = [...TABLE_NAMES.sources, ...TABLE_NAMES.facilities].map((name) => fold(name));
  return tables.some((table) => needed.includes(fold(parse(table).name)));
}

async function readNetworkModel(path: string, options: ReadModelOptions): Promise<LoadedModel> {
  const { readNetwork } = await import('../formats/network/read.js');
  const warnings: string[] = [];
  const conversions: Conversion[] = [];
  const network = await readNetwork(path, {
    ...options,
    onWarning: (text) => warnings.push(text),
    onConversion: (one) => conversions.push({ ...one, place: withoutFolder(one.place, path) }),
  }).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(error.issues, warnings) : error;
  });
  for (const name of ['maximize', 'relaxRecourse', 'binaryMarkers', 'enumerationLimit'] as const) {
    if (options[name]) throw InputError.at(`options.${name}`, 'applies to SMPS, not to a network');
  }
  const spec = { kind: 'network', data: network };
  const name = network.name || splitName(path).stem;
  const problem = await loadProblem(spec);
  warnings.push(...assumptionWarnings(network));
  return { spec, problem, name, inputs: [path], warnings, conversions, network };
}

function withoutFolder(place: string, path: string): string {
  const folders = [path, normalize(path)].map((one) => `${dirname(one)}${sep}`);
  return place.slice(folders.find((folder) => place.startsWith(folder))?.length ?? 0);
}

async function readSmpsModel(located: Located, options: ReadModelOptions): Promise<LoadedModel> {
  const [{ readSmps }, { scenarioCount }] = await Promise.all([
    import('../formats/smps/read.js'),
    import('../general/randomness.js'),
  ]);
  const warnings = located.warning ? [located.warning] : [];
  const onWarning = (text: string): void => void warnings.push(text);
  const { model, relaxedRecourse, ...read } = await readSmps(located.files, {
    ...options,
    onWarning,
  });
  const { columnNames, rowNames, links, integer } = model.recourse;
  const spec = { kind: 'matrix', data: model };
  return {
    spec,
    problem: await loadProblem(spec),
    name: read.name || splitName(located.files[0]).stem,
    inputs: located.inputs,
    warnings: [...warnings, ...read.warnings],
    smps: {
      scenarios: scenarioCount(model.blocks),
      relaxedRecourse,
      recourse: {
        columns: columnNames.length,
        ...(integer && { integer: integer.filter(Boolean).length }),
        rows: rowNames.length,
        randomValues: links.cells.length,
      },
    },
  };
}
