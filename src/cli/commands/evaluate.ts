import type { Command } from 'commander';
import { parseNames } from '../flag-values.js';
import { addCriterionFlags, addModel, addSampleFlags } from '../flags.js';
import { runCommand } from '../run-command.js';
import {
  addAssignments,
  addEstimateFlags,
  addRunFlags,
  splitAssignment,
  type StudyFlags,
} from '../study-flags.js';

type GivenDesign = Required<Pick<StudyFlags, 'open' | 'values'>>;

export function register(program: Command): void {
  const command = program
    .command('evaluate')
    .description('evaluate a given design: mean, interval, percentiles, failures and utilisation')
    .requiredOption(
      '--open <id,...>',
      'the facilities that are open, or NAME=VALUE for any first-stage variable',
      parseDesign,
    );
  for (const add of [addCriterionFlags, addSampleFlags, addEstimateFlags, addRunFlags, addModel]) {
    add(command);
  }
  command.action((paths: string[], flags: Omit<StudyFlags, 'open'> & { open: GivenDesign }) =>
    runCommand('evaluate', paths, { ...flags, ...flags.open }),
  );
}

function parseDesign(text: string, earlier: GivenDesign = { open: [], values: {} }): GivenDesign {
  const entries = parseNames(text);
  const names = entries.filter((entry) => splitAssignment(entry).length === 1);
  const assignments = entries.filter((entry) => splitAssignment(entry).length === 2);
  return { open: [...earlier.open, ...names], values: addAssignments(earlier.values, assignments) };
}
