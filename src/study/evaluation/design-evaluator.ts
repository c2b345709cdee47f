/** Evaluates designs on one sample, cold, and never solves a scenario twice for the same request. */
import type { EvaluationJob, ScenarioValue } from '../../jobs/executor.js';
import type { Criterion } from '../../problem/criterion.js';
import { DirectionSearch, valueDesign, type Valuation } from '../../problem/direction-search.js';
import { firstStageObjectives } from '../../problem/first-stage.js';
import { type Sample, sampleProbabilities, setStrata } from '../../problem/sample.js';
import type { Strata } from '../../problem/strata.js';
import type { StudyContext } from '../context.js';
import { designKey, type Vector } from '../options/decisions.js';
import type { EvaluatedDesign } from '../results.js';

/** Jobs are the unit of checkpoints and queues, so their shape depends on the sample alone. */
const CHUNKS = { aim: 20, fewestScenarios: 5, mostScenarios: 100, mostRequests: 16 };

export interface EvaluationRequest {
  design: Vector;
  criterion: Criterion;
  /** False when only the criterion's value matters, which takes fewer passes. */
  breakTies: boolean;
  /** Give up on a design as soon as it is known to fail more often than the configuration allows. */
  mustBeAdmissible?: boolean;
}

export interface Evaluation {
  design: Vector;
  /** The indices of the scenarios that it cannot serve, and their share of the probability. */
  failed: number[];
  failureRate: number;
  admissible: boolean;
  unbounded: boolean;
  /** Over the scenarios that are served. Absent if it is unbounded, serves none or was given up. */
  valuation?: Valuation;
  /** By objective and scenario, under `valuation.mix`; NaN where a scenario is not served. */
  values: Float64Array[];
}

/** One design in one direction, on the first `known` scenarios. */
interface Pass {
  design: Vector;
  direction: Vector;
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
    let active = requests.flatMap((request, index) => {
      const seen = this.wholePasses.get(designKey(request.design));
      if (seen && this.isHopeless(request, (results[index] = this.service(seen)))) return [];
      const search = (request.breakTies ? valueDesign : valueWithoutTies)(request.criterion);
      const pass = this.pass(request.design, search.next().value as Vector);
      return [{ request, index, search, pass }];
    });
    while (active.length > 0) {
      const passes = active.map(({ pass }) => pass);
      await this.complete(stage, passes, this.size);
      active = active.filter((entry) => {
        const { request, index, search, pass } = entry;
        const service = (results[index] = this.service(pass));
        if (this.isHopeless(request, service)) return false;
        const step = search.next(pass.unbounded ? undefined : this.expectation(pass));
        if (step.done) results[index] = this.withValuation(service, step.value);
        else entry.pass = this.pass(request.design, step.value);
        return !step.done;
      });
    }
    return results;
  }

  /** The objectives of designs in fixed directions, on about the first `count` scenarios. */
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
    return { design, sample: this.sample, mix: valuation.mix, slopes: valuation.direction };
  }

  private isHopeless(request: EvaluationRequest, { admissible, failureRate }: Evaluation): boolean {
    return failureRate === 1 || (request.mustBeAdmissible === true && !admissible);
  }

  private pass(design: Vector, slopes: Vector): Pass {
    const direction = normalised(slopes);
    const key = `${direction.join()}|${designKey(design)}`;
    let pass = this.passes.get(key);
    if (!pass) {
      const values = direction.map(() => new Float64Array(this.size).fill(NaN));
      this.passes.set(key, (pass = { design, direction, known: 0, unbounded: false, values }));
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
      requests: batch.map(({ design, direction }) => ({ design, direction })),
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
    return { design, failed, failureRate, admissible, unbounded, values };
  }

  /** Probabilities count as written, and the first stage counts once whatever they add up to. */
  private expectation({ design, values }: Pass): number[] {
    return firstStageObjectives(this.context.problem.firstStage, design).map((first, i) => {
      let [recourse, served] = [0, 0];
      this.probabilities.forEach((probability, s) => {
        if (Number.isNaN(values[i][s])) return;
        recourse += probability * (values[i][s] - first);
        served += probability;
      });
      return first + recourse * (this.total / served);
    });
  }

  private withValuation(service: Evaluation, found: Valuation | undefined): Evaluation {
    if (!found) return { ...service, unbounded: true };
    const parts = found.mix.map((part) => ({
      ...part,
      pass: this.pass(service.design, part.direction),
    }));
    const values = service.values.map((series, i) =>
      series.map((_, s) =>
        parts.reduce((sum, { pass, weight }) => sum + weight * pass.values[i][s], 0),
      ),
    );
    const mix = parts.map(({ pass, weight }) => ({ direction: pass.direction, weight }));
    return { ...service, unbounded: false, values, valuation: { ...found, mix } };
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

function record(pass: Pass, from: number, answers: readonly ScenarioValue[]): void {
  answers.forEach((answer, k) => {
    if (answer.status === 'infeasible') return;
    pass.unbounded ||= answer.status === 'unbounded';
    pass.values.forEach((series, i) => {
      series[from + k] = answer.status === 'optimal' ? answer.objectives[i] : -Infinity;
    });
  });
}
