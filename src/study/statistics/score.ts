/** The statistics of an evaluated design. */
import type { Criterion } from '../../problem/criterion.js';
import type { Valuation } from '../../problem/direction-search.js';
import type { StudyContext } from '../context.js';
import { type Evaluation, type DesignEvaluator, weighted } from '../evaluation/design-evaluator.js';
import type { ByObjective, Distribution, Estimate, Failures } from '../results.js';
import { byObjective, meansOf } from '../targets/target.js';
import {
  centred,
  exactEstimate,
  failureEstimate,
  meanEstimate,
  percentiles,
  stratifiedEstimate,
} from './estimators.js';

/** The mean of one figure per scenario. Scenarios that are not served, marked NaN, are left out. */
export function scenarioEstimate(
  context: StudyContext,
  evaluator: DesignEvaluator,
  series: Float64Array,
  confidence = context.config.confidence,
): Estimate {
  if (evaluator.strata) {
    const { ends } = evaluator.strata;
    const strata = ends.map((end, k) => served(evaluator, series, k > 0 ? ends[k - 1] : 0, end));
    return stratifiedEstimate(strata, confidence);
  }
  const { values, weights } = served(evaluator, series);
  return evaluator.listed ? exactEstimate(values, weights) : meanEstimate(values, confidence);
}

export function failuresOf(
  context: StudyContext,
  evaluator: DesignEvaluator,
  { failed, failureRate }: Evaluation,
): Failures {
  const [count, scenarios, rate] = [failed.length, evaluator.size, failureRate];
  if (evaluator.listed) return { count, scenarios, rate, interval: [rate, rate] };
  if (!evaluator.strata) return failureEstimate(count, scenarios, context.config.confidence);
  // No scenario weighs more than one of a plain sample of the common stratum's size.
  const [draws] = evaluator.strata.ends;
  const { interval } = failureEstimate(Math.min(rate, 1) * draws, draws, context.config.confidence);
  return { count, scenarios, rate, interval };
}

export function distributions(
  context: StudyContext,
  evaluator: DesignEvaluator,
  { valuation, plain: byScenario }: Evaluation,
): ByObjective<Distribution> | null {
  if (!valuation) return null;
  return byObjective(context.problem, (i, sign) => {
    const series = byScenario[i].map((value) => sign * value + 0);
    const { values, weights } = served(evaluator, series);
    return {
      ...centred(scenarioEstimate(context, evaluator, series), sign * meansOf(valuation)[i] + 0),
      percentiles: percentiles(values, weights),
    };
  });
}

/**
 * The criterion's value, as minimised. It is a convex function of the sample means, so its error is
 * that of the scenario values weighted by its slope λ. A goal that is met within sampling error
 * may really be missed, where the slope is steeper: the larger of the two errors is taken.
 */
export function criterionEstimate(
  context: StudyContext,
  evaluator: DesignEvaluator,
  criterion: Criterion,
  values: readonly Float64Array[],
  valuation: Valuation,
): Estimate {
  const steepest = steepestSlopes(context, evaluator, criterion, values);
  const [atSlope, atSteepest] = [valuation.direction, steepest].map((slopes) =>
    scenarioEstimate(context, evaluator, weighted(values, slopes)),
  );
  const wider =
    (atSteepest.standardError ?? 0) > (atSlope.standardError ?? 0) ? atSteepest : atSlope;
  return centred(wider, valuation.value);
}

/** The criterion's slope in each objective, where a goal that is met within sampling error is missed. */
export function steepestSlopes(
  context: StudyContext,
  evaluator: DesignEvaluator,
  { goals, lower, upper }: Criterion,
  values: readonly Float64Array[],
): number[] {
  return values.map((series, i) => {
    if (lower[i] === upper[i]) return upper[i];
    const { interval } = scenarioEstimate(context, evaluator, series);
    return interval && interval[1] < goals[i] ? lower[i] : upper[i];
  });
}

export function servedOnlyWarning(subject: string, { count, scenarios }: Failures): string {
  const cover = count < scenarios ? '; its figures cover the served scenarios only' : '';
  return `${subject} cannot serve ${count} of ${scenarios} scenarios${cover}.`;
}

function served(
  evaluator: DesignEvaluator,
  series: Float64Array,
  from = 0,
  to = series.length,
): { values: number[]; weights: number[] } {
  const indices = Array.from({ length: to - from }, (_, k) => from + k).filter(
    (s) => !Number.isNaN(series[s]),
  );
  return {
    values: indices.map((s) => series[s]),
    weights: indices.map((s) => evaluator.probabilities[s]),
  };
}
