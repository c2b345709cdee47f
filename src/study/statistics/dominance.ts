import type { Vector } from '../options/decisions.js';

/** Two values this close, relatively, are a tie that rounding broke. */
export const TIE = 1e-7;

/** To dominate from within a tie, a point must be better elsewhere by far more than the tie. */
const CLEAR_GAIN = 100 * TIE;

/** Whether `a` is at least as good as `b` in every objective, and better in one. */
export function dominates(a: Vector, b: Vector): boolean {
  const gains = a.map(
    (value, i) => (b[i] - value) / (Math.max(Math.abs(value), Math.abs(b[i])) || 1),
  );
  const [least, most] = [Math.min(...gains), Math.max(...gains)];
  return (least >= 0 && most > 0) || (least >= -TIE && most > CLEAR_GAIN);
}

export function isTie(a: Vector, b: Vector): boolean {
  return a.every((value, i) => Math.abs(value - b[i]) <= TIE * Math.abs(value));
}
