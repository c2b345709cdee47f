import type { Command } from 'commander';
import { addCriterionFlags, addModel, addSampleFlags } from '../flags.js';
import { runCommand } from '../run-command.js';
import { addForcingFlags, addRunFlags, type StudyFlags } from '../study-flags.js';

export function register(program: Command): void {
  const command = program
    .command('solve')
    .description('find the best design for one sample, or for the listed scenarios');
  for (const add of [addCriterionFlags, addSampleFlags, addForcingFlags, addRunFlags, addModel]) {
    add(command);
  }
  command.action((paths: string[], flags: StudyFlags) => runCommand('solve', paths, flags));
}
