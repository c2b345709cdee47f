/**
 * The network without coordinates: a column for each kind of place. Treatment stands above
 * recycling, so that a flow that skips a column passes clear of it.
 */
import * as Plot from '@observablehq/plot';
import type { NetworkDetails, PlaceKind } from '../../network/details/details.js';
import { capitalised, count } from '../format.js';
import type { Html } from '../html.js';
import { COLOUR, draw, KIND_STYLE } from './plot.js';
import { openPlaces, overflowingPlaces, routeWidth } from './routes.js';
import { shortened } from './text.js';

const NODE = { width: 112, height: 21, pitch: 25 };
/** Between two columns, for the flows. */
const LEAST_GAP = 22;
const HEADING_HEIGHT = 26;
/** Beyond these counts, the smallest places of a column share one box. */
const MOST_ROWS = { source: 16, open: 8, closed: 4 };

interface Node {
  kind: PlaceKind;
  text: string;
  closed: boolean;
  places: number[];
  /** Of its centre. */
  x: number;
  y: number;
}

/** The flows that share a stretch, added up. */
interface Link {
  ends: [x1: number, y1: number, x2: number, y2: number];
  colour: string;
  amount: number;
}

/** The width of a box, and the distance from one column to the next. */
interface Spacing {
  box: number;
  pitch: number;
}

type Entry = Omit<Node, 'x' | 'y'>;

export function layeredDiagram(details: NetworkDetails, chartWidth: number): Html {
  const columns = (Object.keys(KIND_STYLE) as PlaceKind[])
    .map((kind) => entries(details, kind))
    .filter((column) => column.length > 0);
  const gaps = columns.length - 1;
  const box = Math.min(NODE.width, (chartWidth - 2 - gaps * LEAST_GAP) / columns.length);
  const pitch = (chartWidth - box - 2) / Math.max(1, gaps);
  const { nodes, height } = arrange(columns, { box, pitch });
  const overflowing = overflowingPlaces(details);
  const nodeOf = new Map(nodes.flatMap((node, n) => node.places.map((place) => [place, n])));
  const links = new Map<string, Link>();
  for (const { from, to, amount } of details.flows) {
    const [start, end] = [from, to].map((place) => nodes[nodeOf.get(place) ?? 0]);
    for (const ends of stretches(start, end, { box, pitch })) {
      const link = links.get(String(ends)) ?? { ends, colour: colourOf(end), amount: 0 };
      links.set(String(ends), { ...link, amount: link.amount + amount });
    }
  }
  const widestFirst = [...links.values()].sort((a, b) => b.amount - a.amount);
  const width = routeWidth(widestFirst, 10);
  const headings = nodes.filter((node, n) => node.kind !== nodes[n - 1]?.kind);
  return draw('Diagram of the sources, the sites and the expected flows', {
    width: chartWidth,
    height,
    x: { type: 'identity', axis: null },
    y: { type: 'identity', axis: null },
    marks: [
      Plot.link(widestFirst, {
        x1: ({ ends }: Link) => ends[0],
        y1: ({ ends }: Link) => ends[1],
        x2: ({ ends }: Link) => ends[2],
        y2: ({ ends }: Link) => ends[3],
        curve: 'bump-x',
        stroke: 'colour',
        strokeWidth: width,
        strokeOpacity: 0.42,
      }),
      Plot.rect(nodes, {
        x1: ({ x }: Node) => x - box / 2,
        x2: ({ x }: Node) => x + box / 2,
        y1: ({ y }: Node) => y - NODE.height / 2,
        y2: ({ y }: Node) => y + NODE.height / 2,
        fill: (node: Node) => (node.closed ? 'white' : colourOf(node)),
        stroke: (node: Node) => (node.closed ? COLOUR.faint : colourOf(node)),
        title: ({ text }: Node) => text,
        r: 3,
      }),
      Plot.dot(
        nodes.filter(({ places }) => places.some((place) => overflowing.has(place))),
        {
          x: ({ x }: Node) => x + box / 2 + 3,
          y: 'y',
          r: 4.5,
          fill: 'white',
          stroke: COLOUR.alarm,
          strokeWidth: 2,
        },
      ),
      Plot.text(nodes, {
        x: 'x',
        y: 'y',
        text: ({ text }: Node) => shortened(text, box - 6),
        fill: ({ closed }: Node) => (closed ? COLOUR.muted : 'white'),
      }),
      Plot.text(headings, {
        x: 'x',
        y: ({ y }: Node) => y - NODE.pitch + 4,
        text: ({ kind }: Node) => (kind === 'source' ? 'Sources' : capitalised(kind)),
        fill: colourOf,
        fontWeight: 600,
      }),
    ],
  });
}

/** The boxes of one column, top first. */
function entries(details: NetworkDetails, kind: PlaceKind): Entry[] {
  const { places, flows } = details;
  const volume = places.map(() => 0);
  for (const flow of flows) volume[kind === 'source' ? flow.from : flow.to] += flow.amount;
  const boxes = (members: number[], most: number, closed: boolean, rest: string): Entry[] => {
    const largestFirst = members.toSorted((a, b) => volume[b] - volume[a]);
    const merged = new Set(members.length > most ? largestFirst.slice(closed ? 0 : most - 1) : []);
    const single = members
      .filter((i) => !merged.has(i))
      .map((i) => ({ kind, closed, text: places[i].name ?? places[i].id, places: [i] }));
    const shared = { kind, closed, text: count(merged.size, rest, rest), places: [...merged] };
    return merged.size > 0 ? [...single, shared] : single;
  };
  const members = [...places.keys()].filter((i) => places[i].kind === kind);
  if (kind === 'source') return boxes(members, MOST_ROWS.source, false, 'others');
  const opened = openPlaces(details);
  const [open, closed] = [true, false].map((is) => members.filter((i) => opened.has(i) === is));
  return [
    ...boxes(open, MOST_ROWS.open, false, 'others'),
    ...boxes(closed, MOST_ROWS.closed, true, 'closed'),
  ];
}

function arrange(columns: Entry[][], { box, pitch }: Spacing): { nodes: Node[]; height: number } {
  const heightOf = (kind: PlaceKind): number => {
    const column = columns.find((each) => each[0].kind === kind);
    return column ? HEADING_HEIGHT + column.length * NODE.pitch : 0;
  };
  const stacked = heightOf('treatment') + heightOf('recycling');
  const height = Math.max(heightOf('source'), stacked, heightOf('disposal'));
  const nodes = columns.flatMap((column, c) => {
    const { kind } = column[0];
    const isStacked = kind === 'treatment' || kind === 'recycling';
    const above = kind === 'recycling' ? heightOf('treatment') : 0;
    const top = (height - (isStacked ? stacked : heightOf(kind))) / 2 + above + HEADING_HEIGHT;
    const x = 1 + box / 2 + c * pitch;
    return column.map((entry, row) => ({ ...entry, x, y: top + (row + 0.5) * NODE.pitch }));
  });
  return { nodes, height };
}

/** A flow that skips a column runs level past it, under treatment or over recycling. */
function stretches(from: Node, to: Node, { box, pitch }: Spacing): Link['ends'][] {
  const [start, end] = [from.x + box / 2, to.x - box / 2];
  if (to.x - from.x < 1.5 * pitch) return [[start, from.y, end, to.y]];
  const [x, y] = from.kind === 'source' ? [end - pitch, to.y] : [start + pitch, from.y];
  return [
    [start, from.y, x, y],
    [x, y, end, to.y],
  ];
}

const colourOf = ({ kind }: Node): string => KIND_STYLE[kind].colour;
