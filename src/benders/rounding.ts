/**
 * How close a bound must come to the incumbent's value to meet it. That matters where the value is
 * near zero, and no relative gap can close. Large terms are no excuse by themselves, since a point
 * may have them merely by lying far out.
 */
import { FLAT_SLOPE } from '../lp/tolerances.js';
import { ROUNDING } from '../problem/tolerances.js';

/** A master's bound also carries the rounding of its cuts: at most this many times its LP's own. */
const CUT_ERRORS = 1e4;

/** What one pass shows of the rounding at its point. */
export interface PointTerms {
  /** The magnitudes in the value. */
  terms: number;
  /** How far the value lies above its cuts. */
  unproven: number;
}

export class Rounding {
  /** The least of any point that had terms. */
  private finest = Infinity;
  /** That of the master's point, until the next pass. */
  private unvisited = Infinity;
  private incumbent: PointTerms = { terms: 0, unproven: 0 };

  /** For any bound. A value without terms is exact, and only its own cuts can fall short of it. */
  get allowance(): number {
    const { terms, unproven } = this.incumbent;
    if (terms > 0) return Math.min(this.finest, this.unvisited);
    return Math.min(this.finest, (ROUNDING / FLAT_SLOPE) * unproven);
  }

  /** For a design's own bound: it has been evaluated, so no pass can still show finer terms. */
  get designAllowance(): number {
    return this.finest < Infinity ? this.finest : 0;
  }

  /** For a master's bound, from which `error` was taken off. */
  masterAllowance(error: number): number {
    const ofCuts = this.incumbent.terms > 0 ? 0 : Math.min(this.finest, CUT_ERRORS * error);
    return Math.max(this.allowance, ofCuts);
  }

  /** The bound, raised to the incumbent's value if only rounding keeps it below. */
  raise(bound: number, value: number, allowance = this.allowance): number {
    return value - bound <= allowance ? Math.max(bound, value) : bound;
  }

  /** The master ties with the incumbent at a point with these terms, where a pass may see better. */
  expect(terms: number): void {
    this.unvisited = ROUNDING * terms;
  }

  note(point: PointTerms, isIncumbent: boolean): void {
    this.unvisited = Infinity;
    if (point.terms > 0) this.finest = Math.min(this.finest, ROUNDING * point.terms);
    if (isIncumbent) this.incumbent = point;
  }
}
