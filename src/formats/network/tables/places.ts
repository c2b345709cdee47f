/** The columns that sources and facilities share, and the coordinates that a GIS writes into them. */
import { distanceKm, looksLikeDegrees } from '../../../network/instance/geography.js';
import type { Place } from '../../../network/instance/instance.js';
import type { Assembly, Entry } from './assembly.js';
import { POINT } from './choose-columns.js';
import type { Line } from './list.js';

export function fillPlace(place: Entry, line: Line): void {
  line.fill(place, ['name', 'x', 'y', 'lat', 'lon', 'density', 'description']);
  const point = POINT.exec(line.text('point') ?? '');
  if (!point || ['x', 'y', 'lat', 'lon'].some((field) => field in place)) return;
  const [x, y] = [Number(point[1]), Number(point[2])];
  const { table, context } = line.list;
  const isProjected = !isOnGlobe({ x, y });
  if (isProjected) context.assembly.warn(table.place, 'took points off the globe to be in metres');
  const position = isProjected ? { x: x / 1000, y: y / 1000 } : { lon: x, lat: y };
  const origin = line.as(() => 'point');
  for (const [field, value] of Object.entries(position)) {
    context.assembly.set(place, field, value, origin);
  }
}

/** Further than this from every place in degrees, an x and y are not degrees too. */
const SAME_REGION_KM = 1000;

/** Leaves one kind of coordinates, where the tables have both for the same region. */
export function settlePositions(entries: readonly Entry[], assembly: Assembly, path: string): void {
  const places = entries as unknown as Place[];
  const planar = places.filter(({ x, y }) => typeof x === 'number' && typeof y === 'number');
  const geographic = places.filter(
    ({ lat, lon }) => typeof lat === 'number' && typeof lon === 'number',
  );
  if (planar.length === 0 || geographic.length === 0) return;
  const both = planar.filter((place) => 'lat' in place && 'lon' in place);
  const planarOnly = planar.filter((place) => !('lat' in place || 'lon' in place));
  const drop = (from: readonly Place[], ...fields: (keyof Place)[]): void => {
    for (const place of from) for (const field of fields) delete place[field];
  };
  const rows = (some: readonly Place[]): string =>
    `${some.length} place${some.length > 1 ? 's' : ''}`;

  const areDegrees =
    planarOnly.length > 0 &&
    !assembly.hasPlanarUnit &&
    looksLikeDegrees([...planarOnly, ...geographic.map(({ lat, lon }) => ({ x: lon, y: lat }))]) &&
    planarOnly.some(({ x, y }) => distanceKm({ lon: x, lat: y }, geographic[0])! < SAME_REGION_KM);
  if (areDegrees) {
    for (const place of planarOnly) Object.assign(place, { lon: place.x, lat: place.y });
    drop(planarOnly, 'x', 'y');
    const reason = 'since they then lie among the places that have those';
    assembly.warn(path, `read x and y as lon and lat at ${rows(planarOnly)}, ${reason}`);
  }
  if (both.length === 0) return;
  const isPlanar = !areDegrees && planarOnly.length > 0 && both.length === geographic.length;
  const [ignored, kept] = isPlanar ? ['lat and lon', 'x and y'] : ['x and y', 'lat and lon'];
  if (isPlanar) drop(both, 'lat', 'lon');
  else drop(both, 'x', 'y');
  assembly.warn(path, `ignored ${ignored} at ${rows(both)} with both, and read ${kept}`);
}

function isOnGlobe({ x, y }: { x: number; y: number }): boolean {
  return Math.abs(x) <= 180 && Math.abs(y) <= 90;
}
