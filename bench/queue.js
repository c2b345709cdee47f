/**
 * Times one study on two local threads and on two one-thread queue workers, and projects it to more
 * cores from measured job times. It prints Markdown, and needs redis-server and a build.
 */
import { deepStrictEqual } from 'node:assert';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { readModel } from '../dist/pipeline/read-model.js';
import { createRuntime } from '../dist/pipeline/runtime.js';
import { saaStudy } from '../dist/study/saa.js';
import { hasRedis, startRedis, untilSaid } from '../test/parallel/support/redis.js';
import { runJson, startCli, withoutSeconds } from '../test/support/cli.js';
import { median } from './figures.js';
import { heading, line } from './markdown.js';

const THREADS = 2;
const CORES = [THREADS, 16, 256];

const option = (value) => ({ type: 'string', default: value });
const { instance, runs, ...sizes } = parseArgs({
  options: {
    instance: option('instances/ladder/city-30-20-20.json'),
    scenarios: option('20'),
    replications: option('16'),
    reference: option('500'),
    sweep: option('5'),
    runs: option('3'),
  },
}).values;
const flags = Object.entries({ ...sizes, 'max-scenarios': sizes.scenarios }).flatMap(
  ([name, value]) => [`--${name}`, value],
);
const command = ['saa', instance, ...flags];

const sum = (values) => values.reduce((total, value) => total + value, 0);

async function timed(work) {
  const start = performance.now();
  const value = await work();
  return { value, seconds: (performance.now() - start) / 1000 };
}

async function timeStudy(...more) {
  const { value, seconds } = await timed(() => runJson([...command, ...more], { cwd: '.' }));
  return { result: withoutSeconds(value.result), seconds };
}

/** Redis and the workers are new for each run, so that they start as cold as local threads do. */
async function timeOnQueue() {
  const redis = await startRedis();
  const serve = ['worker', '--queue', redis.url, '--workers', '1', '--quiet'];
  const workers = Array.from({ length: THREADS }, () => startCli(serve));
  try {
    await Promise.all(workers.map(({ child }) => untilSaid(child.stderr, /Serving/)));
    return await timeStudy('--queue', redis.url, '--workers', '1');
  } finally {
    for (const { child } of workers) child.kill('SIGKILL');
    await redis.kill();
  }
}

/** A stage is every job that the study asks for before it needs an answer. */
async function measureStages() {
  const runtime = createRuntime({ workers: THREADS });
  const { spec, problem } = await readModel([instance], {});
  const executor = runtime.open(spec);
  const stages = [];
  let asked = [];
  const runStage = async () => {
    await nextTurn();
    const stage = asked;
    asked = [];
    const waiting = stage.values();
    const lane = async () => {
      for (const entry of waiting) Object.assign(entry, await timed(() => executor.run(entry.job)));
    };
    await Promise.all(Array.from({ length: THREADS }, lane));
    stages.push(stage.map(({ job, seconds }) => ({ kind: job.kind, seconds })));
    for (const { resolve, value } of stage) resolve(value);
  };
  const run = (job) =>
    new Promise((resolve, reject) => {
      if (asked.push({ job, resolve }) === 1) runStage().catch(reject);
    });
  const options = Object.fromEntries(Object.entries(sizes).map(([name, n]) => [name, Number(n)]));
  await saaStudy(problem, { run }, { ...options, maxScenarios: options.scenarios });
  await runtime.dispose();
  return stages;
}

/** Gives each job, in order, to the core that is free first. */
function stageSeconds(stage, cores) {
  const busy = new Float64Array(cores);
  for (const { seconds } of stage) busy[busy.indexOf(Math.min(...busy))] += seconds;
  return Math.max(...busy);
}

function printTable(title, head, rows) {
  heading(title, ...head);
  for (const cells of rows) line(...cells);
}

if (!hasRedis) throw new Error('this benchmark needs redis-server');
const [local, queue] = [[], []];
for (let run = 0; run < Number(runs); run++) {
  local.push(await timeStudy('--workers', String(THREADS)));
  queue.push(await timeOnQueue());
  deepStrictEqual(queue[run].result, local[run].result);
}
const seconds = (timings) => median(timings.map((timing) => timing.seconds));
printTable(
  `\`lshaped ${command.join(' ')}\`, median of ${runs}, with equal results:`,
  ['Run on', 'Seconds', 'Ratio'],
  Object.entries({ 'Two local threads': local, 'Two one-thread queue workers': queue }).map(
    ([name, timings]) => [
      name,
      seconds(timings).toFixed(1),
      (seconds(timings) / seconds(local)).toFixed(2),
    ],
  ),
);

const stages = await measureStages();
printTable(
  `Measured job times in seconds, over ${stages.length} stages:`,
  ['Job', 'Count', 'Median', 'Longest', 'Total'],
  ['solve', 'price'].map((kind) => {
    const times = stages.flat().flatMap((job) => (job.kind === kind ? job.seconds : []));
    const figures = [median(times), Math.max(...times), sum(times)];
    return [kind, times.length, ...figures.map((figure) => figure.toFixed(3))];
  }),
);

const scheduled = (cores) => sum(stages.map((stage) => stageSeconds(stage, cores)));
const overhead = Math.max(0, seconds(queue) - scheduled(THREADS));
printTable(
  'Projection, not a measurement: those jobs scheduled stage by stage on equally fast cores, ' +
    `plus the ${overhead.toFixed(1)} s that the queue run took beyond its jobs.`,
  ['Cores', 'Projected seconds', `Speed-up over ${THREADS} cores`],
  CORES.map((cores) => {
    const projected = overhead + scheduled(cores);
    return [cores, projected.toFixed(1), ((overhead + scheduled(THREADS)) / projected).toFixed(1)];
  }),
);
