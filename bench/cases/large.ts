/** What a planner runs on a large or real network. A seed gives another city, or another sample of a fixed network. */
import { hasPublic } from '../support/borrowed.js';
import { generatedCity, pathOf, TURKEY } from './networks.js';

export interface LargeWork {
  name: string;
  label: string;
  args(seed: string, folder: string): string[];
  /** In seconds. */
  limit: number;
}

const SAMPLE = ['--scenarios', '20'];
const costTo = (gap: number): string[] => [...SAMPLE, '--objective', 'cost', '--gap', String(gap)];

const onCity =
  (sizes: number[], command: string, flags: string[] = []): LargeWork['args'] =>
  (seed, folder) => [command, generatedCity(folder, sizes, seed), ...flags];

const onFixed =
  (name: string, command: string, flags: string[] = []): LargeWork['args'] =>
  (seed) => [command, pathOf(name), '--seed', seed, ...flags];

const ON_TURKEY: LargeWork[] = [
  {
    name: 'turkey-rough',
    label: `\`${TURKEY}\`, cost to 1%`,
    args: onFixed(TURKEY, 'solve', costTo(0.01)),
    limit: 300,
  },
  {
    name: 'turkey-fine',
    label: `\`${TURKEY}\`, cost to 0.1%`,
    args: onFixed(TURKEY, 'solve', costTo(0.001)),
    limit: 300,
  },
  {
    name: 'turkey-study',
    label: `\`${TURKEY}\`, default \`saa\``,
    args: onFixed(TURKEY, 'saa'),
    limit: 1800,
  },
];

export const LARGE_WORK: LargeWork[] = [
  {
    name: 'smallest',
    label: '`city-30-10-10`, cost',
    args: onFixed('city-30-10-10', 'solve', costTo(1e-4)),
    limit: 60,
  },
  {
    name: '150-goals',
    label: '150 sources, 100 + 100 sites: `solve` with its goals',
    args: onCity([150, 100, 100], 'solve', SAMPLE),
    limit: 300,
  },
  {
    name: '150-study',
    label: '150 sources, 100 + 100 sites: default `saa`',
    args: onCity([150, 100, 100], 'saa'),
    limit: 600,
  },
  {
    name: '1000-cost',
    label: '1,000 sources, 100 + 50 sites: cost to 0.1%',
    args: onCity([1000, 100, 50], 'solve', costTo(0.001)),
    limit: 300,
  },
  {
    name: '5000-cost',
    label: '5,000 sources, 200 + 50 sites: cost to 1%',
    args: onCity([5000, 200, 50], 'solve', costTo(0.01)),
    limit: 600,
  },
  ...(hasPublic ? ON_TURKEY : []),
];
