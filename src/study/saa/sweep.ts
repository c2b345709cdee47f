/** The phases of a weight sweep: Tables 8 and 9 of Yu et al. (2020). */
import { criterionValue } from '../../problem/criterion.js';
import type { Evaluation } from '../evaluation/design-evaluator.js';
import type { StudyConfig } from '../options/config.js';
import type { Vector } from '../options/decisions.js';
import { dominates } from '../statistics/dominance.js';
import { goalTarget } from '../targets/target.js';
import { newPhase, type PhaseState } from './phase-state.js';

/** From all weight on the first objective to all on the second. `main` stands for its own weights. */
export function sweepPhases(config: StudyConfig, goals: Vector, main: PhaseState): PhaseState[] {
  const steps = (config.sweep ?? 0) - 1;
  return Array.from({ length: steps + 1 }, (_, k) => {
    const weights = [(steps - k) / steps, k / steps];
    const isMain = weights.every((weight, i) => weight === config.weights[i]);
    return isMain ? main : newPhase(goalTarget(config, goals, weights));
  });
}

/**
 * Designs are chosen on the reference sample and scored on another, where one may turn out to
 * dominate another. The dominated point then takes over the better one's design and flows. A point
 * that leaves more scenarios unserved is averaged over easier ones, so it dominates nothing.
 */
export function replaceDominated(phases: readonly PhaseState[]): void {
  const points = phases.flatMap(({ scored }) => scored ?? []);
  const betterThan = ({ valuation, failureRate }: Evaluation): Evaluation | undefined =>
    points.find(
      (other) =>
        valuation &&
        other.valuation &&
        other.failureRate <= failureRate &&
        dominates(other.valuation.objectives, valuation.objectives),
    );
  for (const phase of phases) {
    const { direction } = phase.scored?.valuation ?? {};
    if (!phase.scored || !direction) continue;
    let best = phase.scored;
    for (let better = betterThan(best); better; better = betterThan(best)) best = better;
    if (best === phase.scored || !best.valuation) continue;
    const value = criterionValue(phase.target.criterion, best.valuation.objectives);
    phase.scored = { ...best, valuation: { ...best.valuation, value, direction } };
  }
}
