/** Finds the header of a table, and what each of its columns means. */
import { textOf } from '../../../io/tables/table.js';
import type { Row, Table } from '../../../io/tables/table.js';
import { NameIndex, fold } from './columns.js';
import type { Column } from './columns.js';

/** An uncertain number may be spread over columns: a low and a high, or a value and its ±. */
export type Part = 'value' | 'low' | 'high' | 'spread';

export interface Meaning {
  /** The column's key in its table, with `:` and the waste for a column by waste. */
  key: string;
  column: Column;
  part: Part;
  unit: string;
}

export interface Heading extends Meaning {
  index: number;
}

export interface Header {
  row: Row;
  headings: Heading[];
}

type Target = Pick<Meaning, 'key' | 'column'>;

/** A title and notes may stand above the header. */
export const HEADER_DEPTH = 30;

export class Vocabulary {
  private readonly fields = new NameIndex<Target>();
  private readonly wastes = new NameIndex<Target>();
  /** The columns by waste under a waste's bare id. */
  private readonly bare = new NameIndex<Target>();
  /** What a part such as "low" means when nothing to its left can own it. */
  private readonly fallback?: Target;

  constructor(columns: Record<string, Column>, wastes: readonly string[]) {
    for (const [field, column] of Object.entries(columns)) {
      for (const waste of column.byWaste ? wastes : [undefined]) {
        const target = { key: waste === undefined ? field : `${field}:${waste}`, column };
        for (const name of column.names) {
          if (waste === undefined) this.fields.add(name, target);
          else this.wastes.add(`${name}: ${waste}`, target);
        }
        if (field === 'generation' && waste !== undefined) this.bare.add(waste, target);
      }
    }
    if (columns.amount) this.fallback = { key: 'amount', column: columns.amount };
  }

  /** The row, near the top, that names the most columns. */
  findHeader(table: Table): Header | undefined {
    let best: Header | undefined;
    for (const row of table.rows.slice(0, HEADER_DEPTH)) {
      const headings = this.read(row);
      if (headings.length > (best?.headings.length ?? 0)) best = { row, headings };
    }
    return best;
  }

  private read(row: Row): Heading[] {
    const headings: Heading[] = [];
    let owner = this.fallback;
    row.cells.forEach((cell, index) => {
      const meaning = this.meaningOf(textOf(cell), owner);
      if (!meaning) return;
      headings.push({ ...meaning, index });
      if (meaning.column.kind === 'quantity') owner = meaning;
    });
    // A waste may well be called "waste". That column names wastes only beside one of amounts.
    if (headings.some(({ key }) => key === 'amount')) return headings;
    return headings.map((heading) => {
      const target = this.bare.get(splitUnit(textOf(row.cells[heading.index]))[0]);
      return heading.key === 'waste' && target ? { ...heading, ...target } : heading;
    });
  }

  private meaningOf(label: string, owner: Target | undefined): Meaning | undefined {
    if (label === '' || label.length > LONGEST_LABEL) return undefined;
    const find = (name: string): Target | undefined =>
      this.fields.get(name) ?? this.wastes.get(name) ?? this.bare.get(name);
    const [name, unit] = splitUnit(label);
    // Folding drops a unit's signs, so "mass loss (%)" is found whole, and must keep its unit.
    const whole = find(label);
    if (whole) return { ...whole, part: 'value', unit: whole === find(name) ? unit : '' };
    for (const [stem, rest] of stems(name)) {
      const units = `${rest} ${unit}`.trim();
      const target = find(stem);
      if (target) return { ...target, part: 'value', unit: units };
      const [part, subject] = splitPart(stem);
      const found = subject === '' ? owner : (find(splitUnit(subject)[0]) ?? undefined);
      if (part === 'value' || !found) continue;
      const uncertain = found.column.kind === 'quantity' ? found : this.bare.get(subject);
      if (uncertain) return { key: uncertain.key, column: uncertain.column, part, unit: units };
    }
    return undefined;
  }
}

const LONGEST_LABEL = 300;

/** "capacity (t/year)", "capacity [t]", "capacity, t" and "mass loss in %". */
export function splitUnit(label: string): [name: string, unit: string] {
  const text = label.replace(/\s+/g, ' ');
  const match =
    /^(.+?) ?[([（]([^()[\]]*)[)\]）]$/.exec(text) ??
    /^(.+?)(?:, | in )(.+)$/.exec(text) ??
    /^(.+?) ?(%)$/.exec(text);
  return match ? [match[1], match[2].trim()] : [text, ''];
}

const UNIT_WORD =
  /^(t|kg|kt|tons?|tonnes?|per|a|y|yr|year|day|d|month|m|mi|miles|km|km2|km²|people|persons|deg|degrees|pct|percent|eur|usd|gbp|cny|rmb|yuan|\p{Sc})$/iu;

/** The name, then the name less each trailing word of a unit, as in "capacity_t_per_year". */
function stems(name: string): [stem: string, unit: string][] {
  const found: [string, string][] = [[name, '']];
  const words = name.split(/[\s_/]+/);
  for (let end = words.length - 1; end > 0 && UNIT_WORD.test(words[end]); end--) {
    found.push([words.slice(0, end).join(' '), words.slice(end).join(' ')]);
  }
  return found;
}

const PARTS: Record<string, Part> = {
  low: 'low',
  min: 'low',
  minimum: 'low',
  high: 'high',
  max: 'high',
  maximum: 'high',
  '±': 'spread',
  uncertainty: 'spread',
  spread: 'spread',
};

function splitPart(name: string): [part: Part, subject: string] {
  const words = name
    .replace(/±|\+\/?-/, ' ± ')
    .replace(/(?<=[a-z])(?=Low$|High$|Min$|Max$)/, ' ')
    .trim()
    .split(/[\s_]+/);
  for (const at of [words.length - 1, 0]) {
    const word = fold(words[at]);
    if (Object.hasOwn(PARTS, word)) return [PARTS[word], words.toSpliced(at, 1).join(' ')];
  }
  return ['value', name];
}
