import type { Command } from 'commander';
import { parseCount, parseNumber } from '../flag-values.js';
import { addCriterionFlags, addModel, addSampleFlags } from '../flags.js';
import { runCommand } from '../run-command.js';
import {
  addEstimateFlags,
  addForcingFlags,
  addPointsFlag,
  addRunFlags,
  type StudyFlags,
} from '../study-flags.js';

export function register(program: Command): void {
  const command = program
    .command('saa')
    .description('run the whole study: a design, and how far from optimal it can be');
  for (const add of [addCriterionFlags, addSampleFlags]) add(command);
  command
    .option('--replications <n>', 'independent samples to solve (default: 10)', parseCount)
    .option(
      '--reference <n>',
      'scenarios that pick the design, and that score it (default: 500)',
      parseCount,
    )
    .option(
      '--tolerance <share>',
      'double the samples until the gap is within this (default: 0.02)',
      parseNumber,
    )
    .option('--max-scenarios <n>', 'stop growing here (default: 4 times --scenarios)', parseCount)
    .optionsGroup('More results:')
    .option('--full', 'all of these, with a sweep of 11')
    .option('--sweep <n>', 'study this many weights, from all cost to all risk', parseCount)
    .option('--vss', 'the value of the stochastic solution (EVMU)')
    .option('--evpi', 'the expected value of perfect information')
    .option('--front', 'the exact trade-off front on one sample');
  for (const add of [addPointsFlag, addEstimateFlags, addForcingFlags, addRunFlags]) add(command);
  addModel(command).action((paths: string[], flags: StudyFlags) => runCommand('saa', paths, flags));
}
