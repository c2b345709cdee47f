import type { Command } from 'commander';
import { addCriterionFlags, addModel, addSampleFlags } from '../flags.js';
import { runStudy } from '../run-study.js';
import { addForcingFlags, addRunFlags, type StudyFlags } from '../study-flags.js';

export function register(program: Command): void {
  const command = program
    .command('solve')
    .description('find the best design for one sample, or for the listed scenarios');
  for (const add of [addCriterionFlags, addSampleFlags, addForcingFlags, addRunFlags, addModel]) {
    add(command);
  }
  command.action((paths: string[], flags: StudyFlags) =>
    runStudy('solve', paths, flags, async () => (await import('../../study/solve.js')).solveStudy),
  );
}
