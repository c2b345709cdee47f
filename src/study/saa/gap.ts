/**
 * The gap on common samples (Mak, Morton and Wood). A replication's proven bound is at most the best
 * design's value on its sample. So the chosen design's value there, less that bound, overstates the
 * gap on average, is never negative, and is free of the noise that the two designs share.
 */
import { normalCdf } from '../../problem/normal.js';
import type { StudyContext } from '../context.js';
import { designKey } from '../options/decisions.js';
import type { Estimate, GapEstimate } from '../results.js';
import { commonGapEstimate, gapEstimate, meanEstimate } from '../statistics/estimators.js';
import { boundServed, compare, type Pairing } from './common-samples.js';
import type { Comparison, PhaseState } from './phase-state.js';
import type { RoundSamples } from './samples.js';
import { excessOverChosen } from './ties.js';

/** Gives each phase, which must be scored, its `evidence`. */
export async function measureGaps(
  context: StudyContext,
  samples: RoundSamples,
  stage: string,
  phases: readonly PhaseState[],
): Promise<void> {
  if (context.config.listed) return;
  const pairings = phases.map(impartial);
  await compare(context, stage, pairings.flat());
  await boundServed(
    context,
    stage,
    pairings.flatMap((list) => toBoundAgain(context, list)),
    samples.roughness,
  );

  phases.forEach((phase, k) => {
    const tested = phase.outcomes.map((_, replication) => {
      const isTested = pairings[k].some((pairing) => pairing.replication === replication);
      return isTested ? phase.comparisons[replication] : undefined;
    });
    const comparisons = pairings[k].map(comparisonOf).filter((one) => termOf(one) !== undefined);
    const isUnanimous = comparisons.every(
      ({ design, outcome }) => designKey(outcome.incumbent?.design ?? []) === designKey(design),
    );
    const { upper } = phase.target.criterion;
    phase.evidence = {
      terms: tested.map((one) => one && termOf(one)),
      unserved: tested.map((one) => one?.failed.length),
      bias: phase.overlooked + goalBias(context, samples, phase, comparisons),
      isWeak:
        (isUnanimous && comparisons.length < fewestVotes(context)) ||
        phase.tails.some(({ objective }) => upper[objective] > 0),
    };
  });
}

/** @param lower The replications' bounds, and `upper` the design on the fresh sample, as minimised. */
export function phaseGap(
  { config: { confidence } }: StudyContext,
  { evidence, target: { criterion } }: PhaseState,
  lower: Estimate,
  upper: Estimate,
): GapEstimate {
  const independent = gapEstimate(lower, upper, criterion.gapOffset, confidence);
  const terms = evidence?.terms.filter((term) => term !== undefined) ?? [];
  if (!evidence || terms.length < 2) return independent;
  const size = criterion.gapOffset + Math.abs(upper.mean);
  const common = commonGapEstimate(terms, evidence.bias, size, confidence);
  const [own, other] = [common.limit ?? Infinity, independent.limit ?? 0];
  // The fresh sample may have met what all replications missed. Twice the margin rules out chance.
  const isRefuted = independent.mean - 2 * (other - Math.max(independent.mean, 0)) > own;
  return (evidence.isWeak || isRefuted) && other > own ? independent : common;
}

/** What one sample says of the gap, if anything. */
export function termOf({ value, bound }: Comparison): number | undefined {
  return Number.isFinite(value - bound) ? Math.max(value - bound, 0) : undefined;
}

function comparisonOf({ phase, replication }: Pairing): Comparison {
  return phase.comparisons[replication];
}

/**
 * A sample favours the design that it proposed. It counts all the same if another proposed that
 * design too, since the choice would then have been the same without it. A solve that stopped at a
 * widened gap may only have kept the design that it was started from.
 */
function impartial(phase: PhaseState): Pairing[] {
  const chosen = designKey(phase.chosen?.design ?? []);
  const proposers = phase.outcomes.filter(
    ({ incumbent }) => incumbent && designKey(incumbent.design) === chosen,
  );
  return phase.outcomes.flatMap((outcome, replication) => {
    const isPartial =
      proposers[0] === outcome && proposers.slice(1).every(({ widenedGap }) => widenedGap);
    return isPartial || !Number.isFinite(outcome.bound) ? [] : [{ phase, replication }];
  });
}

/**
 * A design's figures cover the scenarios that it serves. The samples that it serves whole are fair
 * draws from those, so the others can be left out. If too few remain, the others lose their failed
 * scenarios instead, which takes a solve each.
 */
function toBoundAgain(context: StudyContext, pairings: readonly Pairing[]): Pairing[] {
  const whole = pairings.filter((pairing) => comparisonOf(pairing).failed.length === 0);
  if (whole.length >= Math.max(pairings.length / 2, fewestVotes(context))) return [];
  return pairings.filter((pairing) => {
    const { failed, value } = comparisonOf(pairing);
    return failed.length > 0 && Number.isFinite(value);
  });
}

/** Fewer samples than this may well all prefer the worse of two close designs. */
function fewestVotes({ config }: StudyContext): number {
  return -Math.log2(1 - config.confidence);
}

/**
 * The goal objective bends at each goal, so a design near a goal looks worse on a small sample than
 * it is: luck on one side earns it nothing. Where a rival suffers more from that than the chosen
 * design, the terms understate the gap by the difference, less what the rival is proven to lose by.
 */
function goalBias(
  context: StudyContext,
  samples: RoundSamples,
  phase: PhaseState,
  comparisons: readonly Comparison[],
): number {
  const { goals, lower, upper } = phase.target.criterion;
  const chosen = phase.chosen?.valuation;
  if (!chosen || comparisons.length < 2) return 0;
  const spreads = goals.map((_, i) => {
    const means = comparisons.map(({ objectives }) => objectives[i]);
    return meanEstimate(means, context.config.confidence).spread ?? 0;
  });
  const biasAt = (objectives: readonly number[]): number =>
    spreads.reduce((sum, spread, i) => {
      if (spread === 0) return sum;
      const distance = Math.abs(objectives[i] - goals[i]) / spread;
      return sum + (upper[i] - lower[i]) * spread * normalExcess(distance);
    }, 0);
  const own = biasAt(chosen.objectives);
  return (phase.proposals ?? []).reduce((most, { evaluation }) => {
    const bias = evaluation?.valuation ? biasAt(evaluation.valuation.objectives) - own : 0;
    if (!evaluation || bias <= most) return most;
    const provenLoss = excessOverChosen(context, samples, phase, evaluation)?.interval?.[0] ?? 0;
    return Math.max(most, bias - Math.max(provenLoss, 0));
  }, 0);
}

/** E max(Z − z, 0) for a standard normal Z. */
function normalExcess(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI) - z * normalCdf(-z, 0, 1);
}
