/** The commands that make, check and convert networks, as a user runs them. */
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  planningInstance,
  scratch,
  scratchFile,
  smallInstance,
  tablesWith,
} from '../../formats/network/support.js';
import { runCli, runJson } from '../../support/cli.js';
import { PUBLIC, hasPublic } from '../../support/public.js';

const EXAMPLE = 'instances/yu2020-example.json';
const OUTBREAK = 'instances/outbreak-example.json';
const QUICK = ['--objective', 'cost', '--workers', '1'];

async function solved(...args) {
  const { code, result } = await runJson(['solve', ...args, ...QUICK]);
  expect(code).toBe(0);
  return { open: result.open, objectives: result.objectives, bound: result.bound };
}

describe('init and convert', () => {
  it('write a template that solves as it is, the same in each format', async () => {
    const folder = scratch();
    const paths = ['network.xlsx', 'tables', 'network.json'].map((name) => join(folder, name));
    expect((await runCli(['init'], { cwd: folder })).code).toBe(0);
    expect((await runCli(['convert', paths[0], paths[1]])).stderr).toBe('');
    expect((await runCli(['init', paths[2]])).code).toBe(0);
    const [first, ...others] = await Promise.all(
      paths.map((path) => solved(path, '--scenarios', '5')),
    );
    expect(first.objectives.risk).toBeGreaterThan(0);
    expect(others).toEqual([first, first]);
    const { $schema } = JSON.parse(readFileSync(paths[2], 'utf8'));
    expect(readFileSync(new URL($schema), 'utf8')).toContain('lshaped-network/1');
  });

  it('carry a planning case through a workbook and tables, back to the same JSON', async () => {
    const folder = scratch();
    const paths = [
      'test/fixtures/planning/plan-201.json',
      ...['plan.xlsx', 'tables', 'plan.json'].map((name) => join(folder, name)),
    ];
    for (const [k, to] of paths.slice(1).entries()) {
      expect(await runCli(['convert', paths[k], to])).toMatchObject({ code: 0, stderr: '' });
    }
    expect(JSON.parse(readFileSync(paths[3], 'utf8'))).toEqual(
      JSON.parse(readFileSync(paths[0], 'utf8')),
    );
  });

  it("leave a user's files alone", async () => {
    const path = scratchFile('mine.json', readFileSync(EXAMPLE));
    const tables = tablesWith({});
    const refused = [
      [['init', path], '--force'],
      [['convert', path, path, '--force'], 'this is an input'],
      [['convert', path, tables, '--force'], 'new or empty folder'],
    ];
    for (const [args, text] of refused) {
      expect(await runCli(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(text) });
    }
    expect(readFileSync(path)).toEqual(readFileSync(EXAMPLE));
    expect(readdirSync(tables)).not.toContain('settings.csv');
  });
});

describe('check', () => {
  it('summarises a network', async () => {
    const { code, result } = await runJson(['check', EXAMPLE]);
    expect(code).toBe(0);
    expect(result).toMatchObject({ format: 'lshaped-check/1', status: 'valid', scenarios: null });
    expect(result.network.wastes).toEqual([
      { id: 'waste', generation: 6000, recyclableFraction: expect.closeTo(0.3) },
    ]);
    expect(result.network.echelons[0]).toEqual({
      echelon: 'treatment',
      sites: 5,
      candidates: 5,
      capacity: 12857,
    });
  });

  it('exits 2 for bad input, and passes the reading flags on', async () => {
    const folder = tablesWith({
      sources: 'id,density,clinical,solvent\ng1,1,500,"1,234"\ng2,1,500,0\n',
    });
    expect(await runCli(['check', folder])).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('--decimal-mark'),
    });
    const { result } = await runJson([
      'check',
      folder,
      '--decimal-mark',
      'point',
      '--site-radius-km',
      '2',
    ]);
    expect(result.network.wastes[1].generation).toBe(1234);
    expect(result.network.exposure).toEqual({ corridorKm: 1.6, siteRadiusKm: 2 });
  });

  it('exits 3 with the reason, as solve does, when no design can exist', async () => {
    const path = scratchFile(
      'short.json',
      JSON.stringify(smallInstance({ sources: [{ id: 'g', generation: { w: 250 } }] })),
    );
    for (const args of [
      ['check', path],
      ['solve', path, ...QUICK],
    ]) {
      const { code, stdout } = await runCli(args);
      expect(code).toBe(3);
      expect(stdout).toContain('treatment capacity for "w" is short by 50');
    }
  });

  it.skipIf(!hasPublic)('summarises SMPS', async () => {
    const { code, stdout } = await runCli(['check', join(PUBLIC, 'smps/dsp/farmer.cor')]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/first +3 [^]*3 scenarios/);
  });
});

describe('sample', () => {
  it.each([
    [EXAMPLE, 'monte-carlo'],
    ['instances/wuhan-reconstruction.json', 'latin-hypercube'],
    [OUTBREAK, 'monte-carlo'],
  ])('prints for %s an instance that solves to the same result', async (path, method) => {
    const flags = ['--scenarios', '7', '--seed', 'x', '--sampling', method];
    const { stdout } = await runCli(['sample', path, ...flags]);
    expect(stdout).not.toContain('uniform');
    expect(await solved(scratchFile('sample.json', stdout))).toEqual(await solved(path, ...flags));
  });

  it.each(['sample.json', 'sample.xlsx', 'tables'])(
    'keeps every field for planning in %s',
    async (name) => {
      const path = scratchFile('plan.json', JSON.stringify(planningInstance()));
      const [out, flags] = [join(scratch(), name), ['--scenarios', '12', '--seed', 'x']];
      expect(await runCli(['sample', path, ...flags, '--out', out])).toMatchObject({
        code: 0,
        stderr: expect.stringMatching(/^warning: No route reaches "r".*\n.* residue from "u".*\n$/),
      });
      const [sampled, drawn] = await Promise.all([solved(out), solved(path, ...flags)]);
      expect(sampled).toEqual(drawn);
      expect(drawn.open).toContainEqual(expect.stringMatching(/^t:burn:/));
    },
  );
});

describe('the outbreak example', () => {
  const overflowOf = async (change, objective) => {
    const instance = JSON.parse(readFileSync(OUTBREAK, 'utf8'));
    change(instance);
    const path = scratchFile('orrin.json', JSON.stringify(instance));
    const flags = ['--objective', objective, '--scenarios', '50', '--sampling', 'latin-hypercube'];
    const { result } = await runJson(['solve', path, ...flags, '--workers', '1']);
    return result.details.overflow.probability;
  };
  const withoutOutages = ({ treatment }) => {
    for (const { options } of treatment) delete options[0].availability;
  };

  it.each(['cost', 'risk'])(
    'overflows in an outbreak, and in no calm year, for %s',
    async (objective) => {
      const calm = (instance) => {
        withoutOutages(instance);
        instance.factors[0].value = 1;
      };
      expect(await overflowOf(calm, objective)).toBe(0);
      expect(await overflowOf(withoutOutages, objective)).toBeCloseTo(0.02, 9);
    },
  );
});

describe('generate', () => {
  it('makes the same network from the same seed, at the size asked for', async () => {
    const make = async (seed) =>
      (
        await runCli([
          'generate',
          '--family',
          'mixed',
          '--sources',
          '7',
          '--recycling',
          '2',
          '--seed',
          seed,
        ])
      ).stdout;
    const [first, again, other] = await Promise.all(['a', 'a', 'b'].map(make));
    expect(again).toBe(first);
    expect(JSON.parse(other).sources).not.toEqual(JSON.parse(first).sources);
    expect(JSON.parse(first)).toMatchObject({ sources: { length: 7 }, recycling: { length: 2 } });
  });

  it('refuses a size that could not be read back', async () => {
    const run = await runCli(['generate', '--sources', '1000000000']);
    expect(run).toMatchObject({ code: 2, stderr: expect.stringContaining('over the limit') });
  });
});
