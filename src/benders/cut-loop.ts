/** Runs the cut families of one tree. */
import type { TreeNode } from './branching.js';
import { CUT_FAMILIES } from './cuts/list.js';
import type { Relaxation } from './master.js';
import type { Search } from './search.js';
import type { Point, Region } from './search-state.js';
import { type CutGenerator, enabled } from './strategies.js';

export class CutLoop {
  private readonly generators: CutGenerator[];

  constructor(private readonly search: Search) {
    const families = enabled(CUT_FAMILIES, search.task.settings);
    this.generators = families.flatMap((family) => family.generator?.(search) ?? []);
  }

  /** Solves the node's master until no family cuts its solution. Undefined means that it is pruned. */
  run(node: TreeNode): Relaxation | undefined {
    const { search, generators } = this;
    const rounds = generators.map(() => 0);
    for (;;) {
      const relaxation = search.relax(node);
      if (!relaxation || node.bound >= search.cutoff) return undefined;
      const cutter = generators.findIndex((generator, k) =>
        generator.separate?.(node, relaxation, rounds[k]),
      );
      if (cutter < 0) return relaxation;
      rounds[cutter]++;
    }
  }

  get isSpent(): boolean {
    return this.generators.some((generator) => generator.isSpent?.());
  }

  noteRoot(root: Region, best: Point): void {
    for (const generator of this.generators) generator.noteRoot?.(root, best);
  }

  /** The root to start again from, if a family asks for that. */
  restart(bound: number): Region | undefined {
    for (const generator of this.generators) {
      const root = generator.restart?.(bound);
      if (root) return root;
    }
    return undefined;
  }
}
