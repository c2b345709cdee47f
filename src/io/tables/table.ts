/** What CSV files and the sheets of a workbook have in common. */
import { InputError } from '../../problem/errors.js';
import type { InputIssue } from '../../problem/errors.js';

/** Text is trimmed, and never empty: an empty cell is `undefined`. */
export type Cell =
  | string
  | number
  /** A number that a workbook shows as a percentage: 0.2 for 20%. */
  | { percentage: number }
  /** Why the cell has no usable value. */
  | { fault: string };

export interface Row {
  /** As a spreadsheet shows it, from 1. */
  number: number;
  cells: (Cell | undefined)[];
  /** The columns that held a dash with spaces after it. Their cell is 0 if that was surely meant. */
  paddedDashes?: number[];
  /** By column, the words that a workbook's number format shows beside the number. */
  suffixes?: string[];
}

export interface Table {
  /** The sheet's name, or the file's without its extension. */
  name: string;
  file: string;
  /** The file, and the sheet if there is one. */
  place: string;
  /** Absent in a workbook. */
  delimiter?: string;
  /** Those that hold anything. */
  rows: Row[];
}

export interface TableSize {
  /** Those that hold anything. */
  rows: number;
  cells: number;
}

/** A table that has only been counted, which takes a fraction of the time of parsing it. */
export interface CountedTable extends Omit<Table, 'rows'> {
  size: TableSize;
  /** Its rows, or no more than the first `most`. */
  parse(most?: number): Row[];
}

/** @throws {InputError} with the faults of every table that cannot be parsed. */
export function parseTables(
  counted: readonly CountedTable[],
  mostRows?: (name: string) => number | undefined,
): Table[] {
  const issues: InputIssue[] = [];
  const tables = counted.flatMap(({ name, file, place, delimiter, parse }) => {
    try {
      return [{ name, file, place, delimiter, rows: parse(mostRows?.(name)) }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      issues.push(...error.issues);
      return [];
    }
  });
  // Two sheets of a damaged workbook give one message.
  const distinct = new Map(issues.map((issue) => [`${issue.place}\n${issue.message}`, issue]));
  if (distinct.size > 0) throw new InputError([...distinct.values()]);
  return tables;
}

/** Throws if a table of this size, or a larger one, is too large. */
export type SizeCheck = (size: TableSize) => void;

/** Gives the check for a table that is wanted, and undefined for one that is to be skipped. */
export type TableFilter = (name: string, place: string) => SizeCheck | undefined;

/** A table to be written. Its first row is the header. */
export interface Sheet {
  name: string;
  rows: (string | number | undefined)[][];
}

/** Column 0 is A, and column 26 is AA. */
export function columnLetters(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : columnLetters(Math.floor(column / 26) - 1) + last;
}

/** Text as a person means it: without stray spaces, and with accents stored one way. */
export function cleanText(text: string): string | undefined {
  const trimmed = text.trim();
  if (!/[^\0-\x7f]/.test(trimmed)) return trimmed || undefined;
  return (
    trimmed
      .replace(/\u200b/g, '')
      .trim()
      .normalize() || undefined
  );
}

export const PADDED_DASH = /^\s*-[ \xa0]+$/;

/** How the accounting format shows 0: a dash, and room for two decimals and a bracket. */
const ACCOUNTING_ZERO = /-\s{3}$/;

/** @param mayBeAligned The file's columns may have been lined up with spaces. */
export function paddedDash(row: Row, column: number, text: string, mayBeAligned = false): Cell {
  (row.paddedDashes ??= []).push(column);
  return ACCOUNTING_ZERO.test(text) && !mayBeAligned ? 0 : '-';
}

export function textOf(cell: Cell | undefined): string {
  if (typeof cell !== 'object') return String(cell ?? '');
  return 'percentage' in cell ? `${Number((100 * cell.percentage).toPrecision(15))}%` : '';
}
