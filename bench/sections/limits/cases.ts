/** Runs that cannot finish within a few seconds, each for another reason. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  ModelBuilder,
  type NetworkInstance,
  type Options,
  type ParameterDistribution,
} from '#dist/index.js';
import { ROOT } from '../../support/borrowed.js';
import type { Delays } from './oracle.js';

type Build = () => ModelBuilder | NetworkInstance;
type LibraryCase = [
  name: string,
  call: 'solve' | 'evaluate' | 'saa' | 'front',
  model: Build,
  options: Options,
];

const path = (name: string): string => join(ROOT, 'instances', `${name}.json`);
const network =
  (name: string): Build =>
  () =>
    JSON.parse(readFileSync(path(name), 'utf8')) as NetworkInstance;
const [PAPER, CITY, LARGE] = ['yu2020-example', 'ladder/city-50-50-50', 'ladder/city-150-100-100'];

/** A transport problem with n sources and n sinks. */
const transport =
  (n: number): Build =>
  () => {
    const model = new ModelBuilder();
    const all = [...Array(n).keys()];
    for (const i of all) {
      model
        .firstStage(`cap${i}`, { cost: 3, min: 40, max: 200 })
        .recourse(`short${i}`, { cost: 60 });
      for (const j of all)
        model.recourse(`f${i}_${j}`, { cost: 1 + ((i * 37 + j * j + i * j) % 29) });
    }
    for (const i of all) {
      const out = all.map((j) => [`f${i}_${j}`, 1] as const);
      const into = all.map((j) => [`f${j}_${i}`, 1] as const);
      model.constraint(`out${i}`, [...out, [`cap${i}`, -1] as const], { max: 0 });
      model.constraint(`in${i}`, [...into, [`short${i}`, 1] as const], { min: `d${i}` });
    }
    const demand: ParameterDistribution = { uniform: [0, 100] };
    return model.distributions(Object.fromEntries(all.map((j) => [`d${j}`, demand])));
  };

/** A sparse covering program with n rows, whose factors fill in. */
const covering =
  (n: number): Build =>
  () => {
    const model = new ModelBuilder().firstStage('x', { cost: 1, max: 1 });
    let state = 1;
    const next = (range: number): number => (state = (state * 48271) % 2147483647) % range;
    for (let j = 0; j < n; j++) model.recourse(`y${j}`, { cost: 10 + next(10) });
    for (let i = 0; i < n; i++) {
      const terms = Array.from({ length: 8 }, () => [`y${next(n)}`, 1 + next(9)] as const);
      model.constraint(`r${i}`, { ...Object.fromEntries(terms), x: 0.1 }, { min: 'need' });
    }
    return model.distributions({ need: { values: [5, 6] } });
  };

const vendor = (data: Delays = {}): ModelBuilder =>
  new ModelBuilder()
    .firstStage('stock', { cost: 1, max: 200 })
    .oracle(new URL('./oracle.js', import.meta.url), data);
const oracle =
  (data?: Delays): Build =>
  () =>
    vendor(data).distributions({ demand: { uniform: [0, 100] } });
const sampler: Build = () => vendor().sampler((random) => ({ demand: random.uniform(0, 100) }));

const stock = { values: { stock: 50 } };
const monolithic: Options = { method: 'monolithic', objective: 'cost' };

export const LIBRARY: LibraryCase[] = [
  ['20,000 transport programs', 'solve', transport(30), { scenarios: 20_000 }],
  ['1,000 transport programs', 'solve', transport(30), { scenarios: 1000, gap: 0 }],
  ['transport, stacked', 'solve', transport(30), { scenarios: 1500, method: 'monolithic' }],
  ['one program of 4,000 rows', 'solve', covering(4000), {}],
  ['one program of 12,000 rows', 'evaluate', covering(12_000), { values: { x: 1 } }],
  ['10 million scenarios', 'solve', oracle(), { scenarios: 1e7 }],
  ['10 million scenarios', 'evaluate', oracle(), { scenarios: 1e7, ...stock }],
  ['a reference of 2 million', 'saa', oracle(), { reference: 2e6 }],
  ['10,000 replications', 'saa', oracle(), { replications: 10_000, scenarios: 500 }],
  ['a sampler, 10 million draws', 'solve', sampler, { scenarios: 1e7 }],
  ['a sampler, 1 million draws', 'evaluate', sampler, { scenarios: 1e6, ...stock }],
  ['a slow oracle', 'solve', oracle({ pause: 100 }), { scenarios: 20, gap: 0 }],
  ['an oracle that hangs', 'solve', oracle({ hangAt: 100 }), { scenarios: 40 }],
  ['an oracle that hangs', 'saa', oracle({ hangAt: 2000 }), {}],
  ['a large network', 'solve', network(LARGE), { objective: 'cost', scenarios: 20 }],
  ['a network, stacked', 'solve', network(CITY), { ...monolithic, scenarios: 30 }],
  ['a network', 'front', network(CITY), { scenarios: 40 }],
  ['a network', 'saa', network(CITY), { full: true }],
];

const [paper, city, large] = [PAPER, CITY, LARGE].map(path);

export const COMMAND_LINE: [name: string, args: string[]][] = [
  ['a large network', ['solve', large]],
  ['a network, 300 scenarios', ['solve', city, '--scenarios', '300']],
  ['a network, stacked', ['solve', large, '--method', 'monolithic']],
  ['500,000 scenarios', ['solve', paper, '--scenarios', '500000']],
  [
    'flows of 10,000 scenarios',
    [
      'evaluate',
      paper,
      '--scenarios',
      '10000',
      '--objective',
      'cost',
      '--open',
      't2,t4,r1,r3,r5,d1',
    ],
  ],
  [
    'a diagnosis of 30,000 scenarios',
    ['solve', paper, '--scenarios', '30000', '--force-closed', 'd1,d2,d3'],
  ],
  ['a network', ['front', city]],
  ['a large network', ['saa', large, '--full']],
];
