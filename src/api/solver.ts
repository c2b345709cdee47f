/** The library's functions: a model and options in, the command line's JSON result out. */
import type { NetworkDetails } from '../network/details/details.js';
import type { NetworkInstance } from '../network/instance/instance.js';
import type { Executor } from '../jobs/executor.js';
import { LshapedError } from '../problem/errors.js';
import type { TwoStageProblem } from '../problem/problem.js';
import { evaluateStudy } from '../study/evaluate.js';
import { frontStudy } from '../study/front.js';
import { Limit } from '../study/limit.js';
import { checkOptions, OPTION_NAMES, type StudyOptions } from '../study/options/options.js';
import { resolveOptions } from '../study/options/config.js';
import type * as results from '../study/results.js';
import type { LimitedOptions } from '../study/context.js';
import { saaStudy } from '../study/saa.js';
import { solveStudy } from '../study/solve.js';
import { checkObject } from './arguments.js';
import { type Model, prepareModel } from './model.js';
import { openModel } from '../pipeline/open-model.js';
import { createRuntime, type Runtime } from '../pipeline/runtime.js';
import { checkSizes, DETAIL_PASSES, label, sampleSizes } from '../pipeline/study-model.js';

export type SolveResult = results.SolveResult<NetworkDetails>;
export type SaaResult = results.SaaResult<NetworkDetails>;
export type EvaluateResult = results.EvaluateResult<NetworkDetails>;
export type FrontResult = results.FrontResult<NetworkDetails>;

export type AnyModel = Model | NetworkInstance;

export interface SolverSettings {
  /** Threads. Default: the cores available. */
  workers?: number;
}

/** Keeps its threads between calls, which may overlap. While idle it does not keep the host alive. */
export interface Solver {
  readonly workers: number;
  /** Finds the best design for one sample, or for the listed scenarios. */
  solve(model: AnyModel, options?: StudyOptions): Promise<SolveResult>;
  /** Runs the sample average approximation study, with goal programming for two objectives. */
  saa(model: AnyModel, options?: StudyOptions): Promise<SaaResult>;
  /** Evaluates the design given by `options.open` and `options.values`. */
  evaluate(model: AnyModel, options: StudyOptions): Promise<EvaluateResult>;
  /** Traces the trade-off between two objectives. */
  front(model: AnyModel, options?: StudyOptions): Promise<FrontResult>;
  /** Ends the threads. Calls that are pending, and any later ones, reject. */
  dispose(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

type StudyFunction<R extends results.Result> = (
  problem: TwoStageProblem,
  executor: Executor,
  options: LimitedOptions,
) => Promise<results.Study<R>>;

export function createSolver(settings: SolverSettings = {}): Solver {
  const runtime = createRuntime(checkObject(settings, 'settings', ['workers']));
  let disposal: Promise<void> | undefined;
  const dispose = (): Promise<void> => (disposal ??= runtime.dispose());
  const method =
    <R extends results.Result>(command: R['command'], study: StudyFunction<R>) =>
    async (model: AnyModel, options: StudyOptions = {}) => {
      if (disposal) throw new LshapedError('this solver has been disposed');
      return conduct(runtime, command, study, model, options);
    };
  return {
    workers: runtime.workers,
    solve: method('solve', solveStudy),
    saa: method('saa', saaStudy),
    evaluate: method('evaluate', evaluateStudy),
    front: method('front', frontStudy),
    dispose,
    [Symbol.asyncDispose]: dispose,
  };
}

async function conduct<R extends results.Result>(
  runtime: Runtime,
  command: R['command'],
  studyFunction: StudyFunction<R>,
  given: AnyModel,
  givenOptions: StudyOptions,
): Promise<R & { details?: NetworkDetails }> {
  const options = { ...checkObject(givenOptions, 'options', OPTION_NAMES) };
  checkOptions(options);
  const limit = new Limit(options);
  const model = await prepareModel(given, sampleSizes(command, options));
  const { problem, network } = model;
  const config = resolveOptions(problem, options);
  checkSizes(command, model, options, config);
  if (network && command === 'solve') limit.laterPasses = DETAIL_PASSES;
  // Closing the study's executor drops the jobs that a failure left waiting. The other keeps the model.
  const [executor, describer] = [openModel(runtime, model), openModel(runtime, model)];
  try {
    const study = await studyFunction(problem, executor, { ...options, limit }).finally(
      executor.close,
    );
    label(study.result, model);
    if (!network) return study.result as R & { details?: never };
    if (study.result.status === 'infeasible') {
      const { addDiagnosis } = await import('../pipeline/network/diagnosis-thread.js');
      await addDiagnosis(limit, network, study, config);
    }
    const { withNetworkDetails } = await import('../pipeline/network/details.js');
    const run = { instance: network, problem, executor: describer, limit };
    return (await withNetworkDetails(study, run)).result;
  } finally {
    describer.close();
  }
}

async function once<R>(
  options: StudyOptions & SolverSettings,
  call: (solver: Solver, options: StudyOptions) => Promise<R>,
): Promise<R> {
  const { workers, ...rest } = checkObject(options, 'options');
  const solver = createSolver({ workers });
  return call(solver, rest).finally(solver.dispose);
}

/** As `Solver.solve`, on threads that last for this call only. */
export function solve(
  model: AnyModel,
  options: StudyOptions & SolverSettings = {},
): Promise<SolveResult> {
  return once(options, (solver, rest) => solver.solve(model, rest));
}

/** As `Solver.saa`, on threads that last for this call only. */
export function saa(
  model: AnyModel,
  options: StudyOptions & SolverSettings = {},
): Promise<SaaResult> {
  return once(options, (solver, rest) => solver.saa(model, rest));
}

/** As `Solver.evaluate`, on threads that last for this call only. */
export function evaluate(
  model: AnyModel,
  options: StudyOptions & SolverSettings,
): Promise<EvaluateResult> {
  return once(options, (solver, rest) => solver.evaluate(model, rest));
}

/** As `Solver.front`, on threads that last for this call only. */
export function front(
  model: AnyModel,
  options: StudyOptions & SolverSettings = {},
): Promise<FrontResult> {
  return once(options, (solver, rest) => solver.front(model, rest));
}
