/** The time file: which rows and columns belong to the second stage. */
import { type Core, type CoreColumn, type CoreRow, findNamed } from './core-file.js';
import { quoted, type Records } from './records.js';

export interface SecondStage {
  columns: Set<CoreColumn>;
  rows: Set<CoreRow>;
  /** The names of both periods. */
  periods: string[];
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
  let isExplicit = false;
  /** A period's name is the rest of its line, blanks and all. */
  const withPeriod = (fields: string[], at: number, layout: string): string[] => {
    if (fields.length <= at) records.expectFields(fields, [at + 1], layout);
    return [...fields.slice(0, at), fields.slice(at).join(' ')];
  };
  const readPeriod = (fields: string[]): void => {
    const { line } = records;
    const namesCore = core.columns.has(fields[0]) && core.rows.has(fields[1]);
    if (!namesCore && (isExplicit || fields.length < 3)) {
      return void periods.push({ name: fields.join(' '), line });
    }
    const [column, row, name] = withPeriod(fields, 2, 'a column, a row and a period');
    const first = {
      column: findNamed(records, core.columns, 'column', column),
      row: findNamed(records, core.rows, 'row', row),
    };
    periods.push({ name, line, first });
  };
  const assign = (
    kind: string,
    known: Map<string, CoreRow | CoreColumn>,
    fields: string[],
  ): void => {
    checkTwoStages(records, periods);
    const [item, given] = withPeriod(fields, 1, `a ${kind} and its period`);
    const period = periods.findIndex(({ name }) => name === given);
    if (period < 0) records.fail(`PERIODS does not list ${quoted(given)}`);
    assigned.set(findNamed(records, known, kind, item), period);
  };
  const listsPeriods = {
    open: ([form]: string[]) => void (isExplicit = /^EXPLICIT$/i.test(form)),
    record: readPeriod,
  };
  records.read(core, {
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
  const names = periods.map(({ name }) => name);
  if (first && assigned.size === 0) {
    if (earlier.first && earlier.first.column.index > first.column.index) {
      records.fail('the second period begins before the first in the core file', line);
    }
    return withLinkedRows(records, rows, {
      columns: new Set(columns.filter(({ index }) => index >= first.column.index)),
      rows: new Set(rows.filter(({ index }) => index >= first.row.index)),
      periods: names,
    });
  }
  const alone = periods.find((period) => !period.first);
  if (alone && assigned.size === 0) {
    const expected = 'expected a column and a row of the core file, and a period';
    records.fail(`${expected}, but found ${quoted(alone.name)}`, alone.line);
  }
  const missing = [...columns, ...rows].find((item) => !assigned.has(item));
  if (missing) records.fail(`${quoted(missing.name)} is given no period`);
  return withLinkedRows(records, rows, {
    columns: new Set(columns.filter((column) => assigned.get(column) === 1)),
    rows: new Set(rows.filter((row) => assigned.get(row) === 1)),
    periods: names,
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
