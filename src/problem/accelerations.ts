/** What `SolveSettings.without` can turn off. The optimum is the same either way. */
export const ACCELERATIONS = [
  'aggregate-rows',
  'stabilisation',
  'path-rows',
  'node-cuts',
  'strong-branching',
  'count-branching',
  'heuristics',
  'reduced-cost-fixing',
] as const;

export type Acceleration = (typeof ACCELERATIONS)[number];

export function isEnabled(
  { without }: { without?: readonly string[] },
  acceleration: Acceleration,
): boolean {
  return !without?.includes(acceleration);
}
