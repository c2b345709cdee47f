/** The one way from a model and options to a result, for the command line and the library alike. */
import type { Executor } from '../jobs/executor.js';
import type { NetworkDetails, ScenarioDetails } from '../network/details/details.js';
import type { NetworkInputs } from '../network/details/inputs.js';
import { unexposedWarning } from '../network/instance/assumptions.js';
import type { SampleSizes } from '../network/instance/limits.js';
import type { TwoStageProblem } from '../problem/problem.js';
import type { LimitedOptions } from '../study/context.js';
import { Limit } from '../study/limit.js';
import { resolveOptions, type StudyConfig } from '../study/options/config.js';
import { checkOptions, type StudyOptions } from '../study/options/options.js';
import type { Result, Study } from '../study/results.js';
import type { StudyExecutor } from './durable.js';
import type { PreparedModel } from './model.js';
import type { DetailsWanted } from './network/details.js';
import { openModel } from './open-model.js';
import type { Runtime } from './runtime.js';
import { checkSizes, sampleSizes } from './sizes.js';

export type Command = Result['command'];

type StudyFunction = (
  problem: TwoStageProblem,
  executor: Executor,
  options: LimitedOptions,
) => Promise<Study>;

/** Each is loaded on demand, which keeps the start of a small solve short. */
const STUDIES: Record<Command, () => Promise<StudyFunction>> = {
  solve: async () => (await import('../study/solve.js')).solveStudy,
  saa: async () => (await import('../study/saa.js')).saaStudy,
  evaluate: async () => (await import('../study/evaluate.js')).evaluateStudy,
  front: async () => (await import('../study/front.js')).frontStudy,
};

/** About how many cold passes over the sample each addition to a result takes. */
const PASSES = { details: 1, recourse: 3 };

export interface StudyCall<C extends Command, M extends PreparedModel> {
  command: C;
  options: StudyOptions;
  runtime: Runtime;
  /** Called at once. It may refuse samples that are too large before it builds anything. */
  load(sizes: SampleSizes): Promise<M>;
  /** When the time limit began, in milliseconds since the epoch. Default: now. */
  started?: number;
  /** What to work out of a network's flows. Absent: nothing, which spares a pass. */
  details?: DetailsWanted;
  /** Called between the checks and the first job. It may still refuse the call. */
  onReady?(model: M, config: StudyConfig): Promise<void>;
}

export interface StudyOutput<C extends Command = Command> {
  result: Extract<Result<NetworkDetails>, { command: C }> & { model: { inputs?: NetworkInputs } };
  /** Each scenario's flows, if `details` asked for them. They are no part of the result. */
  scenarios: ScenarioDetails[];
}

export async function runStudy<C extends Command, M extends PreparedModel>(
  call: StudyCall<C, M>,
): Promise<StudyOutput<C>> {
  const { command, options, runtime } = call;
  checkOptions(options);
  const limit = new Limit(options, call.started);
  const [model, studyFunction] = await Promise.all([
    call.load(sampleSizes(command, options)),
    STUDIES[command](),
  ]);
  const { problem, network } = model;
  const config = resolveOptions(problem, options);
  checkSizes(command, model, options, config);
  const addRecourse = options.recourse
    ? (await import('./recourse.js')).prepareRecourse(command, problem, config)
    : undefined;
  await call.onReady?.(model, config);
  const details = network && call.details && { ...call.details, instance: network };
  if (command === 'solve') {
    limit.laterPasses = (details ? PASSES.details : 0) + (addRecourse ? PASSES.recourse : 0);
  }

  // Closing the study's executor drops the jobs that a failure left waiting. This one keeps the model.
  const local = openModel(runtime, model);
  try {
    const executor: StudyExecutor =
      options.checkpoint === undefined && options.queue === undefined
        ? openModel(runtime, model)
        : await (await import('./durable.js')).openDurably(runtime, model, config, options, limit);
    const study = await studyFunction(problem, executor, { ...options, limit }).finally(() =>
      executor.close(),
    );
    const { result } = study;
    await label(result, model);
    result.warnings.push(...(executor.warnings ?? []));
    if (network && (result.status === 'infeasible' || result.status === 'unserved')) {
      const { addDiagnosis } = await import('./network/diagnosis-thread.js');
      await addDiagnosis(limit, network, study, config);
    }
    const after = { problem, executor: local, limit };
    const scenarios = details
      ? await (await import('./network/details.js')).addDetails(study, details, after)
      : [];
    await addRecourse?.(study, after);
    return { result: result as StudyOutput<C>['result'], scenarios };
  } finally {
    local.close();
  }
}

/** Adds to a result what only the model's reader knows. */
async function label(result: Result, model: PreparedModel): Promise<void> {
  const { name, file, network, smps, warnings, conversions = [] } = model;
  const inputs = network && (await import('../network/details/inputs.js')).inputsOf(network);
  result.model = {
    ...(name !== undefined && { name }),
    ...(file !== undefined && { file }),
    ...result.model,
    ...(smps?.relaxedRecourse && { relaxedRecourse: true }),
    ...(network && { units: { ...network.units } }),
    ...(inputs && { inputs }),
    ...(smps && { recourseSize: { ...smps.recourse } }),
    ...(conversions.length > 0 && { conversions: conversions.map((one) => ({ ...one })) }),
    ...(warnings.length > 0 && { readingWarnings: [...warnings] }),
  };
  result.warnings.unshift(...warnings);
  if (network && result.command !== 'front') {
    result.warnings.push(...unexposedWarning(network, result.open));
  }
}
