/** How figures settled as the work went on. */
import * as Plot from '@observablehq/plot';
import { scaleFor } from '../format.js';
import type { Html } from '../html.js';
import { html } from '../html.js';
import { atBothWidths, axis, draw, legend, padded } from './plot.js';

export interface Series {
  name: string;
  colour: string;
  dashed?: boolean;
  points: (readonly [work: number, value: number])[];
}

export interface Progress {
  work: { name: string; unit: string };
  value: { name: string; unit: string };
  series: Series[];
  /** `steps`: a value holds until the next one. `points`: each is an observation of its own. */
  style: 'steps' | 'points';
  /** The values that must be in view, if not all. */
  window?: readonly number[];
}

export function progressChart({ work, value, series, style, window }: Progress): Html {
  const points = series.flatMap((each) => each.points);
  const values = window ?? points.map(([, y]) => y);
  const scale = scaleFor(values, value.unit);
  const most = points.reduce((largest, [x]) => Math.max(largest, x), 1);
  const position = {
    x: ([x]: Series['points'][number]) => x,
    y: ([, y]: Series['points'][number]) => scale.of(y),
    clip: true,
  };
  const chart = (width: number): Html =>
    draw(`${value.name} against ${work.name.toLowerCase()}`, {
      width,
      height: 290,
      x: axis(work.name, work.unit, { domain: [0, most * 1.03], ticks: Math.min(most, 8) }),
      y: axis(value.name, scale.unit, { domain: padded(values.map(scale.of)), ticks: 5 }),
      marks: series.map(({ points, colour, dashed }) => [
        Plot.line(points, {
          ...position,
          stroke: colour,
          strokeWidth: 1.8,
          strokeDasharray: dashed ? '5 4' : undefined,
          curve: style === 'steps' ? 'step-after' : 'linear',
        }),
        Plot.dot(style === 'steps' ? points.slice(-1) : dashed ? [] : points, {
          ...position,
          fill: colour,
          r: 3.5,
        }),
      ]),
    });
  const key = legend(series.map(({ name, colour, dashed }) => [dashed ? '╍' : '━', colour, name]));
  return html`${key}${atBothWidths(chart)}`;
}
