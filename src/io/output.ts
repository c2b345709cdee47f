/** Outputs are checked before the work starts, written whole or not at all, and spare the inputs. */
import type { BigIntStats } from 'node:fs';
import * as fs from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../problem/errors.js';
import type { InputIssue } from '../problem/errors.js';
import { fileFailure } from './system-error.js';

export type OutputData = string | Uint8Array | Iterable<string> | AsyncIterable<string>;

/**
 * Checks that each file can be written, is named once, and is none of the inputs by any spelling
 * or link. An input may be a folder, which stands for the tables in it. Nothing is left behind.
 * @throws {InputError} with every path that is at fault.
 */
export async function checkOutputs(
  paths: readonly (string | undefined)[],
  inputs: readonly string[] = [],
): Promise<void> {
  const protectedFiles = await identities(inputs);
  const targets = new Set<string>();
  const issues: InputIssue[] = [];
  for (const path of paths) {
    if (path === undefined) continue;
    try {
      if (path === '') throw InputError.at('output', 'the path is empty');
      const target = await realTarget(path);
      if (targets.has(target)) throw InputError.at(path, 'two outputs name this one file');
      targets.add(target);
      await checkOutput(path, target, protectedFiles);
    } catch (error) {
      const failure = fileFailure(path, 'write', error);
      if (!(failure instanceof InputError)) throw failure;
      issues.push(...failure.issues);
    }
  }
  if (issues.length > 0) throw new InputError(issues);
}

async function checkOutput(path: string, target: string, inputs: Set<string>): Promise<void> {
  const existing = await statusOf(path);
  if (existing?.isDirectory() || path.endsWith(sep) || path.endsWith('/')) {
    throw InputError.at(path, 'cannot write: it is a folder; give a file name');
  }
  if (existing?.isFile() && inputs.has(identity(existing))) {
    throw InputError.at(path, 'this is an input, and is never overwritten; choose another name');
  }
  if (existing) await fs.access(path, fs.constants.W_OK);
  if (existing && !existing.isFile()) return;
  if (!(await statusOf(dirname(target)))) {
    throw InputError.at(path, `cannot write: the folder ${dirname(path)} does not exist`);
  }
  // Only a real attempt shows a read-only disk.
  const probe = temporaryBeside(target);
  await fs.writeFile(probe, '', { flag: 'wx' });
  await fs.rm(probe);
}

/** A reader sees the old file or the whole new one. A failure leaves the old one as it was. */
export async function writeAtomically(path: string, data: OutputData): Promise<void> {
  let temporary: string | undefined;
  try {
    const existing = await statusOf(path);
    // A device or a pipe, such as /dev/stdout, must not be replaced by a file.
    if (existing && !existing.isFile()) return await fs.writeFile(path, data);
    const target = await realTarget(path);
    temporary = temporaryBeside(target);
    await fs.writeFile(temporary, data, { flag: 'wx', flush: true });
    if (existing) await fs.chmod(temporary, Number(existing.mode) & 0o777);
    await fs.rename(temporary, target);
  } catch (error) {
    if (temporary) await fs.rm(temporary, { force: true }).catch(() => undefined);
    throw fileFailure(path, 'write', error);
  }
}

/** Creates a folder with all its files at once. An empty folder may stand there already. */
export async function writeFolderAtomically(
  path: string,
  files: Iterable<readonly [name: string, data: OutputData]>,
): Promise<void> {
  let temporary: string | undefined;
  try {
    const target = await realTarget(path);
    await fs.mkdir((temporary = temporaryBeside(target)));
    for (const [name, data] of files) await fs.writeFile(join(temporary, name), data);
    if (!(await statusOf(target))) return await fs.rename(temporary, target);
    // It may be someone's working directory, so it is filled rather than replaced.
    for (const name of await fs.readdir(temporary)) {
      await fs.rename(join(temporary, name), join(target, name));
    }
    await fs.rmdir(temporary);
  } catch (error) {
    if (temporary) await fs.rm(temporary, { force: true, recursive: true }).catch(() => undefined);
    throw fileFailure(path, 'write', error);
  }
}

/** Undefined if nothing is there. */
export async function statusOf(path: string): Promise<BigIntStats | undefined> {
  try {
    return await fs.stat(path, { bigint: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

export const TABLE_FILE = /^[^.~].*\.(csv|tsv)$/i;

function identity({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

async function identities(inputs: readonly string[]): Promise<Set<string>> {
  const found = new Set<string>();
  const add = async (path: string): Promise<void> => {
    const status = await statusOf(path).catch(() => undefined);
    if (status) found.add(identity(status));
  };
  for (const input of inputs) {
    await add(input);
    const names = await fs.readdir(input).catch(() => []);
    for (const name of names) if (TABLE_FILE.test(name)) await add(join(input, name));
  }
  return found;
}

/** Follows symbolic links, so that the file behind one is replaced and the link stays. */
async function realTarget(path: string): Promise<string> {
  return fs.realpath(path).catch(async () => {
    const folder = await fs.realpath(dirname(path)).catch(() => resolve(dirname(path)));
    return join(folder, basename(path));
  });
}

function temporaryBeside(target: string): string {
  // The global loads on first use. An import would load it for every run that reads a file.
  const random = Buffer.from(crypto.getRandomValues(new Uint8Array(6)));
  return join(dirname(target), `.lshaped-${random.toString('hex')}.tmp`);
}
