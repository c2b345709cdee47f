import { loadLpSolver } from '../../lp/solver.js';
import { sentencesOf } from '../../network/diagnosis/advice.js';
import { explainInfeasibility } from '../../network/diagnosis/explain.js';
import { layoutOf } from '../../network/instance/build-layout.js';
import type { NetworkInstance } from '../../network/instance/instance.js';
import { longRoutes } from '../../network/instance/long-routes.js';
import type { StudyConfig } from '../../study/options/config.js';
import type { Study } from '../../study/results.js';
import { solveForLimits } from './diagnose-limits.js';

/**
 * Why no design serves the study's sample or, for `evaluate`, why the given one does not.
 * @param onEarly Hears what is known before each slower step.
 */
export async function diagnose(
  network: NetworkInstance,
  { result, infeasibleSample }: Study,
  config: StudyConfig,
  onEarly: (sentences: string[]) => void,
): Promise<string[]> {
  const layout = layoutOf(network);
  const isGiven = result.command === 'evaluate';
  const open = new Set(isGiven ? result.open : []);
  const { fixed, required } = isGiven
    ? {
        fixed: layout.facilities.map(({ name }, index) => ({
          index,
          value: Number(open.has(name)),
        })),
        required: undefined,
      }
    : config.settings;
  const sample = infeasibleSample ?? config.sample;
  const lp = await loadLpSolver();
  const request = { layout, sample, fixed, required, lp, longRoutes: longRoutes(network, layout) };
  const found = explainInfeasibility(request, (early) => onEarly(sentencesOf(layout, early)));
  const sentences = sentencesOf(layout, found);
  if (isGiven || !found.some(({ kind }) => kind === 'limit' || kind === 'conflict'))
    return sentences;
  onEarly(sentences);
  const solved = solveForLimits(request);
  const proven = found.filter(({ kind }) => kind !== 'conflict');
  return solved.length > 0 ? sentencesOf(layout, [...proven, ...solved]) : sentences;
}
