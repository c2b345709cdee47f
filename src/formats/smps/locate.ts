/** Finds the three files of an SMPS problem from what the user gave. */
import { readdir } from 'node:fs/promises';
import { basename, dirname, extname, isAbsolute, join } from 'node:path';
import { statusOf } from '../../io/output.js';
import { readText, type TextOptions } from '../../io/text.js';
import { InputError } from '../../problem/errors.js';
import type { SmpsFiles } from './parse.js';

/** For each file, in order of preference. */
const EXTENSIONS = [
  ['.cor', '.core', '.mps'],
  ['.tim', '.time'],
  ['.sto', '.stoch', '.stoc'],
];
const ROLES = ['core', 'time', 'stoch'];
const LIST = '.smps';

export interface Located {
  files: SmpsFiles<string>;
  /** The files, and the list that named them. */
  inputs: string[];
}

/** Undefined when the paths do not name an SMPS problem. */
export async function locateSmps(
  paths: readonly string[],
  options: TextOptions = {},
): Promise<Located | undefined> {
  if (paths.length === 3) return { files: byRole(paths), inputs: [...paths] };
  if (paths.length !== 1) {
    const message = `expected one path, or the three files of an SMPS problem, but got ${paths.length}`;
    throw InputError.at('model', message);
  }
  const [path] = paths;
  const status = await statusOf(path).catch(() => undefined);
  if (status?.isDirectory()) return undefined;
  if (extname(path).toLowerCase() === LIST) return fromList(path, options);
  const role = roleOf(path);
  if (role < 0 && status) return undefined;

  const stem = role < 0 ? basename(path) : basename(path, extname(path));
  const found = await siblings(dirname(path), stem);
  if (role < 0 && found.every((file) => file === undefined)) return undefined;
  if (role >= 0 && !status) throw InputError.at(path, 'cannot read: there is no such file');
  if (role >= 0) found[role] = path;
  const missing = found.indexOf(undefined);
  if (missing >= 0) {
    const expected = `${ROLES[missing]} file ${stem}${EXTENSIONS[missing][0]}`;
    throw InputError.at(
      path,
      `there is no ${expected} beside it; give the core, time and stoch files as three paths`,
    );
  }
  return { files: byRole(found as string[]), inputs: found as string[] };
}

function roleOf(path: string): number {
  return EXTENSIONS.findIndex((endings) => endings.includes(extname(path).toLowerCase()));
}

/** Each file takes the role that its extension shows, and the others fill the rest in order. */
function byRole(paths: readonly string[]): SmpsFiles<string> {
  const shown = ROLES.map((_, role) => paths.findIndex((path) => roleOf(path) === role));
  const others = paths.filter((_, i) => !shown.includes(i));
  const [core, time, stoch] = shown.map((i) => (i >= 0 ? paths[i] : (others.shift() as string)));
  return [core, time, stoch];
}

async function siblings(folder: string, stem: string): Promise<(string | undefined)[]> {
  const names = await readdir(folder).catch((): string[] => []);
  return EXTENSIONS.map((endings) => {
    const wanted = endings.map((ending) => stem + ending);
    const name =
      wanted.find((exact) => names.includes(exact)) ??
      names.find((other) => wanted.some((exact) => exact.toLowerCase() === other.toLowerCase()));
    return name && join(folder, name);
  });
}

async function fromList(path: string, options: TextOptions): Promise<Located> {
  const names = (await readText(path, options))
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '' && !/^[*#]/.test(line));
  if (names.length !== 3) {
    const message = `expected three lines that name the core, time and stoch files, but found ${names.length}`;
    throw InputError.at(path, message);
  }
  const files = byRole(names.map((name) => (isAbsolute(name) ? name : join(dirname(path), name))));
  return { files, inputs: [path, ...files] };
}
