/** What a second worker gains. It must not change the result. */
import { isDeepStrictEqual } from 'node:util';
import { EXAMPLE, smallStudyArgs, weightedArgs } from '../cases/networks.js';
import { timeCell } from '../support/cells.js';
import { medianBy } from '../support/figures.js';
import { seededSection } from '../support/flags.js';
import { fail, heading, line } from '../support/markdown.js';
import { measure } from '../support/measure.js';
import { inTurn } from '../support/timing.js';

interface Work {
  label: string;
  argsAt: (seed: string) => string[] | Promise<string[]>;
}

const solve = (name: string): Work => ({
  label: `\`solve\`, ${name}, 200 scenarios`,
  argsAt: (seed) => weightedArgs(name, seed, 200),
});

const study = (label: string, args: string[]): Work => ({
  label: `\`saa\`, ${label}`,
  argsAt: (seed) => ['saa', ...args, '--seed', seed],
});

const CASES = [
  solve('city-50-50-50'),
  solve('mixed-40-15-10-10'),
  study('the paper’s example', [EXAMPLE]),
  study('city-50-50-50, 20 scenarios', smallStudyArgs('city-50-50-50')),
];

export const workers = seededSection(
  'workers',
  'two workers against one',
  async ({ all, seeds }) => {
    const columns = ['Work', '1 worker s', 'Cores busy', '2 workers s', 'Cores busy', 'Ratio'];
    heading('Two workers against one', ...columns);
    for (const { label, argsAt } of all ? CASES : CASES.slice(0, 1)) {
      const pairs = await inTurn(seeds, async (seed) => {
        const args = await argsAt(seed);
        const [one, two] = await inTurn(['1', '2'], (count) =>
          measure([...args, '--workers', count]),
        );
        if (!isDeepStrictEqual(one.result?.objectives, two.result?.objectives)) {
          fail(`${label}: the worker count changed the result`);
        }
        return { one, two, ratio: one.seconds / two.seconds };
      });
      const { one, two, ratio } = medianBy(pairs, (pair) => pair.ratio);
      const cells = [one, two].flatMap((run) => [timeCell(run), run.busyCores.toFixed(2)]);
      line(label, ...cells, `${ratio.toFixed(2)}×`);
    }
  },
);
