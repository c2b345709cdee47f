import type { Command } from 'commander';
import { addModel, addSampleFlags } from '../flags.js';
import { runStudy } from '../run-study.js';
import { addForcingFlags, addPointsFlag, addRunFlags, type StudyFlags } from '../study-flags.js';

export function register(program: Command): void {
  const command = program
    .command('front')
    .description('find the exact trade-off between cost and risk on one sample');
  for (const add of [addPointsFlag, addSampleFlags, addForcingFlags, addRunFlags, addModel]) {
    add(command);
  }
  command.action((paths: string[], flags: StudyFlags) =>
    runStudy('front', paths, flags, async () => (await import('../../study/front.js')).frontStudy),
  );
}
