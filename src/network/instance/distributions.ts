/** Each distribution as a quantile function and a mean, both held within a field's range. */
import { normalCdf, normalQuantile } from '../../problem/normal.js';
import type { Distribution } from './instance.js';

export interface Range {
  min: number;
  max: number;
}

export const ANY: Range = { min: -Infinity, max: Infinity };
export const AMOUNT: Range = { min: 0, max: Infinity };
export const SHARE: Range = { min: 0, max: 1 };

export interface Law {
  /** @param p In (0, 1). */
  quantile(p: number): number;
  /** Of what `quantile` returns, so after a draw has been moved into the range. */
  mean: number;
  /** The outcomes of a discrete distribution. */
  outcomes?: { values: readonly number[]; weights: readonly number[] };
}

/**
 * Validation keeps bounded distributions within the range. A normal or lognormal draw that falls
 * outside is moved to the nearer end.
 */
export function lawOf(distribution: Distribution, range: Range): Law {
  if ('uniform' in distribution) {
    const [low, high] = distribution.uniform;
    return { quantile: (p) => low + p * (high - low), mean: (low + high) / 2 };
  }
  if ('triangular' in distribution) return triangular(...distribution.triangular);
  if ('discrete' in distribution) return discrete(distribution.discrete);
  const [mean, deviation] = 'normal' in distribution ? distribution.normal : distribution.lognormal;
  if (deviation === 0) return { quantile: () => mean, mean };
  return ('normal' in distribution ? normal : lognormal)(mean, deviation, range);
}

/** The quantile function of an index drawn with the given probabilities. */
export function indexQuantile(probabilities: readonly number[]): (p: number) => number {
  let total = 0;
  const cumulative = probabilities.map((probability) => (total += probability));
  return (p) => {
    let [low, high] = [0, cumulative.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (cumulative[middle] < p * total) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}

export function weightedMean(values: readonly number[], weights: readonly number[]): number {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return values.reduce((sum, value, k) => sum + value * weights[k], 0) / total;
}

function triangular(low: number, mode: number, high: number): Law {
  const width = high - low;
  return {
    quantile: (p) =>
      p * width < mode - low
        ? low + Math.sqrt(p * width * (mode - low))
        : high - Math.sqrt((1 - p) * width * (high - mode)),
    mean: (low + mode + high) / 3,
  };
}

function discrete(outcomes: readonly (readonly [number, number])[]): Law {
  // In rising order, so that the strata of a Latin hypercube are strata of the value.
  const sorted = outcomes.toSorted((a, b) => a[0] - b[0]);
  const [values, weights] = [sorted.map(([value]) => value), sorted.map(([, weight]) => weight)];
  const index = indexQuantile(weights);
  return {
    quantile: (p) => values[index(p)],
    mean: weightedMean(values, weights),
    outcomes: { values, weights },
  };
}

function normal(mean: number, deviation: number, { min, max }: Range): Law {
  /** E max(Z − z, 0) for a standard normal Z. */
  const excess = (z: number): number =>
    z === Infinity ? 0 : Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI) - z * normalCdf(-z);
  return {
    quantile: (p) => Math.min(max, Math.max(min, normalQuantile(inside(p), mean, deviation))),
    mean: mean + deviation * (excess((mean - min) / deviation) - excess((max - mean) / deviation)),
  };
}

function lognormal(mean: number, deviation: number, { max }: Range): Law {
  const sigma = Math.sqrt(Math.log1p((deviation / mean) ** 2));
  const mu = Math.log(mean) - sigma ** 2 / 2;
  const z = (Math.log(max) - mu) / sigma;
  return {
    quantile: (p) => Math.min(max, Math.exp(normalQuantile(inside(p), mu, sigma))),
    mean: max === Infinity ? mean : mean * normalCdf(z - sigma) + max * normalCdf(-z),
  };
}

/** The top stratum of a large Latin hypercube can round up to 1, whose quantile is infinite. */
function inside(p: number): number {
  return Math.min(p, 1 - Number.EPSILON);
}
