/** The design behind --start: names and values, a saved result, or a result with changes. */
import { InputError } from '../problem/errors.js';
import { warn } from './outputs.js';
import type { StartFlag } from './study-flags.js';

export async function readStart(start?: StartFlag): Promise<Record<string, number> | undefined> {
  if (start?.file === undefined) return start?.values;
  const { readResult } = await import('../formats/result/read.js');
  const result = await readResult(start.file, warn);
  if (result.command === 'front' || !result.objectives) {
    const count = result.command === 'front' ? 'several designs' : 'no design';
    throw InputError.at(start.file, `this result has ${count}; give --start as NAME=VALUE,…`);
  }
  return { ...result.variables, ...start.values };
}
