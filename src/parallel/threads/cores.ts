/** The cores that this process may keep busy. Node 20 counts them without a container's CPU quota. */
import { availableParallelism } from 'node:os';
import { join, posix } from 'node:path';
import { systemFile } from './system-file.js';

type Version = 1 | 2;

interface Mount {
  version: Version;
  /** The group that the mount shows at its top: in a container, often the container's own. */
  top: string;
  folder: string;
}

/** @param root The folder that holds `proc` and `sys`. */
export function availableCores(root = '/'): number {
  return Math.min(availableParallelism(), cpuQuota(root));
}

/** In whole cores, rounded up: the least of the process's own group and its ancestors, or Infinity. */
export function cpuQuota(root: string): number {
  const groups = ownGroups(systemFile(join(root, 'proc/self/cgroup')));
  const quotas = cpuMounts(systemFile(join(root, 'proc/self/mountinfo'))).flatMap((mount) =>
    lineage(groups.get(mount.version), mount).map((folder) =>
      quotaOf(join(root, folder), mount.version),
    ),
  );
  return Math.ceil(Math.min(...quotas));
}

/** Lines are `ID:CONTROLLERS:GROUP`, without controllers in version 2. */
function ownGroups(text: string): Map<Version, string> {
  const groups = new Map<Version, string>();
  for (const [, controllers, group] of text.matchAll(/^\d+:([^:\n]*):(\/.*)$/gm)) {
    if (controllers === '') groups.set(2, group);
    else if (controllers.split(',').includes('cpu')) groups.set(1, group);
  }
  return groups;
}

/** Lines are `ID PARENT DEVICE TOP FOLDER … - TYPE SOURCE OPTIONS`, as in proc(5). */
function cpuMounts(text: string): Mount[] {
  const lines = text.matchAll(/^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S* (\S+)$/gm);
  return [...lines].flatMap(([, top, folder, type, options]): Mount[] => {
    const version = type === 'cgroup2' ? 2 : 1;
    if (version === 1 && !options.split(',').includes('cpu')) return [];
    return [{ version, top: unescaped(top), folder: unescaped(folder) }];
  });
}

function unescaped(path: string): string {
  return path.replace(/\\([0-7]{3})/g, (_, code: string) => String.fromCharCode(parseInt(code, 8)));
}

/** The folders from the mount's top down to the group. None if the mount does not show the group. */
function lineage(group: string | undefined, { top, folder }: Mount): string[] {
  // A group outside the process's namespace is written with two dots.
  if (group === undefined || group.split('/').includes('..')) return [];
  const steps = posix.relative(top, group).split('/').filter(Boolean);
  if (steps[0] === '..') return [];
  return [folder, ...steps.map((_, k) => join(folder, ...steps.slice(0, k + 1)))];
}

/** A group without a quota has `max` or -1 in its place. */
function quotaOf(folder: string, version: Version): number {
  const files = version === 2 ? ['cpu.max'] : ['cpu.cfs_quota_us', 'cpu.cfs_period_us'];
  const text = files.map((file) => systemFile(join(folder, file)).trim()).join(' ');
  const match = /^([1-9]\d{0,19}) ([1-9]\d{0,19})$/.exec(text);
  return match ? Number(match[1]) / Number(match[2]) : Infinity;
}
