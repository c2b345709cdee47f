/**
 * Rows that tighten a scenario at fractional x. The implied bound on a residue arc assumes a full
 * plant, so a half-full plant can send all it has to a half-open landfill. But the part of any one
 * origin's supply that ends at a facility is at most x of it. For senders T, a receiver d and any
 * set G of origins, with residue measured in the input that made it:
 *
 *     residue(T → d) ≤ inflow(origins outside G → T) + supply(G) · x_d.
 *
 * With d closed the left side is zero, and with d open the right side is at least all that enters T,
 * so every design satisfies the row. Since T sends on all that it makes, the row is written in its
 * shorter form: inflow(G → T) − residue(T → elsewhere) ≤ supply(G) · x_d.
 */
import type { Graph } from '../graph.js';
import type { PathRow } from '../scenario.js';
import type { FlowProgram } from './flow-program.js';

/** A violation is worth another solve from this share of the senders' residue, and of all waste. */
const WORTHWHILE = { ofResidue: 0.03, ofWaste: 0.001 };

export class PathRows {
  /** By origin: the residue of its kind per unit of flow, by arc. */
  private readonly yields: Float64Array[];
  /** By outlet: its facility, the largest yield of any arc into that facility, and its arcs. */
  private readonly sender: Int32Array;
  private readonly largestYield: Float64Array;
  private readonly leaving: number[][];
  /** By origin: the share of its supply that enters the senders in question. */
  private readonly entering: Float64Array;
  /** The origins of which any does. */
  private readonly entered: number[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly flows: FlowProgram,
  ) {
    const { origins, firstArc, arcOrigin, sourceOrigins } = graph;
    this.yields = origins.map((o) =>
      o.echelon === 'recycling' ? graph.toRecycling : graph.toDisposal,
    );
    this.sender = Int32Array.from(origins, (o) => (o.kind === 'residue' ? o.facility : -1));
    this.largestYield = Float64Array.from(this.sender, (j, o) =>
      j < 0
        ? 0
        : this.yields[o].subarray(firstArc[j], firstArc[j + 1]).reduce((a, b) => Math.max(a, b), 0),
    );
    this.leaving = origins.map(() => []);
    arcOrigin.forEach((o, arc) => o >= sourceOrigins && this.leaving[o].push(arc));
    this.entering = new Float64Array(origins.length);
  }

  /** Rows that a solution violates: for each sender alone, and for all of a receiver's together. */
  separate(supply: Float64Array, x: Float64Array, shares: Float64Array): PathRow[] {
    const { arcOrigin, sourceOrigins } = this.graph;
    const { arcs } = this.flows.shortlist;
    const inflows = this.usedColumns(shares);
    const rows: PathRow[] = [];
    const least = WORTHWHILE.ofWaste * supply.subarray(0, sourceOrigins).reduce((a, b) => a + b, 0);
    for (let receiver = 0; receiver < x.length; receiver++) {
      if (x[receiver] === 1) continue;
      const used = inflows[receiver].filter(
        (column) => shares[column] > 1e-6 && arcOrigin[arcs[column]] >= sourceOrigins,
      );
      let found = 0;
      for (const columns of used.length > 1 ? [...used.map((column) => [column]), used] : [used]) {
        const { sent, allowed } = this.measure(inflows, supply, columns, x[receiver], shares);
        if (
          sent - allowed <=
          Math.max(least, WORTHWHILE.ofResidue * sent) + (columns.length > 1 ? found : 0)
        )
          continue;
        found += sent - allowed;
        const row = this.write(receiver, columns, supply, x[receiver]);
        if (row) rows.push(row);
      }
    }
    return rows;
  }

  /** By facility: the columns into it that carry flow. */
  private usedColumns(shares: Float64Array): number[][] {
    const { loadRow, program } = this.flows;
    const { starts, indices } = program.matrix;
    return Array.from(loadRow, (row) => {
      const used: number[] = [];
      for (let k = starts[row]; row >= 0 && k < starts[row + 1]; k++) {
        if (shares[indices[k]] > 0) used.push(indices[k]);
      }
      return used;
    });
  }

  /** Both sides of the row for these columns and the best G. It leaves `entering` filled. */
  private measure(
    inflows: number[][],
    supply: Float64Array,
    columns: number[],
    openness: number,
    shares: Float64Array,
  ): { sent: number; allowed: number } {
    const { entering, entered } = this;
    const { arcOrigin } = this.graph;
    const { arcs } = this.flows.shortlist;
    let sent = 0;
    let allowed = 0;
    while (entered.length > 0) entering[entered.pop()!] = 0;
    for (const leaving of columns) {
      const outlet = arcOrigin[arcs[leaving]];
      const yields = this.yields[outlet];
      const largest = this.largestYield[outlet];
      sent += (shares[leaving] * supply[outlet]) / largest;
      for (const column of inflows[this.sender[outlet]]) {
        const origin = arcOrigin[arcs[column]];
        const share = (shares[column] * yields[arcs[column]]) / largest;
        if (entering[origin] === 0 && share > 0) entered.push(origin);
        const before = Math.min(entering[origin], openness);
        entering[origin] += share;
        allowed += (Math.min(entering[origin], openness) - before) * supply[origin];
      }
    }
    return { sent, allowed };
  }

  /** The row that `measure` has just measured. */
  private write(
    receiver: number,
    columns: number[],
    supply: Float64Array,
    openness: number,
  ): PathRow | undefined {
    const { entering, entered } = this;
    const { arcOrigin, firstArc } = this.graph;
    const inside = entered.reduce((sum, o) => (entering[o] > openness ? sum + supply[o] : sum), 0);
    if (inside === 0) return undefined;
    const row: PathRow = { receiver, arcs: [], factors: [], toll: 0, idle: 0 };
    const add = (arc: number, factor: number): void => {
      row.arcs.push(arc);
      row.factors.push(factor);
    };
    for (const column of columns) {
      const toReceiver = this.flows.shortlist.arcs[column];
      const outlet = arcOrigin[toReceiver];
      const sender = this.sender[outlet];
      const yields = this.yields[outlet];
      const factor = 1 / (this.largestYield[outlet] * inside);
      for (let arc = firstArc[sender], end = firstArc[sender + 1]; arc < end; arc++) {
        if (entering[arcOrigin[arc]] > openness && yields[arc] > 0) add(arc, factor * yields[arc]);
      }
      for (const arc of this.leaving[outlet]) if (arc !== toReceiver) add(arc, -factor);
    }
    return row;
  }
}
