/** What one criterion's search knows: its master, its incumbent, and what it has ruled out. */
import { Interrupted } from '../lp/interruption.js';
import { LpFailure } from '../lp/program.js';
import { FLAT_SLOPE, ROUNDOFF } from '../lp/tolerances.js';
import { type Acceleration, isEnabled } from '../problem/accelerations.js';
import { type Criterion, gapAllowance } from '../problem/criterion.js';
import { cornerDirection, DirectionSearch } from '../problem/direction-search.js';
import { type Bounds, firstStageSizes, isDesign } from '../problem/first-stage.js';
import type { FirstStage } from '../problem/problem.js';
import type { Doubt, SolveTask, StopReason } from '../problem/solver.js';
import { needsThresholds } from '../problem/tail/tail.js';
import { thresholdCount, withThresholds } from '../problem/tail/thresholds.js';
import { CAP_SLACK, PROGRESS, SMALLEST_GAP } from '../problem/tolerances.js';
import { aimedGap } from './aim.js';
import { countsInRows } from './counts.js';
import type { Cut } from './cut-pool.js';
import { type Journal, WorkLimitReached } from './journal.js';
import { Master, type MasterResult, type Relaxation, type WarmStart } from './master.js';
import { MasterProgram } from './master-program.js';
import { firstUnits, unitsAt } from './master-units.js';
import { Rounding } from './rounding.js';
import type { Separator, ServedPass } from './separator.js';

export interface Incumbent {
  design: Float64Array;
  objectives: number[];
  /** With a tail: the expected objectives. */
  means?: number[];
  /** Raised by its rounding, so that a design whose large terms cancel never wins by chance. */
  value: number;
}

/** A first-stage point, whole or fractional, and the least value that passes have seen there. */
export interface Point {
  x: Float64Array;
  value: number;
}

/** A box of designs. */
export interface Region extends Bounds {
  /** Proven: no design inside has a lower value. */
  bound: number;
  depth: number;
  warm: WarmStart;
}

export interface SearchMode {
  /** Remember the regions that may hold a design as good as the incumbent. */
  keepsTies?: boolean;
  /** A design's value need only be known to within the gap. */
  evaluatesRoughly?: boolean;
  /** Look for any design at all: scenarios are solved in this direction, and need only be served. */
  feasibilityDirection?: readonly number[];
}

/** Raised when the objective falls without limit, wherever a design exists at all. */
export class UnboundedDirection extends Error {}

/** Raised when the master still descends along a ray that the scenarios neither stop nor confirm. */
class UnsettledRay extends Error {}

export type SearchEnd = 'finished' | 'unbounded' | StopReason | WorkLimitReached['limit'];

/** Runs part of a search, and says how it ended. */
export function searchEnd(search: Search, work: () => void): SearchEnd {
  try {
    search.survives(work);
    return 'finished';
  } catch (error) {
    if (error instanceof WorkLimitReached) return error.limit;
    if (error instanceof Interrupted) return search.task.control.stopReason() ?? 'interrupted';
    if (error instanceof UnboundedDirection) return 'unbounded';
    throw error;
  }
}

/** Passes at a fractional point end once their cuts reach this share of its possible violation. */
const ENOUGH_VIOLATION = 0.7;
const MOST_FRACTIONAL_PASSES = 3;

/** Each ray that is stopped takes a dimension from the master's descents, so few are needed. */
const RAYS_PER_VARIABLE = 20;

/** The share of its distance from the best point that a bound is lowered by. */
const EARLY_DISCOUNT = 1e-6;

export class Search {
  readonly master: Master;
  /** The first stage's own bounds, followed by those of the counts. */
  readonly bounds: Bounds;
  incumbent: Incumbent | undefined;
  /** The least bound of any region that was set aside. */
  discardedBound = Infinity;
  /** Regions that were set aside, but may hold a design as good as the incumbent. */
  ties: Region[] = [];
  /** One cut per group from the first served point: enough to bound θ. */
  firstCuts: readonly Cut[] = [];
  readonly hasContinuous: boolean;
  /** Why regions were set aside unsettled, or a status is not proven. */
  readonly doubts = new Set<Doubt['kind']>();
  /** The last program that could not be solved. */
  failure: LpFailure | undefined;
  /** By evaluated design: a proven bound on its value. */
  private readonly designBounds = new Map<string, number>();
  /** The direction that last proved a value: the best guess for the next point. */
  direction: readonly number[];
  private scaledAt = Infinity;
  readonly rounding = new Rounding();
  /** How many variables decide a point's value. Where one objective counts, a pass finds its own thresholds. */
  private readonly decisive: number;
  private readonly hasIntegers: boolean;
  /** The scenarios' work for earlier criteria. */
  private readonly earlierWork: number;

  /** @param firstStage The task's, presolved. */
  constructor(
    readonly task: SolveTask,
    readonly firstStage: FirstStage,
    readonly separator: Separator,
    readonly criterion: Criterion,
    readonly journal: Journal,
    readonly mode: SearchMode = {},
  ) {
    const counts = this.uses('count-branching')
      ? (firstStage.countGroups ?? countsInRows(firstStage))
      : [];
    const units = firstUnits(firstStage, criterion);
    const program = new MasterProgram(firstStage, counts, separator.groups, criterion, units);
    const integer = [...firstStage.integer, ...counts.map(() => true)];
    const { lower, upper } = firstStage;
    separator.pool.keepFor(criterion);
    this.master = new Master(program, separator.pool, task.lp, integer);
    this.bounds = { lower: this.withCounts(lower), upper: this.withCounts(upper) };
    this.direction = cornerDirection(criterion);
    const { tail } = task.problem;
    const isRouted = tail && needsThresholds(tail, criterion.upper);
    this.decisive = firstStage.names.length - (isRouted ? 0 : thresholdCount(tail));
    this.hasContinuous = integer.slice(0, this.decisive).includes(false);
    this.hasIntegers = integer.includes(true);
    this.earlierWork = separator.work;
  }

  uses(acceleration: Acceleration): boolean {
    return isEnabled(this.task.settings, acceleration);
  }

  /** All that the scenarios and this master have cost, as `workOf` counts it. */
  get work(): number {
    return this.separator.work + this.master.work;
  }

  get gap(): number {
    return aimedGap(this.task.settings, this.hasIntegers, this.work - this.earlierWork);
  }

  get value(): number {
    return this.incumbent?.value ?? Infinity;
  }

  /** With the counts, as the master's points have them. */
  get incumbentPoint(): Point | undefined {
    return this.incumbent && { x: this.withCounts(this.incumbent.design), value: this.value };
  }

  /** A smaller change of value is not worth pursuing. */
  get progress(): number {
    return PROGRESS * this.master.program.magnitude;
  }

  /** How far a bound may lie below `value` with the gap met. */
  allowance(value: number, gap = this.gap): number {
    const own = gapAllowance(this.criterion, value, gap);
    return Math.max(own, this.rounding.allowance, this.capAllowance);
  }

  /** The master may pass a cap by its slack, and what that gains no cut can take back. */
  private get capAllowance(): number {
    const { goals, upper } = this.criterion;
    const i = upper.indexOf(Infinity);
    const gain = i < 0 ? 0 : CAP_SLACK * Math.abs(goals[i] * this.direction[i]);
    return Math.min(gain, SMALLEST_GAP * this.master.program.magnitude);
  }

  /** A region with this bound or more need not be searched. */
  get cutoff(): number {
    return this.incumbent ? this.value - this.allowance(this.value) : Infinity;
  }

  /** A region with this bound or more need not even be remembered. */
  get tieCutoff(): number {
    return this.mode.keepsTies ? this.value + 5 * this.progress : this.cutoff;
  }

  /** Runs a step. False means that the numbers defeated it, which leaves every bound as it was. */
  survives(step: () => void): boolean {
    try {
      step();
      return true;
    } catch (error) {
      if (error instanceof LpFailure) this.failure = error;
      else if (!(error instanceof UnsettledRay)) throw error;
      this.doubts.add('numbers');
      return false;
    }
  }

  /** Sets a region aside, whose bound then limits the bound of the whole search. */
  discard(region: Region): void {
    // A bound that meets today's incumbent stays met, though an equal one may leave less rounding.
    const met = this.rounding.raise(region.bound, this.value);
    this.discardedBound = Math.min(this.discardedBound, met);
    if (this.mode.keepsTies && region.bound < this.tieCutoff) this.ties.push(region);
  }

  solveMaster(region: Region): MasterResult {
    const result = this.master.solve(region, region.warm, this.tieCutoff, this.firstCuts);
    return result.status === 'optimal' ? this.allowForRounding(this.discounted(result)) : result;
  }

  /**
   * While the best point is vastly costlier than the optimum, the slopes that matter at the end can be
   * lost in the rounding of those that matter now. The discount is gone once the bound meets that point.
   */
  private discounted(result: Relaxation): Relaxation {
    const distance = Math.min(this.scaledAt - result.bound, this.master.program.magnitude);
    return distance > 0 ? { ...result, bound: result.bound - EARLY_DISCOUNT * distance } : result;
  }

  /** Rounding may close the gap only where the master's solution is a design already evaluated. */
  private allowForRounding(result: Relaxation): Relaxation {
    const { value, rounding } = this;
    const { bound, error, x } = result;
    if (!(bound < value)) return result;
    if (value - bound <= gapAllowance(this.criterion, value, this.gap)) return result;
    if (rounding.raise(bound, value, rounding.masterAllowance(error)) < value) return result;
    if (this.knownBound(x) !== undefined) return { ...result, bound: value };
    rounding.expect(this.termsOf({ sizes: firstStageSizes(this.firstStage, x) }) + Math.abs(bound));
    return result;
  }

  /** Raises the region's bound to its master's. Undefined means that it holds no design. */
  relax(region: Region): Relaxation | undefined {
    let result = this.solveMaster(region);
    for (let left = RAYS_PER_VARIABLE * this.bounds.lower.length; result.status === 'unbounded';) {
      if (left-- === 0 || !this.followRay(result.ray)) throw new UnsettledRay();
      result = this.solveMaster(region);
    }
    region.bound = Math.max(region.bound, result.status === 'optimal' ? result.bound : Infinity);
    if (result.status !== 'optimal') return undefined;
    region.warm = result.warm;
    return result;
  }

  /**
   * Cuts off a ray of the master by the scenarios' final slopes along it (Van Slyke and Wets). False
   * means that the oracle cannot tell them.
   * @throws UnboundedDirection if those slopes confirm the descent.
   */
  followRay(ray: Float64Array): boolean {
    const slopes = new DirectionSearch({
      ...this.criterion,
      goals: this.criterion.goals.map(() => 0),
    });
    for (let direction = slopes.next(); direction && slopes.lower < 0; direction = slopes.next()) {
      this.journal.checkLimits();
      const pass = this.separator.passAlong(ray, direction, this.journal.statistics);
      if (!pass) return false;
      if (pass.status === 'unbounded') throw new UnboundedDirection();
      if (pass.status !== 'served') break;
      slopes.add(direction, pass.objectives);
      if (slopes.upper < -FLAT_SLOPE * this.termsOf(pass)) throw new UnboundedDirection();
    }
    return true;
  }

  /** Leaves out the counts. */
  firstStagePart(x: Float64Array): Float64Array {
    return x.slice(0, this.task.problem.firstStage.names.length);
  }

  private withCounts(x: Float64Array): Float64Array {
    const counts = this.master.program.countGroups.map((set) =>
      set.reduce((sum, j) => sum + x[j], 0),
    );
    return Float64Array.from([...x, ...counts]);
  }

  isDesign(x: Float64Array): boolean {
    return isDesign(this.task.problem.firstStage, this.bounds, x);
  }

  /** A proven bound on the design's value, if it has been evaluated. */
  knownBound(x: Float64Array): number | undefined {
    return this.designBounds.get(this.keyOf(x));
  }

  private keyOf(x: Float64Array): string {
    return x.subarray(0, this.decisive).join();
  }

  isNewDesign(x: Float64Array): boolean {
    return this.isDesign(x) && this.knownBound(x) === undefined;
  }

  /** Evaluates a design once, and keeps it if it is the best. */
  tryDesign(x: Float64Array): void {
    if (this.isNewDesign(x)) this.separate(x, -Infinity);
  }

  /** The same for a design whose thresholds mean nothing. */
  tryStart(x: Float64Array): void {
    const fitted = this.isNewDesign(x) && this.fitThresholds(x);
    if (fitted) this.tryDesign(fitted);
  }

  /**
   * The point with the thresholds of a pass for the expectation, whose cuts also keep the master from
   * descending along them. Undefined if it cannot serve.
   */
  private fitThresholds(x: Float64Array): Float64Array | undefined {
    const { tail } = this.task.problem;
    if (!tail || !needsThresholds(tail, this.direction) || this.mode.feasibilityDirection) return x;
    this.journal.checkLimits();
    const pass = this.separator.pass(x, this.direction, this.journal.statistics, true);
    if (pass.status === 'unbounded') throw new UnboundedDirection();
    if (pass.status !== 'served') {
      if (this.isDesign(x)) this.designBounds.set(this.keyOf(x), Infinity);
      return undefined;
    }
    this.learnScale(x, pass, Infinity);
    return withThresholds(tail, x, pass.tail!.thresholds);
  }

  /**
   * Makes cuts at any point, and returns the least value seen there (infinite if it cannot serve).
   * @param floor The master's value at the point. Once the cuts rise well above it, they will do.
   */
  separate(point: Float64Array, floor: number): number {
    const given = this.firstStagePart(point);
    const x = this.firstCuts.length > 0 ? given : this.fitThresholds(given);
    if (!x) return Infinity;
    const before = this.incumbent;
    const value = this.searchDirections(x, floor);
    // A new incumbent has thresholds of its own, where cuts say more than at the master's guess.
    const fitted = this.incumbent !== before && this.incumbent?.design;
    if (fitted && this.isNewDesign(fitted)) this.searchDirections(fitted, -Infinity);
    return value;
  }

  private searchDirections(x: Float64Array, floor: number): number {
    const isDesign = this.isDesign(x);
    const { feasibilityDirection } = this.mode;
    if (feasibilityDirection) return this.checkFeasibility(x, isDesign, feasibilityDirection);
    const search = new DirectionSearch(this.criterion, this.direction);
    const passOf = new Map<readonly number[], ServedPass>();
    let value = Infinity;
    for (
      let passes = 1, direction = search.next();
      direction;
      passes++, direction = search.next()
    ) {
      this.journal.checkLimits();
      const pass = this.separator.pass(x, direction, this.journal.statistics);
      if (pass.status === 'unbounded') throw new UnboundedDirection();
      if (pass.status !== 'served') {
        search.lower = Infinity;
        break;
      }
      search.add(direction, pass.objectives, pass.unproven);
      passOf.set(direction, pass);
      const { mix, objectives } = search.result();
      const mixed = (of: (pass: ServedPass) => number): number =>
        mix.reduce((sum, part) => sum + part.weight * of(passOf.get(part.direction)!), 0);
      const terms = mixed((one) => this.termsOf(one));
      value = search.upper + ROUNDOFF * terms;
      this.learnScale(x, pass, value);
      const isBest = isDesign && value < this.value;
      this.rounding.note({ terms, unproven: pass.unproven }, isBest);
      if (isBest) {
        this.incumbent = { ...this.mixedDesign(x, mixed), objectives, value };
        this.journal.noteDesign(this.incumbent);
        this.ties = this.ties.filter((region) => region.bound < this.tieCutoff);
      }
      if (search.lower >= this.tieCutoff) break;
      if (this.mode.evaluatesRoughly && search.upper - search.lower < this.allowance(search.upper))
        break;
      if (!isDesign && (passes >= MOST_FRACTIONAL_PASSES || this.hasEnough(search, floor))) break;
    }
    if (isDesign) {
      const { rounding } = this;
      this.designBounds.set(
        this.keyOf(x),
        rounding.raise(search.lower, this.value, rounding.designAllowance),
      );
    }
    const proof = search.upper < Infinity ? search.result().direction : [];
    if (proof.some((slope) => slope !== 0)) this.direction = proof;
    return value;
  }

  /** A blend is convex in the solutions and its threshold together, so the thresholds mix too. */
  private mixedDesign(
    x: Float64Array,
    mixed: (of: (pass: ServedPass) => number) => number,
  ): Pick<Incumbent, 'design' | 'means'> {
    const { tail } = this.task.problem;
    if (!tail) return { design: x };
    const [thresholds, means] = (['thresholds', 'means'] as const).map((field) =>
      tail.weights.map((_, i) => mixed((pass) => pass.tail![field][i])),
    );
    return { design: withThresholds(tail, x, thresholds), means };
  }

  private termsOf({ sizes }: Pick<ServedPass, 'sizes'>): number {
    return cornerDirection(this.criterion).reduce(
      (sum, slope, i) => sum + Math.abs(slope) * sizes[i],
      0,
    );
  }

  private learnScale(x: Float64Array, pass: ServedPass, value: number): void {
    const { program } = this.master;
    if (this.firstCuts.length > 0 && !(value < this.scaledAt)) return;
    if (this.firstCuts.length === 0) this.firstCuts = pass.cuts;
    program.hasRecourse = true;
    const { tail } = this.task.problem;
    const at = tail ? withThresholds(tail, x, pass.tail!.thresholds) : x;
    program.units = unitsAt(this.firstStage, this.criterion, at, pass, program.units);
    this.scaledAt = value;
  }

  private checkFeasibility(
    x: Float64Array,
    isDesign: boolean,
    direction: readonly number[],
  ): number {
    this.journal.checkLimits();
    const { status } = this.separator.pass(x, direction, this.journal.statistics, true);
    const value = status === 'infeasible' ? Infinity : 0;
    if (isDesign) this.designBounds.set(this.keyOf(x), value);
    if (isDesign && value === 0) this.incumbent = { design: x, objectives: [], value };
    return value;
  }

  private hasEnough({ lower, upper }: DirectionSearch, floor: number): boolean {
    if (upper === Infinity) return false;
    const possible = upper - floor;
    return lower - floor >= ENOUGH_VIOLATION * possible || possible <= this.allowance(upper) / 4;
  }
}
