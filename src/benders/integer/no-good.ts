/**
 * Cuts that single out one design. Its distance H(x) counts the linked binaries in which x differs from
 * it, so H is 0 where the scenarios are the design's own, and at least 1 at any other design.
 */
import type { CutSum } from '../../problem/cut-sum.js';
import type { Bounds } from '../../problem/first-stage.js';

/** Adds height × (1 − H(x)), which is `height` at the design and nowhere else positive. */
export function addPeak(
  sum: CutSum,
  height: number,
  design: Float64Array,
  linked: readonly number[],
  { lower, upper }: Bounds,
): CutSum {
  let steps = 1;
  for (const j of linked) {
    if (lower[j] === upper[j]) continue;
    const way = design[j] === upper[j] ? 1 : -1;
    sum.addSlope(j, way * height);
    steps -= way * design[j];
  }
  sum.add(steps * height);
  return sum;
}
