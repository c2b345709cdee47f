import { execFile } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';

const APP = `import { ModelBuilder, solve } from 'lshaped';
const model = new ModelBuilder()
  .firstStage('x', { cost: 1 })
  .recourse('y', { cost: 3 })
  .constraint('d', { x: 1, y: 1 }, { min: 'd' })
  .scenarios([{ values: { d: 1 } }, { values: { d: 2 } }]);
solve(model, { workers: 1 }).then(({ objective }) => console.log(objective));`;

let folder;

/** An application with the package and its dependencies installed, but not the optional peers. */
beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'lshaped-bundle-'));
  const modules = join(folder, 'app/node_modules');
  for (const name of ['dist', 'package.json']) {
    cpSync(join(ROOT, name), join(modules, 'lshaped', name), { recursive: true });
  }
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  for (const name of Object.keys(dependencies)) {
    mkdirSync(dirname(join(modules, name)), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(modules, name), 'junction');
  }
  writeFileSync(join(folder, 'app/main.js'), APP);
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

async function runBundle(path, options) {
  const outfile = join(folder, path);
  const entryPoints = [join(folder, 'app/main.js')];
  const settings = { entryPoints, outfile, bundle: true, platform: 'node', logLevel: 'silent' };
  const { warnings } = await build({ ...settings, ...options });
  expect(warnings).toEqual([]);
  return promisify(execFile)(process.execPath, [outfile]).catch((failure) => failure);
}

describe.each([
  ['esm', 'mjs'],
  ['cjs', 'cjs'],
])('a bundle in %s', (format, ending) => {
  test.each([
    ['beside node_modules', 'app/bundle', false],
    ['minified and elsewhere', 'elsewhere/bundle', true],
  ])('%s says to keep lshaped external', async (_, path, minify) => {
    const { code, stderr } = await runBundle(`${path}.${ending}`, { format, minify });
    expect(stderr).toMatch(/LshapedError\]?: lshaped cannot run .*--external:lshaped/);
    expect(stderr.length).toBeLessThan(5000);
    expect(code).toBe(1);
  });

  test('runs with lshaped external', async () => {
    const options = { format, minify: true, external: ['lshaped'] };
    const { stdout } = await runBundle(`app/out/bundle.${ending}`, options);
    expect(stdout).toBe('2\n');
  });
});
