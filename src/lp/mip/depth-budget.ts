/**
 * Branching on integers without bounds need never end. A search gets a budget for the nodes that lie
 * deeper than bounded integers would explain, and sets the rest of them aside.
 */
import { FAR } from '../tolerances.js';

const ORDINARY_DEPTH = 30;
const DEPTH_PER_INTEGER = 10;
const MOST_DEEP_NODES = 5000;

interface Node {
  depth: number;
  lower: Float64Array;
  upper: Float64Array;
}

export class DepthBudget {
  private left = MOST_DEEP_NODES;

  /** @param integers Their places in a node's bounds. */
  constructor(private readonly integers: readonly number[]) {}

  /** A search should not plunge into such a node: the way down may have no end. */
  isDeep({ depth, lower, upper }: Node): boolean {
    const { integers } = this;
    if (depth <= ORDINARY_DEPTH + DEPTH_PER_INTEGER * integers.length) return false;
    return integers.some((j) => upper[j] - lower[j] > FAR);
  }

  allows(node: Node): boolean {
    return !this.isDeep(node) || --this.left >= 0;
  }
}
