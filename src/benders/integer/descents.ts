/**
 * Where passes no longer raise a node's bound, the master alone is the hard part. Its subtrees are then
 * searched depth first, at a hundredth of a node's usual cost. No design is evaluated on the way: those
 * that the cuts let pass go back to the tree, with whatever else is left.
 */
import { DepthFirst, type Guide } from '../../lp/mip/small/depth-first.js';
import { PseudoCosts } from '../../lp/mip/small/pseudo-costs.js';
import { inWhole, pointInWhole } from '../../lp/mip/small/remainder.js';
import { SmallSearch } from '../../lp/mip/small/search.js';
import type { Box } from '../../lp/presolve/propagation.js';
import type { TreeNode } from '../branching.js';
import type { Search } from '../search.js';
import type { Region } from '../search-state.js';
import { masterMip } from './master-mip.js';

/** A descent may take this many nodes, and this share of all before it. */
const NODES = { first: 1000, share: 0.05, most: 20_000 };
/** The search for the master's best design reports after this much work, then after twice as much. */
const SCOUTING = { first: 1e8, most: 4e9 };

export class Descents {
  private readonly pseudoCosts: PseudoCosts;
  private hasScouted = false;

  constructor(private readonly search: Search) {
    this.pseudoCosts = new PseudoCosts(search.master.program.placeOf.length);
  }

  /** The parts of a solved node that may hold a better design. Undefined leaves it to be branched on. */
  split(node: TreeNode): TreeNode[] | undefined {
    const { search, pseudoCosts } = this;
    const { master, journal } = search;
    if (!this.hasScouted) this.scout(node);
    const mip = search.incumbent && masterMip(search, node);
    if (!mip) return undefined;
    const { program, cutoff, valueOf } = mip;
    const guide: Guide = { cutoff, pseudoCosts, raise: (bound) => bound, visit() {} };
    const descent = new DepthFirst(program, guide);
    const usual = Math.min(NODES.most, NODES.first + NODES.share * journal.statistics.nodes);
    const hasSplit = descent.run(mip.basis, -Infinity, Math.min(usual, journal.nodesLeft));
    master.work += descent.work;
    if (!hasSplit) return undefined;
    journal.statistics.nodes += descent.nodes - 1;
    search.discardedBound = Math.min(search.discardedBound, valueOf(descent.discarded));
    return descent.open.map((part) =>
      this.child(node, inWhole(program, part), valueOf(part.bound)),
    );
  }

  /** A descent is short only under a low cutoff, and the master's best design is likely to give one. */
  private scout(node: TreeNode): void {
    const { search } = this;
    this.hasScouted = true;
    const whole: Region = { ...node, ...search.bounds };
    const mip = search.relax(whole) && masterMip(search, whole);
    if (!mip) return;
    const scout = new SmallSearch(mip.program, search.task.lp);
    scout.cutoff = mip.cutoff;
    let design: Float64Array | undefined;
    for (let work = SCOUTING.first; work <= SCOUTING.most && !scout.isFinished; work *= 2) {
      scout.run(work);
      if (!scout.best) continue;
      search.tryDesign((design = mip.designOf(pointInWhole(mip.program, scout.best.values))));
      if (!search.incumbent) search.integerDesigns?.probe();
    }
    search.master.work += scout.work;
    if (design) search.integerDesigns?.settle(design);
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
