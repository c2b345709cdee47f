import type { Box, Point } from './labels.js';
import { AXIS_MARGIN } from './plot.js';

export type Domain = [low: number, high: number];

const [TOP, RIGHT] = [12, 24];

/** The area inside a chart's axes, for charts that lay things out in pixels. */
export class Frame {
  readonly box: Box;

  constructor(
    readonly x: Domain,
    readonly y: Domain,
    height: number,
    readonly chartWidth: number,
  ) {
    const width = Frame.widthIn(chartWidth);
    this.box = { x: AXIS_MARGIN.left + width / 2, y: TOP + height / 2, width, height };
  }

  static widthIn(chartWidth: number): number {
    return chartWidth - AXIS_MARGIN.left - RIGHT;
  }

  /** The options that give a chart this frame. */
  get size(): { width: number; height: number; marginTop: number; marginRight: number } {
    const height = TOP + this.box.height + AXIS_MARGIN.bottom;
    return { width: this.chartWidth, height, marginTop: TOP, marginRight: RIGHT };
  }

  pixel(x: number, y: number): Point {
    const share = (value: number, [low, high]: Domain): number => (value - low) / (high - low);
    return {
      x: AXIS_MARGIN.left + share(x, this.x) * this.box.width,
      y: TOP + (1 - share(y, this.y)) * this.box.height,
    };
  }
}
