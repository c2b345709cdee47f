/** Models that are not waste networks. The public sets are read in place. */
import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exportModel } from '#dist/index.js';
import { PUBLIC, scflpNetwork } from '../support/borrowed.js';
import type { Case, Family } from './case.js';
import { facilityLocation } from './facility-location.js';
import { lookUp, scflpPublished } from './published.js';

/** Writes the public sets that have a format of their own as SMPS. */
const WRITER = join(PUBLIC, '..', 'tools', 'public_smps.py');

/** A way to make a case from its name, and the files outside the repository that it reads. */
interface Source {
  needs: string[];
  member: (name: string) => Case;
}

const listed = (folder: string): Source => ({
  needs: [join(PUBLIC, folder)],
  member: (name) => ({
    name,
    prepare: () => ['solve', ...(lookUp(name)?.paths ?? [])],
    published: () => lookUp(name)?.published,
  }),
});

const written = (folder: string): Source => ({
  needs: [join(PUBLIC, folder), WRITER],
  member: (name) => ({
    name,
    prepare: (into) => [
      'solve',
      execFileSync('python3', [WRITER, name, into], { encoding: 'utf8' }).trim(),
    ],
    published: () => lookUp(name)?.published,
  }),
});

const fixture: Source = {
  needs: [],
  member: (name) => ({ name, prepare: () => ['solve', `test/fixtures/smps/${name}.cor`] }),
};

const locationAsSmps: Source = {
  needs: [join(PUBLIC, 'scflp')],
  member: (name) => ({
    name,
    async prepare(folder) {
      const { core, time, stoch } = await exportModel(facilityLocation(name), { format: 'smps' });
      for (const [ending, text] of Object.entries({ cor: core, tim: time, sto: stoch })) {
        writeFileSync(join(folder, `location.${ending}`), text);
      }
      return ['solve', join(folder, 'location.cor')];
    },
    published: () => scflpPublished(name),
  }),
};

const locationAsNetwork: Source = {
  needs: locationAsSmps.needs,
  member: (name) => ({
    name: `${name}.network`,
    prepare(folder) {
      const path = join(folder, 'location.json');
      writeFileSync(path, JSON.stringify(scflpNetwork(name)));
      return ['solve', path, '--objective', 'cost'];
    },
    published: () => scflpPublished(name),
  }),
};

function family(name: string, label: string, source: Source, all: string[], usual = all): Family {
  return {
    name,
    label,
    members: all.map(source.member),
    usual: usual.map((one) => source.member(one).name),
    missing: source.needs.find((path) => !existsSync(path)),
  };
}

/** Nine settings of fixed costs and capacities, at three correlations of demand. */
function networkDesign(name: string, scenarios: number, settings = [3, 6, 9]): Family {
  const member = (setting: number, correlation: number): string =>
    `${name}.${setting}-${correlation}-${scenarios}`;
  const all = [1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((k) => [0, 0.2, 0.8].map((c) => member(k, c)));
  const usual = settings.map((setting) => member(setting, 0.2));
  return family(name, `\`${name}\`, ${scenarios} scenarios`, written('r-network'), all, usual);
}

function locationWithCvar(scenarios: number, usual: number[]): Family {
  const names = (...sets: number[]): string[] => sets.map((set) => `flcvar-cap${set}-${scenarios}`);
  return family(
    `flcvar-${scenarios}`,
    `\`flcvar\`, ${scenarios.toLocaleString('en')} scenarios`,
    written('flcvar'),
    names(41, 42, 43, 44, 61, 62, 63, 64, 71, 72, 73, 74),
    names(...usual),
  );
}

const SNIP = [0, 1, 2, 3, 4].flatMap((k) =>
  [30, 50, 70, 90].map((budget) => `snip-${k}-${budget}`),
);
const cargo = (...sizes: number[]): string[] => sizes.map((size) => `4node-${size}`);
const LOCATIONS = [1, 2, 3, 4, 5].map((k) => `f25-c50-s64-r10-${k}`).concat('f25-c50-s1024-r10-1');

const servers = (name: string, ...scenarios: number[]): Family =>
  family(
    name,
    `\`${name}\``,
    listed('siplib/sslp'),
    scenarios.map((count) => `${name}_${count}`),
  );
const alone = (name: string, folder: string): Family =>
  family(name, `\`${name}\``, listed(`siplib/${folder}`), [name]);
const KNAPSACKS = Array.from({ length: 10 }, (_, k) => `smkp_${k + 1}`);
const LARGE_SERVERS = ['20_100', '30_70', '40_50', '50_40'].map((size) => `sslp1_${size}_50`);

const INTEGER_RECOURSE = [
  alone('sslp_5_25_100', 'sslp'),
  servers('sslp_15_45', 5, 10, 15),
  ...[50, 100, 500, 1000, 2000].map((count) => alone(`sslp_10_50_${count}`, 'sslp')),
  family('smkp', '`smkp`', listed('siplib/smkp'), KNAPSACKS, KNAPSACKS.slice(0, 3)),
  family(
    'sslp1',
    '`sslp1_*_50`',
    written('sslp-chen-luedtke'),
    LARGE_SERVERS,
    LARGE_SERVERS.slice(0, 3),
  ),
  alone('sizes3', 'sizes'),
  alone('dcap233_200', 'dcap'),
];

export const GENERAL_FAMILIES: Family[] = [
  networkDesign('r04', 16, [1, 2, 3, 4, 5, 6, 7, 8, 9]),
  networkDesign('r05', 64),
  networkDesign('r08', 16),
  locationWithCvar(100, [41, 62, 73]),
  locationWithCvar(1000, [41]),
  family('snip', '`snip`', written('snip'), SNIP, ['snip-0-30', 'snip-1-50', 'snip-2-70']),
  family('rand2-2000', '`rand2-2000`', listed('smps/splib/rand'), ['rand2-2000']),
  family('semi', '`semi`', listed('siplib/semi'), ['semi2', 'semi3', 'semi4'], ['semi2']),
  family('storm', '`stormG2_1000`', listed('smps/splib/posts/storm'), ['stormG2_1000']),
  family(
    '4node',
    '`4node`',
    listed('smps/splib/slptestset/cargo'),
    cargo(128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768),
    cargo(8192),
  ),
  family('scflp', '`scflp`, as SMPS', locationAsSmps, LOCATIONS, LOCATIONS.slice(0, 3)),
  {
    ...family(
      'scflp-network',
      '`scflp`, as networks',
      locationAsNetwork,
      [...LOCATIONS, 'f100-c100-s256-r5-1'],
      LOCATIONS.slice(0, 3),
    ),
    isExtra: true,
  },
  ...INTEGER_RECOURSE.map((one) => ({ ...one, isExtra: true })),
  family('design-60', '`design-60`', fixture, ['design-60']),
  family('expansion-100', '`expansion-100`', fixture, ['expansion-100']),
];
