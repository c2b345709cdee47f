/**
 * Where rare outcomes are too many for every replication to hold, the reference sample still holds
 * them all, and shows which of them move a design's value.
 */
import { type Outcome, probabilityOf } from '../../problem/outcome-space.js';
import { discreteOutcomes } from '../../problem/sample.js';
import type { StudyContext } from '../context.js';
import { type Evaluation, weighted } from '../evaluation/design-evaluator.js';
import { TIE } from '../statistics/dominance.js';
import { exactEstimate } from '../statistics/estimators.js';
import type { PhaseState } from './phase-state.js';
import type { RoundSamples } from './samples.js';

/** An outlier lies this many standard deviations from the rest, which keeps most of the weight. */
const OUTLIER = { deviations: 4, mostWeight: 0.1 };

/** Outliers that move a value by less than this share of the tolerance are not worth new solves. */
const NEGLIGIBLE = 0.05;

interface Outlier {
  index: number;
  deviation: number;
}

/**
 * Adds the candidates' costly outcomes to the replications, and returns whether it did. Each phase
 * is told how much of its chosen design's value its present replications may have overlooked.
 * @param mayAdd False if there will be no more solves.
 */
export function addCostlyOutcomes(
  context: StudyContext,
  samples: RoundSamples,
  phases: readonly PhaseState[],
  mayAdd: boolean,
): boolean {
  if (!samples.rare.isPartial) return false;
  const solved = samples.rare.solved();
  const costly = phases.flatMap((phase) => {
    const { upper, gapOffset } = phase.target.criterion;
    return (phase.proposals ?? []).flatMap(({ evaluation }) => {
      if (!evaluation?.valuation) return [];
      const found = blame(samples, solved, outliers(samples, evaluation, upper));
      const effect = found.reduce(
        (sum, { index, deviation }) =>
          sum + samples.reference.probabilities[index] * Math.abs(deviation),
        0,
      );
      if (evaluation === phase.chosen) phase.overlooked = effect;
      const size = gapOffset + Math.abs(evaluation.valuation.value);
      return effect > NEGLIGIBLE * context.config.tolerance * size ? found : [];
    });
  });
  return mayAdd && samples.rare.add(costly);
}

/** Peels them off in turns, since one far outlier widens the spread enough to hide nearer ones. */
function outliers(
  { reference }: RoundSamples,
  evaluation: Evaluation,
  slopes: readonly number[],
): Outlier[] {
  const { probabilities } = reference;
  const values = weighted(evaluation.values, slopes);
  const served = [...values.keys()].filter((s) => probabilities[s] > 0 && !Number.isNaN(values[s]));
  let [rest, weight, centre] = [served, 0, 0];
  for (let peeled = Infinity; peeled > 0 && weight < OUTLIER.mostWeight;) {
    const { mean, spread } = exactEstimate(
      rest.map((s) => values[s]),
      rest.map((s) => probabilities[s]),
    );
    const reach = Math.max(OUTLIER.deviations * (spread ?? 0), TIE * Math.abs(mean));
    const far = rest.filter((s) => Math.abs(values[s] - mean) > reach);
    rest = rest.filter((s) => Math.abs(values[s] - mean) <= reach);
    weight += far.reduce((sum, s) => sum + probabilities[s], 0);
    [peeled, centre] = [far.length, mean];
  }
  const ordinary = new Set(rest);
  return served
    .filter((index) => !ordinary.has(index))
    .map((index) => ({ index, deviation: values[index] - centre }));
}

/**
 * The outliers that the replications may miss, each with its likely cause: of its rare outcomes, the
 * one that most often comes with an outlier.
 */
function blame(
  { rare, reference }: RoundSamples,
  solved: readonly Set<number>[],
  found: readonly Outlier[],
): (Outlier & Outcome)[] {
  const shares = rare.space.variables.map(() => new Map<number, number>());
  const shareOf = ({ variable, outcome }: Outcome): number => shares[variable].get(outcome) ?? 0;
  const suspects = found.map(({ index }) => {
    const outcomes = discreteOutcomes({
      set: reference.sample.set,
      index,
      strata: reference.strata,
    })
      .map((outcome, variable) => ({ variable, outcome }))
      .filter((outcome) => rare.isRare(outcome));
    for (const one of outcomes) {
      const share = reference.probabilities[index] / probabilityOf(rare.space, one);
      shares[one.variable].set(one.outcome, shareOf(one) + share);
    }
    return outcomes;
  });
  return found.flatMap((outlier, k) => {
    const cause = suspects[k].sort((a, b) => shareOf(b) - shareOf(a)).at(0);
    return cause && !solved[cause.variable].has(cause.outcome) ? [{ ...outlier, ...cause }] : [];
  });
}
