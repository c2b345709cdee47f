/** Large and real networks as whole processes, with their spread, beside a release or one worker. */
import { isDeepStrictEqual } from 'node:util';
import { Command } from 'commander';
import { LARGE_WORK, type LargeWork } from '../cases/large.js';
import { TURKEY } from '../cases/networks.js';
import { contradictions } from '../compare/check.js';
import { findRelease } from '../compare/release.js';
import { describeRun, runOf } from '../compare/run.js';
import { hasPublic, withoutSeconds } from '../support/borrowed.js';
import { medianRun, timeCell } from '../support/cells.js';
import { figure, medianBy } from '../support/figures.js';
import { onlyFlag, positive, seedsFlag } from '../support/flags.js';
import { fail, heading, line } from '../support/markdown.js';
import { measure, type Measurement } from '../support/measure.js';
import { inScratch } from '../support/scratch.js';
import { inTurn } from '../support/timing.js';

interface Flags {
  only: RegExp;
  seeds: string[];
  release?: string;
  patience: number;
  oneWorker?: boolean;
}

interface Baseline {
  label: string;
  run(args: string[], limit: number): Promise<Measurement>;
  faults(ours: Measurement, theirs: Measurement): string[];
}

/** A limit changes how a short solve starts, so the baselines get no shorter one. */
const LEAST_LIMIT = 10;

export const large = new Command('large')
  .description('whole solves and studies of large and real networks')
  .addOption(onlyFlag())
  .addOption(seedsFlag('1,2,3,4,5'))
  .option('--release <commit>', 'also run this commit, or the built checkout in this folder')
  .option('--one-worker', 'also run with one worker')
  .option('--patience <times>', 'stop those at this multiple of our time', positive, 10)
  .action(async (flags: Flags) => {
    if (!hasPublic) console.log(`\nSkipped \`${TURKEY}\`: the public test sets are absent.`);
    const baselines = baselinesOf(flags);
    const theirs = baselines.flatMap(({ label }) => [`${label}, s`, 'Ratio']);
    heading('Large networks', 'Work', 'Runs', 'Seconds', 'Most MB', ...theirs);
    for (const work of LARGE_WORK)
      if (flags.only.test(work.name)) await row(work, baselines, flags);
  });

function baselinesOf({ release, oneWorker }: Flags): Baseline[] {
  const baselines: Baseline[] = [];
  if (release) {
    const { label, main } = findRelease(release);
    baselines.push({
      label,
      run: (args, limit) => measure(args, { main, limit }),
      // Goals are found to within the gap, so only a single objective is the same problem for both.
      faults: (ours, theirs) =>
        ours.result?.command === 'solve' && !ours.result.goals
          ? contradictions(
              new Map([
                ['This build', runOf(ours)],
                [label, runOf(theirs)],
              ]),
            )
          : [],
    });
  }
  if (oneWorker) {
    baselines.push({
      label: 'One worker',
      run: (args, limit) => measure([...args, '--workers', '1'], { limit }),
      faults: (...runs) => {
        const [ours, theirs] = runs.map(({ result }) => withoutSeconds(result));
        const isWhole = runs.every(({ status }) => status !== 'time-limit');
        return isWhole && !isDeepStrictEqual(ours, theirs)
          ? ['one worker gave another result']
          : [];
      },
    });
  }
  return baselines;
}

async function row(
  work: LargeWork,
  baselines: Baseline[],
  { seeds, patience }: Flags,
): Promise<void> {
  const trials = await inTurn(seeds, (seed) =>
    inScratch(async (folder) => {
      const args = work.args(seed, folder);
      const note = (label: string, run: Measurement): Measurement => {
        console.error(describeRun(`${work.name}, seed ${seed}`, label, runOf(run)));
        return run;
      };
      const ours = note('this build', await measure(args, { limit: work.limit }));
      const faults = /^(optimal|converged|time-limit)$/.test(ours.status) ? [] : [ours.status];
      const others = await inTurn(baselines, async (baseline) => {
        const limit = Math.max(LEAST_LIMIT, patience * ours.seconds);
        const theirs = note(baseline.label, await baseline.run(args, limit));
        faults.push(...baseline.faults(ours, theirs));
        return theirs;
      });
      for (const fault of faults) fail(`${work.name}, seed ${seed}: ${fault}`);
      return { ours, others };
    }),
  );
  const runs = trials.map(({ ours }) => ours);
  const megabytes = Math.max(...runs.map((run) => run.megabytes)).toFixed(0);
  const theirs = baselines.flatMap((_, k) => {
    const pairs = trials.map(({ ours, others }) => ({ ours, theirs: others[k] }));
    return [spreadCell(pairs.map((pair) => pair.theirs)), ratioCell(pairs)];
  });
  line(work.label, runs.length, spreadCell(runs), megabytes, ...theirs);
}

/** The median, with the least and the most. */
function spreadCell(runs: Measurement[]): string {
  const sorted = runs.toSorted((a, b) => a.seconds - b.seconds);
  const ends = [sorted[0], sorted[runs.length - 1]].map(timeCell).join(' to ');
  return timeCell(medianRun(runs)) + (runs.length > 1 ? ` (${ends})` : '');
}

/** The median of the ratios. It is a lower bound if a baseline's run at or below it was stopped. */
function ratioCell(pairs: { ours: Measurement; theirs: Measurement }[]): string {
  const ratioOf = ({ ours, theirs }: (typeof pairs)[number]): number =>
    theirs.seconds / ours.seconds;
  if (pairs.some(({ ours }) => ours.status === 'time-limit')) return '';
  const ratio = ratioOf(medianBy(pairs, ratioOf));
  const isBound = pairs.some(
    (pair) => ratioOf(pair) <= ratio && pair.theirs.status === 'time-limit',
  );
  return `${isBound ? '> ' : ''}${figure(ratio)}×`;
}
