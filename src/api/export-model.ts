import { constants } from 'node:buffer';
import type { ExportFormat } from '../pipeline/export-model.js';
import { checkObject, expected } from '../problem/arguments.js';
import { InputError } from '../problem/errors.js';
import { checkOptions, type StudyOptions } from '../study/options/options.js';
import { type AnyModel, prepareModel } from './model.js';
import type { SolverSettings } from './solver.js';

/** Those that decide the problem, and those that bear on solving for its goals. */
const STUDY_OPTIONS = [
  ...['objective', 'weights', 'goals', 'deviations', 'scenarios', 'seed', 'sampling'],
  ...['formulation', 'forceOpen', 'forceClosed', 'fix', 'gap', 'timeLimit', 'signal', 'onNotice'],
  ...['cvarWeight', 'cvarLevel'],
] as const;

export interface ExportOptions
  extends Pick<StudyOptions, (typeof STUDY_OPTIONS)[number]>, SolverSettings {
  /** The monolithic model as `mps` (default) or `lp`, or the two-stage problem as `smps`. */
  format?: ExportFormat;
}

/** The contents of a `.cor`, a `.tim` and a `.sto` file. */
export interface SmpsTexts {
  core: string;
  time: string;
  stoch: string;
}

/** The problem that `solve` would solve with the same options. Warnings go to `onNotice`. */
export function exportModel(
  model: AnyModel,
  options: ExportOptions & { format: 'smps' },
): Promise<SmpsTexts>;
export function exportModel(
  model: AnyModel,
  options?: ExportOptions & { format?: 'mps' | 'lp' },
): Promise<string>;
export function exportModel(model: AnyModel, options?: ExportOptions): Promise<string | SmpsTexts>;
export async function exportModel(
  model: AnyModel,
  given: ExportOptions = {},
): Promise<string | SmpsTexts> {
  const keys = ['format', 'workers', ...STUDY_OPTIONS];
  const { format = 'mps', ...options } = checkObject(given, 'options', keys);
  checkOptions(options);
  const [prepared, { EXPORT_FORMATS, prepareExport }] = await Promise.all([
    prepareModel(model, { scenarios: options.scenarios }),
    import('../pipeline/export-model.js'),
  ]);
  if (!EXPORT_FORMATS.includes(format)) throw expected('options.format', 'mps, lp or smps', format);
  const { warnings, texts } = prepareExport(prepared, { ...options, format });
  for (const warning of warnings) options.onNotice?.(warning);
  const whole = (await texts()).map(joined);
  const [core, time, stoch] = whole;
  return format === 'smps' ? { core, time, stoch } : whole[0];
}

function joined(pieces: Iterable<string>): string {
  let text = '';
  for (const piece of pieces) {
    if (text.length + piece.length > constants.MAX_STRING_LENGTH) {
      const message =
        'the text is longer than a string can be; draw fewer, or run "lshaped export"';
      throw InputError.at('options.scenarios', message);
    }
    text += piece;
  }
  return text;
}
