/** Gathers what a heading, a corner, a table's name and its title say of some numbers' unit. */
import { textOf } from '../../../io/tables/table.js';
import type { Cell, Row, Table } from '../../../io/tables/table.js';
import { quote } from '../../../network/instance/issues.js';
import { statedUnit } from '../units/stated-unit.js';
import type { StatedUnit } from '../units/stated-unit.js';
import { powersOf } from '../units/unit-table.js';
import type { Measure } from '../units/unit-table.js';
import { partsOf } from '../units/unit-words.js';
import { cellPlace } from './assembly.js';
import type { Assembly } from './assembly.js';
import { CellReader, holdsValue, isPercentUnit } from './cell-values.js';
import type { CellUnit } from './cell-values.js';
import { COLUMNS, measureOf } from './columns.js';
import type { Column, MatrixField } from './columns.js';
import { splitUnit } from './header.js';

/** A column, a series or a setting. */
interface Numbers {
  column: Column;
  place: string;
  name: string;
  /** From its heading. */
  unit: string;
  /** The unit of length in its name, which `unit` overrides. */
  length?: string;
  cells?: readonly (Cell | undefined)[];
  /** That of the column which refers to this series. It fills in what `unit` leaves out. */
  inherited?: CellUnit;
  /** Text that may hint at the unit, and what to call it. */
  nearby?: Nearby[];
  /** The table is named after this column, as "distances" is. */
  isMainFigure?: boolean;
}

export type Nearby = [what: string, text: string];

type Terms = StatedUnit['terms'];

interface Source extends StatedUnit {
  /** For messages. */
  where: string;
}

const NEEDS: Record<Measure, string> = {
  km: 'a length, such as km or miles',
  density: 'people per area, such as people/km²',
  people: 'a number of people',
  amount: 'the whole amount of a period, such as t/year',
  money: 'the whole cost of a period, such as EUR/year',
  unitCost: 'a cost per unit of waste, such as EUR/t',
  costPerKm: 'a cost per unit of waste and length, such as EUR/t/km',
};

export function openReader(assembly: Assembly, table: Table, numbers: Numbers): CellReader {
  const { column, unit, cells } = numbers;
  const isPercent = isPercentUnit(unit);
  const mayBeFractions = isPercent && cells !== undefined && withinOne(cells);
  if (column.measure === 'degrees') checkDegrees(assembly, numbers);
  const found = { ...unitOf(assembly, table, numbers), isPercent, mayBeFractions };
  return new CellReader(column, found, assembly.notationOf(table));
}

function unitOf(assembly: Assembly, table: Table, numbers: Numbers): CellUnit {
  const { column, place, name, unit, length, cells, inherited, nearby, isMainFigure } = numbers;
  const measure = measureOf(column);
  // Empty amounts may come from the scenarios table, in this column's unit.
  if (!measure || (measure !== 'amount' && cells && !cells.some(holdsValue))) return { factor: 1 };
  const own = { ...statedUnit(unit, measure), where: `the unit ${quote(unit)}` };
  const inName = length && statedUnit(measure === 'km' ? length : `/${length}`, measure).terms;
  const names = nearby ? sourcesIn(['name', table.name], measure, isMainFigure) : [];
  // "facilities (k$)" may or may not speak of the rates, and "(t/day)" does not speak of costs.
  const [[principal]] = powersOf(measure);
  const isRate = measure === 'unitCost' || measure === 'costPerKm';
  const isFor = ({ terms }: Source): boolean =>
    terms[principal] !== undefined || measure === 'amount' || isRate;
  const applied = names.filter(
    (one) =>
      isMainFigure ||
      (isFor(one) &&
        one.terms[principal]?.family !== '' &&
        (!isRate || (one.terms.money && one.terms.load))),
  );
  const terms = { ...inherited?.terms, ...merged(applied), ...inName, ...own.terms };
  for (const source of own.terms[principal] ? [own] : [own, ...names]) {
    report(assembly, place, measure, source);
  }
  if (['x', 'y'].includes(column.names[0])) assembly.planarUnits.add(terms.length !== undefined);
  const hinting = [...names, ...(nearby ?? []).flatMap((text) => sourcesIn(text, measure))];
  const hints = hintsOf(hinting.filter(isFor), terms, own.terms);
  if (inherited && unit === '' && hints.length === 0) return inherited;
  return { terms, factor: assembly.conversions.add({ place, name, measure, terms, hints }) };
}

/** A matrix of costs whose unit is per km holds another field than its name says. */
export function openMatrixReader(
  assembly: Assembly,
  table: Table,
  { header, side }: { header: Row; side: number },
  named: MatrixField,
): { field: MatrixField | 'costPerKm'; reader: CellReader } {
  const corner = textOf(header.cells[side]);
  const sourcesOf = (measure: Measure): Source[] => {
    const inCorner = sourcesIn(['corner', corner], measure, true);
    const inName = sourcesIn(['name', table.name], measure, true);
    // A unit in brackets was written on purpose, while a bare corner may be left from a template.
    return splitUnit(corner)[1] || !splitUnit(table.name)[1]
      ? [...inCorner, ...inName]
      : [...inName, ...inCorner];
  };
  const isPerKm =
    named === 'unitCost' && sourcesOf(named).some(({ misfit }) => misfit?.dimension === 'length');
  const field = isPerKm ? 'costPerKm' : named;
  const column = COLUMNS.routes[field];
  const measure = measureOf(column)!;
  const sources = sourcesOf(measure);
  const place = corner ? cellPlace(table, header, side) : table.place;
  const others = textAround(table, header, side + 1).flatMap((text) => sourcesIn(text, measure));
  for (const source of [...sources, ...others]) report(assembly, place, measure, source);
  const terms = merged(sources);
  const hints = hintsOf([...sources, ...others], terms);
  const factor = assembly.conversions.add({ place, name: table.name, measure, terms, hints });
  return { field, reader: new CellReader(column, { factor, terms }, assembly.notationOf(table)) };
}

/** What stands above a column's heading, and what the format of its first number adds to it. */
export function textAround({ rows }: Table, header: Row, column: number): Nearby[] {
  const top = rows.indexOf(header);
  const titles = rows.slice(0, top).flatMap(({ cells }) => {
    const texts = cells.filter((cell) => typeof cell === 'string');
    // Several texts in a row are the upper half of the header, each over its own columns.
    const above = cells.slice(0, column + 1).findLast((cell) => cell !== undefined);
    return texts.length > 2 ? [textOf(above)] : texts;
  });
  const shown = rows.slice(top + 1, top + 10).find(({ suffixes }) => suffixes?.[column]);
  return [
    ...titles.map((text): Nearby => ['title', text]),
    ...(shown ? [['number format', shown.suffixes![column]] as Nearby] : []),
  ];
}

const LONGEST_TEXT = 300;

/** @param isAbout The text is about these numbers alone, so a unit in it is theirs. */
function sourcesIn([what, whole]: Nearby, measure: Measure, isAbout = false): Source[] {
  const text = whole.slice(0, LONGEST_TEXT);
  const where = `the table's ${what} ${quote(text)}`;
  const isStrict = what === 'number format' || (what === 'corner' && isAllUnit(text));
  const inBrackets = isAbout && /[)\]）]$/.test(text) ? splitUnit(text)[1] : '';
  const parts = [
    statedUnit(isStrict ? text : inBrackets, measure),
    statedUnit(text, measure, true),
  ];
  const [misfit, doubt] = [parts[0].misfit ?? parts[1].misfit, parts[0].doubt ?? parts[1].doubt];
  const terms = merged(parts);
  if (isAbout) return [{ terms, misfit, doubt, where }];
  // Text about a whole table may hold units of other columns.
  const isOwn = what !== 'name' ? measure === 'km' : measure === 'unitCost';
  const known = Object.entries(terms).filter(([, { isUnknown }]) => !isUnknown);
  return [{ terms: Object.fromEntries(known), doubt: isOwn ? misfit?.text : undefined, where }];
}

/** "km/h" is, but not "h/t", which may stand for hospitals and treatment. */
function isAllUnit(text: string): boolean {
  const words = partsOf(text).flat();
  const isKnown = words.every(({ unit, number }) => (unit ?? number) !== undefined);
  return isKnown && !/^[a-z]\W[a-z]$/i.test(text);
}

/** The first to speak of a dimension decides it. */
function merged(sources: readonly StatedUnit[]): Terms {
  return Object.assign({}, ...sources.map(({ terms }) => terms).reverse());
}

/** @param sure What no hint can put in doubt. */
function hintsOf(sources: readonly Source[], taken: Terms, sure: Terms = {}): Source[] {
  return sources
    .filter(({ terms }) => Object.keys(terms).length > 0)
    .map(({ where, terms }) => ({ where, terms: { ...taken, ...terms, ...sure } }));
}

function report(assembly: Assembly, place: string, measure: Measure, source: Source): void {
  const { misfit, doubt, where } = source;
  if (misfit) {
    const cause = `${quote(misfit.text)} in ${where} cannot be converted`;
    assembly.fault(place, `${cause}; these numbers must be ${NEEDS[measure]}`);
  } else if (doubt) {
    const cause = `${quote(doubt)} in ${where} is not understood, and nothing is converted for it`;
    assembly.warn(place, `${cause}; these numbers must be ${NEEDS[measure]}`);
  }
}

function checkDegrees(assembly: Assembly, { place, unit }: Numbers): void {
  const isLength = partsOf(unit)
    .flat()
    .some((word) => word.unit?.dimension === 'length');
  const isOther = /\brad|\bdms\b|mm.?ss|ddmm/i.test(unit) || (isLength && !/deg|°/i.test(unit));
  if (!isOther) return;
  const advice = 'give decimal degrees, or head projected coordinates "x (m)" and "y (m)"';
  assembly.fault(place, `${quote(unit)} cannot be converted to degrees; ${advice}`);
}

/** Whether no cell holds a number above 1. */
function withinOne(cells: readonly (Cell | undefined)[]): boolean {
  return cells.every((cell) => {
    const numbers =
      textOf(typeof cell === 'object' ? undefined : cell).match(/\d+([.,]\d+)?/g) ?? [];
    return textOf(cell).includes('%') || numbers.every((n) => Number(n.replace(',', '.')) <= 1);
  });
}
