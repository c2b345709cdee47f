/** The library's functions: a model and options in, the command line's JSON result out. */
import type { NetworkDetails } from '../network/details/details.js';
import { type Command, runStudy } from '../pipeline/run-study.js';
import { createRuntime } from '../pipeline/runtime.js';
import { checkObject } from '../problem/arguments.js';
import { LshapedError } from '../problem/errors.js';
import { OPTION_NAMES, type StudyOptions } from '../study/options/options.js';
import type * as results from '../study/results.js';
import { type AnyModel, prepareModel } from './model.js';

export type SolveResult = results.SolveResult<NetworkDetails>;
export type SaaResult = results.SaaResult<NetworkDetails>;
export type EvaluateResult = results.EvaluateResult<NetworkDetails>;
export type FrontResult = results.FrontResult<NetworkDetails>;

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

export function createSolver(settings: SolverSettings = {}): Solver {
  const runtime = createRuntime(checkObject(settings, 'settings', ['workers']));
  let disposal: Promise<void> | undefined;
  const dispose = (): Promise<void> => (disposal ??= runtime.dispose());
  const method =
    <C extends Command>(command: C) =>
    async (model: AnyModel, options: StudyOptions = {}) => {
      if (disposal) throw new LshapedError('this solver has been disposed');
      const { result } = await runStudy({
        command,
        runtime,
        options: { ...checkObject(options, 'options', OPTION_NAMES) },
        load: (sizes) => prepareModel(model, sizes),
        details: { perScenario: false, compare: true },
      });
      return result;
    };
  return {
    workers: runtime.workers,
    solve: method('solve'),
    saa: method('saa'),
    evaluate: method('evaluate'),
    front: method('front'),
    dispose,
    [Symbol.asyncDispose]: dispose,
  };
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
