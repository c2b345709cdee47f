/**
 * Where passes no longer raise a node's bound, the master alone is the hard part. Its subtrees are then
 * searched depth first over the cuts that bind, at a hundredth of a node's usual cost. No design is
 * evaluated on the way: those that the cuts let pass go back to the tree, with whatever else is left.
 */
import { DepthFirst, type Guide } from '../../lp/mip/small/depth-first.js';
import { PseudoCosts } from '../../lp/mip/small/pseudo-costs.js';
import { asRemainder, inWhole, remainderOf } from '../../lp/mip/small/remainder.js';
import type { Box } from '../../lp/presolve/propagation.js';
import { ROUNDOFF } from '../../lp/tolerances.js';
import type { TreeNode } from '../branching.js';
import type { Search } from '../search.js';

const Q = JSON.parse(process.env.Q ?? '{}');
/** A descent may take this many nodes, and this share of all before it. */
const NODES = { first: Q.first ?? 1000, share: Q.share ?? 0.05, most: Q.most ?? 20_000 };
/** It ends at this many designs, since the best of them may lower the cutoff. */
const MOST_DESIGNS = Q.designs ?? 5;
/** A larger tableau is slower than the sparse simplex method. */
const MOST_CELLS = 5e4;

export class Descents {
  private readonly pseudoCosts: PseudoCosts;

  constructor(private readonly search: Search) {
    this.pseudoCosts = new PseudoCosts(search.master.program.placeOf.length);
  }

  /** The parts of a solved node that may hold a better design. Undefined leaves the node to be branched on. */
  split(node: TreeNode): TreeNode[] | undefined {
    const { search } = this;
    const { master, journal } = search;
    const { lp, basis } = master.written(node, node.warm);
    const { columns, offset, units, placeOf, variables } = master.program;
    const isScaled = columns.some((j) => master.integer[j] && master.program.unit(j) !== 1);
    if (lp.rows * lp.columns > MOST_CELLS || isScaled) return undefined;
    const integer = Int32Array.from(columns, (j) => Number(master.integer[j] ?? false));
    const whole = {
      ...asRemainder({ ...lp, integer, offset: 0 }),
      origins: Int32Array.from(columns),
      fixed: new Float64Array(placeOf.length),
    };
    for (let j = 0; j < variables; j++) if (placeOf[j] < 0) whole.fixed[j] = node.lower[j];
    const rest = remainderOf(whole, lp, basis);
    if (!rest) return undefined;

    const slack = ROUNDOFF * (Math.abs(offset) + Math.abs(search.cutoff));
    const valueOf = (bound: number): number => offset + units.value * bound - slack;
    const designs: Float64Array[] = [];
    const guide: Guide = {
      cutoff: (search.cutoff - offset + 4 * slack) / units.value,
      pseudoCosts: this.pseudoCosts,
      raise: (bound) => bound,
      visit: (point) => designs.push(point) < MOST_DESIGNS,
    };
    const descent = new DepthFirst(rest.program, guide);
    const usual = Math.min(NODES.most, NODES.first + NODES.share * journal.statistics.nodes);
    const hasBegun = descent.run(rest.basis, -Infinity, Math.min(usual, journal.nodesLeft));
    master.work += descent.work;
    if (!hasBegun || (descent.nodes <= 1 && descent.open.length > 0)) return undefined;
    journal.statistics.nodes += descent.nodes - 1;
    search.discardedBound = Math.min(search.discardedBound, valueOf(descent.discarded));
    const parts = descent.open.map((part) =>
      this.child(node, inWhole(rest.program, part), valueOf(part.bound)),
    );
    this.found = designs.map((point) => point.slice(0, variables).map((v) => Math.round(v) + 0));
    return parts;
  }

  private found: Float64Array[] = [];

  /** Evaluates the designs of the last descent. The tree must hold its parts by then, as a limit may end this. */
  tryDesigns(): void {
    const { search, found } = this;
    this.found = [];
    if (found.length === 0) return;
    search.survives(() => {
      for (const design of found) search.tryDesign(design);
      search.integerDesigns?.probe();
    });
  }

  /** Only the integers' bounds come from the box. */
  private child(node: TreeNode, box: Box, bound: number): TreeNode {
    const { integer } = this.search.master;
    const [lower, upper] = (['lower', 'upper'] as const).map((side) =>
      node[side].map((own, j) => (integer[j] ? box[side][j] : own)),
    );
    const depth = node.depth + 1;
    return { ...node, lower, upper, depth, bound: Math.max(node.bound, bound), split: undefined };
  }
}
