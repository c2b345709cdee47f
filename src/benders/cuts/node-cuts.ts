/**
 * Benders cuts at a fractional node. The master's solution is usually far from the node's true
 * optimum, and a cut made there says little about it. The core point trails those solutions down the
 * tree, and is much nearer.
 */
import { between } from '../in-out.js';
import type { CutFamily } from '../strategies.js';

const ROUNDS = 2;
/** A node is cut this share of the way from its core point to the master's solution. */
const STEP = 0.4;
const SNAP = 0.01;

export const nodeCuts: CutFamily = {
  acceleration: 'node-cuts',
  generator: (search) => ({
    separate(node, relaxation, round) {
      if (round === ROUNDS || search.isDesign(relaxation.x)) return false;
      const x = search.firstStagePart(relaxation.x);
      const core = search.uses('stabilisation') ? node.corePoint : undefined;
      const point = core ? between(search, core, x, STEP, SNAP) : x;
      if (search.separate(point, node.bound) < Infinity) node.corePoint = point;
      return true;
    },
  }),
};
