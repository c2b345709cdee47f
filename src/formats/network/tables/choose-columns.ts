/** Decides which columns of a list are read, and says why the others are not. */
import { isDeepStrictEqual } from 'node:util';
import { distance } from 'fastest-levenshtein';
import { textOf } from '../../../io/tables/table.js';
import type { Cell, Table } from '../../../io/tables/table.js';
import { quote } from '../../../network/instance/issues.js';
import { cellPlace } from './assembly.js';
import type { Assembly } from './assembly.js';
import { holdsValue } from './cell-values.js';
import { fold } from './columns.js';
import type { Column } from './columns.js';
import { RANK, splitUnit } from './header.js';
import type { Header, Heading } from './header.js';
import type { PlanningColumns } from './planning-columns.js';

interface Context {
  assembly: Assembly;
  wastes: readonly string[];
  planning: PlanningColumns;
}

export const POINT = /^(?:SRID=\d+;)?(?:MULTI)?POINT ?Z?M? ?\(+ ?(\S+) ([^\s)]+)[^,]*\)$/i;

/** How a number, a range, a series or a distribution begins. */
const NUMERIC = /^[-+(]?[\d.,\p{Sc}[]|^[a-z-]+ ?\(/iu;

export function chooseColumns(
  table: Table,
  header: Header,
  columns: Record<string, Column>,
  context: Context,
): Heading[] {
  const choice = new Choice(table, header, context);
  const rivals = new Map<string, Heading[]>();
  for (const heading of header.headings.filter((one) => choice.fits(one))) {
    const figure = `${heading.part} ${heading.key}`;
    rivals.set(figure, [...(rivals.get(figure) ?? []), heading]);
  }
  const best = [...rivals.values()].flatMap((group) => choice.among(group));
  const chosen = choice.withoutStrayParts(best).sort((a, b) => a.index - b.index);
  choice.warnOfGuesses(chosen);
  choice.reportOthers(chosen, context.planning.readable(columns));
  return chosen;
}

class Choice {
  /** The columns that have had their own message. */
  private readonly explained = new Set<number>();

  constructor(
    private readonly table: Table,
    private readonly header: Header,
    private readonly context: Context,
  ) {}

  /** A column under an alias must hold what the model expects, or it is taken for notes. */
  fits(heading: Heading): boolean {
    if (heading.rank !== RANK.alias) return true;
    const values = this.cellsOf(heading).filter(holdsValue);
    const form = heading.key === 'point' ? POINT : NUMERIC;
    const odd = values.filter(
      (cell) => typeof cell === 'string' && !form.test(cell) && !/^POINT EMPTY$/i.test(cell),
    );
    if (odd.length > 0 && odd.length < values.length) {
      const more = odd.length > 1 ? ` and ${odd.length - 1} more` : '';
      const cause = `it holds other things than numbers: ${quote(textOf(odd[0]))}${more}`;
      this.context.assembly.warn(this.placeOf(heading.index), `ignored, since ${cause}`);
      this.explained.add(heading.index);
    }
    // Only metres are taken for granted in a projected point.
    if (heading.key === 'point' && /\b(ft|feet|km)\b/i.test(heading.unit)) return false;
    return values.length > 0 && odd.length === 0;
  }

  /** Of the columns that mean one figure, those to read. */
  among(group: Heading[]): Heading[] {
    if (group.length === 1) return group;
    const { assembly } = this.context;
    const [best, ...others] = group.toSorted((a, b) => this.standing(a) - this.standing(b));
    const equals = others.filter(
      (other) => this.standing(other) === this.standing(best) && !this.isCopy(other, best),
    );
    if (best.rank === RANK.alias && equals.length > 0) {
      if (this.shareRows([best, ...equals])) return [best, ...equals];
      if (best.column.kind === 'quantity') return [];
    }
    for (const other of others) {
      this.explained.add(other.index);
      const place = this.placeOf(other.index);
      if (best.rank === RANK.name && equals.includes(other)) {
        assembly.fault(place, `this means the same as ${this.placeOf(best.index)}`);
      } else assembly.warn(place, `ignored, since ${quote(this.labelOf(best.index))} is read`);
    }
    return [best];
  }

  /** A "processing cost max" beside a "unit cost" is no end of its range. */
  withoutStrayParts(headings: Heading[]): Heading[] {
    const isNamed = (key: string): boolean =>
      headings.some((one) => one.key === key && one.rank !== RANK.alias);
    return headings.filter(({ key, part, rank }) => {
      const ends = headings.filter((one) => one.key === key && /low|high/.test(one.part));
      const isHalf = /low|high/.test(part) && ends.length === 1;
      return rank !== RANK.alias || part === 'value' || !(isNamed(key) || isHalf);
    });
  }

  warnOfGuesses(chosen: readonly Heading[]): void {
    for (const { index, column } of chosen.filter(({ isGuess }) => isGuess)) {
      const name = quote(column.names[0]);
      this.context.assembly.warn(
        this.placeOf(index),
        `read as ${name}${GUESSES[column.measure ?? ''] ?? ''}; if that is meant, head it ${name}`,
      );
    }
  }

  reportOthers(chosen: readonly Heading[], columns: Record<string, Column>): void {
    const { assembly, planning, wastes } = this.context;
    const has = (key: string): boolean => chosen.some((heading) => heading.key === key);
    const absent = Object.entries(columns).flatMap(([key, column]) => {
      const [name] = column.names;
      if (!column.byWaste) return has(key) || name === undefined ? [] : { name, column };
      return wastes
        .filter((waste) => !has(`${key}:${waste}`))
        .map((waste) => ({ name: key === 'generation' ? waste : `${name}: ${waste}`, column }));
    });
    const ignored: string[] = [];
    this.header.row.cells.forEach((cell, index) => {
      const isRead = chosen.some((heading) => heading.index === index);
      if (cell === undefined || isRead || this.explained.has(index)) return;
      const place = this.placeOf(index);
      if (typeof cell === 'object' && 'fault' in cell) return assembly.warn(place, cell.fault);
      const typed = fold(splitUnit(textOf(cell).slice(0, 100))[0]);
      if (/^(units?|uom|currency)$/.test(typed)) {
        const advice = 'write each unit in brackets after the name that it is for';
        return assembly.warn(place, `ignored, so no number is converted by it; ${advice}`);
      }
      // A slip in the name of an optional column would quietly turn its numbers into defaults.
      const slip = absent.find(
        ({ name }) => distance(typed, fold(name)) <= Math.min(2, (typed.length - 3) / 2),
      );
      if (!slip) return void ignored.push(quote(textOf(cell)));
      const hint = `did you mean ${quote(slip.name)}?`;
      const mayBeNotes = slip.column.topic ? !planning.confirmed : slip.name === 'description';
      if (mayBeNotes) assembly.warn(place, `ignored this column; ${hint}`);
      else assembly.fault(place, `unknown column; ${hint}`);
    });
    if (ignored.length === 0) return;
    const more = ignored.length > MOST_NAMED ? ` and ${ignored.length - MOST_NAMED} more` : '';
    const names = ignored.slice(0, MOST_NAMED).join(', ') + more;
    assembly.warn(this.table.place, `ignored the column${ignored.length > 1 ? 's' : ''} ${names}`);
  }

  /** Lower is better. A GIS export has "ID" for the place, and "SOURCE" for where it was found. */
  private standing({ rank, key, index }: Heading): number {
    const label = fold(this.labelOf(index));
    if (key !== 'id' || label === 'id') return rank;
    return rank + (label.endsWith('id') ? 0.25 : 0.5);
  }

  private isCopy(a: Heading, b: Heading): boolean {
    return a.unit === b.unit && isDeepStrictEqual(this.cellsOf(a), this.cellsOf(b));
  }

  /** No row has a value in two of them. */
  private shareRows(headings: readonly Heading[]): boolean {
    const columns = headings.map((heading) => this.cellsOf(heading));
    return columns[0].every((_, row) => columns.filter((one) => holdsValue(one[row])).length <= 1);
  }

  private cellsOf({ index }: Heading): (Cell | undefined)[] {
    const { number, cells: labels } = this.header.row;
    return this.table.rows
      .filter((row) => row.number > number)
      .map(({ cells }) => (cells[index] === labels[index] ? undefined : cells[index]));
  }

  private labelOf(index: number): string {
    return textOf(this.header.row.cells[index]);
  }

  private placeOf(index: number): string {
    return cellPlace(this.table, this.header.row, index, this.labelOf(index));
  }
}

const MOST_NAMED = 40;

/** What a reader who wrote another name may not expect. */
const GUESSES: Record<string, string> = {
  unitCost: ', the cost of each unit of waste',
  money: ', which counts in full against the waste of one period',
};
