/** One objective over the scenarios, with its mean and its tail. */
import * as Plot from '@observablehq/plot';
import { scaleFor } from '../format.js';
import type { Html } from '../html.js';
import type { SavedHistogram } from '../saved-result.js';
import { atBothWidths, axis, COLOUR, draw, padded } from './plot.js';

export interface Spread {
  name: string;
  unit: string;
  mean: number;
  histogram: SavedHistogram;
  /** Whether the tail is the low end. */
  maximised: boolean;
}

export const BAR_COLOUR = { body: '#8db6d9', tail: COLOUR.contrast };

/** A rare outcome is what the tail is about, so no bar is lower than this share of the highest. */
const LOWEST_BAR = 0.025;

export function histogramChart({ name, unit, mean, histogram, maximised }: Spread): Html {
  const { from, to, shares, cvar, level } = histogram;
  const scale = scaleFor([from, to], unit);
  const highest = 100 * Math.max(...shares);
  const step = (to - from) / shares.length;
  // The tail is counted off from the worst end, so the bar in which it begins has two colours.
  let left = 1 - level;
  const order = [...shares.keys()].filter((k) => shares[k] > 0);
  const bars = (maximised ? order : order.toReversed()).flatMap((k) => {
    const inTail = Math.min(left, shares[k]);
    left -= inTail;
    const height = Math.max(100 * shares[k], LOWEST_BAR * highest);
    const range = { low: from + k * step, high: from + (k + 1) * step };
    return [
      { ...range, y: height, isTail: false },
      { ...range, y: (height * inTail) / shares[k], isTail: true },
    ].filter(({ y }) => y > 0);
  });
  type Bar = (typeof bars)[number];
  return atBothWidths((width) =>
    draw(`Distribution of ${name.toLowerCase()} over the scenarios`, {
      width,
      height: 180,
      marginLeft: 56,
      x: axis(name, scale.unit, {
        domain: padded([from, to, mean, cvar].map(scale.of), 0.03),
        grid: false,
      }),
      y: axis('Scenarios', '%', { domain: [0, 1.08 * highest], ticks: 4 }),
      marks: [
        Plot.rectY(bars, {
          x1: ({ low }: Bar) => scale.of(low),
          x2: ({ high }: Bar) => scale.of(high),
          y1: 0,
          y2: 'y',
          insetRight: 1,
          fill: ({ isTail }: Bar) => BAR_COLOUR[isTail ? 'tail' : 'body'],
        }),
        Plot.ruleY([0], { stroke: COLOUR.faint }),
        Plot.ruleX([scale.of(mean)], { stroke: COLOUR.ink, strokeWidth: 1.8 }),
        Plot.ruleX([scale.of(cvar)], {
          stroke: COLOUR.alarm,
          strokeWidth: 1.8,
          strokeDasharray: '5 3',
        }),
      ],
    }),
  );
}
