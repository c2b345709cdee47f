/** Confirms a solver's designs if the overtime allows it, and else keeps the solver's figures. */
import { Stopped } from '../../jobs/stopping.js';
import { type Criterion, criterionValue, relativeGap } from '../../problem/criterion.js';
import type { SolveOutcome } from '../../problem/solver.js';
import type { StudyContext } from '../context.js';
import { noTimeTo } from '../limit.js';
import type { Achieved } from '../targets/target.js';
import type { Confirmed } from './confirm.js';
import type { Evaluation, DesignEvaluator, EvaluationRequest } from './design-evaluator.js';

export type Figures = Achieved &
  Pick<Confirmed, 'status' | 'value' | 'bound' | 'gap'> &
  Partial<Pick<Confirmed, 'direction'>>;

/** Undefined if time ran out, which the run then reports. */
export async function evaluateInTime(
  context: StudyContext,
  evaluator: DesignEvaluator,
  stage: string,
  requests: readonly EvaluationRequest[],
): Promise<Evaluation[] | undefined> {
  try {
    return await evaluator.evaluate(stage, requests);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    context.noteStop(error.reason);
    const which = requests.length > 1 ? 'some designs' : 'a design';
    const caveat = context.problem.integerRecourse
      ? ' Its integer recourse may not be the best, so the design may be better than they show.'
      : '';
    context.warn(
      `${noTimeTo(error.reason, `check ${which} by solving every scenario again`)}, ` +
        `so the final check was skipped and the figures are the solver's own.${caveat}`,
    );
    return undefined;
  }
}

/** Undefined without a design. One that comes from an earlier solve has no `objective` yet. */
export function solversFigures(criterion: Criterion, outcome: SolveOutcome): Figures | undefined {
  if (!outcome.incumbent) return undefined;
  const { objectives, means } = outcome.incumbent;
  const value =
    outcome.objective < Infinity ? outcome.objective : criterionValue(criterion, objectives);
  const bound = Math.min(outcome.bound, value);
  return {
    status: outcome.status,
    value,
    objectives,
    means,
    bound,
    gap: relativeGap(criterion, value, bound),
  };
}

/** About how many passes evaluate one design: one per objective, and more to meet a cap. */
export function checkPasses({ upper }: Criterion): number {
  return upper.includes(Infinity) ? 3 * upper.length : upper.length;
}
