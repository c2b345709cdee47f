import type { ExposureRule, Place, Quantity, RouteFields } from './instance.js';

type Position = Pick<Place, 'x' | 'y' | 'lat' | 'lon'>;

const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

/** Section 7 of Yu et al. (2020): 800 m on each side of a route, and 3 km around a site. */
export const PAPER_EXPOSURE = { corridorKm: 1.6, siteRadiusKm: 3 } satisfies ExposureRule;

/** The straight line or the great circle; undefined unless both ends have the same kind of position. */
export function distanceKm(a: Position, b: Position): number | undefined {
  if (a.x !== undefined && a.y !== undefined && b.x !== undefined && b.y !== undefined) {
    return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
  }
  if (a.lat === undefined || a.lon === undefined || b.lat === undefined || b.lon === undefined) {
    return undefined;
  }
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  const across = Math.cos(a.lat * RADIANS) * Math.cos(b.lat * RADIANS) * haversine(b.lon - a.lon);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(haversine(b.lat - a.lat) + across)));
}

/** The people exposed at a treatment or disposal site. */
export function sitePopulation(
  site: Place & { population?: Quantity },
  rule: ExposureRule | undefined,
): Quantity {
  return site.population ?? Math.PI * (rule?.siteRadiusKm ?? 0) ** 2 * (site.density ?? 0);
}

/** The corridor of a route that carries risk. The rule applies only where no exposure is given. */
export function routeCorridor(
  link: RouteFields,
  leg: RouteFields,
  rule: ExposureRule | undefined,
): Quantity {
  const counted = (link.population ?? leg.population) !== undefined;
  return link.corridorKm ?? leg.corridorKm ?? (counted ? 0 : (rule?.corridorKm ?? 0));
}
