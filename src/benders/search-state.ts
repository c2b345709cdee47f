/** What one criterion's search knows: its master, its incumbent, and what it has ruled out. */
import { LpFailure } from '../lp/program.js';
import { type Acceleration, isEnabled } from '../problem/accelerations.js';
import { type Criterion, gapAllowance } from '../problem/criterion.js';
import { cornerDirection } from '../problem/direction-search.js';
import { type Bounds, isDesign } from '../problem/first-stage.js';
import type { FirstStage } from '../problem/problem.js';
import type { Doubt, SolveTask } from '../problem/solver.js';
import { needsThresholds } from '../problem/tail/tail.js';
import { thresholdCount } from '../problem/tail/thresholds.js';
import { CAP_SLACK, PROGRESS, SMALLEST_GAP } from '../problem/tolerances.js';
import { aimedGap } from './aim.js';
import { countsInRows } from './counts.js';
import type { Cut } from './cut-pool.js';
import type { Journal } from './journal.js';
import { Master, type WarmStart } from './master.js';
import { MasterProgram } from './master-program.js';
import { firstUnits } from './master-units.js';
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

/** Raised when the scenarios neither stop nor confirm a ray of the master, or neither serve nor fail a design. */
export class Unsettled extends Error {}

export class SearchState {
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
  readonly doubts = new Set<Exclude<Doubt['kind'], 'price'>>();
  /** The last program that could not be solved. */
  failure: LpFailure | undefined;
  /** By evaluated design: a proven bound on its value. */
  private readonly designBounds = new Map<string, number>();
  /** The direction that last proved a value: the best guess for the next point. */
  direction: readonly number[];
  protected scaledAt = Infinity;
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
      else if (!(error instanceof Unsettled)) throw error;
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

  noteBound(x: Float64Array, bound: number): void {
    this.designBounds.set(this.keyOf(x), bound);
  }

  /** Takes a design that is better than the incumbent. */
  accept(incumbent: Incumbent): void {
    this.incumbent = incumbent;
    this.journal.noteDesign(incumbent);
    this.ties = this.ties.filter((region) => region.bound < this.tieCutoff);
  }

  private keyOf(x: Float64Array): string {
    return x.subarray(0, this.decisive).join();
  }

  isNewDesign(x: Float64Array): boolean {
    return this.isDesign(x) && this.knownBound(x) === undefined;
  }

  termsOf({ sizes }: Pick<ServedPass, 'sizes'>): number {
    return cornerDirection(this.criterion).reduce(
      (sum, slope, i) => sum + Math.abs(slope) * sizes[i],
      0,
    );
  }
}
