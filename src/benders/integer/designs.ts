/**
 * The integer L-shaped method with alternating cuts (Laporte and Louveaux; Angulo, Ahmed and Dey). A
 * design is first bounded by its scenarios' LPs. Their integer programs are searched only if it survives
 * that, with ever more effort, and only until their bounds cut it off.
 */
import { ROUNDOFF } from '../../lp/tolerances.js';
import { CutSum, valueAt } from '../../problem/cut-sum.js';
import { firstStageObjectives, firstStageSizes } from '../../problem/first-stage.js';
import type { ScenarioTable } from '../../problem/scenario-table.js';
import { withThresholds } from '../../problem/tail/thresholds.js';
import {
  type Incumbent,
  type SearchState,
  UnboundedDirection,
  Unsettled,
} from '../search-state.js';
import type { ServedPass } from '../separator.js';
import { blendOf } from '../tail-pass.js';
import { addPeak } from './no-good.js';
import { ScenarioBounds } from './scenario-bounds.js';

/** A round's bounds are summed about this often, but after no fewer scenarios than this. */
const BATCHES = { count: 8, fewest: 8 };

export class IntegerDesigns {
  /** By the values of the linked variables, which are all that a scenario knows of a design. */
  private readonly searched = new Map<string, ScenarioBounds>();
  /** Those of the last pass. Most designs are never searched, and theirs are not kept. */
  private latest: { key: string; bounds: ScenarioBounds } | undefined;
  /** Of the designs that have been bounded since the last `probe`, the one with the least bound. */
  private promising: { x: Float64Array; bound: number } | undefined;
  private readonly linked: readonly number[];
  private readonly sum: CutSum;

  constructor(private readonly search: SearchState) {
    const { problem } = search.task;
    this.linked = problem.integerRecourse!.linked;
    this.sum = new CutSum(problem.firstStage);
  }

  /** A pass at a design, whose cuts take in all that is proven of it. Undefined if it cannot serve. */
  cutAt(x: Float64Array): ServedPass | undefined {
    const { search } = this;
    const { journal, direction } = search;
    const key = this.keyOf(x);
    const bounds = this.searched.get(key) ?? new ScenarioBounds(search.separator.probabilities);
    journal.checkLimits();
    const pass = search.separator.pass(x, direction, journal.statistics, {
      strengthen: (table) => this.raiseCuts(table, x, bounds),
    });
    if (pass.status === 'unbounded') throw new UnboundedDirection();
    if (pass.status !== 'served') return void search.noteBound(x, Infinity);
    this.latest = { key, bounds };
    search.rounding.note({ terms: search.termsOf(pass), unproven: pass.unproven }, false);
    const bound = this.judge(x, bounds);
    if (bound < (this.promising?.bound ?? Infinity)) this.promising = { x, bound };
    return pass;
  }

  /** One more round of searches at a design that a pass has bounded. False if none could matter. */
  deepen(point: Float64Array): boolean {
    const { search } = this;
    const x = search.firstStagePart(point);
    const isOpen = (): boolean => (search.knownBound(x) ?? Infinity) < search.cutoff;
    if (search.mode.feasibilityDirection || !search.isDesign(x) || !isOpen()) return false;
    const key = this.keyOf(x);
    if (!this.searched.has(key) && this.latest?.key !== key && !this.cutAt(x)) return true;
    const bounds = this.searched.get(key) ?? this.latest!.bounds;
    this.searched.set(key, bounds);
    const { scenarios, effort } = bounds.nextRound();
    // A design with the same linked values may have been searched meanwhile.
    this.judge(x, bounds);
    if (scenarios.length === 0) {
      if (isOpen()) search.doubts.add('numbers');
      return false;
    }
    const size = Math.max(BATCHES.fewest, Math.ceil(scenarios.length / BATCHES.count));
    for (let from = 0; from < scenarios.length && isOpen(); from += size) {
      this.searchScenarios(x, bounds, scenarios.slice(from, from + size), effort);
      this.judge(x, bounds);
    }
    this.cutAt(x);
    return true;
  }

  /** Searches until the design is the incumbent, or cut off. */
  settle(x: Float64Array): void {
    while (this.deepen(x));
  }

  /** Gives the best design that heuristics have proposed its first round, or as many as an incumbent takes. */
  probe(): void {
    const x = this.promising?.x;
    if (x && !this.searched.has(this.keyOf(x))) while (this.deepen(x) && !this.search.incumbent);
    this.promising = undefined;
  }

  /**
   * Whether every scenario has a whole solution at a design whose LPs have one.
   * @throws Unsettled if a search cannot tell.
   */
  isServed(x: Float64Array): boolean {
    const { search } = this;
    const bounds = new ScenarioBounds(search.separator.probabilities);
    while (bounds.isUnserved && !bounds.fails) {
      const { scenarios, effort } = bounds.nextRound('unserved');
      if (scenarios.length === 0) throw new Unsettled();
      this.searchScenarios(x, bounds, scenarios, effort);
    }
    return !bounds.fails;
  }

  private keyOf(x: Float64Array): string {
    return this.linked.map((j) => x[j]).join();
  }

  private searchScenarios(
    x: Float64Array,
    bounds: ScenarioBounds,
    only: readonly number[],
    effort: number,
  ): void {
    const { task, separator, journal, direction } = this.search;
    journal.checkLimits();
    const started = performance.now();
    const table = task.evaluator.evaluate({ x, direction, only, effort, tighten: false });
    journal.statistics.seconds.master -= (performance.now() - started) / 1000;
    for (const s of only) {
      const found = table.bounds(s);
      bounds.add(s, found);
      separator.work += found.work;
    }
  }

  /**
   * If B is a scenario's LP cut and L its proven bound at the design, B + (L − B(design)) (1 − H) is L
   * there, and at most B at any other design. Unlike Laporte and Louveaux's cut, it keeps B's slopes.
   */
  private raiseCuts(table: ScenarioTable, x: Float64Array, bounds: ScenarioBounds): void {
    const { sum, linked } = this;
    const { firstStage } = this.search;
    for (let s = 0; s < table.scenarios; s++) {
      const lower = bounds.lower[s];
      if (lower === Infinity) {
        const cut = addPeak(sum.clear(), 1, x, linked, firstStage).finish();
        table.write(s, { status: 'infeasible', cut });
      }
      if (table.status(s) !== 'optimal') continue;
      const relaxed = valueAt(table.cut(s), x);
      const rounding = ROUNDOFF * table.addCut(s, 1, sum.clear()).termsAt(x);
      bounds.addRelaxed(s, relaxed - rounding, table.size(s, 0));
      if (!(lower > relaxed + rounding)) continue;
      const cut = addPeak(sum, lower - relaxed - rounding, x, linked, firstStage).finish();
      table.write(s, { status: 'optimal', objectives: [lower], sizes: [bounds.sizes[s]], cut });
    }
  }

  /** Notes the design's bound, which it returns, and offers its solutions as the incumbent. */
  private judge(x: Float64Array, bounds: ScenarioBounds): number {
    const { search } = this;
    const { rounding } = search;
    let bound = Infinity;
    if (!bounds.fails) {
      const found = bounds.isUnserved ? undefined : this.valued(x, bounds.upper, bounds.sizes);
      const least = this.valued(x, bounds.lower, bounds.sizes);
      bound = least.value - 2 * ROUNDOFF * least.terms;
      if (found && found.value < search.value) {
        const { terms, ...incumbent } = found;
        rounding.note({ terms, unproven: 0 }, true);
        search.accept(incumbent);
      }
    }
    search.noteBound(x, rounding.raise(bound, search.value, rounding.designAllowance));
    return bound;
  }

  /** The design's value if its scenarios had these. Neither a mean nor a CVaR falls as one of them rises. */
  private valued(
    x: Float64Array,
    values: Float64Array,
    sizes: Float64Array,
  ): Incumbent & { terms: number } {
    const { firstStage, tail } = this.search.task.problem;
    const { probabilities } = this.search.separator;
    const [[first], [firstSize]] = [
      firstStageObjectives(firstStage, x),
      firstStageSizes(firstStage, x),
    ];
    let [mean, size] = [0, 0];
    probabilities.forEach((probability, s) => {
      if (probability === 0) return;
      mean += probability * values[s];
      size += probability * sizes[s];
    });
    const scenarios = { objective: (s: number) => values[s], size: (s: number) => sizes[s] };
    const blend = tail && blendOf(tail, 0, scenarios, probabilities);
    const [objective, terms] = [first + (blend?.value ?? mean), firstSize + (blend?.size ?? size)];
    return {
      design: blend ? withThresholds(tail, x, [blend.threshold]) : x,
      objectives: [objective],
      ...(blend && { means: [first + mean] }),
      value: objective + ROUNDOFF * terms,
      terms,
    };
  }
}
