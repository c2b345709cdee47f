import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { MAIN, ROOT } from '../support/cli.js';

const FLAG = '--disable-wasm-trap-handler';
const CLI = [MAIN, 'solve', 'instances/yu2020-example.json', '--scenarios=2', '--objective=cost'];
const WITH_HIGHS = [...CLI, '--method=monolithic'];
const LIBRARY = [
  '--input-type=module',
  '--eval',
  `import { LshapedError, ModelBuilder, solve } from 'lshaped';
  const model = new ModelBuilder()
    .firstStage('x', { cost: 1 })
    .recourse('y', { cost: 3 })
    .constraint('d', { x: 1, y: 1 }, { min: 'd' })
    .scenarios([{ values: { d: 1 } }, { values: { d: 2 } }]);
  await solve(model, { workers: 2 }).then(
    ({ objective }) => console.log(objective),
    (error) => console.log(error instanceof LshapedError, error.message),
  );`,
];

function limited(gigabytes, args, NODE_OPTIONS = '') {
  const script = `ulimit -v ${gigabytes * 2 ** 20} && exec "$@"`;
  const options = { cwd: ROOT, encoding: 'utf8', env: { ...process.env, NODE_OPTIONS } };
  return spawnSync('sh', ['-c', script, 'sh', process.execPath, ...args], options);
}

const hasLimit = process.platform === 'linux' && limited(1, ['--eval', '']).status === 0;
/** Not every build of Node reserves more than a memory holds. */
const reserves =
  hasLimit && limited(6, ['--eval', 'new WebAssembly.Memory({ initial: 1 })']).status !== 0;

const ADVICE = `set NODE_OPTIONS=${FLAG} in the environment, or run "node ${FLAG} …"`;

function expectRefusal({ status, stderr }, text) {
  expect(stderr).toMatch(/^error: [^\n]+\n$/);
  expect(stderr).toContain(text);
  expect(stderr).toContain(ADVICE);
  expect(status).toBe(1);
}

describe.skipIf(!hasLimit)('under ulimit -v', () => {
  test.skipIf(!reserves)('the command line names the flag that WebAssembly needs', () => {
    expectRefusal(limited(6, [...WITH_HIGHS, '--quiet']), 'WebAssembly cannot reserve its memory');
  });

  test.skipIf(!reserves)('so does the library', () => {
    const { stdout, stderr } = limited(6, LIBRARY);
    expect(stdout).toMatch(/^true WebAssembly cannot reserve its memory/);
    expect(stdout).toContain(ADVICE);
    expect(stderr).toBe('');
  });

  test('a small solve needs no WebAssembly, and so no flag', () => {
    expect(limited(6, CLI).stdout).toMatch(/^Optimal/);
  });

  test('the flag works on threads, given either way', () => {
    expect(limited(6, [...WITH_HIGHS, '--workers=2'], FLAG).stdout).toMatch(/^Optimal/);
    expect(limited(6, [FLAG, ...LIBRARY]).stdout).toBe('2\n');
  });

  test('no more threads start than have room', () => {
    const script = `console.log(require('lshaped').createSolver({ workers: 64 }).workers)`;
    expect(limited(4, ['--eval', script], FLAG).stdout).toBe('1\n');
  });

  test('a limit without room for one is refused, where V8 would abort', () => {
    expectRefusal(limited(1, CLI), 'too little to start a thread');
  });
});
