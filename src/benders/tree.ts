/** Branch and Benders cut: one search tree, with cuts made wherever the master underestimates. */
import { BoundQueue } from '../lp/mip/bound-queue.js';
import { DepthBudget } from '../lp/mip/depth-budget.js';
import { Brancher, type TreeNode } from './branching.js';
import { CutLoop } from './cut-loop.js';
import { fixByReducedCosts } from './fixing.js';
import { HeuristicSchedule } from './heuristic-schedule.js';
import { Descents } from './integer/descents.js';
import { solveRelaxation } from './root.js';
import { sampledStart } from './sampled-start.js';
import type { Search } from './search.js';
import type { Region } from './search-state.js';

/** The search ends once this many nodes have defeated the LP solvers, each after every retry. */
const MOST_FAILURES = 20;
/** The search stays with a child whose bound is within this share of the gap from the least one. */
const PLUNGE = 0.3;

export class Tree {
  private queue = new BoundQueue<TreeNode>();
  private brancher: Brancher;
  private readonly cuts: CutLoop;
  private readonly heuristics: HeuristicSchedule;
  private readonly descents: Descents | undefined;
  private current: TreeNode | undefined;
  /** The bound that was proven before a restart. */
  private floor = -Infinity;
  private failures = 0;
  private readonly depths: DepthBudget;

  constructor(
    private readonly search: Search,
    regions: readonly Region[],
  ) {
    this.brancher = new Brancher(search);
    this.cuts = new CutLoop(search);
    this.heuristics = new HeuristicSchedule(search);
    if (search.integerDesigns && search.uses('descents')) this.descents = new Descents(search);
    const { integer } = search.firstStage;
    this.depths = new DepthBudget([...integer.keys()].filter((j) => integer[j]));
    for (const region of regions) this.queue.push(region);
  }

  /** Proven at any moment: every design lies in an open region or a discarded one. */
  get bound(): number {
    const { search, queue, current } = this;
    const open = Math.max(this.floor, Math.min(queue.bound, current?.bound ?? Infinity));
    return Math.min(search.value, search.discardedBound, open);
  }

  run(): void {
    const { search } = this;
    while (this.failures < MOST_FAILURES && (this.current ??= this.queue.pop())) {
      search.journal.checkLimits();
      const children = this.explore(this.current);
      this.current = this.plunge(children);
      search.journal.note(search.value, this.bound);
      this.restartIfAsked();
    }
  }

  private restartIfAsked(): void {
    const { bound } = this;
    const root = this.cuts.restart(bound);
    if (!root) return;
    this.floor = bound;
    this.current = root;
    this.queue = new BoundQueue();
    this.brancher = new Brancher(this.search);
  }

  /** Either splits a node or sets it aside. One that cannot be settled keeps the bound that it has. */
  private explore(node: TreeNode): TreeNode[] {
    const { search } = this;
    let children: TreeNode[] | undefined;
    const isOpen = node.bound < search.cutoff;
    if (isOpen && !search.survives(() => (children = this.boundAndSplit(node)))) this.failures++;
    if (children) return children;
    search.discard(node);
    return [];
  }

  private boundAndSplit(node: TreeNode): TreeNode[] | undefined {
    const { search, brancher } = this;
    if (!this.depths.allows(node)) {
      search.doubts.add('depth');
      return undefined;
    }
    search.journal.beginNode();
    if (node.depth === 0) this.solveRoot(node);
    const relaxation = node.bound < search.cutoff ? this.cuts.run(node) : undefined;
    brancher.learn(node);
    if (!relaxation) return undefined;
    this.heuristics.atNode(node, node.corePoint ?? relaxation.x);
    if (node.bound >= search.cutoff) return undefined;
    if (search.uses('reduced-cost-fixing')) fixByReducedCosts(search, node, relaxation);
    const parts = this.descents && this.cuts.isSpent ? this.descents.split(node) : undefined;
    const children = parts ?? brancher.branch(node, relaxation);
    if (children) return children;
    // All that is left is one design, or a continuous problem.
    const isPoint = node.lower.every((lower, j) => lower === node.upper[j]);
    if (isPoint || search.integerDesigns) {
      const design = isPoint ? node.lower : relaxation.x;
      search.tryDesign(design);
      search.integerDesigns?.settle(design);
      node.bound = Math.max(node.bound, search.knownBound(design) ?? Infinity);
    } else solveRelaxation(search, node);
    return undefined;
  }

  private solveRoot(root: TreeNode): void {
    this.heuristics.beforeRoot(root);
    if (root.bound >= this.search.cutoff) return;
    const best = solveRelaxation(this.search, root, {
      start: sampledStart(this.search, root),
      onRound: (x, round) => this.heuristics.duringRoot(x, round),
    });
    root.corePoint = best?.x;
    if (best) this.cuts.noteRoot(root, best);
  }

  /** Queues the children, but for one that is worth exploring at once, while the bases are warm. */
  private plunge(children: TreeNode[]): TreeNode | undefined {
    const { search, queue } = this;
    if (children.length !== 2) {
      for (const child of children) queue.push(child);
      return undefined;
    }
    const [other, next] =
      children[0].bound < children[1].bound ? [children[1], children[0]] : children;
    queue.push(other);
    const isBehind = next.bound - queue.bound > PLUNGE * (search.cutoff - queue.bound);
    if (!isBehind && !this.depths.isDeep(next)) return next;
    queue.push(next);
    return undefined;
  }
}
