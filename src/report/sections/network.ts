/** The network as a map, or as a diagram if it has no coordinates. */
import type { NetworkDetails, PlaceKind } from '../../network/details/details.js';
import { layeredDiagram } from '../charts/layers.js';
import { siteMaps } from '../charts/map.js';
import { atBothWidths, COLOUR, KIND_STYLE, legend } from '../charts/plot.js';
import { mergedRoutes, openPlaces, overflowingPlaces } from '../charts/routes.js';
import { coordinatesOf, whyNoCoordinates } from '../coordinates.js';
import { capitalised, count, number, quantity } from '../format.js';
import { type Content, figure, paragraph, section } from '../html.js';
import type { SavedResult } from '../saved-result.js';
import { massUnit } from '../terms.js';

const LINES =
  'A line has the colour of the site that it leads to, and is wider the more it carries on average';

export function networkSection(result: SavedResult): Content {
  const { details } = result;
  if (!details) return undefined;
  const { places, flows } = details;
  const sources = places.filter(({ kind }) => kind === 'source').length;
  const waste = flows.reduce((sum, flow) => sum + (flow.waste === undefined ? 0 : flow.amount), 0);
  const summary = paragraph(
    `On average, ${quantity(waste, massUnit(result))} from ${count(sources, 'source')} go to ${number(openPlaces(details).size)} of the ${count(places.length - sources, 'site')}.`,
    'The routes can change from one scenario to the next; the sites cannot.',
  );
  const coordinates = coordinatesOf(places);
  if (!coordinates) {
    const diagram = figure(
      atBothWidths((width) => layeredDiagram(details, width)),
      `Waste moves from left to right. Filled sites are open, and white ones closed. ${LINES}.`,
      overflowingPlaces(details).size > 0 && 'A ring marks a source whose waste can overflow.',
      `There is no map because ${whyNoCoordinates(places)}.`,
    );
    return section('network', 'The network', summary, diagram);
  }
  const [widest] = mergedRoutes(flows);
  const maps = atBothWidths((width) => {
    const { whole, closeUp } = siteMaps(details, coordinates, width);
    const { unnamed } = closeUp ?? whole;
    const crowding = unnamed > 0 && `There is no room to name ${count(unnamed, 'open site')}.`;
    return [
      figure(
        [mapLegend(details), whole.chart],
        `${LINES}${widest ? `, up to ${quantity(widest.amount, massUnit(result))}` : ''}.`,
        'Lines are drawn straight, and sites that would cover each other are moved apart a little.',
        !closeUp && crowding,
        whole.hasLand && 'Coastline: Natural Earth.',
      ),
      closeUp && figure(closeUp.chart, 'A close-up of the sources and the open sites.', crowding),
    ];
  });
  return section('network', 'The network', summary, maps);
}

function mapLegend(details: NetworkDetails): Content {
  const kinds = (Object.keys(KIND_STYLE) as PlaceKind[]).filter((kind) =>
    details.places.some((place) => place.kind === kind),
  );
  return legend([
    ...kinds.map((kind): [string, string, string] => {
      const { glyph, colour } = KIND_STYLE[kind];
      return [glyph, colour, kind === 'source' ? 'Source' : `${capitalised(kind)}, open`];
    }),
    ['□', COLOUR.muted, 'Hollow: closed'],
    overflowingPlaces(details).size > 0 && ['○', COLOUR.alarm, 'Overflows at times'],
  ]);
}
