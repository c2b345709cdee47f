/** The core file: one scenario of the problem, in MPS. */
import { quoted, type Records, type Section } from './records.js';

export interface CoreRow {
  name: string;
  index: number;
  type: 'N' | 'L' | 'G' | 'E';
  entries: Map<CoreColumn, number>;
  rhs: number;
  range?: number;
}

export interface CoreColumn {
  name: string;
  index: number;
  lower: number;
  upper: number;
  /** The line that made it integer, or semi-continuous. */
  integerAt?: number;
  semiContinuousAt?: number;
  boundTypes: string[];
}

export type VectorSection = 'RHS' | 'RANGES' | 'BOUNDS';

export interface Core {
  name: string;
  maximised: boolean;
  objective: CoreRow;
  rows: Map<string, CoreRow>;
  columns: Map<string, CoreColumn>;
  /** The names that the file gives its vectors. */
  vectors: Record<VectorSection, Set<string>>;
}

const QUADRATIC = 'quadratic terms are not supported';
const REFUSED = {
  QUADOBJ: QUADRATIC,
  QMATRIX: QUADRATIC,
  QSECTION: QUADRATIC,
  QCMATRIX: QUADRATIC,
  CSECTION: 'conic constraints are not supported',
  SOS: 'special ordered sets are not supported',
  INDICATORS: 'indicator constraints are not supported',
  NODES: 'the network form of the core file is not supported',
  ARCS: 'the network form of the core file is not supported',
};

const BOUNDS_WITH_VALUE = ['LO', 'UP', 'FX', 'LI', 'UI', 'SC'];
const BOUNDS_WITHOUT_VALUE = ['FR', 'MI', 'PL', 'BV'];

/** One value of an RHS, RANGES or BOUNDS section. */
interface VectorEntry {
  vector: string;
  line: number;
  target: string;
  apply(): void;
}

export function readCore(records: Records): Core {
  return new CoreReader(records).read();
}

export function findNamed<T>(
  records: Records,
  known: Map<string, T>,
  kind: string,
  name: string,
): T {
  return known.get(name) ?? records.fail(`the core file has no ${kind} ${quoted(name)}`);
}

/** Refuses an infinite limit that nothing could meet. */
export function checkLimit(records: Records, type: string, value: number): number {
  const allowed = ['L', 'UP', 'UI', 'SC'].includes(type) ? Infinity : -Infinity;
  if (!Number.isFinite(value) && (value !== allowed || ['E', 'N', 'FX'].includes(type))) {
    records.fail(`a limit of type ${type} cannot be ${value}`);
  }
  return value;
}

class CoreReader {
  private name = '';
  private maximised = false;
  private objectiveName?: string;
  private inIntegerBlock = false;
  private lastColumn?: CoreColumn;
  private readonly rows = new Map<string, CoreRow>();
  private readonly columns = new Map<string, CoreColumn>();
  private readonly entries: Record<VectorSection, VectorEntry[]> = {
    RHS: [],
    RANGES: [],
    BOUNDS: [],
  };

  constructor(private readonly records: Records) {}

  read(): Core {
    const { records, rows, columns } = this;
    const setting = (take: (word: string) => void): Section => ({
      open: (words) => words.slice(0, 1).forEach(take),
      record: ([word]) => take(word),
    });
    records.read(
      { rows, columns },
      {
        NAME: { open: (words) => (this.name = words.join(' ')) },
        OBJSENSE: setting((word) => this.readSense(word)),
        OBJSENS: setting((word) => this.readSense(word)),
        OBJNAME: setting((word) => (this.objectiveName = word)),
        ROWS: { record: (fields) => this.readRow(fields) },
        COLUMNS: { record: (fields) => this.readColumn(fields) },
        RHS: { record: (fields) => this.readRowValues('RHS', fields) },
        RANGES: { record: (fields) => this.readRowValues('RANGES', fields) },
        BOUNDS: { record: (fields) => this.readBound(fields) },
      },
      REFUSED,
    );
    const objective = [...rows.values()].find(
      ({ type, name }) => type === 'N' && name === (this.objectiveName ?? name),
    );
    if (!objective) return records.fail('the file has no objective: a row of type N');
    const vectors = {
      RHS: this.applyVectors('RHS'),
      RANGES: this.applyVectors('RANGES'),
      BOUNDS: this.applyVectors('BOUNDS'),
    };
    return { name: this.name, maximised: this.maximised, objective, rows, columns, vectors };
  }

  private readSense(word: string): void {
    if (!/^(MAX|MIN)(IMI[SZ]E)?$/i.test(word)) {
      this.records.fail(`expected MAX or MIN, but found ${quoted(word)}`);
    }
    this.maximised = /^MAX/i.test(word);
  }

  private readRow(fields: string[]): void {
    const { records, rows } = this;
    records.expectFields(fields, [2], 'a row type and a name');
    const [type, name] = [fields[0].toUpperCase(), fields[1]];
    if (type !== 'N' && type !== 'L' && type !== 'G' && type !== 'E') {
      return records.fail(`a row's type is N, L, G or E, not ${quoted(fields[0])}`);
    }
    if (rows.has(name)) records.fail(`there is already a row ${quoted(name)}`);
    rows.set(name, { name, index: rows.size, type, entries: new Map(), rhs: 0 });
  }

  private readColumn(fields: string[]): void {
    const { records } = this;
    if (
      /^'MARKER'$/i.test(fields.at(-2) ?? '') ||
      /^MARKER INT(ORG|END)$/.test(fields.slice(1).join(' '))
    ) {
      return this.readMarker(fields.at(-1) ?? '');
    }
    // Fixed form may leave out a name that is the same as the one above.
    const continues = this.lastColumn && fields.length % 2 === 0 && this.rows.has(fields[0]);
    records.expectFields(fields, continues ? [2, 4] : [3, 5], 'a column, a row and a value');
    const column = (continues && this.lastColumn) || this.column(fields[0]);
    this.lastColumn = column;
    for (let i = fields.length % 2; i < fields.length; i += 2) {
      const { entries } = findNamed(records, this.rows, 'row', fields[i]);
      const value = records.number(fields[i + 1]);
      if ((entries.get(column) ?? value) !== value) {
        records.fail(
          `column ${quoted(column.name)} already has a value in row ${quoted(fields[i])}`,
        );
      }
      entries.set(column, value);
    }
  }

  private readMarker(word: string): void {
    const marker = word.replaceAll("'", '').toUpperCase();
    if (marker !== 'INTORG' && marker !== 'INTEND') {
      this.records.fail(`only the markers INTORG and INTEND are supported, not ${quoted(word)}`);
    }
    this.inIntegerBlock = marker === 'INTORG';
  }

  private column(name: string): CoreColumn {
    const { columns } = this;
    const column = columns.get(name) ?? {
      name,
      index: columns.size,
      lower: 0,
      upper: Infinity,
      boundTypes: [],
    };
    if (this.inIntegerBlock) column.integerAt ??= this.records.line;
    columns.set(name, column);
    return column;
  }

  private readRowValues(section: 'RHS' | 'RANGES', fields: string[]): void {
    const { records } = this;
    records.expectFields(fields, [2, 3, 4, 5], 'a name, a row and a value');
    const vector = fields.length % 2 === 1 ? fields[0] : '';
    for (let i = fields.length % 2; i < fields.length; i += 2) {
      const row = findNamed(records, this.rows, 'row', fields[i]);
      const value = records.limit(fields[i + 1]);
      if (section === 'RHS') checkLimit(records, row.type, value);
      const apply = (): void => void (row[section === 'RHS' ? 'rhs' : 'range'] = value);
      this.entries[section].push({ vector, line: records.line, target: row.name, apply });
    }
  }

  private readBound(fields: string[]): void {
    const { records, columns } = this;
    const type = fields[0].toUpperCase();
    const needsValue = BOUNDS_WITH_VALUE.includes(type);
    if (!needsValue && !BOUNDS_WITHOUT_VALUE.includes(type)) {
      const types = [...BOUNDS_WITH_VALUE, ...BOUNDS_WITHOUT_VALUE].join(', ');
      records.fail(`a bound's type is one of ${types}, not ${quoted(fields[0])}`);
    }
    const isNamed =
      fields.length === 4 ||
      (!needsValue && (columns.has(fields[2]) || (fields.length === 3 && !columns.has(fields[1]))));
    records.expectFields(
      fields,
      needsValue ? [3, 4] : [2, 3, 4],
      'a type, a name, a column and a value',
    );
    if (!isNamed && columns.has(fields[2]) && !columns.has(fields[1])) {
      records.fail(`the ${type} bound on ${quoted(fields[2])} has no value`);
    }
    const [name, text] = fields.slice(isNamed ? 2 : 1);
    const column = findNamed(records, columns, 'column', name);
    const value = needsValue ? checkLimit(records, type, records.limit(text)) : 0;
    const { line } = records;
    const apply = (): void => this.applyBound(column, type, value, line);
    const side = ['UP', 'UI', 'PL', 'SC'].includes(type) ? 'upper' : 'lower';
    this.entries.BOUNDS.push({
      vector: isNamed ? fields[1] : '',
      line,
      target: `${side} ${name}`,
      apply,
    });
  }

  private applyBound(column: CoreColumn, type: string, value: number, line: number): void {
    if (['LO', 'LI', 'FX', 'BV'].includes(type)) column.lower = value;
    if (['UP', 'UI', 'FX', 'SC'].includes(type)) column.upper = value;
    if (type === 'FR' || type === 'MI') column.lower = -Infinity;
    if (type === 'FR' || type === 'PL') column.upper = Infinity;
    if (type === 'BV') column.upper = 1;
    if (['BV', 'LI', 'UI'].includes(type)) column.integerAt ??= line;
    if (type === 'SC') column.semiContinuousAt = line;
    column.boundTypes.push(type);
    if (value < 0 && column.boundTypes.every((given) => given === 'UP' || given === 'UI')) {
      column.lower = -Infinity;
      const message = `${quoted(column.name)} has a negative upper bound, so its lower bound is minus infinity unless one follows`;
      this.records.warn('negative upper bound', message, line);
    }
  }

  /**
   * The format offers several vectors as alternatives, of which the first counts. Some writers give
   * each value a name of its own instead; their vectors never overlap, and all count.
   */
  private applyVectors(section: VectorSection): Set<string> {
    const entries = this.entries[section];
    const first = entries.at(0)?.vector;
    const owners = new Map(entries.map(({ target, vector }) => [target, vector]));
    const overlap = entries.some(({ target, vector }) => owners.get(target) !== vector);
    const other = entries.find(({ vector }) => vector !== first && vector !== '' && first !== '');
    if (other) {
      const effect = overlap ? 'only the first is used' : 'they do not overlap, so all are used';
      this.records.warn(section, `${section} names several vectors; ${effect}`, other.line);
    }
    const used = entries.filter(
      ({ vector }) => !other || !overlap || vector === first || vector === '',
    );
    for (const entry of used) entry.apply();
    return new Set(used.map(({ vector }) => vector).filter((vector) => vector !== ''));
  }
}
