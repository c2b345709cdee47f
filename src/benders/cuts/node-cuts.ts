/**
 * Benders cuts at a fractional node. The master's solution is usually far from the node's true
 * optimum, and a cut made there says little about it. The core point trails those solutions down the
 * tree, and is much nearer.
 */
import type { TreeNode } from '../branching.js';
import { between } from '../in-out.js';
import type { Relaxation } from '../master.js';
import type { Search } from '../search.js';
import type { CutFamily, CutGenerator } from '../strategies.js';

/** A node is cut this share of the way from its core point to the master's solution. */
const STEP = 0.4;
/** Path rows follow the point with a lag, so with them the steps are shorter, and more. */
const TIGHT = { step: 0.25, passes: 3 };
/** A further pass follows one that gained this share of what a branching does. */
const WORTH_REPEATING = 0.5;
const SNAP = 0.01;
/** Passes may always take this many times the master's work, since threads share them. */
const LEAST_SHARE = 2;
/** How fast the expected gains follow the latest nodes, and after how many they are trusted. */
const LEARNING = 0.1;
const TRUSTED_AFTER = 4;
/** Passes are spent if, after so many nodes, they gain only this share of what one branching does. */
const SPENT = { after: 30, share: 0.1 };

export const nodeCuts: CutFamily = {
  acceleration: 'node-cuts',
  generator: (search) => new NodeCuts(search),
};

class NodeCuts implements CutGenerator {
  /** Running means: what passes have added to a bound, over how many levels, and what one level adds alone. */
  private readonly seen = { nodes: 0, byPasses: 0, levels: 0, byBranching: 0 };
  private current: { node: TreeNode; bound: number; levels: number } | undefined;
  /** The scenarios' work at the end of the root's relaxation. */
  private start = 0;
  /** The node's bound before its last pass. */
  private boundBefore = 0;

  constructor(private readonly search: Search) {}

  noteRoot(): void {
    this.start = this.search.separator.work;
  }

  separate(node: TreeNode, relaxation: Relaxation, round: number): boolean {
    const { search } = this;
    if (search.isDesign(relaxation.x)) return false;
    if (!(round === 0 ? this.begin(node) : this.repeats(node, round))) return false;
    this.boundBefore = node.bound;
    const step = search.separator.tighten ? TIGHT.step : STEP;
    const x = search.firstStagePart(relaxation.x);
    const core = search.uses('stabilisation') ? node.corePoint : undefined;
    const point = core ? between(search, core, x, step, SNAP) : x;
    if (search.separate(point, node.bound) < Infinity) node.corePoint = point;
    node.cutAtDepth = node.depth;
    return true;
  }

  isSpent(): boolean {
    const { nodes, byPasses, byBranching } = this.seen;
    return nodes >= SPENT.after && byPasses <= SPENT.share * byBranching;
  }

  /** Nodes go uncut until a pass is expected to raise their bound as much as a branching does. */
  private begin(node: TreeNode): boolean {
    const { search, seen } = this;
    this.learn();
    const levels = node.depth - (node.cutAtDepth ?? 0);
    const isDue = seen.byPasses * levels >= seen.byBranching * (seen.levels || 1);
    const rise = node.bound - (node.split?.parentBound ?? NaN);
    if (Number.isFinite(rise)) seen.byBranching += LEARNING * (rise - seen.byBranching);
    const isCheap = search.separator.work - this.start < LEAST_SHARE * search.master.work;
    if (seen.nodes >= TRUSTED_AFTER && !isDue && !isCheap) return false;
    this.current = { node, bound: node.bound, levels };
    return true;
  }

  private repeats(node: TreeNode, round: number): boolean {
    if (!this.search.separator.tighten || round >= TIGHT.passes) return false;
    return node.bound - this.boundBefore >= WORTH_REPEATING * this.seen.byBranching;
  }

  private learn(): void {
    const { current, seen, search } = this;
    this.current = undefined;
    const gain = current && Math.min(current.node.bound, search.cutoff) - current.bound;
    if (!current?.levels || !Number.isFinite(gain)) return;
    seen.nodes++;
    seen.byPasses += LEARNING * (Math.max(0, gain!) - seen.byPasses);
    seen.levels += LEARNING * (current.levels - seen.levels);
  }
}
