/**
 * The gap on common samples (Mak, Morton and Wood). A replication's proven bound is at most the best
 * design's value on its sample. So the chosen design's value there, less that bound, overstates the
 * gap on average, is never negative, and is free of the noise that the two designs share.
 */
import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import { boundServed, compare, type Pairing } from './common-samples.js';
import { designKey } from '../options/decisions.js';
import { commonGapEstimate, gapEstimate, meanEstimate } from '../statistics/estimators.js';
import type { Estimate, GapEstimate } from '../results.js';
import type { Run } from '../context.js';
import type { RoundSamples } from './samples.js';
import { excessOverChosen } from './ties.js';
import type { Comparison, Trial } from './phase-state.js';

/** Gives each trial, which must be scored, its `evidence`. */
export async function measureGaps(
  run: Run,
  samples: RoundSamples,
  stage: string,
  trials: readonly Trial[],
): Promise<void> {
  if (run.plan.listed) return;
  const pairings = trials.map(impartial);
  await compare(run, stage, pairings.flat());
  await boundServed(
    run,
    stage,
    pairings.flatMap((list) => toBoundAgain(run, list)),
  );

  trials.forEach((trial, k) => {
    const tested = trial.outcomes.map((_, replication) => {
      const isTested = pairings[k].some((pairing) => pairing.replication === replication);
      return isTested ? trial.comparisons[replication] : undefined;
    });
    const comparisons = pairings[k].map(comparisonOf).filter((one) => termOf(one) !== undefined);
    const isUnanimous = comparisons.every(
      ({ design, outcome }) => designKey(outcome.incumbent?.design ?? []) === designKey(design),
    );
    const { upper } = trial.target.criterion;
    trial.evidence = {
      terms: tested.map((one) => one && termOf(one)),
      unserved: tested.map((one) => one?.failed.length),
      bias: trial.overlooked + goalBias(run, samples, trial, comparisons),
      isWeak:
        (isUnanimous && comparisons.length < fewestVotes(run)) ||
        trial.tails.some(({ objective }) => upper[objective] > 0),
    };
  });
}

/** @param lower The replications' bounds, and `upper` the design on the fresh sample, as minimised. */
export function phaseGap(
  { plan: { confidence } }: Run,
  { evidence, target: { criterion } }: Trial,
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

function comparisonOf({ trial, replication }: Pairing): Comparison {
  return trial.comparisons[replication];
}

/**
 * A sample favours the design that it proposed. It counts all the same if another proposed that
 * design too, since the choice would then have been the same without it.
 */
function impartial(trial: Trial): Pairing[] {
  const chosen = designKey(trial.chosen?.design ?? []);
  const proposers = trial.outcomes.filter(
    ({ incumbent }) => incumbent && designKey(incumbent.design) === chosen,
  );
  return trial.outcomes.flatMap((outcome, replication) => {
    const isPartial = proposers.length === 1 && proposers[0] === outcome;
    return isPartial || !Number.isFinite(outcome.bound) ? [] : [{ trial, replication }];
  });
}

/**
 * A design's figures cover the scenarios that it serves. The samples that it serves whole are fair
 * draws from those, so the others can be left out. If too few remain, the others lose their failed
 * scenarios instead, which takes a solve each.
 */
function toBoundAgain(run: Run, pairings: readonly Pairing[]): Pairing[] {
  const whole = pairings.filter((pairing) => comparisonOf(pairing).failed.length === 0);
  if (whole.length >= Math.max(pairings.length / 2, fewestVotes(run))) return [];
  return pairings.filter((pairing) => {
    const { failed, value } = comparisonOf(pairing);
    return failed.length > 0 && Number.isFinite(value);
  });
}

/** Fewer samples than this may well all prefer the worse of two close designs. */
function fewestVotes({ plan }: Run): number {
  return -Math.log2(1 - plan.confidence);
}

/**
 * The goal objective bends at each goal, so a design near a goal looks worse on a small sample than
 * it is: luck on one side earns it nothing. Where a rival suffers more from that than the chosen
 * design, the terms understate the gap by the difference, less what the rival is proven to lose by.
 */
function goalBias(
  run: Run,
  samples: RoundSamples,
  trial: Trial,
  comparisons: readonly Comparison[],
): number {
  const { goals, lower, upper } = trial.target.criterion;
  const chosen = trial.chosen?.pricing;
  if (!chosen || comparisons.length < 2) return 0;
  const spreads = goals.map((_, i) => {
    const means = comparisons.map(({ objectives }) => objectives[i]);
    return meanEstimate(means, run.plan.confidence).spread ?? 0;
  });
  const biasAt = (objectives: readonly number[]): number =>
    spreads.reduce((sum, spread, i) => {
      if (spread === 0) return sum;
      const distance = Math.abs(objectives[i] - goals[i]) / spread;
      return sum + (upper[i] - lower[i]) * spread * normalExcess(distance);
    }, 0);
  const own = biasAt(chosen.objectives);
  return (trial.proposals ?? []).reduce((most, { priced }) => {
    const bias = priced?.pricing ? biasAt(priced.pricing.objectives) - own : 0;
    if (!priced || bias <= most) return most;
    const provenLoss = excessOverChosen(run, samples, trial, priced)?.interval?.[0] ?? 0;
    return Math.max(most, bias - Math.max(provenLoss, 0));
  }, 0);
}

/** E max(Z − z, 0) for a standard normal Z. */
function normalExcess(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI) - z * normalCdf(-z, 0, 1);
}
