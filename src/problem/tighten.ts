/** Presolve for the first stage and for cuts. Every design stays, and fewer fractional points do. */
import { isBigM } from '../lp/presolve/big-m.js';
import { roundIntegerRows } from '../lp/presolve/divisibility.js';
import { presolve } from '../lp/presolve/presolve.js';
import { RowBuilder, type Rows } from '../lp/row-builder.js';
import { extremeValue } from './cut-sum.js';
import { type Bounds, effectiveBounds, isDesign } from './first-stage.js';
import type { Affine, FirstStage, SparseRow } from './problem.js';
import type { SolveSettings } from './solver.js';
import { INTEGRALITY } from './tolerances.js';

type Variables = Pick<FirstStage, 'lower' | 'upper' | 'integer'>;

/** A rounded constant is lowered by this share, since the slopes are only nearly in a whole ratio. */
const RATIO_ROUNDING = 1e-13;

/** With the fixed variables held. Undefined means that there is no design. */
export function presolveFirstStage(
  firstStage: FirstStage,
  fixed: SolveSettings['fixed'],
): FirstStage | undefined {
  const bounds = effectiveBounds(firstStage, fixed);
  const program = { ...packed(firstStage.rows), ...bounds, columns: firstStage.names.length };
  if (!presolve(program, firstStage.integer)) return undefined;
  const { starts, indices, values } = program.matrix;
  const rows = firstStage.rows.map(({ name }, row) => ({
    name,
    indices: [...indices.subarray(starts[row], starts[row + 1])],
    values: [...values.subarray(starts[row], starts[row + 1])],
    lower: program.rowLower[row],
    upper: program.rowUpper[row],
  }));
  return { ...firstStage, ...bounds, rows };
}

/**
 * The starts that are designs within presolved bounds. One that meets a row only by rounding may lie
 * just outside the bound that the row implies, so continuous values are moved inside.
 */
export function presolveStarts(
  firstStage: FirstStage,
  bounds: Bounds,
  starts: SolveSettings['starts'] = [],
): Float64Array[] {
  const cleaned = (value: number, j: number): number => {
    if (!firstStage.integer[j]) return Math.min(Math.max(value, bounds.lower[j]), bounds.upper[j]);
    const whole = Math.round(value) + 0;
    return Math.abs(value - whole) <= INTEGRALITY ? whole : value;
  };
  return starts
    .filter((start) => start.length === firstStage.names.length && start.every(Number.isFinite))
    .map((start) => Float64Array.from(start, cleaned))
    .filter((design) => isDesign(firstStage, bounds, design));
}

/**
 * Shrinks, in place, the big-M slopes of a cut on something that is never below `floor`. Once an
 * integer leaves zero, a slope that takes the cut to the floor from anywhere says all there is.
 */
export function tightenCut(
  cut: Affine,
  floor: number,
  { lower, upper, integer }: Variables,
): Affine {
  const { gradient } = cut;
  const aboveFloor = { constant: cut.constant - floor, gradient };
  const excess = Math.max(0, extremeValue('most', aboveFloor, { lower, upper }));
  for (let j = 0; j < gradient.length && excess < Infinity; j++) {
    if (integer[j] && lower[j] === 0 && isBigM(-gradient[j], excess)) gradient[j] = 0 - excess;
  }
  return cut;
}

/** The same for a cut that must not be positive, which on integers alone is also rounded. */
export function tightenFeasibilityCut(cut: Affine, variables: Variables): Affine {
  const { constant, gradient } = tightenCut(cut, 0, variables);
  const row = packed([
    { indices: [...gradient.keys()], values: [...gradient], lower: -Infinity, upper: -constant },
  ]);
  roundIntegerRows(row, variables.integer);
  const rounded = -row.rowUpper[0];
  return { constant: Math.max(constant, rounded - RATIO_ROUNDING * Math.abs(rounded)), gradient };
}

function packed(rows: readonly SparseRow[]): Rows {
  const builder = new RowBuilder();
  for (const { indices, values, lower, upper } of rows) {
    indices.forEach((j, k) => builder.entry(j, values[k]));
    builder.endRow(lower, upper);
  }
  return builder.finish();
}
