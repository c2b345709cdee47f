/** Sets of integer variables that compete for the same flow, such as the facilities of one echelon. */
import { Cells, type GeneralModel, shapeOf } from '../model.js';
import type { Structure } from '../structure.js';
import { Conditions } from './conditions.js';
import { findSwitches } from './switches.js';

/** The switches of the columns on one side of a row, those that most rows share first. */
export function rivalGroups(model: GeneralModel, structure: Structure): number[][] {
  const { recourse, firstStage } = model;
  if (!firstStage.integer.includes(true)) return [];
  const { starts, splits, indices } = recourse;
  const cells = new Cells(shapeOf(model), recourse.cells);
  const { sets, of } = findSwitches(recourse, firstStage, cells, new Conditions(recourse));
  const found = new Map<string, { group: number[]; rows: number }>();
  const note = (members: Iterable<number>, rows: number): void => {
    const group = [...members].sort((a, b) => a - b);
    const known = found.get(group.join());
    if (known) known.rows += rows;
    else if (group.length > 2) found.set(group.join(), { group, rows });
  };
  for (const row of structure.pureRows) {
    for (const sign of [1, -1]) {
      const columns = indices
        .subarray(starts[row], splits[row])
        .filter((_, k) => sign * cells.entries[starts[row] + k] > 0);
      // A switch of the whole side is that of the row's own facility.
      const own = of[columns[0]]?.filter((set) => columns.every((column) => of[column].includes(set)));
      const rivals = new Set<number>();
      for (const column of columns) {
        for (const j of sets[of[column].find((set) => !own.includes(set)) ?? -1] ?? []) rivals.add(j);
      }
      note(rivals, 1);
    }
  }
  const ranked = (): { group: number[]; rows: number }[] =>
    [...found.values()].sort((a, b) => b.rows - a.rows).slice(0, firstStage.names.length / 3);
  const common = ranked();
  for (const outer of common) {
    for (const inner of common) {
      const rest = outer.group.filter((j) => !inner.group.includes(j));
      if (rest.length + inner.group.length !== outer.group.length || inner === outer) continue;
      note(rest, Math.min(outer.rows, inner.rows));
    }
  }
  return ranked().map(({ group }) => group);
}
