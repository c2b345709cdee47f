/** Numbers as people type them: 1,234.5 or 1.234,5 or 1 234,5 or 1'234.5. */

export type DecimalMark = 'point' | 'comma';

/** A cell that cannot be read. Its reader adds the place. */
export class CellFault extends Error {}

const MARKS = { point: '.', comma: ',' };

const GROUPED = {
  // The second branch is the Indian grouping, 12,34,567.
  point: /^(\d*|[1-9]\d{0,2}(,\d{3})+|[1-9]\d?(,\d{2})+,\d{3}|[1-9]\d{0,2}([ '’]\d{3})+)(\.\d*)?$/,
  comma: /^(\d*|[1-9]\d{0,2}(\.\d{3})+|[1-9]\d{0,2}([ '’]\d{3})+)(,\d+)?$/,
};

/**
 * The notation of one file. A number such as 1,234 is read as the option says, else as the file's
 * other numbers are written, and is otherwise refused.
 */
export class Notation {
  private readonly seen = new Map<DecimalMark, string>();
  private readonly answers = new Map<string, Set<DecimalMark | undefined>>();
  /** A number such as 47.376, which shows less than 47.38 does. */
  private pointed?: string;
  private inferred?: { count: number; text: string; reading: string; witness?: string };

  /** @param commaSeparated In such a file, a point is a decimal mark unless something says not. */
  constructor(
    private readonly chosen: DecimalMark | undefined,
    private readonly commaSeparated: boolean,
  ) {}

  /** Says how doubtful numbers were settled by the rest of the file. */
  get inference(): string | undefined {
    if (!this.inferred) return undefined;
    const { count, text, reading, witness } = this.inferred;
    const others = count > 1 ? `, and ${count - 1} more like it` : '';
    return (
      `read "${text}" as ${reading}${others}, since the file also holds "${witness}". ` +
      'If that is wrong, give --decimal-mark'
    );
  }

  /** Call before the file is read again. */
  restart(): void {
    this.inferred = undefined;
  }

  /** Whether a number met later would change the reading of an earlier one. Starts a new pass. */
  reconsider(): boolean {
    const stale = [...this.answers].some(([separator, given]) =>
      [...given].some((mark) => mark !== this.settle(separator)),
    );
    this.answers.clear();
    return stale;
  }

  /**
   * @param small The number cannot be 1000 or more, so a lone separator is a decimal mark.
   * @param shift A power of ten to apply exactly: −2 for a percentage.
   * @returns Undefined for text that is no number.
   */
  parse(text: string, small = false, shift = 0): number | undefined {
    const match = /^([+-]?)([\d.,'’ ]+)(?:e([+-]?\d{1,3}))?$/i.exec(text);
    if (!match || !/\d/.test(match[2])) return undefined;
    const [, sign, digits, exponent] = match;
    const [point, comma] = [GROUPED.point.test(digits), GROUPED.comma.test(digits)];
    if (!point && !comma) return undefined;
    const separator = /[.,]/.exec(digits)?.[0];
    let mark: DecimalMark = point ? 'point' : 'comma';
    if (point !== comma) {
      if (!this.seen.has(mark)) this.seen.set(mark, text);
    } else if (separator && (small || exponent)) mark = separator === '.' ? 'point' : 'comma';
    else if (separator) mark = this.decide(text, separator);
    if (separator === '.' && mark === 'point') this.pointed ??= text;
    const plain = digits.replace(mark === 'point' ? /[^\d.]/g : /[^\d,]/g, '').replace(',', '.');
    return Number(`${sign}${plain}e${Number(exponent ?? 0) + shift}`);
  }

  private settle(separator: string): DecimalMark | undefined {
    if (this.chosen) return this.chosen;
    if (this.seen.size === 1) return [...this.seen.keys()][0];
    if (this.seen.size > 0 || !this.commaSeparated) return undefined;
    return separator === '.' || this.pointed ? 'point' : undefined;
  }

  private decide(text: string, separator: string): DecimalMark {
    const mark = this.settle(separator);
    this.answers.set(separator, (this.answers.get(separator) ?? new Set()).add(mark));
    const reading = (as: DecimalMark): string =>
      text.replace(separator, separator === MARKS[as] ? '.' : '');
    if (!mark) {
      throw new CellFault(
        `"${text}" is ambiguous: it is ${reading('point')} with --decimal-mark point, and ` +
          `${reading('comma')} with --decimal-mark comma`,
      );
    }
    if (!this.chosen && reading(mark) !== text) {
      const witness = this.seen.get(mark) ?? this.pointed;
      (this.inferred ??= { count: 0, text, reading: reading(mark), witness }).count++;
    }
    return mark;
  }
}

/** The shortest text that reads back exactly, whatever the reader's decimal mark. */
export function unambiguous(value: number): string {
  return String(value).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, '$&0');
}
