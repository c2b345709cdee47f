import type { StudyContext } from '../context.js';
import { type DesignEvaluator, weighted } from '../evaluation/design-evaluator.js';
import { GOAL } from '../options/config.js';
import type { Savings } from '../results.js';
import type { Target } from '../targets/target.js';
import { byObjective } from '../targets/target.js';
import { scenarioEstimate } from './score.js';

/**
 * What `better` saves against `worse`, paired over the scenarios that both serve, or null if there
 * is none. Both hold the objectives, as minimised, of the evaluator's first scenarios.
 */
export function pairedSavings(
  context: StudyContext,
  evaluator: DesignEvaluator,
  { summary, criterion }: Target,
  worse: readonly Float64Array[],
  better: readonly Float64Array[],
): Savings | null {
  const differences = better.map((series, i) => series.map((value, s) => worse[i][s] - value));
  const isPaired = (s: number): boolean => !Number.isNaN(differences[0][s]);
  if (!differences[0].some((_, s) => isPaired(s) && evaluator.probabilities[s] > 0)) return null;
  const objectives = byObjective(context.problem, (i) => {
    const saving = scenarioEstimate(context, evaluator, differences[i]);
    const base = differences[i].map((_, s) => (isPaired(s) ? worse[i][s] : NaN));
    const size = Math.abs(scenarioEstimate(context, evaluator, base).mean);
    return { ...saving, relative: size > 0 ? saving.mean / size : null };
  });
  if (summary.objective !== GOAL) return { objectives };
  return {
    objectives,
    weighted: scenarioEstimate(context, evaluator, weighted(differences, criterion.upper)),
  };
}
