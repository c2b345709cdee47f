/**
 * Reads a network with every route listed, at 1× and 10× the largest ladder instance, in each
 * format. It prints Markdown, and needs a build.
 */
import { strictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { readNetwork } from '../dist/formats/network/read.js';
import { destination, writeNetwork } from '../dist/formats/network/write.js';
import { generateInstance } from '../dist/network/instance/generate.js';
import { distanceKm } from '../dist/network/instance/geography.js';
import { LEGS } from '../dist/network/instance/instance.js';
import { countRoutes } from '../dist/network/instance/limits.js';
import { median } from './figures.js';
import { heading, line } from './markdown.js';

const FORMATS = { JSON: 'network.json', CSV: 'tables', workbook: 'network.xlsx' };
const MEGABYTE = 2 ** 20;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { sites: { type: 'string', default: '100' }, runs: { type: 'string', default: '3' } },
});

function city(sources, sites) {
  return generateInstance({
    family: 'city',
    sources,
    treatment: sites,
    disposal: sites,
    seed: '1',
  });
}

/** Routes grow with the square of the places. */
function listedCity(scale) {
  const sites = Math.round(flags.sites * Math.sqrt(scale));
  const instance = city(Math.round(1.5 * sites), sites);
  for (const [name, leg] of Object.entries(instance.routes)) {
    const link = (a, b) => ({ from: a.id, to: b.id, km: Number(distanceKm(a, b).toFixed(1)) });
    leg.links = instance[LEGS[name].from].flatMap((a) =>
      instance[LEGS[name].to].map((b) => link(a, b)),
    );
  }
  return instance;
}

function sizeOf(path) {
  const status = fs.statSync(path);
  if (!status.isDirectory()) return status.size;
  return fs.readdirSync(path).reduce((sum, name) => sum + sizeOf(join(path, name)), 0);
}

/** Runs in a process of its own, after a tiny file has loaded the libraries. */
async function measure([tiny, path]) {
  await readNetwork(tiny);
  const [before, start] = [process.memoryUsage.rss(), performance.now()];
  const routes = countRoutes(await readNetwork(path));
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ routes, seconds, memory: peakMemory() - before }));
}

/** On Linux, maxRSS carries over the parent's peak; VmHWM starts afresh. */
function peakMemory() {
  const status = fs.existsSync('/proc/self/status') && fs.readFileSync('/proc/self/status', 'utf8');
  return 1024 * (status ? /VmHWM:\s*(\d+)/.exec(status)[1] : process.resourceUsage().maxRSS);
}

async function scaling(folder) {
  const write = async (instance, name) => {
    await writeNetwork(instance, await destination(join(folder, name), {}));
    return join(folder, name);
  };
  heading(
    'Reading',
    'Format',
    'Routes',
    'File, MB',
    'Time, s',
    'Added memory, MB',
    'File ×',
    'Time ×',
    'Memory ×',
  );
  for (const [format, name] of Object.entries(FORMATS)) {
    const tiny = await write(city(2, 2), `tiny-${name}`);
    let base;
    for (const scale of [1, 10]) {
      const instance = listedCity(scale);
      const path = await write(instance, `${scale}-${name}`);
      const runs = Array.from({ length: flags.runs }, () =>
        JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), tiny, path])),
      );
      strictEqual(runs[0].routes, countRoutes(instance));
      const figures = [
        sizeOf(path) / MEGABYTE,
        median(runs.map(({ seconds }) => seconds)),
        median(runs.map(({ memory }) => memory)) / MEGABYTE,
      ];
      base ??= figures;
      const ratios = figures.map((figure, k) => (figure / base[k]).toFixed(1));
      line(format, runs[0].routes, ...figures.map((figure) => figure.toFixed(2)), ...ratios);
    }
  }
}

if (positionals.length > 0) await measure(positionals);
else {
  const folder = fs.mkdtempSync(join(tmpdir(), 'lshaped-reading-'));
  try {
    await scaling(folder);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
