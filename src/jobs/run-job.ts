/** Runs one job on the calling thread. Every executor ends here, so all give the same result. */
import { hasHighs, HighsNeeded, loadHighs, withoutHighs } from '../lp/highs/runtime.js';
import { Interrupted, interruptible } from '../lp/interruption.js';
import { LpFailure, type LpSolver } from '../lp/program.js';
import { createLpSolver } from '../lp/solver.js';
import { LshapedError } from '../problem/errors.js';
import { whyMonolithic } from '../problem/integer-recourse.js';
import type { TwoStageProblem } from '../problem/problem.js';
import { type SampleEvaluator, ShareEvaluator } from '../problem/sample-evaluator.js';
import type {
  SolveControl,
  SolveOutcome,
  Solver,
  SolveSettings,
  StopReason,
} from '../problem/solver.js';
import { BestSoFar } from './best-so-far.js';
import type { evaluateCoupled } from './evaluate-coupled.js';
import { evaluateScenarios } from './evaluate-scenarios.js';
import {
  type EvaluationJob,
  isCoupled,
  type Job,
  type JobResult,
  type SolveJob,
} from './executor.js';
import { handsOver } from './hand-over.js';
import { jobProblem } from './job-problem.js';
import { type Reserve, reservedTime, TimedEvaluator } from './reserve.js';
import { Stopped } from './stopping.js';

export interface JobContext {
  problem: TwoStageProblem;
  lp: LpSolver;
  control: SolveControl;
  reserve?: Reserve;
  /** Absent: the calling thread solves every scenario. */
  evaluator?: SampleEvaluator;
}

export async function loadSolver(method: SolveSettings['method']): Promise<Solver> {
  return method === 'benders'
    ? (await import('../benders/solve.js')).solveBenders
    : (await import('../monolithic/solve.js')).solveMonolithic;
}

export async function runJob(job: Job, context: JobContext): Promise<JobResult<Job>> {
  if (!hasHighs()) await loadHighs();
  if (job.kind === 'price') {
    if (!isCoupled(context.problem)) return evaluate(job, context);
    return evaluate(job, context, (await import('./evaluate-coupled.js')).evaluateCoupled);
  }
  const obstacle = job.settings.method === 'benders' && whyMonolithic(context.problem);
  if (obstacle) throw new LshapedError(`Benders cannot solve this integer recourse: ${obstacle}`);
  const whole = handsOver(job, context.problem) ? await solveWhole(job, context) : undefined;
  return whole ?? solveSample(job, await loadSolver(job.settings.method), context);
}

/** One for the thread, since evaluation jobs keep an oracle for as long as its solver stays. */
let ownLp: LpSolver | undefined;

/** Gives the result of `runJob`, without loading HiGHS. @throws HighsNeeded if that cannot be done. */
export async function runWithoutHighs(
  job: Job,
  problem: TwoStageProblem,
  control: SolveControl,
): Promise<JobResult<Job>> {
  const context = { problem, lp: (ownLp ??= createLpSolver()), control };
  if (isCoupled(problem)) throw new HighsNeeded();
  if (job.kind === 'price') return withoutHighs(() => evaluate(job, context));
  if (job.settings.method !== 'benders' || handsOver(job, problem)) throw new HighsNeeded();
  if (whyMonolithic(problem)) throw new HighsNeeded();
  const solve = await loadSolver('benders');
  return withoutHighs(() => solveSample(job, solve, context));
}

function evaluate(
  job: EvaluationJob,
  context: JobContext,
  coupled?: typeof evaluateCoupled,
): JobResult<EvaluationJob> {
  const { problem, lp, control } = context;
  return untilStopped(
    control,
    () => (coupled ? coupled(job, problem, lp, control) : evaluateScenarios(job, problem, lp)),
    (reason) => {
      throw new Stopped(reason);
    },
  );
}

/** Undefined means that the numbers defeated the monolithic model, and leaves the job to Benders after all. */
async function solveWhole(job: SolveJob, context: JobContext): Promise<SolveOutcome[] | undefined> {
  const settings = { ...job.settings, method: 'monolithic' } as const;
  const solve = await loadSolver(settings.method);
  try {
    const trusting: Solver = (task) => solve({ ...task, needsTrust: true });
    const outcomes = solveSample({ ...job, settings }, trusting, context);
    return outcomes.some(({ status }) => status === 'stalled') ? undefined : outcomes;
  } catch (error) {
    if (error instanceof LpFailure) return undefined;
    throw error;
  }
}

function solveSample(job: SolveJob, solve: Solver, context: JobContext): SolveOutcome[] {
  const { lp, reserve, control: outer } = context;
  const { sample, criteria } = job;
  const { problem, settings } = jobProblem(context.problem, job);
  const { deadline = Infinity } = outer;
  const evaluator = new TimedEvaluator(
    context.evaluator ?? new ShareEvaluator(problem, sample, lp),
  );
  const isInReserve = (): boolean =>
    reserve !== undefined && Date.now() >= deadline - reservedTime(reserve, evaluator.coldPass);
  const best = new BestSoFar(job);
  // A stop is final, even if the reserve shrinks: a team has dismissed its helpers by then.
  let stopped: StopReason | undefined;
  let reached = 0;
  // HiGHS has a clock of its own, so it may stop without asking.
  const isStopped = (): boolean =>
    (settings.method === 'monolithic' ? control.stopReason() : stopped) !== undefined;
  const control: SolveControl = {
    deadline: outer.deadline,
    stopReason: () =>
      (stopped ??= outer.stopReason() ?? (isInReserve() ? 'time-limit' : undefined)),
    onProgress(progress) {
      best.note(progress);
      if (!isStopped()) reached = progress.criterion;
      outer.onProgress(progress);
    },
  };
  const outcomes = untilStopped(
    control,
    () => solve({ problem, sample, criteria, settings, control, evaluator, lp }),
    (reason) => best.outcomes(reason),
  );
  if (!isStopped()) return outcomes;
  return outcomes.map((outcome, k) => (k < reached ? outcome : { ...outcome, cutShort: true }));
}

function untilStopped<T>(
  control: SolveControl,
  work: () => T,
  instead: (reason: StopReason) => T,
): T {
  try {
    return interruptible(() => control.stopReason() !== undefined, work);
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    return instead(control.stopReason() ?? 'interrupted');
  }
}
