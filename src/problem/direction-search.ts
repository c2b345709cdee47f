/**
 * Evaluates one design under a criterion. The scenarios separate only for a fixed direction λ, so the
 * search tries directions: each gives a point (the expected objectives) and a lower bound, and the
 * best convex mix of the points gives an upper bound and the next direction.
 */
import { type Criterion, criterionValue, gapAllowance, objectiveScales } from './criterion.js';
import { bestDirection, bestMix, type Mix } from './mix-geometry.js';
import { CAP_SLACK, TIE_WEIGHT } from './tolerances.js';

/** Stands in for the infinite side of a cap, relative to the other objective's slope. */
const STEEPEST_SLOPE = 1e8;
/** The search roughly halves an angle each step, so it is exact long before this. */
const MOST_DIRECTIONS = 60;

export interface Valuation {
  /** The criterion's value; infinite when the design cannot meet a cap. */
  value: number;
  objectives: number[];
  /** The recourse solutions of these directions, mixed by weight, achieve `objectives`. */
  mix: readonly { direction: readonly number[]; weight: number }[];
  /** The multipliers λ that prove the value: its slope in each objective. */
  direction: readonly number[];
}

export class DirectionSearch {
  /** A proven bound on the design's value. */
  lower: number;
  private proof: readonly number[];
  private readonly directions: (readonly number[])[] = [];
  private readonly points: (readonly number[])[] = [];
  private best: Mix | undefined;

  /** @param first A direction in the box to begin with. */
  constructor(
    private readonly criterion: Criterion,
    private readonly first: readonly number[] = cornerDirection(criterion),
  ) {
    this.lower = criterion.lower.every((slope) => slope <= 0) ? 0 : -Infinity;
    this.proof = first.map(() => 0);
  }

  /** The best value that a mix of the points achieves. */
  get upper(): number {
    return this.best?.value ?? Infinity;
  }

  /** The direction to try next, or undefined once the bounds meet. */
  next(): readonly number[] | undefined {
    if (this.points.length === 0) return this.first;
    if (this.lower === Infinity || this.points.length >= MOST_DIRECTIONS) return undefined;
    const feasible = this.upper < Infinity;
    if (feasible && this.upper - this.lower <= gapAllowance(this.criterion, this.upper, 0) / 16) {
      return undefined;
    }
    const direction = bestDirection(feasible ? this.finiteBox() : this.capsOnly(), this.points);
    const tried = this.directions.some((other) => other.every((v, i) => v === direction[i]));
    return tried || direction.every((slope) => slope === 0) ? undefined : direction;
  }

  /**
   * Records the expected objectives, first stage included, that minimise `direction`.
   * @param unproven How far their weighted sum lies above the bound that was proven for it.
   */
  add(direction: readonly number[], objectives: readonly number[], unproven = 0): void {
    const { goals, lower, upper } = this.criterion;
    this.directions.push(direction);
    this.points.push(objectives);
    this.best = bestMix(this.criterion, this.points, this.best);
    let bound = -unproven;
    let rounding = 0;
    direction.forEach((slope, i) => {
      bound += slope * (objectives[i] - goals[i]);
      rounding += Math.abs(slope * goals[i]) * CAP_SLACK;
    });
    const weighsCapsOnly = direction.every((slope, i) => slope === 0 || upper[i] === Infinity);
    if (weighsCapsOnly && bound > rounding) this.lower = Infinity;
    const inBox = direction.every((slope, i) => lower[i] <= slope && slope <= upper[i]);
    if (inBox && bound > this.lower) [this.lower, this.proof] = [bound, direction];
  }

  result(): Valuation {
    if (!this.best) throw new Error('no direction has been tried');
    const { value, point, parts } = this.best;
    const mix = parts.map(({ index, weight }) => ({ direction: this.directions[index], weight }));
    return { value, objectives: [...point], mix, direction: this.proof };
  }

  /** A point that meets a cap only by its slack would ask for the steepest slope, whose cut says little. */
  private finiteBox(): Criterion {
    const { goals, lower, upper } = this.criterion;
    const scales = objectiveScales(this.criterion, this.points[0]);
    const steepest = STEEPEST_SLOPE * Math.max(...lower.map((slope, i) => slope * scales[i]));
    const finite = upper.map((slope, i) => (slope === Infinity ? steepest / scales[i] : slope));
    const eased = goals.map(
      (goal, i) => goal + (upper[i] === Infinity ? CAP_SLACK * Math.abs(goal) : 0),
    );
    return { ...this.criterion, goals: eased, upper: finite };
  }

  /** The excess over the caps, which the search drives to zero before anything else. */
  private capsOnly(): Criterion {
    const scales = objectiveScales(this.criterion, this.points[0]);
    const upper = this.criterion.upper.map((slope, i) => (slope === Infinity ? 1 / scales[i] : 0));
    return { ...this.criterion, lower: upper.map(() => 0), upper };
  }
}

/** The direction that is optimal while no goal is beaten and no cap binds. */
export function cornerDirection({ lower, upper }: Criterion): readonly number[] {
  return upper.map((slope, i) => (slope === Infinity ? lower[i] : slope));
}

/**
 * Evaluates a design exactly, and breaks ties between its flows so that they are undominated. It
 * yields directions; answer each with the expected objectives that minimise it, or with undefined
 * if the recourse is unbounded in it. The result is undefined when no value can be given.
 */
export function* valueDesign(
  criterion: Criterion,
): Generator<readonly number[], Valuation | undefined, readonly number[] | undefined> {
  const valuation = yield* searchToEnd(new DirectionSearch(criterion));
  if (!valuation || valuation.value === Infinity) return valuation;
  const { lower, upper } = criterion;
  if (!valuation.direction.some((slope, i) => slope === 0 && lower[i] === 0)) return valuation;

  const scales = objectiveScales(criterion, valuation.objectives);
  const size = Math.max(...cornerDirection(criterion).map((slope, i) => slope * scales[i]));
  const least = lower.map((slope, i) => (slope === 0 ? (TIE_WEIGHT * size) / scales[i] : slope));
  const most = upper.map((slope, i) => Math.max(slope, least[i]));
  const first = valuation.direction.map((slope, i) => Math.max(slope, least[i]));
  const tilted = { ...criterion, lower: least, upper: most };
  const refined = yield* searchToEnd(new DirectionSearch(tilted, first));
  if (!refined) return valuation;
  const value = criterionValue(criterion, refined.objectives);
  const keepsValue =
    value <= valuation.value + gapAllowance(criterion, valuation.value, TIE_WEIGHT / 10);
  return keepsValue ? { ...refined, value, direction: valuation.direction } : valuation;
}

function* searchToEnd(
  search: DirectionSearch,
): Generator<readonly number[], Valuation | undefined, readonly number[] | undefined> {
  for (let direction = search.next(); direction; direction = search.next()) {
    const objectives = yield direction;
    if (!objectives) return undefined;
    search.add(direction, objectives);
  }
  return search.result();
}
