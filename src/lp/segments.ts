import { grown } from './row-builder.js';

/** A segment begins with room for this many more entries. */
const SPARE = 4;

/** Lists of entries that grow and shrink, in one pool. A list that is full moves to the pool's end. */
export class Segments {
  starts = new Int32Array(0);
  lengths = new Int32Array(0);
  indices = new Int32Array(0);
  values = new Float64Array(0);
  private rooms = new Int32Array(0);
  private used = 0;

  reset(lists: number): void {
    this.starts = grown(this.starts, lists);
    this.lengths = grown(this.lengths, lists);
    this.rooms = grown(this.rooms, lists);
    this.used = 0;
  }

  /** Begins an empty list that will take `length` entries. */
  open(list: number, length: number): void {
    this.lengths[list] = 0;
    this.place(list, length + SPARE);
  }

  /** Makes room for more entries, which may replace `indices` and `values`. */
  reserve(list: number, more: number): void {
    const length = this.lengths[list];
    if (length + more <= this.rooms[list]) return;
    const from = this.starts[list];
    this.place(list, 2 * (length + more));
    const { indices, values } = this;
    for (let k = 0, to = this.starts[list]; k < length; k++) {
      indices[to + k] = indices[from + k];
      values[to + k] = values[from + k];
    }
  }

  /** Its room must be reserved. */
  push(list: number, index: number, value: number): void {
    const place = this.starts[list] + this.lengths[list]++;
    this.indices[place] = index;
    this.values[place] = value;
  }

  /** Removes the entry at a place in the pool, by moving the list's last one there. */
  remove(list: number, place: number): void {
    const last = this.starts[list] + --this.lengths[list];
    this.indices[place] = this.indices[last];
    this.values[place] = this.values[last];
  }

  private place(list: number, room: number): void {
    this.starts[list] = this.used;
    this.rooms[list] = room;
    this.used += room;
    if (this.used <= this.indices.length) return;
    this.indices = grown(this.indices, this.used);
    this.values = grown(this.values, this.used);
  }
}
