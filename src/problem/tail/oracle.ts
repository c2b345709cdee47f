/** Any oracle, for points that end with the thresholds. Its objectives stay the plain ones. */
import { CutSum } from '../cut-sum.js';
import type {
  Affine,
  FirstStage,
  RecourseOracle,
  RecourseOutcome,
  RecourseRequest,
} from '../problem.js';
import {
  type Effort,
  EXACT,
  ScenarioSearch,
  searchScenario,
  type Solved,
} from './scenario-search.js';
import { blendedObjectives, needsThresholds, type Tail } from './tail.js';
import { thresholdsIn } from './thresholds.js';

/** A fractional point needs no exact value. Each pass starts where the last one left off. */
const ROUGH: Effort = { gap: 1e-4, solves: 2, step: 1.6 };
/** A scenario keeps this many solves of its last point, for other thresholds and directions. */
const MOST_KEPT = 24;

interface Memory {
  x: Float64Array;
  tighten: boolean | undefined;
  solved: Solved[];
  /** The last μ over its λ. */
  factors?: number[];
}

/**
 * Where the solution depends on the thresholds, the cut is one on the scenario's term in the blend.
 * Otherwise, and if the thresholds are NaN, it is the plain cut, for the caller to weigh.
 */
export class TailOracle implements RecourseOracle<unknown> {
  readonly recede: RecourseOracle<unknown>['recede'];
  readonly search: RecourseOracle<unknown>['search'];
  private readonly size: number;
  private readonly sum: CutSum;
  private readonly gradient: Float64Array;
  private readonly memories = new WeakMap<object, Memory>();

  /** @param firstStage With the thresholds. */
  constructor(
    private readonly inner: RecourseOracle<unknown>,
    private readonly tail: Tail,
    private readonly firstStage: FirstStage,
  ) {
    this.size = firstStage.names.length - blendedObjectives(tail).length;
    this.sum = new CutSum(firstStage);
    this.gradient = new Float64Array(firstStage.names.length);
    this.search = inner.search?.bind(inner);
    this.recede =
      inner.recede &&
      ((scenario, ray, direction) => {
        const own = ray.slice(0, this.size);
        const solve = (slopes: readonly number[]): RecourseOutcome =>
          inner.recede!(scenario, own, slopes);
        const search = this.searchAt(ray, direction, EXACT);
        if (!search) return this.padded(solve(direction));
        return this.blended(searchScenario(search, solve), search, direction);
      });
  }

  evaluate(scenario: unknown, request: RecourseRequest): RecourseOutcome {
    const { direction, tighten } = request;
    const x = request.x.slice(0, this.size);
    const solve = (slopes: readonly number[]): RecourseOutcome =>
      this.inner.evaluate(scenario, { ...request, x, direction: slopes });
    const isWhole = x.every((value, j) => !this.firstStage.integer[j] || Number.isInteger(value));
    const search = this.searchAt(request.x, direction, isWhole ? EXACT : ROUGH);
    if (!search) return this.padded(solve(direction));

    const last = this.memories.get(scenario as object);
    const isSame = last?.tighten === tighten && last?.x.every((value, j) => value === x[j]);
    const solved = isSame ? last!.solved.slice(-MOST_KEPT) : [];
    for (const known of solved) search.add(known);
    const guess = last?.factors?.map((factor, i) => factor * direction[i]);
    const before = solved.length;
    const outcome = searchScenario(search, solve, { guess, onSolved: (one) => solved.push(one) });
    const factors =
      outcome.status === 'optimal' ? search.slopes.map((v, i) => v / direction[i]) : last?.factors;
    this.memories.set(scenario as object, { x, tighten, solved, factors });
    if (outcome.status === 'optimal' && solved.length === before) outcome.work = x.length;
    return this.blended(outcome, search, direction);
  }

  private searchAt(
    x: Float64Array,
    direction: readonly number[],
    effort: Effort,
  ): ScenarioSearch | undefined {
    const thresholds = thresholdsIn(this.tail, x);
    if (!needsThresholds(this.tail, direction) || thresholds.some(Number.isNaN)) return undefined;
    return new ScenarioSearch(this.tail, direction, thresholds, effort);
  }

  private padded(outcome: RecourseOutcome): RecourseOutcome {
    if (outcome.status === 'unbounded' || !outcome.cut) return outcome;
    const { gradient } = this;
    gradient.set(outcome.cut.gradient);
    return { ...outcome, cut: { constant: outcome.cut.constant, gradient } };
  }

  private blended(
    outcome: RecourseOutcome,
    search: ScenarioSearch,
    direction: readonly number[],
  ): RecourseOutcome {
    if (outcome.status !== 'optimal') return this.padded(outcome);
    return { ...outcome, cut: this.cut(search, direction) };
  }

  /** For every μ in the box, the term is at least μ · Q + (λ − μ) · η, and μ · Q at least its cut. */
  private cut(
    { proof: { by, scale }, slopes }: ScenarioSearch,
    direction: readonly number[],
  ): Affine {
    const sum = this.sum.clear();
    const plain = by?.outcome.cut;
    if (plain) sum.add(scale * plain.constant);
    plain?.gradient.forEach((slope, j) => slope !== 0 && sum.addSlope(j, scale * slope));
    blendedObjectives(this.tail).forEach((i, k) => {
      sum.addSlope(this.size + k, direction[i] - slopes[i], direction[i] + slopes[i]);
    });
    return sum.finish();
  }
}
