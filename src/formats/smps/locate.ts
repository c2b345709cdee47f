/** Finds the three files of an SMPS problem from what the user gave. */
import { readdir } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { splitName } from '../../io/compression.js';
import { statusOf } from '../../io/output.js';
import { readText, type TextOptions } from '../../io/text.js';
import { InputError } from '../../problem/errors.js';
import type { SmpsFiles } from './parse.js';

/** For each file, in order of preference. A core in LP format is found so that its error can say so. */
const EXTENSIONS = [
  ['.cor', '.core', '.mps', '.lp'],
  ['.tim', '.time'],
  ['.sto', '.stoch', '.stoc'],
];
const ROLES = ['core', 'time', 'stoch'];
const LIST = '.smps';
const GIVE_PATHS = 'give the core, time and stoch files as three paths';
const MOST_LISTED = 10;

export interface Located {
  files: SmpsFiles<string>;
  /** The files, and the list that named them. */
  inputs: string[];
  warning?: string;
}

/**
 * Undefined when the paths do not name an SMPS problem.
 * @param isOtherModel Whether a folder with these names in it holds another kind of model.
 */
export async function locateSmps(
  paths: readonly string[],
  options: TextOptions,
  isOtherModel: (names: string[]) => Promise<boolean>,
): Promise<Located | undefined> {
  if (paths.length === 3) return { files: byRole(paths), inputs: [...paths] };
  if (paths.length !== 1) {
    const message = `expected one path, or the three files of an SMPS problem, but got ${paths.length}`;
    throw InputError.at('model', message);
  }
  const [path] = paths;
  const status = await statusOf(path).catch(() => undefined);
  if (status?.isDirectory()) {
    const names = (await filesIn(path)).filter((name) => !name.startsWith('.'));
    const own = names.filter((name) => roleOf(name) >= 0 || isList(name));
    if (own.length === 0 || (await isOtherModel(names))) return undefined;
    return fromFolder(path, own, options);
  }
  if (isList(path)) return fromList(path, options);
  const role = roleOf(path);
  if (role < 0 && status) return undefined;

  const { stem, packing } = role < 0 ? { stem: basename(path), packing: '' } : splitName(path);
  const folder = dirname(path);
  const found = withStem(await filesIn(folder), stem, packing).map((n) => n && join(folder, n));
  if (role < 0 && found.every((file) => file === undefined)) return undefined;
  if (role >= 0 && !status) throw InputError.at(path, 'cannot read: there is no such file');
  if (role >= 0) found[role] = path;
  const missing = found.indexOf(undefined);
  if (missing >= 0) {
    const expected = `${ROLES[missing]} file ${stem}${EXTENSIONS[missing][0]}`;
    throw InputError.at(path, `there is no ${expected} beside it; ${GIVE_PATHS}`);
  }
  return { files: byRole(found as string[]), inputs: found as string[] };
}

function roleOf(path: string): number {
  const { ending } = splitName(path);
  return EXTENSIONS.findIndex((endings) => endings.includes(ending));
}

function isList(path: string): boolean {
  return splitName(path).ending === LIST;
}

/** Each file takes the role that its extension shows, and the others fill the rest in order. */
function byRole(paths: readonly string[]): SmpsFiles<string> {
  const shown = ROLES.map((_, role) => paths.findIndex((path) => roleOf(path) === role));
  const others = paths.filter((_, i) => !shown.includes(i));
  const [core, time, stoch] = shown.map((i) => (i >= 0 ? paths[i] : (others.shift() as string)));
  return [core, time, stoch];
}

async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  return entries.flatMap((entry) => (entry.isDirectory() ? [] : entry.name)).sort();
}

/**
 * For each role, the best of the names that have this stem in any letter case.
 * @param packing That of the file which the user named. Its siblings are likely to share it.
 */
function withStem(names: string[], stem: string, packing?: string): (string | undefined)[] {
  const near = names.filter((name) => splitName(name).stem.toLowerCase() === stem.toLowerCase());
  return EXTENSIONS.map((endings, role) => {
    const flaws = (name: string): number[] => {
      const own = splitName(name);
      return [
        Number(own.packing !== (packing ?? own.packing)),
        Number(!name.startsWith(stem + own.ending)),
        endings.indexOf(own.ending),
        Number(own.packing !== '') + Number(own.packing !== '' && own.packing !== '.gz'),
      ];
    };
    return near
      .filter((name) => roleOf(name) === role)
      .sort((a, b) => flaws(a).join().localeCompare(flaws(b).join()))
      .at(0);
  });
}

async function fromFolder(folder: string, names: string[], options: TextOptions): Promise<Located> {
  const stems = new Set(names.map((name) => splitName(name).stem));
  const groups = [...stems].map((stem) => withStem(names, stem));
  const distinct = [...new Map(groups.map((group) => [group.join('/'), group])).values()];
  const whole = distinct.filter((group) => !group.includes(undefined));
  if (whole.length > 1) {
    const cores = listed(whole.map(([core]) => core as string));
    throw InputError.at(folder, `it holds ${whole.length} SMPS problems (${cores}); name one`);
  }
  const lists = names.filter(isList);
  if (whole.length === 0 && lists.length === 1) return fromList(join(folder, lists[0]), options);

  const ofRole = ROLES.map((_, role) => distinct.flatMap((group) => group[role] ?? []));
  // An MPS or LP file beside a core is most likely an export.
  const cores = ofRole[0].filter((name) => splitName(name).ending.startsWith('.cor'));
  if (cores.length > 0) ofRole[0] = cores;
  const chosen = ofRole.map((choices, role) => {
    const name = whole.at(0)?.[role] ?? (choices.length === 1 ? choices[0] : undefined);
    if (name) return name;
    const found =
      choices.length === 0
        ? `no ${ROLES[role]} file (${EXTENSIONS[role][0]}) beside ${listed(names)}`
        : `${choices.length} ${ROLES[role]} files (${listed(choices)})`;
    throw InputError.at(folder, `it holds ${found}; ${GIVE_PATHS}`);
  });
  const inputs = chosen.map((name) => join(folder, name));
  const unread = ofRole.flat().filter((name) => !chosen.includes(name));
  const warning = `${folder}: ${listed(chosen)} are read, and not ${listed(unread)}`;
  return { files: byRole(inputs), inputs, warning: unread.length > 0 ? warning : undefined };
}

function listed(names: string[]): string {
  const more = names.length - MOST_LISTED;
  return names.slice(0, MOST_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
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
  const paths = names.map((name) => (isAbsolute(name) ? name : join(dirname(path), name)));
  const files = byRole(await Promise.all(paths.map(orGzipped)));
  return { files, inputs: [path, ...files] };
}

/** Gzip renames a file, and leaves the list that names it as it was. */
async function orGzipped(path: string): Promise<string> {
  const exists = async (file: string): Promise<boolean> =>
    (await statusOf(file).catch(() => undefined)) !== undefined;
  return !(await exists(path)) && (await exists(`${path}.gz`)) ? `${path}.gz` : path;
}
