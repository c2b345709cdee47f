import { readFileSync, readdirSync } from 'node:fs';
import Ajv from 'ajv';
import fc from 'fast-check';
import { format } from 'prettier';
import { describe, expect, it } from 'vitest';
import { jsonSchema } from '../../../src/formats/network/validation/schema.js';
import { validateInstance } from '../../../src/formats/network/validation/validate.js';
import { buildLayout } from '../../../src/network/instance/build-layout.js';
import { checkSampleSize, countRoutes } from '../../../src/network/instance/limits.js';
import { InputError } from '../../../src/problem/errors.js';
import { runs } from '../../support/properties.js';
import {
  elaborateInstance,
  faultsOf,
  planningInstance,
  refusalOf,
  scratchFile,
  smallInstance,
} from './support.js';

const faults = (fields) => refusalOf(() => validateInstance(smallInstance(fields)));
const generating = (w) => ({ sources: [{ id: 'g', generation: { w } }] });
const many = (count, make) => Array.from({ length: count }, (_, k) => make(k));

describe('validateInstance', () => {
  it('reports faults of shape and of meaning together', async () => {
    const lines = await faults({
      probabilities: [0.5, 0.4],
      wasteTypes: [{ id: 'w', recyclableFraction: 60 }, { id: 'w' }],
      sources: [{ id: 'g', generation: { w: { uniform: [900, 600] }, wx: { values: [1] } } }],
      treatment: [{ id: 't', options: [{ technology: 'brun', fixedCost: '10', capcity: 200 }] }],
      disposal: [{ id: 't', fixedCost: -5, capacity: 100, minUtilization: 40 }],
      routes: { sourceToTreatment: { links: many(2, () => ({ from: 'g', to: 't' })) } },
    });
    expect(lines.toSorted()).toEqual([
      'disposal[0].fixedCost: -5 must not be negative',
      'disposal[0].id: the id "t" is already that of a treatment site',
      'disposal[0].minUtilization: 40 is not a share between 0 and 1; for 40% write 0.4',
      'probabilities: the probabilities add up to 0.9, not 1',
      'routes.sourceToTreatment.links[1]: the link from "g" to "t" is repeated',
      'sources[0].generation.w.uniform: the range is reversed: the low end 900 is above 600',
      'sources[0].generation.wx.values: 1 value, but the instance has 2 probabilities',
      'sources[0].generation.wx: unknown waste type "wx"; did you mean "w"?',
      'treatment[0].options[0].capacity: a value is required',
      'treatment[0].options[0].capcity: unknown field; did you mean "capacity"?',
      'treatment[0].options[0].fixedCost: expected a number, found the text "10"',
      'treatment[0].options[0].technology: unknown technology "brun"; did you mean "burn"?',
      'wasteTypes[0].recyclableFraction: 60 is not a share between 0 and 1; for 60% write 0.6',
      'wasteTypes[1].id: the id "w" is already that of a waste type',
    ]);
  });

  it.each([
    [{ unifrom: [1, 2] }, '.unifrom: unknown field; did you mean "uniform"?'],
    [{ uniform: [1] }, '.uniform: expected 2 numbers, found 1'],
    [{ uniform: [1, 2], normal: [1, 2] }, ': give one form, not uniform and normal'],
    [{}, ': expected one of value, values, uniform'],
    [{ triangular: [1, 5, 3] }, '.triangular: the most likely value 5 is outside 1 to 3'],
    [{ normal: [5, -1] }, '.normal[1]: a standard deviation must not be negative'],
    [{ lognormal: [0, 1] }, '.lognormal[0]: the mean of a lognormal must be above 0'],
    [{ discrete: [[1, 0.5]] }, '.discrete: the probabilities add up to 0.5, not 1'],
    [{ value: 1, factor: 'flu' }, '.factor: unknown factor "flu"'],
    [{ values: [1, 2] }, '.values: 2 values, but the instance has no "probabilities"'],
    [-1, ': -1 must not be negative'],
    [1e31, ': 1e+31 is too large'],
    [NaN, ': expected a number or a form such as'],
    [null, ': expected a number or a form such as'],
  ])('refuses the amount %j', async (amount, message) => {
    expect(await faults(generating(amount))).toEqual([
      expect.stringContaining(`generation.w${message}`),
    ]);
  });

  it('refuses a factor that can raise a share above 1', async () => {
    const shared = (top) => ({
      factors: [{ id: 'f', value: { uniform: [1, top] } }],
      wasteTypes: [{ id: 'w', recyclableFraction: { uniform: [0.1, 0.5], factor: 'f' } }],
    });
    expect(validateInstance(smallInstance(shared(2))).factors).toHaveLength(1);
    expect((await faults(shared(2.1)))[0]).toMatch(/can raise this share above 1/);
  });

  it('refuses exposure on a recycling leg', async () => {
    const lines = await faults({ routes: { sourceToRecycling: { population: 5 } } });
    expect(lines).toEqual([
      expect.stringMatching(/sourceToRecycling.population: .* carry no risk/),
    ]);
  });

  it('finds swapped coordinates, whether or not they are out of range', async () => {
    const at = (...places) => ({
      sources: places.map(([lat, lon], k) => ({ id: `g${k}`, lat, lon, generation: {} })),
    });
    expect((await faults(at([114.3, 30.5])))[0]).toMatch(/^sources\[0\].lat: .*look swapped/);
    const oslo = [
      [59.9, 10.7],
      [60.1, 10.9],
      [59.7, 10.2],
    ];
    expect(await faults(at(...oslo, [10.5, 59.8]))).toEqual([
      expect.stringMatching(/^sources\[3\].lat: .*look swapped/),
    ]);
    expect(validateInstance(smallInstance(at(...oslo, [78.2, 15.6]))).sources).toHaveLength(4);
  });

  it('refuses a cost per km on a route without a length', async () => {
    const lines = await faults({ routes: { sourceToTreatment: { costPerKm: 2 } } });
    expect(lines).toEqual([
      expect.stringMatching(/^sources\[0\]: the route from "g" to "t" needs a length/),
    ]);
  });

  it('takes a field set to undefined as absent', () => {
    expect(
      validateInstance(smallInstance(generating({ uniform: [1, 2], values: undefined }))),
    ).toStrictEqual(smallInstance(generating({ uniform: [1, 2] })));
  });

  it.each([elaborateInstance, planningInstance])(
    'accepts or cleanly refuses any value in any position (%#)',
    (make) => {
      const paths = [];
      const collect = (node, path) => {
        if (path.length > 0) paths.push(path);
        if (typeof node === 'object')
          for (const key of Object.keys(node)) collect(node[key], [...path, key]);
      };
      collect(make(), []);
      const junk = fc.oneof(
        fc.jsonValue({ maxDepth: 2 }),
        fc.constantFrom(undefined, [null], {}, 'twin', 0),
      );
      const property = fc.property(
        fc.array(fc.tuple(fc.constantFrom(...paths), junk), { minLength: 1, maxLength: 3 }),
        (edits) => {
          const data = make();
          for (const [path, value] of edits) {
            const parent = path
              .slice(0, -1)
              .reduce(
                (node, key) => (Object.hasOwn(node ?? {}, key) ? node[key] : undefined),
                data,
              );
            if (parent && typeof parent === 'object') parent[path.at(-1)] = structuredClone(value);
          }
          let instance;
          try {
            instance = validateInstance(data);
          } catch (error) {
            if (error instanceof InputError) return true;
            throw error;
          }
          const layout = buildLayout(instance);
          return [{ kind: 'mean' }, { kind: 'drawn', random: () => 0.99 }].every((source) =>
            layout.values(source).every(Number.isFinite),
          );
        },
      );
      fc.assert(property, { numRuns: runs(800) });
    },
  );
});

describe('limits', () => {
  const sized = (sources, sites) => ({
    sources: many(sources, (k) => ({ id: `g${k}`, generation: { w: 1 } })),
    treatment: many(sites, (k) => ({ id: `t${k}`, options: [] })),
  });

  it('counts places and routes before building any', async () => {
    expect(await faults(sized(20_000, 1))).toEqual([
      'sources: 20,002 sources and sites are over the limit of 20,000',
    ]);
    expect((await faults(sized(2000, 2000)))[0]).toMatch(
      /^routes: 4,002,000 routes are over the limit/,
    );
  });

  it('bounds scenarios × routes', async () => {
    const routes = countRoutes(smallInstance(sized(999, 1000)));
    expect(checkSampleSize(routes, 250)).toBeUndefined();
    expect((await refusalOf(() => checkSampleSize(routes, 251)))[0]).toMatch(
      /at most 250 scenarios/,
    );
  });
});

it('refuses a sample that is too large while reading, before any route is built', async () => {
  const lines = await faultsOf('instances/ladder/city-150-100-100.json', { reference: 10_001 });
  expect(lines).toEqual([expect.stringMatching(/^options.reference: .* at most 10,000 scenarios/)]);
});

describe('JSON files', () => {
  const file = (text) => scratchFile('network.json', text);

  it('reports repeated keys, however they are spelt, with the other faults', async () => {
    const text = JSON.stringify(smallInstance({ name: '"id": \\', extra: 1 })).replace(
      '"capacity":100',
      '"capacity":100,"c\\u0061pacity":9',
    );
    expect(await faultsOf(file(text))).toEqual([
      'FILE, disposal[0].capacity: this key is repeated',
      expect.stringContaining('FILE, extra: unknown field'),
    ]);
  });

  it.each([
    ['{\n "a": [1,\n 2,]}', 'FILE, line 3, column 4: not valid JSON: expected a value'],
    ['{\n // note\n}', 'FILE, line 2, column 2: not valid JSON: JSON allows no comments'],
    ['{"a": {', 'is the file cut short?'],
    ['', 'FILE: the file is empty'],
    ['[]', 'expected an object, found a list'],
    ['['.repeat(100_000), 'FILE, line 1, column 33: nested deeper than 32 levels'],
  ])('names the place and the cause (%#)', async (text, message) => {
    expect(await faultsOf(file(text))).toEqual([expect.stringContaining(message)]);
  });
});

describe('the JSON Schema', () => {
  it('is the one that is shipped (update it with vitest -u)', async () => {
    const text = await format(JSON.stringify(jsonSchema()), { parser: 'json', printWidth: 100 });
    await expect(text).toMatchFileSnapshot('../../../schema/network.schema.json');
  });

  it('lets another validator tell good instances from bad', () => {
    const valid = new Ajv().compile(jsonSchema());
    const shipped = readdirSync('instances', { recursive: true }).filter((name) =>
      name.endsWith('.json'),
    );
    expect(
      shipped.filter((name) => !valid(JSON.parse(readFileSync(`instances/${name}`, 'utf8')))),
    ).toEqual([]);
    expect(valid(elaborateInstance())).toBe(true);
    expect(valid(planningInstance())).toBe(true);
    const sizes = [{ id: 's', fixedCost: 1, capacity: 1 }];
    const badSites = [
      {},
      { capacity: 1 },
      { sizes, capacity: 1 },
      { ...sizes[0], sizes },
      { sizes: [] },
      { sizes, status: 'built' },
    ];
    for (const site of badSites) {
      expect(valid(smallInstance({ disposal: [{ id: 'd', ...site }] }))).toBe(false);
    }
    for (const bad of [{ unifrom: [1, 2] }, { uniform: [1, 2], normal: [1, 2] }, '5']) {
      expect(valid(smallInstance(generating(bad)))).toBe(false);
    }
  });
});
