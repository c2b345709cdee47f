import { scaleFor } from '../format.js';
import type { Column } from '../html.js';
import type { SavedResult } from '../saved-result.js';
import { nameOf, objectiveNames, unitOf } from '../terms.js';

interface Row {
  objectives?: Record<string, number> | null;
}

/** A column for each expected objective of some designs; none if no design has any. */
export function expectedColumns(result: SavedResult, rows: readonly Row[]): Column<Row>[] {
  if (!rows.some(({ objectives }) => objectives)) return [];
  return objectiveNames(result).map((name) => {
    const scale = scaleFor(
      rows.map(({ objectives }) => objectives?.[name] ?? 0),
      unitOf(result, name),
    );
    return {
      heading: `Expected ${nameOf(result, name)}`,
      unit: scale.unit,
      numeric: true,
      cell: ({ objectives }) => (objectives ? scale.text(objectives[name]) : '–'),
    };
  });
}
