/** The sources, the open and closed sites and the expected flows, where they are. */
import * as Plot from '@observablehq/plot';
import type { NetworkDetails, Place } from '../../network/details/details.js';
import type { Coordinates, Position } from '../coordinates.js';
import type { Html } from '../html.js';
import { type Domain, Frame } from './frame.js';
import { along, type Box, contains, labelMarks, overlap, pixels, placeLabels } from './labels.js';
import { landIn } from './land.js';
import { axis, COLOUR, draw, isNarrow, KIND_STYLE, padded } from './plot.js';
import { mergedRoutes, openPlaces, overflowingPlaces, type Route, routeWidth } from './routes.js';
import { shortened } from './text.js';

/** As shares of the frame's width. A taller map would leave too little of a printed page. */
const HEIGHTS = { wide: { least: 0.5, most: 0.62 }, narrow: { least: 1, most: 1.6 } };
/** Of a wide map that a close-up follows, so that the two share a printed page. */
const OVERVIEW_HEIGHTS = { least: 0.36, most: 0.36 };
const MARKER_SIZE = { open: 17, closed: 9, source: 5 };
/** How far a marker may be moved to get clear of another. */
const SHIFTS = [0, 6, 12, 18];
const WIDEST_ROUTE = 6.5;
const LABEL_WIDTH = 190;
/** Closed sites are named too, and so are sources, while there are no more than this of them. */
const MOST_MINOR_LABELS = 10;
/** A close-up that enlarges less than this is not worth its space. */
const LEAST_ZOOM = 1.4;
/** In a window narrower than this, in degrees, the coastline is too coarse to be of use. */
const LEAST_SPAN_FOR_LAND = 4;

interface Marker extends Box {
  place: Place;
  open: boolean;
}

export interface SiteMap {
  chart: Html;
  hasLand: boolean;
  /** Open sites that found no room for their names. */
  unnamed: number;
}

/** The whole network. If many closed sites crowd the rest into a corner, a close-up has the names. */
export function siteMaps(
  details: NetworkDetails,
  coordinates: Coordinates,
  width: number,
): { whole: SiteMap; closeUp?: SiteMap } {
  const inDegrees = coordinates.system === 'degrees';
  const positions = inDegrees ? acrossAntimeridian(coordinates.positions) : coordinates.positions;
  const opened = openPlaces(details);
  const inUse = positions.filter((_, i) => opened.has(i) || details.places[i].kind === 'source');
  const heights = HEIGHTS[isNarrow(width) ? 'narrow' : 'wide'];
  const wide = trueToScale(positions, inDegrees, width, heights);
  const mapOf = (frame: Frame, withNames: boolean): SiteMap =>
    siteMap(details, placeMarkers(details, positions, frame), frame, { inDegrees, withNames });
  if (inUse.length > 0 && positions.length - inUse.length > MOST_MINOR_LABELS) {
    const near = trueToScale(inUse, inDegrees, width, heights);
    if (size(wide.x) > LEAST_ZOOM * size(near.x)) {
      const overview = isNarrow(width)
        ? wide
        : trueToScale(positions, inDegrees, width, OVERVIEW_HEIGHTS);
      return { whole: mapOf(overview, false), closeUp: mapOf(near, true) };
    }
  }
  return { whole: mapOf(wide, true) };
}

function siteMap(
  details: NetworkDetails,
  markers: Marker[],
  frame: Frame,
  { inDegrees, withNames }: { inDegrees: boolean; withNames: boolean },
): SiteMap {
  const sources = markers.filter(({ place }) => place.kind === 'source');
  const open = markers.filter((marker) => marker.open);
  const closed = markers.filter(
    (marker) => !marker.open && marker.place.kind !== 'source' && contains(frame.box, marker),
  );

  const nameOf = (marker: Marker): { text: string; anchor: Marker } => ({
    text: shortened(marker.place.name ?? marker.place.id, LABEL_WIDTH),
    anchor: marker,
  });
  const minor = isNarrow(frame.chartWidth) ? [] : [closed, sources];
  const named = [open, ...minor.filter(({ length }) => length <= MOST_MINOR_LABELS)].flat();
  const overflowing = [...overflowingPlaces(details)].map((place) => markers[place]);
  const routes = mergedRoutes(details.flows);
  const width = routeWidth(routes, WIDEST_ROUTE);
  const onWideRoutes = routes
    .filter((route) => width(route) > WIDEST_ROUTE / 2)
    .flatMap(({ from, to }) => along(markers[from], markers[to]));
  const clutter = [...sources, ...closed, ...onWideRoutes];
  const labels = placeLabels(withNames ? named.map(nameOf) : [], frame.box, named, clutter);
  const openLabels = labels.filter(({ anchor }) => (anchor as Marker).open);
  const minorLabels = labels.filter((label) => !openLabels.includes(label));

  const hasLand = inDegrees && frame.x[1] - frame.x[0] >= LEAST_SPAN_FOR_LAND;
  const [east, north] = inDegrees ? ['Longitude', 'Latitude'] : ['East', 'North'];
  const chart = draw('Map of the sources, the sites and the expected flows', {
    ...frame.size,
    x: axis(east, inDegrees ? 'degrees east' : 'km', { domain: frame.x, grid: !hasLand }),
    y: axis(north, inDegrees ? 'degrees north' : 'km', { domain: frame.y, grid: !hasLand }),
    marks: [
      hasLand ? landMarks(frame) : [],
      Plot.frame({ stroke: COLOUR.faint }),
      routeMark(routes, markers),
      markerMark(closed, { r: 3.2, fill: 'white', stroke: colourOf, strokeOpacity: 0.55 }),
      markerMark(overflowing, { r: 5.5, stroke: COLOUR.alarm, strokeWidth: 1.5, title: null }),
      markerMark(sources, { r: 2.4, fill: colourOf, stroke: 'white', strokeWidth: 0.5 }),
      labelMarks(minorLabels, COLOUR.muted),
      labelMarks(openLabels, COLOUR.ink),
      markerMark(open, { r: 7, fill: colourOf, stroke: 'white' }),
    ],
  });
  const texts = new Set(openLabels.map(({ text }) => text));
  return { chart, hasLand, unnamed: open.filter((site) => !texts.has(nameOf(site).text)).length };
}

/** Counts western longitudes on from 180° where that keeps the places closer together. */
function acrossAntimeridian(positions: Position[]): Position[] {
  const shifted = positions.map(([east, north]): Position => [(east + 360) % 360, north]);
  const span = (list: Position[]): number => size(padded(list.map(([east]) => east)));
  return span(shifted) < span(positions) - 1 ? shifted : positions;
}

/** A kilometre east is as long as a kilometre north, at the middle of the map. */
function trueToScale(
  positions: Position[],
  inDegrees: boolean,
  chartWidth: number,
  { least, most }: { least: number; most: number },
): Frame {
  const [x, y] = [0, 1].map((i) =>
    padded(
      positions.map((position) => position[i]),
      0.06,
    ),
  );
  const eastward = inDegrees ? Math.max(0.1, Math.cos((middle(y) * Math.PI) / 180)) : 1;
  const across = Frame.widthIn(chartWidth);
  const perPixel = Math.max(size(x) * eastward, size(y) / most) / across;
  const height = Math.round(Math.max(size(y) / perPixel, least * across));
  const around = (domain: Domain, span: number): Domain => [
    middle(domain) - span / 2,
    middle(domain) + span / 2,
  ];
  const width = (across * perPixel) / eastward;
  return new Frame(around(x, width), around(y, height * perPixel), height, chartWidth);
}

/** By place. Sites that share a spot, as a town's plant and landfill do, are moved apart. */
function placeMarkers(details: NetworkDetails, positions: Position[], frame: Frame): Marker[] {
  const opened = openPlaces(details);
  const markers = details.places.map((place, i): Marker => {
    const open = opened.has(i);
    const width = MARKER_SIZE[place.kind === 'source' ? 'source' : open ? 'open' : 'closed'];
    return { place, open, ...frame.pixel(...positions[i]), width, height: width };
  });
  const settled: Marker[] = [];
  const sites = markers.filter(({ place }) => place.kind !== 'source');
  for (const marker of sites.sort((a, b) => b.width - a.width)) {
    const spots = SHIFTS.flatMap((shift) => [
      { x: marker.x + shift, y: marker.y },
      { x: marker.x - shift, y: marker.y },
      { x: marker.x, y: marker.y + shift },
      { x: marker.x, y: marker.y - shift },
    ]);
    const free = spots.find((spot) => !settled.some((box) => overlap(box, { ...marker, ...spot })));
    settled.push(Object.assign(marker, free));
  }
  return markers;
}

function landMarks({ x, y }: Frame): Plot.Markish[] {
  const shore = { fill: '#fbfaf7', stroke: '#b9c9d6', strokeWidth: 0.7, clip: true };
  return [Plot.frame({ fill: '#e6eff6' }), Plot.geo(landIn(x, y), shore)];
}

function routeMark(routes: Route[], markers: Marker[]): Plot.Markish {
  return Plot.link(routes, {
    x1: pixels(({ from }: Route) => markers[from].x),
    y1: pixels(({ from }: Route) => markers[from].y),
    x2: pixels(({ to }: Route) => markers[to].x),
    y2: pixels(({ to }: Route) => markers[to].y),
    stroke: ({ to }: Route) => colourOf(markers[to]),
    strokeWidth: routeWidth(routes, WIDEST_ROUTE),
    strokeOpacity: 0.5,
    strokeLinecap: 'round',
  });
}

function markerMark(markers: Marker[], style: Plot.DotOptions): Plot.Markish {
  return Plot.dot(markers, {
    x: pixels((marker: Marker) => marker.x),
    y: pixels((marker: Marker) => marker.y),
    symbol: ({ place }: Marker) => KIND_STYLE[place.kind].symbol,
    title: ({ place }: Marker) => place.name ?? place.id,
    strokeWidth: 1.2,
    ...style,
  });
}

const colourOf = ({ place }: Marker): string => KIND_STYLE[place.kind].colour;
const size = ([low, high]: Domain): number => high - low;
const middle = ([low, high]: Domain): number => (low + high) / 2;
