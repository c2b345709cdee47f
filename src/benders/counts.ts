import type { FirstStage } from '../problem/problem.js';

/**
 * Count groups for a model that names none: the integer variables on one side of a first-stage row
 * belong together, and so do all of them.
 */
export function countsInRows({ integer, rows }: FirstStage): number[][] {
  const all = [...integer.keys()].filter((j) => integer[j]);
  const sides = rows.flatMap(({ indices, values }) =>
    [1, -1].map((sign) =>
      indices.filter((j, k) => integer[j] && sign * values[k] > 0).sort((a, b) => a - b),
    ),
  );
  const distinct = new Map([all, ...sides].map((group) => [group.join(), group]));
  return [...distinct.values()].filter((group) => group.length > 2).slice(0, all.length / 2);
}
