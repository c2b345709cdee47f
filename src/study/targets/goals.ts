/** The goals of one sample: each objective's own optimum on it. */
import type { Executor } from '../../jobs/executor.js';
import { type Criterion, criterionValue } from '../../problem/criterion.js';
import { InputError } from '../../problem/errors.js';
import type { TwoStageProblem } from '../../problem/problem.js';
import { type Incumbent, type Outcome, StudyContext } from '../context.js';
import { checkPasses } from '../evaluation/final-check.js';
import { distinctDesigns, type Vector } from '../options/decisions.js';
import type { StudyOptions } from '../options/options.js';
import { goalsFrom, goalTarget, singleTargets, statedTarget, type Target } from './target.js';

/** Under a time limit, the part of the remaining time that one goal may take. */
const GOAL_SHARE = 0.4;

export interface TargetSearch {
  target: Target;
  /** Designs met on the way. */
  starts: Vector[];
  /** The best of them for `target`, as far as their objectives tell. */
  bestStart?: Incumbent;
  /** Present if the goals were not found: the solve of `target`, one objective, is all there is. */
  lastOutcome?: Outcome;
}

/** The configuration's target on the configuration's sample, solving for the goals if they are needed. */
export async function findTarget(context: StudyContext): Promise<TargetSearch> {
  const { problem, config } = context;
  const stated = statedTarget(problem, config);
  if (stated) return { target: stated, starts: [] };

  const optima: Incumbent[] = [];
  let fallback: TargetSearch | undefined;
  for (const target of singleTargets(problem)) {
    const starts = optima.map(({ design }) => design);
    const request = {
      sample: config.sample,
      targets: [target],
      settings: { breakTies: false, starts },
    };
    const stage = `Goal for ${target.summary.objective}`;
    let [[outcome]] = await context.solve(stage, [request], GOAL_SHARE);
    if (outcome.status === 'time-limit' && !outcome.incumbent) {
      [[outcome]] = await context.solve(stage, [
        { ...request, checkPasses: checkPasses(target.criterion) },
      ]);
    }
    const found = { target, starts, lastOutcome: outcome };
    if (outcome.status === 'unbounded' || outcome.status === 'infeasible') return found;
    if (!outcome.incumbent) return fallback ?? found;
    fallback = found;
    optima.push(outcome.incumbent);
    if (outcome.status !== 'optimal') {
      context.warn(
        `The goal for ${target.summary.objective} is the best value found, not a proven optimum.`,
      );
    }
  }
  if (fallback && context.stopReason()) return fallback;
  const goals = goalsFrom(
    problem,
    config,
    optima.map(({ objectives }) => objectives),
  );
  const target = goalTarget(config, goals);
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
  const context = new StudyContext(problem, executor, options);
  const { target, lastOutcome } = await findTarget(context);
  const trouble = context.cutShort ?? context.stopReason() ?? lastOutcome?.status;
  if (trouble)
    throw InputError.at('options.goals', `solving for them ended as ${trouble}; give them`);
  return target.criterion;
}
