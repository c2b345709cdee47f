/** Splits a file of the MPS family into sections and records, and knows where it is for errors. */
import { InputError } from '../../problem/errors.js';

export interface SourceFile {
  path: string;
  text: string;
}

/** `fixed` reads fields by their columns, so that names may hold blanks. */
export type Form = 'free' | 'fixed';

export interface Section {
  /** Called with the words after the section's name. */
  open?(words: string[]): void;
  record?(fields: string[]): void;
}

/** From this size on, a bound or a right-hand side means infinity, as it does to other solvers. */
export const INFINITE = 1e20;

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
const FIXED_RECORD = /^ (..) (.{8}) {2}(.{8}) {2}(.{12}) {3}(.{8}) {2}(.{12})(?: |$)/;
const FIXED_WIDTH = 61;
const LONGEST_QUOTE = 40;

export function quoted(text: string): string {
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;
}

export class Records {
  /** The line being read, from 1. */
  line = 0;
  readonly warnings: string[] = [];
  private readonly warned = new Set<string>();

  constructor(
    private readonly file: SourceFile,
    private readonly form: Form,
  ) {}

  /**
   * Hands each record to its section, up to ENDATA.
   * @param refused Why each of the format's other sections cannot be solved.
   */
  read(sections: Record<string, Section>, refused: Record<string, string> = {}): void {
    let current = '';
    for (const text of this.file.text.split(/\r\n|\n|\r/)) {
      this.line++;
      const words = text.trim().split(/\s+/);
      if (words[0] === '' || text.startsWith('*')) continue;
      const keyword = words[0].toUpperCase();
      if (words.length === 1 && /^ENDD?ATA$/.test(keyword)) return;
      const atMargin = text.startsWith(words[0]);
      // Free form lets a record start at the margin, even one whose first field is called RHS.
      const isRecord = !atMargin || (words.length > 2 && NUMBER.test(words[2]) && current !== '');
      if (!isRecord && Object.hasOwn(refused, keyword)) this.fail(refused[keyword]);
      if (!isRecord && Object.hasOwn(sections, keyword)) {
        current = keyword;
        sections[current].open?.(words.slice(1));
        continue;
      }
      const section = sections[current] as Section | undefined;
      if (!section?.record || (atMargin && words.length === 1 && !section.open)) {
        const known = Object.keys(sections).join(', ');
        this.fail(`expected the name of a section (${known}), but found ${quoted(words[0])}`);
      }
      section.record(this.fields(text, words));
    }
    this.fail('the file ends without ENDATA, so it may have been cut short');
  }

  fail(message: string, line = this.line): never {
    throw InputError.at(`${this.file.path}:${line}`, message);
  }

  /** Keeps the first warning of each kind. */
  warn(kind: string, message: string, line = this.line): void {
    if (this.warned.has(kind)) return;
    this.warned.add(kind);
    this.warnings.push(`${this.file.path}:${line}: ${message}`);
  }

  /** A bound or a right-hand side, which may be infinite. */
  limit(text: string): number {
    if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
    if (!NUMBER.test(text)) this.fail(`expected a number, but found ${quoted(text)}`);
    const value = Number(text.replace(/d/i, 'e'));
    return Math.abs(value) >= INFINITE ? value * Infinity : value;
  }

  number(text: string): number {
    const value = this.limit(text);
    if (!Number.isFinite(value)) this.fail(`${quoted(text)} must be below ${INFINITE} in size`);
    return value;
  }

  expectFields(fields: string[], counts: number[], layout: string): void {
    if (!counts.includes(fields.length)) {
      this.fail(`expected ${layout}, but found ${quoted(fields.join(' '))}`);
    }
  }

  private fields(text: string, words: string[]): string[] {
    const fixed = this.form === 'fixed' ? FIXED_RECORD.exec(text.padEnd(FIXED_WIDTH)) : null;
    const fields = fixed ? fixed.slice(1).flatMap((field) => field.trim() || []) : words;
    const comment = fields.findIndex((field, i) => i >= 2 && /^\$( |$)/.test(field));
    return comment < 0 ? fields : fields.slice(0, comment);
  }
}

export function isNumber(text: string): boolean {
  return NUMBER.test(text);
}
