/** The trials of a weight sweep: Tables 8 and 9 of Yu et al. (2020). */
import { criterionValue } from '../../problem/criterion.js';
import type { Vector } from '../options/decisions.js';
import { dominates } from '../statistics/dominance.js';
import type { Plan } from '../options/config.js';
import type { Priced } from '../evaluation/design-evaluator.js';
import { goalTarget } from '../targets/target.js';
import { newTrial, type Trial } from './phase-state.js';

/** From all weight on the first objective to all on the second. `main` stands for its own weights. */
export function sweepTrials(plan: Plan, goals: Vector, main: Trial): Trial[] {
  const steps = (plan.sweep ?? 0) - 1;
  return Array.from({ length: steps + 1 }, (_, k) => {
    const weights = [(steps - k) / steps, k / steps];
    const isMain = weights.every((weight, i) => weight === plan.weights[i]);
    return isMain ? main : newTrial(goalTarget(plan, goals, weights));
  });
}

/**
 * Designs are chosen on the reference sample and scored on another, where one may turn out to
 * dominate another. The dominated point then takes over the better one's design and flows. A point
 * that leaves more scenarios unserved is averaged over easier ones, so it dominates nothing.
 */
export function replaceDominated(trials: readonly Trial[]): void {
  const points = trials.flatMap(({ scored }) => scored ?? []);
  const betterThan = ({ pricing, failureRate }: Priced): Priced | undefined =>
    points.find(
      (other) =>
        pricing &&
        other.pricing &&
        other.failureRate <= failureRate &&
        dominates(other.pricing.objectives, pricing.objectives),
    );
  for (const trial of trials) {
    const { direction } = trial.scored?.pricing ?? {};
    if (!trial.scored || !direction) continue;
    let best = trial.scored;
    for (let better = betterThan(best); better; better = betterThan(best)) best = better;
    if (best === trial.scored || !best.pricing) continue;
    const value = criterionValue(trial.target.criterion, best.pricing.objectives);
    trial.scored = { ...best, pricing: { ...best.pricing, value, direction } };
  }
}
