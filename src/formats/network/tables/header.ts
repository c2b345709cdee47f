/** Finds the header of a table, and what each of its columns means. */
import { textOf } from '../../../io/tables/table.js';
import type { Row, Table } from '../../../io/tables/table.js';
import { statedUnit } from '../units/stated-unit.js';
import { isUnitWord } from '../units/unit-words.js';
import { NameIndex, fold, measureOf } from './columns.js';
import type { Column } from './columns.js';

/** An uncertain number may be spread over columns: a low and a high, or a value and its ±. */
export type Part = 'value' | 'low' | 'high' | 'spread';

export interface Meaning {
  /** The column's key in its table, with `:` and the waste for a column by waste. */
  key: string;
  column: Column;
  part: Part;
  unit: string;
  /** The unit of length that the name itself holds, as "cost per km" does. */
  length?: string;
  /** Of two columns for one figure, that of the lower rank is read. */
  rank: Rank;
  /** Its name alone does not show that it means this column. */
  isGuess?: boolean;
}

export const RANK = { name: 0, unitWords: 1, alias: 2 } as const;

type Rank = (typeof RANK)[keyof typeof RANK];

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
  private readonly aliases = new NameIndex<Target>();
  private readonly rateAliases = new NameIndex<Target>();
  /** What a part such as "low" means when nothing to its left can own it. */
  private readonly fallback?: Target;

  constructor(
    private readonly columns: Record<string, Column>,
    wastes: readonly string[],
  ) {
    for (const [field, column] of Object.entries(columns)) {
      for (const waste of column.byWaste ? wastes : [undefined]) {
        const target = { key: waste === undefined ? field : `${field}:${waste}`, column };
        for (const name of column.names) {
          if (waste === undefined) this.fields.add(name, target);
          else this.wastes.add(`${name}: ${waste}`, target);
        }
        for (const name of column.aliases ?? []) this.aliases.add(name, target);
        for (const name of column.rateAliases ?? []) this.rateAliases.add(name, target);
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
    const named = this.named(label, owner, RANK.name) ?? this.named(label, owner, RANK.alias);
    const meaning = named && this.redirected(named);
    const measure = meaning && measureOf(meaning.column);
    if (!meaning || !measure || meaning.rank === RANK.name) return meaning;
    // "Operating cost ($/year)" is some other figure than a unit cost.
    const { misfit, doubt } = statedUnit(meaning.unit, measure);
    return misfit || (doubt && meaning.rank === RANK.alias) ? undefined : meaning;
  }

  private named(label: string, owner: Target | undefined, rank: Rank): Meaning | undefined {
    const find = (name: string, unit = ''): Target | undefined =>
      rank === RANK.name
        ? (this.fields.get(name) ?? this.wastes.get(name) ?? this.bare.get(name))
        : (this.aliases.get(name) ?? (isRate(unit) ? this.rateAliases.get(name) : undefined));
    const meaning = ({ key, column }: Target, name: string, unit: string, part: Part): Meaning => ({
      key,
      column,
      part,
      unit,
      length: LENGTH_IN_NAME.find(([end]) => end.test(fold(name)))?.[1],
      rank,
      isGuess: rank === RANK.alias && !isRate(unit) && VAGUE_COST.test(name),
    });
    // A heading may be nothing but the unit of a rate.
    const [name, unit] = /^\p{Sc} ?(\/|per )/u.test(label) ? ['cost', label] : splitUnit(label);
    // Folding drops a unit's signs, so "mass loss (%)" is found whole, and must keep its unit.
    const whole = find(label);
    if (whole && whole !== find(name)) return meaning(whole, label, '', 'value');
    if (whole) return meaning(whole, name, unit || (/\p{Sc}/u.exec(label)?.[0] ?? ''), 'value');
    for (const [stem, rest] of stems(name)) {
      const units = [rest, unit].filter(Boolean).join(' ');
      const own = rest && rank === RANK.name ? { rank: RANK.unitWords } : {};
      const target = find(stem, units);
      if (target) return { ...meaning(target, stem, units, 'value'), ...own };
      const [part, subject] = splitPart(stem);
      const [bare, inner] = splitUnit(subject);
      const found = subject === '' ? owner : find(bare, units || inner);
      if (part === 'value' || !found) continue;
      const uncertain = found.column.kind === 'quantity' ? found : this.bare.get(subject);
      if (uncertain) return { ...meaning(uncertain, bare, units || inner, part), ...own };
    }
    return undefined;
  }

  /** A unit can show that another column is meant: "cost ($/t·km)", "x (degrees)". */
  private redirected(meaning: Meaning): Meaning {
    const { key, column, unit } = meaning;
    const measure = measureOf(column);
    const misfit = measure && statedUnit(unit, measure).misfit?.dimension;
    let other: string | undefined;
    if (key === 'unitCost' && misfit === 'length') other = 'costPerKm';
    else if (key === 'population' && misfit === 'area') other = 'density';
    else if ((key === 'x' || key === 'y') && DEGREES.test(unit)) {
      other =
        /\blat/i.test(unit) !== /\blon/i.test(unit)
          ? /\blat/i.test(unit)
            ? 'lat'
            : 'lon'
          : AXES[key];
    }
    if (other === undefined || !Object.hasOwn(this.columns, other)) return meaning;
    const target = { key: other, column: this.columns[other] };
    if (meaning.part !== 'value' && target.column.kind !== 'quantity') return meaning;
    return { ...meaning, ...target, rank: RANK.alias, isGuess: key === 'population' };
  }
}

const DEGREES = /°|\b(deg|dd\b|lat|lon|wgs ?84$|epsg:? ?4326)/i;

const AXES = { x: 'lon', y: 'lat' };

/** These may be for each unit or for a whole year, and spent once or every year. */
const VAGUE_COST = /^(?!.*(unit|variable|fee|fixed)).*(cost|rate|opex|capex|investment)/i;

const LENGTH_IN_NAME: [RegExp, unit: string][] = [
  [/(km|kilomet(re|er)s)$/, 'km'],
  [/(^mi|miles|mileage)$/, 'mile'],
  [/(met(re|er)s|eastings?|northings?)$/, 'm'],
];

function isRate(unit: string): boolean {
  const { terms, misfit } = statedUnit(unit, 'unitCost');
  return (terms.load !== undefined && !terms.load.isUnknown) || misfit?.dimension === 'length';
}

const LONGEST_LABEL = 300;

/** "capacity (t/year)", "capacity [t]", "capacity, t" and "mass loss in %". */
export function splitUnit(label: string): [name: string, unit: string] {
  const text = label.replace(/\s+/g, ' ');
  const match =
    /^(.+?) ?[([（]([^()[\]]*)[)\]）]$/.exec(text) ??
    /^(.+?) ?\((.*\(.*\).*)\)$/.exec(text) ??
    /^(.+?)(?:, | in )(.+)$/.exec(text) ??
    /^(.+?) ?(%)$/.exec(text);
  return match ? [match[1], match[2].trim()] : [text, ''];
}

/** A name and the unit at its end, as in "sources_kg". Undefined if it ends in none. */
export function splitUnitWords(label: string): [name: string, unit: string] | undefined {
  const [name, unit] = stems(label.replace(/[()[\]（）,]/g, ' ')).at(-1)!;
  // "sources a" and "sources 1000" are rather copies of a table.
  const isPlain = /\p{L}{2}|\p{Sc}|\//u.test(unit) || /\([tgl]\)$/.test(label);
  return unit && isPlain && !/^[A-Z]{2}$/.test(unit) ? [name, unit] : undefined;
}

/**
 * The name, then the name less each trailing word of a unit, as in "capacity_t_per_year". The same
 * again without a leading period, as in "daily capacity".
 */
function stems(name: string): [stem: string, unit: string][] {
  const found: [string, string][] = [[name, '']];
  const words = [...name.matchAll(/[^\s_/]+/g)];
  for (let end = words.length - 1; end > 0 && isUnitWord(words[end][0]); end--) {
    const cut = words[end - 1].index + words[end - 1][0].length;
    found.push([name.slice(0, cut), name.slice(cut).replaceAll('_', ' ').trim()]);
  }
  const period = /^(annual(?:i[sz]ed)?|yearly|monthly|weekly|daily)[\s_]+/i.exec(name);
  if (!period) return found;
  return found.concat(
    found.map(([stem, unit]) => [stem.slice(period[0].length), `${unit} ${period[1]}`.trim()]),
  );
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
