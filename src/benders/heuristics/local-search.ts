/**
 * Improves a design by closing, opening or swapping one binary variable at a time. The pooled cuts
 * rank the moves, a few scenarios screen them, and only the promising ones are evaluated in full.
 */
import { valueAt } from '../../problem/cut-sum.js';
import { firstStageObjectives } from '../../problem/first-stage.js';
import { ROW_SLACK } from '../../problem/tolerances.js';
import { NO_GROUP } from '../cut-pool.js';
import type { Search } from '../search.js';
import type { Point } from '../search-state.js';
import type { Heuristic } from '../strategies.js';

interface Move {
  /** Either may be −1. */
  close: number;
  open: number;
  /** An optimistic guess at the change in value. */
  change: number;
}

/** A move that screens worse by less than this share of the value may still win on the whole sample. */
const SCREENING_NOISE = 5e-4;
const MOST_MOVES = 20_000;
/** Swaps are left out if moves times cuts would pass this. */
const MOST_RANKING = 3e7;

export const localSearch: Heuristic = {
  acceleration: 'heuristics',
  improve(search, start, affordable) {
    if (start.value === Infinity) return start;
    for (let best = start; ;) {
      const next = betterNeighbour(search, best, affordable);
      if (!next) return best;
      best = next;
    }
  },
};

function betterNeighbour(
  search: Search,
  { x: design, value }: Point,
  affordable: () => boolean,
): Point | undefined {
  const { direction } = search;
  const here = search.separator.screen(design, direction, search.journal.statistics);
  if (!here.served) return undefined;
  const base = valueAt(here.cut, design);
  const noise = SCREENING_NOISE * search.master.program.magnitude;
  let moves = rankedMoves(search, design, value);
  const learn = ({ served, cut }: typeof here): void => {
    const offset = valueAt(cut, design) - (served ? base : 0);
    for (const move of moves) {
      const change = offset + slope(cut.gradient, move);
      if (served) move.change = Math.max(move.change, change);
      else if (change > ROW_SLACK * Math.abs(cut.constant)) move.change = Infinity;
    }
  };
  for (learn(here); affordable();) {
    moves = moves.filter((move) => move.change < 0);
    if (moves.length === 0) break;
    const move = moves.reduce((best, other) => (other.change < best.change ? other : best));
    move.change = Infinity;
    const next = design.map((bit, j) => (j === move.close ? 0 : j === move.open ? 1 : bit));
    if (!search.isNewDesign(next)) continue;
    search.journal.checkLimits();
    const there = search.separator.screen(next, direction, search.journal.statistics);
    learn(there);
    if (!there.served || valueAt(there.cut, next) > base + noise) continue;
    const nextValue = search.separate(next, -Infinity);
    if (nextValue < value - search.progress) return { x: next, value: nextValue };
  }
  return undefined;
}

/** Every move, with the change that the pool's cuts in the current direction allow at best. */
function rankedMoves(search: Search, design: Float64Array, value: number): Move[] {
  const { direction, criterion, separator } = search;
  const { firstStage } = search.task.problem;
  const moves = neighbours(search, design);
  search.master.work += moves.length * separator.pool.cuts.length;
  const best = Array.from({ length: separator.groups }, () =>
    new Float64Array(moves.length).fill(-Infinity),
  );
  for (const cut of separator.pool.cuts) {
    if (cut.direction.some((part, i) => part !== direction[i])) continue;
    const here = valueAt(cut, design);
    moves.forEach((move, k) => {
      const there = here + slope(cut.gradient, move);
      if (cut.group !== NO_GROUP) best[cut.group][k] = Math.max(best[cut.group][k], there);
      else if (there > ROW_SLACK) move.change = Infinity;
    });
  }
  const own = firstStageObjectives(firstStage, design);
  moves.forEach((move, k) => {
    let bound = best.reduce((sum, group) => sum + group[k], 0);
    direction.forEach((part, i) => {
      bound += part * (own[i] + slope(firstStage.costs[i], move) - criterion.goals[i]);
    });
    move.change = Math.max(move.change, bound - value);
  });
  return moves;
}

/** Swaps stay within a count group, where there are any: like for like. */
function neighbours({ task, bounds, separator }: Search, design: Float64Array): Move[] {
  const { integer, countGroups = [] } = task.problem.firstStage;
  const binary = [...design.keys()].filter(
    (j) => integer[j] && bounds.lower[j] === 0 && bounds.upper[j] === 1,
  );
  const closed = binary.filter((j) => design[j] === 0);
  const moves = closed.map((open) => ({ close: -1, open, change: -Infinity }));
  const swaps = closed.length * (binary.length - closed.length);
  const canSwap = swaps * separator.pool.cuts.length <= MOST_RANKING;
  for (const close of binary.filter((j) => design[j] === 1)) {
    const alike = new Set(countGroups.filter((group) => group.includes(close)).flat());
    for (const open of [
      -1,
      ...closed.filter((j) => canSwap && (alike.size === 0 || alike.has(j))),
    ]) {
      if (moves.length < MOST_MOVES) moves.push({ close, open, change: -Infinity });
    }
  }
  return moves;
}

function slope(gradient: Float64Array, { close, open }: Move): number {
  return (open < 0 ? 0 : gradient[open]) - (close < 0 ? 0 : gradient[close]);
}
