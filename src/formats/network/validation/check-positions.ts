/** Coordinates make sense, and every route that needs a length has one. */
import { distanceKm, routeCorridor } from '../../../network/instance/geography.js';
import { LEGS, PLACE_LISTS } from '../../../network/instance/instance.js';
import type {
  Leg,
  Link,
  NetworkInstance,
  Place,
  PlaceList,
} from '../../../network/instance/instance.js';
import { quote } from '../../../network/instance/issues.js';
import type { Path, Report, Sound } from '../../../network/instance/issues.js';
import { LEG_NAMES } from '../../../network/layout.js';

interface Located {
  place: Sound<Place>;
  path: Path;
}

function placesIn(instance: Sound<NetworkInstance>, list: PlaceList): Located[] {
  return (instance[list] ?? []).flatMap((place, k) => (place ? [{ place, path: [list, k] }] : []));
}

export function checkPositions(instance: Sound<NetworkInstance>, report: Report): void {
  const faulty = new Set<Sound<Place>>();
  const places = PLACE_LISTS.flatMap((list) => placesIn(instance, list));
  for (const { place, path } of places) {
    const fault = (field: string, message: string): void => {
      faulty.add(place);
      report([...path, field], message);
    };
    for (const [field, partner] of PARTNERS) {
      if (field in place && place[field] === undefined) faulty.add(place);
      if (place[partner] !== undefined && !(field in place)) {
        fault(field, `a value is required, since ${partner} is given`);
      }
    }
    const { lat = 0, lon = 0 } = place;
    if (place.x !== undefined && place.lat !== undefined) {
      fault('lat', 'give either x and y or lat and lon, not both');
    }
    if (Math.abs(lat) > 90) {
      const swapped = Math.abs(lat) <= 180 && Math.abs(lon) <= 90;
      fault('lat', `${lat} is not a latitude (−90 to 90)${swapped ? `; ${SWAPPED}` : ''}`);
    }
    if (Math.abs(lon) > 180) fault('lon', `${lon} is not a longitude (−180 to 180)`);
  }
  checkOutliers(
    places.filter(({ place }) => !faulty.has(place) && place.lat !== undefined),
    report,
  );
  checkLengths(instance, faulty, report);
}

const PARTNERS = [
  ['x', 'y'],
  ['y', 'x'],
  ['lat', 'lon'],
  ['lon', 'lat'],
] as const;

const SWAPPED = 'latitude and longitude look swapped';

/** Finds a place far from all the others that would lie among them with its coordinates exchanged. */
function checkOutliers(places: readonly Located[], report: Report): void {
  if (places.length < 3) return;
  const median = (of: (place: Sound<Place>) => number | undefined): number =>
    Float64Array.from(places, ({ place }) => of(place) ?? 0).sort()[places.length >> 1];
  const centre = { lat: median((place) => place.lat), lon: median((place) => place.lon) };
  const near = Math.max(
    50,
    3 * median((place) => distanceKm(place, centre)), // in km
  );
  for (const { place, path } of places) {
    const away = distanceKm(place, centre) ?? 0;
    const mirrored = distanceKm({ lat: place.lon, lon: place.lat }, centre) ?? Infinity;
    if (away > 4 * near && mirrored <= near) {
      const where = `${place.lat}, ${place.lon} is ${Math.round(away)} km from the other places`;
      report([...path, 'lat'], `${SWAPPED}: ${where}`);
    }
  }
}

function checkLengths(
  instance: Sound<NetworkInstance>,
  reported: Set<Sound<Place>>,
  report: Report,
): void {
  const kindOf = (place: Sound<Place>): string =>
    place.x !== undefined ? 'x and y' : place.lat !== undefined ? 'lat and lon' : '';
  for (const name of LEG_NAMES) {
    const leg = instance.routes?.[name] as Leg | undefined;
    if (!leg || ('links' in leg && !leg.links)) continue;
    const check = (from: Located, to: Located, link: Partial<Link>): void => {
      if ('km' in link || (kindOf(from.place) && kindOf(from.place) === kindOf(to.place))) return;
      const peopled = LEGS[name].risky && Boolean(from.place.density || to.place.density);
      const exposed = peopled && routeCorridor(link, leg, instance.exposure) !== 0;
      const priced = (link.costPerKm ?? leg.costPerKm ?? 0) !== 0;
      if (!exposed && !priced && leg.maxKm === undefined) return;
      const [lacking, other] = kindOf(from.place) ? [to, from] : [from, to];
      if (reported.has(lacking.place) || reported.has(other.place)) return;
      reported.add(lacking.place);
      const route = `the route from ${quote(from.place.id ?? '')} to ${quote(to.place.id ?? '')}`;
      const use = exposed
        ? 'its exposure'
        : priced
          ? 'its cost per km'
          : "its leg's longest haul (maxKm)";
      const remedy = `give this place ${kindOf(other.place) || 'coordinates'}, or the route its km`;
      report(lacking.path, `${route} needs a length for ${use}; ${remedy}`);
    };
    const [origins, ends] = [LEGS[name].from, LEGS[name].to].map((list) =>
      placesIn(instance, list),
    );
    if (!leg.links) {
      const kinds = new Set([...origins, ...ends].map(({ place }) => kindOf(place)));
      if (kinds.size === 1 && !kinds.has('')) continue;
      for (const from of origins) for (const to of ends) check(from, to, {});
      continue;
    }
    const [froms, tos] = [origins, ends].map(
      (list) => new Map(list.map((located) => [located.place.id, located])),
    );
    for (const link of leg.links) {
      const [from, to] = [froms.get(link?.from), tos.get(link?.to)];
      if (link && from && to) check(from, to, link);
    }
  }
}
