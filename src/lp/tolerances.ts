/**
 * The simplex method's tolerances are absolute, for programs scaled to about 1, and only steer it.
 * A certificate's are shares of the terms in one sum, so what it proves does not depend on units.
 */

/** A basic variable this far outside its bounds, relative to 1 + |bound|, must leave the basis. */
export const PRIMAL = 1e-9;

/** The same in a second run, after a row with small terms has failed its certificate. */
export const FINE_PRIMAL = 1e-11;

/** A reduced cost with the wrong sign by no more than this counts as zero. */
export const DUAL = 1e-9;

/** Smaller entries of a pivot row or a basis are rounding: pivoting on one would ruin the factors. */
export const PIVOT = 1e-9;

/** Smaller results of a triangular solve are cancellation, and are dropped to keep vectors sparse. */
export const NEGLIGIBLE = 1e-14;

/** Smaller values and multipliers are taken for zero before a certificate is asked for. */
export const NOISE = 1e-12;

/** How far HiGHS lets an integer be from whole. Its default of 1e-6, times a capacity, moves the optimum. */
export const MIP_FEASIBILITY = 1e-7;

/** A bound beyond this may stand for "no limit". Nothing starts there, as it would swamp the rest. */
export const FAR = 1e6;

/** A larger cost is capped until its column is used, as it would swamp the multipliers. */
export const PROHIBITIVE = 2 ** 20;

/** Four times the most by which one operation errs, which also covers the scaling of its operands. */
export const ROUNDOFF = 2 * Number.EPSILON;

/** A certified point may miss a row by this share of the row's terms. */
export const RESIDUAL = 1e-9;

/** A reduced cost is zero if it is below this share of the terms that cancelled in it. */
export const CANCELLED = 1e-11;

/** A reduced cost that is not taken for zero is right to better than this share. */
export const REDUCED_ACCURACY = 1e-3;
/** A slope, or any sum that may be exactly zero, is zero below this share of its terms. */
export const FLAT_SLOPE = 1e-13;

/** A certified point's cost may lie above its bound by this share of the cost's terms. */
export const DUALITY_GAP = 1e-9;

/** A program is infeasible only if a ray proves this share of its terms; data are rounded too. */
export const RAY_MARGIN = 5e-10;

/** The residual allowed where a program misses feasibility by less than that margin. */
export const NEAR_RESIDUAL = 2e-8;

/** Each pivot of our own simplex methods passes over every row, so HiGHS wins on taller programs. */
export const MOST_ROWS = 5000;

/** The same for the dual simplex from a start, where a call into HiGHS costs more than the few pivots. */
export const MOST_WARM_ROWS = 20_000;

/** A side that is a smaller share of its row's terms is lost in their rounding. */
const UNRESOLVED = 1e-14;

/**
 * The terms that a row's tolerance is a share of. Far out, they would forgive more than the whole
 * side, so they count as no more than FAR sides, for as long as the digits last.
 */
export function toleratedTerms(terms: number, side: number): number {
  const size = Math.abs(side);
  if (terms <= FAR * size || size <= UNRESOLVED * terms) return terms;
  return Math.max(FAR * size, (UNRESOLVED / RESIDUAL) * terms);
}
