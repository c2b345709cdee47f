/** The very problem that `solve` would solve with the same options, as text for another solver. */
import { chunked, flatten } from '../formats/smps/write/flat-model.js';
import { lpLines } from '../formats/smps/write/lp.js';
import { mpsLines } from '../formats/smps/write/mps.js';
import { Names } from '../formats/smps/write/names.js';
import { smpsLines } from '../formats/smps/write/smps.js';
import { typicalCost } from '../lp/scaling.js';
import { extensiveForm } from '../monolithic/extensive-form.js';
import type { Criterion } from '../problem/criterion.js';
import { InputError } from '../problem/errors.js';
import { effectiveBounds, requiring } from '../problem/first-stage.js';
import type { TwoStageProblem } from '../problem/problem.js';
import { eachMember, type Sample, scenarioSource } from '../problem/sample.js';
import { linearForm } from '../problem/tail/linear-form.js';
import type { Tail } from '../problem/tail/tail.js';
import { GOAL, resolveOptions, type StudyConfig } from '../study/options/config.js';
import { DEFAULTS, type StudyOptions } from '../study/options/options.js';
import { solveCriterion } from '../study/targets/goals.js';
import { statedTarget } from '../study/targets/target.js';
import { loadProblem } from './load-problem.js';
import type { PreparedModel } from './model.js';
import { openModel } from './open-model.js';
import { createRuntime } from './runtime.js';
import { checkSizes } from './sizes.js';

export const EXPORT_FORMATS = ['mps', 'lp', 'smps'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface ExportRequest extends StudyOptions {
  format: ExportFormat;
  /** Threads, which start only if the goals have to be solved for. */
  workers?: number;
}

export interface PreparedExport {
  warnings: string[];
  /** In pieces: the text of the one file, or of SMPS's core, time and stoch files. */
  texts(): Promise<Iterable<string>[]>;
}

/** Checks the request, and leaves the work to `texts`. */
export function prepareExport(model: PreparedModel, request: ExportRequest): PreparedExport {
  const { format, formulation = DEFAULTS.formulation, ...options } = request;
  const { objectives, recourseProgram } = model.problem;
  const config = resolveOptions(model.problem, options);
  checkSizes('solve', model, options, config);
  if (!recourseProgram) {
    throw InputError.at('model', 'its recourse is an oracle, which cannot be written to a file');
  }
  if (format === 'smps' && config.objective === GOAL) {
    const names = objectives.map(({ name }) => name).join(' or ');
    throw InputError.at('options.objective', `SMPS holds one objective; choose ${names}`);
  }
  const objective = objectives.findIndex(({ name }) => name === config.objective);
  const maximised = objective >= 0 && objectives[objective].maximised;
  const warnings = [...model.warnings, ...config.warnings];
  if (maximised && format === 'mps') {
    warnings.push(
      'The objective is maximised. A solver that ignores OBJSENSE, as CBC does, must be told so.',
    );
  }
  const { name = 'model' } = model;
  const lines = async (): Promise<readonly Iterable<string>[]> => {
    const { problem, sample } = await writtenProblem(model, config);
    if (format === 'smps') return smpsLines({ problem, name, sample, objective, formulation });
    const criterion = await criterionOf(model, config, options);
    const program = extensiveForm(problem, sample, criterion, formulation);
    const heading = { name, maximised, given: model.problem.firstStage.names };
    const flat = flatten(program, heading, new Names(format));
    return [format === 'mps' ? mpsLines(flat) : lpLines(flat)];
  };
  return { warnings, texts: async () => (await lines()).map(chunked) };
}

/** With the user's decisions as bounds, and a sampler's scenarios drawn. */
async function writtenProblem(
  { problem: given, listing }: PreparedModel,
  config: StudyConfig,
): Promise<{ problem: TwoStageProblem; sample: Sample }> {
  const { fixed, required } = config.settings;
  const listed = await listing?.(eachMember(given, config.sample), () => undefined);
  const drawn = listed ? await loadProblem(listed) : given;
  const sample: Sample = listed ? { set: { kind: 'listed' } } : config.sample;
  const firstStage = requiring(drawn.firstStage, required);
  const problem = {
    ...drawn,
    firstStage: { ...firstStage, ...effectiveBounds(firstStage, fixed) },
  };
  const tail = writtenTail(given, config);
  if (!tail) return { problem, sample };
  return { problem: linearForm(problem, tail, sample, thresholdUnits(problem, sample)), sample };
}

/**
 * A threshold of 1e9 that costs 1e-9 in a goal is lost in another solver's tolerances. In the unit of
 * a typical cost, it is as large and as dear as the other columns.
 */
function thresholdUnits(problem: TwoStageProblem, sample: Sample): number[] {
  const [first] = eachMember(problem, sample);
  const { costs } = problem.recourseProgram!(problem.scenario(scenarioSource(first)), 'paper');
  return costs.map((cost) => 10 ** Math.round(Math.log10(typicalCost(cost) || 1)));
}

/** An objective that is not optimised needs no threshold. */
function writtenTail(
  { objectives }: TwoStageProblem,
  { tail, objective }: StudyConfig,
): Tail | undefined {
  const counts = (i: number): boolean => objective === GOAL || objectives[i].name === objective;
  const weights = tail?.weights.map((weight, i) => (counts(i) ? weight : 0));
  return tail && weights?.some(Boolean) ? { ...tail, weights } : undefined;
}

async function criterionOf(
  model: PreparedModel,
  config: StudyConfig,
  options: Omit<ExportRequest, 'format'>,
): Promise<Criterion> {
  const stated = statedTarget(model.problem, config);
  if (stated) return stated.criterion;
  const runtime = createRuntime({ workers: options.workers });
  return solveCriterion(model.problem, openModel(runtime, model), options).finally(() =>
    runtime.dispose(),
  );
}
