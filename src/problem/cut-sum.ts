/** Adds up a cut term by term, and takes off what rounding may have added. */
import { FLAT_SLOPE, ROUNDOFF } from '../lp/tolerances.js';
import type { Bounds } from './first-stage.js';
import type { Affine } from './problem.js';

export class CutSum {
  private constant = 0;
  private readonly gradient: Float64Array;
  /** Each sum is off by at most ROUNDOFF times its rounding: its terms and its partial sums. */
  private rounding = 0;
  private readonly roundings: Float64Array;

  /** @param bounds Of the first stage. */
  constructor(private readonly bounds: Bounds) {
    this.gradient = new Float64Array(bounds.lower.length);
    this.roundings = new Float64Array(bounds.lower.length);
  }

  clear(): this {
    this.constant = this.rounding = 0;
    this.gradient.fill(0);
    this.roundings.fill(0);
    return this;
  }

  /** @param size At least |term|: the magnitudes that cancelled in it. */
  add(term: number, size = Math.abs(term)): void {
    this.rounding += Math.abs((this.constant += term)) + size;
  }

  addSlope(variable: number, term: number, size = Math.abs(term)): void {
    this.roundings[variable] += Math.abs((this.gradient[variable] += term)) + size;
  }

  /** No less than the magnitudes that are added up in the cut's value at x. */
  termsAt(x: Float64Array): number {
    return this.roundings.reduce((sum, size, j) => sum + size * Math.abs(x[j]), this.rounding);
  }

  /**
   * The cut, nowhere above the exact sum, in this sum's own array. A slope is lowered only where its
   * variable lies in [0, 1]. Over a wider range that would turn a level direction into a descent, and
   * the cut holds instead for data that differ from the model's in their last digits.
   */
  finish(): Affine {
    const { gradient, roundings } = this;
    const { lower, upper } = this.bounds;
    let constant = this.constant - ROUNDOFF * this.rounding;
    for (let j = 0; j < gradient.length; j++) {
      if (roundings[j] === 0) continue;
      const isShare = lower[j] >= 0 && upper[j] <= 1;
      const isFlat = Math.abs(gradient[j]) <= FLAT_SLOPE * roundings[j];
      if (isShare) gradient[j] -= ROUNDOFF * roundings[j];
      if (isShare && isFlat) constant += Math.min(0, gradient[j]) * upper[j];
      if (isFlat) gradient[j] = 0;
    }
    return { constant, gradient };
  }
}

export function valueAt({ constant, gradient }: Affine, x: ArrayLike<number>): number {
  let value = constant;
  for (let j = 0; j < gradient.length; j++) value += gradient[j] * x[j];
  return value;
}

/** The least or the most that the function takes within the bounds, widened by the sum's rounding. */
export function extremeValue(
  which: 'least' | 'most',
  { constant, gradient }: Affine,
  { lower, upper }: Bounds,
): number {
  const [rising, falling] = which === 'most' ? [upper, lower] : [lower, upper];
  let value = constant;
  let rounding = Math.abs(value);
  for (let j = 0; j < gradient.length && Number.isFinite(value); j++) {
    const term = gradient[j] && gradient[j] * (gradient[j] > 0 ? rising : falling)[j];
    if (term !== 0) rounding += Math.abs((value += term)) + Math.abs(term);
  }
  return value + (which === 'most' ? ROUNDOFF : -ROUNDOFF) * rounding;
}
