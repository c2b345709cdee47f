import { expect } from 'vitest';
import { inlineExecutor } from '../../src/parallel/inline.ts';
import { solveStudy } from '../../src/study/solve.ts';
import { lp } from '../support/solve.js';

export const METHODS = ['benders', 'monolithic'];

/** A whole solve on this thread, its final check included. */
export async function solveWhole(problem, options, solver = lp) {
  return (await solveStudy(problem, inlineExecutor(problem, solver), options)).result;
}

/**
 * The status is the right one, the value is within the gap, and the bound does not pass the optimum.
 * @param factor Turns a least cost into the result's units and sense.
 */
export function expectOptimum(result, { status, value }, { factor = 1, offset = 1e-5 } = {}) {
  expect(result.status).toBe(status);
  if (status !== 'optimal') return;
  const size = Math.abs(value) + offset;
  const allowed = (result.settings.gap + 1e-6) * size;
  expect(Math.abs(result.objective / factor - value)).toBeLessThanOrEqual(allowed);
  expect(result.bound / factor).toBeLessThanOrEqual(value + 1e-7 * size);
}

/** A copy with `change` applied to every number under one of the keys. */
export function mapped(value, keys, change, active = false) {
  if (typeof value === 'number') return active ? change(value) : value;
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map((item) => mapped(item, keys, change, active));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key,
      mapped(item, keys, change, active || keys.includes(key)),
    ]),
  );
}
