/** Times the refusal of files past each limit, as whole processes. It needs a build. */
import { ok } from 'node:assert';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { destination, writeNetwork } from '../dist/formats/network/write.js';
import { generateInstance } from '../dist/network/instance/generate.js';
import { heading, line } from './markdown.js';

const MAIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const MEGABYTE = 2 ** 20;
const folder = fs.mkdtempSync(join(tmpdir(), 'lshaped-refusals-'));

/** The generator keeps to the limits, so places are copied. */
function city(sources, sites) {
  const tiny = generateInstance({
    family: 'city',
    sources: 1,
    treatment: 1,
    disposal: 1,
    seed: '1',
  });
  const copies = (count, [first]) =>
    Array.from({ length: count }, (_, k) => ({ ...first, id: `${first.id}-${k}` }));
  return {
    ...tiny,
    sources: copies(sources, tiny.sources),
    treatment: copies(sites, tiny.treatment),
  };
}

const ids = (places) => places.map(({ id }) => id);

function file(name, data) {
  fs.writeFileSync(join(folder, name), data);
  return join(folder, name);
}

async function saved(instance, name) {
  await writeNetwork(instance, await destination(join(folder, name), { force: true }));
  return join(folder, name);
}

function hugeFile() {
  const path = file('network.json', '');
  fs.truncateSync(path, 4096 * MEGABYTE);
  return path;
}

async function zipBomb() {
  const bytes = fs.readFileSync(await saved(city(2, 2), 'network.xlsx'));
  // The unpacked size that the archive states for its last part.
  bytes.writeUInt32LE(2048 * MEGABYTE, bytes.lastIndexOf('PK\x01\x02') + 24);
  return file('network.xlsx', bytes);
}

function listedJson(size) {
  const instance = city(size, size);
  instance.routes.sourceToTreatment.links = ids(instance.sources).flatMap((from) =>
    ids(instance.treatment).map((to) => ({ from, to, km: 12.5 })),
  );
  return file('network.json', JSON.stringify(instance));
}

const matrix = ({ sources, treatment }) => [
  ['km', ...ids(treatment)],
  ...ids(sources).map((id) => [id, ...treatment.map(() => 12.5)]),
];
const list = ({ sources, treatment }) =>
  [['from', 'to', 'km']].concat(
    ids(sources).flatMap((from) => ids(treatment).map((to) => [from, to, 12.5])),
  );

async function csv(size, rowsOf) {
  const instance = city(size, size);
  const path = await saved(instance, 'tables');
  file('tables/distances.csv', rowsOf(instance).join('\n'));
  return path;
}

async function workbook(size, rowsOf) {
  const instance = city(size, size);
  const path = await destination(join(folder, 'network.xlsx'), {});
  await writeNetwork(instance, path, { name: 'distances', rows: [['km']] });
  const cell = (value) =>
    typeof value === 'number'
      ? `<c><v>${value}</v></c>`
      : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const rows = rowsOf(instance).map((row) => `<row>${row.map(cell).join('')}</row>`);
  const sheet = strToU8(`<worksheet><sheetData>${rows.join('')}</sheetData></worksheet>`);
  const parts = { ...unzipSync(fs.readFileSync(path.path)), 'xl/worksheets/sheet1.xml': sheet };
  return file('network.xlsx', zipSync(parts, { level: 1 }));
}

const SAMPLE = ['--scenarios', '500'];
const CASES = [
  ['a file of 4 GB', hugeFile],
  ['10 million levels of nesting', () => file('network.json', '['.repeat(1e7))],
  ['a workbook that unpacks to 2 GB', zipBomb],
  ['a million sources, JSON', () => file('network.json', JSON.stringify(city(1e6, 1)))],
  ['3.2 million routes, all pairs', () => saved(city(1800, 1800), 'network.json')],
  ['3.2 million routes, JSON links', () => listedJson(1800)],
  ['3.2 million routes, CSV list', () => csv(1800, list)],
  ['3.2 million routes, CSV matrix', () => csv(1800, matrix)],
  ['3.2 million routes, workbook matrix', () => workbook(1800, matrix)],
  ['500 scenarios × 2.9 million routes, JSON links', () => listedJson(1700), SAMPLE],
  ['500 scenarios × 2.9 million routes, CSV list', () => csv(1700, list), SAMPLE],
  ['500 scenarios × 2.9 million routes, CSV matrix', () => csv(1700, matrix), SAMPLE],
  ['500 scenarios × 1 million routes, workbook list', () => workbook(1000, list), SAMPLE],
  ['500 scenarios × 2.9 million routes, workbook matrix', () => workbook(1700, matrix), SAMPLE],
];

heading('Refusals', 'Input', 'Seconds');
try {
  for (const [label, make, flags = []] of CASES) {
    const path = await make();
    const start = performance.now();
    const { status, stderr } = spawnSync(process.execPath, [MAIN, 'solve', path, ...flags], {
      encoding: 'utf8',
    });
    ok(status === 2 && /limit|nested/.test(stderr), stderr);
    line(label, ((performance.now() - start) / 1000).toFixed(1));
    fs.rmSync(path, { recursive: true });
  }
} finally {
  fs.rmSync(folder, { recursive: true });
}
