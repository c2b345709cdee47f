/**
 * Replaces the two programs in dist/, the command line and a pool thread, by bundles of the same
 * source. Node takes about half a millisecond for each module, and a solve needs some 200 of them.
 * The library stays as tsc wrote it.
 */
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { posix, relative, sep } from 'node:path';
import { build } from 'esbuild';

/** The packages that every solve loads. The others load from node_modules, when they are needed. */
const INLINED = ['@noble/hashes', 'commander', 'fastest-levenshtein', 'seedrandom'];
/** The bytecode covers the functions that this run calls. */
const SAMPLE_RUN = ['solve', 'instances/yu2020-example.json', '--scenarios=2', '--workers=1'];

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const external = Object.keys({ ...dependencies, ...peerDependencies }).filter(
  (name) => !INLINED.includes(name),
);
const COMMON = { bundle: true, platform: 'node', target: 'node20.19', logLevel: 'warning' };

/**
 * Gives each module the address of its own file in dist/, from which it finds other files.
 * @param base Code for the address of the bundle, which lies one folder below dist/.
 * @param load The function that imports a package or an oracle.
 */
function relocate(base, load) {
  const setup = ({ onLoad, onResolve }) => {
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const built = posix.join('..', ...relative('src', path).replace(/ts$/, 'js').split(sep));
      const contents = readFileSync(path, 'utf8')
        .replaceAll('import.meta.url', `new URL('${built}', ${base}).href`)
        .replace(/(?<=await )import(?=\((?!'\.))/g, load);
      return { contents, loader: 'ts' };
    });
    // They are built on their own, with their data.
    const path = '../report/charts/coastlines.js';
    onResolve({ filter: /\/coastlines\.js$/ }, () => ({ path, external: true }));
  };
  return { name: 'relocate', setup };
}

/** commander and seedrandom require these as they load, for features that are never used here. */
const deferredBuiltIns = {
  name: 'deferred-built-ins',
  setup({ onLoad, onResolve }) {
    const namespace = 'deferred';
    onResolve({ filter: /^(node:child_process|crypto)$/ }, ({ path, importer }) =>
      /node_modules.(commander|seedrandom)\b/.test(importer) ? { path, namespace } : undefined,
    );
    onLoad({ filter: /./, namespace }, ({ path }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, key) => require('${path}')[key] });`,
    }));
  },
};

/** esbuild escapes all but regular expressions. One wide character makes a text far slower to read. */
function asAscii(code) {
  const escape = (wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return code.replace(/[\x80-\uffff]/g, escape);
}

function licenceOf(name) {
  const folder = `node_modules/${name}`;
  const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
  if (file) return readFileSync(`${folder}/${file}`, 'utf8');
  return readFileSync(`${folder}/README.md`, 'utf8').split(/^LICENSE.*\n-+$/m)[1];
}

rmSync('dist/bundled', { recursive: true, force: true });
mkdirSync('dist/bundled', { recursive: true });
const licences = INLINED.map((name) => `${name}\n\n${licenceOf(name).trim()}\n`);
writeFileSync('dist/bundled/LICENSES.txt', licences.join('\n\n'));

const [, cli] = await Promise.all([
  build({
    ...COMMON,
    entryPoints: ['src/pipeline/thread-entry.ts'],
    outfile: 'dist/pipeline/thread-entry.js',
    format: 'esm',
    minifyWhitespace: true,
    lineLimit: 200,
    external,
    plugins: [relocate('import.meta.url', 'import')],
  }),
  build({
    ...COMMON,
    entryPoints: ['src/cli/main.ts'],
    write: false,
    // Unlike a module, it loads a package only when the code that needs it runs.
    format: 'cjs',
    banner: { js: "(function (require, bundleAddress, importPackage) {'use strict';" },
    footer: { js: '})' },
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'none',
    external,
    plugins: [relocate('bundleAddress', 'importPackage'), deferredBuiltIns],
  }),
  build({
    ...COMMON,
    entryPoints: ['src/cli/launch.ts'],
    outfile: 'dist/cli/main.js',
    format: 'esm',
  }),
]);
writeFileSync('dist/bundled/cli.js', asAscii(cli.outputFiles[0].text));

const RECORD = `import { writeFileSync } from 'node:fs';
import { BYTECODE, compileBundle, runBundle } from './dist/cli/bundle.js';
const script = compileBundle();
process.on('exit', () => writeFileSync(BYTECODE, script.createCachedData()));
runBundle(script);`;
const { status } = spawnSync(
  process.execPath,
  ['--input-type=module', '--eval', RECORD, ...SAMPLE_RUN],
  { stdio: 'ignore', timeout: 60_000 },
);
if (status !== 0) console.warn(`The sample run failed: lshaped ${SAMPLE_RUN.join(' ')}`);
