/** The flags of the commands that solve. Most have the names of the study's options. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ReadModelOptions } from '../pipeline/read-model.js';
import { ACCELERATIONS } from '../problem/accelerations.js';
import type { StudyOptions } from '../study/options/options.js';
import { parseCount, parseNames, parseNumber } from './flag-values.js';
import { addPrintFlags } from './flags.js';
import { addOutputOptions, type OutputFlags } from './outputs.js';

export interface StartFlag {
  /** A saved result. */
  file?: string;
  values: Record<string, number>;
}

export interface StudyFlags
  extends
    Omit<StudyOptions, 'start' | 'recourse'>,
    ReadModelOptions,
    Omit<OutputFlags, 'recourse'> {
  start?: StartFlag;
  /** A file, or true for the JSON alone. */
  recourse?: string | true;
  workers?: number;
  json?: boolean;
  quiet?: boolean;
}

/** Reads `NAME=VALUE`. Without an equals sign and a number at its end, the text is just a name. */
export function splitAssignment(text: string): [name: string, value?: number] {
  const at = text.lastIndexOf('=');
  const value = text.slice(at + 1).trim();
  return at > 0 && value !== '' && Number.isFinite(Number(value))
    ? [text.slice(0, at).trim(), Number(value)]
    : [text];
}

export function addAssignments(
  earlier: Readonly<Record<string, number>>,
  texts: readonly string[],
): Record<string, number> {
  const values = new Map(Object.entries(earlier));
  for (const text of texts) {
    const [name, value] = splitAssignment(text);
    if (value === undefined) throw new InvalidArgumentError(`"${text}" is not NAME=NUMBER.`);
    if (values.has(name)) throw new InvalidArgumentError(`"${name}" is given twice.`);
    values.set(name, value);
  }
  return Object.fromEntries(values);
}

/** A name alone stands for 1. */
function parseStart(text: string, earlier: StartFlag = { values: {} }): StartFlag {
  if (/\.json$/i.test(text)) return { ...earlier, file: text };
  const entries = parseNames(text).map((one) =>
    splitAssignment(one).length > 1 ? one : `${one}=1`,
  );
  return { ...earlier, values: addAssignments(earlier.values, entries) };
}

export function addForcingFlags(command: Command): Command {
  return command
    .optionsGroup('Decisions already made:')
    .option(
      '--force-open <id,...>',
      'facilities that must be open, with or without a size',
      parseNames,
    )
    .option('--force-closed <id,...>', 'facilities, or whole sites, that stay closed', parseNames)
    .option(
      '--fix <name=value,...>',
      'first-stage variables to hold at a value',
      (text: string, earlier: Record<string, number> = {}) =>
        addAssignments(earlier, parseNames(text)),
    );
}

export function addEstimateFlags(command: Command): Command {
  return command
    .optionsGroup('Estimates:')
    .option('--confidence <share>', 'of every interval (default: 0.95)', parseNumber)
    .option(
      '--max-failure-rate <share>',
      'of scenarios that a design may leave unserved (default: 0)',
      parseNumber,
    );
}

export function addPointsFlag(command: Command): Command {
  return command.option(
    '--points <n>',
    'evenly spaced caps that the front starts from (default: 11)',
    parseCount,
  );
}

/** How to solve, and where the result goes. */
export function addRunFlags(command: Command): Command {
  command
    .optionsGroup('Solver:')
    .addOption(new Option('--method <name>', 'default: benders').choices(['benders', 'monolithic']))
    .addOption(
      new Option('--formulation <name>', 'of the monolithic model (default: tight)').choices([
        'tight',
        'paper',
      ]),
    )
    .option('--gap <share>', 'relative gap at which a solve stops (default: 0.0001)', parseNumber)
    .option('--time-limit <seconds>', 'stop, and give the best design and bound', parseNumber)
    .option('--node-limit <n>', 'stop each solve after this many nodes, repeatably', parseCount)
    .option('--workers <n>', 'threads (default: the cores available)', parseCount)
    .option(
      '--cut-groups <n>',
      'groups of scenarios that share a cut: 1 is a single cut, "scenario" is one each',
      (text) => (text === 'scenario' ? text : parseCount(text)),
    )
    .option('--without <name,...>', `turn off: ${ACCELERATIONS.join(', ')}`, parseNames);
  if (command.name() !== 'evaluate') {
    command.option(
      '--start <design>',
      'begin from ID,NAME=VALUE,… or from a saved RESULT.json',
      parseStart,
    );
  }
  command
    .optionsGroup('Long studies:')
    .option('--checkpoint <dir>', 'keep finished work here, and resume from it')
    .option(
      '--queue [url]',
      'hand the work to `lshaped worker` through Redis (default: $LSHAPED_QUEUE)',
    );
  return addOutputOptions(addPrintFlags(command));
}
