/** Turns flags into a call of the pipeline, and prints and writes what comes of it. */
import { conversionText } from '../formats/network/draft.js';
import { layoutOf } from '../network/instance/build-layout.js';
import type { NetworkInstance } from '../network/instance/instance.js';
import { type LoadedModel, readModel } from '../pipeline/read-model.js';
import { type Command, runStudy, type StudyCall } from '../pipeline/run-study.js';
import type { LazyRuntime } from '../pipeline/runtime.js';
import { isSmallStudy } from '../pipeline/small-study.js';
import { InputError } from '../problem/errors.js';
import type { StudyConfig } from '../study/options/config.js';
import type { Result } from '../study/results.js';
import { checkFilesFor, detailsFor, type OutputFlags, warn, writeFiles } from './outputs.js';
import { ProgressDisplay } from './progress.js';
import { readStart } from './start.js';
import type { StudyFlags } from './study-flags.js';
import { counted } from './text.js';

export async function printStudy(
  command: Command,
  paths: string[],
  { recourse, start, ...flags }: StudyFlags,
  runtime: LazyRuntime,
  signal: AbortSignal,
): Promise<Result['status']> {
  if (recourse === true && !flags.json) {
    throw InputError.at('options.recourse', 'name a CSV file, or add options.json');
  }
  const files: OutputFlags = { ...flags, recourse: recourse === true ? undefined : recourse };
  const display = flags.quiet ? undefined : new ProgressDisplay(process.stderr);
  const said = new Set<string>();
  const warnOnce = (text: string): void => {
    if (!said.has(text)) warn(text);
    said.add(text);
  };

  const isJson = flags.json === true;
  let network: NetworkInstance | undefined;
  const call: StudyCall<Command, LoadedModel> = {
    command,
    runtime,
    // Starting and reading count towards the limit.
    started: performance.timeOrigin,
    load: (sizes) => readModel(paths, { ...flags, ...sizes }, () => runtime.startThreads()),
    options: {
      ...flags,
      start: await readStart(start),
      recourse: recourse !== undefined,
      signal,
      onProgress: display?.show.bind(display),
      onNotice: display?.note.bind(display),
    },
    details: detailsFor(files, isJson, command === 'evaluate' || command === 'saa'),
    async onReady(model, config) {
      network = model.network;
      // The summary of a solve needs the extra pass only to show overflow.
      if (network?.wasteTypes.some(({ overflow }) => overflow)) {
        call.details = detailsFor(files, isJson, true);
      }
      if (!isSmallStudy(model, config)) runtime.startThreads();
      await checkFilesFor(files, model, start?.file);
      [...model.warnings, ...config.warnings].forEach(warnOnce);
      for (const line of conversionLines(model)) display?.note(line);
      display?.note(`${model.name}: ${sizeOf(model, config, runtime.workers)}`);
      signal.addEventListener('abort', () =>
        display?.note('Stopping. Press Ctrl-C again to quit without a result.'),
      );
    },
  };
  const { result, scenarios } = await runStudy(call).finally(() => display?.end());

  const text = flags.json
    ? JSON.stringify(result, null, 2)
    : (await import('./summary/summary.js')).summary(result, network);
  process.stdout.write(`${text}\n`);
  result.warnings.forEach(warnOnce);
  // After the result is printed, so that a file that cannot be written does not lose it.
  await writeFiles(files, result, scenarios);
  return result.status;
}

const MOST_CONVERSIONS = 10;

function conversionLines({ conversions = [] }: LoadedModel): string[] {
  const more = conversions.length - MOST_CONVERSIONS;
  return [
    ...conversions.slice(0, MOST_CONVERSIONS).map((one) => `Converted ${conversionText(one)}`),
    ...(more > 0 ? [`  and ${more} more; "lshaped check" lists all`] : []),
  ];
}

function sizeOf({ problem, network }: LoadedModel, config: StudyConfig, workers: number): string {
  return [
    network
      ? counted(layoutOf(network).choices.length, 'candidate')
      : counted(problem.firstStage.names.length, 'first-stage variable'),
    counted(config.scenarios, 'scenario'),
    counted(workers, 'worker'),
  ].join(', ');
}
