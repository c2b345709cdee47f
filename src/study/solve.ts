/** Solves one sample. */
import type { Executor } from '../jobs/executor.js';
import type { TwoStageProblem } from '../problem/problem.js';
import type { SolveOutcome, SolveStatus } from '../problem/solver.js';
import { confirm } from './evaluation/confirm.js';
import { describeDesign } from './options/decisions.js';
import { checkPasses, priceInTime, solversFigures } from './evaluation/final-check.js';
import { type Aim, findTarget } from './targets/goals.js';
import type { StudyOptions } from './options/options.js';
import { Pricer } from './evaluation/design-evaluator.js';
import type { SolveResult, Study } from './results.js';
import { Run } from './context.js';
import { achievement, shown, statement } from './targets/target.js';

export async function solveStudy(
  problem: TwoStageProblem,
  executor: Executor,
  options: StudyOptions = {},
): Promise<Study<SolveResult>> {
  const run = new Run(problem, executor, options);
  const { sample } = run.plan;
  const aim = await findTarget(run);
  const { target } = aim;
  const { criterion, sign } = target;
  const outcome = aim.lastOutcome ?? (await solveTarget(run, aim));

  const design = outcome.status === 'unbounded' ? undefined : outcome.incumbent?.design;
  const pricer = design && new Pricer(run, sample, true);
  const requests = design ? [{ design, criterion, breakTies: true }] : [];
  const [priced] =
    (pricer && (await priceInTime(run, pricer, 'Confirming the design', requests))) ?? [];
  const confirmed = priced
    ? confirm(run, criterion, outcome, priced)
    : design && solversFigures(criterion, outcome);
  const status = overallStatus(run, aim, confirmed?.status ?? outcome.status);
  if (aim.lastOutcome && status !== 'infeasible') {
    run.warn(
      `The goals were not settled, so this result is for ${target.summary.objective} alone.`,
    );
  }
  const result: SolveResult = {
    command: 'solve',
    status,
    objective: shown(confirmed?.value, sign),
    bound: shown(confirmed?.bound ?? outcome.bound, sign),
    gap: shown(confirmed?.gap),
    ...achievement(problem, target, confirmed?.objectives),
    ...describeDesign(problem.firstStage, design),
    ...statement(problem, target),
    statistics: outcome.statistics,
    trace: outcome.trace.map((point) => ({
      ...point,
      objective: shown(point.objective, sign),
      bound: shown(point.bound, sign),
    })),
    ...run.heading(),
  };
  return {
    result,
    priced: priced && pricer?.recipe(priced),
    infeasibleSample: status === 'infeasible' ? sample : undefined,
  };
}

async function solveTarget(run: Run, { target, starts, bestStart }: Aim): Promise<SolveOutcome> {
  const task = {
    sample: run.plan.sample,
    targets: [target],
    settings: { breakTies: true, starts },
    checkPasses: checkPasses(target.criterion),
  };
  const [[outcome]] = await run.solve(`Solving for ${target.summary.objective}`, [task]);
  const isStopped = outcome.status === 'time-limit' || outcome.status === 'interrupted';
  // Stopped before it tried them; but they serve this sample.
  return isStopped && !outcome.incumbent ? { ...outcome, incumbent: bestStart } : outcome;
}

/** A solve against goals that were cut short is not the optimum that was asked for. */
function overallStatus(run: Run, aim: Aim, status: SolveStatus): SolveStatus {
  if (status === 'infeasible' || status === 'unbounded') return status;
  return (aim.lastOutcome && run.stopReason()) ?? run.cutShort ?? status;
}
