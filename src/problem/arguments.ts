/** Checks on what a caller passes, who may have had no type checker. */
import { InputError } from './errors.js';

export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function expected(place: string, what: string, value: unknown): InputError {
  return InputError.at(place, `expected ${what}, got ${shown(value)}`);
}

/** @param keys If given, any other key is a mistake. */
export function checkObject<T>(value: T, place: string, keys?: readonly string[]): T & object {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw expected(place, 'an object', value);
  }
  const unknown = keys && Object.keys(value).find((key) => !keys.includes(key));
  if (unknown !== undefined) {
    throw InputError.at(`${place}.${unknown}`, `is unknown; the keys are ${keys?.join(', ')}`);
  }
  return value;
}

export function checkFinite(value: unknown, place: string): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw expected(place, 'a finite number', value);
}

export function checkName(value: unknown, place: string): string {
  if (typeof value === 'string' && value !== '') return value;
  throw expected(place, 'a name', value);
}

/** An array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

export function checkList<T>(value: ArrayLike<T>, place: string, length?: number): T[] {
  if (!isList(value)) throw expected(place, 'an array', value);
  if (length !== undefined && value.length !== length) {
    throw expected(place, `${length} items`, value.length);
  }
  return Array.from(value);
}

export function copied<T>(value: T, place: string): T {
  try {
    return structuredClone(value);
  } catch (error) {
    throw InputError.at(place, `must be plain data: ${messageOf(error)}`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
