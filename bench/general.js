/**
 * Benchmarks general models, and prints Markdown. It needs a build and the public test sets.
 *
 *   node bench/general.js [optima] [sampling] [ratios] [memory] [--only REGEX] [--patience 1.5]
 *
 * It exits with 1 if an answer is wrong or a target is missed.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createSolver, loadModel, ModelBuilder } from '../dist/index.js';
import { knownOptima } from '../test/formats/smps/optima.js';
import { runJson } from '../test/support/cli.js';
import { hasPublic, PUBLIC } from '../test/support/public.js';
import { heading, line } from './markdown.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: '' },
    // The baseline is stopped at this multiple of the time that would just meet the target.
    patience: { type: 'string', default: '1.5' },
    solves: { type: 'string', default: '1000' },
  },
});
const wanted = (rows) => rows.filter(({ name }) => new RegExp(flags.only).test(name));

const MATCH = 1e-5;
const ROW_SECONDS = 120;
/** Scenarios per replication, and in the reference sample. ssn's lower bound needs large samples. */
const SAMPLES = {
  gbd: [500, 20_000],
  LandS: [500, 20_000],
  '20term': [100, 10_000],
  ssn: [500, 4000],
  storm: [100, 2000],
};
const FLAT_MEGABYTES = 30;

function verdict(holds) {
  if (!holds) process.exitCode = 1;
  return holds ? 'yes' : '**no**';
}

async function timed(work) {
  const start = performance.now();
  return { ...(await work()), seconds: (performance.now() - start) / 1000 };
}

async function optima() {
  heading('Known optima', 'Problem', 'Scenarios', 'Objective', 'Relative error', 'Seconds', 'Met');
  for (const { name, paths, optimum } of wanted(knownOptima('lp', 'int-first-lp-recourse'))) {
    const limits = ['--gap', String(MATCH / 2), '--time-limit', String(ROW_SECONDS)];
    const { result, seconds } = await timed(() => runJson(['solve', ...paths, ...limits]));
    const error = Math.abs(result.objective / optimum - 1);
    const met = result.status === 'optimal' && error <= MATCH && seconds <= ROW_SECONDS;
    const figures = [result.objective?.toPrecision(10), error.toExponential(1), seconds.toFixed(1)];
    line(name, result.sample.scenarios, ...figures, verdict(met));
  }
}

/** What a published line says the optimum lies between. */
function publishedRange({ published, optimum }) {
  if (Number.isFinite(optimum)) return [optimum, optimum];
  const [lower, below, upper, above] = published.match(/[\d.]+/g).map(Number);
  return [lower - below, upper + above];
}

async function sampling() {
  heading(
    'Sampling, with 95% intervals',
    'Problem',
    'Scenarios',
    'Lower',
    'Upper',
    'Published',
    'Seconds',
    'Agrees',
  );
  const show = ({ mean, interval }) => `${mean.toFixed(3)} ± ${(interval[1] - mean).toFixed(3)}`;
  for (const row of wanted(knownOptima('sampling'))) {
    const [scenarios, reference] = SAMPLES[row.name];
    const options = {
      scenarios,
      'max-scenarios': scenarios,
      reference,
      sampling: 'latin-hypercube',
      gap: 1e-6,
    };
    const args = Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]);
    const { result, seconds } = await timed(() => runJson(['saa', ...row.paths, ...args]));
    const { lower, upper } = result.phases.cost;
    const [least, most] = publishedRange(row);
    const agrees = lower.interval[0] <= most && upper.interval[1] >= least;
    line(
      row.name,
      scenarios,
      show(lower),
      show(upper),
      row.published,
      seconds.toFixed(1),
      verdict(agrees),
    );
  }
}

/** Capacitated facility location in its strong form, with a row y ≤ x for every assignment. */
function facilityLocation(name) {
  const data = JSON.parse(readFileSync(join(PUBLIC, 'scflp', `${name}.json`), 'utf8'));
  const model = new ModelBuilder({ name });
  const share = (i, j) => `serve_${i}_${j}`;
  data.capacities.forEach((capacity, i) => {
    const site = `open_${i}`;
    model.firstStage(site, { type: 'binary', cost: data.fixed_costs[i] });
    const loads = data.costs[i].map((times, j) => {
      model.recourse(share(i, j), { cost: { parameter: `demand[${j}]`, times } });
      model.constraint(`link_${i}_${j}`, { [share(i, j)]: 1, [site]: -1 }, { max: 0 });
      return [share(i, j), `demand[${j}]`];
    });
    model.constraint(`capacity_${i}`, [...loads, [site, -capacity]], { max: 0 });
  });
  data.demands[0].forEach((_, j) => {
    model.constraint(
      `demand_${j}`,
      data.capacities.map((_, i) => [share(i, j), 1]),
      { equals: 1 },
    );
  });
  return model.scenarios(data.demands.map((demand) => ({ values: { demand } })));
}

/** Solves on new threads. At the limit they are ended, since HiGHS may overrun a time limit. */
async function timeSolve(model, method, limit = 3600) {
  const solver = createSolver();
  let stopped = false;
  const timer = setTimeout(() => {
    stopped = true;
    solver.dispose();
  }, 1000 * limit);
  const failed = ({ message }) => ({ status: stopped ? 'stopped' : `failed: ${message}` });
  const run = await timed(() => solver.solve(model, { method }).catch(failed));
  clearTimeout(timer);
  await solver.dispose();
  return run;
}

async function ratios() {
  heading(
    'Against the monolithic solve',
    'Problem',
    'Benders, s',
    'Monolithic, s',
    'Ratio',
    'Target',
    'Met',
  );
  const smps = (name) => loadModel(knownOptima('lp').find((row) => row.name === name).paths);
  const cases = [
    { name: 'stormG2_1000', load: smps, target: 5 },
    { name: '4node-8192', load: smps, target: 5 },
    { name: 'f25-c50-s1024-r10-1', load: facilityLocation, target: 20 },
  ];
  for (const { name, load, target } of wanted(cases)) {
    const model = await load(name);
    const ours = await timeSolve(model, 'benders');
    if (ours.status !== 'optimal') throw new Error(`${name}: ${ours.status}`);
    const baseline = await timeSolve(
      model,
      'monolithic',
      Number(flags.patience) * target * ours.seconds,
    );
    const stopped = baseline.status === 'stopped';
    const agrees =
      baseline.status === 'optimal' && Math.abs(baseline.objective / ours.objective - 1) <= 2e-4;
    const ratio = baseline.seconds / ours.seconds;
    const figures = [baseline.seconds, ratio].map(
      (value) => (stopped ? '> ' : '') + value.toFixed(1),
    );
    const shown = stopped || agrees ? figures : [`${baseline.status}, ${baseline.objective}`, '-'];
    line(
      name,
      ours.seconds.toFixed(1),
      ...shown,
      target,
      verdict((stopped || agrees) && ratio >= target),
    );
  }
}

/** One solver, and a new model for each solve. Every fifth goes to HiGHS as one program. */
async function memory() {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const solves = Number(flags.solves);
  heading('Memory of one solver', 'Solves', 'Resident, MB', 'Host heap, MB');
  const solver = createSolver();
  const resident = [];
  for (let done = 1; done <= solves; done++) {
    const method = done % 5 === 0 ? 'monolithic' : 'benders';
    const { status } = await solver.solve(facilityLocation('f10-c10-s25-r3-1'), {
      method,
      scenarios: 3,
      seed: done,
    });
    if (status !== 'optimal') throw new Error(`solve ${done} ended as ${status}`);
    if (done % Math.ceil(solves / 10) !== 0) continue;
    collect();
    const { rss, heapUsed } = process.memoryUsage();
    resident.push(rss / 2 ** 20);
    line(done, resident.at(-1).toFixed(0), (heapUsed / 2 ** 20).toFixed(1));
  }
  await solver.dispose();
  const half = resident.length >> 1;
  const growth = Math.max(...resident.slice(half)) - Math.max(...resident.slice(0, half));
  console.log(
    `\nThe second half's peak is ${growth.toFixed(0)} MB above the first's. Under ${FLAT_MEGABYTES}: ${verdict(growth < FLAT_MEGABYTES)}.`,
  );
}

const PARTS = { optima, sampling, ratios, memory };
const parts = positionals.length > 0 ? positionals : Object.keys(PARTS);
const unknown = parts.find((part) => !Object.hasOwn(PARTS, part));
if (unknown) throw new Error(`no part "${unknown}"; choose among ${Object.keys(PARTS).join(', ')}`);
if (!hasPublic) throw new Error(`the public test sets are not at ${PUBLIC}; set LSHAPED_PUBLIC`);
for (const part of parts) await PARTS[part]();
