/** Solves the LP relaxation of a region by Benders cuts: the root's, or a leaf's continuous problem. */
import { GrowingBox } from './growing-box.js';
import { InOut } from './in-out.js';
import type { Search } from './search.js';
import type { Point, Region } from './search-state.js';

/** With a tree to follow, the relaxation need not be solved more finely than this. */
export const ROOT_GAP = 2e-4;
/** Or than this share of a coarse gap, up to that. */
const COARSE = { share: 0.2, most: 2e-3 };
/** There a round is idle unless it finds a better point, or raises the bound by this share. */
const ROOT_RISE = 5e-5;
const MOST_IDLE_ROUNDS = 12;

export interface RelaxationOptions {
  /** A served point to cut towards from the first round on. */
  start?: Point;
  /** The share of the objective within which to stop, if that is sooner than usual. */
  gap?: number;
  /** Called with the master's solution in each round, from 1, while integers are open. */
  onRound?(x: Float64Array, round: number): void;
  onBest?(point: Point): void;
}

/** Returns the best point found, if the scenarios could serve any. */
export function solveRelaxation(
  search: Search,
  region: Region,
  options: RelaxationOptions = {},
): Point | undefined {
  const { master } = search;
  const hasTree = master.integer.some((whole, j) => whole && region.lower[j] < region.upper[j]);
  const box = new GrowingBox(search, region);
  const inOut = new InOut(search);
  const gap = (): number => options.gap ?? (hasTree ? rootGap(search) : -Infinity);
  let best = options.start;
  let previous: Float64Array | undefined;
  const least = (): number =>
    Math.min(search.progress, search.allowance(best?.value ?? Infinity) / 5);
  for (let round = 1, idle = 0; idle < MOST_IDLE_ROUNDS; round++) {
    search.journal.checkLimits();
    const { result, bound } = box.solve(best?.x);
    if (!result) {
      region.bound = Infinity;
      break;
    }
    const moved =
      !previous ||
      result.x.some(
        (value, j) => !(Math.abs(value - (previous?.[j] ?? 0)) <= 1e-12 * Math.abs(value)),
      );
    const rose = bound > region.bound + (hasTree ? ROOT_RISE * master.program.magnitude : least());
    previous = result.x;
    region.warm = result.warm;
    region.bound = Math.max(region.bound, bound);
    if (region.depth === 0) search.journal.note(search.value, Math.min(region.bound, search.value));
    if (region.bound >= search.cutoff) break;
    if (best && best.value - region.bound <= gap() * master.program.magnitude) break;

    const x = best && !box.binds && moved ? inOut.separationPoint(best.x, result.x) : result.x;
    const value = search.separate(x, result.bound);
    const improved = value < (best?.value ?? Infinity) - least();
    if (improved) {
      best = { x, value };
      options.onBest?.(best);
    }
    box.judge(value, result.bound);
    if (hasTree) options.onRound?.(result.x, round);
    if (region.depth === 0) best ??= search.incumbentPoint;
    inOut.adapt(improved);
    // Feasibility cuts are finite in number, but without a tree nothing else can close the gap.
    const weight = !moved ? 1 : !master.program.hasRecourse ? 1 / 5000 : hasTree ? 1 : 1 / 50;
    idle = rose || improved ? 0 : idle + weight;
  }
  return best;
}

function rootGap({ gap }: Search): number {
  return Math.max(ROOT_GAP, Math.min(COARSE.most, COARSE.share * gap));
}
