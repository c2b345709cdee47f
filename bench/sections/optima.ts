/** Every public SMPS problem with a continuous recourse and a known optimum. */
import { Command } from 'commander';
import { requirePublic } from '../cases/published.js';
import { knownOptima } from '../support/borrowed.js';
import { timeCell } from '../support/cells.js';
import { limitFlag, onlyFlag } from '../support/flags.js';
import { fail, heading, line } from '../support/markdown.js';
import { measure } from '../support/measure.js';

const MATCH = 1e-5;

export const optima = new Command('optima')
  .description('the public SMPS problems against their published optima')
  .addOption(onlyFlag())
  .addOption(limitFlag(120))
  .action(async ({ only, limit }: { only: RegExp; limit: number }) => {
    requirePublic();
    heading('Known optima', 'Problem', 'Scenarios', 'Objective', 'Relative error', 'Seconds');
    for (const { name, paths, optimum } of knownOptima('lp', 'int-first-lp-recourse')) {
      if (!only.test(name)) continue;
      const run = await measure(['solve', ...paths, '--gap', String(MATCH / 2)], { limit });
      const objective = run.result?.objective ?? NaN;
      const error = Math.abs(objective / optimum - 1);
      const scenarios = run.result?.sample.scenarios ?? '?';
      line(name, scenarios, objective.toPrecision(10), error.toExponential(1), timeCell(run));
      if (run.status !== 'optimal') fail(`${name} ended as ${run.status}`);
      else if (!(error <= MATCH)) fail(`${name} misses its published optimum`);
    }
  });
