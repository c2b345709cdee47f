/** Files past each limit of the network format. */
import * as fs from 'node:fs';
import { join } from 'node:path';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { destination, writeNetwork } from '#dist/formats/network/write.js';
import { generateInstance } from '#dist/network/instance/generate.js';
import type { NetworkInstance, Place } from '#dist/network/instance/instance.js';

type Input = [label: string, write: (folder: string) => string | Promise<string>, flags?: string[]];
/** The distances of a network, as rows of cells. */
type Table = (instance: NetworkInstance) => (string | number)[][];

const MEGABYTE = 2 ** 20;

/** The generator keeps to the limits, so places are copied. */
function city(sources: number, sites: number): NetworkInstance {
  const tiny = generateInstance({
    family: 'city',
    sources: 1,
    treatment: 1,
    recycling: 0,
    disposal: 1,
    seed: '1',
  });
  const copies = <P extends Place>(count: number, [first]: P[]): P[] =>
    Array.from({ length: count }, (_, k) => ({ ...first, id: `${first.id}-${k}` }));
  return {
    ...tiny,
    sources: copies(sources, tiny.sources),
    treatment: copies(sites, tiny.treatment),
  };
}

const ids = (places: Place[]): string[] => places.map(({ id }) => id);

function file(folder: string, name: string, data: string | Uint8Array): string {
  fs.writeFileSync(join(folder, name), data);
  return join(folder, name);
}

async function saved(folder: string, instance: NetworkInstance, name: string): Promise<string> {
  await writeNetwork(instance, await destination(join(folder, name), { force: true }));
  return join(folder, name);
}

function hugeFile(folder: string): string {
  const path = file(folder, 'network.json', '');
  fs.truncateSync(path, 4096 * MEGABYTE);
  return path;
}

async function zipBomb(folder: string): Promise<string> {
  const bytes = fs.readFileSync(await saved(folder, city(2, 2), 'network.xlsx'));
  // The unpacked size that the archive states for its last part.
  bytes.writeUInt32LE(2048 * MEGABYTE, bytes.lastIndexOf('PK\x01\x02') + 24);
  return file(folder, 'network.xlsx', bytes);
}

function listedJson(folder: string, size: number): string {
  const instance = city(size, size);
  const links = ids(instance.sources).flatMap((from) =>
    ids(instance.treatment).map((to) => ({ from, to, km: 12.5 })),
  );
  instance.routes.sourceToTreatment = { ...instance.routes.sourceToTreatment, links };
  return file(folder, 'network.json', JSON.stringify(instance));
}

const matrix: Table = ({ sources, treatment }) => [
  ['km', ...ids(treatment)],
  ...ids(sources).map((id) => [id, ...treatment.map(() => 12.5)]),
];
const list: Table = ({ sources, treatment }) => [
  ['from', 'to', 'km'],
  ...ids(sources).flatMap((from) => ids(treatment).map((to) => [from, to, 12.5])),
];

async function csv(folder: string, size: number, rowsOf: Table): Promise<string> {
  const instance = city(size, size);
  const path = await saved(folder, instance, 'tables');
  file(folder, 'tables/distances.csv', rowsOf(instance).join('\n'));
  return path;
}

async function workbook(folder: string, size: number, rowsOf: Table): Promise<string> {
  const instance = city(size, size);
  const path = await destination(join(folder, 'network.xlsx'), {});
  await writeNetwork(instance, path, { name: 'distances', rows: [['km']] });
  const cell = (value: string | number): string =>
    typeof value === 'number'
      ? `<c><v>${value}</v></c>`
      : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const rows = rowsOf(instance).map((row) => `<row>${row.map(cell).join('')}</row>`);
  const sheet = strToU8(`<worksheet><sheetData>${rows.join('')}</sheetData></worksheet>`);
  const parts = { ...unzipSync(fs.readFileSync(path.path)), 'xl/worksheets/sheet1.xml': sheet };
  return file(folder, 'network.xlsx', zipSync(parts, { level: 1 }));
}

const SAMPLE = ['--scenarios', '500'];
export const INPUTS: Input[] = [
  ['a file of 4 GB', hugeFile],
  ['10 million levels of nesting', (folder) => file(folder, 'network.json', '['.repeat(1e7))],
  ['a workbook that unpacks to 2 GB', zipBomb],
  [
    'a million sources, JSON',
    (folder) => file(folder, 'network.json', JSON.stringify(city(1e6, 1))),
  ],
  ['3.2 million routes, all pairs', (folder) => saved(folder, city(1800, 1800), 'network.json')],
  ['3.2 million routes, JSON links', (folder) => listedJson(folder, 1800)],
  ['3.2 million routes, CSV list', (folder) => csv(folder, 1800, list)],
  ['3.2 million routes, CSV matrix', (folder) => csv(folder, 1800, matrix)],
  ['3.2 million routes, workbook matrix', (folder) => workbook(folder, 1800, matrix)],
  ['500 scenarios × 2.9 million routes, JSON links', (folder) => listedJson(folder, 1700), SAMPLE],
  ['500 scenarios × 2.9 million routes, CSV list', (folder) => csv(folder, 1700, list), SAMPLE],
  ['500 scenarios × 2.9 million routes, CSV matrix', (folder) => csv(folder, 1700, matrix), SAMPLE],
  [
    '500 scenarios × 1 million routes, workbook list',
    (folder) => workbook(folder, 1000, list),
    SAMPLE,
  ],
  [
    '500 scenarios × 2.9 million routes, workbook matrix',
    (folder) => workbook(folder, 1700, matrix),
    SAMPLE,
  ],
];
