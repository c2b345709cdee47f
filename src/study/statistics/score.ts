/** The statistics of a priced design. */
import type { Criterion } from '../../problem/criterion.js';
import type { Pricing } from '../../problem/direction-search.js';
import {
  centred,
  exactEstimate,
  failureEstimate,
  meanEstimate,
  percentiles,
  stratifiedEstimate,
} from './estimators.js';
import { type Priced, type Pricer, weighted } from '../evaluation/design-evaluator.js';
import type { ByObjective, Distribution, Estimate, Failures } from '../results.js';
import type { Run } from '../context.js';
import { byObjective } from '../targets/target.js';

/** The mean of one figure per scenario. Scenarios that are not served, marked NaN, are left out. */
export function scenarioEstimate(
  run: Run,
  pricer: Pricer,
  series: Float64Array,
  confidence = run.plan.confidence,
): Estimate {
  if (pricer.strata) {
    const { ends } = pricer.strata;
    const strata = ends.map((end, k) => served(pricer, series, k > 0 ? ends[k - 1] : 0, end));
    return stratifiedEstimate(strata, confidence);
  }
  const { values, weights } = served(pricer, series);
  return pricer.listed ? exactEstimate(values, weights) : meanEstimate(values, confidence);
}

export function failuresOf(run: Run, pricer: Pricer, { failed, failureRate }: Priced): Failures {
  const [count, scenarios, rate] = [failed.length, pricer.size, failureRate];
  if (pricer.listed) return { count, scenarios, rate, interval: [rate, rate] };
  if (!pricer.strata) return failureEstimate(count, scenarios, run.plan.confidence);
  // No scenario weighs more than one of a plain sample of the common stratum's size.
  const [draws] = pricer.strata.ends;
  const { interval } = failureEstimate(Math.min(rate, 1) * draws, draws, run.plan.confidence);
  return { count, scenarios, rate, interval };
}

export function distributions(
  run: Run,
  pricer: Pricer,
  { pricing, values: byScenario }: Priced,
): ByObjective<Distribution> | null {
  if (!pricing) return null;
  return byObjective(run.problem, (i, sign) => {
    const series = byScenario[i].map((value) => sign * value + 0);
    const { values, weights } = served(pricer, series);
    return {
      ...centred(scenarioEstimate(run, pricer, series), sign * pricing.objectives[i] + 0),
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
  run: Run,
  pricer: Pricer,
  criterion: Criterion,
  values: readonly Float64Array[],
  pricing: Pricing,
): Estimate {
  const steepest = steepestSlopes(run, pricer, criterion, values);
  const [atSlope, atSteepest] = [pricing.direction, steepest].map((slopes) =>
    scenarioEstimate(run, pricer, weighted(values, slopes)),
  );
  const wider =
    (atSteepest.standardError ?? 0) > (atSlope.standardError ?? 0) ? atSteepest : atSlope;
  return centred(wider, pricing.value);
}

/** The criterion's slope in each objective, where a goal that is met within sampling error is missed. */
export function steepestSlopes(
  run: Run,
  pricer: Pricer,
  { goals, lower, upper }: Criterion,
  values: readonly Float64Array[],
): number[] {
  return values.map((series, i) => {
    if (lower[i] === upper[i]) return upper[i];
    const { interval } = scenarioEstimate(run, pricer, series);
    return interval && interval[1] < goals[i] ? lower[i] : upper[i];
  });
}

export function servedOnlyWarning(subject: string, { count, scenarios }: Failures): string {
  const cover = count < scenarios ? '; its figures cover the served scenarios only' : '';
  return `${subject} cannot serve ${count} of ${scenarios} scenarios${cover}.`;
}

function served(
  pricer: Pricer,
  series: Float64Array,
  from = 0,
  to = series.length,
): { values: number[]; weights: number[] } {
  const indices = Array.from({ length: to - from }, (_, k) => from + k).filter(
    (s) => !Number.isNaN(series[s]),
  );
  return {
    values: indices.map((s) => series[s]),
    weights: indices.map((s) => pricer.probabilities[s]),
  };
}
