/** Branch and Benders cut: one search tree, with cuts made wherever the master is too hopeful. */
import { BoundQueue } from '../lp/mip/bound-queue.js';
import { DepthBudget } from '../lp/mip/depth-budget.js';
import { Brancher, type TreeNode } from './branching.js';
import { Heuristics } from './heuristics.js';
import type { Relaxation } from './master.js';
import { between, type Point, solveRelaxation } from './root.js';
import type { Region, Search } from './search.js';

const CUT_ROUNDS = 2;
/** A node whose master keeps proposing new designs is split after this many. */
const MOST_DESIGNS = 200;
/** The search ends once this many nodes have defeated the LP solvers, each after every retry. */
const MOST_FAILURES = 20;
/** A node is cut this share of the way from its core point to the master's solution. */
const NODE_STEP = 0.4;
const NODE_SNAP = 0.01;
/** The search stays with a child whose bound is within this share of the gap from the least one. */
const PLUNGE = 0.3;

/** A restart is weighed after this many nodes. The gap and the gain are shares of the objective. */
const RESTART_AFTER = 60;
const RESTART_GAP = 0.002;
const RESTART_GAIN = 0.015;

export class Tree {
  private queue = new BoundQueue<TreeNode>();
  private brancher: Brancher;
  private readonly heuristics: Heuristics;
  private current: TreeNode | undefined;
  /** The root and its relaxation's best point, until the question of a restart is settled. */
  private root: { region: Region; point: Point; nodes: number } | undefined;
  /** The bound that was proven before a restart. */
  private floor = -Infinity;
  private failures = 0;
  private readonly depths: DepthBudget;

  constructor(
    private readonly search: Search,
    regions: readonly Region[],
  ) {
    this.brancher = new Brancher(search);
    this.heuristics = new Heuristics(search);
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
      this.restartIfLoose();
    }
  }

  private openRoot(root: TreeNode): void {
    const { search } = this;
    const point = solveRelaxation(search, root);
    root.corePoint = point?.x;
    const mayTighten =
      search.task.problem.canTighten && search.uses('path-rows') && !search.separator.tighten;
    if (point && mayTighten)
      this.root = { region: { ...root }, point, nodes: search.journal.statistics.nodes };
  }

  /**
   * The oracle's tighter relaxation is several times slower. The search starts again with it only if
   * branching has left a gap, and a trial at the root gains much, and more than branching did.
   */
  private restartIfLoose(): void {
    const { search, root, bound } = this;
    if (!root || search.journal.statistics.nodes < root.nodes + RESTART_AFTER) return;
    this.root = undefined;
    const { magnitude } = search.master.program;
    if (!(search.cutoff - bound >= RESTART_GAP * magnitude)) return;
    search.separator.tighten = true;
    const lifted = search.separate(root.point.x, bound);
    search.separator.tighten =
      lifted > Math.max(bound, root.point.value + RESTART_GAIN * magnitude);
    if (!search.separator.tighten) return;
    this.floor = bound;
    this.current = root.region;
    this.queue = new BoundQueue();
    this.brancher = new Brancher(search);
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
    search.journal.statistics.nodes++;
    if (node.depth === 0) this.openRoot(node);
    const relaxation = node.bound < search.cutoff ? this.tighten(node) : undefined;
    brancher.learn(node);
    if (!relaxation) return undefined;
    if (search.uses('heuristics')) {
      search.survives(() => this.heuristics.consider(node, node.corePoint ?? relaxation.x));
    }
    if (search.uses('reduced-cost-fixing')) this.fixByReducedCosts(node, relaxation);
    const children = brancher.branch(node, relaxation);
    if (children) return children;
    // All that is left is one design, or a continuous problem.
    if (node.lower.every((lower, j) => lower === node.upper[j])) {
      search.tryDesign(node.lower);
      node.bound = Math.max(node.bound, search.knownBound(node.lower) ?? Infinity);
    } else solveRelaxation(search, node);
    return undefined;
  }

  /** Adds cuts at the node's solutions. Undefined means that the node is beaten. */
  private tighten(node: TreeNode): Relaxation | undefined {
    const { search } = this;
    let rounds = search.uses('node-cuts') ? CUT_ROUNDS : 0;
    for (let [before, designs] = [-Infinity, 0]; ;) {
      const relaxation = search.relax(node);
      if (!relaxation || node.bound >= search.cutoff) return undefined;
      const { x } = relaxation;
      if (search.isDesign(x)) {
        if (search.knownBound(x) !== undefined || designs++ === MOST_DESIGNS) return relaxation;
        search.tryDesign(x);
        if (search.hasContinuous && !search.incumbent) continue;
        if (search.hasContinuous && node.bound - before <= search.progress) return relaxation;
        before = node.bound;
        continue;
      }
      if (rounds-- <= 0) return relaxation;
      this.cutNear(node, search.firstStagePart(x));
    }
  }

  /**
   * The master's solution is usually far from the node's true optimum, and a cut made there says
   * little about it. The core point trails those solutions down the tree, and is much nearer.
   */
  private cutNear(node: TreeNode, x: Float64Array): void {
    const { search } = this;
    const core = search.uses('stabilisation') ? node.corePoint : undefined;
    const point = core ? between(search, core, x, NODE_STEP, NODE_SNAP) : x;
    if (search.separate(point, node.bound) < Infinity) node.corePoint = point;
  }

  /** Moving a variable off its bound costs at least its reduced cost, which may be too much. */
  private fixByReducedCosts(node: TreeNode, { bound, reducedCosts }: Relaxation): void {
    const { search } = this;
    const room = search.tieCutoff - bound;
    if (room === Infinity) return;
    const [lower, upper] = [node.lower.slice(), node.upper.slice()];
    reducedCosts.forEach((reduced, j) => {
      if (!search.master.integer[j] || Math.abs(reduced) <= search.progress) return;
      const steps = Math.floor(room / Math.abs(reduced));
      if (!(steps < upper[j] - lower[j]) || !Number.isFinite(reduced > 0 ? lower[j] : upper[j]))
        return;
      if (reduced > 0) upper[j] = lower[j] + steps;
      else lower[j] = upper[j] - steps;
      search.noteDiscarded(bound + (steps + 1) * Math.abs(reduced));
    });
    node.lower = lower;
    node.upper = upper;
  }

  /** Queues the children, but for one that is worth exploring at once, while the bases are warm. */
  private plunge(children: TreeNode[]): TreeNode | undefined {
    const { search, queue } = this;
    if (children.length === 0) return undefined;
    const [other, next] =
      children[0].bound < children[1].bound ? [children[1], children[0]] : children;
    queue.push(other);
    const isBehind = next.bound - queue.bound > PLUNGE * (search.cutoff - queue.bound);
    if (!isBehind && !this.depths.isDeep(next)) return next;
    queue.push(next);
    return undefined;
  }
}
