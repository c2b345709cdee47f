/** The solves whose optima come from a separate build of the model. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { goalCriterion, singleCriterion } from '../../src/problem/criterion.ts';
import { runs } from './properties.js';
import { problemOf, solve } from './solve.js';

const read = (name) => JSON.parse(readFileSync(new URL(`../fixtures/${name}`, import.meta.url)));
const cases = ['cases', 'planning'].flatMap((folder) =>
  read(`${folder}/expected.json`).map((entry) => ({
    ...entry,
    folder,
    file: `${folder}/${entry.file}`,
    title: entry.args.join(' '),
  })),
);

function requestOf(args) {
  const flag = (name) =>
    args.includes(`--${name}`) ? args[args.indexOf(`--${name}`) + 1] : undefined;
  const numbers = (name) => flag(name).split(',').map(Number);
  const criterion =
    flag('objective') === 'goal'
      ? goalCriterion(numbers('goals'), numbers('weights'), flag('deviations') ?? 'excess')
      : singleCriterion(flag('objective') === 'cost' ? 0 : 1, 2);
  const tail = flag('cvar-weight') && {
    weights: numbers('cvar-weight'),
    level: +flag('cvar-level'),
  };
  return { criterion, tail };
}

/** @param steps By folder: takes only every so many. */
export function testReferenceSolves(settings, steps = {}) {
  it.each(cases.filter(({ folder }, k) => k % Math.ceil((steps[folder] ?? 1) / runs(1)) === 0))(
    '$file $title',
    ({ file, args, status, objective }) => {
      const { criterion, tail } = requestOf(args);
      const outcome = solve(problemOf(read(file)), criterion, { ...settings, tail });
      expect(outcome.status).toBe(status);
      if (status !== 'optimal') return;
      const tolerance = 1e-6 * (criterion.gapOffset || Math.abs(objective));
      expect(Math.abs(outcome.objective - objective)).toBeLessThan(tolerance);
      expect(Math.abs(outcome.bound - objective)).toBeLessThan(tolerance);
    },
  );
}
