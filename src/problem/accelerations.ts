/** What `SolveSettings.without` can turn off. The optimum is the same either way. */
export const ACCELERATIONS = [
  'aggregate-rows',
  'stabilisation',
  'subsample',
  'path-rows',
  'node-cuts',
  'rounded-rows',
  'mixing',
  'strong-branching',
  'count-branching',
  'heuristics',
  'hand-over',
] as const;

/** Names that earlier releases took, and that now turn nothing off. */
export const RETIRED_ACCELERATIONS = ['reduced-cost-fixing'] as const;

export type Acceleration = (typeof ACCELERATIONS)[number];

export function isEnabled(
  { without }: { without?: readonly string[] },
  acceleration: Acceleration,
): boolean {
  return !without?.includes(acceleration);
}
