const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * Places below `total` that are spread evenly, and may repeat. Listed scenarios repeat their outcomes
 * with short periods, which a fixed stride would follow.
 */
export function spreadPlaces(count: number, total: number): number[] {
  return Array.from({ length: count }, (_, k) => Math.floor(((k * GOLDEN) % 1) * total));
}
