/** Numbers and uncertain numbers as they stand in cells. */
import { CellFault, unambiguous } from '../../../io/tables/notation.js';
import type { Notation } from '../../../io/tables/notation.js';
import { textOf } from '../../../io/tables/table.js';
import type { Cell } from '../../../io/tables/table.js';
import type { Quantity, QuantityForm } from '../../../network/instance/instance.js';
import { quote } from '../../../network/instance/issues.js';
import type { StatedUnit } from '../units/stated-unit.js';
import { fold } from './columns.js';
import type { Column } from './columns.js';

/** Longer text holds no single number or range, and is kept from patterns that backtrack. */
const LONGEST_NUMBER = 120;

const FORMS = '750, "600 to 900", "750 ±20%" or "normal(750; 50)"';

export function isPercentUnit(unit: string): boolean {
  return /%|^(pct|per ?cent)/i.test(unit);
}

/** For cells of text, in which "none" could be a name. */
export function isDash(text: string): boolean {
  return /^[-–—]$/.test(text);
}

export function isNone(cell: Cell): boolean {
  return typeof cell === 'string' && /^([-–—]|none)$/i.test(cell);
}

export function holdsValue(cell: Cell | undefined): cell is Cell {
  return cell !== undefined && !isNone(cell);
}

/**
 * The values of a column of the scenarios table.
 * @param unit That of the column which refers to them.
 */
export type Series = (name: string, column: Column, unit?: CellUnit) => number[];

export interface CellUnit {
  /** Converts the numbers to the network's units. */
  factor: number;
  terms?: StatedUnit['terms'];
  /** The header says %. */
  isPercent?: boolean;
  /** No cell of the column exceeds 1, though its header may say %. */
  mayBeFractions?: boolean;
}

/** Reads the cells of one column. Its methods throw a CellFault. */
export class CellReader {
  private readonly proportion: boolean;
  private readonly inPercent: boolean;

  constructor(
    private readonly column: Column,
    readonly unit: CellUnit,
    private readonly notation: Notation,
  ) {
    this.proportion = column.measure === 'share' || column.measure === 'ratio';
    this.inPercent = this.proportion && unit.isPercent === true;
  }

  number(cell: Cell): number {
    if (typeof cell === 'object') {
      if ('fault' in cell) throw new CellFault(cell.fault);
      if (this.proportion) return cell.percentage;
    }
    const value =
      typeof cell === 'number' ? this.scaled(cell) : this.tryNumber(plainText(textOf(cell)));
    if (value !== undefined) return value;
    const found = `found ${quote(textOf(cell))}`;
    if (this.column.kind === 'quantity') throw new CellFault(`expected ${FORMS}, ${found}`);
    const uncertain = /\d.*(±|\bto\b|[-–(]).*\d/.test(textOf(cell).slice(0, LONGEST_NUMBER));
    throw new CellFault(`expected ${uncertain ? 'one certain' : 'a'} number, ${found}`);
  }

  quantity(cell: Cell, series: Series): Quantity {
    if (typeof cell !== 'string') return this.number(cell);
    const reference = /^\[([^\]]+)\]\s*(?:[×*]\s*(\S.*))?$/s.exec(cell);
    const times = reference ? -1 : cell.search(/[×*]/);
    const factor = times < 0 ? reference?.[2] : cell.slice(times + 1).trim();
    const form = reference
      ? { values: series(reference[1].trim(), this.column, this.unit) }
      : this.form(times < 0 ? cell : cell.slice(0, times));
    if (factor === undefined) return form;
    return typeof form === 'number' ? { value: form, factor } : { ...form, factor };
  }

  /** The range of a value give or take `spread`, which is a share of it or an amount. */
  around(value: number, spread: string): QuantityForm {
    const relative = spread.endsWith('%');
    const size = relative ? this.share(spread) * Math.abs(value) : this.number(spread);
    return { uniform: [rounded(value - size), rounded(value + size)] };
  }

  private form(written: string): number | QuantityForm {
    const text = plainText(written);
    const certain = this.tryNumber(text);
    if (certain !== undefined) return certain;
    const call = /^([a-z-]+) ?\((.*)\)$/is.exec(text);
    if (call) return this.call(fold(call[1]), call[2]);
    if (text.length > LONGEST_NUMBER) return this.number(written);
    const spread = /^(.*?) ?\(?(?:±|\+\/?-) ?([^()]+)\)?$/.exec(text);
    if (spread?.[1] === '') throw new CellFault(`${quote(text)} needs a number before it`);
    if (spread) return this.around(this.number(spread[1]), spread[2].trim());
    const range = /^(.*?[\d%\p{Sc}]) ?(?:to|\.{2,3}|[-~…]) ?(.*\d.*)$/iu.exec(
      text.replace(/(\d)e-(\d)/gi, '$1e−$2'),
    );
    if (!range) return this.number(written);
    // In "20-40%", the one sign covers both ends.
    const sign = range[2].endsWith('%') && !range[1].endsWith('%') ? '%' : '';
    const ends = [range[1] + sign, range[2]].map((end) => this.tryNumber(plainText(end)));
    if (ends[0] === undefined || ends[1] === undefined) return this.number(written);
    return { uniform: [ends[0], ends[1]] };
  }

  private call(name: string, list: string): QuantityForm {
    const separator = [';', ', ', ','].find((mark) => list.includes(mark)) ?? ';';
    const items = list.split(name === 'discrete' && !list.match(/:.*:/) ? ';' : separator);
    if (name === 'discrete') {
      return {
        discrete: items.map((item): [number, number] => {
          const [value, chance, ...extra] = item.split(':');
          if (chance !== undefined && extra.length === 0) {
            return [this.number(value), this.share(chance.trim())];
          }
          throw new CellFault('expected outcomes such as "discrete(600: 30%; 900: 70%)"');
        }),
      };
    }
    if (!['uniform', 'triangular', 'normal', 'lognormal', 'values'].includes(name)) {
      const known = 'uniform, triangular, normal, lognormal, discrete or values';
      throw new CellFault(`unknown distribution ${quote(name)}; expected ${known}`);
    }
    // Validation counts the numbers.
    return { [name]: items.map((item) => this.number(item)) } as QuantityForm;
  }

  private share(text: string): number {
    const percent = text.endsWith('%');
    const share = this.notation.parse(text.replace(/ ?%$/, ''), true, percent ? -2 : 0);
    if (share === undefined) throw new CellFault(`expected a percentage, found ${quote(text)}`);
    return share;
  }

  private tryNumber(text: string): number | undefined {
    if (text.length > LONGEST_NUMBER) return undefined;
    if (text.endsWith('%')) {
      return this.proportion ? this.notation.parse(text.slice(0, -1).trim(), true, -2) : undefined;
    }
    // The accounting format's zero, with its currency.
    if (/^(\p{Sc} ?-|- ?\p{Sc})$/u.test(text)) return 0;
    const { measure } = this.column;
    const bare = text
      .replace(/^(-?)\p{Sc} ?| ?\p{Sc}$/u, '$1')
      .replace(/^\((.*)\)$/, '-$1')
      .replace(measure === 'degrees' ? / ?°$/ : /^'/, '');
    const value = this.notation.parse(bare, measure === 'share' || measure === 'degrees');
    return value === undefined ? undefined : this.scaled(value);
  }

  private scaled(value: number): number {
    const { factor, mayBeFractions } = this.unit;
    if (!this.inPercent) return factor === 1 ? value : rounded(value * factor);
    if (mayBeFractions && value > 0) {
      const readings = `${value}% or ${rounded(100 * value)}%`;
      throw new CellFault(`${value} under a header in % could be ${readings}; type the % sign`);
    }
    return rounded(value / 100);
  }
}

/** To the digits that a spreadsheet keeps, so that 750 ±20% is the same as 600 to 900. */
function rounded(value: number): number {
  return Number(value.toPrecision(15));
}

/** One kind of space and of dash, and ASCII for full-width digits and signs. */
export function plainText(text: string): string {
  if (!/[^!-~]/.test(text)) return text;
  return text
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[−–—]/g, '-')
    .replace(/\s+/g, ' ')
    .trim();
}

/** @param seriesName Puts a list of values into the scenarios table, and gives its name there. */
export function formatQuantity(
  quantity: Quantity,
  seriesName: (values: number[]) => string,
): string | number {
  if (typeof quantity === 'number') return quantity;
  const { factor, ...form } = quantity;
  let text: string;
  if ('value' in form) text = unambiguous(form.value);
  else if ('values' in form) text = `[${seriesName(form.values)}]`;
  else if ('uniform' in form) text = form.uniform.map(unambiguous).join(' to ');
  else {
    const [name, items] = Object.entries<(number | number[])[]>(form)[0];
    const written = items.map((item) => [item].flat().map(unambiguous).join(': '));
    text = `${name}(${written.join('; ')})`;
  }
  return factor === undefined ? text : `${text} × ${factor}`;
}
