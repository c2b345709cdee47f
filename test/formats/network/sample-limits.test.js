/** A huge reference sample stands in for a huge network: only their product counts. */
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { prepareModel } from '../../../src/api/model.js';
import { readNetwork } from '../../../src/formats/network/read.js';
import { destination, writeNetwork } from '../../../src/formats/network/write.js';
import { buildLayout } from '../../../src/network/instance/build-layout.js';
import { checkCounts } from '../../../src/network/instance/limits.js';
import { faultsOf, refusalOf, scratch, scratchFile, smallInstance, tablesWith } from './support.js';

const HUGE = 1e9;
const RANGE = { uniform: [1, 2] };
const refused = (option) => [expect.stringMatching(`^options.${option}: .* is over the limit`)];

function changed(change) {
  const instance = smallInstance();
  change(instance);
  return instance;
}

const link = (fields) => [{ from: 'g', to: 't', ...fields }];

const CERTAIN = {
  'plain numbers': smallInstance(),
  'a certain factor': changed((network) => {
    network.factors = [{ id: 'f', value: 2 }];
    network.sources[0].generation.w = { value: 1, factor: 'f' };
  }),
  'a waste called normal': JSON.parse(
    JSON.stringify(smallInstance()).replaceAll('"w"', '"normal"'),
  ),
};

const UNCERTAIN = {
  'a factor': changed((network) => {
    network.factors = [{ id: 'f', value: { lognormal: [1, 1] } }];
    network.sources[0].generation.w = { value: 1, factor: 'f' };
  }),
  'a source': changed(({ sources }) => (sources[0].generation.w = { normal: [9, 1] })),
  'an option': changed(({ treatment }) => (treatment[0].options[0].unitCost = RANGE)),
  'a landfill': changed(({ disposal }) => (disposal[0].population = { discrete: [[1, 1]] })),
  'a leg': changed(({ routes }) => (routes.sourceToTreatment.unitCost = { triangular: [1, 2, 3] })),
  'a link': changed(
    ({ routes }) => (routes.sourceToTreatment.links = link({ unitCostByWaste: { w: RANGE } })),
  ),
};

const saved = (name) => async (instance, sizes) => {
  const path = join(scratch(), name);
  await writeNetwork(instance, await destination(path, {}));
  return readNetwork(path, sizes);
};

describe.each([
  ['JSON', saved('network.json')],
  ['tables', saved('tables')],
  ['a workbook', saved('network.xlsx')],
  ['an instance', async (instance, sizes) => (await prepareModel(instance, sizes)).network],
])('%s', (_, read) => {
  it.each(Object.keys(CERTAIN))('with %s draws no reference sample', async (name) => {
    const instance = await read(CERTAIN[name], { reference: HUGE, maxScenarios: HUGE });
    expect(buildLayout(instance).probabilities).toEqual([1]);
  });

  it('is certain, but draws when a sample is asked for', async () => {
    const reading = () => read(smallInstance(), { scenarios: 2, reference: HUGE });
    expect(await refusalOf(reading)).toEqual(refused('reference'));
  });

  it.each(Object.keys(UNCERTAIN))('with a distribution in %s draws one', async (name) => {
    const reading = () => read(UNCERTAIN[name], { reference: HUGE });
    expect(await refusalOf(reading)).toEqual(refused('reference'));
  });
});

describe('routes that are damaged further down are not parsed', () => {
  const sizes = { reference: 10_000 };
  const json = (first) => {
    const rest = `,{${'?'.repeat(60)}}`.repeat(30_000);
    const links = `[${JSON.stringify(first)}${rest}]`;
    return scratchFile('links.json', `{"routes": {"sourceToTreatment": {"links": ${links}}}}`);
  };

  it('in JSON, unless the network may be certain', async () => {
    expect(await faultsOf(json({ unitCost: RANGE }), sizes)).toEqual(refused('reference'));
    expect(await faultsOf(json({ unitCost: 1 }), sizes)).toEqual([
      expect.stringContaining('not valid JSON'),
    ]);
  });

  it('in a CSV list', async () => {
    const folder = tablesWith({ distances: `from,to,km\n${'a,b,1\n'.repeat(29_999)}"open` });
    expect(await faultsOf(folder, sizes)).toEqual(refused('reference'));
  });
});

it('counts an object of any shape', () => {
  const links = Array(30).fill(null);
  const odd = { factors: 3, treatment: [null, 'a'], routes: { sourceToTreatment: { links } } };
  odd.sources = [odd, { generation: odd }];
  expect(() => checkCounts(odd, { reference: HUGE })).not.toThrow();
  expect(() => checkCounts({ sources: Array(20_001) }, {})).toThrow('sources: 20,001 sources');
});
