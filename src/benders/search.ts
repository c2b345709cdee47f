/** The steps of one criterion's search: bounding a region by the master, and evaluating a point by passes. */
import { Interrupted } from '../lp/interruption.js';
import { ROUNDOFF } from '../lp/tolerances.js';
import { gapAllowance } from '../problem/criterion.js';
import { DirectionSearch } from '../problem/direction-search.js';
import { firstStageSizes } from '../problem/first-stage.js';
import type { StopReason } from '../problem/solver.js';
import { needsThresholds } from '../problem/tail/tail.js';
import { withThresholds } from '../problem/tail/thresholds.js';
import { IntegerDesigns } from './integer/designs.js';
import { WorkLimitReached } from './journal.js';
import type { MasterResult, Relaxation } from './master.js';
import { unitsAt } from './master-units.js';
import { followRay } from './rays.js';
import {
  type Incumbent,
  type Region,
  SearchState,
  UnboundedDirection,
  Unsettled,
} from './search-state.js';
import type { ServedPass } from './separator.js';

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

export class Search extends SearchState {
  /** Present with integer recourse, where a pass only bounds a design's value. */
  readonly integerDesigns = this.task.problem.integerRecourse && new IntegerDesigns(this);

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
      if (left-- === 0 || !followRay(this, result.ray)) throw new Unsettled();
      result = this.solveMaster(region);
    }
    region.bound = Math.max(region.bound, result.status === 'optimal' ? result.bound : Infinity);
    if (result.status !== 'optimal') return undefined;
    region.warm = result.warm;
    return result;
  }

  /** Evaluates a design once, and keeps it if it is the best. */
  tryDesign(x: Float64Array): void {
    if (this.isNewDesign(x)) this.separate(x, -Infinity);
  }

  /** The same for a design whose thresholds mean nothing. */
  tryStart(x: Float64Array): void {
    const fitted = this.isNewDesign(x) && this.fitThresholds(x);
    if (fitted) this.tryDesign(fitted);
    this.integerDesigns?.settle(x);
  }

  /**
   * The point with the thresholds of a pass for the expectation, whose cuts also keep the master from
   * descending along them. Undefined if it cannot serve.
   */
  private fitThresholds(x: Float64Array): Float64Array | undefined {
    const { tail } = this.task.problem;
    if (!tail || !needsThresholds(tail, this.direction) || this.mode.feasibilityDirection) return x;
    this.journal.checkLimits();
    const pass = this.separator.pass(x, this.direction, this.journal.statistics, {
      isNeutral: true,
    });
    if (pass.status === 'unbounded') throw new UnboundedDirection();
    if (pass.status !== 'served') {
      if (this.isDesign(x)) this.noteBound(x, Infinity);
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
    if (isDesign && this.integerDesigns) return this.boundDesign(x, this.integerDesigns);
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
        this.accept({ ...this.mixedDesign(x, mixed), objectives, value });
      }
      if (search.lower >= this.tieCutoff) break;
      if (this.mode.evaluatesRoughly && search.upper - search.lower < this.allowance(search.upper))
        break;
      if (!isDesign && (passes >= MOST_FRACTIONAL_PASSES || this.hasEnough(search, floor))) break;
    }
    if (isDesign) {
      const { rounding } = this;
      this.noteBound(x, rounding.raise(search.lower, this.value, rounding.designAllowance));
    }
    const proof = search.upper < Infinity ? search.result().direction : [];
    if (proof.some((slope) => slope !== 0)) this.direction = proof;
    return value;
  }

  private boundDesign(x: Float64Array, designs: IntegerDesigns): number {
    const pass = designs.cutAt(x);
    if (!pass) return Infinity;
    this.learnScale(x, pass, pass.objectives[0]);
    return pass.objectives[0];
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
    const { status } = this.separator.pass(x, direction, this.journal.statistics, {
      isNeutral: true,
    });
    const fails =
      status === 'infeasible' || (isDesign && this.integerDesigns?.isServed(x) === false);
    const value = fails ? Infinity : 0;
    if (isDesign) this.noteBound(x, value);
    if (isDesign && value === 0) this.incumbent = { design: x, objectives: [], value };
    return value;
  }

  private hasEnough({ lower, upper }: DirectionSearch, floor: number): boolean {
    if (upper === Infinity) return false;
    const possible = upper - floor;
    return lower - floor >= ENOUGH_VIOLATION * possible || possible <= this.allowance(upper) / 4;
  }
}
