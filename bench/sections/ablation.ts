/** What each acceleration is worth: whole processes with one turned off, against the default. */
import { Command } from 'commander';
import { ACCELERATIONS } from '#dist/problem/accelerations.js';
import { type Case, gapOf } from '../cases/case.js';
import { available, choose } from '../cases/choose.js';
import { faultsOf } from '../compare/check.js';
import { describeRun, gapCell, isSolved, type Run, runOf } from '../compare/run.js';
import { figure } from '../support/figures.js';
import { gapFlag, limitFlag, listAmong, positive } from '../support/flags.js';
import { fail, heading, line } from '../support/markdown.js';
import { attempt } from '../support/measure.js';
import { inScratch } from '../support/scratch.js';
import { inTurn } from '../support/timing.js';

interface Flags {
  only?: string[];
  limit: number;
  gap: number;
  patience: number;
}

interface Variant {
  name: string;
  label: string;
  flags: string[];
  env?: Record<string, string>;
}

const DEFAULT: Variant = { name: 'nothing', label: 'nothing (seconds)', flags: [] };
const VARIANTS: Variant[] = [
  ...ACCELERATIONS.map((name) => ({ name, label: `\`${name}\``, flags: ['--without', name] })),
  { name: 'cut-groups', label: 'cut groups (a single cut)', flags: ['--cut-groups', '1'] },
  {
    name: 'small-simplex',
    label: 'the small simplex (HiGHS alone)',
    flags: [],
    env: { LSHAPED_LP: 'highs' },
  },
];

const USUAL_CASES = [
  'mixed-40-15-10-10',
  'r04.8-0.2-16',
  'r05.2-0.2-64',
  'flcvar-cap62-1000',
  'snip-2-30',
];

export const ablation = new Command('ablation')
  .description('the time with one acceleration turned off, against the default')
  .argument('[name...]', 'members or families, as "families --list" shows them', USUAL_CASES)
  .option(
    '--only <name,...>',
    `turn off only these, of ${VARIANTS.map(({ name }) => name).join(', ')}`,
    listAmong(VARIANTS.map(({ name }) => name)),
  )
  .addOption(limitFlag(60))
  .addOption(gapFlag())
  .option(
    '--patience <times>',
    "stop a variant at this multiple of the default's time",
    positive,
    3,
  )
  .action(async (names: string[], flags: Flags) => {
    const cases = available(choose(names)).flatMap(({ members }) => members);
    const variants = VARIANTS.filter(({ name }) => flags.only?.includes(name) ?? true);
    const columns = await inTurn(cases, (one) =>
      inScratch((folder) => ablate(one, folder, variants, flags)),
    );
    heading('Ablation: time against the default', 'Turned off', ...cases.map(({ name }) => name));
    [DEFAULT, ...variants].forEach(({ label }, k) =>
      line(label, ...columns.map((cells) => cells[k])),
    );
  });

/** One case's column: the default's cell, and then each variant's. */
async function ablate(
  member: Case,
  folder: string,
  variants: readonly Variant[],
  flags: Flags,
): Promise<string[]> {
  const gap = gapOf(member, flags.gap);
  const args = [...(await member.prepare(folder)), '--gap', String(gap)];
  const runs = new Map<string, Run>();
  const solve = async ({ name, flags: more, env }: Variant, limit: number): Promise<Run> => {
    const run = runOf(await attempt([...args, ...more], { limit, env }));
    console.error(describeRun(member.name, `without ${name}`, run));
    runs.set(`the run without ${name}`, run);
    return run;
  };
  const base = await solve(DEFAULT, flags.limit);
  const limit = isSolved(base) ? Math.min(flags.limit, flags.patience * base.seconds) : flags.limit;
  const others = await inTurn(variants, (variant) => solve(variant, limit));
  faultsOf(member, runs, gap).forEach(fail);
  return [cell(base, figure(base.seconds)), ...others.map((run) => against(base, run))];
}

function cell(run: Run, time: string): string {
  if (isSolved(run)) return time;
  return run.status === 'time-limit' ? `> ${time} (${gapCell(run)})` : run.status;
}

/** Beside a default that did not finish, a ratio would say nothing: the cell gives seconds. */
function against(base: Run, run: Run): string {
  const ratio = `${(run.seconds / base.seconds).toFixed(2)}×`;
  return cell(run, isSolved(base) ? ratio : `${figure(run.seconds)} s`);
}
