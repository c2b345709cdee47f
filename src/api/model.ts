/** What the library's functions solve. */
import { fileURLToPath } from 'node:url';
import { positionDoubts } from '../formats/network/validation/doubt-positions.js';
import { assumptionWarnings } from '../network/instance/assumptions.js';
import type { NetworkInstance } from '../network/instance/instance.js';
import { formatPath } from '../network/instance/issues.js';
import { checkCounts, type SampleSizes } from '../network/instance/limits.js';
import { loadProblem } from '../pipeline/load-problem.js';
import type { PreparedModel } from '../pipeline/model.js';
import { readModel, type ReadModelOptions } from '../pipeline/read-model.js';
import { checkObject, copied, expected } from '../problem/arguments.js';
import { InputError } from '../problem/errors.js';

export const prepare = Symbol('prepare');

/** Made by `ModelBuilder`, `matrixModel` or `loadModel`. It can be solved any number of times. */
export interface Model {
  /** Not for callers. */
  [prepare](): PreparedModel;
}

export type AnyModel = Model | NetworkInstance;

/**
 * Reads what the command line reads: a network (JSON, a folder of CSV tables or a workbook) or SMPS
 * (three paths, one path whose siblings share its stem, a folder, or a `.smps` list).
 */
export async function loadModel(
  paths: string | URL | readonly (string | URL)[],
  options: ReadModelOptions = {},
): Promise<Model> {
  checkObject(options, 'options');
  // A program's result is the same from whichever file, or none, its model came.
  const loaded = { ...(await readModel([paths].flat().map(toPath), options)), file: undefined };
  return { [prepare]: () => loaded };
}

export async function prepareModel(
  model: AnyModel,
  sizes: SampleSizes = {},
): Promise<PreparedModel> {
  if (typeof model !== 'object' || model === null || model instanceof Promise) {
    throw expected('model', 'a model or a network instance (for files, await loadModel)', model);
  }
  if (prepare in model) return model[prepare]();
  checkCounts(model, sizes);
  // The call sees the instance as it was when it began.
  const copy = copied(model, 'model');
  const { validateInstance } = await import('../formats/network/validation/validate.js');
  const network = validateInstance(copy);
  const spec = { kind: 'network', data: network };
  const problem = await loadProblem(spec);
  const warnings = [
    ...positionDoubts(network).map(({ path, message }) => `${formatPath(path)}: ${message}`),
    ...assumptionWarnings(network),
  ];
  return { name: network.name, spec, problem, network, warnings };
}

function toPath(path: string | URL): string {
  if (typeof path === 'string') return path;
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path);
  throw InputError.at('paths', 'expected a path or a file URL');
}
