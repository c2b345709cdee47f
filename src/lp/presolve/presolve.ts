import { tightenBigM } from './big-m.js';
import { hasWholeSolution, roundIntegerRows } from './divisibility.js';
import { type Box, type Constraints, impliedBounds, isEmpty } from './propagation.js';

/**
 * Tightens the rows and the integers' bounds in place, and keeps every point that is whole where it
 * must be. Returns the bounds that the rows imply, or undefined if there is no such point.
 * @param smallestBigM For a solver whose tolerances are absolute.
 */
export function presolve(
  program: Constraints,
  integer: ArrayLike<number | boolean>,
  smallestBigM = 0,
): Box | undefined {
  const { columns, rows, lower, upper, rowLower, rowUpper } = program;
  const own = { lower: lower.subarray(0, columns), upper: upper.subarray(0, columns) };
  const sides = { lower: rowLower.subarray(0, rows), upper: rowUpper.subarray(0, rows) };
  if (isEmpty(own) || isEmpty(sides) || !roundIntegerRows(program, integer)) return undefined;
  const implied = impliedBounds(program, integer);
  if (isEmpty(implied) || !hasWholeSolution(program, integer)) return undefined;
  for (let j = 0; j < columns; j++) {
    if (integer[j]) [lower[j], upper[j]] = [implied.lower[j], implied.upper[j]];
  }
  tightenBigM(program, integer, implied, smallestBigM);
  return implied;
}
