/** A chart with one named row for each index. Two rows may share a name. */
import * as Plot from '@observablehq/plot';
import type { Html } from '../html.js';
import { AXIS_MARGIN, draw, isNarrow } from './plot.js';
import { FONT_SIZE, shortened, textWidth } from './text.js';

export interface Rows {
  names: readonly string[];
  /** From one row to the next, where the names stand beside them. */
  pitch: number;
  /** Lines up the axes of charts that stand one above the other. */
  leastMargin?: number;
}

const NAME_WIDTH = 250;
const NAME_HEIGHT = FONT_SIZE + 4;
/** The share of the pitch that lies between two rows. */
const PADDING = 0.28;
/** Half of the first tick's text. */
const NARROW_MARGIN = 24;

/** A narrow chart has no room beside its rows, so there each name stands above its own. */
export function drawRows(
  description: string,
  { names, pitch, leastMargin = 0 }: Rows,
  options: Plot.PlotOptions & { width: number },
): Html {
  const isAbove = isNarrow(options.width);
  const labels = names.map((name) =>
    shortened(name, isAbove ? options.width - NARROW_MARGIN - 6 : NAME_WIDTH),
  );
  const thickness = pitch * (1 - PADDING);
  const step = pitch + (isAbove ? NAME_HEIGHT : 0);
  const marginTop = 4 + (isAbove ? NAME_HEIGHT : 0);
  const above = Plot.text(labels, {
    y: (_, row) => row,
    text: (label: string) => label,
    frameAnchor: 'left',
    dx: 3,
    dy: -(thickness + NAME_HEIGHT) / 2,
    stroke: 'white',
    fill: 'currentColor',
  });
  return draw(description, {
    ...options,
    height: marginTop + step * (names.length - 1) + pitch + AXIS_MARGIN.bottom,
    marginTop,
    marginLeft: isAbove
      ? NARROW_MARGIN
      : Math.max(leastMargin, Math.ceil(Math.max(...labels.map(textWidth))) + 12),
    y: {
      type: 'band',
      domain: [...labels.keys()],
      tickFormat: (row: number) => labels[row],
      tickSize: 0,
      paddingInner: 1 - thickness / step,
      paddingOuter: (pitch - thickness) / 2 / step,
      ...(isAbove && { axis: null }),
    },
    marks: [options.marks, isAbove ? above : null],
  });
}
