import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { templateInstance } from '../../../src/formats/network/template.js';
import { destination, writeNetwork } from '../../../src/formats/network/write.js';
import { generateInstance } from '../../../src/network/instance/generate.js';
import { PUBLIC, hasPublic } from '../../support/public.js';
import {
  elaborateInstance,
  planningInstance,
  readWithWarnings,
  refusalOf,
  scratch,
  smallInstance,
} from './support.js';

const stored = (path) => JSON.parse(readFileSync(path, 'utf8'));

async function written(instance, name) {
  const path = join(scratch(), name);
  await writeNetwork(instance, await destination(path, {}));
  return path;
}

/** An empty optional list means the same as none. */
const meaningOf = (instance) => ({ recycling: [], disposal: [], ...instance });

describe.each(['network.json', 'network.xlsx', 'tables'])(
  'writing %s and reading it back',
  (name) => {
    const expectKept = async (instance) => {
      const read = await readWithWarnings(await written(instance, name));
      expect(meaningOf(read.instance)).toEqual(meaningOf(instance));
      expect(read.warnings).toEqual([]);
    };

    it('keeps every field, form and awkward name', () => expectKept(elaborateInstance()));
    it('keeps every field for planning', () => expectKept(planningInstance()));
    it('keeps a facility whose one size has a name', () =>
      expectKept(
        smallInstance({
          disposal: [{ id: 'd', sizes: [{ id: 's', fixedCost: 5, capacity: 100 }] }],
        }),
      ));

    it('keeps the planning cases', async () => {
      const cases = readdirSync('test/fixtures/planning').filter((file) =>
        file.startsWith('plan-'),
      );
      expect(cases).not.toEqual([]);
      for (const file of cases) await expectKept(stored(`test/fixtures/planning/${file}`));
    });

    it('keeps the template', () => expectKept(templateInstance()));
    it('keeps a leg without routes', () =>
      expectKept(smallInstance({ routes: { sourceToTreatment: { links: [] } } })));

    it('keeps the shipped instances and the reference cases', async () => {
      const cases = readdirSync('test/fixtures/cases').filter((file) => file.startsWith('case-'));
      const shipped = [
        'yu2020-example',
        'wuhan-reconstruction',
        'outbreak-example',
        'ladder/mixed-20-8-5-5',
      ];
      for (const file of cases) await expectKept(stored(`test/fixtures/cases/${file}`));
      for (const file of shipped) await expectKept(stored(`instances/${file}.json`));
    });

    it('keeps more series of values than are written as columns', () => {
      const { sources } = generateInstance({
        family: 'city',
        sources: 120,
        treatment: 1,
        disposal: 1,
        seed: '1',
      });
      const listed = sources.map(({ id, density }) => ({
        id,
        generation: { w: { values: [density, 1.125] } },
      }));
      return expectKept(smallInstance({ probabilities: [0.5, 0.5], sources: listed }));
    });

    it.skipIf(!hasPublic)('keeps a real road network', () =>
      expectKept(stored(join(PUBLIC, 'turkey-81/network.json'))),
    );
  },
);

it('keeps a spreadsheet from running text as a formula', async () => {
  const folder = await written(elaborateInstance(), 'tables');
  expect(readFileSync(join(folder, 'settings.csv'), 'utf8')).toContain(`name,"'=1+1`);
  expect(readFileSync(join(folder, 'sources.csv'), 'utf8')).toContain(`\n"'+a;b",`);
});

it('refuses an id that a table would change', async () => {
  const instance = smallInstance({ sources: [{ id: 'g ', generation: { w: 1 } }] });
  expect((await refusalOf(() => written(instance, 'tables')))[0]).toMatch(
    /^sources\[0\].id: a table cannot keep/,
  );
});

it('refuses the id of a size that a table would read as no size', async () => {
  const instance = planningInstance();
  instance.disposal[0].sizes[1].id = '–';
  expect(await refusalOf(() => written(instance, 'tables'))).toEqual([
    expect.stringMatching(/^disposal\[0\].sizes\[1\].id: a table cannot keep/),
  ]);
});

it('writes nothing about planning for a network that has none of its fields', async () => {
  const folder = await written(smallInstance(), 'tables');
  const text = (name) => readFileSync(join(folder, `${name}.csv`), 'utf8');
  expect(text('settings')).not.toContain('planning');
  expect(text('facilities')).toMatch(/^\W*id,type,technology,fixed cost,capacity,unit cost\s/);
});
