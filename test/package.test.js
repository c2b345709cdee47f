/** Installs the package as a user would. It needs npm's cache or its registry, so CI turns it on. */
import { execFile } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { savedResult } from './report/saved.js';
import { ROOT } from './support/cli.js';

const INSTALL_TIMEOUT = 400_000;
const execute = promisify(execFile);
const run = async (cwd, command, ...args) => (await execute(command, args, { cwd })).stdout;

/** What a production install must stay under, lshaped included. */
const MOST = { packages: 80, megabytes: 40 };
/** As the README and the tutorial give it. */
const LINK_COMMAND = 'npm ci && npm link';

async function weightOf(app) {
  const paths = await run(app, 'npm', 'ls', '--all', '--parseable');
  const kibibytes = parseInt(await run(app, 'du', '-sk', 'node_modules'));
  return {
    packages: paths.split('\n').filter((path) => path.includes('node_modules')).length,
    megabytes: (kibibytes * 1024) / 1e6,
  };
}

const COMMONJS = `
const { solve } = require('lshaped');
require('lshaped/network.schema.json');
const instance = JSON.parse(require('node:fs').readFileSync(process.argv[2], 'utf8'));
solve(instance, { scenarios: 2, objective: 'cost', workers: 2 }).then((r) => console.log(r.objective));
`;
const TYPESCRIPT = `
import { ModelBuilder, solve } from 'lshaped';
const result = await solve(new ModelBuilder().firstStage('x', { type: 'binary' }));
export const objective: number | null = result.objective;
// @ts-expect-error There is no such type.
new ModelBuilder().recourse('y', { type: 'binary' }).recourse('z', { type: 'whole' });
`;

describe.skipIf(!process.env.LSHAPED_TEST_INSTALL)('installed outside the checkout', () => {
  let folder, source;
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  /** A repository of the working tree's files, so that no install can touch the checkout. */
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'lshaped-install-'));
    source = join(folder, 'source');
    const listing = await run(
      ROOT,
      'git',
      'ls-files',
      '-z',
      '--cached',
      '--others',
      '--exclude-standard',
    );
    for (const file of listing.split('\0')) {
      const isPackaged = file !== '' && file !== 'node_modules' && existsSync(join(ROOT, file));
      if (isPackaged) cpSync(join(ROOT, file), join(source, file));
    }
    await run(source, 'git', 'init', '-q');
    await run(source, 'git', 'add', '-A');
    const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
    await run(source, 'git', ...author, 'commit', '-qm', 'Snapshot');
  });

  const origins = {
    'npm pack': async () => {
      symlinkSync(join(ROOT, 'node_modules'), join(source, 'node_modules'));
      const output = await run(source, 'npm', 'pack', '--pack-destination', folder);
      return join(folder, output.trim().split('\n').at(-1));
    },
    'a git URL': async () => `git+${pathToFileURL(source)}`,
  };

  it.each(Object.keys(origins))(
    'works from %s',
    async (origin) => {
      const app = join(folder, origin.replaceAll(' ', '-'));
      mkdirSync(app);
      writeFileSync(join(app, 'package.json'), '{ "private": true, "type": "module" }');
      const flags = ['--prefer-offline', '--no-audit', '--no-fund'];
      await run(app, 'npm', 'install', ...flags, await origins[origin]());
      expect(existsSync(join(app, 'node_modules/bullmq'))).toBe(false);
      const { packages, megabytes } = await weightOf(app);
      expect(packages).toBeGreaterThan(1);
      expect(packages).toBeLessThan(MOST.packages);
      expect(megabytes).toBeLessThan(MOST.megabytes);

      const installed = join(app, 'node_modules/lshaped');
      const instance = join(installed, 'instances/ladder/city-30-10-10.json');
      const options = ['--scenarios', '2', '--objective', 'cost', '--workers', '2', '--json'];
      const command = join(app, 'node_modules/.bin/lshaped');
      const cli = JSON.parse(await run(app, command, 'solve', instance, ...options));
      expect(cli.status).toBe('optimal');

      // The coastlines come from a package that only the build has.
      const country = savedResult('solve');
      country.details.places.push({ id: 'far', kind: 'disposal', lat: 45, lon: 20 });
      writeFileSync(join(app, 'country.json'), JSON.stringify(country));
      const report = await execute(command, ['report', 'country.json'], { cwd: app });
      expect(report.stderr).not.toMatch(/warning/i);
      expect(readFileSync(join(app, 'country.html'), 'utf8')).toMatch(/aria-label="geo".*<path/);

      writeFileSync(join(app, 'use.cjs'), COMMONJS);
      expect(Number(await run(app, process.execPath, 'use.cjs', instance))).toBe(cli.objective);

      cpSync(join(installed, 'docs/examples'), join(app, 'examples'), { recursive: true });
      const study = JSON.parse(await run(app, process.execPath, 'examples/newsvendor.js'));
      expect(study.status).toBe('converged');

      writeFileSync(join(app, 'use.ts'), TYPESCRIPT);
      const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
      const settings = ['--noEmit', '--strict', '--module', 'nodenext', '--types', 'node'];
      const types = ['--typeRoots', join(ROOT, 'node_modules/@types')];
      expect(await run(app, process.execPath, compiler, ...settings, ...types, 'use.ts')).toBe('');
    },
    INSTALL_TIMEOUT,
  );

  it(
    'gives a bare command by the method of the README',
    async () => {
      for (const page of ['README.md', 'docs/tutorial.md']) {
        expect(readFileSync(join(ROOT, page), 'utf8')).toContain(LINK_COMMAND);
      }
      const [clone, prefix, work] = ['clone', 'prefix', 'work'].map((name) => join(folder, name));
      await run(folder, 'git', 'clone', '-q', source, clone);
      mkdirSync(work);
      const env = {
        ...process.env,
        PATH: join(prefix, 'bin') + delimiter + process.env.PATH,
        npm_config_prefix: prefix,
        // npm looks for the machine's settings under the prefix, unless it is told where they are.
        npm_config_globalconfig: (await run(folder, 'npm', 'config', 'get', 'globalconfig')).trim(),
        npm_config_prefer_offline: 'true',
        npm_config_audit: 'false',
      };
      const shell = async (cwd, line) => (await execute('sh', ['-c', line], { cwd, env })).stdout;
      await shell(clone, LINK_COMMAND);

      expect((await shell(work, 'command -v lshaped')).trim()).toBe(join(prefix, 'bin/lshaped'));
      await shell(work, 'lshaped init network.xlsx');
      const solved = await shell(work, 'lshaped solve network.xlsx --scenarios 2 --json');
      expect(JSON.parse(solved).status).toBe('optimal');
    },
    INSTALL_TIMEOUT,
  );
});
