/** The largest warehouse location problems of OR-Library, as networks. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { requirePublic } from '../cases/published.js';
import { orLibraryNetwork, orLibraryOptima } from '../support/borrowed.js';
import { timeCell } from '../support/cells.js';
import { onlyFlag } from '../support/flags.js';
import { fail, heading, line } from '../support/markdown.js';
import { measure } from '../support/measure.js';
import { inScratch } from '../support/scratch.js';

const LIMIT = 300;
const MATCH = 1e-6;

export const orlib = new Command('orlib')
  .description('capa, capb and capc against their published optima')
  .addOption(onlyFlag())
  .action(async ({ only }: { only: RegExp }) => {
    requirePublic();
    const columns = ['Instance', 'Capacity', 'Seconds', 'Relative error'];
    heading('OR-Library, 100 sites and 1,000 customers', ...columns);
    for (const entry of orLibraryOptima()) {
      const { name, capacity, optimum } = entry;
      if (!capacity || !only.test(`${name} ${capacity}`)) continue;
      const run = await inScratch((folder) => {
        const file = join(folder, 'network.json');
        writeFileSync(file, JSON.stringify(orLibraryNetwork(entry)));
        return measure(['solve', file, '--objective', 'cost', '--gap', '1e-7'], { limit: LIMIT });
      });
      const error = Math.abs((run.result?.objective ?? NaN) / optimum - 1);
      line(name, capacity, timeCell(run), error.toExponential(0));
      if (!(error < MATCH)) fail(`${name} at ${capacity} misses its published optimum`);
    }
  });
