/** What `SolveSettings.without` can turn off. The optimum is the same either way. */
export const ACCELERATIONS = [
  'aggregate-rows',
  'stabilisation',
  'subsample',
  'path-rows',
  'node-cuts',
  'rounded-rows',
  'mixing',
  'reduced-cost-fixing',
  'strong-branching',
  'count-branching',
  'descents',
  'heuristics',
  'hand-over',
] as const;

export type Acceleration = (typeof ACCELERATIONS)[number];

export function isEnabled(
  { without }: { without?: readonly string[] },
  acceleration: Acceleration,
): boolean {
  return !without?.includes(acceleration);
}
