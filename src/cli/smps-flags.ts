import type { Command } from 'commander';
import { parseCount } from './flag-values.js';

/** How to read an SMPS problem. The flags have the names of `readModel`'s options. */
export function addSmpsFlags(command: Command): Command {
  return command
    .optionsGroup('Reading SMPS:')
    .option('--maximize', 'maximise the objective, whatever the core file says')
    .option('--relax-recourse', 'make integer recourse continuous, for a bound on the optimum')
    .option('--binary-markers', 'read marked integer columns without bounds as binary')
    .option(
      '--enumeration-limit <n>',
      'the most scenarios to enumerate; more must be sampled (default: 100000)',
      parseCount,
    );
}
