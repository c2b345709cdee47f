import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { readNetwork } from '../../../src/formats/network/read.js';
import { InputError } from '../../../src/problem/errors.js';

export const TABLES = fileURLToPath(new URL('../../fixtures/tables', import.meta.url));

/** The network that the clean tables, and every other form of them, stand for. */
export const cleanInstance = () => JSON.parse(readFileSync(join(TABLES, 'clean.json'), 'utf8'));

/** A folder that is removed when the current test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'lshaped-input-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function scratchFile(name, data) {
  const path = join(scratch(), name);
  writeFileSync(path, data);
  return path;
}

/** The clean tables, with some replaced by text, changed by a function, or removed by null. */
export function tablesWith(changes, base = 'clean') {
  const folder = scratch();
  cpSync(join(TABLES, base), folder, { recursive: true });
  for (const [name, change] of Object.entries(changes)) {
    const path = join(folder, `${name}.csv`);
    if (change === null) rmSync(path);
    else
      writeFileSync(
        path,
        typeof change === 'function' ? change(readFileSync(path, 'utf8')) : change,
      );
  }
  return folder;
}

/** The same for two hospitals, a plant and a landfill, whose headings name no unit but km. */
export const regionWith = (changes) => tablesWith(changes, 'region');

/** Replaces text in a table: pairs of the old and the new. */
export const edit =
  (...pairs) =>
  (text) =>
    pairs.reduce((edited, from, k) => {
      if (k % 2 === 1) return edited;
      if (edited.replace(from, '\0') === edited) throw new Error(`the table has no ${from}`);
      return edited.replace(from, () => pairs[k + 1]);
    }, text);

export async function readWithWarnings(path, options) {
  const warnings = [];
  const onWarning = (text) =>
    warnings.push(text.replaceAll(`${path}/`, '').replaceAll(path, 'FILE'));
  return { instance: await readNetwork(path, { ...options, onWarning }), warnings };
}

/** The lines of the InputError that `work` must raise. */
export async function refusalOf(work) {
  try {
    await work();
  } catch (error) {
    if (error instanceof InputError) return error.message.split('\n');
    throw error;
  }
  throw new Error('the input was accepted');
}

/** The same for reading a path, with its folder left out of the places. */
export async function faultsOf(path, options) {
  const lines = await refusalOf(() => readNetwork(path, options));
  return lines.map((line) => line.replaceAll(`${path}/`, '').replaceAll(path, 'FILE'));
}

/** One source, one plant and one landfill, with any top-level fields replaced. */
export function smallInstance(fields = {}) {
  return {
    format: 'lshaped-network/1',
    wasteTypes: [{ id: 'w' }],
    technologies: [{ id: 'burn', treats: { w: { massLoss: 0.8 } } }],
    sources: [{ id: 'g', generation: { w: 100 } }],
    treatment: [{ id: 't', options: [{ technology: 'burn', fixedCost: 10, capacity: 200 }] }],
    disposal: [{ id: 'd', fixedCost: 5, capacity: 100 }],
    routes: { sourceToTreatment: { unitCost: 1 }, treatmentToDisposal: { unitCost: 1 } },
    ...fields,
  };
}

/** Uses every field and every form of uncertain number, and ids that invite confusion. */
export function elaborateInstance() {
  return {
    $schema: 'network.schema.json',
    format: 'lshaped-network/1',
    name: '=1+1 <b>"武汉"</b>',
    description: 'two\nlines; _x0041_ and a \u0007 bell',
    units: { cost: '€', mass: 't' },
    probabilities: [0.125, 0.875],
    exposure: { siteRadiusKm: 2.125 },
    factors: [
      {
        id: 'outbreak',
        value: {
          discrete: [
            [1, 0.9],
            [2.125, 0.1],
          ],
        },
        description: "'@x",
      },
      { id: 'price × 2', value: { values: [1, 1.5] } },
    ],
    wasteTypes: [
      {
        id: 'name',
        riskFactor: 2,
        recyclableFraction: { normal: [0.2, 0.15] },
        description: 'a, b',
      },
      { id: 'constructor', recyclableFraction: { values: [0.1, 0] } },
      { id: 'Name (kg)' },
    ],
    technologies: [
      {
        id: 'v',
        riskFactor: 1.5,
        description: 'hot',
        treats: {
          name: { massLoss: 0.5, recyclableFraction: 0.25 },
          constructor: { massLoss: 1 },
          'Name (kg)': { massLoss: 0 },
        },
      },
      { id: 'idle', treats: {} },
    ],
    sources: [
      {
        id: 'twin',
        x: -1.125,
        y: 2,
        density: 100,
        generation: {
          name: { lognormal: [50, 10], factor: 'outbreak' },
          constructor: { value: 1.125, factor: 'outbreak' },
        },
      },
      {
        id: '007',
        name: '-5',
        x: 3,
        y: 4,
        generation: { 'Name (kg)': { triangular: [1e-7, 2, 30] } },
      },
      { id: '+a;b', x: 0, y: 0, generation: {} },
    ],
    treatment: [
      {
        id: 'twin',
        x: 5,
        y: 5,
        density: 40,
        riskFactor: 1.1,
        maxTechnologies: 1,
        description: 'site',
        options: [
          {
            technology: 'v',
            description: 'option',
            fixedCost: 1e3,
            capacity: 900,
            minUtilization: 0.001,
            unitCost: { uniform: [-5, -1e-7] },
            unitCostByWaste: { name: { values: [3, 4], factor: 'price × 2' } },
          },
          { technology: 'idle', fixedCost: 0, capacity: 0, unitCost: { uniform: [1, 2] } },
        ],
      },
      { id: 'bare', x: 1, y: 1, population: { uniform: [1.125, 2.375] }, options: [] },
    ],
    recycling: [
      {
        id: 'r',
        x: 9,
        y: 0,
        fixedCost: 7,
        capacity: 900,
        massLoss: 0.5,
        unitCost: { normal: [-2, 1] },
      },
    ],
    disposal: [
      {
        id: 'd',
        x: 0,
        y: 9,
        fixedCost: 8,
        capacity: 900,
        population: { values: [5, 6] },
        riskFactor: 3,
      },
    ],
    routes: {
      sourceToTreatment: {
        description: 'leg',
        detour: 1.25,
        costPerKm: { uniform: [1, 2] },
        corridorKm: { uniform: [1, 2] },
        unitCostByWaste: { name: { uniform: [4, 5] }, constructor: 2 },
      },
      sourceToRecycling: {
        unitCost: { values: [2, 3] },
        links: [
          { from: 'twin', to: 'r', km: 0, description: 'link', unitCostByWaste: { name: 7 } },
        ],
      },
      treatmentToRecycling: {
        links: [{ from: 'twin', to: 'r', unitCost: { discrete: [[2.125, 1]] } }],
      },
      treatmentToDisposal: {
        population: 4,
        links: [
          { from: 'twin', to: 'd', unitCost: 1 },
          { from: 'bare', to: 'd', population: { uniform: [1, 9] } },
        ],
      },
      recyclingToDisposal: { unitCost: 0.5 },
    },
  };
}

/** Uses every field for planning, in every position and form that a format must tell apart. */
export function planningInstance() {
  const size = (id, fixedCost, capacity, more) => ({ id, fixedCost, capacity, ...more });
  const outage = {
    discrete: [
      [0, 0.125],
      [1, 0.875],
    ],
  };
  return {
    format: 'lshaped-network/1',
    probabilities: [0.25, 0.75],
    limits: { budget: 900.5, maxOpen: { treatment: 3, recycling: 0, disposal: 2 } },
    factors: [{ id: 'strike', value: { uniform: [0.5, 1] } }],
    wasteTypes: [
      { id: 'w', overflow: { unitCost: { uniform: [80, 90] }, unitRisk: { values: [700, 900] } } },
      { id: 'size', overflow: { unitCost: 70, unitRisk: 0 } },
      { id: 'status' },
    ],
    technologies: [
      { id: 'burn', treats: { w: { massLoss: 0.8 }, size: { massLoss: 0.5 } } },
      { id: 'steam', treats: { w: { massLoss: 0.25 } } },
    ],
    sources: [
      { id: 'g', x: 0, y: 0, generation: { w: { uniform: [60, 190] }, size: 20 } },
      { id: 'far', x: 40, y: 0, generation: { w: 30 } },
    ],
    treatment: [
      {
        id: 't',
        x: 3,
        y: 4,
        population: 10,
        description: 'site',
        options: [
          {
            technology: 'burn',
            description: 'option',
            status: 'open',
            availability: outage,
            minUtilization: 0.125,
            unitCost: { uniform: [4, 6] },
            unitCostByWaste: { size: { uniform: [1, 2] } },
            sizes: [
              size('=1+1', 100, 80, { unitCost: { normal: [7, 1] }, description: '@small' }),
              size('007', 150, 160, { minUtilization: 0 }),
              size('none', 190, 240, { unitCost: { values: [3, 4] } }),
            ],
          },
          {
            technology: 'steam',
            availability: { values: [0.5, 1], factor: 'strike' },
            sizes: [size('only', 40, 50, { unitCost: { values: [1, 2] } })],
          },
        ],
      },
      {
        id: 'u',
        x: 38,
        y: 0,
        options: [
          { technology: 'burn', status: 'closed', fixedCost: 1, capacity: 500 },
          {
            technology: 'steam',
            status: 'candidate',
            fixedCost: 9,
            capacity: 40,
            availability: 0.9,
          },
        ],
      },
    ],
    recycling: [
      {
        id: 'r',
        x: 1,
        y: 1,
        massLoss: 0.5,
        description: 'yard',
        sizes: [size('a', 5, 10), size('b', 8, 20)],
      },
    ],
    disposal: [
      {
        id: 'd',
        x: 9,
        y: 9,
        population: 2,
        status: 'open',
        unitCost: { uniform: [1, 2] },
        availability: { triangular: [0.8, 0.9, 1] },
        sizes: [
          size('a', 0, 60, { description: 'first cell' }),
          size('b', 30, 300, { unitCost: 0 }),
        ],
      },
    ],
    routes: {
      sourceToTreatment: { costPerKm: { uniform: [1, 2] }, detour: 1.25, maxKm: 20 },
      treatmentToDisposal: {
        unitCost: { uniform: [1, 3] },
        maxKm: 25,
        links: [
          { from: 'u', to: 'd' },
          { from: 't', to: 'd', km: 25 },
        ],
      },
    },
  };
}
