/** The bounds on a phase's optimum as they are shown, in the terminal and in the report. */

/** A `deviation` is minimised, and never negative. */
export type Sense = 'minimised' | 'maximised' | 'deviation';

interface Estimate {
  mean: number;
  standardError: number | null;
  interval: [number, number] | null;
}

interface Phase<E> {
  lower: E | null;
  upper: E | null;
  /** Without a `method`, as in older results, the gap is the independent one. */
  gap: { method?: string; mean?: number; limit?: number | null } | null;
}

/**
 * One bound is the design's value. The other lies the gap away from it, so the two cannot cross as
 * the phase's own `lower` and `upper` can, which come from different samples.
 */
export function optimumBounds<E extends Estimate>(
  { lower, upper, gap }: Phase<E>,
  sense: Sense,
): { lower: E | null; upper: E | null } {
  if (!lower || !upper) return { lower, upper };
  const [value, proven, sign] = sense === 'maximised' ? [lower, upper, -1] : [upper, lower, 1];
  const { method, mean = 0, limit } = gap ?? {};
  const isCommon = method === 'common';
  const distance = Math.max(isCommon ? mean : sign * (value.mean - proven.mean), 0);
  const centre = Math.max(value.mean - sign * distance, sense === 'deviation' ? 0 : -Infinity);
  const reach = isCommon ? Math.hypot(reachOf(value), (limit ?? mean) - mean) : reachOf(proven);
  const hasInterval = isCommon ? value.interval : proven.interval;
  const bound: E = {
    ...proven,
    mean: centre,
    interval: hasInterval && [centre - reach, centre + reach],
  };
  return sign > 0 ? { lower: bound, upper } : { lower, upper: bound };
}

function reachOf({ interval }: Estimate): number {
  return interval ? (interval[1] - interval[0]) / 2 : 0;
}
