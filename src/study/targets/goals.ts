/** The goals of one sample: each objective's own optimum on it. */
import type { Executor } from '../../jobs/executor.js';
import { type Criterion, criterionValue } from '../../problem/criterion.js';
import { InputError } from '../../problem/errors.js';
import type { TwoStageProblem } from '../../problem/problem.js';
import type { SolveOutcome } from '../../problem/solver.js';
import { distinctDesigns, type Vector } from '../options/decisions.js';
import { checkPasses } from '../evaluation/final-check.js';
import type { StudyOptions } from '../options/options.js';
import { Run } from '../context.js';
import { goalsFrom, goalTarget, singleTargets, statedTarget, type Target } from './target.js';

/** Under a time limit, the part of the remaining time that one goal may take. */
const GOAL_SHARE = 0.4;

export interface Aim {
  target: Target;
  /** Designs met on the way. */
  starts: Vector[];
  /** The best of them for `target`, as far as their objectives tell. */
  bestStart?: SolveOutcome['incumbent'];
  /** Present if the goals were not found: the solve of `target`, one objective, is all there is. */
  lastOutcome?: SolveOutcome;
}

/** The plan's target on the plan's sample, solving for the goals if they are needed. */
export async function findTarget(run: Run): Promise<Aim> {
  const { problem, plan } = run;
  const stated = statedTarget(problem, plan);
  if (stated) return { target: stated, starts: [] };

  const optima: NonNullable<SolveOutcome['incumbent']>[] = [];
  let fallback: Aim | undefined;
  for (const target of singleTargets(problem)) {
    const starts = optima.map(({ design }) => design);
    const task = { sample: plan.sample, targets: [target], settings: { breakTies: false, starts } };
    const stage = `Goal for ${target.summary.objective}`;
    let [[outcome]] = await run.solve(stage, [task], GOAL_SHARE);
    if (outcome.status === 'time-limit' && !outcome.incumbent) {
      [[outcome]] = await run.solve(stage, [
        { ...task, checkPasses: checkPasses(target.criterion) },
      ]);
    }
    const aim = { target, starts, lastOutcome: outcome };
    if (outcome.status === 'unbounded' || outcome.status === 'infeasible') return aim;
    if (!outcome.incumbent) return fallback ?? aim;
    fallback = aim;
    optima.push(outcome.incumbent);
    if (outcome.status !== 'optimal') {
      run.warn(
        `The goal for ${target.summary.objective} is the best value found, not a proven optimum.`,
      );
    }
  }
  if (fallback && run.stopReason()) return fallback;
  const goals = goalsFrom(
    problem,
    plan,
    optima.map(({ objectives }) => objectives),
  );
  const target = goalTarget(plan, goals);
  const values = optima.map(({ objectives }) => criterionValue(target.criterion, objectives));
  return {
    target,
    bestStart: optima[values.indexOf(Math.min(...values))],
    starts: distinctDesigns(optima.map(({ design }) => design)),
  };
}

/** The criterion that `solve` would optimise under these options. */
export async function solveCriterion(
  problem: TwoStageProblem,
  executor: Executor,
  options: StudyOptions,
): Promise<Criterion> {
  const run = new Run(problem, executor, options);
  const { target, lastOutcome } = await findTarget(run);
  const trouble = run.cutShort ?? run.stopReason() ?? lastOutcome?.status;
  if (trouble)
    throw InputError.at('options.goals', `solving for them ended as ${trouble}; give them`);
  return target.criterion;
}
