/** Writes the very problem that `solve` would solve with the same flags, for another solver. */
import { basename, extname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type LoadedModel, readModel, type ReadModelOptions } from '../pipeline/read-model.js';
import { createRuntime } from '../pipeline/runtime.js';
import { checkSizes } from '../pipeline/study-model.js';
import { checkOutputs, statusOf, writeAtomically } from '../io/output.js';
import { extensiveForm } from '../monolithic/extensive-form.js';
import type { Criterion } from '../problem/criterion.js';
import { InputError } from '../problem/errors.js';
import { effectiveBounds } from '../problem/first-stage.js';
import type { TwoStageProblem } from '../problem/problem.js';
import { solveCriterion } from '../study/targets/goals.js';
import type { StudyOptions } from '../study/options/options.js';
import { GOAL, type StudyConfig, resolveOptions } from '../study/options/config.js';
import { statedTarget } from '../study/targets/target.js';
import { chunked, flatten } from '../formats/smps/write/flat-model.js';
import { lpLines } from '../formats/smps/write/lp.js';
import { mpsLines } from '../formats/smps/write/mps.js';
import { Names } from '../formats/smps/write/names.js';
import { smpsLines } from '../formats/smps/write/smps.js';
import { warn } from './outputs.js';
import { printable } from './text.js';

type Format = 'mps' | 'lp' | 'smps';

export interface ExportFlags extends StudyOptions, ReadModelOptions {
  format?: Format;
  out?: string;
  workers?: number;
  json?: boolean;
  quiet?: boolean;
}

const SMPS_ENDINGS = ['.cor', '.tim', '.sto'];
const LIST_ENDING = '.smps';

export async function exportModel(paths: string[], given: ExportFlags): Promise<void> {
  const { formulation = 'tight', ...flags } = given;
  const format = flags.format ?? formatOf(flags.out ?? '');
  const model = await readModel(paths, flags);
  const config = resolveOptions(model.problem, flags);
  config.settings.formulation = formulation;
  checkSizes('solve', model, flags, config);
  if (format === 'smps' && config.objective === GOAL) {
    const names = model.problem.objectives.map(({ name }) => name).join(' or ');
    throw InputError.at('options.objective', `SMPS holds one objective; choose ${names}`);
  }
  const files = await outputFiles(format, flags, model);
  await checkOutputs(files, model.inputs);
  for (const warning of [...model.warnings, ...config.warnings]) warn(warning);

  const contents =
    format === 'smps'
      ? smpsContents(model, config, files)
      : [monolithicLines(format, model, config, await criterionOf(model, config, flags))];
  if (files.length === 0) return print(contents[0]);
  for (const [i, file] of files.entries()) await writeAtomically(file, chunked(contents[i]));
  if (flags.json) process.stdout.write(`${JSON.stringify({ files }, null, 2)}\n`);
  else if (!flags.quiet) process.stderr.write(`Wrote ${printable(files.join(', '))}\n`);
}

function formatOf(out: string): Format {
  const ending = extname(out).toLowerCase();
  if ([...SMPS_ENDINGS, LIST_ENDING].includes(ending)) return 'smps';
  return ending === '.lp' ? 'lp' : 'mps';
}

/** Empty for standard output. */
async function outputFiles(
  format: Format,
  { out, json }: ExportFlags,
  model: LoadedModel,
): Promise<string[]> {
  if (out === undefined) {
    if (json) throw InputError.at('options.json', 'needs options.out');
    if (format === 'smps')
      throw InputError.at('options.out', 'SMPS is three files; give their stem');
    return [];
  }
  if (format !== 'smps' || out === '') return [out];
  const isFolder =
    /[/\\]$/.test(out) || (await statusOf(out).catch(() => undefined))?.isDirectory();
  const ending = !isFolder && formatOf(out) === 'smps' ? extname(out) : '';
  const [input] = model.inputs;
  const stem = isFolder
    ? join(out, basename(input, extname(input)))
    : out.slice(0, out.length - ending.length);
  const files = SMPS_ENDINGS.map((other) => stem + other);
  return ending.toLowerCase() === LIST_ENDING ? [...files, out] : files;
}

/** Threads start only if the goals have to be solved for. */
async function criterionOf(
  model: LoadedModel,
  config: StudyConfig,
  flags: ExportFlags,
): Promise<Criterion> {
  const stated = statedTarget(model.problem, config);
  if (stated) return stated.criterion;
  const runtime = createRuntime({ workers: flags.workers });
  return solveCriterion(model.problem, runtime.open(model.spec), flags).finally(() =>
    runtime.dispose(),
  );
}

/** The problem with the user's decisions as bounds. */
function restricted(problem: TwoStageProblem, { settings }: StudyConfig): TwoStageProblem {
  const { firstStage } = problem;
  return {
    ...problem,
    firstStage: { ...firstStage, ...effectiveBounds(firstStage, settings.fixed) },
  };
}

function smpsContents(
  { problem, name }: LoadedModel,
  config: StudyConfig,
  files: string[],
): Iterable<string>[] {
  const contents = smpsLines({
    problem: restricted(problem, config),
    name,
    sample: config.sample,
    objective: problem.objectives.findIndex((objective) => objective.name === config.objective),
    formulation: config.settings.formulation,
  });
  return [...contents, files.slice(0, contents.length).map((file) => basename(file))];
}

function monolithicLines(
  format: 'mps' | 'lp',
  { problem, name }: LoadedModel,
  config: StudyConfig,
  criterion: Criterion,
): Iterable<string> {
  const program = extensiveForm(
    restricted(problem, config),
    config.sample,
    criterion,
    config.settings.formulation,
  );
  const maximised = problem.objectives.some(
    (one) => one.name === config.objective && one.maximised,
  );
  if (maximised && format === 'mps') {
    warn(
      'The objective is maximised. A solver that ignores OBJSENSE, as CBC does, must be told so.',
    );
  }
  const flat = flatten(
    program,
    { name, maximised, given: problem.firstStage.names },
    new Names(format),
  );
  return format === 'mps' ? mpsLines(flat) : lpLines(flat);
}

async function print(lines: Iterable<string>): Promise<void> {
  try {
    await pipeline(Readable.from(chunked(lines)), process.stdout, { end: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  }
}
