import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { destination, writeNetwork } from '../../src/formats/network/write.js';
import { templateInstance } from '../../src/formats/network/template.js';
import { assumptionWarnings, assumptionsOf } from '../../src/network/instance/assumptions.js';
import { readModel } from '../../src/pipeline/read-model.js';
import { edit, regionWith, scratch, smallInstance } from '../formats/network/support.js';
import { ROOT, runCli, runJson } from '../support/cli.js';

const having = (text) => expect.stringContaining(text);
const flat = (text) => text.replace(/\s+/g, ' ');
const COST = ['--objective', 'cost', '--workers', '1'];
const SECOND_PLANT = 't2,treatment,autoclave,39.6,-77.7,580,100000,2000,180\n';

describe('a clean network gets no warning, as JSON or as tables', () => {
  const expectClean = async (instance) => {
    for (const name of ['network.json', 'tables']) {
      const path = join(scratch(), name);
      await writeNetwork(instance, await destination(path, { inputs: [] }));
      expect(await readModel([path])).toMatchObject({ warnings: [], conversions: [] });
    }
  };
  const expectCleanFile = async (path) => expectClean((await readModel([path])).network);
  const instances = readdirSync(join(ROOT, 'instances'), { recursive: true });
  const turkey = join(ROOT, '../shared/public/turkey-81/network.json');

  it('the template', () => expectClean(templateInstance()));
  it.each(instances.filter((name) => name.endsWith('.json')))('%s', (name) =>
    expectCleanFile(join(ROOT, 'instances', name)),
  );
  it.skipIf(!existsSync(turkey))('turkey-81', () => expectCleanFile(turkey));
});

it('converts miles, and lists that in check and in the result', async () => {
  const folder = regionWith({ distances: 'miles,t1\nh1,30\nh2,120\n' });
  const { stdout } = await runCli(['check', folder]);
  expect(flat(stdout)).toMatch(
    /Converted: \S+distances.csv, row 1, column A: mile to km, × 1.609344/,
  );
  const { objective, model } = (await runJson(['solve', folder, ...COST])).result;
  expect(Math.round(objective)).toBe(848_636);
  expect(model.conversions).toMatchObject([{ from: 'mile', to: 'km', factor: 1.609344 }]);
  expect(model.conversions[0].place).toMatch(/^lshaped-input-/);
});

it('says which rule gave each site its exposure, and what is free', async () => {
  const folder = regionWith({
    facilities:
      'id,type,lat,lon,population,density,fixed cost,capacity,unit cost\n' +
      't1,treatment,39.15,-76.78,2189589,580,400000,2000,180\n' +
      'rural,disposal,39.1,-76.9,,300,50000,5000,70\n' +
      'downtown,disposal,39.21,-76.7,,,50000,5000,-\n',
  });
  const [check, solve] = await Promise.all([
    runCli(['check', folder]),
    runCli(['solve', folder, ...COST]),
  ]);
  const nobody = 'nobody, for lack of a population or a density rule, at downtown.';
  expect(flat(check.stdout)).toContain(
    `Exposure at sites: the given population at t1; the density within 3 km at rural; ${nobody}`,
  );
  expect(flat(solve.stdout)).toContain(
    `Exposure at open sites: the given population at t1; ${nobody}`,
  );
  for (const { stdout, stderr } of [check, solve]) {
    expect(stdout).toContain('Free, since no cost is given: processing at downtown.');
    expect(stderr).toContain('within 3 km, at "t1" (2,189,589 against 16,399)');
  }
  expect(solve.stderr).toContain(
    'The design opens "downtown", where nobody is exposed only because',
  );
});

it('shows what was ignored beside the errors', async () => {
  const folder = regionWith({
    sources: null,
    hospitals: 'id\n',
    facilities: edit('capacity', 'throughput'),
  });
  const { code, stderr } = await runCli(['check', folder]);
  expect([code, ...stderr.trim().split('\n')]).toEqual([
    2,
    expect.stringMatching(/^warning: .*hospitals.csv: ignored/),
    expect.stringMatching(/^warning: .*ignored the column "throughput"/),
    expect.stringMatching(/^error: .*the table "sources" is missing/),
    expect.stringMatching(/^error: .*missing column "capacity"/),
  ]);
});

it('says why --max-failure-rate cannot make a rare surge feasible', async () => {
  const folder = regionWith({
    sources: edit(',900', ',900 × outbreak'),
    factors: 'id,value\noutbreak,discrete(1: 98%; 3: 2%)\n',
  });
  const { code, stderr } = await runCli(['saa', folder, ...COST, '--max-failure-rate', '0.05']);
  expect(code).toBe(3);
  expect(stderr).toMatch(/--max-failure-rate cannot help: .* "overflow"/);
});

describe('a site that is cut off', () => {
  const warningsOf = async (tables) => {
    const folder = regionWith({ facilities: (text) => text + SECOND_PLANT, ...tables });
    return (await readModel([folder])).warnings;
  };

  it.each([
    ['from,to,km\nh1,t1,30\nh2,t1,120\n', /^No route reaches "t2".* pairs = all/],
    ['from,to,km\nt1,d1,30\n', /^No route takes the residue from "t2".* pairs = all/],
  ])('is named: %j', async (distances, message) => {
    expect(await warningsOf({ distances })).toEqual([expect.stringMatching(message)]);
  });

  it('is reached again with pairs = all', async () => {
    const legs = 'leg,cost per km,pairs\nsource to treatment,1,all\ntreatment to disposal,1,\n';
    expect(await warningsOf({ distances: 'from,to,km\nh1,t1,30\n', legs })).toEqual([]);
  });

  it('is named with its cause, unless it is closed anyway', () => {
    const recycling = (status) => [{ id: 'r', fixedCost: 1, capacity: 1, massLoss: 1, status }];
    expect(assumptionWarnings(smallInstance({ recycling: recycling() }))).toEqual([
      having('No route reaches "r", which therefore cannot be used. The network has no leg'),
    ]);
    expect(assumptionWarnings(smallInstance({ recycling: recycling('closed') }))).toEqual([]);
  });
});

it('counts as free only what has no cost at all', () => {
  const instance = smallInstance({
    disposal: [{ id: 'd', unitCost: 0, fixedCost: 5, capacity: 100 }],
    routes: { sourceToTreatment: { unitCost: 0 }, treatmentToDisposal: {} },
  });
  expect(assumptionsOf(instance).free).toEqual({
    facilities: ['t:burn'],
    legs: [{ leg: 'treatmentToDisposal', routes: 1 }],
  });
});
