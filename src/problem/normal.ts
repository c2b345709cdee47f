/** The normal distribution, to a few units in the last place from 1e-300 to just below 1. */

export function normalCdf(x: number, mean = 0, deviation = 1): number {
  const z = (x - mean) / deviation;
  if (Math.abs(z) < SERIES_REACH) return 0.5 + density(z) * centralSeries(z);
  const tail = Math.abs(z) > UNDERFLOW ? 0 : density(z) * millsRatio(Math.abs(z));
  return z < 0 ? tail : 1 - tail;
}

/** Further out, subtracting the series from 1/2 would cancel digits. */
const SERIES_REACH = 1;
/** The tail beyond this many deviations is less than the least double. */
const UNDERFLOW = 39;

function density(z: number): number {
  // The exponential would magnify the rounding of z², so an exact square is split off.
  const coarse = Math.trunc(z * 16) / 16;
  const rest = (z - coarse) * (z + coarse);
  return (Math.exp((-coarse * coarse) / 2) * Math.exp(-rest / 2)) / Math.sqrt(2 * Math.PI);
}

/** z + z³/3 + z⁵/(3·5) + …: Abramowitz and Stegun, 26.2.11. */
function centralSeries(z: number): number {
  let sum = 1;
  for (let odd = 33; odd > 1; odd -= 2) sum = 1 + (sum * z * z) / odd;
  return z * sum;
}

/** The tail over the density, by Laplace's continued fraction: Abramowitz and Stegun, 26.2.14. */
function millsRatio(z: number): number {
  // n terms leave an error of about exp(−2z√n).
  let fraction = z;
  for (let n = Math.ceil(12 + 400 / (z * z)); n > 0; n--) fraction = z + n / fraction;
  return 1 / fraction;
}

/** Wichura (1988), "Algorithm AS 241: The percentage points of the normal distribution". */
export function standardNormalQuantile(p: number): number {
  const centred = p - 0.5;
  if (Math.abs(centred) <= 0.425) return centred * valueAt(CENTRE, 0.180625 - centred * centred);
  const depth = Math.sqrt(-Math.log(Math.min(p, 1 - p)));
  if (depth === Infinity) return centred * Infinity;
  const size = depth <= 5 ? valueAt(TAIL, depth - 1.6) : valueAt(FAR_TAIL, depth - 5);
  return centred < 0 ? -size : size;
}

/** The draw at a random share. A negative deviation gives NaN, which a model's checks refuse. */
export function normalQuantile(share: number, mean: number, deviation: number): number {
  if (deviation <= 0) return deviation === 0 ? mean : NaN;
  // A seed's draws are defined by share − 1/2 as a double, which is coarser than a small share.
  // Saved studies depend on that. A share that it would round to 0 is kept, to stay finite.
  const rounded = share - 0.5 + 0.5;
  return mean + deviation * standardNormalQuantile(rounded || share);
}

/** Coefficients from the highest power down. */
type Rational = Record<'numerator' | 'denominator', readonly number[]>;

function valueAt({ numerator, denominator }: Rational, x: number): number {
  let above = 0;
  let below = 0;
  for (let i = 0; i < numerator.length; i++) {
    above = above * x + numerator[i];
    below = below * x + denominator[i];
  }
  return above / below;
}

const CENTRE: Rational = {
  numerator: [
    2509.0809287301227, 33430.57558358813, 67265.7709270087, 45921.95393154987, 13731.69376550946,
    1971.5909503065513, 133.14166789178438, 3.3871328727963665,
  ],
  denominator: [
    5226.495278852854, 28729.085735721943, 39307.89580009271, 21213.794301586597, 5394.196021424751,
    687.1870074920579, 42.31333070160091, 1,
  ],
};
const TAIL: Rational = {
  numerator: [
    0.0007745450142783414, 0.022723844989269184, 0.2417807251774506, 1.2704582524523684,
    3.6478483247632045, 5.769497221460691, 4.630337846156546, 1.4234371107496835,
  ],
  denominator: [
    1.0507500716444169e-9, 0.0005475938084995345, 0.015198666563616457, 0.14810397642748008,
    0.6897673349851, 1.6763848301838038, 2.053191626637759, 1,
  ],
};
const FAR_TAIL: Rational = {
  numerator: [
    2.0103343992922881e-7, 2.7115555687434876e-5, 0.0012426609473880784, 0.026532189526576124,
    0.29656057182850487, 1.7848265399172913, 5.463784911164114, 6.657904643501103,
  ],
  denominator: [
    2.0442631033899397e-15, 1.421511758316446e-7, 1.8463183175100548e-5, 0.0007868691311456133,
    0.014875361290850615, 0.1369298809227358, 0.599832206555888, 1,
  ],
};
