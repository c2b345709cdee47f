import { type Command, Option } from 'commander';
import type { ExportFlags } from '../export-model.js';
import { parseCount, parseNumber } from '../flag-values.js';
import { addCriterionFlags, addModel, addSampleFlags } from '../flags.js';
import { addForcingFlags } from '../study-flags.js';

export function register(program: Command): void {
  const command = program
    .command('export')
    .description('write the monolithic model as MPS or LP, or the problem as SMPS')
    .optionsGroup('Output:')
    .addOption(
      new Option('--format <name>', 'default: by the ending of --out, else mps').choices([
        'mps',
        'lp',
        'smps',
      ]),
    )
    .addOption(new Option('--formulation <name>', 'default: tight').choices(['tight', 'paper']))
    .option(
      '--out <path>',
      "the file, or the stem of SMPS's three files (default: standard output)",
    )
    .option('--json', 'print the names of the files written, as JSON')
    .option('--quiet', 'do not name the files written')
    .optionsGroup('Solving for the goals:')
    .option('--gap <share>', 'relative gap at which a solve stops (default: 0.0001)', parseNumber)
    .option('--time-limit <seconds>', 'give up after this long', parseNumber)
    .option('--workers <n>', 'threads (default: the cores available)', parseCount);
  for (const add of [addCriterionFlags, addSampleFlags, addForcingFlags, addModel]) add(command);
  command.action(async (paths: string[], flags: ExportFlags) =>
    (await import('../export-model.js')).writeExport(paths, flags),
  );
}
