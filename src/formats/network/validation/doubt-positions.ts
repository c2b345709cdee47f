/** Coordinates that are valid, but unlikely to be what was meant. */
import { figure, listed } from '../../../network/diagnosis/explanation.js';
import { distanceKm, looksLikeDegrees, spanOf } from '../../../network/instance/geography.js';
import type { Position } from '../../../network/instance/geography.js';
import { PLACE_LISTS } from '../../../network/instance/instance.js';
import type { NetworkInstance, Place } from '../../../network/instance/instance.js';
import { quote } from '../../../network/instance/issues.js';
import type { Path, PathIssue } from '../../../network/instance/issues.js';

interface Located {
  place: Place;
  path: Path;
}

/** A flat grid suits no wider region, and no coordinate in km is larger than the way round the globe. */
const WIDEST_KM = 2500;
const FURTHEST_KM = 40_075;
/** What is left of a region in km or degrees that was taken for metres. */
const NARROWEST_KM = 1;

/** @param hasPlanarUnit The unit of x and y was stated, so their size raises no doubt. */
export function positionDoubts(instance: NetworkInstance, hasPlanarUnit = false): PathIssue[] {
  const places = PLACE_LISTS.flatMap((list) =>
    (instance[list] ?? []).map((place, k): Located => ({ place, path: [list, k] })),
  );
  const geographic = places.filter(({ place }) => place.lat !== undefined);
  const planar = places.filter(({ place }) => place.x !== undefined);
  const isZero = ({ place }: Located): boolean => !(place.lat || place.lon || place.x || place.y);
  const found = geographic.filter((one) => !isZero(one));
  const [onGlobe, onPlane] = [outliersOf(found), outliersOf(planar)];
  const strays = new Set(onPlane.map(({ located }) => located));
  const usual = planar.filter((one) => !strays.has(one));
  // On a plane the origin may be a real place, unless all the others look like degrees.
  const offOrigin = usual.filter((one) => !isZero(one));
  const areDegrees = !hasPlanarUnit && looksLikeDegrees(offOrigin.map(({ place }) => place));
  const unfound = [...geographic, ...(areDegrees ? planar : [])].filter(isZero);
  return [
    ...(areDegrees ? [degreesDoubt(offOrigin)] : []),
    ...(hasPlanarUnit ? narrowDoubt(usual) : metresDoubt(usual)),
    ...zeroDoubt(unfound),
    ...[onGlobe, onPlane].flatMap((outliers) => outlierDoubts(outliers)),
  ];
}

const fieldOf = ({ place, path }: Located): Path => [...path, place.x === undefined ? 'lat' : 'x'];

const idsOf = (places: readonly Located[]): string => listed(places.map(({ place }) => place.id));

function widthOf(places: readonly Located[]): { width: number; far: number } {
  const spans = (['x', 'y'] as const).map((axis) =>
    spanOf(places.map(({ place }) => place[axis]!)),
  );
  const most = (what: 'width' | 'far'): number => Math.max(spans[0][what], spans[1][what]);
  return { width: most('width'), far: most('far') };
}

const roughly = (km: number): string => figure(Number(km.toPrecision(3)));

function degreesDoubt(places: readonly Located[]): PathIssue {
  return {
    path: fieldOf(places[0]),
    message:
      'x and y look like degrees of longitude and latitude, but are read as km, so the whole ' +
      `region is ${roughly(widthOf(places).width)} km wide; if they are degrees, name them "lon" ` +
      'and "lat", and if not, head them "x (km)" and "y (km)" in a table',
  };
}

function metresDoubt(places: readonly Located[]): PathIssue[] {
  const { width, far } = widthOf(places);
  if (places.length === 0 || (width <= WIDEST_KM && far <= FURTHEST_KM)) return [];
  const message =
    'x and y look like metres or feet, but are read as km, so the region is ' +
    `${roughly(width)} km wide; give them in km, or head them "x (m)" and "y (m)" in a table`;
  return [{ path: fieldOf(places[0]), message }];
}

function narrowDoubt(places: readonly Located[]): PathIssue[] {
  const { width } = widthOf(places);
  if (!(width > 0 && width < NARROWEST_KM)) return [];
  const message = `the whole region is ${roughly(1000 * width)} m wide; check the unit of x and y`;
  return [{ path: fieldOf(places[0]), message }];
}

function zeroDoubt(places: readonly Located[]): PathIssue[] {
  if (places.length === 0) return [];
  const message =
    `${idsOf(places)} ${places.length > 1 ? 'lie' : 'lies'} at 0, 0 in the Atlantic, where a ` +
    'geocoder puts an address that it cannot find';
  return [{ path: fieldOf(places[0]), message }];
}

interface Outlier {
  located: Located;
  km: number;
  /** The slip that would put it among the others. */
  cause?: string;
}

/** How many times further from the centre than all the others a place must lie. */
const TIMES_FURTHER = { explained: 1.5, unexplained: 5 };
/** Among few places, one at some distance is no surprise. In km. */
const leastDistance = (places: number): number => Math.max(100, 1000 / places);
const LEAST_RADIUS_KM = 25;

/** The places beyond the first wide gap in the distances from the centre. At most half of them. */
function outliersOf(places: readonly Located[]): Outlier[] {
  if (places.length < 3) return [];
  const centre = centreOf(places.map(({ place }) => place));
  const sorted = places
    .map((located) => ({ located, km: distanceKm(located.place, centre)! }))
    .sort((a, b) => a.km - b.km);
  for (let first = Math.ceil(places.length / 2); first < places.length; first++) {
    const radius = Math.max(LEAST_RADIUS_KM, sorted[first - 1].km);
    const { km } = sorted[first];
    if (km <= TIMES_FURTHER.explained * radius) continue;
    const rest = sorted
      .slice(first)
      .map((one) => ({ ...one, cause: slipOf(one.located.place, centre, radius) }));
    // Many places far away, for no reason that shows, are rather the country around a city.
    const isFew = rest.filter(({ cause }) => !cause).length <= Math.max(1, places.length / 5);
    const isFar = rest[0].cause !== undefined || km > TIMES_FURTHER.unexplained * radius;
    if (isFew && isFar && km > leastDistance(places.length)) return rest;
  }
  return [];
}

const CENTRES_TRIED = 7;

/** Of a few places, the one that is closest to half of all. A mean would follow the outliers. */
function centreOf(places: readonly Place[]): Place {
  const step = Math.ceil(places.length / CENTRES_TRIED);
  const tried = places
    .filter((_, k) => k % step === 0)
    .map((place) => {
      const distances = Float64Array.from(places, (other) => distanceKm(place, other)!).sort();
      return { place, reach: distances[(places.length - 1) >> 1] };
    });
  return tried.reduce((best, one) => (one.reach < best.reach ? one : best)).place;
}

function slipOf(place: Place, centre: Place, radius: number): string | undefined {
  const [a, b] = place.x === undefined ? (['lat', 'lon'] as const) : (['x', 'y'] as const);
  const [first, second] = [place[a]!, place[b]!];
  const slips: [string, Position][] = [
    [`the other sign of ${a}`, { [a]: -first, [b]: second }],
    [`the other sign of ${b}`, { [a]: first, [b]: -second }],
    [`the other signs of ${a} and ${b}`, { [a]: -first, [b]: -second }],
    [`${a} and ${b} swapped`, { [a]: second, [b]: first }],
  ];
  const away = distanceKm(place, centre)!;
  // Near an axis, a mirror image falls close to the others by chance.
  const near = Math.max(a === 'lat' ? 1.2 * radius : 0, away / 20);
  return slips.find(([, position]) => distanceKm(position, centre)! <= near)?.[0];
}

/** One for each cause. */
function outlierDoubts(outliers: readonly Outlier[]): PathIssue[] {
  return [...new Set(outliers.map(({ cause }) => cause))].map((cause) => {
    const group = outliers.filter((outlier) => outlier.cause === cause);
    const [{ located, km }] = group;
    const { id, x, y, lat, lon } = located.place;
    const subject =
      group.length > 1
        ? `${idsOf(group.map((one) => one.located))} lie at least`
        : `${quote(id)}, at ${x ?? lat}, ${y ?? lon}, lies`;
    const advice = cause
      ? `with ${cause}, ${group.length > 1 ? 'they' : 'it'} would lie among them`
      : 'check the coordinates';
    const message = `${subject} ${roughly(km)} km from the other places; ${advice}`;
    return { path: fieldOf(located), message };
  });
}
