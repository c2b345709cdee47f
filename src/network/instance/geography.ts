import type { ExposureRule, Place, Quantity, RouteFields } from './instance.js';

export type Position = Pick<Place, 'x' | 'y' | 'lat' | 'lon'>;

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

/** How many of its own widths a region must lie from the origin, by the decimals that it has. */
const LEAST_OFFSET = [Infinity, 5, 0.75, 0.25];

/**
 * Whether x and y are more likely a longitude and a latitude, in either order, than km: they fit the
 * globe, have decimals, and huddle far from the origin, which a grid of km seldom does.
 */
export function looksLikeDegrees(places: readonly Position[]): boolean {
  const [xs, ys] = (['x', 'y'] as const).map((axis) => spanOf(places.map((one) => one[axis] ?? 0)));
  const decimalsOf = (value = 0): number => String(value).split('.')[1]?.length ?? 0;
  const decimals = places.reduce(
    (most, { x, y }) => Math.max(most, Math.min(decimalsOf(x), decimalsOf(y), 3)),
    0,
  );
  // Some maps count longitudes up to 360.
  const fitsGlobe =
    Math.max(xs.far, ys.far) <= (decimals < 3 ? 180 : 360) && Math.min(xs.far, ys.far) <= 90;
  const offset = Math.hypot(xs.near, ys.near) / Math.max(xs.width, ys.width);
  return places.length > 1 && fitsGlobe && offset > LEAST_OFFSET[decimals];
}

/** The width of some numbers, and their least and greatest distance from 0. */
export function spanOf(values: readonly number[]): { width: number; near: number; far: number } {
  const low = values.reduce((least, value) => Math.min(least, value), Infinity);
  const high = values.reduce((most, value) => Math.max(most, value), -Infinity);
  return { width: high - low, near: Math.max(0, low, -high), far: Math.max(-low, high) };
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
