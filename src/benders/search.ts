/** What one criterion's search knows: its master, its incumbent, and what it has ruled out. */
import { Interrupted } from '../lp/interruption.js';
import { LpFailure } from '../lp/program.js';
import { type Criterion, gapAllowance } from '../problem/criterion.js';
import type { Acceleration } from '../problem/accelerations.js';
import { cornerDirection, DirectionSearch } from '../problem/direction-search.js';
import { NumericalError } from '../problem/errors.js';
import { type Bounds, effectiveBounds, isDesign } from '../problem/first-stage.js';
import type { SolveTask } from '../problem/solver.js';
import { ROUNDING } from '../problem/tolerances.js';
import { countsInRows } from './counts.js';
import { type Cut, NO_GROUP } from './cut-pool.js';
import { type Journal, Stopped } from './journal.js';
import { COLD, Master, type MasterResult, type Relaxation, type WarmStart } from './master.js';
import { MasterProgram } from './master-program.js';
import type { Separator } from './separator.js';

export interface Incumbent {
  design: Float64Array;
  objectives: number[];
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
  pricesRoughly?: boolean;
  /** Look for any design at all: scenarios are solved in this direction, and need only be served. */
  probe?: readonly number[];
}

/** Raised when the objective falls without limit, wherever a design exists at all. */
export class UnboundedDirection extends Error {}

/** Runs part of a search, and says how it ended. */
export function searchEnd(
  { control }: SolveTask,
  work: () => void,
): 'finished' | 'unbounded' | Stopped['reason'] {
  try {
    work();
    return 'finished';
  } catch (error) {
    if (error instanceof Stopped) return error.reason;
    if (error instanceof Interrupted) return control.stopReason() ?? 'interrupted';
    if (error instanceof UnboundedDirection) return 'unbounded';
    throw error;
  }
}

/** A fractional point is priced until this share of its possible violation has been found. */
const ENOUGH_VIOLATION = 0.7;
const MOST_FRACTIONAL_PASSES = 3;

/** Without integers the last digits take few passes, so a fine gap is closed further still. */
const FINE_GAP = 1e-4;
const LINEAR_GAP = 1e-6;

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
  private readonly priced = new Map<string, number>();
  /** The direction that last proved a value: the best guess for the next point. */
  direction: readonly number[];
  private scaledAt = Infinity;
  /** The gap that the search aims for. */
  private readonly gap: number;

  constructor(
    readonly task: SolveTask,
    readonly separator: Separator,
    readonly criterion: Criterion,
    readonly journal: Journal,
    private readonly mode: SearchMode = {},
  ) {
    const { firstStage } = task.problem;
    const counts = this.uses('count-branching')
      ? (firstStage.countGroups ?? countsInRows(firstStage))
      : [];
    const program = new MasterProgram(firstStage, counts, separator.groups, criterion);
    const integer = [...firstStage.integer, ...counts.map(() => true)];
    const { lower, upper } = effectiveBounds(firstStage, task.settings.fixed);
    const withCounts = (side: Float64Array): Float64Array =>
      Float64Array.from([
        ...side,
        ...counts.map((set) => set.reduce((sum, j) => sum + side[j], 0)),
      ]);
    const largestCosts = firstStage.costs.map((c) =>
      c.reduce((a, b) => Math.max(a, Math.abs(b)), 0),
    );
    program.rescale(new Float64Array(lower.length), largestCosts);
    separator.pool.keepFor(criterion);
    this.master = new Master(program, separator.pool, task.lp, integer);
    this.bounds = { lower: withCounts(lower), upper: withCounts(upper) };
    this.direction = cornerDirection(criterion);
    this.hasContinuous = integer.includes(false);
    const { gap } = task.settings;
    this.gap = integer.includes(true) || gap > FINE_GAP ? gap : Math.min(gap, LINEAR_GAP);
  }

  uses(acceleration: Acceleration): boolean {
    return !this.task.settings.without?.includes(acceleration);
  }

  get value(): number {
    return this.incumbent?.value ?? Infinity;
  }

  /** Differences in value below this are rounding. */
  get rounding(): number {
    return ROUNDING * this.master.program.magnitude;
  }

  /** How far a bound may lie below `value` with the gap met. */
  allowance(value: number, gap = this.gap): number {
    return Math.max(gapAllowance(this.criterion, value, gap), this.rounding);
  }

  /** A region with this bound or more need not be searched. */
  get cutoff(): number {
    return this.incumbent ? this.value - this.allowance(this.value) : Infinity;
  }

  /** A region with this bound or more need not even be remembered. */
  get tieCutoff(): number {
    return this.mode.keepsTies ? this.value + 5 * this.rounding : this.cutoff;
  }

  /** Sets a region aside, whose bound then limits the bound of the whole search. */
  discard(region: Region): void {
    this.discardedBound = Math.min(this.discardedBound, region.bound);
    if (this.mode.keepsTies && region.bound < this.tieCutoff) this.ties.push(region);
  }

  solveMaster(region: Region): MasterResult {
    const solveFrom = (warm: WarmStart): MasterResult => {
      const boundsTheta = warm.cuts.some((cut) => cut.group !== NO_GROUP);
      return this.master.solve(region, warm, this.tieCutoff, boundsTheta ? [] : this.firstCuts);
    };
    try {
      return solveFrom(region.warm);
    } catch (error) {
      if (!(error instanceof LpFailure)) throw error;
      // Nearly parallel cuts can defeat every solver. Drawing on the pool afresh picks other ones.
      return solveFrom(COLD);
    }
  }

  /** Raises the region's bound to its master's. Undefined means that it holds no design. */
  relax(region: Region): Relaxation | undefined {
    const result = this.solveMaster(region);
    if (result.status === 'unbounded')
      throw new NumericalError('a bounded master came out unbounded');
    region.bound = Math.max(region.bound, result.status === 'optimal' ? result.bound : Infinity);
    if (result.status !== 'optimal') return undefined;
    region.warm = result.warm;
    return result;
  }

  /** Leaves out the counts. */
  firstStagePart(x: Float64Array): Float64Array {
    return x.slice(0, this.task.problem.firstStage.names.length);
  }

  isDesign(x: Float64Array): boolean {
    return isDesign(this.task.problem.firstStage, this.bounds, x);
  }

  /** A proven bound on the design's value, if it has been priced. */
  knownBound(x: Float64Array): number | undefined {
    return this.priced.get(this.firstStagePart(x).join());
  }

  /** Prices a design once, keeps it if it is the best, and says whether it was. */
  tryDesign(x: Float64Array): boolean {
    if (!this.isDesign(x) || this.knownBound(x) !== undefined) return false;
    const before = this.value;
    this.separate(x, -Infinity);
    return this.value < before;
  }

  /**
   * Makes cuts at any point, and returns the least value seen there (infinite if it cannot serve).
   * @param floor The master's value at the point. Once the cuts rise well above it, they will do.
   */
  separate(point: Float64Array, floor: number): number {
    const x = this.firstStagePart(point);
    const isDesign = this.isDesign(x);
    if (this.mode.probe) return this.serve(x, isDesign, this.mode.probe);
    const search = new DirectionSearch(this.criterion, this.direction);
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
      search.add(direction, pass.objectives);
      if (this.firstCuts.length === 0 || search.upper < this.scaledAt) {
        if (this.firstCuts.length === 0) this.firstCuts = pass.cuts;
        this.master.program.hasRecourse = true;
        this.master.program.rescale(x, pass.sizes);
        this.scaledAt = search.upper;
      }
      if (isDesign && search.upper < this.value) {
        this.incumbent = { design: x, objectives: search.result().objectives, value: search.upper };
        this.journal.noteDesign(this.incumbent);
        this.ties = this.ties.filter((region) => region.bound < this.tieCutoff);
      }
      if (search.lower >= this.tieCutoff) break;
      if (this.mode.pricesRoughly && search.upper - search.lower < this.allowance(search.upper))
        break;
      if (!isDesign && (passes >= MOST_FRACTIONAL_PASSES || this.hasEnough(search, floor))) break;
    }
    if (isDesign) this.priced.set(x.join(), search.lower);
    const proof = search.upper < Infinity ? search.result().direction : [];
    if (proof.some((slope) => slope !== 0)) this.direction = proof;
    return search.upper;
  }

  private serve(x: Float64Array, isDesign: boolean, direction: readonly number[]): number {
    this.journal.checkLimits();
    const { status } = this.separator.pass(x, direction, this.journal.statistics);
    const value = status === 'infeasible' ? Infinity : 0;
    if (isDesign) this.priced.set(x.join(), value);
    if (isDesign && value === 0) this.incumbent = { design: x, objectives: [], value };
    return value;
  }

  private hasEnough({ lower, upper }: DirectionSearch, floor: number): boolean {
    if (upper === Infinity) return false;
    const possible = upper - floor;
    return lower - floor >= ENOUGH_VIOLATION * possible || possible <= this.allowance(upper) / 4;
  }
}
