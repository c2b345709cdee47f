/** Finds room for labels. */
import * as Plot from '@observablehq/plot';
import { FONT_SIZE, textWidth } from './text.js';

export interface Point {
  x: number;
  y: number;
}

/** By its centre. */
export interface Box extends Point {
  width: number;
  height: number;
}

export interface Label extends Box {
  text: string;
  anchor: Point;
  /** Whether it stands so far off that it needs a line to its anchor. */
  leader: boolean;
}

const LINE_HEIGHT = FONT_SIZE + 5;
const DISTANCES = [11, 22, 36, 54, 76];
/** Anchors nearer than this that have the same text share one label. */
const SHARED_DISTANCE = 30;
/** A label goes this many places down its list of spots to avoid covering one point. */
const CLUTTER_PENALTY = 3;
/** In eighths of a turn from the east, the most readable first. */
const BEARINGS = [0, 4, 6, 2, 7, 5, 1, 3];

export function overlap(a: Box, b: Box): boolean {
  return (
    Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2
  );
}

/**
 * Places each label in turn as near its anchor as it fits, inside the frame and clear of the
 * obstacles and earlier labels. One that fits nowhere is left out.
 * @param clutter Points that a label had better not cover, but may.
 */
export function placeLabels(
  wanted: readonly { text: string; anchor: Point }[],
  frame: Box,
  obstacles: readonly Box[],
  clutter: readonly Point[] = [],
): Label[] {
  const labels: Label[] = [];
  const taken = [...obstacles];
  for (const [i, { text, anchor }] of wanted.entries()) {
    const isNear = ({ x, y }: Point): boolean =>
      Math.hypot(x - anchor.x, y - anchor.y) < SHARED_DISTANCE;
    if (wanted.slice(0, i).some((other) => other.text === text && isNear(other.anchor))) continue;
    let best: { label: Label; penalty: number } | undefined;
    for (const [rank, label] of candidates(text, anchor).entries()) {
      if (best && rank >= best.penalty) break;
      const isFree = (box: Box): boolean => !taken.some((other) => overlap(other, box));
      if (!contains(frame, label) || !isFree(label) || !leaderDots(label).every(isFree)) continue;
      const covered = clutter.filter((point) => overlap({ ...point, width: 6, height: 6 }, label));
      const penalty = rank + covered.length * CLUTTER_PENALTY;
      if (!best || penalty < best.penalty) best = { label, penalty };
    }
    if (!best) continue;
    labels.push(best.label);
    taken.push(best.label, ...leaderDots(best.label));
  }
  return labels;
}

/** Points every few pixels along a line. */
export function along(from: Point, to: Point): Point[] {
  const steps = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / 7);
  return Array.from({ length: steps }, (_, k) => ({
    x: from.x + ((to.x - from.x) * k) / steps,
    y: from.y + ((to.y - from.y) * k) / steps,
  }));
}

/** A label's leader, from where it is clear of its own marker. */
function leaderDots(label: Label): Box[] {
  if (!label.leader) return [];
  const dots = along(label.anchor, { x: edge(label), y: leaderEnd(label) });
  return dots.slice(3).map((dot) => ({ ...dot, width: 2, height: 2 }));
}

const side = (label: Label): number => Math.sign(Math.round(label.anchor.x - label.x));
const edge = (label: Label): number => label.x + (side(label) * label.width) / 2;
const leaderEnd = (label: Label): number =>
  label.y + (Math.sign(Math.round(label.anchor.y - label.y)) * FONT_SIZE) / 2;

function candidates(text: string, anchor: Point): Label[] {
  const [width, height] = [textWidth(text), LINE_HEIGHT];
  return DISTANCES.flatMap((distance, ring) =>
    BEARINGS.map((bearing) => {
      const [east, south] = [Math.cos, Math.sin].map((part) => part((bearing * Math.PI) / 4));
      const x = anchor.x + east * distance + (Math.round(east) * width) / 2;
      const y = anchor.y + south * distance + (Math.round(south) * height) / 2;
      return { text, anchor, x, y, width, height, leader: ring > 0 };
    }),
  );
}

export function contains(outer: Box, inner: Box): boolean {
  return (
    2 * Math.abs(outer.x - inner.x) + inner.width <= outer.width &&
    2 * Math.abs(outer.y - inner.y) + inner.height <= outer.height
  );
}

/** Each label hugs the side of its box that faces its anchor, as the box may be too wide for it. */
export function labelMarks(labels: readonly Label[], colour: string): Plot.Markish[] {
  const leaders = Plot.link(
    labels.filter((label) => label.leader),
    {
      x1: pixels((label: Label) => label.anchor.x),
      y1: pixels((label: Label) => label.anchor.y),
      x2: pixels((label: Label) => edge(label) + 2 * side(label)),
      y2: pixels(leaderEnd),
      stroke: colour,
      strokeWidth: 0.7,
    },
  );
  const texts = (['start', 'middle', 'end'] as const).map((textAnchor, i) =>
    Plot.text(
      labels.filter((label) => side(label) === i - 1),
      {
        x: pixels(edge),
        y: pixels((label: Label) => label.y),
        text: (label: Label) => label.text,
        textAnchor,
        fill: colour,
        stroke: 'white',
        strokeWidth: 3.5,
      },
    ),
  );
  return [leaders, ...texts];
}

/** A channel that bypasses the chart's scales. */
export function pixels<Datum>(value: (datum: Datum) => number): Plot.ChannelValueSpec {
  return { value, scale: null };
}
