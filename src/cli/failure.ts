import { CommanderError } from 'commander';
import { InputError, LshapedError, NumericalError } from '../problem/errors.js';
import { EXIT } from './exit-codes.js';
import { printable } from './text.js';

/** Explains an error on standard error, and returns its exit code. */
export function reportFailure(error: unknown): number {
  // Commander has already printed its own message, the help or the version.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.solved : EXIT.badInput;
  if (error instanceof InputError) {
    for (const warning of error.warnings) say(`warning: ${warning}`);
    for (const { place, message } of error.issues) say(`error: ${asFlags(`${place}: ${message}`)}`);
    return EXIT.badInput;
  }
  if (error instanceof LshapedError) {
    say(`error: ${error.message}`);
    if (error instanceof NumericalError && !error.message.includes(error.reproducer ?? '')) {
      say(`The program that failed is in ${error.reproducer}`);
    }
  } else {
    say(`internal error: ${error instanceof Error ? error.stack : String(error)}`);
  }
  return EXIT.failure;
}

function say(text: string): void {
  process.stderr.write(`${text.split('\n').map(printable).join('\n')}\n`);
}

/** The library's `options.timeLimit` is the command line's `--time-limit`. */
function asFlags(text: string): string {
  return text.replace(
    /(?<=^|[\s(])options\.([a-z][A-Za-z]*)(?=$|[\s:,;)])/g,
    (_, name: string) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
  );
}
