/** Another commit of this repository, as a baseline. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { ROOT } from '../support/borrowed.js';
import { UsageError } from '../support/flags.js';

const CACHE = join(ROOT, '.bench', 'releases');

const mainOf = (folder: string): string => resolve(folder, 'dist', 'cli', 'main.js');

/** @param given A commit, or the folder of a checkout that is already built. */
export function findRelease(given: string): { label: string; main: string } {
  if (existsSync(mainOf(given))) return { label: basename(resolve(given)), main: mainOf(given) };
  const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${given}^{commit}`];
  const { status, stdout } = spawnSync('git', args, { cwd: ROOT, encoding: 'utf8' });
  if (status !== 0) throw new UsageError(`${given} is neither a commit nor a built checkout`);
  const commit = stdout.trim();
  const folder = join(CACHE, commit);
  if (!existsSync(folder)) install(commit, folder);
  return { label: commit.slice(0, 7), main: mainOf(folder) };
}

/** The folder gets its name last, so that a build that broke off is never taken for a whole one. */
function install(commit: string, folder: string): void {
  console.error(`Installing and building ${commit} in ${folder}`);
  const draft = `${folder}.partial`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true });
  const run = (cwd: string, program: string, ...args: string[]): void => {
    execFileSync(program, args, { cwd, stdio: ['ignore', process.stderr, process.stderr] });
  };
  run(ROOT, 'git', 'archive', '--output', join(draft, 'source.tar'), commit);
  run(draft, 'tar', '-xf', 'source.tar');
  run(draft, 'npm', 'ci', '--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund');
  run(draft, 'npm', 'run', 'build');
  renameSync(draft, folder);
}
