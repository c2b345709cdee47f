/** What the command line and the library both do before and after a study. */
import type { SampleSizes } from '../formats/network/draft.js';
import { checkDraws, checkSampleSize, countRoutes } from '../network/instance/limits.js';
import { DEFAULTS, type StudyOptions } from '../study/options/options.js';
import type { StudyConfig } from '../study/options/config.js';
import type { Result } from '../study/results.js';
import type { PreparedModel } from '../api/model.js';
import { requireScenarios } from './read-model.js';

/** A network's flows take about as long as this many cold passes. */
export const DETAIL_PASSES = 1;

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

/** Adds to a result what only the model's reader knows. */
export function label(result: Result, { name, smps, warnings }: PreparedModel): void {
  result.model = {
    ...(name !== undefined && { name }),
    ...result.model,
    ...(smps?.relaxedRecourse && { relaxedRecourse: true }),
  };
  result.warnings.unshift(...warnings);
}
