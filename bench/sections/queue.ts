/**
 * Times one study on two local threads and on two one-thread queue workers, and projects it to more
 * cores from measured job times.
 */
import { spawn } from 'node:child_process';
import { isDeepStrictEqual } from 'node:util';
import { Command } from 'commander';
import { hasRedis, MAIN, startRedis, untilSaid, withoutSeconds } from '../support/borrowed.js';
import { median, sum } from '../support/figures.js';
import { count, UsageError } from '../support/flags.js';
import { fail, heading, line } from '../support/markdown.js';
import { measure, type Measurement } from '../support/measure.js';
import { measureStages, type Stage, stageSeconds } from './queue/stages.js';

const THREADS = 2;
const CORES = [THREADS, 16, 256];

type Sizes = Record<'scenarios' | 'replications' | 'reference' | 'sweep', number>;

export const queue = new Command('queue')
  .description('a study on local threads and through redis-server')
  .option('--instance <path>', 'the network', 'instances/ladder/city-30-20-20.json')
  .option('--scenarios <n>', 'as for saa', count, 20)
  .option('--replications <n>', 'as for saa', count, 16)
  .option('--reference <n>', 'as for saa', count, 500)
  .option('--sweep <n>', 'as for saa', count, 5)
  .option('--runs <n>', 'of which the median counts', count, 3)
  .action(async ({ instance, runs, ...sizes }: Sizes & { instance: string; runs: number }) => {
    if (!hasRedis) throw new UsageError('this section needs redis-server');
    const flags = Object.entries({ ...sizes, 'max-scenarios': sizes.scenarios }).flatMap(
      ([name, value]) => [`--${name}`, String(value)],
    );
    const queueSeconds = await compare(['saa', instance, ...flags], runs);
    const options = { ...sizes, maxScenarios: sizes.scenarios };
    const stages = await measureStages(instance, options, THREADS);
    showJobs(stages);
    showProjection(stages, queueSeconds);
  });

/** Prints both times, and returns the queue's. */
async function compare(command: string[], runs: number): Promise<number> {
  const pairs: Measurement[][] = [];
  for (let run = 0; run < runs; run++) {
    const pair = [
      await measure([...command, '--workers', String(THREADS)]),
      await onQueue(command),
    ];
    const [expected, actual] = pair.map(({ result }) => withoutSeconds(result));
    if (!isDeepStrictEqual(actual, expected)) fail('the queue changed the result');
    pairs.push(pair);
  }
  const [local, queued] = [0, 1].map((k) => median(pairs.map((pair) => pair[k].seconds)));
  heading(`\`lshaped ${command.join(' ')}\`, median of ${runs}`, 'Run on', 'Seconds', 'Ratio');
  line('Two local threads', local.toFixed(1), '1.00');
  line('Two one-thread queue workers', queued.toFixed(1), (queued / local).toFixed(2));
  return queued;
}

/** Redis and the workers are new for each run, so that they start as cold as local threads do. */
async function onQueue(command: string[]): Promise<Measurement> {
  const redis = await startRedis();
  const flags = ['--queue', redis.url, '--workers', '1'];
  const workers = Array.from({ length: THREADS }, () =>
    spawn(process.execPath, [MAIN, 'worker', ...flags, '--quiet']),
  );
  try {
    await Promise.all(workers.map(({ stderr }) => untilSaid(stderr, /Serving/)));
    return await measure([...command, ...flags]);
  } finally {
    for (const worker of workers) worker.kill('SIGKILL');
    await redis.kill();
  }
}

function showJobs(stages: readonly Stage[]): void {
  const title = `Measured job times in seconds, over ${stages.length} stages`;
  heading(title, 'Job', 'Count', 'Median', 'Longest', 'Total');
  for (const kind of ['solve', 'price']) {
    const times = stages.flat().flatMap((job) => (job.kind === kind ? job.seconds : []));
    const figures = [median(times), Math.max(...times), sum(times)];
    line(kind, times.length, ...figures.map((figure) => figure.toFixed(3)));
  }
}

function showProjection(stages: readonly Stage[], queueSeconds: number): void {
  const scheduled = (cores: number): number =>
    sum(stages.map((stage) => stageSeconds(stage, cores)));
  const overhead = Math.max(0, queueSeconds - scheduled(THREADS));
  heading(
    'Projection, not a measurement: those jobs scheduled stage by stage on equally fast cores, ' +
      `plus the ${overhead.toFixed(1)} s that the queue run took beyond its jobs`,
    ...['Cores', 'Projected seconds', `Speed-up over ${THREADS} cores`],
  );
  for (const cores of CORES) {
    const projected = overhead + scheduled(cores);
    line(cores, projected.toFixed(1), ((overhead + scheduled(THREADS)) / projected).toFixed(1));
  }
}
