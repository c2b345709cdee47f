/**
 * CVaR after Rockafellar and Uryasev. With a threshold η, a scenario's value Q counts as
 *
 *     (1 − B) Q + B (η + (Q − η)⁺ / (1 − A)).
 *
 * Its mean is never below the blend (1 − B) E + B CVaR, and meets it where η is the VaR. Thresholds are
 * those of the recourse alone, since the first stage moves every scenario alike.
 */

export interface Tail {
  /** B, by objective. */
  weights: readonly number[];
  /** A: the tail is the worst 1 − A of the probability. */
  level: number;
}

/** Twenty weights of 0.05 must reach 95% at the nineteenth, however the sum is rounded. */
const LEVEL_SLACK = 1e-9;

/** The objectives that have a threshold, in the order of those variables. */
export function blendedObjectives({ weights }: Tail): number[] {
  return [...weights.keys()].filter((i) => weights[i] > 0);
}

/** Whether a scenario's best solution in this direction depends on the thresholds. */
export function needsThresholds(tail: Tail, direction: readonly number[]): boolean {
  const weighed = [...direction.keys()].filter((i) => direction[i] !== 0);
  return weighed.length > 1 && weighed.some((i) => tail.weights[i] > 0);
}

/** One scenario's term in the blend of objective i. */
export function blendTerm(tail: Tail, i: number, value: number, threshold: number): number {
  const weight = tail.weights[i];
  if (weight === 0) return value;
  const worst = threshold + Math.max(0, value - threshold) / (1 - tail.level);
  return (1 - weight) * value + weight * worst;
}

/** The slope of that term in the value, for a scenario with this share of it in the tail. */
export function blendSlope({ weights, level }: Tail, i: number, share: number): number {
  return 1 - weights[i] + (weights[i] * share) / (1 - level);
}

/**
 * The VaR, and the share of each scenario's probability that lies in the tail. Values that are NaN
 * are left out, and the probabilities of the rest need not add up to 1.
 */
export function findTail(
  values: ArrayLike<number>,
  probabilities: ArrayLike<number>,
  level: number,
): { threshold: number; shares: Float64Array } {
  const order: number[] = [];
  let total = 0;
  for (let s = 0; s < values.length; s++) {
    if (Number.isNaN(values[s]) || !(probabilities[s] > 0)) continue;
    order.push(s);
    total += probabilities[s];
  }
  order.sort((a, b) => values[b] - values[a]);
  const shares = new Float64Array(values.length);
  const size = (1 - level) * total;
  let [threshold, left] = [NaN, size];
  for (const s of order) {
    threshold = values[s];
    shares[s] = Math.min(1, Math.max(0, left / probabilities[s]));
    left -= probabilities[s];
    if (left < -LEVEL_SLACK * size) break;
  }
  return { threshold, shares };
}
