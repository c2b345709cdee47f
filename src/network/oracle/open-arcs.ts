import { grown } from '../../lp/row-builder.js';
import type { Graph } from '../graph.js';

/** The arcs between facilities with x > 0, by origin. All scenarios of a pass share them. */
export class OpenArcs {
  /** Origin o's are first[o] up to first[o + 1]. */
  readonly first: Int32Array;
  arcs = new Int32Array(0);
  intakes = new Int32Array(0);
  private readonly isOpen: Uint8Array;
  private readonly cursor: Int32Array;

  constructor(private readonly graph: Graph) {
    this.first = new Int32Array(graph.origins.length + 1);
    this.cursor = new Int32Array(graph.origins.length);
    this.isOpen = new Uint8Array(graph.firstArc.length - 1);
  }

  update(x: Float64Array): void {
    const { isOpen, first, cursor } = this;
    let isSame = true;
    for (let j = 0; j < x.length; j++) {
      const open = x[j] > 0 ? 1 : 0;
      isSame &&= isOpen[j] === open;
      isOpen[j] = open;
    }
    if (isSame) return;

    const { firstArc, arcOrigin, arcIntake } = this.graph;
    cursor.fill(0);
    for (let j = 0; j < x.length; j++) {
      if (isOpen[j] === 0) continue;
      for (let arc = firstArc[j], end = firstArc[j + 1]; arc < end; arc++) cursor[arcOrigin[arc]]++;
    }
    for (let o = 0; o < cursor.length; o++) {
      first[o + 1] = first[o] + cursor[o];
      cursor[o] = first[o];
    }
    const arcs = (this.arcs = grown(this.arcs, first[cursor.length]));
    const intakes = (this.intakes = grown(this.intakes, first[cursor.length]));
    for (let j = 0; j < x.length; j++) {
      if (isOpen[j] === 0) continue;
      for (let arc = firstArc[j], end = firstArc[j + 1]; arc < end; arc++) {
        const place = cursor[arcOrigin[arc]]++;
        arcs[place] = arc;
        intakes[place] = arcIntake[arc];
      }
    }
  }
}
