/**
 * Solves the LP relaxation of a region. The master's solution jumps from one extreme to another, so
 * cuts are made between it and the best point so far (in-out), where they are deeper.
 */
import { GrowingBox } from './growing-box.js';
import type { Region, Search } from './search.js';

/** The first step from the best point towards the master's solution, as a share of the way. */
const FIRST_STEP = 0.3;
/** An integer variable this close to the master's value takes it, which keeps the support small. */
const SNAP = 2e-3;
/** With a tree to follow, the relaxation need not be solved more finely than this. */
const ROOT_GAP = 2e-4;
const MOST_IDLE_ROUNDS = 12;

export interface Point {
  x: Float64Array;
  value: number;
}

/** Returns the best point found, if the scenarios could serve any. */
export function solveRelaxation(search: Search, region: Region): Point | undefined {
  const { master } = search;
  const hasTree = master.integer.some((whole, j) => whole && region.lower[j] < region.upper[j]);
  const box = new GrowingBox(search, region);
  let best: Point | undefined;
  let step = search.uses('stabilisation') ? FIRST_STEP : 1;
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
    const rose = bound > region.bound + (hasTree ? 1e-6 * master.program.magnitude : least());
    previous = result.x;
    region.warm = result.warm;
    region.bound = Math.max(region.bound, bound);
    if (region.depth === 0) search.journal.note(search.value, Math.min(region.bound, search.value));
    if (region.bound >= search.cutoff) break;
    if (hasTree && best && best.value - region.bound <= ROOT_GAP * master.program.magnitude) break;

    const x = best && !box.binds && moved ? between(search, best.x, result.x, step) : result.x;
    const value = search.separate(x, result.bound);
    const improved = value < (best?.value ?? Infinity) - least();
    if (improved) best = { x, value };
    box.judge(value, result.bound);
    // A solve that is stopped early should still have a design to show.
    if (hasTree && !search.incumbent && round >= 8 && (round & (round - 1)) === 0) {
      search.tryDesign(result.x.map((v, j) => (master.integer[j] ? Math.ceil(v) : v)));
    }
    if (search.uses('stabilisation'))
      step = improved ? Math.min(1, step * 1.2) : Math.max(0.1, step * 0.8);
    // Feasibility cuts are finite in number, but without a tree nothing else can close the gap.
    const weight = !moved ? 1 : !master.program.hasRecourse ? 1 / 5000 : hasTree ? 1 : 1 / 50;
    idle = rose || improved ? 0 : idle + weight;
  }
  return best;
}

export function between(
  search: Search,
  from: Float64Array,
  to: Float64Array,
  step: number,
  snap = SNAP,
): Float64Array {
  return to.map((target, j) => {
    const value = target + (1 - step) * (from[j] - target);
    return search.master.integer[j] && Math.abs(value - target) < snap ? target : value;
  });
}
