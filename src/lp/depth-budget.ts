/**
 * Branching on integers without bounds need never end. A search gets a budget for the nodes that lie
 * deeper than bounded integers would explain, and sets the rest of them aside.
 */
import { FAR } from './tolerances.js';

const ORDINARY_DEPTH = 60;
const DEPTH_PER_INTEGER = 10;
const MOST_DEEP_NODES = 10_000;

interface Node {
  depth: number;
  lower: Float64Array;
  upper: Float64Array;
}

export class DepthBudget {
  private left = MOST_DEEP_NODES;

  /** @param integers Their places in a node's bounds. */
  constructor(private readonly integers: readonly number[]) {}

  allows({ depth, lower, upper }: Node): boolean {
    if (depth <= ORDINARY_DEPTH + DEPTH_PER_INTEGER * this.integers.length) return true;
    return this.integers.every((j) => upper[j] - lower[j] <= FAR) || --this.left >= 0;
  }
}
