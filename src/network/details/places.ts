import type { NetworkInstance } from '../instance/instance.js';
import type { Place, PlaceKind } from './details.js';

/** The sources and then the sites, in the layout's order. */
export function listPlaces(instance: NetworkInstance): Place[] {
  const ofKind = (kind: PlaceKind, places: readonly Omit<Place, 'kind'>[] = []): Place[] =>
    places.map(({ id, name, x, y, lat, lon }) => ({
      id,
      ...(name !== undefined && { name }),
      kind,
      ...(x !== undefined && { x, y }),
      ...(lat !== undefined && { lat, lon }),
    }));
  return [
    ...ofKind('source', instance.sources),
    ...ofKind('treatment', instance.treatment),
    ...ofKind('recycling', instance.recycling),
    ...ofKind('disposal', instance.disposal),
  ];
}
