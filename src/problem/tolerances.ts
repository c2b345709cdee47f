/**
 * Tolerances on designs and objective values. Those of linear programs are in lp/. All but those of
 * integrality are shares of the terms in a sum, so none depends on the model's units.
 */

/** Closer to a whole number than this, a master value is rounded before a design is tried. */
export const INTEGRALITY = 1e-7;

/** The same for a user's start, which may carry another solver's looser tolerance. */
export const START_INTEGRALITY = 100 * INTEGRALITY;

/** The smallest gap that rounding lets us prove, so that a requested gap of 0 ends. */
export const SMALLEST_GAP = 1e-8;

/** The relative excess over a cap that is taken for rounding, so a design meets its own value. */
export const CAP_SLACK = 1e-9;

/** The relative weight that an objective without weight gets when ties between flows are broken. */
export const TIE_WEIGHT = 1e-6;

/** Two solves of one design that differ by more than this, relatively, are a numerical failure. */
export const AGREEMENT = 1e-6;

/** A design may miss a row by this much, relative to the row's terms. */
export const ROW_SLACK = 1e-8;

/** A change of value below this share of its terms is no progress. It steers, and proves nothing. */
export const PROGRESS = 2e-9;

/** A bound this close to a value, as a share of the value's terms, meets it. It matters near zero. */
export const ROUNDING = 1e-11;

/** A cut joins the master when it is violated by this share of its terms. */
export const VIOLATION = 4e-11;
