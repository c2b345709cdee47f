import { Cells, type Recourse } from '../model.js';

/**
 * What an argument made on one scenario's numbers assumes about them, so that another scenario can
 * be tested without making it again. Only the random cells are kept.
 */
export class Conditions {
  private readonly isRandom: Uint8Array;
  private readonly ranges = new Map<number, { least: number; most: number }>();

  constructor({ links, cells }: Recourse) {
    this.isRandom = new Uint8Array(cells.length);
    for (const cell of links.cells) this.isRandom[cell] = 1;
  }

  /** Item `index` of one of the cells' views stays as it is. */
  sameValue(view: Float64Array, index: number): void {
    this.within(view, index, view[index], view[index]);
  }

  within(view: Float64Array, index: number, least: number, most: number): void {
    const cell = Cells.position(view, index);
    if (!this.isRandom[cell]) return;
    const before = this.ranges.get(cell) ?? { least, most };
    this.ranges.set(cell, {
      least: Math.max(least, before.least),
      most: Math.min(most, before.most),
    });
  }

  /** sign × the item is at least `least`. */
  signed(view: Float64Array, index: number, sign: number, least = 0): void {
    if (sign > 0) this.within(view, index, least, Infinity);
    else this.within(view, index, -Infinity, -least);
  }

  holdIn({ all }: Cells): boolean {
    for (const [cell, { least, most }] of this.ranges) {
      if (!(all[cell] >= least && all[cell] <= most)) return false;
    }
    return true;
  }
}
