/** The scenarios table: probabilities, and named series of values that other cells refer to. */
import { CellFault } from '../../../io/tables/notation.js';
import { textOf } from '../../../io/tables/table.js';
import type { Cell, Table } from '../../../io/tables/table.js';
import { quote, suggestion } from '../../../network/instance/issues.js';
import { REQUIRED } from '../validation/values.js';
import { cellPlace } from './assembly.js';
import type { Assembly } from './assembly.js';
import { type Nearby, openReader, textAround } from './cell-units.js';
import type { CellUnit } from './cell-values.js';
import { NameIndex, fold } from './columns.js';
import type { Column } from './columns.js';
import { HEADER_DEPTH, splitUnit, splitUnitWords } from './header.js';

/** A column of the table, or a row if the scenarios run across. */
interface Strip {
  label: string;
  cells: (Cell | undefined)[];
  nearby: Nearby[];
  /** Of the label if no scenario is given. */
  placeOf(scenario?: number): string;
}

const PROBABILITY: Column = { names: ['probability'], kind: 'number', measure: 'share' };

const isProbability = (cell: Cell | undefined): boolean =>
  ['probability', 'probabilities', 'prob'].includes(fold(splitUnit(textOf(cell).slice(0, 80))[0]));

const isScenarioLabel = (label: string): boolean =>
  ['scenario', 'scenarios', 'id', 'name', 'description'].includes(fold(label));

export class Scenarios {
  readonly probabilities?: unknown;
  wastes: readonly string[] = [];
  private readonly strips = new NameIndex<Strip>();
  private readonly unused = new Set<Strip>();
  private readonly names: string[] = [];

  constructor(
    private readonly table: Table | undefined,
    private readonly assembly: Assembly,
  ) {
    if (!table) return;
    const strips = stripsOf(table);
    const first = strips.find(({ label }) => isProbability(label));
    if (!first) {
      this.probabilities = assembly.fault(table.place, 'there is no column "probability"');
      return;
    }
    this.probabilities = this.read(first, PROBABILITY, splitUnit(first.label)[1]);
    const labels = new Set<string>();
    for (const strip of strips) {
      if (labels.has(strip.label)) assembly.fault(strip.placeOf(), 'this name is repeated');
      labels.add(strip.label);
      if (strip === first) continue;
      this.strips.add(splitUnit(strip.label)[0], strip);
      this.names.push(strip.label);
      if (!isScenarioLabel(strip.label)) this.unused.add(strip);
    }
    // Last, so that a whole label is never hidden by another one less its unit.
    for (const strip of strips) if (strip !== first) this.strips.add(strip.label, strip);
  }

  has(name: string): boolean {
    return this.strips.get(name) !== undefined;
  }

  readonly series = (name: string, column: Column, inherited?: CellUnit): number[] => {
    const strip = this.strips.get(name);
    if (!this.table)
      throw new CellFault(`[${name}] refers to a scenarios table, but there is none`);
    if (!strip) {
      const hint = suggestion(name, this.names.slice(0, 1000));
      throw new CellFault(`the scenarios table has no ${quote(name)}${hint}`);
    }
    this.unused.delete(strip);
    // The name of a series may be made of ids, whose commas and brackets hold no unit.
    const { label } = strip;
    const isName = label === name && this.wastes.some((waste) => label.endsWith(waste));
    const isSplit = label !== name || /[)\]]$/.test(label);
    const unit = (isSplit && splitUnit(label)[1]) || (splitUnitWords(label)?.[1] ?? '');
    return this.read(strip, column, isName ? '' : unit, inherited);
  };

  reportUnused(): void {
    const [first] = this.unused;
    if (!first) return;
    const others = this.unused.size > 1 ? `, like ${this.unused.size - 1} more` : '';
    const advice = `write [${first.label}] in the cell that it is meant for`;
    this.assembly.warn(first.placeOf(), `ignored${others}; ${advice}`);
  }

  private read(strip: Strip, column: Column, unit: string, inherited?: CellUnit): number[] {
    const { cells } = strip;
    const reader = openReader(this.assembly, this.table!, {
      column: { ...column, kind: 'number' },
      place: strip.placeOf(),
      name: strip.label,
      unit,
      cells,
      inherited,
      nearby: strip.nearby,
    });
    const values = cells.map((cell, scenario) =>
      this.assembly.attempt(
        () => strip.placeOf(scenario),
        () => {
          if (cell === undefined) throw new CellFault(REQUIRED);
          return reader.number(cell);
        },
      ),
    );
    const placeOf = (step?: string): string => strip.placeOf(step ? Number(step) : undefined);
    return this.assembly.track(values as number[], { placeOf });
  }
}

function stripsOf(table: Table): Strip[] {
  const top = table.rows.slice(0, HEADER_DEPTH).findIndex(({ cells }) => cells.some(isProbability));
  if (top < 0) return [];
  const header = table.rows[top];
  const at = header.cells.findIndex(isProbability);
  const below = table.rows.slice(top + 1);
  // Beside "probability" stand numbers if the scenarios run across; below it, if they run down.
  const isNumber = (cell: Cell | undefined): boolean => /^[\d.,\s%e+-]+$/i.test(textOf(cell));
  if (!isNumber(header.cells[at + 1]) || isNumber(below[0]?.cells[at])) {
    return header.cells.flatMap((cell, column) => {
      const label = textOf(cell);
      const placeOf = (k = -1): string => cellPlace(table, below[k] ?? header, column, label);
      if (!label) return [];
      const nearby = textAround(table, header, column);
      return { label, cells: below.map((row) => row.cells[column]), nearby, placeOf };
    });
  }
  const rows = [header, ...below].filter((row) => row.cells[at] !== undefined);
  const end = rows.reduce(
    (most, row) =>
      Math.max(
        most,
        row.cells.findLastIndex((cell) => cell !== undefined),
      ),
    at,
  );
  const nearby = textAround(table, header, at);
  return rows.map((row) => ({
    nearby,
    label: textOf(row.cells[at]),
    get cells() {
      return Array.from({ length: end - at }, (_, k) => row.cells[at + 1 + k]);
    },
    placeOf: (k = -1) => cellPlace(table, row, at + 1 + k, textOf(row.cells[at])),
  }));
}
