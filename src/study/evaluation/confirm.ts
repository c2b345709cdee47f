/** No design is reported on a solver's word alone: it is evaluated again, cold, and the two must agree. */
import { type Criterion, gapAllowance, relativeGap } from '../../problem/criterion.js';
import { cornerDirection, type Valuation } from '../../problem/direction-search.js';
import { InputError, NumericalError } from '../../problem/errors.js';
import { firstStageObjectives } from '../../problem/first-stage.js';
import { hasFittedQuantities } from '../../problem/integer-recourse.js';
import { extremeRanges } from '../../problem/ranges.js';
import type { SolveOutcome, SolveStatus } from '../../problem/solver.js';
import { AGREEMENT, ROUNDING } from '../../problem/tolerances.js';
import type { StudyContext } from '../context.js';
import { doubtWarning } from '../doubts.js';
import type { TailFigures } from '../statistics/blends.js';
import type { Evaluation } from './design-evaluator.js';

/** No error is raised over less than AGREEMENT times this: a true zero comes back as rounding. */
const SMALLEST_SIZE = 1e-3;

export interface Confirmed extends Valuation {
  tail?: TailFigures;
  /** The outcome's, but `stalled` if the second evaluation leaves the gap open. */
  status: SolveStatus;
  bound: number;
  gap: number;
}

/**
 * A disagreement is an error, unless extreme numbers or fitted quantities explain it. Then the
 * second evaluation stands, and a bound above it is withdrawn.
 * @param evaluation The outcome's design, evaluated on the outcome's sample.
 */
export function confirm(
  context: StudyContext,
  criterion: Criterion,
  outcome: SolveOutcome,
  { design, failed, valuation }: Evaluation,
): Confirmed {
  const { problem } = context;
  if (failed.length > 0) {
    throw new NumericalError(
      `the solver's design fails scenario ${failed[0] + 1} when that is solved on its own`,
    );
  }
  if (!valuation && context.config.tail?.weights.includes(1)) {
    throw InputError.at(
      'options.cvarWeight',
      "a scenario's recourse is unbounded, so the design has a CVaR but no expected value; bound the recourse",
    );
  }
  if (!valuation) throw new NumericalError("the solver's design is unbounded when evaluated again");
  const { value, objectives } = valuation;
  // The two stages may cancel, and rounding errors are as large as the parts.
  const first = firstStageObjectives(problem.firstStage, design);
  const parts = cornerDirection(criterion).reduce(
    (sum, slope, i) => sum + slope * (Math.abs(first[i]) + Math.abs(objectives[i] - first[i])),
    0,
  );
  const terms = Math.max(parts, criterion.gapOffset, (outcome.rounding ?? 0) / ROUNDING);
  const slack = AGREEMENT * Math.max(terms, SMALLEST_SIZE);
  const agrees = value <= outcome.objective + slack && value >= outcome.bound - slack;
  const isExplained = (): boolean =>
    extremeRanges(problem).length > 0 ||
    (hasFittedQuantities(problem) && value > outcome.objective);
  if (!agrees && !(value < Infinity && isExplained())) {
    throw new NumericalError(
      `the solver's design is worth ${value} when evaluated again, ` +
        `outside its bound ${outcome.bound} and value ${outcome.objective}`,
    );
  }
  const proven = value >= outcome.bound - slack ? outcome.bound : -Infinity;
  const bound = value - proven <= (outcome.rounding ?? 0) ? value : proven;
  const allowance = gapAllowance(criterion, value, context.config.settings.gap + AGREEMENT);
  const stalls = outcome.status === 'optimal' && !(value - bound <= allowance);
  if (stalls) context.warn(doubtWarning(problem, { kind: 'numbers' }, true));
  const status = stalls ? 'stalled' : outcome.status;
  return { ...valuation, status, bound, gap: relativeGap(criterion, value, bound) };
}
