/**
 * What a cut family and a heuristic implement. Each is one file in cuts/ or heuristics/, and one line
 * in that folder's list.ts. None may read a clock: a search must repeat exactly.
 */
import { type Acceleration, isEnabled } from '../problem/accelerations.js';
import type { SolveSettings, SolveTask } from '../problem/solver.js';
import type { TreeNode } from './branching.js';
import type { CutPool } from './cut-pool.js';
import type { Relaxation } from './master.js';
import type { Search } from './search.js';
import type { Point, Region } from './search-state.js';

export interface Strategy {
  /** The name that turns it off. Undefined means that no search does without it. */
  readonly acceleration: Acceleration | undefined;
}

/** The pool is shared by every node and criterion, so a cut must hold for every design. */
export interface CutFamily extends Strategy {
  /** Pools the cuts that are known before any search, once for all criteria. */
  seed?(task: SolveTask, pool: CutPool): void;
  /** The family's part in one tree, with whatever it remembers from node to node. */
  generator?(search: Search): CutGenerator;
}

export interface CutGenerator {
  /**
   * Pools cuts against the master's solution at a node, whole or fractional, the root included. True
   * has the master solved again, so it must not be the answer for ever. False passes the solution on
   * to the next family, and after the last the node is branched on.
   * @param round How often this generator has answered true at this node.
   */
  separate?(node: TreeNode, relaxation: Relaxation, round: number): boolean;
  /** Whether passes at fractional points have come to add next to nothing to what branching does. */
  isSpent?(): boolean;
  /** The root's LP relaxation has been solved, and this is its best point. */
  noteRoot?(root: Region, best: Point): void;
  /** Asked after each node, with the tree's bound. A root that is returned replaces the tree. */
  restart?(bound: number): Region | undefined;
}

/** Designs reach the incumbent only by being evaluated, so a heuristic cannot make an answer wrong. */
export interface Heuristic extends Strategy {
  /** A design to evaluate before the root's LP relaxation, which it may make needless. */
  proposeFirst?(search: Search, root: Region): Float64Array | undefined;
  /**
   * A design from the master's solution in a round (from 1) of the root's LP relaxation. It is
   * evaluated at once, outside the heuristics' share of the work, and is not improved.
   */
  proposeEarly?(search: Search, x: Float64Array, round: number): Float64Array | undefined;
  /** A design from the point where a node was last cut. It is evaluated, and improved if promising. */
  propose?(
    search: Search,
    node: Region,
    x: Float64Array,
    affordable: () => boolean,
  ): Float64Array | undefined;
  /**
   * The best design that it reaches from an evaluated one, whose value is infinite if it is
   * infeasible. It evaluates others by `search.separate`, for as long as `affordable` allows.
   */
  improve?(search: Search, start: Point, affordable: () => boolean): Point;
}

/** The members of a list that the settings leave on, in order. */
export function enabled<S extends Strategy>(list: readonly S[], settings: SolveSettings): S[] {
  return list.filter(({ acceleration }) => !acceleration || isEnabled(settings, acceleration));
}
