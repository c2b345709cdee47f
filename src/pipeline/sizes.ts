/** Refuses samples that a model cannot have, before any is drawn. */
import {
  checkDraws,
  checkSampleSize,
  countRoutes,
  type SampleSizes,
} from '../network/instance/limits.js';
import { InputError } from '../problem/errors.js';
import type { StudyConfig } from '../study/options/config.js';
import { DEFAULTS, type StudyOptions } from '../study/options/options.js';
import type { Result } from '../study/results.js';
import type { PreparedModel } from './model.js';

/** The samples that a command will draw, as far as they are known without the model. */
export function sampleSizes(command: Result['command'], options: StudyOptions): SampleSizes {
  const { scenarios, reference = DEFAULTS.reference, maxScenarios } = options;
  return command === 'saa' ? { scenarios, reference, maxScenarios } : { scenarios };
}

export function checkSizes(
  command: Result['command'],
  model: PreparedModel,
  options: StudyOptions,
  config: StudyConfig,
): void {
  if (command !== 'saa') requireScenarios(model, options.scenarios);
  if (!model.network) return;
  const routes = countRoutes(model.network);
  checkSampleSize(routes, config.scenarios);
  if (command === 'saa' && !config.listed) checkDraws(routes, config, false);
}

/** Only a network has a default sample size. Any other model is solved whole, or as asked. */
function requireScenarios(
  { problem, network, smps }: PreparedModel,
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
