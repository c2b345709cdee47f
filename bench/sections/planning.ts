/** What a planner's additions cost in time, against the same network without them. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import type { SizedNetworkInstance } from '#dist/index.js';
import { pathOf } from '../cases/networks.js';
import { ROOT } from '../support/borrowed.js';
import { medianRun, timeCell } from '../support/cells.js';
import { figure, medianBy } from '../support/figures.js';
import { onlyFlag, seedsFlag } from '../support/flags.js';
import { fail, heading, line } from '../support/markdown.js';
import { measure } from '../support/measure.js';
import { inScratch } from '../support/scratch.js';
import { inTurn } from '../support/timing.js';

const LIMIT = 300;
/** Each size's capacity against the plant's own. Its fixed cost grows by the power 0.7 of that. */
const SIZES = { small: 0.5, medium: 1, large: 2 };
/** In `city` networks, about 6 times what a unit costs and 14 times its risk. */
const OVERFLOW = { unitCost: 20_000, unitRisk: 2_000_000 };

type Plant = SizedNetworkInstance['treatment'][number]['options'][number];

interface Addition {
  label: string;
  change?: (network: SizedNetworkInstance) => void;
  flags?: string[];
}

const atEveryPlant =
  (change: (plant: Plant) => void) =>
  ({ treatment }: SizedNetworkInstance): void =>
    treatment.flatMap(({ options }) => options).forEach(change);

function addSizes(plant: Plant): void {
  const { fixedCost = 0, capacity = 0 } = plant;
  plant.sizes = Object.entries(SIZES).map(([id, share]) => ({
    id,
    fixedCost: Math.round(fixedCost * share ** 0.7),
    capacity: capacity * share,
  }));
  plant.fixedCost = plant.capacity = undefined;
}

const ADDITIONS: Addition[] = [
  {
    label: 'Overflow',
    change: ({ wasteTypes }) => wasteTypes.forEach((waste) => (waste.overflow = OVERFLOW)),
  },
  { label: 'Three sizes at every plant', change: atEveryPlant(addSizes) },
  {
    label: '5% outages at every plant',
    change: atEveryPlant((plant) => {
      plant.availability = {
        discrete: [
          [0, 0.05],
          [1, 0.95],
        ],
      };
    }),
  },
  { label: 'CVaR on both objectives', flags: ['--cvar-weight', '0.5'] },
];

interface Flags {
  network: string;
  only: RegExp;
  seeds: string[];
}

export const planning = new Command('planning')
  .description('overflow, sizes, outages and CVaR, each against the plain solve')
  .option('--network <file>', 'a network of the city family, as JSON', pathOf('city-50-50-50'))
  .addOption(onlyFlag())
  .addOption(seedsFlag('1,2,3'))
  .action(async ({ network, only, seeds }: Flags) => {
    const text = readFileSync(resolve(ROOT, network), 'utf8');
    const rows = [{ label: 'Nothing' }, ...ADDITIONS.filter(({ label }) => only.test(label))];
    heading("A planner's additions", 'Added', 'Seconds', 'Against the plain solve', 'At most');
    const bySeed = await inTurn(seeds, (seed) =>
      inTurn(rows, ({ label, change, flags = [] }: Addition) =>
        inScratch(async (folder) => {
          const [file, instance] = [
            join(folder, 'network.json'),
            JSON.parse(text) as SizedNetworkInstance,
          ];
          change?.(instance);
          writeFileSync(file, JSON.stringify(instance));
          const run = await measure(['solve', file, '--seed', seed, ...flags], { limit: LIMIT });
          if (run.status !== 'optimal') fail(`${label}, seed ${seed}: ${run.status}`);
          return run;
        }),
      ),
    );
    rows.forEach(({ label }, k) => {
      const ratios = bySeed.map((runs) => runs[k].seconds / runs[0].seconds);
      const cells = [medianBy(ratios, Number), Math.max(...ratios)].map((ratio) =>
        k > 0 ? `${figure(ratio)}×` : '',
      );
      line(label, timeCell(medianRun(bySeed.map((runs) => runs[k]))), ...cells);
    });
  });
