/** Draws with Observable Plot ahead of time, so that the page is plain SVG and needs no script. */
import * as Plot from '@observablehq/plot';
import { DOMImplementation, type Element, XMLSerializer } from '@xmldom/xmldom';
import type { PlaceKind } from '../../network/details/details.js';
import { type Content, Html, html } from '../html.js';
import { axisNames } from './axis-names.js';
import { FONT_SIZE } from './text.js';

/** In pixels, as is every length of a chart. The page scales a chart to its column. */
export const FULL_WIDTH = 720;
/** The column of a phone 390 pixels wide. */
const NARROW_WIDTH = 358;
/** More would run into each other at the narrow width. */
const NARROW_TICKS = 3;
/** Room for an axis with its ticks and its name. */
export const AXIS_MARGIN = { left: 72, bottom: 46 };

export const COLOUR = {
  ink: '#1c2733',
  muted: '#5b6875',
  faint: '#a3adb8',
  wash: '#e8ecf0',
  accent: '#14568f',
  contrast: '#c8551b',
  /** Overflow, and designs that are ruled out. */
  alarm: '#a3123a',
};

/** Kinds differ in shape as well as in colour, for print in black and white. */
export const KIND_STYLE = {
  source: { colour: '#66727f', symbol: 'circle', glyph: '●' },
  treatment: { colour: '#c8551b', symbol: 'square', glyph: '■' },
  recycling: { colour: '#1b8a6b', symbol: 'diamond', glyph: '◆' },
  disposal: { colour: '#3b4fa8', symbol: 'triangle', glyph: '▲' },
} as const satisfies Record<PlaceKind, unknown>;

/** Enough of a DOM for Plot's marks and axes. Its legends, tips and `style` option would need more. */
const document = new DOMImplementation().createDocument('http://www.w3.org/2000/svg', 'svg');

/** A chart that is scaled down to a phone cannot be read, so the page holds it at both widths. */
export function atBothWidths(chart: (width: number) => Content): Html {
  return html`<div class="wide">${chart(FULL_WIDTH)}</div>
    <div class="narrow">${chart(NARROW_WIDTH)}</div>`;
}

export function isNarrow(width: number): boolean {
  return width < FULL_WIDTH;
}

/** @param description For screen readers. */
export function draw(description: string, options: Plot.PlotOptions & { height: number }): Html {
  const chart = {
    width: FULL_WIDTH,
    marginTop: 12,
    marginRight: 24,
    marginLeft: AXIS_MARGIN.left,
    marginBottom: AXIS_MARGIN.bottom,
    ...options,
  };
  const svg = Plot.plot({
    ...chart,
    document: document as unknown as Document,
    className: 'chart',
    x: { ...chart.x, label: null, ...(isNarrow(chart.width) && { ticks: fewerTicks(chart.x) }) },
    y: { ...chart.y, label: null },
    marks: [axisNames(chart), chart.marks],
  }) as unknown as Element;
  // The page's own style sheet serves every chart.
  svg.removeChild(svg.getElementsByTagName('style')[0]);
  svg.setAttribute('font-size', String(FONT_SIZE));
  svg.removeAttribute('font-family');
  const markup = new XMLSerializer().serializeToString(svg);
  return html`<div role="img" aria-label="${description}">${new Html(markup)}</div>`;
}

function fewerTicks({ ticks }: Plot.ScaleOptions = {}): Plot.ScaleOptions['ticks'] {
  return typeof ticks === 'number' ? Math.min(ticks, NARROW_TICKS) : ticks;
}

/** A quantitative axis, which always has a name and a unit. */
export function axis(
  name: string,
  unit: string,
  options: Plot.ScaleOptions = {},
): Plot.ScaleOptions {
  return {
    label: `${name} (${unit})`,
    grid: true,
    ticks: 6,
    ...options,
  };
}

/** The span of the values with a share of it added at each end; never a single point. */
export function padded(values: readonly number[], share = 0.08): [number, number] {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  // Values that differ only by rounding would give ticks too long to read.
  const span = Math.max(high - low, 1e-3 * Math.max(Math.abs(low), Math.abs(high))) || 1;
  const middle = (low + high) / 2;
  return [middle - span * (0.5 + share), middle + span * (0.5 + share)];
}

export type LegendEntry = [glyph: string, colour: string, meaning: string];

export function legend(entries: readonly (LegendEntry | false)[]): Html {
  const items = entries
    .filter((entry) => entry !== false)
    .map(([glyph, colour, text]) => html`<li><b style="color:${colour}">${glyph}</b>${text}</li>`);
  return html`<ul class="legend">
    ${items}
  </ul>`;
}
