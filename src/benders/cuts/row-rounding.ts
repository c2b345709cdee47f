/**
 * Mixed-integer rounding of one row on the first stage. Write it as Σ a · z ≥ b, where z ≥ 0 is each
 * variable's distance from one of its bounds, and divide by δ. With f the fraction of b / δ,
 *
 *   Σ (⌊a / δ⌋ + min(1, fraction(a / δ) / f)) · z  +  Σ max(0, a) / (δ f) · z  ≥  ⌈b / δ⌉
 *
 * holds wherever the row does, if the first sum has the integers and the second the rest. The bounds
 * and δ are searched for as Marchand and Wolsey do.
 */
import { ROUNDOFF } from '../../lp/tolerances.js';
import { CutSum } from '../../problem/cut-sum.js';
import type { Affine, FirstStage } from '../../problem/problem.js';
import { ROW_SLACK } from '../../problem/tolerances.js';

interface Term {
  variable: number;
  /** In the row Σ slope · x ≥ side. */
  slope: number;
  /** The distance is measured down from the upper bound. */
  isFlipped: boolean;
}

/** A design may miss a row a little, so the row is eased by this share of its terms before it is rounded. */
const EASING = 10 * ROW_SLACK;
/** A smaller fraction, or more multiples of δ, would magnify rounding. */
const LEAST_FRACTION = 0.01;
const MOST_MULTIPLES = 1e4;
const MOST_DIVISORS = 8;
const MOST_FLIPS = 12;

export interface RoundedRow {
  cut: Affine;
  /** Its distance from the point. */
  depth: number;
}

/** The deepest cut found at x, from a function that must not be positive. */
export function roundRow(
  row: Affine,
  x: Float64Array,
  firstStage: FirstStage,
): RoundedRow | undefined {
  const { lower, upper, integer } = firstStage;
  const terms: Term[] = [];
  let size = Math.abs(row.constant);
  for (let j = 0; j < row.gradient.length; j++) {
    const slope = -row.gradient[j];
    if (slope === 0) continue;
    if (lower[j] === -Infinity && upper[j] === Infinity) return undefined;
    terms.push({ variable: j, slope, isFlipped: upper[j] - x[j] < x[j] - lower[j] });
    const ends = [lower[j], upper[j], x[j]].filter(Number.isFinite);
    size += Math.abs(slope) * Math.max(...ends.map(Math.abs));
  }
  const inside = terms
    .filter(({ variable: j }) => integer[j] && lower[j] < x[j] && x[j] < upper[j])
    .sort((a, b) => offCentre(x[a.variable]) - offCentre(x[b.variable]));
  if (!inside.some(({ variable }) => !Number.isInteger(x[variable]))) return undefined;

  const rounder = new Rounder(terms, row.constant - EASING * size, x, firstStage);
  let best = { divisor: 0, depth: -Infinity };
  const improves = (divisor: number): boolean => {
    const depth = rounder.depth(divisor);
    if (!(depth > best.depth)) return false;
    best = { divisor, depth };
    return true;
  };
  const sizes = new Set(inside.map(({ slope }) => Math.abs(slope)));
  for (const divisor of [...sizes].slice(0, MOST_DIVISORS)) improves(divisor);
  improves(terms.reduce((most, { slope }) => Math.max(most, Math.abs(slope)), 0));
  if (best.divisor === 0) return undefined;
  for (const divisor of [2, 4, 8].map((parts) => best.divisor / parts)) improves(divisor);
  for (const term of inside.slice(0, MOST_FLIPS)) {
    if (!Number.isFinite(upper[term.variable] - lower[term.variable])) continue;
    rounder.flip(term);
    if (!improves(best.divisor)) rounder.flip(term);
  }
  if (!(best.depth > 0)) return undefined;
  return { cut: rounder.cut(best.divisor), depth: best.depth };
}

function offCentre(value: number): number {
  return Math.abs(value - Math.floor(value) - 0.5);
}

class Rounder {
  /** The terms that are off their bounds at x. The others cannot add to a violation. */
  private readonly moving: Term[];
  /** b, and how many of the a are negative, with the terms as they are flipped now. */
  private side: number;
  private negatives = 0;

  constructor(
    private readonly terms: readonly Term[],
    side: number,
    private readonly x: Float64Array,
    private readonly firstStage: FirstStage,
  ) {
    this.moving = terms.filter((term) => x[term.variable] !== this.origin(term));
    this.side = side;
    for (const term of terms) this.count(term, 1);
  }

  flip(term: Term): void {
    this.count(term, -1);
    term.isFlipped = !term.isFlipped;
    this.count(term, 1);
  }

  /** The cut's distance from x if it is violated, and else minus its slack. */
  depth(divisor: number): number {
    const multiples = this.side / divisor;
    const fraction = multiples - Math.floor(multiples);
    if (!(fraction >= LEAST_FRACTION && Math.abs(multiples) <= MOST_MULTIPLES)) return -Infinity;
    let violation = Math.ceil(multiples);
    for (const term of this.moving) {
      violation -= this.weight(term, divisor) * Math.abs(this.x[term.variable] - this.origin(term));
    }
    if (violation <= 0) return violation;
    let norm = 0;
    for (const term of this.terms) norm += this.weight(term, divisor) ** 2;
    return violation / (Math.sqrt(norm) || 1);
  }

  /** The constant's terms may cancel, and what rounding leaves of them would cut off designs. */
  cut(divisor: number): Affine {
    const sum = new CutSum(this.firstStage);
    const gradient = new Float64Array(this.x.length);
    for (const term of this.terms) {
      const slope = (term.isFlipped ? -1 : 1) * this.weight(term, divisor);
      gradient[term.variable] = 0 - slope;
      if (this.origin(term) !== 0) sum.add(slope * this.origin(term));
    }
    const [shift, side] = [sum.finish().constant, Math.ceil(this.side / divisor)];
    return { constant: side + shift - (shift && ROUNDOFF * Math.abs(side + shift)), gradient };
  }

  private weight({ variable, slope, isFlipped }: Term, divisor: number): number {
    const multiples = this.side / divisor;
    const fraction = multiples - Math.floor(multiples);
    const steps = (isFlipped ? -slope : slope) / divisor;
    if (!this.firstStage.integer[variable]) return Math.max(0, steps) / fraction;
    const weight = Math.floor(steps) + Math.min(1, (steps - Math.floor(steps)) / fraction);
    // If no term can be negative, one step of an integer need do no more than meet the side.
    return this.negatives > 0 ? weight : Math.min(weight, Math.max(0, Math.ceil(multiples)));
  }

  private origin({ variable, isFlipped }: Term): number {
    return (isFlipped ? this.firstStage.upper : this.firstStage.lower)[variable];
  }

  private count(term: Term, times: 1 | -1): void {
    this.side -= times * term.slope * this.origin(term);
    if (term.slope > 0 === term.isFlipped) this.negatives += times;
  }
}
