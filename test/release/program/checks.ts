import assert from 'node:assert/strict';

export function close(actual: number | null | undefined, expected: number, share = 1e-6): void {
  const allowed = share * Math.max(1, Math.abs(expected));
  const isClose = typeof actual === 'number' && Math.abs(actual - expected) <= allowed;
  assert.ok(isClose, `${actual} is not ${expected}`);
}

/** Makes every field required, so that losing an optional one is a type error too. */
export type Filled<T> = T extends object ? { [Key in keyof T]-?: Filled<T[Key]> } : T;

/** Compiles only if a value of the first type can stand where the second is expected. */
export type Fits<Given extends Expected, Expected> = Given;
