/** A table with a header and one entry to a row. */
import { CellFault } from '../../../io/tables/notation.js';
import { textOf } from '../../../io/tables/table.js';
import type { Cell, Row, Table } from '../../../io/tables/table.js';
import { listed } from '../../../network/diagnosis/explanation.js';
import { quote } from '../../../network/instance/issues.js';
import { REQUIRED } from '../validation/values.js';
import { FAULTY, cellPlace } from './assembly.js';
import type { Assembly, Entry, Origin } from './assembly.js';
import { openReader, textAround } from './cell-units.js';
import { holdsValue, isNone, isPercentUnit, plainText } from './cell-values.js';
import type { CellReader, Series } from './cell-values.js';
import { chooseColumns } from './choose-columns.js';
import { NONE, matrixField } from './columns.js';
import type { Column } from './columns.js';
import { Vocabulary } from './header.js';
import type { Header, Heading, Part } from './header.js';
import type { PlanningColumns } from './planning-columns.js';

export interface ListContext {
  assembly: Assembly;
  wastes: readonly string[];
  series: Series;
  planning: PlanningColumns;
}

interface OpenHeading extends Heading {
  reader: CellReader;
  /** Columns that hold the same figure for other rows, as "disposal cost" beside "treatment cost". */
  others?: OpenHeading[];
}

type Parts = Partial<Record<Part, OpenHeading>>;

export class List {
  readonly lines: Line[] = [];
  readonly parts = new Map<string, Parts>();
  private readonly unfilled = new Map<string, { meaning: string; lines: Set<Line> }>();

  private constructor(
    readonly table: Table,
    readonly header: Header,
    readonly columns: Record<string, Column>,
    readonly context: ListContext,
  ) {}

  /** @param keys The columns without which no row makes sense. */
  static open(
    table: Table,
    columns: Record<string, Column>,
    keys: readonly string[],
    context: ListContext,
  ): List | undefined {
    const header = new Vocabulary(context.planning.readable(columns), context.wastes).findHeader(
      table,
    );
    const missing = keys.filter((key) => !header?.headings.some((found) => found.key === key));
    if (!header || missing.length > 0) {
      const names = missing.map((key) => quote(columns[key].names[0])).join(' and ');
      const cause = table.rows.length === 0 ? 'the table is empty; it needs a' : 'there is no';
      const found = (header?.row ?? table.rows[0])?.cells.map(textOf).filter(Boolean);
      context.assembly.fault(
        table.place,
        `${cause} header row with the column${missing.length > 1 ? 's' : ''} ${names}` +
          (found?.length ? `; found ${listed(found.map((text) => text.slice(0, 60)))}` : ''),
      );
      return undefined;
    }
    const headings = chooseColumns(table, header, columns, context);
    const list = new List(table, { ...header, headings }, columns, context);
    list.collectLines();
    for (const heading of headings) list.addHeading(heading);
    return list;
  }

  placeAt(row: Row, index: number): string {
    return cellPlace(this.table, row, index, textOf(this.header.row.cells[index]));
  }

  /** The wastes that have a column for a field. */
  wastesOf(field: string): string[] {
    return this.context.wastes.filter((waste) => this.parts.has(`${field}:${waste}`));
  }

  /** Keeps a row for `warnOfEmpty`, if its cell in this column is empty. */
  noteEmpty(line: Line, key: string, meaning: string): void {
    if (!line.isEmpty(key)) return;
    const { lines } = this.unfilled.get(key) ?? { lines: new Set<Line>() };
    this.unfilled.set(key, { meaning, lines: lines.add(line) });
  }

  /** One warning for each column. */
  warnOfEmpty(): void {
    for (const [key, { meaning, lines }] of this.unfilled) {
      const ids = listed([...new Set([...lines].map((line) => line.text('id') ?? ''))]);
      const cells = lines.size > 1 ? `${lines.size} cells of this column are` : 'the cell is';
      this.context.assembly.warn(
        [...lines][0].placeOf(key),
        `${cells} empty, so ${meaning} at ${ids}; write "${NONE}" or 0 where that is meant`,
      );
    }
  }

  private collectLines(): void {
    const { table, header, context } = this;
    const rows = table.rows.filter(({ number }) => number > header.row.number);
    const width = header.row.cells.length;
    const even = rows.some(({ cells }) => cells.length === width);
    for (const row of rows) {
      const { cells } = row;
      if (header.headings.every(({ index }) => cells[index] === undefined)) continue;
      if (header.headings.every(({ index }) => cells[index] === header.row.cells[index])) continue;
      if (row === rows[0] && this.holdsUnits(row)) {
        const advice = 'move them into the headings, as in "capacity (t)"';
        context.assembly.fault(
          `${table.place}, row ${row.number}`,
          `this looks like a row of units; ${advice}`,
        );
        continue;
      }
      const spilt = cells.length > width && (even || cells.slice(width).some(Boolean));
      if (table.delimiter && spilt) {
        context.assembly.fault(
          `${table.place}, row ${row.number}`,
          `${cells.length} cells under ${width} headings; ` +
            `put quotes around any value that holds ${quote(table.delimiter)}`,
        );
      }
      this.lines.push(new Line(this, row));
    }
  }

  /** Its columns of text are empty, and words stand where the numbers should. */
  private holdsUnits({ cells }: Row): boolean {
    return this.header.headings.every(
      ({ index, column }) =>
        cells[index] === undefined || (column.kind !== 'text' && /^\D/.test(textOf(cells[index]))),
    );
  }

  private addHeading(heading: Heading): void {
    const { table, header } = this;
    const { key, part, index, column } = heading;
    const place = this.placeAt(header.row, index);
    const cells = this.lines.map(({ row }) => row.cells[index]);
    // In "clinical (kg)", "low", "high", the one unit serves all three. So it does in "x (m)", "y".
    const isPartner = (other: Heading): boolean =>
      other.key === key ? other.part !== part : /^(xy|yx)$/.test(key + other.key);
    const shared = header.headings.find(
      (other) => isPartner(other) && other.unit && !isPercentUnit(other.unit),
    );
    const isRelative = part === 'spread' && isPercentUnit(heading.unit);
    const reader = openReader(this.context.assembly, table, {
      ...heading,
      unit: (isRelative ? '' : heading.unit) || (shared?.unit ?? ''),
      place,
      name: textOf(header.row.cells[index]),
      cells,
      nearby: textAround(table, header.row, index),
      isMainFigure: key === matrixField(table.name),
    });
    const parts = this.parts.get(key) ?? {};
    if (parts[part]) (parts[part].others ??= []).push({ ...heading, reader });
    else this.parts.set(key, { ...parts, [part]: { ...heading, reader } });
    const filled = cells.some((cell) => cell !== undefined);
    if (column.topic) this.context.planning.found(column.topic, place, filled);
  }
}

export class Line implements Origin {
  constructor(
    readonly list: List,
    readonly row: Row,
  ) {}

  placeOf(key?: string): string {
    const { list, row } = this;
    const [heading] = Object.values((key && list.parts.get(key)) || {});
    if (heading) return list.placeAt(row, this.filled(heading).index);
    const column = key && Object.hasOwn(list.columns, key) ? list.columns[key] : undefined;
    if (!column || column.byWaste) return `${list.table.place}, row ${row.number}`;
    return `${list.table.place}, missing column ${quote(column.names[0])}`;
  }

  /** This row as the origin of an object whose fields stand under other keys. */
  as(keyOf: (field?: string) => string | undefined): Origin {
    return { placeOf: (field) => this.placeOf(keyOf(field)) };
  }

  /** The column is there, and its cell is blank: not even "-". */
  isEmpty(key: string): boolean {
    const parts = this.list.parts.get(key);
    return (
      !!parts &&
      Object.values(parts).every((part) => this.row.cells[this.filled(part).index] === undefined)
    );
  }

  text(key: string): string | undefined {
    const value = this.value(key);
    return typeof value === 'string' ? value : undefined;
  }

  /** Undefined, after reporting it, if the cell is empty. */
  required(key: string): string | undefined {
    const value = this.value(key);
    if (value === undefined) this.list.context.assembly.fault(this.placeOf(key), REQUIRED);
    return typeof value === 'string' ? value : undefined;
  }

  /** Undefined for an empty cell or a missing column, and FAULTY for one that cannot be read. */
  value(key: string): unknown {
    const parts = this.list.parts.get(key);
    if (!parts) return undefined;
    const { assembly, series } = this.list.context;
    const read = <T>(
      part: Part,
      how: (reader: CellReader, cell: Cell) => T,
    ): T | undefined | null => {
      const heading = parts[part] && this.filled(parts[part]);
      const cell = heading && this.row.cells[heading.index];
      if (!heading || cell === undefined) return undefined;
      if (heading.column.kind !== 'text' && isNone(cell)) return undefined;
      const place = (): string => this.list.placeAt(this.row, heading.index);
      return assembly.attempt(place, () => how(heading.reader, cell));
    };
    const kind = parts.value?.column.kind;
    const value = read('value', (reader, cell) => {
      if (kind === 'quantity') return reader.quantity(cell, series);
      const isFault = typeof cell === 'object' && 'fault' in cell;
      return kind === 'number' || isFault ? reader.number(cell) : textOf(cell);
    });
    if (!parts.low && !parts.high && !parts.spread) return value;

    const [low, high] = (['low', 'high'] as const).map((part) =>
      read(part, (reader, cell) => reader.number(cell)),
    );
    if ([value, low, high].includes(FAULTY)) return FAULTY;
    const spread = read('spread', (reader, cell) => {
      if (typeof value !== 'number') throw new CellFault('a ± needs one certain number beside it');
      return reader.around(value, spreadText(cell, parts.spread?.unit ?? ''));
    });
    if (low === undefined && high === undefined) return spread === undefined ? value : spread;
    if (low === undefined || high === undefined) {
      return assembly.fault(this.placeOf(key), 'a range needs both its low and its high end');
    }
    if (value === undefined) return { uniform: [low, high] };
    return assembly.fault(this.placeOf(key), 'give a value or a low and a high, not both');
  }

  /** Puts this row's cells into the fields of the same names. */
  fill(entry: Entry, fields: readonly string[]): void {
    const { assembly } = this.list.context;
    for (const field of fields) {
      if (!this.list.columns[field].byWaste) {
        assembly.set(entry, field, this.value(field), this);
        continue;
      }
      for (const waste of this.list.wastesOf(field)) {
        const value = this.value(`${field}:${waste}`);
        if (value === undefined) continue;
        const origin = this.as((id = waste) => `${field}:${id}`);
        assembly.set(assembly.child(entry, field, origin), waste, value, origin);
      }
    }
  }

  /** Of columns that share the rows between them, the one that serves this row. */
  private filled(heading: OpenHeading): OpenHeading {
    return heading.others?.find(({ index }) => holdsValue(this.row.cells[index])) ?? heading;
  }
}

/** A bare 20 could be an amount or a percentage, so the cell or its header must say which. */
function spreadText(cell: Cell, unit: string): string {
  if (typeof cell === 'object' && 'fault' in cell) throw new CellFault(cell.fault);
  const text = plainText(textOf(cell));
  const size = text.replace(/^(±|\+\/?-) ?/, '');
  if (size.endsWith('%') || size === '0') return size;
  if (isPercentUnit(unit) && !/^0[.,]/.test(size)) return `${size}%`;
  if (size !== text && !isPercentUnit(unit)) return size;
  throw new CellFault(`write a percentage with its sign, as "20%", or an amount as "±${size}"`);
}
