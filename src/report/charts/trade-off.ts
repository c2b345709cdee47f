import * as Plot from '@observablehq/plot';
import { scaleFor } from '../format.js';
import type { Html } from '../html.js';
import { Frame } from './frame.js';
import { along, labelMarks, type Point, placeLabels } from './labels.js';
import { axis, COLOUR, draw, padded } from './plot.js';

export interface TradeOffPoint extends Point {
  /** `hidden`: on the front, but out of reach of any weights. `single`: best for one objective. */
  role: 'front' | 'hidden' | 'ruled-out' | 'sweep' | 'single' | 'chosen';
  /** Points with a lower rank get their labels first, where room is short. */
  rank: number;
  label?: string;
}

export interface Dimension {
  name: string;
  unit: string;
}

const HEIGHT = 280;

export function tradeOffChart(
  points: readonly TradeOffPoint[],
  across: Dimension,
  up: Dimension,
  width: number,
): Html {
  const xScale = scaleFor(
    points.map(({ x }) => x),
    across.unit,
  );
  const yScale = scaleFor(
    points.map(({ y }) => y),
    up.unit,
  );
  const scaled = points.map((point) => ({
    ...point,
    x: xScale.of(point.x),
    y: yScale.of(point.y),
  }));
  const frame = new Frame(
    padded(scaled.map(({ x }) => x)),
    padded(scaled.map(({ y }) => y)),
    HEIGHT,
    width,
  );
  const boxes = scaled
    .toSorted((a, b) => a.rank - b.rank)
    .map(({ x, y, label }) => ({
      ...frame.pixel(x, y),
      width: 17,
      height: 17,
      label,
    }));
  const wanted = boxes.flatMap(({ label, ...anchor }) => (label ? { text: label, anchor } : []));
  const of = (...roles: TradeOffPoint['role'][]): TradeOffPoint[] =>
    scaled.filter(({ role }) => roles.includes(role));
  const at = { x: 'x', y: 'y' };
  const curves = [of('front', 'hidden'), of('sweep')];
  const onCurves = curves.flatMap((curve) => {
    const line = curve.map(({ x, y }) => frame.pixel(x, y));
    return line.slice(1).flatMap((to, i) => along(line[i], to));
  });
  return draw(`${up.name} against ${across.name.toLowerCase()}`, {
    ...frame.size,
    x: axis(across.name, xScale.unit, { domain: frame.x }),
    y: axis(up.name, yScale.unit, { domain: frame.y }),
    marks: [
      Plot.frame({ stroke: COLOUR.faint }),
      Plot.line(curves[0], { ...at, stroke: COLOUR.faint, strokeDasharray: '2 4' }),
      Plot.line(curves[1], { ...at, stroke: COLOUR.accent, strokeOpacity: 0.55 }),
      labelMarks(placeLabels(wanted, frame.box, boxes, onCurves), COLOUR.ink),
      Plot.dot(of('front'), { ...at, symbol: 'square', r: 4, fill: COLOUR.muted }),
      Plot.dot(of('hidden'), {
        ...at,
        symbol: 'square',
        r: 4,
        fill: 'white',
        stroke: COLOUR.muted,
      }),
      Plot.dot(of('ruled-out'), {
        ...at,
        symbol: 'times',
        r: 5,
        stroke: COLOUR.alarm,
        strokeWidth: 2,
      }),
      Plot.dot(of('sweep', 'single'), {
        ...at,
        r: 4.5,
        fill: COLOUR.accent,
        stroke: 'white',
        strokeWidth: 1,
      }),
      Plot.dot(of('chosen'), { ...at, r: 8, stroke: COLOUR.contrast, strokeWidth: 2.5 }),
      Plot.dot(of('chosen'), { ...at, r: 3.5, fill: COLOUR.contrast }),
    ],
  });
}
