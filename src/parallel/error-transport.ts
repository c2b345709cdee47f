/** Errors as plain data, so that they keep their class across threads and machines. */
import { Stopped } from '../jobs/stopping.js';
import { LpFailure } from '../lp/program.js';
import { InputError, type InputIssue, LshapedError, NumericalError } from '../problem/errors.js';
import type { StopReason } from '../problem/solver.js';

export type PackedError =
  | { kind: 'input'; issues: readonly InputIssue[] }
  | { kind: 'numerical'; message: string; reproducer?: string }
  | { kind: 'stopped'; message: string; reason: StopReason }
  | { kind: 'lshaped'; message: string }
  | { kind: 'other'; name: string; message: string; stack?: string };

const BUILT_IN_ERRORS = [TypeError, RangeError, SyntaxError, ReferenceError];

export function packError(error: unknown): PackedError {
  if (error instanceof InputError) return { kind: 'input', issues: error.issues };
  if (error instanceof NumericalError) {
    return { kind: 'numerical', message: error.message, reproducer: error.reproducer };
  }
  if (error instanceof Stopped)
    return { kind: 'stopped', message: error.message, reason: error.reason };
  if (error instanceof LshapedError) return { kind: 'lshaped', message: error.message };
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  return { kind: 'other', name, message, stack };
}

export function unpackError(packed: PackedError): Error {
  if (packed.kind === 'input') return new InputError(packed.issues);
  if (packed.kind === 'numerical') return new NumericalError(packed.message, packed.reproducer);
  if (packed.kind === 'stopped') return new Stopped(packed.reason);
  if (packed.kind === 'lshaped') return new LshapedError(packed.message);
  const { name, message, stack } = packed;
  const Class = BUILT_IN_ERRORS.find((builtIn) => builtIn.name === name) ?? Error;
  return Object.assign(new Class(message), { name, stack });
}

/** Turns a failed linear program into an error that names its reproducer; others pass as they are. */
export async function explainFailure(error: unknown): Promise<unknown> {
  if (!(error instanceof LpFailure)) return error;
  const { saveReproducer } = await import('./reproducer-file.js');
  return saveReproducer(error);
}
