/** How time and memory grow with the sample. */
import { weightedArgs } from '../cases/networks.js';
import { medianRun, memoryCell, timeCell } from '../support/cells.js';
import { figure } from '../support/figures.js';
import { seededSection } from '../support/flags.js';
import { heading, line } from '../support/markdown.js';
import { measure, type Measurement } from '../support/measure.js';
import { inTurn } from '../support/timing.js';

const NETWORK = 'city-50-50-50';
const AGAINST = 'Against the row above';

export const growth = seededSection(
  'growth',
  'time and memory by the number of scenarios',
  async ({ all, seeds }) => {
    heading(`Growth with scenarios, ${NETWORK}`, 'Scenarios', 'Seconds', AGAINST, 'MB', AGAINST);
    let above: Measurement | undefined;
    for (const count of all ? [20, 200, 2000] : [20, 200]) {
      const run = medianRun(
        await inTurn(seeds, async (seed) => measure(await weightedArgs(NETWORK, seed, count))),
      );
      const against = (key: 'seconds' | 'megabytes'): string =>
        above ? `${figure(run[key] / above[key])}×` : '';
      line(count, timeCell(run), against('seconds'), memoryCell(run), against('megabytes'));
      above = run;
    }
  },
);
