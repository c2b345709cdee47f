/** Benders beside its baselines on families of models, as whole processes under one time limit. */
import { Command } from 'commander';
import { type Case, type Family, gapOf } from '../cases/case.js';
import { available, choose, FAMILIES } from '../cases/choose.js';
import { faultsOf } from '../compare/check.js';
import { RunRecord } from '../compare/record.js';
import { findRelease } from '../compare/release.js';
import { describeRun, runOf } from '../compare/run.js';
import { ratioCell, summarise, type Summary } from '../compare/summary.js';
import { gapFlag, limitFlag, listAmong, UsageError } from '../support/flags.js';
import { fail, heading, line } from '../support/markdown.js';
import { attempt } from '../support/measure.js';
import { inScratch } from '../support/scratch.js';

interface Flags {
  all?: boolean;
  limit: number;
  gap: number;
  solvers?: string[];
  release?: string;
  record?: string;
  list?: boolean;
}

interface Solver {
  label: string;
  flags: string[];
  main?: string;
}

const OURS = 'Benders';
const METHODS: Record<string, Solver> = {
  benders: { label: OURS, flags: [] },
  monolithic: { label: 'Monolithic', flags: ['--method', 'monolithic'] },
};

export const families = new Command('families')
  .description('Benders beside the monolithic method, on families of models')
  .argument('[name...]', 'families or single members (default: all but the extra families)')
  .option('--all', 'every member of a family, not only the usual ones')
  .addOption(limitFlag(60))
  .addOption(gapFlag())
  .option(
    '--solvers <name,...>',
    'which to run, of benders, monolithic and release (default: all)',
    listAmong([...Object.keys(METHODS), 'release']),
  )
  .option('--release <commit>', 'also run this commit, or the built checkout in this folder')
  .option('--record <file>', 'add each run to this file, and take from it those that are not rerun')
  .option('--list', 'print the families and their members')
  .action((names: string[], flags: Flags) => (flags.list ? list() : compare(names, flags)));

function list(): void {
  heading('Families', 'Name', 'Usual members', 'Also with `--all`');
  for (const { name, members, usual, isExtra } of FAMILIES) {
    const others = members.map((member) => member.name).filter((one) => !usual.includes(one));
    line(isExtra ? `${name} (extra)` : name, usual.join(' '), others.join(' '));
  }
}

async function compare(names: string[], flags: Flags): Promise<void> {
  const { limit, gap } = flags;
  const chosen = available(choose(names, flags.all));
  const solvers = solversOf(flags);
  const record = new RunRecord({ limit, gap }, flags.record);
  const members = chosen.flatMap((family) => family.members);
  const recorded = members.flatMap(({ name }) => [...record.runsOf(name).keys()]);
  const shown = new Set([...solvers.map(({ label }) => label), ...recorded]);
  const methods = Object.values(METHODS).map(({ label }) => label);
  const labels = [...new Set([...methods.filter((label) => shown.has(label)), ...shown])];

  for (const member of members) await runMember(member, solvers, record, flags);

  heading(
    `Families: medians at a gap of ${gap} and a limit of ${limit} s`,
    ...['Family', 'Members'],
    ...labels.flatMap((label) => [
      ...[`${label}: solved`, 'Seconds', 'Gap left'],
      ...(hasRatio(label, labels) ? ['Ratio'] : []),
    ]),
  );
  for (const family of chosen) {
    line(family.label, family.members.length, ...cellsOf(family, labels, record, limit));
  }
}

function solversOf({ solvers, release }: Flags): Solver[] {
  const names = solvers ?? [...Object.keys(METHODS), ...(release ? ['release'] : [])];
  if (names.includes('release') !== (release !== undefined)) {
    throw new UsageError('--release and the solver "release" go together');
  }
  return names.map((name) => {
    if (name !== 'release' || release === undefined) return METHODS[name];
    const { label, main } = findRelease(release);
    return { label: `Release ${label}`, flags: [], main };
  });
}

async function runMember(
  member: Case,
  solvers: readonly Solver[],
  record: RunRecord,
  { limit, gap: asked }: Flags,
): Promise<void> {
  const gap = gapOf(member, asked);
  await inScratch(async (folder) => {
    const args = [...(await member.prepare(folder)), '--gap', String(gap)];
    for (const { label, flags, main } of solvers) {
      const run = runOf(await attempt([...args, ...flags], { limit, main }));
      console.error(describeRun(member.name, label, run));
      record.add(member.name, label, run);
    }
  });
  faultsOf(member, record.runsOf(member.name), gap).forEach(fail);
}

function hasRatio(label: string, labels: readonly string[]): boolean {
  return label !== OURS && labels.includes(OURS);
}

function cellsOf(
  { members }: Family,
  labels: readonly string[],
  record: RunRecord,
  limit: number,
): (string | number)[] {
  // A median over some of the members would not compare with one over all.
  const summaryOf = (label: string): Summary | undefined => {
    const runs = members.flatMap(({ name }) => record.runsOf(name).get(label) ?? []);
    return runs.length === members.length ? summarise(runs, limit) : undefined;
  };
  const ours = summaryOf(OURS);
  return labels.flatMap((label) => {
    const summary = summaryOf(label);
    const cells = summary ? [summary.solved, summary.time, summary.gap] : ['not run', '', ''];
    if (!hasRatio(label, labels)) return cells;
    return [...cells, summary && ours ? ratioCell(summary, ours) : ''];
  });
}
