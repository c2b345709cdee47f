/** Reads any model that the command line takes. */
import { basename, extname, resolve } from 'node:path';
import type { ReadOptions } from '../formats/network/read.js';
import { type Located, locateSmps } from '../formats/smps/locate.js';
import type { SmpsOptions } from '../formats/smps/parse.js';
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
  const located = await locateSmps(paths, options);
  if (onLongRead && !(await isQuickToRead(located?.files ?? paths))) onLongRead();
  const model = await (located
    ? readSmpsModel(located, options)
    : readNetworkModel(paths[0], options));
  // A result is passed around, so it says nothing of the machine's folders.
  const names = new Set((located?.files ?? model.inputs).map((path) => basename(resolve(path))));
  return { ...model, file: [...names].join(', ') };
}

async function readNetworkModel(path: string, options: ReadModelOptions): Promise<LoadedModel> {
  const { readNetwork } = await import('../formats/network/read.js');
  const warnings: string[] = [];
  const network = await readNetwork(path, { ...options, onWarning: (text) => warnings.push(text) });
  for (const name of ['maximize', 'relaxRecourse', 'binaryMarkers', 'enumerationLimit'] as const) {
    if (options[name]) throw InputError.at(`options.${name}`, 'applies to SMPS, not to a network');
  }
  const spec = { kind: 'network', data: network };
  const name = network.name || stemOf(path);
  return { spec, problem: await loadProblem(spec), name, inputs: [path], warnings, network };
}

async function readSmpsModel(located: Located, options: ReadModelOptions): Promise<LoadedModel> {
  const [{ readSmps }, { scenarioCount }] = await Promise.all([
    import('../formats/smps/read.js'),
    import('../general/randomness.js'),
  ]);
  const warnings: string[] = [];
  const onWarning = (text: string): void => void warnings.push(text);
  const { model, relaxedRecourse, ...read } = await readSmps(located.files, {
    ...options,
    onWarning,
  });
  const { columnNames, rowNames, links } = model.recourse;
  const spec = { kind: 'matrix', data: model };
  return {
    spec,
    problem: await loadProblem(spec),
    name: read.name || stemOf(located.files[0]),
    inputs: located.inputs,
    warnings: [...warnings, ...read.warnings],
    smps: {
      scenarios: scenarioCount(model.blocks),
      relaxedRecourse,
      recourse: {
        columns: columnNames.length,
        rows: rowNames.length,
        randomValues: links.cells.length,
      },
    },
  };
}

function stemOf(path: string): string {
  return basename(path, extname(path));
}
