/**
 * Rows that tighten a scenario at fractional x. The implied bound on a residue arc assumes a full
 * plant, so a half-full plant can send all it has to a half-open landfill. But the part of any one
 * origin's supply that ends at a facility is at most x of it. For senders T, a receiver d and any
 * set G of origins, with residue measured in the input that made it:
 *
 *     residue(T → d) ≤ inflow(origins outside G → T) + supply(G) · x_d.
 *
 * With d closed the left side is zero, and with d open the right side is at least all that enters T,
 * so every design satisfies the row.
 */
import type { Graph } from '../graph.js';
import type { NetworkScenario, PathRow } from '../scenario.js';

/** Which arc each column of a scenario's LP stands for. The columns are grouped by receiver. */
interface FlowColumns {
  firstColumn: Int32Array;
  arcOf: Int32Array;
}

/** A smaller violation, as a share of the senders' residue, is not worth another solve. */
const WORTHWHILE = 0.03;

export class PathRows {
  /** By arc: the residue of one kind per unit of flow, by the echelon that the outlet serves. */
  private readonly yields: Float64Array[];
  /** By outlet: its facility, and the largest yield of any arc into that facility. */
  private readonly sender: Int32Array;
  private readonly largestYield: Float64Array;
  /** By origin: the share of its supply that enters the senders in question. */
  private readonly entering: Float64Array;

  constructor(private readonly graph: Graph) {
    const { origins, firstArc } = graph;
    this.yields = origins.map((o) =>
      o.echelon === 'recycling' ? graph.toRecycling : graph.toDisposal,
    );
    this.sender = Int32Array.from(origins, (o) => (o.kind === 'residue' ? o.facility : -1));
    this.largestYield = Float64Array.from(this.sender, (j, o) =>
      j < 0
        ? 0
        : this.yields[o].subarray(firstArc[j], firstArc[j + 1]).reduce((a, b) => Math.max(a, b), 0),
    );
    this.entering = new Float64Array(origins.length);
  }

  /** Calls `visit` with each arc's coefficient, per unit of flow, in: Σ terms ≤ x_receiver. */
  forEachTerm(
    { arcs, inside, supply }: PathRow,
    visit: (arc: number, factor: number) => void,
  ): void {
    const { arcOrigin, firstArc } = this.graph;
    for (const leaving of arcs) {
      const outlet = arcOrigin[leaving];
      const [sender, yields] = [this.sender[outlet], this.yields[outlet]];
      const factor = 1 / (this.largestYield[outlet] * supply);
      visit(leaving, factor);
      for (let arc = firstArc[sender], end = firstArc[sender + 1]; arc < end; arc++) {
        if (!inside[arcOrigin[arc]] && yields[arc] > 0) visit(arc, -factor * yields[arc]);
      }
    }
  }

  /** Rows that a solution violates: for each sender alone, and for all of a receiver's together. */
  separate(
    flows: FlowColumns,
    scenario: NetworkScenario,
    x: Float64Array,
    shares: Float64Array,
  ): PathRow[] {
    const { arcOrigin, sourceOrigins } = this.graph;
    const { firstColumn, arcOf } = flows;
    const rows: PathRow[] = [];
    for (let receiver = 0; receiver < x.length; receiver++) {
      if (x[receiver] === 1) continue;
      const used: number[] = [];
      for (let column = firstColumn[receiver]; column < firstColumn[receiver + 1]; column++) {
        if (shares[column] > 1e-6 && arcOrigin[arcOf[column]] >= sourceOrigins) used.push(column);
      }
      let found = 0;
      for (const columns of used.length > 1 ? [...used.map((column) => [column]), used] : [used]) {
        const { sent, allowed } = this.measure(
          flows,
          scenario.supply,
          columns,
          x[receiver],
          shares,
        );
        if (sent - allowed <= WORTHWHILE * sent + (columns.length > 1 ? found : 0)) continue;
        found += sent - allowed;
        const inside = new Uint8Array(this.entering.length);
        let supply = 0;
        this.entering.forEach((share, o) => {
          if (share > x[receiver]) [inside[o], supply] = [1, supply + scenario.supply[o]];
        });
        if (supply > 0)
          rows.push({ receiver, arcs: columns.map((k) => arcOf[k]), inside, supply, idle: 0 });
      }
    }
    return rows;
  }

  /** Both sides of the row for these columns and the best G. It leaves `entering` filled. */
  private measure(
    { firstColumn, arcOf }: FlowColumns,
    supply: Float64Array,
    columns: number[],
    openness: number,
    shares: Float64Array,
  ): { sent: number; allowed: number } {
    const { entering } = this;
    const { arcOrigin } = this.graph;
    let [sent, allowed] = [0, 0];
    entering.fill(0);
    for (const leaving of columns) {
      const outlet = arcOrigin[arcOf[leaving]];
      const [sender, yields, largest] = [
        this.sender[outlet],
        this.yields[outlet],
        this.largestYield[outlet],
      ];
      sent += (shares[leaving] * supply[outlet]) / largest;
      for (let column = firstColumn[sender]; column < firstColumn[sender + 1]; column++) {
        if (shares[column] <= 0) continue;
        const origin = arcOrigin[arcOf[column]];
        const before = Math.min(entering[origin], openness);
        entering[origin] += (shares[column] * yields[arcOf[column]]) / largest;
        allowed += (Math.min(entering[origin], openness) - before) * supply[origin];
      }
    }
    return { sent, allowed };
  }
}
