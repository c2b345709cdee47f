/** Which problems with integer recourse Benders can solve. */
import type { TwoStageProblem } from './problem.js';

/** The tree tells designs apart by branching, so a first-stage integer may have only so many values. */
const MOST_VALUES = 16;

/** Why only the monolithic method solves the problem exactly, as a clause. Undefined if Benders does. */
export function whyMonolithic(problem: TwoStageProblem): string | undefined {
  const { integerRecourse, objectives, firstStage } = problem;
  if (!integerRecourse) return undefined;
  if (objectives.length > 1) return 'the model has two objectives';
  const { names, lower, upper, integer } = firstStage;
  const j = integer.findIndex((whole, k) => upper[k] - lower[k] > (whole ? MOST_VALUES - 1 : 0));
  if (j < 0) return undefined;
  const kind = integer[j] ? `has more than ${MOST_VALUES} values` : 'is continuous';
  return `the first-stage variable ${JSON.stringify(names[j])} ${kind}`;
}

/** A continuous first-stage variable that is off by rounding may then cost a scenario another whole unit. */
export function hasFittedQuantities({ integerRecourse, firstStage }: TwoStageProblem): boolean {
  return integerRecourse?.linked.some((j) => !firstStage.integer[j]) === true;
}
