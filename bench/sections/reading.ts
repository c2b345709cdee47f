/** Reads a network with every route listed, at 1× and 10× the largest ladder instance. */
import { strictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { destination, writeNetwork } from '#dist/formats/network/write.js';
import { generateInstance } from '#dist/network/instance/generate.js';
import { distanceKm } from '#dist/network/instance/geography.js';
import {
  LEGS,
  type Link,
  type NetworkInstance,
  type Place,
} from '#dist/network/instance/instance.js';
import { countRoutes } from '#dist/network/instance/limits.js';
import type { LegName } from '#dist/network/layout.js';
import { median } from '../support/figures.js';
import { count } from '../support/flags.js';
import { heading, line } from '../support/markdown.js';
import { inScratch } from '../support/scratch.js';
import type { Reading } from './reading/read.js';

const READ = fileURLToPath(new URL('reading/read.js', import.meta.url));
const FORMATS = { JSON: 'network.json', CSV: 'tables', workbook: 'network.xlsx' };
const MEGABYTE = 2 ** 20;

interface Flags {
  sites: number;
  runs: number;
}

export const reading = new Command('reading')
  .description('the time and memory that reading a network takes, in each format')
  .option('--sites <n>', 'of each kind, in the smaller network', count, 100)
  .option('--runs <n>', 'of which the median counts', count, 3)
  .action((flags: Flags) => inScratch((folder) => scaling(folder, flags)));

function city(sources: number, sites: number): NetworkInstance {
  const counts = { sources, treatment: sites, recycling: 0, disposal: sites };
  return generateInstance({ family: 'city', ...counts, seed: '1' });
}

function listedCity(sites: number): NetworkInstance {
  const instance = city(Math.round(1.5 * sites), sites);
  const link = (a: Place, b: Place): Link => ({
    from: a.id,
    to: b.id,
    km: Number(distanceKm(a, b)?.toFixed(1)),
  });
  for (const [name, leg] of Object.entries(instance.routes)) {
    const { from, to } = LEGS[name as LegName];
    leg.links = instance[from]?.flatMap((a) => instance[to]?.map((b) => link(a, b)) ?? []);
  }
  return instance;
}

function sizeOf(path: string): number {
  const status = statSync(path);
  if (!status.isDirectory()) return status.size;
  return readdirSync(path).reduce((sum, name) => sum + sizeOf(join(path, name)), 0);
}

function read(tiny: string, path: string): Reading {
  const output = execFileSync(process.execPath, [READ, tiny, path], { encoding: 'utf8' });
  return JSON.parse(output) as Reading;
}

async function scaling(folder: string, flags: Flags): Promise<void> {
  const write = async (instance: NetworkInstance, name: string): Promise<string> => {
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
    let base: number[] | undefined;
    for (const scale of [1, 10]) {
      // Routes grow with the square of the places.
      const instance = listedCity(Math.round(flags.sites * Math.sqrt(scale)));
      const path = await write(instance, `${scale}-${name}`);
      const runs = Array.from({ length: flags.runs }, () => read(tiny, path));
      strictEqual(runs[0].routes, countRoutes(instance));
      const figures = [
        sizeOf(path) / MEGABYTE,
        median(runs.map(({ seconds }) => seconds)),
        median(runs.map(({ memory }) => memory)) / MEGABYTE,
      ];
      const first = (base ??= figures);
      const ratios = figures.map((figure, k) => (figure / first[k]).toFixed(1));
      line(format, runs[0].routes, ...figures.map((figure) => figure.toFixed(2)), ...ratios);
    }
  }
}
