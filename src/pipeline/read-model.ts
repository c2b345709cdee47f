/** Reads any model that the command line takes. */
import { basename, extname } from 'node:path';
import type { NetworkInstance } from '../network/instance/instance.js';
import type { ReadOptions } from '../formats/network/read.js';
import { InputError } from '../problem/errors.js';
import type { ModelSpec, TwoStageProblem } from '../problem/problem.js';
import { type Located, locateSmps } from '../formats/smps/locate.js';
import type { SmpsOptions } from '../formats/smps/parse.js';
import { loadProblem } from './load-problem.js';

export type ReadModelOptions = Omit<ReadOptions, 'onWarning'> & SmpsOptions;

export interface LoadedModel {
  spec: ModelSpec;
  problem: TwoStageProblem;
  name: string;
  /** Every file that was read. No output may replace one. */
  inputs: string[];
  warnings: string[];
  network?: NetworkInstance;
  smps?: {
    /** Infinite if a distribution is continuous. */
    scenarios: number;
    relaxedRecourse: boolean;
    recourse: { columns: number; rows: number; randomValues: number };
  };
}

export async function readModel(
  paths: readonly string[],
  options: ReadModelOptions = {},
): Promise<LoadedModel> {
  const located = await locateSmps(paths, options);
  return located ? readSmpsModel(located, options) : readNetworkModel(paths[0], options);
}

/** Only a network has a default sample size. Any other model is solved whole, or as asked. */
export function requireScenarios(
  { problem, network, smps }: Pick<LoadedModel, 'problem' | 'network' | 'smps'>,
  scenarios: number | undefined,
): void {
  if (network || problem.probabilities || scenarios !== undefined) return;
  const count = smps?.scenarios ?? Infinity;
  const figure = count < 1e15 ? count.toLocaleString('en-US') : count.toPrecision(3);
  const cause =
    count < Infinity
      ? `the model has ${figure} scenarios, which is over options.enumerationLimit`
      : 'the scenarios of this model cannot be listed';
  throw InputError.at('options.scenarios', `${cause}; give a sample size here, or run saa`);
}

async function readNetworkModel(path: string, options: ReadModelOptions): Promise<LoadedModel> {
  const { readNetwork } = await import('../formats/network/read.js');
  const warnings: string[] = [];
  const network = await readNetwork(path, { ...options, onWarning: (text) => warnings.push(text) });
  for (const name of ['maximize', 'relaxRecourse', 'enumerationLimit'] as const) {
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
