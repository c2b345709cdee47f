/**
 * Values a design whose recourse is integer, under two objectives. The best mix of its passes is then
 * only a bound. Where that mix has one part it is the value; otherwise the scenarios are solved together.
 */
import type { EvaluationJob, Joint, Routing, ScenarioValue } from '../../jobs/executor.js';
import { type Criterion, gapAllowance, relativeGap } from '../../problem/criterion.js';
import type { Valuation } from '../../problem/direction-search.js';
import { firstStageObjectives } from '../../problem/first-stage.js';
import type { Sample } from '../../problem/sample.js';
import { blendTerm } from '../../problem/tail/tail.js';
import { AGREEMENT, SMALLEST_GAP } from '../../problem/tolerances.js';
import type { Incumbent, StudyContext } from '../context.js';
import { designKey, type Vector } from '../options/decisions.js';
import { expectation } from '../statistics/blends.js';
import { assign, precedence, uncappedValue } from './assignment.js';

/** Without a node limit, a search gets this many nodes over its number of scenarios, or the fewest. */
const NODES = { inAll: 100_000, fewest: 100 };

interface Values {
  design: Vector;
  /** By objective and scenario; NaN where a scenario is not served. */
  values: readonly Float64Array[];
}

/** A design's direction search, at its end. */
export interface Relaxed {
  design: Vector;
  criterion: Criterion;
  breakTies: boolean;
  thresholds?: Vector;
  found: Valuation;
  /** Its passes, and the indices of those in the mix. */
  options: readonly (Values & { routing: Routing })[];
  parts: readonly number[];
}

export interface JointValuation {
  value: number;
  objectives: number[];
  /** How far the value may lie above the least at these thresholds. */
  unproven: number;
  plain: Float64Array[];
  solutions: ScenarioValue[];
}

export class JointEvaluator {
  private readonly answers = new Map<string, ScenarioValue[]>();

  /** @param essential Whether it confirms a solve, whose own bound then stands. */
  constructor(
    private readonly context: StudyContext,
    private readonly sample: Sample,
    private readonly probabilities: Float64Array,
    private readonly essential: boolean,
  ) {}

  /** With a tail these are the blends at the given thresholds, where the scenarios add up. */
  objectives(pass: Values, thresholds: Vector | undefined): number[] {
    const first = firstStageObjectives(this.context.problem.firstStage, pass.design);
    return this.terms(pass, thresholds).map((series, i) =>
      expectation(series, this.probabilities, first[i]),
    );
  }

  /** Undefined for a design whose search has found its value already. */
  async solve(stage: string, designs: readonly Relaxed[]): Promise<(JointValuation | undefined)[]> {
    const jobs = designs.map((relaxed) => this.jobFor(relaxed));
    const keys = jobs.map((job) => JSON.stringify(job));
    const open = new Map(
      jobs.flatMap((job, k) =>
        job && !this.answers.has(keys[k]) ? [[keys[k], job] as const] : [],
      ),
    );
    if (open.size > 0) {
      const answers = await this.context.evaluate(stage, [...open.values()], this.essential);
      [...open.keys()].forEach((key, k) => this.answers.set(key, answers[k][0]));
    }
    return jobs.map((job, k) => job && this.valuation(designs[k], job, this.answers.get(keys[k])!));
  }

  private terms(
    { design, values }: Values,
    thresholds: Vector | undefined,
  ): readonly Float64Array[] {
    const { problem, config } = this.context;
    const { tail } = config;
    if (!tail || !thresholds) return values;
    const first = firstStageObjectives(problem.firstStage, design);
    return values.map((series, i) =>
      series.map((value) => blendTerm(tail, i, value, first[i] + thresholds[i])),
    );
  }

  private jobFor(relaxed: Relaxed): EvaluationJob | undefined {
    const { design, criterion, breakTies, found, options, parts } = relaxed;
    const { tail, settings } = this.context.config;
    const scenarios = [...this.probabilities.keys()];
    const isServed = (s: number): boolean => !Number.isNaN(options[0].values[0][s]);
    const [served, failed] = [scenarios.filter(isServed), scenarios.filter((s) => !isServed(s))];
    const assigned = parts.length > 1 ? this.assigned(relaxed, served) : undefined;
    const solved = failed.length === 0 ? this.betterSolve(relaxed, assigned ?? found) : undefined;
    const start = solved ?? assigned;
    if (!start) return undefined;

    const thresholds = solved?.thresholds ?? relaxed.thresholds;
    const isBound = thresholds?.join() === relaxed.thresholds?.join() && found.value < Infinity;
    const budget = Math.max(NODES.fewest, Math.ceil(NODES.inAll / served.length));
    // A solve that met a limit has left its design's recourse open too, and there is no more time.
    const isSpent = this.essential && this.context.cutShort !== undefined;
    const joint: Joint = {
      criterion,
      // The thresholds may have used up the other half.
      gap: tail ? settings.gap / 2 : settings.gap,
      nodeLimit: isSpent ? 0 : (settings.nodeLimit ?? budget),
      breakTies,
      start: 'choice' in start ? start.choice : start.recourse!,
      routings: options.map(({ routing }) => routing),
      value: uncappedValue(criterion, start.objectives),
      bound: isBound ? found.value : -Infinity,
    };
    const { direction } = options[parts[0]].routing;
    const held = tail && thresholds && { tail: { ...tail, thresholds } };
    return {
      kind: 'price',
      sample: { ...this.sample, ...(failed.length > 0 && { except: failed }) },
      requests: [{ design, direction, ...held, joint }],
    };
  }

  private assigned(
    { design, criterion, thresholds, found, options, parts }: Relaxed,
    served: readonly number[],
  ): ReturnType<typeof assign> {
    const { probabilities } = this;
    const first = firstStageObjectives(this.context.problem.firstStage, design);
    const scale =
      probabilities.reduce((sum, p) => sum + p, 0) /
      served.reduce((sum, s) => sum + probabilities[s], 0);
    const shares = options.map((pass) =>
      this.terms(pass, thresholds).map((series, i) =>
        Float64Array.from(served, (s) => scale * probabilities[s] * (series[s] - first[i])),
      ),
    );
    return assign(criterion, shares, first, { parts, slopes: found.direction });
  }

  /**
   * What a solve of this sample has found for the design, if that beats the passes. A search that stops
   * at a gap might not find it again, and would then seem to refute the solve.
   */
  private betterSolve(
    { design, criterion }: Relaxed,
    { objectives }: { objectives: Vector },
  ): Incumbent | undefined {
    if (!this.context.isOwnSample(this.sample)) return undefined;
    const precedes = precedence(criterion, objectives, SMALLEST_GAP);
    let best: Incumbent | undefined;
    for (const known of this.context.solved) {
      if (designKey(known.design) !== designKey(design)) continue;
      if (precedes(known.objectives, best?.objectives ?? objectives)) best = known;
    }
    return best;
  }

  private valuation(
    { design, criterion, options }: Relaxed,
    { requests: [{ tail }] }: EvaluationJob,
    answers: readonly ScenarioValue[],
  ): JointValuation {
    let next = 0;
    const solutions = Array.from(options[0].values[0], (value): ScenarioValue =>
      Number.isNaN(value) ? { status: 'infeasible' } : answers[next++],
    );
    const plain = criterion.goals.map((_, i) =>
      Float64Array.from(solutions, (one) => (one.status === 'optimal' ? one.objectives[i] : NaN)),
    );
    const objectives = this.objectives({ design, values: plain }, tail?.thresholds);
    const value = uncappedValue(criterion, objectives);
    const unproven = (answers[0].status === 'optimal' && answers[0].unproven) || 0;
    if (!this.essential) this.report(criterion, value, unproven);
    return { value, objectives, unproven, plain, solutions };
  }

  private report(criterion: Criterion, value: number, unproven: number): void {
    const { context } = this;
    const { methodNotice, settings } = context.config;
    if (methodNotice) context.warn(methodNotice);
    if (this.sample.set.kind === 'drawn') {
      context.warn(
        "To meet the goals, the integer recourse was chosen for a sample's scenarios together. " +
          'Their values are then not quite independent, so intervals are approximate.',
      );
    }
    if (unproven <= gapAllowance(criterion, value, settings.gap + AGREEMENT)) return;
    const gap = relativeGap(criterion, value, value - unproven);
    if (gap < Infinity) context.recourseGap = Math.max(context.recourseGap, gap);
  }
}
