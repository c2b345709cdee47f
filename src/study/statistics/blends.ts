/** One design's values by scenario, as terms of the blend and as the tail that a result shows. */
import { blendTerm, findTail, type Tail } from '../../problem/tail/tail.js';
import type { Vector } from '../options/decisions.js';

/** By objective and as minimised, the first stage included. */
export interface TailFigures {
  means: number[];
  cvars: number[];
  vars: number[];
}

export interface Blends extends TailFigures {
  /** Of the recourse alone. */
  thresholds: number[];
  /** By objective and scenario. Their expectations are the `objectives`. */
  terms: Float64Array[];
  objectives: number[];
}

/** The scenarios' probabilities, and the first stage's part of each objective. */
export interface Weighing {
  probabilities: Float64Array;
  first: Vector;
}

/**
 * Probabilities count as written, and the first stage counts once whatever they add up to. Scenarios
 * that are not served, marked NaN, leave their probability to the rest.
 */
export function expectation(
  series: Float64Array,
  probabilities: Float64Array,
  first: number,
): number {
  let [recourse, served, total] = [0, 0, 0];
  probabilities.forEach((probability, s) => {
    total += probability;
    if (Number.isNaN(series[s])) return;
    recourse += probability * (series[s] - first);
    served += probability;
  });
  return first + recourse * (total / served);
}

/** @param held Thresholds to keep, so that the terms are independent. Default: this sample's own. */
export function blendsOf(
  tail: Tail,
  values: readonly Float64Array[],
  { probabilities, first }: Weighing,
  held?: Vector,
): Blends {
  const vars = values.map((series, i) =>
    held && tail.weights[i] > 0 && tail.level > 0
      ? first[i] + held[i]
      : findTail(series, probabilities, tail.level).threshold,
  );
  const termsUnder = (under: Tail): Float64Array[] =>
    values.map((series, i) => series.map((value) => blendTerm(under, i, value, vars[i])));
  const expected = (all: readonly Float64Array[]): number[] =>
    all.map((series, i) => expectation(series, probabilities, first[i]));
  const terms = termsUnder(tail);
  return {
    terms,
    objectives: expected(terms),
    thresholds: vars.map((value, i) => value - first[i]),
    means: expected(values),
    cvars: expected(termsUnder({ ...tail, weights: values.map(() => 1) })),
    vars,
  };
}
