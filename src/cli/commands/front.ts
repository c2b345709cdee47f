import type { Command } from 'commander';
import { addModel, addSampleFlags, addTailFlags } from '../flags.js';
import { runCommand } from '../run-command.js';
import { addForcingFlags, addPointsFlag, addRunFlags, type StudyFlags } from '../study-flags.js';

export function register(program: Command): void {
  const command = program
    .command('front')
    .description('find the exact trade-off between cost and risk on one sample');
  for (const add of [
    addPointsFlag,
    addTailFlags,
    addSampleFlags,
    addForcingFlags,
    addRunFlags,
    addModel,
  ]) {
    add(command);
  }
  command.action((paths: string[], flags: StudyFlags) => runCommand('front', paths, flags));
}
