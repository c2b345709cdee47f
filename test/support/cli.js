import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Starts the built CLI in the repository's root. `finished` gives its exit code and its output. */
export function startCli(args, options = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd: ROOT, ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  const finished = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ code, ...output }));
  });
  return { child, finished };
}

export function runCli(args, options) {
  return startCli(args, options).finished;
}

/** Runs a command with `--json --quiet`, and adds the parsed `result`. */
export async function runJson(args, options) {
  const run = await runCli([...args, '--json', '--quiet'], options);
  if (run.stdout === '') throw new Error(`exit ${run.code} without a result: ${run.stderr}`);
  return { ...run, result: JSON.parse(run.stdout) };
}

/** A result without its timings: the part that must be the same on every run. */
export function withoutSeconds(result) {
  return JSON.parse(
    JSON.stringify(result, (key, value) => (key === 'seconds' ? undefined : value)),
  );
}

/** What the library gives for the run that printed this result. */
export function asFromLibrary(result) {
  return withoutSeconds({ ...result, model: { ...result.model, file: undefined } });
}
