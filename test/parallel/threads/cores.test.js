import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { availableCores, cpuQuota } from '../../../src/parallel/threads/cores.js';
import { scratchFolder } from '../support/folders.js';

function machine(files) {
  const root = scratchFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `${text}\n`);
  }
  return root;
}

const mount = (top, folder, type, options) =>
  `35 24 0:30 ${top} ${folder} rw,nosuid shared:9 - ${type} cgroup ${options}`;

/** @param limits The text of `cpu.max`, by folder. */
const version2 = (group, limits) =>
  machine({
    'proc/self/cgroup': `0::${group}`,
    'proc/self/mountinfo': mount('/', '/sys/fs/cgroup', 'cgroup2', 'rw,nsdelegate'),
    ...Object.fromEntries(
      Object.entries(limits).map(([folder, text]) => [`sys/fs/cgroup/${folder}/cpu.max`, text]),
    ),
  });

describe('cgroup version 2', () => {
  test.each([
    ['200000 100000', 2],
    ['150000 100000', 2],
    ['1000 100000', 1],
    ['150000 50000', 3],
  ])('%s allows %i', (text, cores) => {
    expect(cpuQuota(version2('/', { '': text }))).toBe(cores);
  });

  test.each(['max 100000', '', '100000', '0 100000', '100000 0', '-1 100000', '1 2 3', 'a b'])(
    '%j is no quota',
    (text) => expect(cpuQuota(version2('/', { '': text }))).toBe(Infinity),
  );

  test('the least of the group and its ancestors counts, and no other group', () => {
    const limits = { pods: '300000 100000', 'pods/a:b': '500000 100000', 'pods/c': '1 1' };
    expect(cpuQuota(version2('/pods/a:b', limits))).toBe(3);
    expect(cpuQuota(version2('/pods/a:b', { ...limits, pods: 'max 100000' }))).toBe(5);
    expect(cpuQuota(version2('/../pods/c', limits))).toBe(Infinity);
  });

  test('an unreadable file hides no other', () => {
    expect(cpuQuota(version2('/job', { '': '4 1', 'job/cpu.max': '1 1' }))).toBe(4);
  });
});

describe('cgroup version 1', () => {
  const version1 = (top, group, quotas) =>
    machine({
      'proc/self/cgroup': `5:cpuset:/other\n4:cpu,cpuacct:${group}\n0::/`,
      'proc/self/mountinfo': [
        mount('/', '/groups/cpuset', 'cgroup', 'rw,cpuset'),
        mount(top, '/groups/cpu\\040time', 'cgroup', 'rw,cpu,cpuacct'),
        mount('/', '/groups/unified', 'cgroup2', 'rw'),
      ].join('\n'),
      ...Object.fromEntries(
        Object.entries(quotas).flatMap(([folder, quota]) => [
          [`groups/cpu time/${folder}/cpu.cfs_quota_us`, quota],
          [`groups/cpu time/${folder}/cpu.cfs_period_us`, 100_000],
        ]),
      ),
    });

  test('on a host, with ancestors', () => {
    expect(cpuQuota(version1('/', '/a/b', { '': -1, a: 250_000, 'a/b': -1, other: 1 }))).toBe(3);
    expect(cpuQuota(version1('/', '/a', { '': -1, a: -1 }))).toBe(Infinity);
  });

  test('in a container, whose own group is the top of the mount', () => {
    expect(cpuQuota(version1('/docker/1', '/docker/1', { '': 200_000 }))).toBe(2);
    expect(cpuQuota(version1('/docker/1', '/docker/2', { '': 200_000 }))).toBe(Infinity);
  });
});

test('the cores are the fewer of the quota and the machine’s', () => {
  expect(availableCores(version2('/', { '': '1 2' }))).toBe(1);
  expect(availableCores(version2('/', { '': '9999 1' }))).toBe(availableParallelism());
  expect(availableCores(machine({}))).toBe(availableParallelism());
  const odd = machine({ 'proc/self/cgroup': '?', 'proc/self/mountinfo': '- cgroup2' });
  expect(availableCores(odd)).toBe(availableParallelism());
});
