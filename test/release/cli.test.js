/** The command line of release 89f2684, and the files that it stored. */
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import Ajv from 'ajv';
import { parse } from 'csv-parse/sync';
import loadHighs from 'highs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { hasRedis, startRedis, untilSaid } from '../parallel/support/redis.js';
import { ROOT, runCli, startCli } from '../support/cli.js';
import { lostFields } from './support/fields.js';
import { INVOCATIONS, PRINTING_JSON } from './support/invocations.js';
import { env } from './support/short-lived.js';
import { createWorkspace, readJson, released, STORED } from './support/workspace.js';

const QUEUED = ['worker', 'saa-queued'];
const EXIT_CODES = {
  'sample-smps': 2,
  'front-smps': 2,
  'solve-infeasible': 3,
  'solve-stopped': 4,
  'saa-interrupted': 130,
};
/** Far older than any file that a test writes. */
const LONG_AGO = new Date('2001-01-01T00:00:00Z');

let cwd;
beforeAll(() => {
  cwd = createWorkspace();
  for (const name of ['init', 'generate', 'convert', 'sample']) {
    writeFileSync(join(cwd, `${name}.json`), 'only --force replaces this');
  }
  for (const folder of ['finished', 'unfinished']) {
    for (const name of readdirSync(join(cwd, folder))) {
      utimesSync(join(cwd, folder, name), LONG_AGO, LONG_AGO);
    }
  }
});
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

async function start(name) {
  const { child, finished } = startCli(INVOCATIONS[name], { cwd, env });
  if (name === 'saa-interrupted') {
    await untilSaid(child.stderr, /STAND: /);
    child.kill('SIGINT');
  }
  return finished;
}

const runs = new Map();

/** Runs an invocation once, however many tests ask, and checks its exit code. */
async function run(name) {
  if (!runs.has(name)) runs.set(name, start(name));
  const finished = await runs.get(name);
  expect(finished.code, `${name}: ${finished.stderr}`).toBe(EXIT_CODES[name] ?? 0);
  return finished;
}

const printed = async (name) => JSON.parse((await run(name)).stdout);
const text = (name) => readFileSync(join(cwd, name), 'utf8');
const rows = (name) => parse(text(name), { bom: true, columns: true });
const pick = (object, keys) =>
  Object.fromEntries(keys.filter((key) => key in object).map((key) => [key, object[key]]));

/** Matches the same data with more fields, and numbers within a share of their size. */
function near(value, share = 1e-9) {
  if (typeof value === 'number') {
    return expect.closeTo(value, -Math.log10(2 * share * Math.max(1, Math.abs(value))));
  }
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map((item) => near(item, share));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, near(item, share)]));
}

/** What a result repeats of the model and the flags. */
const ECHOED = ['format', 'command', 'status', 'model', 'settings', 'sample', 'criterion'];
const ECHOED_BY_STUDY = ['confidence', 'tolerance', 'replications', 'reference'];

const optima = (front) => front.map((point) => pick(point, ['open', 'objectives', 'supported']));

/** The report, flows, loads and GeoJSON that start with the stem hold this result. */
function expectFiles(stem, { model, open, details }) {
  expect(text(`${stem}.html`)).toMatch(/^<!doctype html>/i);
  for (const word of [model.name, ...open.map((id) => id.split(':')[0])]) {
    expect(text(`${stem}.html`)).toContain(word);
  }
  const flows = rows(`${stem}-flows.csv`).map(({ from, to, amount }) => [from, to, +amount]);
  const id = (place) => details.places[place].id;
  expect(flows).toEqual(
    near(
      details.flows.map((f) => [id(f.from), id(f.to), f.amount]),
      1e-6,
    ),
  );
  const loads = rows(`${stem}-loads.csv`).map((row) => +row.load);
  expect(loads).toEqual(
    near(
      details.facilities.map(({ load }) => load.mean),
      1e-6,
    ),
  );
  const shapes = readJson(cwd, `${stem}.geojson`).features.map(({ geometry }) => geometry.type);
  expect(new Set(shapes)).toEqual(new Set(['Point', 'LineString']));
}

describe('the flags of the release', () => {
  const flags = readJson(STORED, 'flags.json');

  it.each(Object.keys(flags))('are all given to %s, which exits as it did', async (command) => {
    const names = Object.keys(INVOCATIONS).filter((name) => INVOCATIONS[name][0] === command);
    const given = names.flatMap((name) => INVOCATIONS[name]);
    expect(flags[command].filter((flag) => !given.includes(flag))).toEqual([]);
    for (const name of names) if (!QUEUED.includes(name)) await run(name);
  });

  it('print the version and help', async () => {
    expect((await run('version')).stdout.trim()).toBe(readJson(ROOT, 'package.json').version);
    const { stdout } = await run('help');
    expect(flags.solve.filter((flag) => !stdout.includes(`${flag} `))).toEqual([]);
    expect((await run('help-flag')).stdout).toContain('Usage: lshaped worker');
  });

  it('start a network with init', async () => {
    await run('init');
    const network = readJson(cwd, 'init.json');
    expect(network.format).toBe('lshaped-network/1');
    expect(network.sources).not.toHaveLength(0);
  });

  it.each(['generate', 'convert', 'sample'])('make the same network with %s', async (name) => {
    await run(name);
    expect(readJson(cwd, `${name}.json`)).toMatchObject(near(released(name)));
  });

  it.each([
    ['sample-smps', /takes a network/],
    ['front-smps', /two objectives/],
  ])('refuse %s for its model, not for a flag', async (name, reason) => {
    expect(await run(name)).toMatchObject({ stdout: '', stderr: expect.stringMatching(reason) });
  });

  it.each(['solve', 'evaluate', 'saa'])('make %s write its files, quietly', async (name) => {
    const result = await printed(name);
    expectFiles(name, result);
    const scenarios = Array.from({ length: result.details.scenarios.served }, (_, s) => s + 1);
    const { features } = readJson(cwd, `${name}-each.geojson`);
    const tables = ['flows', 'loads'].map((kind) => rows(`${name}-each-${kind}.csv`));
    for (const records of [...tables, features.map(({ properties }) => properties)]) {
      const found = new Set(records.map(({ scenario }) => +scenario).filter(Boolean));
      expect(found).toEqual(new Set(scenarios));
    }
    expect((await run(name)).stderr).toMatch(/^(warning: .*\n)*$/);
  });

  it('make front write its report', async () => {
    await run('front');
    expect(text('front.html')).toMatch(/Région[^]*<svg/);
  });

  it('export the model that solve solves', async () => {
    await run('export');
    const solution = (await loadHighs()).solve(text('export.txt'), { mip_rel_gap: 0 });
    expect(solution.ObjectiveValue).toEqual(near(released('solve').objective, 1e-6));
  });

  it('export SMPS, maximised and relaxed', async () => {
    await run('export-smps');
    expect(text('exported.cor')).toMatch(/OBJSENSE\s+MAX/);
    expect(text('exported.cor')).not.toContain('INTORG');
    expect(text('exported.tim')).toContain('PERIODS');
    expect(text('exported.sto')).toContain('20.5');
  });

  it('exit 130 at Ctrl-C, with a result', async () => {
    const { model } = released('solve-smps');
    expect(await printed('saa-interrupted')).toMatchObject({ status: 'interrupted', model });
  });

  it.skipIf(!hasRedis)('share a study with a worker (needs redis-server)', async () => {
    const redis = await startRedis();
    const [serve, study] = QUEUED.map((name) =>
      INVOCATIONS[name].map((word) => (word === 'URL' ? redis.url : word)),
    );
    const worker = startCli(serve, { cwd, env });
    try {
      await untilSaid(worker.child.stderr, /threads: 1/);
      const { code, stdout } = await runCli(study, { cwd, env });
      expect(code).toBe(0);
      expect(JSON.parse(stdout).objective).toEqual(near(released('solve-smps').objective, 1e-4));
      const stats = execFileSync('redis-cli', ['-p', redis.port, 'info', 'commandstats']);
      expect(String(stats), 'a job was added to the queue').toMatch(/cmdstat_(lpush|zadd)/);
      worker.child.kill('SIGTERM');
      const served = await worker.finished;
      expect(served.code).toBe(0);
      expect(served.stderr).not.toMatch(/Started|Ended/);
    } finally {
      worker.child.kill('SIGKILL');
      await redis.kill();
    }
  });
});

describe('the JSON of the release', () => {
  it('is compared by a rule that misses no lost or retyped field', () => {
    const before = { kept: null, list: [{ lost: 1 }], retyped: 1, gone: null };
    const now = { kept: 2, list: [{}], retyped: '1', added: true };
    expect(lostFields(before, now)).toEqual([
      '$.list[].lost: number',
      '$.retyped: number',
      '$.gone',
    ]);
  });

  it.each(PRINTING_JSON)('keeps every field of %s, with its type', async (name) => {
    const [before, now] = [released(name), await printed(name)];
    expect(lostFields(before, now)).toEqual([]);
    expect(now).toMatchObject(pick(before, [...ECHOED, ...ECHOED_BY_STUDY, 'files']));
  });

  it.each(['check', 'check-smps'])('keeps the figures of %s', async (name) => {
    const figures = ['name', 'objectives', 'firstStage', 'scenarios', 'network', 'recourse'];
    expect(await printed(name)).toMatchObject(near(pick(released(name), figures)));
  });

  it.each(['solve', 'solve-smps', 'evaluate', 'evaluate-smps'])(
    'keeps the optimum of %s',
    async (name) => {
      const before = released(name);
      const optimum = pick(before, [
        'objective',
        'bound',
        'objectives',
        'open',
        'variables',
        'goals',
      ]);
      expect(await printed(name)).toMatchObject(near(optimum, before.settings.gap));
    },
  );

  it.each(['front', 'saa'])('keeps the exact front of %s', async (name) => {
    const before = released(name);
    const now = await printed(name);
    expect(optima(now.front)).toEqual(near(optima(before.front), before.settings.gap));
  });

  it.each(['saa', 'saa-finished'])('keeps the weights that %s sweeps', async (name) => {
    const weights = ({ sweep }) => sweep.map((point) => point.weights);
    expect(weights(await printed(name))).toEqual(near(weights(released(name))));
  });
});

describe('a network stored by the release', () => {
  const network = readJson(STORED, 'network.json');

  it('meets the published schema', () => {
    const validate = new Ajv().compile(
      createRequire(import.meta.url)('lshaped/network.schema.json'),
    );
    expect(validate(network), JSON.stringify(validate.errors)).toBe(true);
    expect(validate({ ...network, sources: 'none' })).toBe(false);
  });
});

describe('a result stored by the release', () => {
  it.each(['solve', 'saa', 'evaluate'])('of %s gives a report, flows and loads', async (name) => {
    await run(`report-${name}`);
    expectFiles(`report-${name}`, released(name));
  });

  it('of front gives a report', async () => {
    await run('report-front');
    expect(text('report-front.html')).toMatch(/Région[^]*<svg/);
  });
});

describe('a checkpoint stored by the release', () => {
  const jobs = (folder, kind) => readdirSync(folder).filter((name) => name.startsWith(`${kind}-`));
  /** A job that runs is stored, anew or over the old file. So a job that left no trace was reused. */
  const ran = (name, kind) =>
    jobs(join(cwd, name), kind).filter((job) => statSync(join(cwd, name, job)).mtime > LONG_AGO);
  const solves = ({ phases }) =>
    Object.values(phases).map(({ replications }) =>
      replications.map((replication) => pick(replication, ['open', 'objective'])),
    );

  it('of a finished study is resumed without solving again', async () => {
    const now = await printed('saa-finished');
    expect(ran('finished', 'solve')).toEqual([]);
    expect(solves(now)).toEqual(solves(released('saa-finished')));
    // The estimates need some prices that the release had no use for. Without reuse, these would
    // come on top of as many as it stored.
    const stored = jobs(join(STORED, 'finished'), 'price');
    const priced = ran('finished', 'price');
    expect(priced.filter((job) => stored.includes(job))).toEqual([]);
    expect(priced.length).toBeLessThan(stored.length);
  });

  it('of a killed study is resumed by solving only the rest', async () => {
    const now = await printed('saa-unfinished');
    const stored = jobs(join(STORED, 'unfinished'), 'solve');
    expect(stored.length).toBeGreaterThan(0);
    expect(stored.length).toBeLessThan(now.replications);
    expect(ran('unfinished', 'solve')).toHaveLength(now.replications - stored.length);
    expect(solves(now)).toEqual(near(solves(released('saa-unfinished')), now.settings.gap));
  });
});
