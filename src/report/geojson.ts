/** Flows and loads as a GeoJSON feature collection (RFC 7946). */
import type { Flow, NetworkDetails, ScenarioDetails } from '../network/details/details.js';
import { InputError } from '../problem/errors.js';
import { type Coordinates, coordinatesOf, type Position, whyNoCoordinates } from './coordinates.js';
import {
  type FlatRecord,
  flowRecord,
  loadRecord,
  overflowRecord,
  scenarioLoadRecords,
} from './records.js';

interface Feature {
  type: 'Feature';
  geometry: Geometry;
  properties: FlatRecord;
}

type Geometry =
  | { type: 'Point'; coordinates: Position }
  | { type: 'LineString'; coordinates: Position[] }
  | { type: 'MultiLineString'; coordinates: Position[][] };

/** Sources, every candidate facility, and the expected flows and overflow. */
export function expectedGeoJson(details: NetworkDetails): Iterable<string> {
  const coordinates = requireCoordinates(details);
  const generation = details.places.map(() => 0);
  const overflow = details.overflow?.sources ?? [];
  for (const { from, amount } of [...details.flows, ...overflow]) generation[from] += amount;
  const sources = details.places.flatMap(({ id, name, kind }, place) => {
    const properties = { layer: 'source', id, name, kind, generation: generation[place] };
    return kind === 'source' ? point(coordinates, place, properties) : [];
  });
  const facilities = details.facilities.map((facility) =>
    point(coordinates, facility.place, { layer: 'facility', ...loadRecord(details, facility) }),
  );
  const flows = details.flows.map((flow) => line(coordinates, flow, flowRecord(details, flow)));
  const spills = overflow.map((one) =>
    point(coordinates, one.from, { layer: 'overflow', ...overflowRecord(details, one) }),
  );
  return collection(coordinates, [sources, facilities, flows, spills], (layer) => layer);
}

/** The open facilities, the flows and the overflow, once for each scenario. */
export function scenarioGeoJson(
  details: NetworkDetails,
  scenarios: readonly ScenarioDetails[],
): Iterable<string> {
  const coordinates = requireCoordinates(details);
  const open = details.facilities.filter((facility) => facility.open);
  const featuresOf = (each: ScenarioDetails): Feature[] => {
    const { scenario, probability } = each;
    const loads = scenarioLoadRecords(details, each).map((record, k) =>
      point(coordinates, open[k].place, { layer: 'facility', ...record }),
    );
    const flows = each.flows.map((flow) =>
      line(coordinates, flow, { scenario, probability, ...flowRecord(details, flow) }),
    );
    const spills = (each.overflow ?? []).map((one) =>
      point(coordinates, one.from, {
        layer: 'overflow',
        scenario,
        probability,
        ...overflowRecord(details, one),
      }),
    );
    return [...loads, ...flows, ...spills];
  };
  return collection(coordinates, scenarios, featuresOf);
}

function requireCoordinates({ places }: NetworkDetails): Coordinates {
  const coordinates = coordinatesOf(places);
  if (!coordinates) throw InputError.at('GeoJSON', whyNoCoordinates(places));
  return coordinates;
}

function point({ positions }: Coordinates, place: number, properties: FlatRecord): Feature {
  return {
    type: 'Feature',
    geometry: { type: 'Point', coordinates: positions[place] },
    properties,
  };
}

function line({ system, positions }: Coordinates, flow: Flow, record: FlatRecord): Feature {
  const [from, to] = [positions[flow.from], positions[flow.to]];
  const geometry: Geometry =
    system === 'degrees' && Math.abs(from[0] - to[0]) > 180
      ? { type: 'MultiLineString', coordinates: cutAtAntimeridian(from, to) }
      : { type: 'LineString', coordinates: [from, to] };
  return { type: 'Feature', geometry, properties: { layer: 'flow', ...record } };
}

/** RFC 7946, section 3.1.9: left whole, the line would be drawn the long way round the Earth. */
function cutAtAntimeridian(from: Position, to: Position): Position[][] {
  const edge = Math.sign(from[0]) * 180;
  const share = (edge - from[0]) / (to[0] + 2 * edge - from[0]) || 0;
  const latitude = from[1] + share * (to[1] - from[1]);
  return [
    [from, [edge, latitude]],
    [[-edge, latitude], to],
  ];
}

/** In pieces, with one feature to a line, so that the file can be searched and compared. */
function* collection<Group>(
  { system }: Coordinates,
  groups: readonly Group[],
  featuresOf: (group: Group) => Feature[],
): Iterable<string> {
  yield `{"type":"FeatureCollection","coordinateUnit":"${system}","features":[`;
  let separator = '\n';
  for (const group of groups) {
    const lines = featuresOf(group).map((feature) => JSON.stringify(feature));
    if (lines.length === 0) continue;
    yield separator + lines.join(',\n');
    separator = ',\n';
  }
  yield '\n]}\n';
}
