/** Which facilities may be open together. */
import type { FirstStage, SparseRow } from '../problem/problem.js';
import { countGroups } from './count-groups.js';
import { type Choice, ECHELONS, type Layout } from './layout.js';

export function firstStageOf(layout: Layout): FirstStage {
  const { facilities, choices } = layout;
  const choiceOf = facilities.map(({ choice }) => choices[choice]);
  const isBuilt = (choice: Choice): boolean => choice.status === 'open' && !hasSizes(choice);
  const lower = Float64Array.from(choiceOf, (choice) => Number(isBuilt(choice)));
  const upper = Float64Array.from(choiceOf, ({ status }) => Number(status !== 'closed'));
  return {
    names: facilities.map(({ name }) => name),
    lower,
    upper,
    integer: facilities.map(() => true),
    costs: [Float64Array.from(facilities, (f) => f.fixedCost), new Float64Array(facilities.length)],
    offsets: [0, 0],
    rows: [...technologyRows(layout), ...sizeRows(layout), ...limitRows(layout)],
    countGroups: countGroups(layout),
    alternatives: choices
      .filter(hasSizes)
      .map((choice) =>
        choice.facilities.toSorted((a, b) => facilities[a].capacity - facilities[b].capacity),
      ),
    boundReasons: choiceOf.map(({ status }, j) =>
      lower[j] === upper[j] ? `its status is "${status}"` : undefined,
    ),
  };
}

function hasSizes({ facilities }: Choice): boolean {
  return facilities.length > 1;
}

function atMost(upper: number, indices: number[], name: string, meaning: string): SparseRow {
  return { name, meaning, indices, values: indices.map(() => 1), lower: -Infinity, upper };
}

function technologyRows({ sites, facilities }: Layout): SparseRow[] {
  return sites.flatMap(({ id, maxTechnologies, facilities: own }) =>
    maxTechnologies < new Set(own.map((j) => facilities[j].choice)).size
      ? atMost(maxTechnologies, own, `technologies_${id}`, `the technologies at "${id}"`)
      : [],
  );
}

function sizeRows({ choices }: Layout): SparseRow[] {
  return choices.filter(hasSizes).map(({ name, status, facilities }) => {
    const row = atMost(1, facilities, `sizes_${name}`, `the sizes built of "${name}"`);
    if (status !== 'open') return row;
    return { ...row, lower: 1, meaning: `${row.meaning}, whose status is "open"` };
  });
}

function limitRows({ facilities, limits: { budget, maxOpen } }: Layout): SparseRow[] {
  const all = [...facilities.keys()];
  const rows = ECHELONS.flatMap((echelon) => {
    const members = all.filter((j) => facilities[j].echelon === echelon);
    return maxOpen[echelon] < members.length
      ? atMost(maxOpen[echelon], members, `maxOpen_${echelon}`, `the open ${echelon} facilities`)
      : [];
  });
  const paid = all.filter((j) => facilities[j].fixedCost > 0);
  const values = paid.map((j) => facilities[j].fixedCost);
  if (budget < values.reduce((sum, cost) => sum + cost, 0))
    rows.push({ ...atMost(budget, paid, 'budget', 'the fixed costs'), values });
  return rows;
}
