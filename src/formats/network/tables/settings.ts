/** The table of settings. */
import { CellFault } from '../../../io/tables/notation.js';
import { textOf } from '../../../io/tables/table.js';
import type { Cell } from '../../../io/tables/table.js';
import { quote, suggestion } from '../../../network/instance/issues.js';
import type { Entry } from './assembly.js';
import { openReader } from './cell-units.js';
import { isNone } from './cell-values.js';
import { NameIndex, PLANNING_SETTING, SETTINGS, fold } from './columns.js';
import type { Setting } from './columns.js';
import { splitUnit } from './header.js';
import type { Line, List } from './list.js';

export function readSettings(list: List, instance: Entry): void {
  const { assembly, planning } = list.context;
  const index = new NameIndex<Setting>();
  for (const entry of SETTINGS) for (const name of entry.column.names) index.add(name, entry);
  for (const line of list.lines) {
    const label = line.required('setting');
    if (label === undefined) continue;
    const [name, unit] = splitUnit(label.slice(0, 100));
    const setting = index.get(name);
    if (!setting && fold(name) !== fold(PLANNING_SETTING)) {
      const known = [...SETTINGS.map(({ column }) => column.names[0]), PLANNING_SETTING];
      assembly.fault(line.placeOf('setting'), `unknown setting${suggestion(name, known)}`);
      continue;
    }
    const cell = line.row.cells[list.parts.get('value')!.value!.index];
    if (cell === undefined) continue;
    if (setting) readSetting(line, setting, unit, cell, instance);
    else
      assembly.attempt(
        () => line.placeOf('value'),
        () => (isYes(cell) ? planning.confirm() : planning.ignoreAll()),
      );
  }
}

function readSetting(
  line: Line,
  { column, path }: Setting,
  unit: string,
  cell: Cell,
  instance: Entry,
): void {
  const { assembly } = line.list.context;
  if (path[0] === 'limits' && isNone(cell)) return;
  const origin = line.as(() => 'value');
  const [place, [name]] = [line.placeOf('setting'), column.names];
  const reader = openReader(assembly, line.list.table, { column, place, name, unit });
  const value = assembly.attempt(origin.placeOf, () =>
    column.kind === 'text' && textOf(cell) ? textOf(cell) : reader.number(cell),
  );
  const parent = path
    .slice(0, -1)
    .reduce((entry, step) => assembly.child(entry, step, origin), instance);
  assembly.set(parent, path[path.length - 1], value, origin);
}

function isYes(cell: Cell): boolean {
  const answer = fold(textOf(cell));
  if (['yes', 'true', 'no', 'false'].includes(answer)) return answer === 'yes' || answer === 'true';
  throw new CellFault(`expected "yes" or "no", found ${quote(textOf(cell))}`);
}
