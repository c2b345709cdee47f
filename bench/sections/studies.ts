/** Whole studies, with and without a sweep of the weights. */
import { EXAMPLE, smallStudyArgs } from '../cases/networks.js';
import { medianRun, timeCell } from '../support/cells.js';
import { figure } from '../support/figures.js';
import { seededSection } from '../support/flags.js';
import { heading, line } from '../support/markdown.js';
import { measure } from '../support/measure.js';
import { inTurn } from '../support/timing.js';

const CASES = [
  { label: 'The paper’s example', args: [EXAMPLE] },
  { label: 'city-30-20-20, 20 scenarios', args: smallStudyArgs('city-30-20-20') },
];

export const studies = seededSection('studies', 'whole runs of saa', async ({ all, seeds }) => {
  heading('Whole studies', 'Study', 'Seconds', 'With `--sweep 11`', 'Ratio');
  for (const { label, args } of all ? CASES : CASES.slice(0, 1)) {
    const pairs = await inTurn(seeds, (seed) =>
      inTurn([[], ['--sweep', '11']], (sweep) =>
        measure(['saa', ...args, '--seed', seed, ...sweep]),
      ),
    );
    const [plain, swept] = [0, 1].map((k) => medianRun(pairs.map((pair) => pair[k])));
    line(label, timeCell(plain), timeCell(swept), `${figure(swept.seconds / plain.seconds)}×`);
  }
});
