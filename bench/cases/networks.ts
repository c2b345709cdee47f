/** The ladder of synthetic networks, and one real road network. */
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { hasPublic, MAIN, PUBLIC, ROOT } from '../support/borrowed.js';
import { figure } from '../support/figures.js';
import { measure } from '../support/measure.js';
import { inTurn } from '../support/timing.js';
import type { Case, Family } from './case.js';

export const EXAMPLE = 'instances/yu2020-example.json';
export const TURKEY = 'turkey-81';
/** The gap for networks that take many minutes to close. */
export const ROUGH = 0.01;
const GOAL_SECONDS = 300;

const RUNGS = readdirSync(join(ROOT, 'instances', 'ladder'))
  .map((file) => file.replace('.json', ''))
  .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));

export const pathOf = (name: string): string =>
  name === TURKEY ? join(PUBLIC, name, 'network.json') : `instances/ladder/${name}.json`;

/** Writes the city of this seed into the folder, and returns its path. */
export function generatedCity(
  folder: string,
  [sources, treatment, disposal]: readonly number[],
  seed: string,
): string {
  const file = join(folder, `city-${sources}-${seed}.json`);
  const sizes = Object.entries({ sources, treatment, disposal, seed });
  const flags = sizes.flatMap(([name, value]) => [`--${name}`, String(value)]);
  execFileSync(process.execPath, [MAIN, 'generate', ...flags, '--out', file, '--force'], {
    stdio: 'ignore',
  });
  return file;
}

const sampleArgs = (name: string, seed: string, scenarios = 20): string[] => [
  pathOf(name),
  ...['--scenarios', String(scenarios), '--seed', seed],
];

export const solveArgs = (name: string, seed: string, scenarios?: number): string[] => [
  'solve',
  ...sampleArgs(name, seed, scenarios),
];

/** A study of one round. */
export const smallStudyArgs = (name: string): string[] => [
  pathOf(name),
  ...['--scenarios', '20', '--max-scenarios', '20'],
];

const goals = new Map<string, string>();

/** The weighted solve, with goals that a rough solve of another sample found beforehand. */
export async function weightedArgs(
  name: string,
  seed: string,
  scenarios?: number,
): Promise<string[]> {
  const found = goals.get(name) ?? (await findGoals(name));
  goals.set(name, found);
  return [...solveArgs(name, seed, scenarios), '--goals', found];
}

async function findGoals(name: string): Promise<string> {
  const args = [...solveArgs(name, 'goals'), '--gap', String(name === TURKEY ? 2 * ROUGH : ROUGH)];
  const singles = await inTurn(['cost', 'risk'], (objective) =>
    measure([...args, '--objective', objective], { limit: GOAL_SECONDS }),
  );
  const times = singles.map(({ seconds }) => `${figure(seconds)} s`);
  console.error(`${name}: goals found in ${times.join(' and ')}`);
  return singles.map(({ result }) => result?.objective).join();
}

const costArgs = (rung: string): string[] => [...sampleArgs(rung, '1'), '--objective', 'cost'];

const asNetwork = (rung: string): Case => ({
  name: rung,
  prepare: () => ['solve', ...costArgs(rung)],
});

const asSmps = (rung: string): Case => ({
  name: `${rung}.smps`,
  prepare(folder) {
    const list = join(folder, 'network.smps');
    const args = ['export', ...costArgs(rung), '--out', list, '--quiet'];
    execFileSync(process.execPath, [MAIN, ...args], { cwd: ROOT });
    return ['solve', list];
  },
});

const weighted = (name: string): Case => ({
  name: `${name}.weighted`,
  prepare: () => weightedArgs(name, '1'),
  ...(name === TURKEY && { gap: ROUGH }),
});

function ladder(kind: string, usual: string[]): Family[] {
  const rungs = RUNGS.filter((rung) => rung.startsWith(kind));
  return [
    { name: kind, label: `\`${kind}\` networks`, members: rungs.map(asNetwork), usual },
    {
      name: `${kind}-smps`,
      label: `\`${kind}\`, exported as SMPS`,
      members: rungs.map(asSmps),
      usual: usual.map((rung) => asSmps(rung).name),
    },
  ];
}

export const NETWORK_FAMILIES: Family[] = [
  ...ladder('city', ['city-30-20-20', 'city-50-50-50', 'city-80-80-80']),
  ...ladder('mixed', ['mixed-40-15-10-10']),
  {
    name: 'weighted',
    label: 'Networks, cost and risk weighted',
    members: RUNGS.map(weighted),
    usual: ['city-50-50-50', 'city-80-80-80', 'mixed-40-15-10-10'].map(
      (rung) => weighted(rung).name,
    ),
    isExtra: true,
  },
  {
    name: TURKEY,
    label: `\`${TURKEY}\`, weighted, to 1%`,
    members: [weighted(TURKEY)],
    usual: [weighted(TURKEY).name],
    ...(!hasPublic && { missing: PUBLIC }),
    isExtra: true,
  },
];
