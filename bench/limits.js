/**
 * How long after its limit a run ends. It needs a build.
 *   node bench/limits.js [--limit SECONDS] [--workers N] [--abort] [--only TEXT] [--dist FOLDER]
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { COMMAND_LINE, LIBRARY } from './limits/cases.js';
import { heading, line } from './markdown.js';

const { values: flags } = parseArgs({
  options: {
    limit: { type: 'string', default: '3' },
    workers: { type: 'string', default: '2' },
    abort: { type: 'boolean' },
    only: { type: 'string', default: '' },
    dist: { type: 'string', default: fileURLToPath(new URL('../dist', import.meta.url)) },
    child: { type: 'string' },
  },
});
const limit = Number(flags.limit);
const allowance = Math.max(1, limit / 10);
const secondsSince = (start) => (performance.now() - start) / 1000;

/** In a process of its own, so that one case's garbage does not slow the next. */
async function callLibrary([, command, build, options]) {
  const library = await import(pathToFileURL(resolve(flags.dist, 'index.js')));
  const model = build(library.ModelBuilder);
  const stop = flags.abort ? { signal: AbortSignal.timeout(1000 * limit) } : { timeLimit: limit };
  const start = performance.now();
  const result = await library[command](model, { ...options, ...stop, workers: +flags.workers });
  console.log(JSON.stringify({ ...result, wall: secondsSince(start) }));
}

async function measure(args, interrupt = false) {
  const start = performance.now();
  const timeout = 1000 * (limit + 20 * allowance);
  const stdio = ['ignore', 'pipe', 'ignore'];
  const child = spawn(process.execPath, args, { stdio, timeout, killSignal: 'SIGKILL' });
  const timer = interrupt ? setTimeout(() => child.kill('SIGINT'), 1000 * limit) : undefined;
  const [output] = await Promise.all([text(child.stdout), once(child, 'close')]);
  clearTimeout(timer);
  return { wall: secondsSince(start), ...JSON.parse(output || '{ "status": "no result" }') };
}

function show(name, { wall, status, objective, front, warnings = [] }) {
  const skipped = warnings.flatMap((warning) => /no time to (\w+)/.exec(warning)?.[1] ?? []);
  const hasDesign = typeof objective === 'number' || front?.length > 0;
  line(name, (wall - limit).toFixed(2), status, hasDesign ? 'yes' : 'no', skipped.join(', '));
  if (wall > limit + allowance || status === 'no result') process.exitCode = 1;
}

if (flags.child) await callLibrary(LIBRARY[flags.child]);
else {
  const title = `${flags.abort ? 'An abort' : 'A time limit'} at ${limit} s`;
  heading(title, 'Run', 'Seconds over', 'Status', 'Design', 'No time to');
  for (const [index, [what, command]] of LIBRARY.entries()) {
    const name = `${command}(): ${what}`;
    if (!name.includes(flags.only)) continue;
    show(name, await measure([...process.argv.slice(1), '--child', String(index)]));
  }
  for (const [what, args] of COMMAND_LINE) {
    const name = `lshaped ${args[0]}: ${what}`;
    if (!name.includes(flags.only)) continue;
    const stop = flags.abort ? [] : ['--time-limit', flags.limit];
    const command = [join(flags.dist, 'cli/main.js'), ...args, ...stop];
    show(name, await measure([...command, '--json', '--workers', flags.workers], flags.abort));
  }
}
