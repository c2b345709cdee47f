/** Each objective of the networks that are hardest to solve. */
import { ROUGH, solveArgs, TURKEY, weightedArgs } from '../cases/networks.js';
import { hasPublic } from '../support/borrowed.js';
import { medianRun, memoryCell, timeCell } from '../support/cells.js';
import { percent } from '../support/figures.js';
import { seededSection } from '../support/flags.js';
import { heading, line } from '../support/markdown.js';
import { measure } from '../support/measure.js';
import { inTurn } from '../support/timing.js';

const LIMIT = 300;
const CASES = [
  { name: 'mixed-20-8-5-5', gap: 1e-4 },
  { name: 'mixed-40-15-10-10', gap: 1e-4 },
  { name: 'mixed-80-30-20-20', gap: ROUGH },
  ...(hasPublic ? [{ name: TURKEY, gap: ROUGH }] : []),
];

export const objectives = seededSection(
  'objectives',
  'cost, risk and the weighted solve on the hardest networks',
  async ({ all, seeds }) => {
    if (all && !hasPublic) console.log(`\nSkipped \`${TURKEY}\`: the public test sets are absent.`);
    const columns = ['Instance', 'Gap', 'Cost s', 'Risk s', 'Weighted s', 'MB'];
    heading('Every objective on the hard networks', ...columns);
    for (const { name, gap } of all ? CASES : CASES.slice(0, 1)) {
      const runs = await inTurn(['cost', 'risk', 'goal'], async (objective) => {
        const flags = ['--objective', objective, '--gap', String(gap)];
        const trials = await inTurn(seeds, async (seed) => {
          const args =
            objective === 'goal' ? await weightedArgs(name, seed) : solveArgs(name, seed);
          return measure([...args, ...flags], { limit: LIMIT });
        });
        return medianRun(trials);
      });
      line(name, percent(gap), ...runs.map(timeCell), memoryCell(runs[2]));
    }
  },
);
