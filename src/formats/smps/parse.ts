/** SMPS as text in, a general model out. */
import { checkEnumerationLimit, compileDraft } from '../../general/draft.js';
import type { GeneralModel } from '../../general/model.js';
import { InputError } from '../../problem/errors.js';
import { Assembler } from './assemble.js';
import { type Core, readCore } from './core-file.js';
import { type Form, quoted, Records, type SourceFile } from './records.js';
import { readStoch } from './stoch-file.js';
import { readTime, type SecondStage } from './time-file.js';

export interface SmpsOptions {
  /** Maximise the objective, whatever the core file says. */
  maximize?: boolean;
  /** Treat integer and semi-continuous recourse as continuous, which gives a bound on the optimum. */
  relaxRecourse?: boolean;
  /** Read columns between integer markers as binary if they have no bounds, as CBC, GLPK and HiGHS do. */
  binaryMarkers?: boolean;
  /** The most scenarios that are enumerated. A model with more must be sampled. */
  enumerationLimit?: number;
}

export interface SmpsModel {
  name: string;
  model: GeneralModel;
  warnings: string[];
  /** Whether integer recourse was relaxed, so that the optimum is only a bound on the real one. */
  relaxedRecourse: boolean;
}

export type SmpsFiles<T> = readonly [core: T, time: T, stoch: T];

/** The strict forms come first, so that nothing which can be data is taken for anything else. */
const FORMS: Form[] = [
  { fixed: false, loose: false },
  { fixed: true, loose: false },
  { fixed: false, loose: true },
  { fixed: true, loose: true },
];
const MOST_NAMED = 5;

/** Reads the first form that fits. If none does, the failure that came latest in the files is reported. */
export function parseSmps(files: SmpsFiles<SourceFile>, options: SmpsOptions = {}): SmpsModel {
  let failure: { error: InputError; reached: number } | undefined;
  for (const form of FORMS) {
    const [core, time, stoch] = files.map((file) => new Records(file, form));
    try {
      return parseRecords([core, time, stoch], options);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // On the same line, a loose form's error is not confused by a comment.
      const reached = core.line + time.line + stoch.line + (form.loose ? 0.5 : 0);
      if (!failure || reached > failure.reached) failure = { error, reached };
    }
  }
  throw failure?.error;
}

function parseRecords(files: SmpsFiles<Records>, options: SmpsOptions): SmpsModel {
  const enumerationLimit = checkEnumerationLimit(options.enumerationLimit);
  const records = { core: files[0], time: files[1], stoch: files[2] };
  const core = readCore(records.core);
  boundMarkedColumns(core, records.core, options);
  const second = readTime(records.time, core);
  const random = readStoch(records.stoch, core, second.periods);
  if (second.columns.size === core.columns.size) {
    records.time.fail('the first stage has no columns, so there is nothing to decide');
  }

  const relaxes = Boolean(options.relaxRecourse) && warnOfRelaxation(second, records.core);
  const maximised = Boolean(options.maximize) || core.maximised;
  const assembler = new Assembler({ core, second, random, records, relaxes });
  return {
    name: core.name,
    model: compileDraft(assembler.draft(maximised, enumerationLimit)),
    warnings: files.flatMap(({ warnings }) => warnings),
    relaxedRecourse: relaxes,
  };
}

/** Returns whether there is anything to relax. */
function warnOfRelaxation(second: SecondStage, records: Records): boolean {
  const integer = [...second.columns].filter((c) => c.integerAt ?? c.semiContinuousAt);
  if (integer.length === 0) return false;
  const [{ name, integerAt, semiContinuousAt }] = integer;
  const others = integer.length > 1 ? ` and ${integer.length - 1} more` : '';
  const found = `integer recourse (${quoted(name)}${others})`;
  const effect = 'so the result is that of a relaxation, and only a bound on the real optimum';
  const line = integerAt ?? semiContinuousAt;
  records.warn('relaxed', `${found} is treated as continuous, ${effect}`, line);
  return true;
}

/** A bound of any type ends the binary default in CBC and HiGHS, so it ends the doubt too. */
function boundMarkedColumns(core: Core, records: Records, { binaryMarkers }: SmpsOptions): void {
  const marked = [...core.columns.values()].filter(
    ({ integerAt, boundTypes }) => integerAt !== undefined && boundTypes.length === 0,
  );
  if (binaryMarkers) for (const column of marked) column.upper = 1;
  if (binaryMarkers || marked.length === 0) return;
  const names = marked.slice(0, MOST_NAMED).map(({ name }) => quoted(name));
  const list = names.join(', ') + (marked.length > MOST_NAMED ? ', …' : '');
  const found =
    marked.length === 1
      ? `1 integer column (${list}) has no bounds, and is`
      : `${marked.length} integer columns (${list}) have no bounds, and are`;
  const message =
    `${found} read as from 0 to infinity; CBC, GLPK and HiGHS read such columns as binary. ` +
    'Add --binary-markers for their reading, or PL bounds to confirm this one';
  records.warn('marked', message, marked[0].integerAt);
}
