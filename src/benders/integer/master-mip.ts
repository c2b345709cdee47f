/** A node's master over the cuts that bind there, as a small integer program of its own. */
import { asRemainder, type Remainder, remainderOf } from '../../lp/mip/small/remainder.js';
import type { Basis } from '../../lp/program.js';
import { ROUNDOFF } from '../../lp/tolerances.js';
import type { Region, SearchState } from '../search-state.js';

/** A larger tableau is slower than the sparse simplex method. */
const MOST_CELLS = 5e4;

export interface MasterMip {
  /** Its origins are the master's columns. */
  program: Remainder;
  basis: Basis;
  /** The search's cutoff, in the program's units. */
  cutoff: number;
  /** A bound on the program, as one on the criterion. */
  valueOf(bound: number): number;
  /** A nearly whole point of the master's columns, as a design. */
  designOf(point: Float64Array): Float64Array;
}

/** Undefined if it is not small. @param node Solved, so that its start is its optimum. */
export function masterMip({ master, cutoff }: SearchState, node: Region): MasterMip | undefined {
  const { lp, basis } = master.written(node, node.warm);
  const { columns, offset, units, placeOf, variables, hasRecourse } = master.program;
  const isScaled = columns.some((j) => master.integer[j] && master.program.unit(j) !== 1);
  if (lp.rows * lp.columns > MOST_CELLS || isScaled || !hasRecourse) return undefined;
  const integer = Int32Array.from(columns, (j) => Number(master.integer[j] ?? false));
  const fixed = new Float64Array(placeOf.length);
  for (let j = 0; j < variables; j++) if (placeOf[j] < 0) fixed[j] = node.lower[j];
  const whole = asRemainder({ ...lp, integer, offset: 0 });
  const rest = remainderOf({ ...whole, origins: Int32Array.from(columns), fixed }, lp, basis);
  const slack = ROUNDOFF * (Math.abs(offset) + (cutoff < Infinity ? Math.abs(cutoff) : 0));
  return (
    rest && {
      ...rest,
      cutoff: (cutoff - offset + 4 * slack) / units.value,
      valueOf: (bound) => offset + units.value * bound - slack,
      designOf: (point) => point.slice(0, variables).map((value) => Math.round(value) + 0),
    }
  );
}
