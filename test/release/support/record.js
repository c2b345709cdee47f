/**
 * Writes the stored files with a built copy of the release, never with today's code:
 *   node test/release/support/record.js RELEASE/dist/cli/main.js
 */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setImmediate as turn } from 'node:timers/promises';
import { INVOCATIONS, PRINTING_JSON } from './invocations.js';
import { createWorkspace, readJson, STORED } from './workspace.js';

const main = resolve(process.argv[2]);

function run(args, cwd = STORED) {
  const { stdout, stderr, status } = spawnSync(process.execPath, [main, ...args], { cwd });
  if (status === 1 || status === 2) throw new Error(`${args.join(' ')}: ${stderr}`);
  return stdout.toString();
}

for (const name of readdirSync(STORED)) {
  if (name !== 'smps') rmSync(join(STORED, name), { recursive: true });
}
mkdirSync(join(STORED, 'results'));

const listed = (args, pattern) => [...run([...args, '--help']).matchAll(pattern)].map((m) => m[1]);
const commands = listed([], /^ {2}([a-z]+) /gm).filter((command) => command !== 'help');
const flags = commands.map((command) => [command, listed([command], /^ {2}(--[a-z-]+)/gm)]);
writeFileSync(join(STORED, 'flags.json'), `${JSON.stringify(Object.fromEntries(flags))}\n`);

// Converting leaves out the `$schema` of `init`, which is a path of the machine.
run(['init', 'network.xlsx']);
run(['init', 'tables']);
run(['convert', 'network.xlsx', 'network.json']);

const folder = createWorkspace();
const store = (name, result) =>
  writeFileSync(join(STORED, 'results', `${name}.json`), `${JSON.stringify(result)}\n`);

for (const name of ['generate', 'convert', 'sample']) {
  run(INVOCATIONS[name], folder);
  store(name, readJson(folder, `${name}.json`));
}
for (const [name, args] of Object.entries(INVOCATIONS)) {
  if (!PRINTING_JSON.includes(name)) continue;
  writeFileSync(join(STORED, 'results', `${name}.json`), run(args, folder));
}
const optimum = ['solve', 'network.json', '--scenarios', '2', '--objective', 'risk', '--json'];
writeFileSync(join(STORED, 'results', 'network.json'), run(optimum));
cpSync(join(folder, 'finished'), join(STORED, 'finished'), { recursive: true });

// The same study once more, killed when it has stored some of its replications.
const unfinished = join(folder, 'unfinished');
rmSync(unfinished, { recursive: true });
const study = spawn(process.execPath, [main, ...INVOCATIONS['saa-unfinished']], { cwd: folder });
const solved = () => readdirSync(unfinished).filter((name) => /^solve-.*\.json$/.test(name));
while (!existsSync(unfinished) || solved().length < 2) await turn();
study.kill('SIGKILL');
await once(study, 'close');
cpSync(unfinished, join(STORED, 'unfinished'), { recursive: true });
rmSync(folder, { recursive: true });
