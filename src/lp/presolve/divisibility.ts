/** What rows of integers alone imply by divisibility, which no amount of branching would find. */
import { FAR, NEAR_RESIDUAL } from '../tolerances.js';
import type { Box, Constraints } from './propagation.js';

/** Coefficients are in a whole ratio if they miss it by no more than the rounding of their digits. */
const RATIO_NOISE = 1e-14;
const LARGEST_DENOMINATOR = 1e6;
const LARGEST_COEFFICIENT = 1e9;
/** However large a side is, it is never rounded outwards by more than this share of a step. */
const MOST_SLACK = 1e-2;
/** Beyond this many cells, the elimination of `hasWholeSolution` is not tried. */
const LARGEST_SYSTEM = 40_000;
const LARGEST_ENTRY = 2n ** 2000n;

type IntegerRows = Pick<Constraints, 'rows' | 'rowLower' | 'rowUpper' | 'matrix'>;

/**
 * Rounds the sides of such rows inwards, in place, to multiples of their coefficients' greatest
 * common divisor. Returns false if that leaves a row no value.
 */
export function roundIntegerRows(
  program: IntegerRows,
  integer: ArrayLike<number | boolean>,
): boolean {
  const { rows, rowLower, rowUpper } = program;
  for (let row = 0; row < rows; row++) {
    const divisor = rowDivisor(program, integer, row);
    if (!divisor) continue;
    const least = -roundedDown(-rowLower[row] / divisor);
    const most = roundedDown(rowUpper[row] / divisor);
    if (least > most) return false;
    rowLower[row] = least * divisor + 0;
    rowUpper[row] = most * divisor;
  }
  return true;
}

/** Rounds the integer columns' bounds inwards, in place. They may then cross. */
export function roundBounds({ lower, upper }: Box, integer: Int32Array): void {
  const down = (bound: number): number =>
    Math.floor(bound + Math.min(MOST_SLACK, NEAR_RESIDUAL * Math.abs(bound)));
  integer.forEach((whole, j) => {
    if (whole) [lower[j], upper[j]] = [0 - down(-lower[j]), down(upper[j]) + 0];
  });
}

/**
 * False if the equations among those rows have no whole solution together, bounds aside. Whole
 * column operations bring them to a triangle (Hermite), which is solved from the top.
 */
export function hasWholeSolution(
  program: Constraints,
  integer: ArrayLike<number | boolean>,
): boolean {
  const { starts, indices, values } = program.matrix;
  const equations = [...program.rowLower.subarray(0, program.rows).keys()].flatMap((row) => {
    const divisor =
      program.rowLower[row] === program.rowUpper[row] && rowDivisor(program, integer, row);
    return divisor ? [{ row, divisor }] : [];
  });
  const used = [
    ...new Set(equations.flatMap(({ row }) => [...indices.subarray(starts[row], starts[row + 1])])),
  ];
  // Branching settles narrow ranges by itself.
  const isWide = used.some((j) => program.upper[j] - program.lower[j] > FAR / 1e3);
  if (!isWide || used.length * equations.length > LARGEST_SYSTEM) return true;

  const whole = (value: number, divisor: number): bigint => BigInt(Math.round(value / divisor));
  const byVariable = new Map(used.map((j) => [j, equations.map(() => 0n)]));
  equations.forEach(({ row, divisor }, e) => {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      byVariable.get(indices[k])![e] = whole(values[k], divisor);
    }
  });
  const columns = [...byVariable.values()];
  let sides = equations.map(({ row, divisor }) => whole(program.rowLower[row], divisor));
  for (let e = 0; e < equations.length; e++) {
    let pivot = equations.map(() => 0n);
    columns.forEach((column, c) => {
      let rest = column;
      while (rest[e] !== 0n) [pivot, rest] = [rest, reduced(pivot, rest, e)];
      columns[c] = rest;
    });
    if (pivot.some((entry) => entry > LARGEST_ENTRY || -entry > LARGEST_ENTRY)) return true;
    if (pivot[e] !== 0n) sides = reduced(sides, pivot, e);
    if (sides[e] !== 0n) return false;
  }
  return true;
}

/** `vector` less the whole multiple of `by` that leaves the remainder at `place`. */
function reduced(vector: bigint[], by: bigint[], place: number): bigint[] {
  const times = vector[place] / by[place];
  return vector.map((entry, k) => entry - times * by[k]);
}

function roundedDown(steps: number): number {
  return Math.floor(steps + Math.min(MOST_SLACK, NEAR_RESIDUAL * (1 + Math.abs(steps))));
}

/** The largest number of which every coefficient is a whole multiple, if all variables are integer. */
function rowDivisor(
  { matrix: { starts, indices, values } }: IntegerRows,
  integer: ArrayLike<number | boolean>,
  row: number,
): number | undefined {
  for (let k = starts[row]; k < starts[row + 1]; k++) if (!integer[indices[k]]) return undefined;
  return commonDivisor(values.subarray(starts[row], starts[row + 1]));
}

/** The largest number of which all these are whole multiples, unless it is tiny beside them. None is 0. */
export function commonDivisor(values: ArrayLike<number>): number | undefined {
  let [least, most] = [Infinity, 0];
  for (let k = 0; k < values.length; k++) {
    least = Math.min(least, Math.abs(values[k]));
    most = Math.max(most, Math.abs(values[k]));
  }
  let parts = 1;
  for (let k = 0; k < values.length; k++) {
    parts *= denominator((Math.abs(values[k]) / least) * parts);
    if (parts > LARGEST_DENOMINATOR || (most / least) * parts > LARGEST_COEFFICIENT)
      return undefined;
  }
  return most > 0 ? least / parts : undefined;
}

/** The least whole number that makes `ratio` whole, by continued fractions; infinite if it is large. */
function denominator(ratio: number): number {
  for (let [before, now, rest] = [0, 1, ratio]; now <= LARGEST_DENOMINATOR;) {
    const multiple = ratio * now;
    if (Math.abs(multiple - Math.round(multiple)) <= RATIO_NOISE * multiple) return now;
    rest = 1 / (rest - Math.floor(rest));
    [before, now] = [now, Math.floor(rest) * now + before];
  }
  return Infinity;
}
