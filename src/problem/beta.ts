/**
 * Quantiles of the beta distribution with shapes a and b. The work is done on the log-odds
 * log(x / (1 − x)), from which both x and 1 − x follow without cancellation.
 */

/** Newton's method doubles the digits, so after a relative step this small only rounding is left. */
const LAST_STEP = 1e-10;
const MOST_STEPS = 200;
/** The continued fraction takes fewer than √min(a, b) terms for large shapes. */
const MOST_TERMS = 100_000;

export function betaQuantile(p: number, a: number, b: number): number {
  return Math.exp(logShare(betaLogOdds(p, a, b)));
}

/** The log-odds of the quantile. NaN unless p is in [0, 1] and the shapes are positive and finite. */
export function betaLogOdds(p: number, a: number, b: number): number {
  if (!(p >= 0 && p <= 1 && a > 0 && b > 0 && a + b < Infinity)) return NaN;
  if (p > 0.5) return -betaLogOdds(1 - p, b, a);
  if (p === 0) return -Infinity;
  // The log-odds have a log-concave density, and so a log-concave cdf. Newton's method on its
  // logarithm is therefore left of the root after one step, and rises to it from there.
  let logOdds = Math.log(a) - Math.log(b);
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const { logCdf, slope } = lowerTail(logOdds, a, b);
    const step = (Math.log(p) - logCdf) / slope;
    logOdds += step;
    if (!(Math.abs(step) > LAST_STEP * Math.max(1, Math.abs(logOdds)))) break;
  }
  return logOdds;
}

/** log x, from the log-odds of x. */
function logShare(logOdds: number): number {
  return Math.min(logOdds, 0) - Math.log1p(Math.exp(-Math.abs(logOdds)));
}

/** The logarithm of the cdf, and its derivative by the log-odds. */
function lowerTail(logOdds: number, a: number, b: number): { logCdf: number; slope: number } {
  const [logX, logY] = [logShare(logOdds), logShare(-logOdds)];
  const [x, y] = [Math.exp(logX), Math.exp(logY)];
  // xᵃyᵇ / B(a, b), taken relative to the mean, where the large terms of Stirling's formula cancel.
  const shortfall = a * y - b * x;
  const logDensity =
    a * (shortfall < a / 2 ? logRatio(-shortfall, a) : logX + logRatio(b, a)) +
    b * (-shortfall < b / 2 ? logRatio(shortfall, b) : logY + logRatio(a, b)) +
    Math.log(((a / (a + b)) * b) / (2 * Math.PI)) / 2 +
    (stirlingError(a + b) - stirlingError(a) - stirlingError(b));
  if (x * (b + 1) < y * (a + 1)) {
    const slope = densityOverTail(x, y, a, b);
    return { logCdf: logDensity - Math.log(slope), slope };
  }
  const density = Math.exp(logDensity);
  const upper = density / densityOverTail(y, x, b, a);
  return { logCdf: Math.log1p(-upper), slope: density / (1 - upper) };
}

/** log((base + extra) / base), also where the ratio overflows. */
function logRatio(extra: number, base: number): number {
  const ratio = extra / base;
  return ratio === Infinity ? Math.log(extra) - Math.log(base) : Math.log1p(ratio);
}

/**
 * The continued fraction of DiDonato and Morris (1992), "Algorithm 708: Significant digit
 * computation of the incomplete beta function ratios", by Lentz's method. It converges fast for x
 * below (a + 1) / (a + b + 2), and uses y = 1 − x so that an x near 1 loses no digits.
 */
function densityOverTail(x: number, y: number, a: number, b: number): number {
  const lead = a * y - b * x + 1;
  let value = (a * lead) / (a + 1);
  let forward = value;
  let backward = 0;
  for (let n = 1; n <= MOST_TERMS; n++) {
    const span = a + (2 * n - 1);
    const shared = (n * (b - n) * x) / span;
    const numerator = ((a + (n - 1)) * (a + b + (n - 1)) * shared * x) / span;
    const denominator = n + shared + ((a + n) * (lead + n * (1 + y))) / (span + 2);
    forward = denominator + numerator / forward;
    backward = 1 / (denominator + numerator * backward);
    value *= forward * backward;
    if (!(Math.abs(forward * backward - 1) > Number.EPSILON)) break;
  }
  return value;
}

/** Of 1/z¹¹ down to 1/z: Abramowitz and Stegun, 6.1.40. They reach full precision from z = 15. */
const STIRLING_SERIES = [-691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12];

/** log Γ(z) less Stirling's (z − 1/2) log z − z + log √(2π). */
function stirlingError(z: number): number {
  if (z < 15) return stirlingError(z + 1) + ((z + 0.5) * logRatio(1, z) - 1);
  return STIRLING_SERIES.reduce((sum, coefficient) => sum / (z * z) + coefficient) / z;
}
