/** Tells when a mean rests on so few extreme scenarios that Student's interval cannot be trusted. */
import { AGREEMENT } from '../../problem/tolerances.js';
import type { Evaluation } from '../evaluation/design-evaluator.js';
import type { RoundSamples } from '../saa/samples.js';

/** With fewer observations, any tail has one that stands out. */
const FEWEST_OBSERVATIONS = 200;

/**
 * Shares of the variance in the one most extreme scenario. The greater is alarming by itself, and
 * the lesser if the tail has a heavy shape too.
 */
const SHARE = { alarming: 0.4, suspect: 0.08 };

/** From a Pareto shape of 1/3 the skewness is infinite, and from 1/2 the variance. */
const HEAVY_SHAPE = 1 / 3;

/** An exponential tail has shape 0, estimated from k values with a standard error of 1/√k. */
const STANDARD_ERRORS = 3;

export interface HeavyTail {
  objective: number;
  scenarios: number;
  /** Of the variance, in the most extreme scenario. */
  share: number;
}

/** The chosen design's objectives that have a heavy tail, on the reference and the fresh sample. */
export function heavyTails(
  { reference, fresh }: RoundSamples,
  { chosen, scored }: { chosen?: Evaluation; scored?: Evaluation },
): HeavyTail[] {
  if (fresh.listed || !scored?.valuation) return [];
  // A rare stratum's scenarios are extreme by design, and have their small weights.
  const common = (reference.strata?.ends ?? [reference.size])[0];
  const evaluations = chosen?.design === scored.design ? [chosen, scored] : [scored];
  return scored.values.flatMap((_, objective) => {
    const values = evaluations
      .flatMap((one) => [...one.plain[objective].subarray(0, common)])
      .filter(Number.isFinite);
    const share = heavyTailShare(values);
    return share === undefined ? [] : [{ objective, scenarios: values.length, share }];
  });
}

/** The most extreme value's share of the variance, if the tail on its side is heavy. */
export function heavyTailShare(values: readonly number[]): number | undefined {
  if (values.length < FEWEST_OBSERVATIONS) return undefined;
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const deviations = values.map((value) => value - mean);
  const extreme = deviations.reduce((far, one) => (Math.abs(one) > Math.abs(far) ? one : far));
  if (Math.abs(extreme) <= AGREEMENT * Math.abs(mean)) return undefined;
  const scaled = deviations.map((deviation) => deviation / extreme).sort((a, b) => b - a);
  const share = 1 / scaled.reduce((sum, value) => sum + value * value, 0);
  if (share < SHARE.suspect) return undefined;

  const threshold = scaled[Math.ceil(3 * Math.sqrt(values.length))];
  const excesses = scaled.map((value) => value - threshold).filter((excess) => excess > AGREEMENT);
  const limit = Math.max(HEAVY_SHAPE, STANDARD_ERRORS / Math.sqrt(excesses.length));
  return share >= SHARE.alarming || paretoShape(excesses) > limit ? share : undefined;
}

/**
 * The shape of a generalised Pareto distribution, by Zhang and Stephens's estimator: the mean of
 * θ = −shape / scale over a grid, weighted by the profile likelihood.
 * @param excesses Positive, the largest first.
 */
function paretoShape(excesses: readonly number[]): number {
  const count = excesses.length;
  const shapeAt = (theta: number): number =>
    excesses.reduce((sum, excess) => sum + Math.log1p(-theta * excess), 0) / count;
  const quartile = excesses[Math.floor(0.75 * count)];
  const points = 30 + Math.floor(Math.sqrt(count));
  const grid = Array.from(
    { length: points },
    (_, j) => 1 / excesses[0] + (1 - Math.sqrt(points / (j + 0.5))) / (3 * quartile),
  );
  const likelihoods = grid.map((theta) => {
    const shape = shapeAt(theta);
    return count * (Math.log(-theta / shape) - shape - 1);
  });
  const best = Math.max(...likelihoods);
  const weights = likelihoods.map((likelihood) => Math.exp(likelihood - best));
  const total = weights.reduce((sum, weight) => sum + weight);
  return shapeAt(grid.reduce((sum, theta, j) => sum + (theta * weights[j]) / total, 0));
}
