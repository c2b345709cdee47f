/** What is left of a program once its fixed columns, and the rows that can no longer bind, are taken out. */
import type { Box } from '../../presolve/propagation.js';
import type { Basis } from '../../program.js';
import { RESIDUAL, ROUNDOFF } from '../../tolerances.js';
import type { MixedProgram } from '../program.js';

const GONE = -1;

export interface Remainder extends MixedProgram {
  /** By column: its place in the whole program. */
  origins: Int32Array;
  /** A point of the whole program that has the values of the columns that are gone. */
  fixed: Float64Array;
  /** The offset is off by at most ROUNDOFF times this. */
  offsetError: number;
}

export function asRemainder(program: MixedProgram): Remainder {
  const origins = new Int32Array(program.columns).map((_, j) => j);
  const fixed = new Float64Array(program.columns);
  return { ...program, origins, fixed, offsetError: Math.abs(program.offset) };
}

/**
 * The program within a box. Undefined if a row is left with no solution.
 * @param basis A whole one. Its columns and the rows that it holds at a side stay, so that it keeps its duals.
 */
export function remainderOf(
  program: Remainder,
  box: Box,
  basis?: Basis,
): { program: Remainder; basis: Basis } | undefined {
  const places = new Int32Array(program.columns).fill(GONE);
  const kept: number[] = [];
  const isNeeded = new Uint8Array(program.rows).fill(basis ? 1 : 0);
  for (const id of basis ?? []) {
    if (id < 0) isNeeded[~id] = 0;
    else places[id] = 0;
  }
  const fixed = program.fixed.slice();
  let { offset, offsetError } = program;
  for (let j = 0; j < program.columns; j++) {
    const value = box.lower[j];
    if (value < box.upper[j] || places[j] !== GONE) places[j] = kept.push(j) - 1;
    else if (value !== 0) {
      fixed[program.origins[j]] = value;
      const term = program.cost[j] * value;
      offsetError += Math.abs(term) + Math.abs((offset += term));
    }
  }
  const left = remainingRows(program, box, places, isNeeded);
  if (!left) return undefined;
  const { rowPlaces, ...rows } = left;
  const pick = <T extends Float64Array | Int32Array>(all: T): T => {
    const part = all.slice(0, kept.length) as T;
    for (let k = 0; k < kept.length; k++) part[k] = all[kept[k]];
    return part;
  };
  return {
    program: {
      ...rows,
      columns: kept.length,
      cost: pick(program.cost),
      lower: pick(box.lower),
      upper: pick(box.upper),
      integer: pick(program.integer),
      origins: pick(program.origins),
      ...{ offset, offsetError, fixed },
    },
    basis: (basis ?? new Int32Array(0))
      .filter((id) => (id >= 0 ? places[id] : rowPlaces[~id]) !== GONE)
      .map((id) => (id >= 0 ? places[id] : ~rowPlaces[~id])),
  };
}

type RemainingRows = Pick<MixedProgram, 'rows' | 'rowLower' | 'rowUpper' | 'matrix'> & {
  rowPlaces: Int32Array;
};

function remainingRows(
  program: MixedProgram,
  { lower, upper }: Box,
  places: Int32Array,
  isNeeded: Uint8Array,
): RemainingRows | undefined {
  const { starts, indices, values } = program.matrix;
  let entries = 0;
  for (let k = 0; k < starts[program.rows]; k++) if (places[indices[k]] !== GONE) entries++;
  const matrix = {
    starts: new Int32Array(program.rows + 1),
    indices: new Int32Array(entries),
    values: new Float64Array(entries),
    revision: 0,
  };
  const [rowLower, rowUpper] = [new Float64Array(program.rows), new Float64Array(program.rows)];
  const rowPlaces = new Int32Array(program.rows).fill(GONE);
  let rows = 0;
  for (let row = 0; row < program.rows; row++) {
    let [used, held, terms, least, most] = [matrix.starts[rows], 0, 0, 0, 0];
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const [j, entry] = [indices[k], values[k]];
      if (places[j] === GONE) {
        held += entry * lower[j];
        terms += Math.abs(entry * lower[j]);
        continue;
      }
      least += entry * (entry > 0 ? lower[j] : upper[j]);
      most += entry * (entry > 0 ? upper[j] : lower[j]);
      matrix.indices[used] = places[j];
      matrix.values[used++] = entry;
    }
    const low = -restOf(-program.rowLower[row] + held, terms);
    const high = restOf(program.rowUpper[row] - held, terms);
    if (least >= low && most <= high && !isNeeded[row]) continue;
    if (used === matrix.starts[rows]) return undefined;
    [rowLower[rows], rowUpper[rows], rowPlaces[row]] = [low + 0, high, rows];
    matrix.starts[++rows] = used;
  }
  return { rows, rowLower, rowUpper, matrix, rowPlaces };
}

/** An LP cannot see that an upper side is what is left of larger terms, so their rounding is forgiven here. */
function restOf(side: number, terms: number): number {
  if (side <= 0 && side >= -RESIDUAL * terms) return 0;
  const isExact = ROUNDOFF * terms <= (RESIDUAL / 100) * Math.abs(side);
  return isExact ? side : side + 4 * ROUNDOFF * terms;
}

/** A point in a remainder's columns, as one in the whole program's. */
export function pointInWhole({ origins, fixed }: Remainder, values: Float64Array): Float64Array {
  const point = fixed.slice();
  origins.forEach((origin, j) => (point[origin] = values[j]));
  return point;
}

export function inWhole(program: Remainder, { lower, upper }: Box): Box {
  return { lower: pointInWhole(program, lower), upper: pointInWhole(program, upper) };
}
