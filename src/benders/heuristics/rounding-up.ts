/** Rounds every integer up during a long root, so that a solve that is stopped has a design to show. */
import type { Heuristic } from '../strategies.js';

/** It is tried in this round, and again whenever the rounds have doubled. */
const FIRST_ROUND = 8;

export const roundingUp: Heuristic = {
  acceleration: undefined,
  proposeEarly({ incumbent, master }, x, round) {
    const isDue = round >= FIRST_ROUND && (round & (round - 1)) === 0;
    if (incumbent || !isDue) return undefined;
    return x.map((value, j) => (master.integer[j] ? Math.ceil(value) : value));
  },
};
