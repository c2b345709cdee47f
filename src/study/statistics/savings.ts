import type { Target } from '../targets/target.js';
import { GOAL } from '../options/config.js';
import { type Pricer, weighted } from '../evaluation/design-evaluator.js';
import type { Savings } from '../results.js';
import type { Run } from '../context.js';
import { scenarioEstimate } from './score.js';
import { byObjective } from '../targets/target.js';

/**
 * What `better` saves against `worse`, paired over the scenarios that both serve, or null if there
 * is none. Both hold the objectives, as minimised, of the pricer's first scenarios.
 */
export function pairedSavings(
  run: Run,
  pricer: Pricer,
  { summary, criterion }: Target,
  worse: readonly Float64Array[],
  better: readonly Float64Array[],
): Savings | null {
  const differences = better.map((series, i) => series.map((value, s) => worse[i][s] - value));
  const isPaired = (s: number): boolean => !Number.isNaN(differences[0][s]);
  if (!differences[0].some((_, s) => isPaired(s) && pricer.probabilities[s] > 0)) return null;
  const objectives = byObjective(run.problem, (i) => {
    const saving = scenarioEstimate(run, pricer, differences[i]);
    const base = differences[i].map((_, s) => (isPaired(s) ? worse[i][s] : NaN));
    const size = Math.abs(scenarioEstimate(run, pricer, base).mean);
    return { ...saving, relative: size > 0 ? saving.mean / size : null };
  });
  if (summary.objective !== GOAL) return { objectives };
  return {
    objectives,
    weighted: scenarioEstimate(run, pricer, weighted(differences, criterion.upper)),
  };
}
