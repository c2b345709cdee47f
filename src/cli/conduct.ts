/** Reads a model, studies it, prints the result and writes the files. */
import { type LoadedModel, readModel } from '../pipeline/read-model.js';
import type { Runtime } from '../pipeline/runtime.js';
import { checkSizes, DETAIL_PASSES, label, sampleSizes } from '../pipeline/study-model.js';
import type { Executor } from '../jobs/executor.js';
import type { TwoStageProblem } from '../problem/problem.js';
import { Limit } from '../study/limit.js';
import { checkOptions } from '../study/options/options.js';
import { type StudyConfig, resolveOptions } from '../study/options/config.js';
import type { Result, Study } from '../study/results.js';
import type { LimitedOptions } from '../study/context.js';
import { prepareOutputs, warn } from './outputs.js';
import { ProgressDisplay } from './progress.js';
import type { StudyFlags } from './study-flags.js';
import { counted } from './text.js';

export type StudyFunction = (
  problem: TwoStageProblem,
  executor: Executor,
  options: LimitedOptions,
) => Promise<Study>;

interface Invocation {
  command: Result['command'];
  paths: string[];
  flags: StudyFlags;
  study: StudyFunction;
  runtime: Runtime;
  signal: AbortSignal;
}

export async function conduct(invocation: Invocation): Promise<Result['status']> {
  const { command, paths, flags, runtime, signal } = invocation;
  checkOptions(flags);
  // Starting and reading count towards the limit.
  const limit = new Limit({ timeLimit: flags.timeLimit, signal }, performance.timeOrigin);
  const model = await readModel(paths, { ...flags, ...sampleSizes(command, flags) });
  const config = resolveOptions(model.problem, flags);
  checkSizes(command, model, flags, config);
  const wantsDetails = flags.json === true || command === 'evaluate' || command === 'saa';
  const outputs = await prepareOutputs(flags, model, wantsDetails);
  if (outputs.hasDetails && command === 'solve') limit.laterPasses = DETAIL_PASSES;
  const earlyWarnings = new Set([...model.warnings, ...config.warnings]);
  earlyWarnings.forEach((text) => warn(text));

  // Closing the study's executor drops the jobs that a failure left waiting. This one keeps the model.
  const describer = runtime.open(model.spec);
  const study = await solve(invocation, model, config, limit);
  label(study.result, model);
  if (study.result.status === 'infeasible' && model.network) {
    const { addDiagnosis } = await import('../pipeline/network/diagnosis-thread.js');
    await addDiagnosis(limit, model.network, study, config);
  }
  const result = await outputs.describe(study, describer, limit);

  const text = flags.json
    ? JSON.stringify(result, null, 2)
    : (await import('./summary/summary.js')).summary(result);
  process.stdout.write(`${text}\n`);
  for (const warning of result.warnings) if (!earlyWarnings.has(warning)) warn(warning);
  await outputs.write(result);
  return result.status;
}

async function solve(
  invocation: Invocation,
  model: LoadedModel,
  config: StudyConfig,
  limit: Limit,
): Promise<Study> {
  const { flags, runtime, signal } = invocation;
  const display = flags.quiet ? undefined : new ProgressDisplay(process.stderr);
  const size = [
    counted(
      model.problem.firstStage.names.length,
      model.network ? 'candidate' : 'first-stage variable',
    ),
    counted(config.scenarios, 'scenario'),
    counted(runtime.workers, 'worker'),
  ];
  display?.note(`${model.name}: ${size.join(', ')}`);
  const onAbort = (): void =>
    display?.note('Stopping. Press Ctrl-C again to quit without a result.');
  signal.addEventListener('abort', onAbort);

  const local = runtime.open(model.spec);
  let durable: (Executor & { close(): Promise<void> }) | undefined;
  try {
    const { checkpoint, queue } = flags;
    if (checkpoint !== undefined || queue !== undefined) {
      const { durableExecutor } = await import('../parallel/durable.js');
      const { spec, name } = model;
      const onNotice = (message: string): void => display?.note(message);
      const settings = decisiveSettings(config);
      durable = await durableExecutor(local, { spec, name, settings, checkpoint, queue, onNotice });
    }
    const onProgress = display?.show.bind(display);
    return await invocation.study(model.problem, durable ?? local, {
      ...flags,
      limit,
      onProgress,
    });
  } finally {
    display?.end();
    await durable?.close();
    local.close();
  }
}

/**
 * What makes a checkpoint another study's. The cap on growth and the extra results only add jobs,
 * so a study may be resumed with more of them.
 */
function decisiveSettings(config: StudyConfig): Record<string, unknown> {
  const { method, formulation, gap, fixed, cutGroups, without } = config.settings;
  return {
    '--objective': config.objective,
    '--weights': config.weights,
    '--goals': config.goals,
    '--deviations': config.deviations,
    '--scenarios': config.listed ? undefined : config.scenarios,
    '--seed': config.seed,
    '--sampling': config.sampling,
    '--replications': config.replications,
    '--reference': config.reference,
    '--max-failure-rate': config.maxFailureRate,
    '--method': method,
    '--formulation': formulation,
    '--gap': gap,
    '--cut-groups': cutGroups,
    '--without': without,
    '--force-open, --force-closed or --fix': fixed,
  };
}
