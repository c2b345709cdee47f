/** Turns passes over the scenarios into cuts, and into the value of the point where they were made. */
import { throwIfInterrupted } from '../lp/interruption.js';
import { CutSum } from '../problem/cut-sum.js';
import { firstStageObjectives, firstStageSizes } from '../problem/first-stage.js';
import type { Affine, FirstStage, RecourseOracle } from '../problem/problem.js';
import { type SampleMember, sampleMembers, scenarioSource } from '../problem/sample.js';
import { ScenarioTable } from '../problem/scenario-table.js';
import type { SolveStatistics, SolveTask } from '../problem/solver.js';
import { blendedObjectives, needsThresholds } from '../problem/tail/tail.js';
import { withThresholds } from '../problem/tail/thresholds.js';
import { tightenFeasibilityCut } from '../problem/tighten.js';
import { type Cut, CutPool, measure, type VectorKind } from './cut-pool.js';
import { failuresIn } from './feasibility-cuts.js';
import { chooseGroups } from './groups.js';
import { blendOf } from './tail-pass.js';

export interface ServedPass {
  status: 'served';
  /** With a tail these are the blends. */
  objectives: number[];
  /** With a tail: the expected objectives, and the thresholds at which the blends hold. */
  tail?: { means: number[]; thresholds: number[] };
  /** The magnitudes of each objective's terms. */
  sizes: number[];
  /** One per group. */
  cuts: Cut[];
  /** How far direction · objectives lies above what the cuts prove at the point. */
  unproven: number;
}

export type PassOutcome = ServedPass | { status: 'infeasible' | 'unbounded' };

interface PassOptions {
  /** Solves for the expectation, which bounds the blend whatever the thresholds. */
  isNeutral?: boolean;
  /** May rewrite the scenarios' outcomes before they are summed. */
  strengthen?(table: ScenarioTable): void;
}

/** Some scenarios' outcomes at one point, or along one ray. */
interface Solved {
  table: ScenarioTable;
  scenarios: readonly number[];
  x: Float64Array;
  direction: readonly number[];
  kind: VectorKind;
  statistics: SolveStatistics;
  /** Turns plain cuts in one objective into cuts on its blend, whose threshold is `variable`. */
  weighing?: { objective: number; variable: number; slopes: Float64Array };
}

/** Infeasible scenarios mostly fail for one reason, so only their deepest cuts are kept. */
const FEASIBILITY_CUTS_PER_PASS = 4;
/** A slope that rises by more than this many times the value at its point says nothing more. */
const STEEPEST_RISE = 1e4;
const SCREENED_SCENARIOS = 2;

export class Separator {
  readonly pool: CutPool;
  readonly groups: number;
  /** The scenarios solved so far, in whole passes over the sample. */
  passes = 0;
  /** Their work, as `workOf` counts it. */
  work = 0;
  /** Whether the oracle is asked for its tighter, slower relaxation. */
  tighten = false;
  private readonly members: SampleMember[];
  readonly probabilities: Float64Array;
  private readonly everyScenario: number[];
  /** The scenarios that have a probability, by group and all together. */
  private readonly byGroup: number[][];
  private readonly weighted: number[];
  private readonly sum: CutSum;
  /** The calling thread's own, for rays and retries. */
  private ownOracle: RecourseOracle<unknown> | undefined;

  constructor(private readonly task: SolveTask) {
    const { problem, sample } = task;
    this.members = sampleMembers(problem, sample);
    this.probabilities = Float64Array.from(this.members, ({ probability }) => probability);
    const scenarios = (this.everyScenario = [...this.members.keys()]);
    const groups = (this.groups = chooseGroups(task, scenarios.length));
    const firstOf = (group: number): number => Math.ceil((group * scenarios.length) / groups);
    this.byGroup = Array.from({ length: groups }, (_, group) =>
      scenarios
        .slice(firstOf(group), firstOf(group + 1))
        .filter((s) => this.members[s].probability > 0),
    );
    this.weighted = this.byGroup.flat();
    this.pool = new CutPool(groups, problem.firstStage.names.length, problem.objectives.length);
    this.sum = new CutSum(problem.firstStage);
  }

  /** Solves every scenario at x in one direction, and pools the cuts. */
  pass(
    x: Float64Array,
    direction: readonly number[],
    statistics: SolveStatistics,
    { isNeutral = false, strengthen }: PassOptions = {},
  ): PassOutcome {
    this.pool.forgetIdle();
    const solved = this.evaluate(x, direction, statistics, { isNeutral });
    statistics.evaluations++;
    strengthen?.(solved.table);
    if (this.cutOffFailures(solved) === undefined) return this.collect(solved);
    // The optimum of a relaxation often lies on the edge of what is served, so most passes near it fail.
    this.byGroup.forEach((scenarios, group) => {
      if (scenarios.every((s) => solved.table.status(s) === 'optimal'))
        this.cutGroup(solved, group);
    });
    return { status: 'infeasible' };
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
    const { oracle, everyScenario: scenarios } = this;
    if (!oracle.recede) return undefined;
    const table = new ScenarioTable(scenarios.length, ray.length);
    for (const s of scenarios) {
      throwIfInterrupted();
      table.write(s, oracle.recede(this.scenario(s), ray, direction));
    }
    statistics.evaluations++;
    const solved = { table, scenarios, x: ray, direction, kind: 'ray', statistics } as const;
    return this.cutOffFailures(solved) === undefined
      ? this.collect(solved)
      : { status: 'infeasible' };
  }

  /**
   * Solves only the first few scenarios. The cut is a feasibility cut, or else it
   * estimates direction · objectives, first stage included and up to a constant.
   */
  screen(
    x: Float64Array,
    direction: readonly number[],
    statistics: SolveStatistics,
  ): { served: boolean; cut: Affine } {
    const first = this.everyScenario.slice(0, SCREENED_SCENARIOS);
    const solved = this.evaluate(x, direction, statistics, { only: first, isNeutral: true });
    const { table } = solved;
    const failed = this.cutOffFailures(solved);
    const sum = this.sum.clear();
    if (failed !== undefined) table.addCut(failed, 1, sum);
    if (first.some((s) => table.status(s) !== 'optimal'))
      return { served: false, cut: copied(sum.finish()) };
    for (const s of first) table.addCut(s, 1 / first.length, sum);
    const cut = copied(sum.finish());
    this.task.problem.firstStage.costs.forEach((cost, i) => {
      for (let j = 0; j < x.length; j++) cut.gradient[j] += direction[i] * cost[j];
    });
    return { served: true, cut };
  }

  /** For a pass in which no scenario is infeasible. */
  private collect(solved: Solved): PassOutcome {
    const { table, x, direction, kind } = solved;
    const { weighted } = this;
    if (weighted.some((s) => table.status(s) === 'unbounded')) return { status: 'unbounded' };
    const { firstStage } = this.task.problem;
    const stage =
      kind === 'ray' ? { ...firstStage, offsets: firstStage.offsets.map(() => 0) } : firstStage;
    const [objectives, sizes] = [firstStageObjectives(stage, x), firstStageSizes(stage, x)];
    let unproven = 0;
    for (const s of weighted) {
      const { probability } = this.members[s];
      for (let i = 0; i < objectives.length; i++) {
        objectives[i] += probability * table.objective(s, i);
        sizes[i] += probability * table.size(s, i);
        unproven += probability * direction[i] * table.objective(s, i);
      }
    }
    const pass = { status: 'served' as const, objectives, sizes, cuts: [], unproven };
    const blended = this.blend(solved, pass, stage);
    const size = direction.reduce((sum, slope, i) => sum + Math.abs(slope) * sizes[i], 0);
    const cuts = this.byGroup.map((_, group) => this.cutGroup(blended, group, size));
    for (const cut of cuts) pass.unproven -= measure(cut, blended.x, kind);
    return { ...pass, cuts, unproven: Math.max(0, pass.unproven) };
  }

  /**
   * Moves a pass from expectations to blends. Where only one objective counts, the scenarios were
   * solved without regard to the thresholds, and the cuts are made at the best ones instead.
   */
  private blend(solved: Solved, pass: ServedPass, stage: FirstStage): Solved {
    const { tail } = this.task.problem;
    if (!tail) return solved;
    const { table, x, direction } = solved;
    const [first, firstSizes] = [firstStageObjectives(stage, x), firstStageSizes(stage, x)];
    const thresholds = direction.map(() => 0);
    const blended = blendedObjectives(tail);
    let weighing: Solved['weighing'];
    pass.tail = { means: [...pass.objectives], thresholds };
    pass.unproven = 0;
    direction.forEach((slope, objective) => {
      const { value, size, threshold, slopes } = blendOf(
        tail,
        objective,
        table,
        this.probabilities,
      );
      pass.objectives[objective] = first[objective] + value;
      pass.sizes[objective] = firstSizes[objective] + size;
      pass.unproven += slope * value;
      thresholds[objective] = threshold;
      if (slope === 0 || !blended.includes(objective)) return;
      const variable = x.length - blended.length + blended.indexOf(objective);
      weighing = { objective, variable, slopes };
    });
    if (needsThresholds(tail, direction)) return solved;
    return { ...solved, x: withThresholds(tail, x, thresholds), weighing };
  }

  /** @param size The magnitudes in the point's value. If it has none, they are guessed from the group's. */
  private cutGroup(
    { table, x, direction, kind, statistics, weighing }: Solved,
    group: number,
    size?: number,
  ): Cut {
    const sum = this.sum.clear();
    for (const s of this.byGroup[group]) {
      const { probability } = this.members[s];
      // A term in the blend is at least slope · Q + (1 − slope) · η, for any of its slopes.
      const slope = weighing?.slopes[s] ?? 1;
      table.addCut(s, probability * slope, sum);
      if (weighing)
        sum.addSlope(weighing.variable, probability * direction[weighing.objective] * (1 - slope));
    }
    const cut = copied(sum.finish());
    const slopeTerms = cut.gradient.reduce((total, slope, j) => total + Math.abs(slope * x[j]), 0);
    const terms = Math.abs(cut.constant) + (kind === 'ray' ? 0 : slopeTerms);
    this.flatten(cut, x, STEEPEST_RISE * (size ?? this.groups * terms) || Infinity);
    statistics.optimalityCuts++;
    return this.pool.add(cut, group, direction, terms);
  }

  /** A lower slope is as valid for a variable that cannot be negative, and as tight where it is zero. */
  private flatten({ gradient }: Affine, x: Float64Array, steepest: number): void {
    const { lower, integer } = this.task.problem.firstStage;
    for (let j = 0; j < x.length; j++) {
      if (gradient[j] > steepest && integer[j] && x[j] === 0 && lower[j] >= 0)
        gradient[j] = steepest;
    }
  }

  /** Pools feasibility cuts, and returns the scenario with the deepest, if any failed. */
  private cutOffFailures({ table, scenarios, x, kind, statistics }: Solved): number | undefined {
    const failures = failuresIn(table, scenarios, x, kind, this.sum);
    for (const { cut } of failures.slice(0, FEASIBILITY_CUTS_PER_PASS)) {
      this.pool.add(tightenFeasibilityCut(cut, this.task.problem.firstStage));
      statistics.feasibilityCuts++;
    }
    return failures.at(0)?.scenario;
  }

  private evaluate(
    x: Float64Array,
    direction: readonly number[],
    statistics: SolveStatistics,
    { only, isNeutral }: { only?: readonly number[]; isNeutral: boolean },
  ): Solved {
    const started = performance.now();
    const { tail } = this.task.problem;
    const asked = tail && isNeutral ? withThresholds(tail, x, [NaN, NaN]) : x;
    const table = this.task.evaluator.evaluate({
      x: asked,
      direction,
      only,
      tighten: this.tighten,
    });
    const scenarios = only ?? this.everyScenario;
    for (const s of scenarios) {
      if (table.status(s) === 'failed') {
        table.write(
          s,
          this.oracle.evaluate(this.scenario(s), { x: asked, direction, want: 'cut' }),
        );
      }
      this.work += table.work(s);
    }
    statistics.seconds.master -= (performance.now() - started) / 1000;
    this.passes += scenarios.length / this.members.length;
    return { table, scenarios, x, direction, kind: 'point', statistics };
  }

  private get oracle(): RecourseOracle<unknown> {
    return (this.ownOracle ??= this.task.problem.createOracle(this.task.lp));
  }

  /** Drawn afresh, and so with no warm start. */
  private scenario(index: number): unknown {
    return this.task.problem.scenario(scenarioSource(this.members[index]));
  }
}

function copied({ constant, gradient }: Affine): Affine {
  return { constant, gradient: gradient.slice() };
}
