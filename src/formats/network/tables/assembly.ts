/** Builds an instance's objects from cells, and remembers the cell that each value came from. */
import { isDeepStrictEqual } from 'node:util';
import { CellFault } from '../../../io/tables/notation.js';
import type { Notation } from '../../../io/tables/notation.js';
import { columnLetters } from '../../../io/tables/table.js';
import type { Row, Table } from '../../../io/tables/table.js';
import { quote } from '../../../network/instance/issues.js';
import type { Path } from '../../../network/instance/issues.js';
import type { InputIssue } from '../../../problem/errors.js';
import type { Conversions } from '../units/conversions.js';

/** An object of the instance in the making. */
export type Entry = Record<string, unknown>;

/** Stands for a value whose fault has been reported, so that validation says no more of it. */
export const FAULTY = null;

/** A row, or a table's part in general, that can name the cell of each of its fields. */
export interface Origin {
  placeOf(field?: string): string;
}

export function cellPlace(table: Table, row: Row, column: number, label?: string): string {
  const heading = label ? ` (${label.replace(/\s+/g, ' ').slice(0, 60)})` : '';
  return `${table.place}, row ${row.number}, column ${columnLetters(column)}${heading}`;
}

export class Assembly {
  readonly issues: InputIssue[] = [];
  readonly warnings: string[] = [];
  /** For each column of x or y, whether it names its unit. */
  readonly planarUnits = new Set<boolean>();
  private readonly homes = new Map<unknown, Origin>();
  /** For the fields that came from another row than their object. */
  private readonly elsewhere = new Map<unknown, Map<string, Origin>>();

  constructor(
    private readonly source: string,
    readonly notationOf: (table: Table) => Notation,
    readonly conversions: Conversions,
  ) {}

  get hasPlanarUnit(): boolean {
    return this.planarUnits.size > 0 && !this.planarUnits.has(false);
  }

  fault(place: string, message: string): typeof FAULTY {
    this.issues.push({ place, message });
    return FAULTY;
  }

  warn(place: string, message: string): void {
    this.warnings.push(`${place}: ${message}`);
  }

  /** One warning for cells that are alike, at the first of them. */
  warnOfAll(cells: readonly Origin[], subject: string, predicate: string): void {
    if (cells.length === 0) return;
    const others = cells.length > 1 ? ` and ${cells.length - 1} more like it` : '';
    this.warn(cells[0].placeOf(), `${subject}${others} ${predicate}`);
  }

  /** Runs `read`, and turns a cell's fault into an issue at its place. */
  attempt<T>(place: () => string, read: () => T): T | typeof FAULTY {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof CellFault)) throw error;
      return this.fault(place(), error.message);
    }
  }

  track<T extends object>(value: T, origin: Origin): T {
    this.homes.set(value, origin);
    return value;
  }

  /** Several rows may describe one object, so long as they agree. */
  set(entry: Entry, field: string, value: unknown, origin: Origin): void {
    if (value === undefined) return;
    const earlier = Object.hasOwn(entry, field) ? entry[field] : undefined;
    if (earlier === undefined) {
      entry[field] = value;
      if (origin === this.homes.get(entry)) return;
      this.elsewhere.set(entry, (this.elsewhere.get(entry) ?? new Map()).set(field, origin));
    } else if (earlier !== FAULTY && value !== FAULTY && !isDeepStrictEqual(earlier, value)) {
      const other = this.originOf(entry, field)?.placeOf(field);
      this.fault(origin.placeOf(field), `this differs from ${other}`);
    }
  }

  /** The object in a field, which is made on first use. */
  child(entry: Entry, field: string, origin: Origin): Entry {
    return (entry[field] ??= this.track({}, origin)) as Entry;
  }

  repeated(origin: Origin, field: string | undefined, what: string, first: object): void {
    const earlier = this.homes.get(first)?.placeOf();
    this.fault(origin.placeOf(field), `${what} is repeated from ${earlier}`);
  }

  repeatedId(origin: Origin, id: string, first: object): void {
    this.repeated(origin, 'id', `the id ${quote(id)}`, first);
  }

  /** The innermost place known for a path, or undefined if its fault has been reported. */
  locate(data: Entry, path: Path): string | undefined {
    let place = (): string => this.source;
    let node: unknown = data;
    for (const step of path) {
      const origin = this.originOf(node, String(step));
      if (origin) place = () => origin.placeOf(String(step));
      node = (node as Entry | undefined)?.[step];
      if (node === FAULTY) return undefined;
    }
    return this.homes.get(node)?.placeOf() ?? place();
  }

  private originOf(entry: unknown, field: string): Origin | undefined {
    return this.elsewhere.get(entry)?.get(field) ?? this.homes.get(entry);
  }
}
