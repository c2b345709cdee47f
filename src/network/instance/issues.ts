/** Faults are found by JSON path. Each reader then turns a path into a place in its own files. */
import { distance } from 'fastest-levenshtein';
import { InputError } from '../../problem/errors.js';
import type { InputIssue } from '../../problem/errors.js';

export type Path = readonly (string | number)[];

export interface PathIssue {
  path: Path;
  message: string;
}

export type Report = (path: Path, message: string) => void;

/** An instance whose faulty values have been taken out, so that any part may be missing. */
export type Sound<T> = T extends object ? { [K in keyof T]?: Sound<T[K]> } : T;

export function formatPath(path: Path): string {
  const steps = path.map((step) =>
    typeof step === 'string' && /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(step)
      ? `.${step}`
      : `[${JSON.stringify(step)}]`,
  );
  return steps.join('').replace(/^\./, '') || 'the instance';
}

const LONGEST_QUOTE = 60;

/** A user's text within a message: short, and with no control character left for a terminal. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** The known word that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  if (word.length > LONGEST_QUOTE) return undefined;
  const typed = word.toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, word.length / 2.5) + 0.01;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const abridged =
      Math.min(typed.length, lower.length) >= 3 &&
      (lower.startsWith(typed) || typed.startsWith(lower));
    const edits = Math.min(distance(typed, lower), abridged ? 2 : Infinity);
    if (edits < least && edits < Math.max(typed.length, lower.length)) {
      [best, least] = [candidate, edits];
    }
  }
  return best;
}

const LONGEST_LIST = 14;

/** The end of a message about an unknown word: the nearest known one, or all of a short list. */
export function suggestion(word: string, known: readonly string[]): string {
  const close = nearest(word, known);
  if (close !== undefined) return `; did you mean ${quote(close)}?`;
  if (known.length === 0 || known.length > LONGEST_LIST) return '';
  return `; expected one of ${known.map(quote).join(', ')}`;
}

/** Drops the noise of floating point from a figure in a message. */
export function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

export function shareMessage(value: number): string {
  const meant = value > 1 && value <= 100 ? `; for ${value}% write ${tidy(value / 100)}` : '';
  return `${value} is not a share between 0 and 1${meant}`;
}

/** More than this are one mistake made many times, and would only bury the first. */
const MOST_ISSUES = 1000;

export function refusal(issues: readonly InputIssue[]): InputError {
  const more = issues.length - MOST_ISSUES;
  if (more <= 0) return new InputError(issues);
  const rest = { place: issues[MOST_ISSUES].place, message: `the first of ${more} more errors` };
  return new InputError([...issues.slice(0, MOST_ISSUES), rest]);
}
