/** What the schema, the checks and the readers say of single values. It does not need zod. */

/** Products of a few such numbers stay finite. */
export const LARGEST_NUMBER = 1e30;

/** The forms in which an uncertain number can be given. */
export const FORM_NAMES = [
  'value',
  'values',
  'uniform',
  'triangular',
  'normal',
  'lognormal',
  'discrete',
] as const;

export const REQUIRED = 'a value is required';

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
