/** Evaluates designs on one sample, cold, and never solves a scenario twice for the same request. */
import {
  type EvaluationJob,
  isCoupled,
  type Routing,
  type ScenarioValue,
} from '../../jobs/executor.js';
import { type Criterion, criterionValue } from '../../problem/criterion.js';
import {
  cornerDirection,
  DirectionSearch,
  valueDesign,
  type Valuation,
} from '../../problem/direction-search.js';
import { InputError } from '../../problem/errors.js';
import { firstStageObjectives } from '../../problem/first-stage.js';
import { type Sample, sampleProbabilities, setStrata } from '../../problem/sample.js';
import type { Strata } from '../../problem/strata.js';
import { needsThresholds } from '../../problem/tail/tail.js';
import type { StudyContext } from '../context.js';
import { designKey, type Vector } from '../options/decisions.js';
import type { EvaluatedDesign } from '../results.js';
import { type Blends, blendsOf, expectation, type TailFigures } from '../statistics/blends.js';
import { JointEvaluator, type Relaxed } from './joint-evaluator.js';

/** Jobs are the unit of checkpoints and queues, so their shape depends on the sample alone. */
const CHUNKS = { aim: 20, fewestScenarios: 5, mostScenarios: 100, mostRequests: 16 };

export interface EvaluationRequest {
  design: Vector;
  criterion: Criterion;
  /** False when only the criterion's value matters, which takes fewer passes. */
  breakTies: boolean;
  /** Give up on a design as soon as it is known to fail more often than the configuration allows. */
  mustBeAdmissible?: boolean;
  /** With a tail: those for which the scenarios are solved. Default: the first pass's own. */
  thresholds?: Vector;
  /** Value the blends at those thresholds too, and not at this sample's own, which flatter them. */
  holdsThresholds?: boolean;
}

export interface Evaluation {
  design: Vector;
  /** The indices of the scenarios that it cannot serve, and their share of the probability. */
  failed: number[];
  failureRate: number;
  admissible: boolean;
  unbounded: boolean;
  /** Over the scenarios that are served. Absent if it is unbounded, serves none or was given up. */
  valuation?: Omit<Valuation, 'mix'> &
    Pick<EvaluatedDesign, 'mix' | 'solutions'> & {
      tail?: TailFigures;
      /** With `solutions`: how far the value may lie above the design's least. */
      unproven?: number;
    };
  /** By objective and scenario, under `valuation.mix`; NaN where a scenario is not served. */
  plain: Float64Array[];
  /** The same or, with a tail, their terms in the blends. */
  values: Float64Array[];
  /** With a tail: the thresholds of `values`. */
  thresholds?: Vector;
}

/** One design in one direction, on the first `known` scenarios. */
interface Pass {
  design: Vector;
  direction: Vector;
  /** Present if the solutions depend on them. */
  thresholds?: Vector;
  known: number;
  unbounded: boolean;
  values: Float64Array[];
}

type Directions = Generator<Vector, Valuation | undefined, Vector | undefined>;

export class DesignEvaluator {
  readonly strata?: Strata;
  readonly probabilities: Float64Array;
  private readonly total: number;
  private readonly chunk: number;
  private readonly passes = new Map<string, Pass>();
  /** Which scenarios a design fails does not depend on the direction, so any whole pass tells. */
  private readonly wholePasses = new Map<string, Pass>();
  /** Present if solutions cannot be mixed. */
  private readonly joint?: JointEvaluator;

  /** @param essential Whether to go on evaluating after the time limit or an interruption. */
  constructor(
    private readonly context: StudyContext,
    readonly sample: Sample,
    private readonly essential = false,
  ) {
    this.probabilities = sampleProbabilities(context.problem, sample);
    this.strata = setStrata(context.problem, sample.set);
    this.total = this.probabilities.reduce((sum, probability) => sum + probability, 0);
    const even = Math.ceil(this.size / CHUNKS.aim);
    this.chunk = Math.min(Math.max(even, CHUNKS.fewestScenarios), CHUNKS.mostScenarios);
    if (isCoupled(context.problem))
      this.joint = new JointEvaluator(context, sample, this.probabilities, essential);
  }

  get size(): number {
    return this.probabilities.length;
  }

  get listed(): boolean {
    return this.sample.set.kind === 'listed';
  }

  /** Whether the scenarios are independent draws of equal weight. */
  get isPlain(): boolean {
    return !this.listed && !this.strata;
  }

  /** Runs the direction searches of all requests in step, so that they share jobs. */
  async evaluate(stage: string, requests: readonly EvaluationRequest[]): Promise<Evaluation[]> {
    const results: Evaluation[] = [];
    const relaxed = new Map<number, Relaxed>();
    let active = requests.flatMap((request, index) => {
      const seen = this.wholePasses.get(designKey(request.design));
      if (seen && this.isHopeless(request, (results[index] = this.service(seen)))) return [];
      const search = (request.breakTies ? valueDesign : valueWithoutTies)(request.criterion);
      const { design, thresholds } = request;
      const pass = this.pass(design, search.next().value as Vector, thresholds);
      return [{ request, index, search, pass, thresholds, used: [pass] }];
    });
    while (active.length > 0) {
      const passes = active.map(({ pass }) => pass);
      await this.complete(stage, passes, this.size);
      active = active.filter((entry) => {
        const { request, index, search, pass, used } = entry;
        const service = (results[index] = this.service(pass));
        if (this.isHopeless(request, service)) return false;
        const blends = pass.unbounded ? undefined : this.blends(request, pass.values);
        entry.thresholds ??= blends?.thresholds;
        const { thresholds } = entry;
        const point = pass.unbounded
          ? undefined
          : (this.joint?.objectives(pass, thresholds) ??
            blends?.objectives ??
            this.expectations(pass));
        const step = search.next(point);
        if (this.joint && step.done && step.value) {
          const passes = used.filter(({ unbounded }) => !unbounded);
          const parts = step.value.mix.map(({ direction }) =>
            passes.indexOf(passIn(used, direction)),
          );
          const options = passes.map((one) => ({ ...one, routing: this.routing(one) }));
          relaxed.set(index, { ...request, thresholds, found: step.value, options, parts });
        }
        if (step.done) results[index] = this.withValuation(request, service, used, step.value);
        else used.push((entry.pass = this.pass(request.design, step.value, entry.thresholds)));
        return !step.done;
      });
    }
    const solved = await this.joint?.solve(stage, [...relaxed.values()]);
    [...relaxed].forEach(([index, { found }], k) => {
      if (!solved?.[k]) return;
      const { plain, ...own } = solved[k];
      const valuation = { ...found, ...own, mix: [] };
      results[index] = this.blended(requests[index], results[index], plain, valuation);
    });
    return results;
  }

  /** Which scenarios a design fails, without a valuation. */
  async test(stage: string, design: Vector, criterion: Criterion): Promise<Evaluation> {
    const known = this.wholePasses.get(designKey(design));
    const pass = known ?? this.pass(design, cornerDirection(criterion));
    await this.complete(stage, [pass], this.size);
    return this.service(pass);
  }

  /** The plain objectives of designs in fixed directions, on about the first `count` scenarios. */
  async preview(
    stage: string,
    requests: readonly { design: Vector; direction: Vector }[],
    count: number,
  ): Promise<Float64Array[][]> {
    const end = Math.min(this.size, Math.ceil(count / this.chunk) * this.chunk);
    const passes = requests.map(({ design, direction }) => this.pass(design, direction));
    await this.complete(stage, passes, end);
    return passes.map(({ values }) => values.map((series) => series.subarray(0, end)));
  }

  /** What a caller needs to find the same recourse solutions again. */
  evaluated({ design, valuation }: Evaluation): EvaluatedDesign | undefined {
    if (!valuation) return undefined;
    const { mix, solutions, direction: slopes } = valuation;
    return { design, sample: this.sample, mix, slopes, ...(solutions && { solutions }) };
  }

  private isHopeless(request: EvaluationRequest, { admissible, failureRate }: Evaluation): boolean {
    return failureRate === 1 || (request.mustBeAdmissible === true && !admissible);
  }

  private pass(design: Vector, slopes: Vector, given?: Vector): Pass {
    const direction = normalised(slopes);
    const { tail } = this.context.config;
    const thresholds = tail && needsThresholds(tail, direction) ? given : undefined;
    const key = `${direction.join()}|${designKey(design)}|${thresholds?.join()}`;
    let pass = this.passes.get(key);
    if (!pass) {
      const values = direction.map(() => new Float64Array(this.size).fill(NaN));
      this.passes.set(
        key,
        (pass = { design, direction, thresholds, known: 0, unbounded: false, values }),
      );
    }
    return pass;
  }

  private async complete(stage: string, wanted: Pass[], end: number): Promise<void> {
    const passes = [...new Set(wanted)].filter(({ known }) => known < end);
    if (passes.length === 0) return;
    const batches: { from: number; to: number; passes: Pass[] }[] = [];
    for (let from = 0; from < end; from += this.chunk) {
      const to = Math.min(from + this.chunk, end);
      const missing = passes.filter(({ known }) => known <= from);
      for (let k = 0; k < missing.length; k += CHUNKS.mostRequests) {
        batches.push({ from, to, passes: missing.slice(k, k + CHUNKS.mostRequests) });
      }
    }
    const jobs = batches.map(({ from, to, passes: batch }): EvaluationJob => ({
      kind: 'price',
      sample: { set: this.sample.set, only: { from, to } },
      requests: batch.map((pass) => ({ design: pass.design, ...this.routing(pass) })),
    }));
    const answers = await this.context.evaluate(stage, jobs, this.essential);
    batches.forEach(({ from, passes: batch }, job) => {
      batch.forEach((pass, k) => record(pass, from, answers[job][k]));
    });
    for (const pass of passes) {
      pass.known = end;
      if (end === this.size && !pass.unbounded) this.wholePasses.set(designKey(pass.design), pass);
    }
  }

  private service({ design, values, unbounded }: Pass): Evaluation {
    // A listed scenario of probability zero binds a solve of the list, but no sample can hold it.
    const counts = (s: number): boolean => this.context.config.listed || this.probabilities[s] > 0;
    const failed = [...values[0].keys()].filter((s) => Number.isNaN(values[0][s]) && counts(s));
    const failureRate = this.isPlain
      ? failed.length / this.size
      : failed.reduce((sum, s) => sum + this.probabilities[s], 0) / this.total;
    const allowed = this.context.config.maxFailureRate;
    const admissible = failed.length === 0 || (allowed > 0 && failureRate <= allowed);
    return { design, failed, failureRate, admissible, unbounded, plain: values, values };
  }

  private routing({ direction, thresholds }: Pass): Routing {
    const { tail } = this.context.config;
    return { direction, ...(tail && thresholds && { tail: { ...tail, thresholds } }) };
  }

  private expectations({ design, values }: Pass): number[] {
    return firstStageObjectives(this.context.problem.firstStage, design).map((first, i) =>
      expectation(values[i], this.probabilities, first),
    );
  }

  /** A whole list is no sample, so its own thresholds are the true ones. */
  private blends(request: EvaluationRequest, values: Float64Array[]): Blends | undefined {
    const { problem, config } = this.context;
    if (!config.cvar) return undefined;
    const first = firstStageObjectives(problem.firstStage, request.design);
    const held = request.holdsThresholds && !this.listed ? request.thresholds : undefined;
    return blendsOf(config.cvar, values, { probabilities: this.probabilities, first }, held);
  }

  private withValuation(
    request: EvaluationRequest,
    service: Evaluation,
    used: readonly Pass[],
    found: Valuation | undefined,
  ): Evaluation {
    if (!found) {
      if (service.admissible) this.refuseWeightlessDescent(service.values[0]);
      return { ...service, unbounded: true };
    }
    const parts = found.mix.map(({ direction, weight }) => ({
      weight,
      pass: passIn(used, direction),
    }));
    const plain = service.values.map((series, i) =>
      series.map((_, s) =>
        parts.reduce((sum, { pass, weight }) => sum + weight * pass.values[i][s], 0),
      ),
    );
    const mix = parts.map(({ pass, weight }) => ({ ...this.routing(pass), weight }));
    return this.blended(request, service, plain, { ...found, mix });
  }

  /** Such a scenario leaves the expectation bounded, and has no solution that could be reported. */
  private refuseWeightlessDescent(values: Float64Array): void {
    const unbounded = [...values.keys()].filter((s) => values[s] === -Infinity);
    if (unbounded.length === 0 || unbounded.some((s) => this.probabilities[s] > 0)) return;
    throw InputError.at(
      `scenario ${unbounded[0] + 1}`,
      'its probability is 0 and its recourse is unbounded; bound the recourse, or leave the scenario out',
    );
  }

  private blended(
    request: EvaluationRequest,
    service: Evaluation,
    plain: Float64Array[],
    found: NonNullable<Evaluation['valuation']>,
  ): Evaluation {
    const evaluation = { ...service, unbounded: false, plain, values: plain };
    const blends = this.blends(request, plain);
    if (!blends) return { ...evaluation, valuation: found };
    // The blend of a mix is no more than the mix of the blends, and may be less.
    const { terms, thresholds, objectives, ...tail } = blends;
    const own = criterionValue(request.criterion, objectives);
    const value = own < Infinity ? own : found.value;
    const valuation = { ...found, value, objectives, tail };
    return { ...evaluation, values: terms, thresholds, valuation };
  }
}

/** Each scenario's objectives, weighted by `slopes` and added up. */
export function weighted(values: readonly Float64Array[], slopes: Vector): Float64Array {
  return values[0].map((_, s) => slopes.reduce((sum, slope, i) => sum + slope * values[i][s], 0));
}

/** Like `valueDesign`, without the passes that break ties. */
function* valueWithoutTies(criterion: Criterion): Directions {
  const search = new DirectionSearch(criterion);
  let direction: Vector | undefined;
  while ((direction = search.next())) {
    const point = yield direction;
    if (point === undefined) return undefined;
    search.add(direction, point);
  }
  return search.result();
}

/** Directions that differ only in length have the same solutions, so they share one pass. */
function normalised(direction: Vector): Vector {
  const length = Math.max(...direction.map(Math.abs));
  return direction.map((slope) => slope / length + 0);
}

function passIn(passes: readonly Pass[], direction: Vector): Pass {
  const key = normalised(direction).join();
  return passes.find((pass) => pass.direction.join() === key)!;
}

function record(pass: Pass, from: number, answers: readonly ScenarioValue[]): void {
  answers.forEach((answer, k) => {
    if (answer.status === 'infeasible') return;
    pass.unbounded ||= answer.status === 'unbounded';
    pass.values.forEach((series, i) => {
      series[from + k] = answer.status === 'optimal' ? answer.objectives[i] : -Infinity;
    });
  });
}
