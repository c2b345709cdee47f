/** The trade-off front of one sample: cap the second objective, and minimise the first. */
import type { Executor } from '../jobs/executor.js';
import { Stopped } from '../jobs/stopping.js';
import { cappedCriterion } from '../problem/criterion.js';
import { InputError } from '../problem/errors.js';
import type { TwoStageProblem } from '../problem/problem.js';
import type { SolveStatus } from '../problem/solver.js';
import { StudyContext, type SolveRequest } from './context.js';
import { checkStart } from './evaluation/check-start.js';
import { confirm } from './evaluation/confirm.js';
import { DesignEvaluator } from './evaluation/design-evaluator.js';
import {
  checkPasses,
  type Figures,
  evaluateInTime,
  solversFigures,
} from './evaluation/final-check.js';
import { describeDesign, distinctDesigns, type Vector } from './options/decisions.js';
import type { StudyOptions } from './options/options.js';
import type { FrontPoint, FrontResult, Study } from './results.js';
import { dominates, isTie, TIE } from './statistics/dominance.js';
import {
  expectedFigures,
  meansOf,
  shown,
  shownObjectives,
  signOf,
  singleTargets,
} from './targets/target.js';

/** How far below a design's best a cap is set to shut it out: well beyond solver tolerances. */
const STEP_BELOW = 1e-5;

/** Under a time limit, the part of the remaining time that one end of the front may take. */
const END_SHARE = 0.3;

type Probe = SolveRequest['targets'][number] & { cap?: number };

export interface Point extends Figures {
  probe: Probe;
  status: SolveStatus;
  design: Vector;
  thresholds?: Vector;
}

export async function frontStudy(
  problem: TwoStageProblem,
  executor: Executor,
  options: StudyOptions = {},
): Promise<Study<FrontResult>> {
  if (problem.objectives.length !== 2) {
    throw InputError.at('objectives', 'a trade-off front needs a model with two objectives');
  }
  const context = new StudyContext(problem, executor, options);
  await checkStart(context, context.config.sample);
  const { status, front } = await findFront(context);
  return {
    result: { command: 'front', status, front, ...context.heading() },
    infeasibleSample: status === 'infeasible' ? context.config.sample : undefined,
  };
}

export async function findFront(
  context: StudyContext,
): Promise<Pick<FrontResult, 'status' | 'front'> & { points: Point[] }> {
  const search = new FrontSearch(context);
  const { statuses } = search;
  try {
    await search.explore();
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    context.noteStop(error.reason);
    statuses.add(error.reason);
  }
  const status =
    (
      ['infeasible', 'unbounded', 'interrupted', 'time-limit', 'node-limit', 'stalled'] as const
    ).find((one) => statuses.has(one)) ?? 'optimal';
  const points = undominated(search.points);
  const front = points.map((point): FrontPoint => ({
    status: point.status,
    cap: shown(point.probe.cap, signOf(context.problem.objectives[1])),
    ...expectedFigures(context.problem, point),
    objectives: shownObjectives(context.problem, meansOf(point)),
    bound: shown(point.bound, point.probe.sign),
    gap: shown(point.gap),
    supported: isSupported(point, points),
    ...describeDesign(context.problem.firstStage, point.design),
  }));
  return { status, front, points };
}

class FrontSearch {
  readonly points: Point[] = [];
  readonly statuses = new Set<SolveStatus>();
  private knownEvaluator: DesignEvaluator | undefined;

  constructor(private readonly context: StudyContext) {}

  async explore(): Promise<void> {
    const { problem, config } = this.context;
    for (const end of singleTargets(problem)) {
      const stage = `Front: best ${end.summary.objective}`;
      if (await this.probe(stage, [end], END_SHARE)) continue;
      if (this.context.cutShort !== 'time-limit' || !(await this.probe(stage, [end]))) return;
    }
    const [highest, lowest] = this.points.map(({ objectives }) => objectives[1]);
    const step = STEP_BELOW * Math.max(Math.abs(highest), Math.abs(lowest));
    if (highest - lowest <= step) return;
    const tried = Array.from(
      { length: config.points - 2 },
      (_, k) => highest + ((lowest - highest) * (k + 1)) / (config.points - 1),
    );
    if (!(await this.probe('Front: even caps', this.capped(tried)))) return;

    // Where a design can go no lower the front jumps, and an even grid may step over what follows.
    for (let left = config.points; left > 0;) {
      const floors = await this.floors();
      const below = (levels: number[]): number[] =>
        [...new Set(levels.map((level) => level - step))]
          .filter((cap) => cap > lowest && tried.every((other) => Math.abs(cap - other) > step / 2))
          .sort((a, b) => b - a);
      const jumps = below(floors);
      const further =
        jumps.length > 0 ? jumps : below(this.steps(tried.slice(config.points - 2), step));
      const caps = further.slice(0, left);
      if (caps.length === 0) return;
      if (!(await this.probe('Front: caps at its jumps', this.capped(caps)))) return;
      tried.push(...caps);
      left -= caps.length;
    }
  }

  /** It takes a while to set up on a large sample, for nothing if no design is found. */
  private get evaluator(): DesignEvaluator {
    return (this.knownEvaluator ??= new DesignEvaluator(
      this.context,
      this.context.config.sample,
      true,
    ));
  }

  private designs(): Vector[] {
    return distinctDesigns(this.points.map(({ design }) => design));
  }

  private capped(caps: Vector): Probe[] {
    const sign = signOf(this.context.problem.objectives[0]);
    return caps.map((cap) => ({ criterion: cappedCriterion(0, cap), sign, cap }));
  }

  /** The least second objective that each design found so far can reach. */
  private async floors(): Promise<number[]> {
    const [, { criterion }] = singleTargets(this.context.problem);
    const requests = this.designs().map((design) => ({ design, criterion, breakTies: false }));
    const evaluations = await this.evaluator.evaluate('Front: pricing', requests);
    return evaluations.flatMap(({ valuation }) => (valuation ? [valuation.value] : []));
  }

  /**
   * With integer recourse the front may jump below any point, even within one design. A point that
   * meets a cap just below another shows that it slopes there instead.
   */
  private steps(closeCaps: Vector, step: number): number[] {
    if (!this.context.problem.integerRecourse) return [];
    return undominated(this.points)
      .map(({ objectives }) => objectives[1])
      .filter((level) => closeCaps.every((cap) => Math.abs(level - cap) > step / 2));
  }

  /** Solves in one job, so that the caps share their cuts. Returns whether to go on. */
  private async probe(stage: string, targets: Probe[], share = 1): Promise<boolean> {
    if (targets.length === 0) return true;
    const { config } = this.context;
    const settings = { breakTies: true, starts: this.designs() };
    const passes = targets.reduce((sum, { criterion }) => sum + checkPasses(criterion), 0);
    const [outcomes] = await this.context.solve(
      stage,
      [{ sample: config.sample, targets, settings, checkPasses: passes }],
      share,
    );
    const found = outcomes.flatMap((outcome, k) => {
      this.statuses.add(outcome.status);
      const design = outcome.status === 'unbounded' ? undefined : outcome.incumbent?.design;
      const [probe, thresholds] = [targets[k], outcome.incumbent?.thresholds];
      return design
        ? [{ outcome, probe, design, thresholds, criterion: probe.criterion, breakTies: true }]
        : [];
    });
    if (found.length === 0) return false;
    const evaluations = await evaluateInTime(this.context, this.evaluator, 'Front: pricing', found);
    const skipped = evaluations ? undefined : this.context.cutShort;
    if (skipped) this.statuses.add(skipped);
    found.forEach(({ outcome, probe, design, thresholds, criterion }, k) => {
      const figures = evaluations
        ? confirm(this.context, criterion, outcome, evaluations[k])
        : solversFigures(criterion, outcome);
      if (!figures) return;
      this.statuses.add(figures.status);
      this.points.push({
        ...figures,
        probe,
        design,
        thresholds,
        status: skipped ?? figures.status,
      });
    });
    return !skipped && found.length === targets.length;
  }
}

function undominated(points: readonly Point[]): Point[] {
  const distinct = points.filter(
    (point, k) => !points.slice(0, k).some((other) => isTie(other.objectives, point.objectives)),
  );
  return distinct
    .filter((point) => !distinct.some((other) => dominates(other.objectives, point.objectives)))
    .sort((a, b) => a.objectives[0] - b.objectives[0]);
}

/** A point is on the convex hull if the front falls at least as steeply before it as after it. */
function isSupported(point: Point, front: readonly Point[]): boolean {
  const [first, second] = point.objectives;
  const slope = ({ objectives }: Point): number =>
    (objectives[1] - (second - TIE * Math.abs(second))) / (objectives[0] - first);
  const before = front.filter(({ objectives }) => objectives[0] < first).map(slope);
  const after = front.filter(({ objectives }) => objectives[0] > first).map(slope);
  return Math.max(...before) <= Math.min(...after);
}
