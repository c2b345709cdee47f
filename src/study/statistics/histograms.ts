/** How each objective is spread over the scenarios that a design serves. */
import { firstStageObjectives } from '../../problem/first-stage.js';
import type { StudyContext } from '../context.js';
import type { DesignEvaluator, Evaluation } from '../evaluation/design-evaluator.js';
import type { ByObjective, Histogram } from '../results.js';
import { byObjective } from '../targets/target.js';
import { blendsOf } from './blends.js';

const MOST_BINS = 24;

export function histogramsOf(
  { problem, config }: StudyContext,
  { probabilities }: DesignEvaluator,
  { design, plain, valuation }: Evaluation,
): { histograms?: ByObjective<Histogram> } {
  if (!valuation) return {};
  const level = config.cvarLevel;
  const weighing = { probabilities, first: firstStageObjectives(problem.firstStage, design) };
  const { cvars, vars } =
    valuation.tail ?? blendsOf({ weights: plain.map(() => 0), level }, plain, weighing);
  return {
    histograms: byObjective(problem, (i, sign) => ({
      ...bins(
        plain[i].map((value) => sign * value + 0),
        probabilities,
      ),
      level,
      var: sign * vars[i] + 0,
      cvar: sign * cvars[i] + 0,
    })),
  };
}

function bins(
  values: Float64Array,
  probabilities: Float64Array,
): Pick<Histogram, 'from' | 'to' | 'shares'> {
  const counts = (s: number): boolean => probabilities[s] > 0 && !Number.isNaN(values[s]);
  let [from, to, total, count] = [Infinity, -Infinity, 0, 0];
  values.forEach((value, s) => {
    if (!counts(s)) return;
    from = Math.min(from, value);
    to = Math.max(to, value);
    total += probabilities[s];
    count++;
  });
  // Rice's rule.
  const size = from < to ? Math.min(MOST_BINS, Math.ceil(2 * Math.cbrt(count))) : 1;
  const shares = new Array<number>(size).fill(0);
  values.forEach((value, s) => {
    const bin = size > 1 ? Math.floor((size * (value - from)) / (to - from)) : 0;
    if (counts(s)) shares[Math.min(bin, size - 1)] += probabilities[s] / total;
  });
  return { from, to, shares };
}
