/** Turns passes over the scenarios into cuts, and into the value of the point where they were made. */
import { throwIfInterrupted } from '../lp/interruption.js';
import { nearestPowerOfTwo } from '../lp/scaling.js';
import { CutSum, valueAt } from '../problem/cut-sum.js';
import { firstStageObjectives, firstStageSizes } from '../problem/first-stage.js';
import type { Affine, RecourseOracle } from '../problem/problem.js';
import { type SampleMember, sampleMembers, scenarioSource } from '../problem/sample.js';
import { ScenarioTable } from '../problem/scenario-table.js';
import type { SolveStatistics, SolveTask } from '../problem/solver.js';
import { tightenFeasibilityCut } from '../problem/tighten.js';
import { type Cut, CutPool, type VectorKind } from './cut-pool.js';

export interface ServedPass {
  status: 'served';
  objectives: number[];
  /** The magnitudes of each objective's terms. */
  sizes: number[];
  /** One per group. */
  cuts: Cut[];
  /** How far direction · objectives lies above what the cuts prove at the point. */
  unproven: number;
}

export type PassOutcome = ServedPass | { status: 'infeasible' | 'unbounded' };

/** Infeasible scenarios mostly fail for one reason, so only their deepest cuts are kept. */
const FEASIBILITY_CUTS_PER_PASS = 4;
/** A slope that rises by more than this many times the value at its point says nothing more. */
const STEEPEST_RISE = 1e4;
const SCREENED_SCENARIOS = 2;
/** About how much slower the oracle's tighter relaxation is. */
const TIGHTENED_WORK = 3;

export class Separator {
  readonly pool: CutPool;
  readonly groups: number;
  /** The scenarios solved so far, in whole passes over the sample. */
  passes = 0;
  /** The same, each weighted by an estimate of its size. Clocks would make results vary. */
  work = 0;
  /** Whether the oracle is asked for its tighter, slower relaxation. */
  tighten = false;
  private readonly members: SampleMember[];
  private readonly probabilities: number[];
  private readonly sum: CutSum;
  /** The calling thread's own, for rays and retries. */
  private ownOracle: RecourseOracle<unknown> | undefined;

  constructor(private readonly task: SolveTask) {
    const { problem, sample, settings } = task;
    this.members = sampleMembers(problem, sample);
    this.probabilities = this.members.map(({ probability }) => probability);
    const hasIntegers = problem.firstStage.integer.includes(true);
    const wanted = settings.cutGroups ?? defaultGroups(hasIntegers, this.probabilities.length);
    this.groups = Math.max(1, Math.min(wanted, this.probabilities.length));
    this.pool = new CutPool(this.groups);
    this.sum = new CutSum(problem.firstStage);
  }

  /** Solves every scenario at x in one direction, and pools the cuts. */
  pass(x: Float64Array, direction: readonly number[], statistics: SolveStatistics): PassOutcome {
    const table = this.evaluate(x, direction, this.probabilities.length, statistics);
    return this.collect(table, x, direction, statistics, 'point');
  }

  /**
   * The same for a design that moves along a ray for ever, where the objectives are slopes. Rays are
   * few, so this thread solves them alone. Undefined means that the oracle cannot follow one.
   */
  passAlong(
    ray: Float64Array,
    direction: readonly number[],
    statistics: SolveStatistics,
  ): PassOutcome | undefined {
    const { oracle } = this;
    if (!oracle.recede) return undefined;
    const table = new ScenarioTable(this.probabilities.length, ray.length);
    for (let s = 0; s < table.scenarios; s++) {
      throwIfInterrupted();
      table.write(s, oracle.recede(this.scenario(s), ray, direction));
    }
    return this.collect(table, ray, direction, statistics, 'ray');
  }

  private collect(
    table: ScenarioTable,
    x: Float64Array,
    direction: readonly number[],
    statistics: SolveStatistics,
    kind: VectorKind,
  ): PassOutcome {
    const { probabilities } = this;
    statistics.evaluations++;
    this.pool.forgetIdle();

    const failed: number[] = [];
    let unbounded = false;
    probabilities.forEach((probability, s) => {
      if (table.status(s) === 'infeasible') failed.push(s);
      else if (table.status(s) === 'unbounded' && probability > 0) unbounded = true;
    });
    if (failed.length > 0) {
      statistics.feasibilityCuts += this.addFeasibilityCuts(table, failed, x, kind);
      return { status: 'infeasible' };
    }
    if (unbounded) return { status: 'unbounded' };

    const { firstStage } = this.task.problem;
    const stage =
      kind === 'ray' ? { ...firstStage, offsets: firstStage.offsets.map(() => 0) } : firstStage;
    const [objectives, sizes] = [firstStageObjectives(stage, x), firstStageSizes(stage, x)];
    let unproven = 0;
    probabilities.forEach((probability, s) => {
      for (let i = 0; i < objectives.length && probability > 0; i++) {
        objectives[i] += probability * table.objective(s, i);
        sizes[i] += probability * table.size(s, i);
        unproven += probability * direction[i] * table.objective(s, i);
      }
    });
    const size = direction.reduce((sum, slope, i) => sum + Math.abs(slope) * sizes[i], 0);
    const cuts = Array.from({ length: this.groups }, (_, group) => {
      const cut = this.groupCut(table, group);
      this.flatten(cut, x, STEEPEST_RISE * size || Infinity);
      unproven -= measure(cut, x, kind);
      const terms = cut.gradient.reduce((sum, slope, j) => sum + Math.abs(slope * x[j]), 0);
      return this.pool.add(
        cut,
        group,
        direction,
        Math.abs(cut.constant) + (kind === 'ray' ? 0 : terms),
      );
    });
    statistics.optimalityCuts += cuts.length;
    return { status: 'served', objectives, sizes, cuts, unproven: Math.max(0, unproven) };
  }

  private groupCut(table: ScenarioTable, group: number): Affine {
    const { probabilities, sum } = this;
    const firstOf = (g: number): number => Math.ceil((g * probabilities.length) / this.groups);
    sum.clear();
    for (let s = firstOf(group); s < firstOf(group + 1); s++) {
      if (probabilities[s] > 0) table.addCut(s, probabilities[s], sum);
    }
    return copied(sum.finish());
  }

  /** A lower slope is as valid for a variable that cannot be negative, and as tight where it is zero. */
  private flatten({ gradient }: Affine, x: Float64Array, steepest: number): void {
    const { lower, integer } = this.task.problem.firstStage;
    for (let j = 0; j < x.length; j++) {
      if (gradient[j] > steepest && integer[j] && x[j] === 0 && lower[j] >= 0)
        gradient[j] = steepest;
    }
  }

  /**
   * Solves only the first few scenarios. The cut is their feasibility cut, or else it estimates
   * direction · objectives, first stage included and up to a constant. It is not pooled.
   */
  screen(
    x: Float64Array,
    direction: readonly number[],
    statistics: SolveStatistics,
  ): { served: boolean; cut: Affine } {
    const count = Math.min(SCREENED_SCENARIOS, this.probabilities.length);
    const table = this.evaluate(x, direction, count, statistics);
    const sum = this.sum.clear();
    for (let s = 0; s < count; s++) {
      if (table.status(s) === 'optimal') continue;
      if (table.status(s) === 'infeasible') table.addCut(s, 1, sum);
      return { served: false, cut: copied(sum.finish()) };
    }
    for (let s = 0; s < count; s++) table.addCut(s, 1 / count, sum);
    const cut = copied(sum.finish());
    this.task.problem.firstStage.costs.forEach((cost, i) => {
      for (let j = 0; j < x.length; j++) cut.gradient[j] += direction[i] * cost[j];
    });
    return { served: true, cut };
  }

  private get oracle(): RecourseOracle<unknown> {
    return (this.ownOracle ??= this.task.problem.createOracle(this.task.lp));
  }

  /** Drawn afresh, and so with no warm start. */
  private scenario(index: number): unknown {
    return this.task.problem.scenario(scenarioSource(this.members[index]));
  }

  private evaluate(
    x: Float64Array,
    direction: readonly number[],
    count: number,
    statistics: SolveStatistics,
  ): ScenarioTable {
    const started = performance.now();
    const table = this.task.evaluator.evaluate({ x, direction, count, tighten: this.tighten });
    for (let s = 0; s < count; s++) {
      if (table.status(s) !== 'failed') continue;
      table.write(s, this.oracle.evaluate(this.scenario(s), { x, direction, want: 'cut' }));
    }
    statistics.seconds.master -= (performance.now() - started) / 1000;
    const share = count / this.probabilities.length;
    const support = x.reduce((sum, value) => sum + Number(value !== 0), 1);
    const isTightened = this.tighten && !x.every(Number.isInteger);
    this.passes += share;
    this.work += share * support * (isTightened ? TIGHTENED_WORK : 1);
    return table;
  }

  private addFeasibilityCuts(
    table: ScenarioTable,
    failed: number[],
    x: Float64Array,
    kind: VectorKind,
  ): number {
    const cuts = failed.map((scenario) => {
      const { constant, gradient } = table.addCut(scenario, 1, this.sum.clear()).finish();
      const steepest = gradient.reduce(
        (most, slope, j) => Math.max(most, Math.abs(slope) * Math.max(1, Math.abs(x[j]))),
        0,
      );
      const size = nearestPowerOfTwo(steepest || Math.abs(constant));
      const cut = { constant: constant / size, gradient: gradient.map((slope) => slope / size) };
      const depth = measure({ constant, gradient }, x, kind) / (steepest || size);
      return { cut, depth };
    });
    const deepest = cuts.sort((a, b) => b.depth - a.depth).slice(0, FEASIBILITY_CUTS_PER_PASS);
    for (const { cut } of deepest)
      this.pool.add(tightenFeasibilityCut(cut, this.task.problem.firstStage));
    return deepest.length;
  }
}

/** The cut's value at a point, or its slope along a ray. */
function measure({ constant, gradient }: Affine, x: Float64Array, kind: VectorKind): number {
  return valueAt({ constant: kind === 'ray' ? 0 : constant, gradient }, x);
}

function copied({ constant, gradient }: Affine): Affine {
  return { constant, gradient: gradient.slice() };
}

/**
 * More groups save passes and slow the master. A tree solves its master thousands of times, so it
 * wants fewer than a single LP does, and fewer still when passes are cheap.
 */
function defaultGroups(hasIntegers: boolean, scenarios: number): number {
  return hasIntegers ? Math.min(20, Math.max(10, Math.ceil(scenarios / 2))) : 50;
}
