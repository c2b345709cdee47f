/** Times the refusal of files past each limit, as whole processes. */
import { spawnSync } from 'node:child_process';
import { Command } from 'commander';
import { MAIN } from '../support/borrowed.js';
import { onlyFlag } from '../support/flags.js';
import { fail, heading, line } from '../support/markdown.js';
import { inScratch } from '../support/scratch.js';
import { secondsSince } from '../support/timing.js';
import { INPUTS } from './refusals/inputs.js';

export const refusals = new Command('refusals')
  .description('how soon an input past a limit is refused')
  .addOption(onlyFlag())
  .action(async ({ only }: { only: RegExp }) => {
    heading('Refusals', 'Input', 'Seconds');
    for (const [label, write, flags = []] of INPUTS) {
      if (!only.test(label)) continue;
      await inScratch(async (folder) => {
        const args = [MAIN, 'solve', await write(folder), ...flags];
        const start = performance.now();
        const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
        line(label, secondsSince(start).toFixed(1));
        if (status !== 2 || !/limit|nested/.test(stderr))
          fail(`${label}: exit ${status}, ${stderr}`);
      });
    }
  });
