/** The flags that several sections take, and the parsers of their values. */
import { Command, InvalidArgumentError, Option } from 'commander';

/** A request that cannot be run, which needs no stack trace. */
export class UsageError extends Error {}

export function positive(text: string): number {
  const value = Number(text);
  if (value > 0 && value < Infinity) return value;
  throw new InvalidArgumentError('Expected a positive number.');
}

export function count(text: string): number {
  if (Number.isInteger(positive(text))) return Number(text);
  throw new InvalidArgumentError('Expected a whole number.');
}

export const listAmong =
  (known: readonly string[]) =>
  (text: string): string[] => {
    const names = text.split(',');
    if (names.every((name) => known.includes(name))) return names;
    throw new InvalidArgumentError(`Choose among ${known.join(', ')}.`);
  };

export const limitFlag = (seconds: number): Option =>
  new Option('--limit <seconds>', 'the time limit of each run')
    .argParser(positive)
    .default(seconds);

export const gapFlag = (): Option =>
  new Option('--gap <share>', 'the gap at which a run is solved').argParser(positive).default(1e-4);

export const onlyFlag = (): Option =>
  new Option('--only <pattern>', 'only the rows whose name matches')
    .argParser((text) => new RegExp(text))
    .default(/(?:)/, 'all');

export const seedsFlag = (seeds: string): Option =>
  new Option('--seeds <seed,...>', 'each gives one run')
    .argParser((text) => text.split(','))
    .default(seeds.split(','), seeds);

/** A section with a short list of cases and a long one, each run at some seeds. */
export function seededSection(
  name: string,
  description: string,
  run: (plan: { all: boolean; seeds: string[] }) => Promise<void>,
): Command {
  return new Command(name)
    .description(description)
    .option('--all', 'every case, not only the quick ones')
    .option('--seeds <seed,...>', 'default: 1, or 1,2,3 with --all')
    .action(({ all = false, seeds }: { all?: boolean; seeds?: string }) =>
      run({ all, seeds: (seeds ?? (all ? '1,2,3' : '1')).split(',') }),
    );
}
