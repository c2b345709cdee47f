/** Joins the three files' contents into one model. */
import type { Datum, Draft, DraftColumn, DraftRow } from '../../general/draft.js';
import type { RandomBlock } from '../../general/model.js';
import { meanParameters } from '../../general/randomness.js';
import type { Core, CoreColumn, CoreRow } from './core-file.js';
import { type Element, elementKey, entryKey } from './elements.js';
import { quoted, type Records } from './records.js';
import type { StochBlock } from './stoch-file.js';
import type { SecondStage } from './time-file.js';

export interface Parts {
  core: Core;
  second: SecondStage;
  random: StochBlock[];
  records: { core: Records; stoch: Records };
  /** Integer and semi-continuous recourse is read as continuous. */
  relaxes: boolean;
}

interface RandomElement {
  element: Element;
  parameter: number;
  line: number;
  mean: number;
  least: number;
  most: number;
  /** No outcome is infinite. */
  finite: boolean;
}

export class Assembler {
  private readonly random = new Map<string, RandomElement>();
  private readonly positions = new Map<CoreColumn, number>();

  constructor(private readonly parts: Parts) {
    for (const { block, elements, line } of parts.random) {
      const means = meanParameters([block]);
      elements.forEach((element, slot) => {
        const parameter = this.random.size;
        this.random.set(element.key, {
          element,
          parameter,
          line,
          mean: means[slot],
          ...extent(block, slot),
        });
        if (element.kind === 'entry') element.row.entries.set(element.column, element.coreValue);
      });
    }
  }

  draft(maximised: boolean, enumerationLimit: number): Draft {
    const { core, second, random, relaxes } = this.parts;
    const first = [...core.columns.values()].filter((column) => !second.columns.has(column));
    const switched = first.filter(isSemiContinuous);
    first.forEach((column, j) => this.positions.set(column, j));
    [...second.columns].forEach((column, k) => {
      this.positions.set(column, first.length + switched.length + k);
    });
    const rows = [...core.rows.values()].filter(({ type }) => type !== 'N');
    const draft: Draft = {
      objectives: [{ name: 'cost', maximised, offset: this.offset() }],
      firstColumns: first.map((column) => this.firstColumn(column)),
      firstRows: rows.filter((row) => !second.rows.has(row)).map((row) => this.firstRow(row)),
      columns: [...second.columns].map((column) => this.recourseColumn(column)),
      rows: rows.filter((row) => second.rows.has(row)).map((row) => this.row(row)),
      blocks: random.map(({ block }) => block),
      enumerationLimit,
    };
    for (const column of switched) this.addFirstSwitch(draft, column);
    if (relaxes) return draft;
    for (const column of [...second.columns].filter(isSemiContinuous)) {
      this.addRecourseSwitch(draft, column);
    }
    return draft;
  }

  /** MPS gives the objective's constant, negated, as its right-hand side. */
  private offset(): Datum {
    const { objective } = this.parts.core;
    return this.datum(elementKey('rhs', objective), objective.rhs, -1);
  }

  private datum(key: string, coreValue: number, factor = 1): Datum {
    const random = this.random.get(key);
    if (!random) return factor * coreValue;
    if (random.least === random.most) return factor * random.least;
    return { parameter: random.parameter, base: 0, factor };
  }

  /** The first stage is decided before anything random is known. */
  private certain(datum: Datum): number {
    if (typeof datum === 'number') return datum;
    const { element, line } = [...this.random.values()][datum.parameter];
    const message = `${element.label} belongs to the first stage, so it cannot be random`;
    return this.parts.records.stoch.fail(message, line);
  }

  private bounds(column: CoreColumn): { lower: Datum; upper: Datum } {
    const fixed = this.random.get(elementKey('FX', column));
    const [lower, upper] = (['LO', 'UP'] as const).map((kind) => elementKey(kind, column));
    if (!fixed)
      return { lower: this.datum(lower, column.lower), upper: this.datum(upper, column.upper) };
    if (this.random.has(lower) || this.random.has(upper)) {
      const message = `${fixed.element.label} cannot be random beside its LO or UP bound`;
      this.parts.records.stoch.fail(message, fixed.line);
    }
    const value = this.datum(fixed.element.key, column.lower);
    return { lower: value, upper: value };
  }

  private firstColumn(column: CoreColumn): Draft['firstColumns'][number] {
    const { objective } = this.parts.core;
    const { lower, upper } = this.bounds(column);
    // The objective is an expectation, so a first-stage cost counts by its mean.
    const cost =
      this.random.get(entryKey(objective, column))?.mean ?? objective.entries.get(column);
    return {
      name: column.name,
      lower: this.certain(lower),
      upper: this.certain(upper),
      costs: [cost ?? 0],
      integer: column.integerAt !== undefined,
    };
  }

  private recourseColumn(column: CoreColumn): Draft['columns'][number] {
    const { core, relaxes } = this.parts;
    const { objective } = core;
    const costs = [this.datum(entryKey(objective, column), objective.entries.get(column) ?? 0)];
    const bounds = this.bounds(column);
    if (relaxes && isSemiContinuous(column)) {
      bounds.lower = Math.min(0, column.lower);
      if (column.upper < 0) bounds.upper = 0;
    }
    const integer = column.integerAt !== undefined && !relaxes;
    return { name: column.name, ...bounds, costs, integer };
  }

  private firstRow(coreRow: CoreRow): DraftRow<number> {
    const row = this.row(coreRow);
    const [rhs, below, above] = [row.rhs, row.below, row.above].map((side) => this.certain(side));
    const values = row.values.map((value) => this.certain(value));
    const late = [...coreRow.entries.keys()].find(
      (column, k) => values[k] !== 0 && this.parts.second.columns.has(column),
    );
    if (late) {
      const message = `first-stage row ${quoted(row.name)} cannot hold the second-stage column ${quoted(late.name)}`;
      this.parts.records.stoch.fail(message, this.random.get(entryKey(coreRow, late))?.line);
    }
    return { ...row, values, rhs, below, above };
  }

  private row(row: CoreRow): DraftRow<Datum> {
    const entries = [...row.entries];
    return {
      name: row.name,
      columns: entries.map(([column]) => this.positions.get(column) as number),
      values: entries.map(([column, value]) => this.datum(entryKey(row, column), value)),
      ...this.sides(row),
    };
  }

  private sides(row: CoreRow): Pick<DraftRow<Datum>, 'rhs' | 'below' | 'above'> {
    const { records } = this.parts;
    const [rhsKey, rangeKey] = [elementKey('rhs', row), elementKey('range', row)];
    const rhs = this.datum(rhsKey, row.rhs);
    const range = this.random.get(rangeKey);
    if (!range && row.range === undefined) {
      if (row.type === 'L') return { rhs: 0, below: -Infinity, above: rhs };
      if (row.type === 'G') return { rhs: 0, below: rhs, above: Infinity };
      return { rhs, below: 0, above: 0 };
    }
    const randomRhs = this.random.get(rhsKey);
    if (!(randomRhs?.finite ?? Number.isFinite(row.rhs))) {
      const message = `row ${quoted(row.name)} has a range, so its right-hand side must be finite`;
      (randomRhs ? records.stoch : records.core).fail(message, randomRhs?.line);
    }
    if (range && range.least < 0 && range.most > 0) {
      records.stoch.fail(`${range.element.label} must keep one sign`, range.line);
    }
    const sign = (range?.least ?? row.range ?? 0) < 0 ? -1 : 1;
    const reachesUp = row.type === 'G' || (row.type === 'E' && sign > 0);
    const width = this.datum(rangeKey, row.range ?? 0, reachesUp ? sign : -sign);
    return reachesUp ? { rhs, below: 0, above: width } : { rhs, below: width, above: 0 };
  }

  private addFirstSwitch({ firstColumns, firstRows }: Draft, column: CoreColumn): void {
    const variable = firstColumns[this.positions.get(column) as number];
    const { on, rows } = this.switchOf(column, variable, firstColumns.length, (bound) => -bound);
    firstColumns.push(on);
    firstRows.push(...rows);
    [variable.lower, variable.upper] = [Math.min(0, variable.lower), Math.max(0, variable.upper)];
  }

  /** A random bound becomes a random coefficient of the switch. */
  private addRecourseSwitch({ firstColumns, columns, rows }: Draft, column: CoreColumn): void {
    const variable = columns[(this.positions.get(column) as number) - firstColumns.length];
    const added = this.switchOf(column, variable, firstColumns.length + columns.length, negated);
    columns.push(added.on);
    rows.push(...added.rows);
    const [lower, upper] = [this.randomBound('LO', column), this.randomBound('UP', column)];
    variable.lower = Math.min(0, lower?.least ?? column.lower);
    variable.upper = Math.max(0, upper?.most ?? column.upper);
  }

  /**
   * A semi-continuous variable is zero or within its bounds, as a binary switch decides.
   * @param position Of the switch, among the columns of both stages.
   */
  private switchOf<Value extends Datum>(
    column: CoreColumn,
    { lower, upper }: DraftColumn<Value>,
    position: number,
    negate: (bound: Value) => Value,
  ): { on: Draft['firstColumns'][number]; rows: DraftRow<Value | number>[] } {
    const { core } = this.parts;
    this.requireFiniteBounds(column);
    const name = unusedName(`${column.name}.on`, core.columns);
    const row = (
      side: string,
      bound: Value,
      below: number,
      above: number,
    ): DraftRow<Value | number> => ({
      name: unusedName(`${name}.${side}`, core.rows),
      columns: [this.positions.get(column) as number, position],
      values: [1, negate(bound)],
      rhs: 0,
      below,
      above,
    });
    return {
      on: { name, lower: 0, upper: 1, costs: [0], integer: true },
      rows: [row('lower', lower, 0, Infinity), row('upper', upper, -Infinity, 0)],
    };
  }

  private requireFiniteBounds(column: CoreColumn): void {
    const { records } = this.parts;
    const message = `the semi-continuous column ${quoted(column.name)} needs finite bounds`;
    for (const kind of ['LO', 'UP'] as const) {
      const random = this.randomBound(kind, column);
      if (random?.finite ?? Number.isFinite(kind === 'LO' ? column.lower : column.upper)) continue;
      if (!random) return records.core.fail(message, column.semiContinuousAt);
      const cause = `${random.element.label} is infinite in an outcome`;
      records.stoch.fail(`${message}, but ${cause}`, random.line);
    }
  }

  private randomBound(kind: 'LO' | 'UP', column: CoreColumn): RandomElement | undefined {
    return this.random.get(elementKey('FX', column)) ?? this.random.get(elementKey(kind, column));
  }
}

function isSemiContinuous({ semiContinuousAt }: CoreColumn): boolean {
  return semiContinuousAt !== undefined;
}

function negated(datum: Datum): Datum {
  if (typeof datum === 'number') return -datum;
  return { ...datum, base: 0 - datum.base, factor: -datum.factor };
}

function unusedName(wanted: string, taken: ReadonlyMap<string, unknown>): string {
  let name = wanted;
  while (taken.has(name)) name += '_';
  return name;
}

function extent(
  block: RandomBlock,
  slot: number,
): { least: number; most: number; finite: boolean } {
  if (block.kind === 'uniform') return { least: block.min, most: block.max, finite: true };
  if (block.kind === 'normal') {
    const reach = block.standardDeviation > 0 ? Infinity : 0;
    return { least: block.mean - reach, most: block.mean + reach, finite: true };
  }
  let [least, most] = [Infinity, -Infinity];
  for (let i = slot; i < block.values.length; i += block.size) {
    least = Math.min(least, block.values[i]);
    most = Math.max(most, block.values[i]);
  }
  return { least, most, finite: Number.isFinite(most - least) };
}
