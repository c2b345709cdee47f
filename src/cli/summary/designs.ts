/** Designs in words: the recommended one in full, and others in one cell of a table. */
import type { Design } from '../../study/results.js';
import { table } from '../columns.js';
import { figure } from '../text.js';
import type { Names } from './names.js';

const MOST_VALUES = 40;
const MOST_IN_A_CELL = 8;

function otherValues({ open, variables }: Design): [string, number][] {
  const listed = new Set(open);
  return Object.entries(variables).filter(([name]) => !listed.has(name));
}

function shortened<T>(items: readonly T[], word: (item: T) => string, names: Names): string {
  const more = items.length > MOST_IN_A_CELL ? ` and ${items.length - MOST_IN_A_CELL} more` : '';
  return names.list(items.slice(0, MOST_IN_A_CELL).map(word)) + more;
}

export function brief(design: Design, names: Names): string {
  const values = otherValues(design).map(([name, value]) => `${name}=${figure(value)}`);
  return shortened([...design.open, ...values], (id) => names.label(id), names) || 'nothing';
}

/** Whether its yes-or-no decisions are the whole of it. */
export function isListed(design: Design): boolean {
  return design.open.length > 0 && otherValues(design).length === 0;
}

/** What a design opens (+) and leaves closed (-) against the chosen one, or else the whole of it. */
export function against(chosen: Design, other: Design, names: Names): string {
  if (!isListed(chosen) || !isListed(other)) return brief(other, names);
  const only = (own: Design, rest: Design, mark: string): [string, string][] =>
    own.open.filter((id) => !rest.open.includes(id)).map((id) => [mark, id]);
  const changes = [...only(other, chosen, '+'), ...only(chosen, other, '-')];
  return shortened(changes, ([mark, id]) => mark + names.label(id), names) || 'as recommended';
}

export function designLines(design: Design, names: Names): string[] {
  const values = otherValues(design);
  const rows = values.slice(0, MOST_VALUES).map(([name, value]) => [name, figure(value)]);
  return [
    ...(design.open.length > 0 || values.length === 0 ? openLines(design.open, names) : []),
    ...(values.length > 0 ? ['First-stage values that are not zero:', ...table('lr', rows)] : []),
    ...(values.length > MOST_VALUES
      ? [`  and ${values.length - MOST_VALUES} more; --json lists all`]
      : []),
  ];
}

function openLines(open: readonly string[], names: Names): string[] {
  const facilities = open.map((id) => ({ id, ...names.of(id) }));
  if (!facilities.some(({ isNamed, exists, size }) => isNamed || exists || size !== undefined)) {
    return [`Open: ${open.join(', ') || 'nothing'}`];
  }
  const rows = facilities.map(({ id, name, size, exists }) => [
    name,
    size ?? '',
    exists ? 'existing' : 'new',
    id,
  ]);
  const isSized = facilities.some(({ size }) => size !== undefined);
  return [
    'Open:',
    ...table('llll', [['Facility', isSized ? 'Size' : '', 'State', 'Id'], ...rows]),
    '',
  ];
}

/** Call it last: the ids of what was named, unless the recommended design has given them. */
export function idLines(given: readonly string[], names: Names): string[] {
  const rows = [...names.mentioned]
    .filter((id) => !given.includes(id))
    .sort()
    .map((id) => [names.label(id), id]);
  if (rows.length === 0) return [];
  return ['Ids for --open, --force-open and --force-closed:', ...table('ll', rows)];
}
