/** The flags that several commands share. */
import { type Command, Option } from 'commander';
import { parseCount, parseNumber, parseNumbers } from './flag-values.js';
import { addReadingFlags } from './reading-flags.js';
import { addSmpsFlags } from './smps-flags.js';

/** The model's files, and how to read them. The flags have the names of `readModel`'s options. */
export function addModel(command: Command): Command {
  command.argument(
    '<model...>',
    'a network (JSON, a folder of CSV tables, a workbook) or SMPS files',
  );
  return addSmpsFlags(addReadingFlags(command)).optionsGroup('Options:');
}

/** Which scenarios `solve` draws. */
export function addSampleFlags(command: Command): Command {
  return command
    .optionsGroup('Sample:')
    .option(
      '--scenarios <n>',
      'scenarios to draw (default: 60, or the listed scenarios as given)',
      parseCount,
    )
    .option('--seed <text>', 'the same seed gives the same result (default: 1)')
    .addOption(
      new Option('--sampling <method>', 'how to draw (default: monte-carlo)').choices([
        'monte-carlo',
        'latin-hypercube',
      ]),
    );
}

/** What to optimise. */
export function addCriterionFlags(command: Command): Command {
  command
    .optionsGroup('Objective:')
    .option('--objective <name>', 'cost, risk or goal (default: goal, if there are two objectives)')
    .option('--weights <cost,risk>', 'weights of the deviations (default: 0.5,0.5)', parseNumbers)
    .option('--goals <cost,risk>', 'the goals (default: solve for them first)', parseNumbers)
    .addOption(
      new Option('--deviations <kind>', 'which deviations count (default: excess)').choices([
        'excess',
        'both',
      ]),
    );
  return addTailFlags(command);
}

/** How much a bad scenario counts. */
export function addTailFlags(command: Command): Command {
  return command
    .optionsGroup('Objective:')
    .option(
      '--cvar-weight <b[,b]>',
      'the weight of the tail beside the mean, from 0 to 1; one for all objectives, or one each (default: 0)',
      parseNumbers,
    )
    .option(
      '--cvar-level <share>',
      'the tail is the worst 1 − share of the probability (default: 0.95)',
      parseNumber,
    );
}

export function addPrintFlags(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .option('--json', 'print the result as JSON')
    .option('--quiet', 'print no progress');
}
