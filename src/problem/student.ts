import { betaLogOdds } from './beta.js';
import { standardNormalQuantile } from './normal.js';

/** The quantile of Student's t distribution. The degrees of freedom may be fractional. */
export function studentQuantile(p: number, freedom: number): number {
  if (freedom === Infinity) return standardNormalQuantile(p);
  // ν / t² is the odds of a beta variable with shapes ν/2 and 1/2, whose lower tail is both of t's.
  const logOdds = betaLogOdds(2 * Math.min(p, 1 - p), freedom / 2, 0.5);
  return Math.sign(p - 0.5) * Math.sqrt(freedom) * Math.exp(-logOdds / 2);
}
