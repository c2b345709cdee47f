/** Reliability branching: try both sides of a variable in the master until its history can be trusted. */
import { INTEGRALITY } from '../problem/tolerances.js';
import type { Relaxation } from './master.js';
import type { Search } from './search.js';
import type { Region } from './search-state.js';

export interface TreeNode extends Region {
  /** The last point at which the node or an ancestor was cut. It need not lie inside the node. */
  corePoint?: Float64Array;
  /** The depth of the last node on the way here that was cut by passes. */
  cutAtDepth?: number;
  /** How the node was split off, until its bound has taught the pseudo-costs. */
  split?: { variable: number; side: Side; distance: number; parentBound: number };
}

type Side = 0 | 1;
const SIDES = [0, 1] as const;

/** Observations of each side after which a pseudo-cost is trusted. */
const RELIABLE = 4;
/** Strong branching stops after this many variables in a row that were no better. */
const LOOKAHEAD = 8;
/** It may take this share of all work. */
const EFFORT = 0.2;

export class Brancher {
  /** By side and variable: the summed rise of the bound per unit moved, and how many rises. */
  private readonly gains: Float64Array[];
  private readonly counts: Float64Array[];

  /** The work of strong branching. */
  private spent = 0;

  constructor(private readonly search: Search) {
    const { variables } = search.master.program;
    this.gains = SIDES.map(() => new Float64Array(variables));
    this.counts = SIDES.map(() => new Float64Array(variables));
  }

  /** The two children of a node, or undefined when every integer variable is fixed. */
  branch(node: TreeNode, relaxation: Relaxation): TreeNode[] | undefined {
    const { search } = this;
    const { x } = relaxation;
    const open = [...x.keys()].filter(
      (j) => search.master.integer[j] && node.lower[j] < node.upper[j],
    );
    const fractional = open.filter((j) => !Number.isInteger(x[j]));
    if (open.length === 0) return undefined;
    if (fractional.length === 0) return this.splitWholePoint(node, open, relaxation);

    const averages = SIDES.map((side) => this.averageGain(side));
    const ranked = fractional
      .map((variable) => ({
        variable,
        score: this.predictedScore(variable, x[variable], averages),
      }))
      .sort((a, b) => b.score - a.score);
    let best = { score: -1, variable: -1, children: undefined as TreeNode[] | undefined };
    let fruitless = 0;
    for (const { variable, score: predicted } of ranked) {
      const trusted = SIDES.every((side) => this.counts[side][variable] >= RELIABLE);
      const children =
        trusted || !search.uses('strong-branching') || this.spent > EFFORT * search.work
          ? undefined
          : this.strongBranch(node, variable, x);
      if (children?.some((child) => child.bound >= search.cutoff)) return children;
      const score = children
        ? this.score(children[0].bound - node.bound, children[1].bound - node.bound)
        : predicted;
      if (score > best.score) [best, fruitless] = [{ score, variable, children }, 0];
      else if (++fruitless >= LOOKAHEAD) break;
    }
    return best.children ?? this.children(node, best.variable, x);
  }

  /** Records how much a node's bound rose above its parent's. */
  learn({ split, bound }: TreeNode): void {
    if (!split) return;
    const gain = Math.min(bound, this.search.value) - split.parentBound;
    if (!Number.isFinite(gain) || split.distance === 0) return;
    this.gains[split.side][split.variable] += Math.max(0, gain) / split.distance;
    this.counts[split.side][split.variable]++;
  }

  /**
   * A point that its own cuts did not remove is mostly whole only by rounding, and leaks through a
   * big-M coefficient. Otherwise splitting on anything leaves it behind.
   */
  private splitWholePoint(
    node: TreeNode,
    open: number[],
    { x, unrounded }: Relaxation,
  ): TreeNode[] {
    const leak = (j: number): number => Math.abs(unrounded[j] - x[j]);
    const range = (j: number): number => node.upper[j] - node.lower[j];
    const size = this.search.firstStage.names.length;
    const [variable] = open
      .filter((j) => j < size || open[0] >= size)
      .sort((a, b) => leak(b) - leak(a) || range(a) - range(b));
    return this.children(node, variable, unrounded);
  }

  private children(node: TreeNode, variable: number, x: Float64Array): TreeNode[] {
    const below = Math.min(Math.floor(x[variable]), node.upper[variable] - 1);
    return SIDES.map((side) => {
      const moved = Math.abs(below + side - x[variable]);
      const distance = moved > INTEGRALITY ? moved : 0;
      const child = {
        ...node,
        depth: node.depth + 1,
        split: { variable, side, distance, parentBound: node.bound },
      };
      if (side === 0) child.upper = node.upper.with(variable, below);
      else child.lower = node.lower.with(variable, below + 1);
      return child;
    });
  }

  private strongBranch(node: TreeNode, variable: number, x: Float64Array): TreeNode[] {
    const children = this.children(node, variable, x);
    for (const child of children) {
      // A child whose master fails keeps its parent's bound, and is solved again in its turn.
      const before = this.search.work;
      if (this.search.survives(() => this.search.relax(child))) this.learn(child);
      this.spent += this.search.work - before;
    }
    return children;
  }

  private predictedScore(variable: number, value: number, averages: number[]): number {
    const [down, up] = SIDES.map((side) => {
      const count = this.counts[side][variable];
      const gain = count > 0 ? this.gains[side][variable] / count : averages[side];
      return gain * Math.abs(Math.floor(value) + side - value);
    });
    return this.score(down, up);
  }

  private score(down: number, up: number): number {
    const least = 1e-6 * this.search.master.program.magnitude;
    return Math.max(down, least) * Math.max(up, least);
  }

  private averageGain(side: Side): number {
    let [sum, seen] = [0, 0];
    this.counts[side].forEach((count, j) => {
      if (count > 0) [sum, seen] = [sum + this.gains[side][j] / count, seen + 1];
    });
    return seen > 0 ? sum / seen : this.search.master.program.magnitude;
  }
}
