/** Equations (22)-(27) of Yu et al. (2020), with the squares that (23) and (25) omit. */
import { betaQuantile } from '../../problem/beta.js';
import { studentQuantile } from '../../problem/student.js';
import type { Distribution, Estimate, Failures, GapEstimate } from '../results.js';

/** The mean of independent observations, with Student's interval. */
export function meanEstimate(values: readonly number[], confidence: number): Estimate {
  const observations = values.length;
  const mean = values.reduce((sum, value) => sum + value, 0) / observations;
  if (observations < 2) {
    return { mean, standardError: null, interval: null, spread: null, observations };
  }
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const spread = Math.sqrt(squares / (observations - 1));
  const standardError = spread / Math.sqrt(observations);
  const reach = studentQuantile((1 + confidence) / 2, observations - 1) * standardError;
  return { mean, standardError, interval: [mean - reach, mean + reach], spread, observations };
}

/**
 * The weighted mean of strata that are drawn independently, with Student's interval on
 * Satterthwaite's degrees of freedom. The weights within a stratum are equal.
 */
export function stratifiedEstimate(
  strata: readonly { values: readonly number[]; weights: readonly number[] }[],
  confidence: number,
): Estimate {
  const weights = strata.flatMap((stratum) => stratum.weights);
  const whole = exactEstimate(
    strata.flatMap(({ values }) => values),
    weights,
  );
  if (whole.observations < 2)
    return { ...whole, standardError: null, interval: null, spread: null };
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const parts = strata
    .filter(({ values }) => values.length > 1)
    .map(({ values, weights: [weight] }) => {
      const { spread } = exactEstimate(
        values,
        values.map(() => 1),
      );
      const freedom = values.length - 1;
      return {
        variance: ((values.length * weight * (spread ?? 0)) / total) ** 2 / freedom,
        freedom,
      };
    });
  const variance = parts.reduce((sum, part) => sum + part.variance, 0);
  if (variance === 0) return whole;
  const inverse = parts.reduce(
    (sum, part) => sum + (part.variance / variance) ** 2 / part.freedom,
    0,
  );
  const standardError = Math.sqrt(variance);
  const reach = studentQuantile((1 + confidence) / 2, 1 / inverse) * standardError;
  return { ...whole, standardError, interval: [whole.mean - reach, whole.mean + reach] };
}

/** The mean over a whole distribution, which has no sampling error. */
export function exactEstimate(values: readonly number[], weights: readonly number[]): Estimate {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const mean = values.reduce((sum, value, s) => sum + weights[s] * value, 0) / total;
  const squares = values.reduce((sum, value, s) => sum + weights[s] * (value - mean) ** 2, 0);
  const spread = Math.sqrt(squares / total);
  return { mean, standardError: 0, interval: [mean, mean], spread, observations: values.length };
}

/** The same error around another mean. */
export function centred(estimate: Estimate, mean: number): Estimate {
  const { interval } = estimate;
  const reach = interval ? (interval[1] - interval[0]) / 2 : 0;
  return { ...estimate, mean, interval: interval && [mean - reach + 0, mean + reach + 0] };
}

/** The estimate in the user's sense: that of −f if `sign` is −1. */
export function signed(estimate: Estimate, sign: number): Estimate {
  return centred(estimate, sign * estimate.mean + 0);
}

/** Each is the least value at or below which that share of the weight lies. */
export function percentiles(
  values: readonly number[],
  weights: readonly number[],
): Distribution['percentiles'] {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const at = (share: number): number => {
    // Twenty weights of 0.05 must reach 95% at the nineteenth, however the sum is rounded.
    let missing = share * total * (1 - 1e-9);
    return values[order.find((s) => (missing -= weights[s]) <= 0) ?? order[0]];
  };
  const [min, max] = [values[order[0]], values[order[order.length - 1]]];
  return { min, p5: at(0.05), p25: at(0.25), p50: at(0.5), p75: at(0.75), p95: at(0.95), max };
}

/** Clopper and Pearson's exact interval for a share. */
export function failureEstimate(count: number, scenarios: number, confidence: number): Failures {
  const tail = (1 - confidence) / 2;
  const low = count === 0 ? 0 : betaQuantile(tail, count, scenarios - count + 1);
  const high = count === scenarios ? 1 : betaQuantile(1 - tail, count + 1, scenarios - count);
  return { count, scenarios, rate: count / scenarios, interval: [low, high] };
}

/**
 * The gap between two independent estimates of a minimum, with a one-sided limit on Welch's
 * degrees of freedom. The true gap is never negative, so a negative estimate does not lower it.
 * @param offset Added to |upper| under the relative figures.
 */
export function gapEstimate(
  lower: Estimate,
  upper: Estimate,
  offset: number,
  confidence: number,
): GapEstimate {
  const mean = upper.mean - lower.mean;
  const size = offset + Math.abs(upper.mean);
  if (lower.standardError === null || upper.standardError === null) {
    return relativeTo(size, { method: 'independent', mean, standardError: null, limit: null });
  }
  const standardError = Math.hypot(lower.standardError, upper.standardError);
  const term = ({ standardError: error, observations }: Estimate): number =>
    error ? (error / standardError) ** 4 / (observations - 1) : 0;
  const margin =
    standardError && standardError * studentQuantile(confidence, 1 / (term(lower) + term(upper)));
  const limit = Math.max(mean, 0) + margin;
  return relativeTo(size, { method: 'independent', mean, standardError, limit });
}

/**
 * The gap from at least two independent observations of it, with Student's one-sided limit.
 * @param bias Added to their mean.
 * @param size What the relative figures are shares of.
 */
export function commonGapEstimate(
  terms: readonly number[],
  bias: number,
  size: number,
  confidence: number,
): GapEstimate {
  const estimate = meanEstimate(terms, confidence);
  const [mean, standardError] = [estimate.mean + bias, estimate.standardError ?? 0];
  const limit = mean + studentQuantile(confidence, terms.length - 1) * standardError;
  return relativeTo(size, { method: 'common', mean, standardError, limit });
}

function relativeTo(
  size: number,
  gap: Omit<GapEstimate, 'relative' | 'relativeLimit'>,
): GapEstimate {
  const share = (value: number | null): number | null =>
    value === 0 ? 0 : value !== null && size > 0 ? value / size : null;
  return { ...gap, relative: share(gap.mean), relativeLimit: share(gap.limit) };
}
