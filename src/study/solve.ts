/** Solves one sample. */
import type { Executor } from '../jobs/executor.js';
import type { TwoStageProblem } from '../problem/problem.js';
import type { SolveStatus } from '../problem/solver.js';
import { isLimit, type Outcome, StudyContext } from './context.js';
import { checkStart } from './evaluation/check-start.js';
import { confirm } from './evaluation/confirm.js';
import { DesignEvaluator } from './evaluation/design-evaluator.js';
import { checkPasses, evaluateInTime, solversFigures } from './evaluation/final-check.js';
import { describeDesign } from './options/decisions.js';
import type { StudyOptions } from './options/options.js';
import type { SolveResult, Study } from './results.js';
import { histogramsOf } from './statistics/histograms.js';
import { type TargetSearch, findTarget } from './targets/goals.js';
import { achievement, shown, statement } from './targets/target.js';

export async function solveStudy(
  problem: TwoStageProblem,
  executor: Executor,
  options: StudyOptions = {},
): Promise<Study<SolveResult>> {
  const context = new StudyContext(problem, executor, options);
  const { sample } = context.config;
  const start = await checkStart(context, sample);
  const found = await findTarget(context);
  const { target } = found;
  const { criterion, sign } = target;
  const solved = found.lastOutcome ?? (await solveTarget(context, found));
  // It may have been stopped before it tried its starts; but they serve this sample.
  const outcome = isLimit(solved.status)
    ? { ...solved, incumbent: solved.incumbent ?? found.bestStart ?? start }
    : solved;

  const design = outcome.status === 'unbounded' ? undefined : outcome.incumbent?.design;
  const evaluator = design && new DesignEvaluator(context, sample, true);
  const thresholds = outcome.incumbent?.thresholds;
  const requests = design ? [{ design, criterion, thresholds, breakTies: true }] : [];
  const [evaluation] =
    (evaluator && (await evaluateInTime(context, evaluator, 'Confirming the design', requests))) ??
    [];
  const confirmed = evaluation
    ? confirm(context, criterion, outcome, evaluation)
    : design && solversFigures(criterion, outcome);
  const status = overallStatus(context, found, confirmed?.status ?? outcome.status);
  if (found.lastOutcome && status !== 'infeasible') {
    context.warn(
      `The goals were not settled, so this result is for ${target.summary.objective} alone.`,
    );
  }
  const result: SolveResult = {
    command: 'solve',
    status,
    objective: shown(confirmed?.value, sign),
    bound: shown(confirmed?.bound ?? outcome.bound, sign),
    gap: shown(confirmed?.gap),
    ...achievement(problem, target, confirmed),
    ...describeDesign(problem.firstStage, design),
    ...statement(problem, target),
    ...(evaluator && evaluation && histogramsOf(context, evaluator, evaluation)),
    statistics: outcome.statistics,
    trace: outcome.trace.map((point) => ({
      ...point,
      objective: shown(point.objective, sign),
      bound: shown(point.bound, sign),
    })),
    ...context.heading(),
  };
  return {
    result,
    evaluated: evaluation && evaluator?.evaluated(evaluation),
    infeasibleSample: status === 'infeasible' ? sample : undefined,
  };
}

async function solveTarget(
  context: StudyContext,
  { target, starts }: TargetSearch,
): Promise<Outcome> {
  const request = {
    sample: context.config.sample,
    targets: [target],
    settings: { breakTies: true, starts },
    checkPasses: checkPasses(target.criterion),
  };
  const [[outcome]] = await context.solve(`Solving for ${target.summary.objective}`, [request]);
  return outcome;
}

/** A solve against goals that were cut short is not the optimum that was asked for. */
function overallStatus(
  context: StudyContext,
  found: TargetSearch,
  status: SolveStatus,
): SolveStatus {
  if (status === 'infeasible' || status === 'unbounded') return status;
  return (found.lastOutcome && context.stopReason()) ?? context.cutShort ?? status;
}
