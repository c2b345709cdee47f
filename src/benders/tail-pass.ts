/** Turns the plain objectives of a served pass into blends, at the thresholds that make them least. */
import type { ScenarioTable } from '../problem/scenario-table.js';
import { blendSlope, blendTerm, findTail, type Tail } from '../problem/tail/tail.js';

/** One objective's recourse. */
export interface Blend {
  value: number;
  /** The magnitudes of its terms. */
  size: number;
  threshold: number;
  /** By scenario: the slope of its term. Their mean is 1, so the threshold cannot lower the value. */
  slopes: Float64Array;
}

export function blendOf(
  tail: Tail,
  objective: number,
  table: Pick<ScenarioTable, 'objective' | 'size'>,
  probabilities: Float64Array,
): Blend {
  const values = probabilities.map((_, s) => table.objective(s, objective));
  const { threshold, shares } = findTail(values, probabilities, tail.level);
  const slopes = shares.map((share) => blendSlope(tail, objective, share));
  const ofThreshold = tail.weights[objective] * Math.abs(threshold);
  let [value, size] = [0, 0];
  probabilities.forEach((probability, s) => {
    if (probability === 0) return;
    value += probability * blendTerm(tail, objective, values[s], threshold);
    size += probability * (slopes[s] * table.size(s, objective) + ofThreshold);
  });
  return { value, size, threshold, slopes };
}
