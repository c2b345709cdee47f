import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { loadModel, solve } from '../../dist/index.js';
import { asFromLibrary, ROOT, runJson, withoutSeconds } from '../support/cli.js';

const EXAMPLE = 'instances/yu2020-example.json';
const SMALL = ['--scenarios=2', '--objective=cost'];
const NOTE_LOADS = fileURLToPath(new URL('support/note-loads.cjs', import.meta.url));

async function run(args, nodeOptions = '') {
  const NODE_OPTIONS = `--require ${JSON.stringify(NOTE_LOADS)} ${nodeOptions}`;
  const { result, stderr } = await runJson(args, { env: { ...process.env, NODE_OPTIONS } });
  return { result: withoutSeconds(result), ...JSON.parse(stderr.split('\n').at(-1)) };
}

test('a small solve needs no thread and no package, and agrees with any number of workers', async () => {
  const { result, threads, files } = await run(['solve', EXAMPLE, ...SMALL, '--workers=3']);
  expect({ threads, files }).toEqual({ threads: 0, files: [] });
  const model = await loadModel(`${ROOT}/${EXAMPLE}`);
  for (const workers of [1, 3]) {
    const threaded = await solve(model, { scenarios: 2, objective: 'cost', workers });
    expect(asFromLibrary(result)).toEqual(withoutSeconds(threaded));
  }
});

test.each([
  ['the monolithic method', ['solve', EXAMPLE, ...SMALL, '--method=monolithic']],
  ['a large sample', ['evaluate', EXAMPLE, '--open=d1', '--scenarios=300', '--objective=cost']],
  ['a folder of tables', ['solve', 'test/fixtures/release-89f2684/tables', ...SMALL]],
])('%s starts the threads', async (_, args) => {
  expect((await run([...args, '--workers=2'])).threads).toBeGreaterThanOrEqual(2);
});

test('V8 takes the bytecode, and the command line runs where it does not', async () => {
  const script = `import { readFileSync } from 'node:fs';
    import { BYTECODE, compileBundle } from './dist/cli/bundle.js';
    console.log(compileBundle(readFileSync(BYTECODE)).cachedDataRejected);`;
  const isRejected = (...flags) =>
    spawnSync(process.execPath, [...flags, '--input-type=module', '--eval', script], {
      cwd: ROOT,
      encoding: 'utf8',
    }).stdout;
  const otherFlag = '--max-old-space-size=999';
  expect([isRejected(), isRejected(otherFlag)]).toEqual(['false\n', 'true\n']);
  const args = ['solve', EXAMPLE, ...SMALL];
  expect((await run(args, otherFlag)).result).toEqual((await run(args)).result);
});

test('the bundles come with the licences of the packages in them', () => {
  const text = readFileSync(`${ROOT}/dist/bundled/LICENSES.txt`, 'utf8');
  expect(text.match(/Permission is hereby granted/g)).toHaveLength(4);
});
