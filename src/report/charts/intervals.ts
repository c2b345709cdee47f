/** Estimates side by side: bounds with their intervals, and the spread over scenarios. */
import * as Plot from '@observablehq/plot';
import { scaleFor } from '../format.js';
import type { Html } from '../html.js';
import { atBothWidths, axis, COLOUR, padded } from './plot.js';
import { drawRows } from './rows.js';

export interface IntervalRow {
  name: string;
  colour: string;
  value: number;
  /** Drawn as a line. */
  range?: readonly number[] | null;
  /** Drawn as a box. */
  box?: readonly number[];
}

export function intervalChart(rows: readonly IntervalRow[], name: string, unit: string): Html {
  const values = rows.flatMap(({ value, range }) => [value, ...(range ?? [])]);
  const scale = scaleFor(values, unit);
  const spans = (key: 'range' | 'box'): object[] =>
    rows.flatMap(({ [key]: span, colour }, row) =>
      span ? { row, colour, low: scale.of(span[0]), high: scale.of(span[1]) } : [],
    );
  const span = { x1: 'low', x2: 'high', y: 'row' };
  const layout = { names: rows.map((row) => row.name), pitch: 30, leastMargin: 110 };
  return atBothWidths((width) =>
    drawRows(name, layout, {
      width,
      marginRight: 36,
      x: axis(name, scale.unit, { domain: padded(values.map(scale.of)) }),
      marks: [
        Plot.ruleY(spans('range'), { ...span, stroke: 'colour', strokeWidth: 1.6, marker: 'tick' }),
        Plot.barX(spans('box'), { ...span, fill: '#c5dbee', stroke: 'colour' }),
        Plot.dot(rows, {
          x: ({ value }: IntervalRow) => scale.of(value),
          y: (_, row) => row,
          fill: 'colour',
          stroke: 'white',
          r: 5,
        }),
        Plot.frame({ anchor: 'bottom', stroke: COLOUR.faint }),
      ],
    }),
  );
}
