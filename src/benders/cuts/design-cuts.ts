/** Benders cuts at a master's solution that is a design. They come from evaluating it. */
import type { CutFamily } from '../strategies.js';

/** A node whose master keeps proposing new designs is split after this many. */
const MOST_DESIGNS = 200;

export const designCuts: CutFamily = {
  acceleration: undefined,
  generator(search) {
    let lastBound = -Infinity;
    return {
      separate(node, { x }, round) {
        if (round === 0) lastBound = -Infinity;
        if (round === MOST_DESIGNS || !search.isNewDesign(x)) return false;
        search.tryDesign(x);
        if (!search.hasContinuous || !search.incumbent) return true;
        // Continuous variables give new designs without end, so the bound must keep rising.
        const hasStalled = node.bound - lastBound <= search.progress;
        lastBound = node.bound;
        return !hasStalled;
      },
    };
  },
};
