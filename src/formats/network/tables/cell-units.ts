/** Gathers what a heading, a corner, a table's name and its title say of some numbers' unit. */
import { textOf } from '../../../io/tables/table.js';
import type { Cell, Row, Table } from '../../../io/tables/table.js';
import { quote } from '../../../network/instance/issues.js';
import { statedUnit } from '../units/stated-unit.js';
import type { StatedUnit } from '../units/stated-unit.js';
import type { Measure } from '../units/unit-table.js';
import { wordsOf } from '../units/unit-words.js';
import { cellPlace } from './assembly.js';
import type { Assembly } from './assembly.js';
import { CellReader, holdsValue, isPercentUnit } from './cell-values.js';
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
  /** Converts the numbers if `unit` is empty. */
  factor?: number;
  /** @param isMainFigure The table is named after this column, as "distances" is. */
  around?: { header: Row; isMainFigure: boolean };
}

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
  const factor = (unit === '' && numbers.factor) || factorOf(assembly, table, numbers);
  return new CellReader(column, { factor, isPercent, mayBeFractions }, assembly.notationOf(table));
}

function factorOf(assembly: Assembly, table: Table, numbers: Numbers): number {
  const { column, place, name, unit, length, cells, around } = numbers;
  const measure = measureOf(column);
  // Empty amounts may come from the scenarios table, in this column's unit.
  if (!measure || (measure !== 'amount' && cells && !cells.some(holdsValue))) return 1;
  const own = { ...statedUnit(unit, measure), where: `the unit ${quote(unit)}` };
  const inName = length && statedUnit(measure === 'km' ? length : `/${length}`, measure).terms;
  const names = around ? sourcesIn(table.name, 'name', measure, around.isMainFigure) : [];
  // A bare "thousands" in a table's name does not say which columns it is for.
  const applied = names.filter(
    ({ terms }) => around?.isMainFigure || Object.values(terms).every(({ family }) => family),
  );
  const terms = { ...merged(applied), ...inName, ...own.terms };
  for (const source of own.terms.length ? [own] : [own, ...applied]) {
    report(assembly, place, measure, source);
  }
  if (terms.length && ['x', 'y'].includes(column.names[0])) assembly.hasPlanarUnit = true;
  const hints = [...names, ...(around ? titles(table, around.header, measure) : [])].map(
    (hint) => ({ where: hint.where, terms: { ...terms, ...hint.terms, ...own.terms } }),
  );
  return assembly.conversions.add({ place, name, measure, terms, hints });
}

/** A matrix of costs whose unit is per km holds another field than its name says. */
export function openMatrixReader(
  assembly: Assembly,
  table: Table,
  { header, side }: { header: Row; side: number },
  named: MatrixField,
): { field: MatrixField | 'costPerKm'; reader: CellReader } {
  const corner = header.cells[side];
  const sourcesOf = (measure: Measure): Source[] => {
    const [inCorner, inName] = [
      sourcesIn(textOf(corner), 'corner', measure, true),
      sourcesIn(table.name, 'name', measure, true),
    ];
    // A unit in brackets was written on purpose, while a bare corner may be left from a template.
    return splitUnit(textOf(corner))[1] || !splitUnit(table.name)[1]
      ? [...inCorner, ...inName]
      : [...inName, ...inCorner];
  };
  const isPerKm =
    named === 'unitCost' && sourcesOf(named).some(({ misfit }) => misfit?.dimension === 'length');
  const field = isPerKm ? 'costPerKm' : named;
  const column = COLUMNS.routes[field];
  const measure = measureOf(column)!;
  const sources = sourcesOf(measure);
  const place = corner === undefined ? table.place : cellPlace(table, header, side);
  for (const source of sources) report(assembly, place, measure, source);
  const terms = merged(sources);
  const hints = [...sources, ...titles(table, header, measure)].map((hint) => ({
    where: hint.where,
    terms: { ...terms, ...hint.terms },
  }));
  const factor = assembly.conversions.add({ place, name: table.name, measure, terms, hints });
  return { field, reader: new CellReader(column, { factor }, assembly.notationOf(table)) };
}

/** @param isAbout The text is about these numbers alone, so what it has in brackets is their unit. */
function sourcesIn(whole: string, what: string, measure: Measure, isAbout: boolean): Source[] {
  const text = whole.slice(0, LONGEST_TEXT);
  const where = `the table's ${what} ${quote(text)}`;
  const unit = isAbout && /[)\]）]$/.test(text) ? splitUnit(text)[1] : '';
  const parts = [statedUnit(unit, measure), statedUnit(text, measure, true)];
  const stated = { ...parts[1], ...parts[0], terms: merged(parts) };
  const isSilent = Object.keys(stated.terms).length === 0 && !stated.misfit && !stated.doubt;
  if (isSilent) return [];
  return [isAbout ? { ...stated, where } : { terms: stated.terms, where }];
}

const LONGEST_TEXT = 300;

function titles({ rows }: Table, header: Row, measure: Measure): Source[] {
  return rows
    .slice(0, rows.indexOf(header))
    .flatMap(({ cells }) => cells.filter((cell) => typeof cell === 'string').slice(0, 3))
    .flatMap((text) => sourcesIn(text, 'title', measure, false));
}

/** The first to speak of a dimension decides it. */
function merged(sources: readonly StatedUnit[]): StatedUnit['terms'] {
  return Object.assign({}, ...sources.map(({ terms }) => terms).reverse());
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
  const other = wordsOf(unit).find(
    (word) => word.unit?.dimension === 'length' || /^rad(ians?)?$/i.test(word.text),
  );
  if (!other || /deg|°/i.test(unit)) return;
  const advice = 'give decimal degrees, or head projected coordinates "x (m)" and "y (m)"';
  assembly.fault(place, `${quote(other.text)} cannot be converted to degrees; ${advice}`);
}

/** Whether no cell holds a number above 1. */
function withinOne(cells: readonly (Cell | undefined)[]): boolean {
  return cells.every((cell) => {
    const numbers =
      textOf(typeof cell === 'object' ? undefined : cell).match(/\d+([.,]\d+)?/g) ?? [];
    return textOf(cell).includes('%') || numbers.every((n) => Number(n.replace(',', '.')) <= 1);
  });
}
