/** Splits a file of the MPS family into sections and records, and knows where it is for errors. */
import { InputError } from '../../problem/errors.js';

export interface SourceFile {
  path: string;
  text: string;
}

export interface Form {
  /** Fields are read by their columns, so that names may hold blanks. */
  fixed: boolean;
  /** Section names and `*` comments may be indented, and `$` begins a comment unless it begins a name. */
  loose: boolean;
}

/** The core's rows and columns, as far as they are read. They tell data from section names and comments. */
export type Declared = Record<'rows' | 'columns', ReadonlyMap<string, unknown>>;

export interface Section {
  /** Called with the words after the section's name. */
  open?(words: string[]): void;
  record?(fields: string[]): void;
}

/** From this size on, a bound or a right-hand side means infinity, as it does to other solvers. */
export const INFINITE = 1e20;

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
const INFINITY = /^[+-]?inf(inity)?$/i;
const MARKER = /^'?MARKER'?$/i;
const COMMENT_SIGNS = /(?<!\S)\$|\*(?<=^\s*\*)/g;
/** The first words after which a line gives a new name: of a row, a vector, a scenario and so on. */
const NAMING = /^([NLGE]|LO|UP|FX|FR|MI|PL|BV|LI|UI|SC|BL|NAME)$/i;
const LP_FORMAT = /^(\\|\/\*|(min|max)(imi[sz]e|imum)?(:|$))/i;
const FIXED_RECORD = /^ (..) (.{8}) {2}(.{8}) {2}(.{12}) {3}(.{8}) {2}(.{12})(?: |$)/;
const FIXED_WIDTH = 61;
const MOST_FIELDS = 6;
const LONGEST_QUOTE = 40;

export function quoted(text: string): string {
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;
}

export class Records {
  /** The line being read, from 1. */
  line = 0;
  readonly warnings: string[] = [];
  private readonly warned = new Set<string>();
  private declared: Declared = { rows: new Map(), columns: new Map() };
  /** The other names that begin as a comment does. */
  private readonly oddNames = new Set<string>();
  /** The first comment that might be a misspelt name. */
  private oddComment?: { word: string; line: number };

  constructor(
    private readonly file: SourceFile,
    private readonly form: Form,
  ) {}

  /**
   * Hands each record to its section, up to ENDATA.
   * @param refused Why each of the format's other sections cannot be solved.
   */
  read(
    declared: Declared,
    sections: Record<string, Section>,
    refused: Record<string, string> = {},
  ): void {
    this.declared = declared;
    let current = '';
    /** After OBJNAME alone, the next word is a name whatever it looks like. */
    let nameIsDue = false;
    for (const whole of this.file.text.split(/\r\n|\n|\r/)) {
      this.line++;
      if (whole.startsWith('*')) continue;
      const text: string = this.form.loose ? this.withoutComment(whole, nameIsDue) : whole;
      const words = text.trim().split(/\s+/);
      if (words[0] === '') continue;
      const keyword = words[0].toUpperCase();
      if (words.length === 1 && /^ENDD?ATA$/.test(keyword)) return this.warnOfOddComment();
      const atMargin = text.startsWith(words[0]);
      const section = sections[current] as Section | undefined;
      const isHeading: boolean =
        (Object.hasOwn(sections, keyword) || Object.hasOwn(refused, keyword)) &&
        // Free form lets a record start at the margin, even one whose first field is called RHS.
        !(section && isLimit(words[2])) &&
        (atMargin || (!nameIsDue && this.isIndentedHeading(words, section, sections[keyword])));
      nameIsDue = isHeading && keyword === 'OBJNAME' && words.length === 1;
      if (isHeading) {
        if (Object.hasOwn(refused, keyword)) this.fail(refused[keyword]);
        current = keyword;
        sections[current].open?.(words.slice(1));
        continue;
      }
      if (!section && LP_FORMAT.test(words[0])) {
        this.fail('this file is in LP format, which is not read; write the core file as MPS');
      }
      if (!section?.record || (atMargin && words.length === 1 && !section.open)) {
        const known = Object.keys(sections).join(', ');
        this.fail(`expected the name of a section (${known}), but found ${quoted(words[0])}`);
      }
      if (keyword.startsWith('*') || text.startsWith('$')) {
        const read = `${quoted(words[0])} is read as a name, and its line as data`;
        this.warn('odd name', `${read}; to leave a line out, put * in its first column`);
      }
      const fields = this.fields(text, words);
      const comment = fields.findIndex((field, i) => i >= 2 && /^\$( |$)/.test(field));
      section.record(comment < 0 ? fields : fields.slice(0, comment));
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
    if (INFINITY.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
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

  private fields(text: string, words: string[] = text.match(/\S+/g) ?? []): string[] {
    const fixed = this.form.fixed ? FIXED_RECORD.exec(text.padEnd(FIXED_WIDTH)) : null;
    return fixed ? fixed.slice(1).flatMap((field) => field.trim() || []) : words;
  }

  private isDeclared(name: string): boolean {
    return this.declared.rows.has(name) || this.declared.columns.has(name);
  }

  /** A row, a column or a vector may have the name of a section, so the other words decide. */
  private isIndentedHeading(words: string[], current?: Section, named?: Section): boolean {
    if (!this.form.loose) return false;
    if (words.length === 1 || !current?.record) return true;
    if (named && !named.open) return false;
    return !this.isDeclared(words[0]) && !this.isDeclared(words[1]) && !MARKER.test(words[1]);
  }

  private withoutComment(text: string, nameIsDue: boolean): string {
    let all: string[] | undefined;
    let signs = 0;
    for (const { index } of text.matchAll(COMMENT_SIGNS)) {
      if (++signs > MOST_FIELDS) break;
      const fields = (all ??= this.fields(text));
      const before = text.slice(0, index);
      const at = this.fields(before).length;
      const word = fields[at]?.startsWith(text[index]) ? fields[at] : text[index];
      if (this.isDeclared(word) || this.oddNames.has(word)) continue;
      const isBare = /^.( |$)/.test(word);
      if (isBare) return before;
      const [first, second = '$', third] = fields;
      const beginsRecord = MARKER.test(second) || (this.isDeclared(second) && isLimit(third));
      if (nameIsDue && at === 0 && index > 0 && second.startsWith('$')) continue;
      const isNew = at === 0 ? beginsRecord : at === 1 && NAMING.test(first);
      if (!isNew) {
        this.oddComment ??= { word, line: this.line };
        return before;
      }
      this.oddNames.add(word);
    }
    return text;
  }

  private warnOfOddComment(): void {
    if (!this.oddComment) return;
    const { word, line } = this.oddComment;
    const { rows, columns } = this.declared;
    const like = [...rows.keys(), ...columns.keys()].find((name) => name[0] === word[0]);
    if (like === undefined) return;
    const message = `${quoted(word)} is read as the start of a comment, though ${quoted(like)} is a name`;
    this.warn('odd comment', message, line);
  }
}

export function isLimit(text = ''): boolean {
  return NUMBER.test(text) || INFINITY.test(text);
}

export function isNumber(text: string): boolean {
  return NUMBER.test(text);
}
