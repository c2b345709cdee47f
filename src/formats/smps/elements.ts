/** The numbers of the core that a stoch file can name. */
import { checkLimit, type Core, type CoreColumn, type CoreRow, findNamed } from './core-file.js';
import { isNumber, quoted, type Records } from './records.js';

export type Element = {
  /** Two names for one number share a key. */
  key: string;
  label: string;
  coreValue: number;
} & (
  | { kind: 'entry'; row: CoreRow; column: CoreColumn }
  | { kind: 'rhs' | 'range'; row: CoreRow }
  | { kind: 'LO' | 'UP' | 'FX'; column: CoreColumn }
);

export function entryKey(row: CoreRow, column: CoreColumn): string {
  return `entry ${row.index} ${column.index}`;
}

export function elementKey(kind: Element['kind'], { index }: CoreRow | CoreColumn): string {
  return `${kind} ${index}`;
}

export class ElementFinder {
  constructor(
    private readonly records: Records,
    private readonly core: Core,
  ) {}

  /** Parts a record's bound type, if it begins with one, from its other fields. */
  splitType(fields: string[]): [type: string | undefined, fields: string[]] {
    const type = fields[0].toUpperCase();
    const { columns, rows } = this.core;
    if (!/^(LO|UP|FX|LI|UI)$/.test(type)) return [undefined, fields];
    if (columns.has(fields[0]) && rows.has(fields[1]) && isNumber(fields[2] ?? '')) {
      return [undefined, fields];
    }
    const isUnnamed = columns.has(fields[1]) && !columns.has(fields[2]);
    return [type, isUnnamed ? ['', ...fields.slice(1)] : fields.slice(1)];
  }

  /** @param owner A column, or the name of an RHS, RANGES or BOUNDS vector. */
  find(type: string | undefined, owner: string, name: string): Element {
    const { records, core } = this;
    const column = core.columns.get(owner);
    if (type || (!column && core.vectors.BOUNDS.has(owner) && !core.rows.has(name))) {
      return this.bound(type, findNamed(records, core.columns, 'column', name));
    }
    // Some writers put a bound's vector after its column, in the place of a row.
    if (column && core.vectors.BOUNDS.has(name) && !core.rows.has(name)) {
      return this.bound(undefined, column);
    }
    const row = findNamed(records, core.rows, 'row', name);
    if (column) {
      const label = `the entry of ${quoted(owner)} in ${quoted(name)}`;
      const coreValue = row.entries.get(column) ?? 0;
      return { kind: 'entry', key: entryKey(row, column), label, coreValue, row, column };
    }
    const kind = this.vectorKind(owner);
    const label = `the ${kind === 'rhs' ? 'right-hand side' : 'range'} of ${quoted(name)}`;
    return { kind, key: elementKey(kind, row), label, coreValue: row[kind] ?? 0, row };
  }

  /** Refuses an infinite value where it has no meaning. */
  check(element: Element, value: number): number {
    if (Number.isNaN(value)) this.records.fail(`${element.label} has no value after this change`);
    if (element.kind === 'entry' || element.kind === 'range') {
      if (!Number.isFinite(value)) this.records.fail(`${element.label} must be finite`);
      return value;
    }
    return checkLimit(
      this.records,
      element.kind === 'rhs' ? element.row.type : element.kind,
      value,
    );
  }

  private vectorKind(owner: string): 'rhs' | 'range' {
    const { RHS, RANGES } = this.core.vectors;
    if (RHS.has(owner)) return 'rhs';
    if (RANGES.has(owner) || /^(RANGES?|RNG)\d*$/i.test(owner)) return 'range';
    if (/^(RHS|RIGHT)\w?$/i.test(owner)) return 'rhs';
    const unknown = `the core file has no column or vector ${quoted(owner)}`;
    const sameButCase = [...RHS].some((name) => name.toUpperCase() === owner.toUpperCase());
    if (RHS.size > 0 && !sameButCase) {
      this.records.fail(`${unknown}; its right-hand side is called ${quoted([...RHS][0])}`);
    }
    this.records.warn(`vector ${owner}`, `${unknown}, so it is taken as the right-hand side`);
    return 'rhs';
  }

  private bound(type: string | undefined, column: CoreColumn): Element {
    const given = type ?? (column.boundTypes.length === 1 ? column.boundTypes[0] : '');
    const kind = ({ LI: 'LO', UI: 'UP' } as Record<string, string>)[given] ?? given;
    if (kind !== 'LO' && kind !== 'UP' && kind !== 'FX') {
      const remedy = 'write LO, UP or FX, then the vector, the column and the value';
      return this.records.fail(`say which bound of ${quoted(column.name)} this is: ${remedy}`);
    }
    if (kind !== given && column.integerAt === undefined) {
      const effect = `${quoted(column.name)} stays continuous, and its ${given} bound is read as ${kind}`;
      this.records.warn(
        'integer bound',
        `only the core file can make a column integer, so ${effect}`,
      );
    }
    const label = `the ${kind} bound of ${quoted(column.name)}`;
    const coreValue = kind === 'UP' ? column.upper : column.lower;
    return { kind, key: elementKey(kind, column), label, coreValue, column };
  }
}
