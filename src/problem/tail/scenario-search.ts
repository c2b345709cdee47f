/**
 * Solves one scenario for Σ λ · blend term, where two objectives count. That sum is
 *
 *     λ · η + max of μ · (Q − η)   over   λ (1 − B) ≤ μ ≤ λ (1 − B + B / (1 − A)),
 *
 * a goal criterion with the thresholds for goals. So the scenario is solved in some directions μ, by
 * an oracle that knows nothing of tails. Each bounds the sum, and a mix of their solutions attains it.
 */
import type { Criterion } from '../criterion.js';
import { bestDirection, bestMix, type Mix } from '../mix-geometry.js';
import type { RecourseOutcome } from '../problem.js';
import { SMALLEST_GAP } from '../tolerances.js';
import { blendSlope, type Tail } from './tail.js';

/** The search roughly halves an angle each step, so it is exact long before this. */
const MOST_SOLVES = 60;
/** Directions whose ratios differ by this share are one. */
const PARALLEL = 1e-12;

export type Served = RecourseOutcome & { status: 'optimal' };

/** The scenario in one direction, which holds for any thresholds and any λ. */
export interface Solved {
  direction: readonly number[];
  outcome: Served;
}

export interface Effort {
  /** The share of the sum's terms within which the bound must meet the value. */
  gap: number;
  solves: number;
  /** A new direction's ratio is within this factor of a solved one's. */
  step: number;
}

export const EXACT: Effort = { gap: SMALLEST_GAP / 16, solves: MOST_SOLVES, step: Infinity };

export class ScenarioSearch {
  private readonly box: Criterion;
  private readonly points: (readonly number[])[] = [];
  private readonly solved: Solved[] = [];
  private mix: Mix | undefined;
  private bound: number;
  /** The best bound is `scale` times that of `by`, and so its μ is. Without `by` that is zero. */
  proof: { by?: Solved; scale: number } = { scale: 0 };
  private solves = 0;

  constructor(
    tail: Tail,
    private readonly direction: readonly number[],
    thresholds: readonly number[],
    private readonly effort: Effort,
  ) {
    const [lower, upper] = [0, 1].map((share) =>
      direction.map((slope, i) => slope * blendSlope(tail, i, share)),
    );
    this.box = { goals: thresholds, lower, upper, gapOffset: 0 };
    this.bound = lower.every((slope) => slope === 0) ? 0 : -Infinity;
  }

  /** μ of the best bound. */
  get slopes(): number[] {
    const { by, scale } = this.proof;
    return this.direction.map((_, i) => scale * (by?.direction[i] ?? 0));
  }

  add(solved: Solved): void {
    const { goals, lower, upper } = this.box;
    const { direction, outcome } = solved;
    this.solved.push(solved);
    this.points.push(outcome.objectives);
    this.mix = bestMix(this.box, this.points, this.mix);
    let [least, most, excess] = [0, Infinity, 0];
    direction.forEach((slope, i) => {
      excess += slope * (outcome.objectives[i] - goals[i]);
      if (lower[i] > 0) least = Math.max(least, lower[i] / slope);
      if (slope > 0) most = Math.min(most, upper[i] / slope);
    });
    if (!(least <= most * (1 + PARALLEL))) return;
    const scale = excess > 0 ? most : least;
    if (scale * excess <= this.bound) return;
    this.bound = scale * excess;
    this.proof = { by: solved, scale };
  }

  /**
   * The direction to solve next, or undefined once the effort is spent or no more is needed.
   * @param guess The μ that was best at a nearby point.
   */
  next(guess?: readonly number[]): readonly number[] | undefined {
    const { box, mix, effort, points } = this;
    const { goals, lower, upper } = box;
    if (!mix || this.bound === -Infinity) {
      // Most scenarios lie below both thresholds.
      const start = guess ?? lower;
      this.solves++;
      return start.every((slope) => slope > 0) ? this.withinBox(start) : upper;
    }
    const size = this.direction.reduce(
      (sum, slope, i) => sum + slope * Math.max(Math.abs(goals[i]), Math.abs(mix.point[i])),
      0,
    );
    if (mix.value - this.bound <= effort.gap * size || this.solves >= effort.solves)
      return undefined;
    const best = bestDirection(box, points);
    if (best.every((slope) => slope === 0)) return undefined;
    const direction = this.withinStep(best);
    const isKnown = this.solved.some(({ direction: [first, second] }) => {
      const [a, b] = [first * direction[1], second * direction[0]];
      return Math.abs(a - b) <= PARALLEL * Math.min(a, b);
    });
    this.solves++;
    return isKnown ? undefined : direction;
  }

  /** The mix that attains the value: its objectives, and its solution if the oracle gave any. */
  result(): Served {
    const { parts, point } = this.mix!;
    const mixed = (of: (outcome: Served) => ArrayLike<number>): Float64Array => {
      const sum = new Float64Array(of(this.solved[parts[0].index].outcome).length);
      for (const { index, weight } of parts) {
        const part = of(this.solved[index].outcome);
        for (let k = 0; k < sum.length; k++) sum[k] += weight * part[k];
      }
      return sum;
    };
    return {
      status: 'optimal',
      objectives: point,
      sizes: [...mixed(({ sizes, objectives }) => sizes ?? objectives.map(Math.abs))],
      solution: this.solved[0].outcome.solution && mixed(({ solution }) => solution!),
    };
  }

  private withinBox(direction: readonly number[]): number[] {
    const { lower, upper } = this.box;
    return direction.map((slope, i) => Math.min(Math.max(slope, lower[i]), upper[i]));
  }

  /** A far direction takes long to solve from the last one's prices, and is seldom the best. */
  private withinStep(direction: number[]): number[] {
    const { step } = this.effort;
    if (step === Infinity) return direction;
    const ratios = this.solved.map(({ direction: [first, second] }) => second / first);
    const ratio = direction[1] / direction[0];
    const near = Math.min(Math.max(ratio, Math.min(...ratios) / step), Math.max(...ratios) * step);
    if (near === ratio || !(near > 0 && near < Infinity)) return direction;
    const { upper } = this.box;
    return near * upper[0] <= upper[1] ? [upper[0], near * upper[0]] : [upper[1] / near, upper[1]];
  }
}

/** Runs a search to its end. Any outcome but an optimum is the scenario's, whatever the direction. */
export function searchScenario(
  search: ScenarioSearch,
  solve: (direction: readonly number[]) => RecourseOutcome,
  { guess, onSolved }: { guess?: readonly number[]; onSolved?: (solved: Solved) => void } = {},
): RecourseOutcome {
  let work: number | undefined;
  for (let direction = search.next(guess); direction; direction = search.next(guess)) {
    const outcome = solve(direction);
    if (outcome.status !== 'optimal') return outcome;
    if (outcome.work !== undefined) work = (work ?? 0) + outcome.work;
    const solved = { direction, outcome: copied(outcome) };
    search.add(solved);
    onSolved?.(solved);
  }
  return { ...search.result(), work };
}

/** An oracle may reuse its arrays. */
function copied({ objectives, sizes, cut, solution }: Served): Served {
  return {
    status: 'optimal',
    objectives: [...objectives],
    sizes: sizes && [...sizes],
    cut: cut && { constant: cut.constant, gradient: cut.gradient.slice() },
    solution: solution?.slice(),
  };
}
