/** Plot draws an axis's name at one size however long it is, so the names are marks of their own. */
import * as Plot from '@observablehq/plot';
import { FONT_SIZE, shortened, textWidth } from './text.js';

type Layout = Record<'width' | 'height' | `margin${'Top' | 'Right' | 'Bottom' | 'Left'}`, number>;

/** The share of its size that a name may shrink to, before it is shortened instead. */
const SMALLEST_NAME = 0.75;
/** Between a name and the chart's edge. */
const INSET = 3;

/** A name is centred on its axis, or under the whole chart if it would not end inside it there. */
export function axisNames(chart: Layout & Pick<Plot.PlotOptions, 'x' | 'y'>): Plot.Markish[] {
  const { x, y, width, height, marginTop, marginRight, marginBottom, marginLeft } = chart;
  const offset = marginLeft - marginRight;
  const fitsAxis = textWidth(x?.label ?? '') <= width - Math.abs(offset);
  return [
    nameMark(y?.label, height - Math.abs(marginTop - marginBottom), {
      ariaLabel: () => 'y-axis label',
      frameAnchor: 'left',
      textAnchor: 'middle',
      lineAnchor: 'top',
      rotate: -90,
      dx: INSET - marginLeft,
    }),
    nameMark(x?.label, width, {
      ariaLabel: () => 'x-axis label',
      frameAnchor: 'bottom',
      dx: fitsAxis ? 0 : -offset / 2,
      dy: marginBottom - INSET,
    }),
  ];
}

function nameMark(
  name: string | null | undefined,
  room: number,
  placement: Plot.TextOptions,
): Plot.Markish {
  if (!name) return null;
  const scale = Math.min(1, Math.max(SMALLEST_NAME, room / textWidth(name)));
  const text = scale === SMALLEST_NAME ? shortened(name, room / scale) : name;
  return Plot.text([text], { ...placement, fontSize: Number((FONT_SIZE * scale).toFixed(1)) });
}
