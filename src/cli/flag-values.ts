/** Parses the values of flags. Whether they make sense is for the study to check. */
import { InvalidArgumentError } from 'commander';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function parseNumber(text: string): number {
  if (!DECIMAL.test(text.trim())) throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

export function parseCount(text: string): number {
  const count = parseNumber(text);
  if (!Number.isSafeInteger(count) || count < 1) {
    throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  }
  return count;
}

export function parseNumbers(text: string): number[] {
  const parts = text.split(',');
  if (!parts.every((part) => DECIMAL.test(part.trim()))) {
    throw new InvalidArgumentError('It must be numbers with commas between them.');
  }
  return parts.map(Number);
}

/** Splits at commas, but for those in brackets (`x[1,2]`) or after a backslash. Repeats add up. */
export function parseNames(text: string, earlier: string[] = []): string[] {
  const names = text.match(/(?:\\,|\[[^[\]]*\]|\([^()]*\)|[^,])+/g) ?? [];
  return [...earlier, ...names.map((name) => name.replaceAll('\\,', ',').trim()).filter(Boolean)];
}
