/** The time file: which rows and columns belong to the second stage. */
import { type Core, type CoreColumn, type CoreRow, findNamed } from './core-file.js';
import { quoted, type Records } from './records.js';

export interface SecondStage {
  columns: Set<CoreColumn>;
  rows: Set<CoreRow>;
}

interface Period {
  name: string;
  line: number;
  /** Where it begins, in the implicit form. */
  first?: { column: CoreColumn; row: CoreRow };
}

export function readTime(records: Records, core: Core): SecondStage {
  const periods: Period[] = [];
  const assigned = new Map<CoreRow | CoreColumn, number>();
  const readPeriod = (fields: string[]): void => {
    records.expectFields(fields, [1, 3], 'a column, a row and a period, or a period alone');
    const first =
      fields.length === 3
        ? {
            column: findNamed(records, core.columns, 'column', fields[0]),
            row: findNamed(records, core.rows, 'row', fields[1]),
          }
        : undefined;
    periods.push({ name: fields[fields.length - 1], line: records.line, first });
  };
  const assign = (
    kind: string,
    known: Map<string, CoreRow | CoreColumn>,
    fields: string[],
  ): void => {
    checkTwoStages(records, periods);
    records.expectFields(fields, [2], `a ${kind} and its period`);
    const period = periods.findIndex(({ name }) => name === fields[1]);
    if (period < 0) records.fail(`PERIODS does not list ${quoted(fields[1])}`);
    assigned.set(findNamed(records, known, kind, fields[0]), period);
  };
  const listsPeriods = { open: () => undefined, record: readPeriod };
  records.read({
    TIME: listsPeriods,
    NAME: listsPeriods,
    PERIODS: listsPeriods,
    ROWS: { record: (fields) => assign('row', core.rows, fields) },
    COLUMNS: { record: (fields) => assign('column', core.columns, fields) },
  });
  checkTwoStages(records, periods);

  const columns = [...core.columns.values()];
  const rows = [...core.rows.values()].filter(({ type }) => type !== 'N');
  const [earlier, { first, line }] = periods;
  if (first && assigned.size === 0) {
    if (earlier.first && earlier.first.column.index > first.column.index) {
      records.fail('the second period begins before the first in the core file', line);
    }
    return withLinkedRows(records, rows, {
      columns: new Set(columns.filter(({ index }) => index >= first.column.index)),
      rows: new Set(rows.filter(({ index }) => index >= first.row.index)),
    });
  }
  const missing = [...columns, ...rows].find((item) => !assigned.has(item));
  if (missing) records.fail(`${quoted(missing.name)} is given no period`);
  return withLinkedRows(records, rows, {
    columns: new Set(columns.filter((column) => assigned.get(column) === 1)),
    rows: new Set(rows.filter((row) => assigned.get(row) === 1)),
  });
}

function checkTwoStages(records: Records, periods: readonly Period[]): void {
  if (periods.length > 2) {
    const message = `the problem has ${periods.length} stages, and only two-stage problems are supported`;
    records.fail(message, periods[2].line);
  }
  if (periods.length < 2) records.fail(`expected two periods, but found ${periods.length}`);
}

/** A row that holds a recourse variable can only be met in the second stage. */
function withLinkedRows(records: Records, rows: CoreRow[], stage: SecondStage): SecondStage {
  for (const row of rows) {
    if (stage.rows.has(row)) continue;
    const linked = [...row.entries].find(
      ([column, value]) => value !== 0 && stage.columns.has(column),
    );
    if (!linked) continue;
    stage.rows.add(row);
    const message = `first-stage row ${quoted(row.name)} holds the second-stage column ${quoted(linked[0].name)}, so it must be met in every scenario`;
    records.warn('linked row', message);
  }
  return stage;
}
