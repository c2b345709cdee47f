/** What every study needs while it runs: the executor, the clock, progress and warnings. */
import type {
  Executor,
  Job,
  JobResult,
  EvaluationJob,
  RunOptions,
  SolveJob,
} from '../jobs/executor.js';
import { runInOrder } from '../jobs/run-in-order.js';
import { throwIfStopped } from '../jobs/stopping.js';
import { relativeGap } from '../problem/criterion.js';
import type { TwoStageProblem } from '../problem/problem.js';
import type { Sample } from '../problem/sample.js';
import type {
  Solution,
  SolveOutcome,
  SolveProgress,
  SolveSettings,
  SolveStatus,
  StopReason,
} from '../problem/solver.js';
import type { Tail } from '../problem/tail/tail.js';
import { thresholdsIn } from '../problem/tail/thresholds.js';
import { doubtWarning } from './doubts.js';
import { Limit, noTimeTo } from './limit.js';
import { type StudyConfig, resolveOptions } from './options/config.js';
import { distinctDesigns } from './options/decisions.js';
import type { StudyOptions } from './options/options.js';
import { type LimitStatus, type Result, RESULT_FORMAT } from './results.js';
import { byObjective, shown, type Target } from './targets/target.js';

/** A caller that works before or after the study passes the `limit` that covers it all. */
export type LimitedOptions = StudyOptions & { limit?: Limit };

/** A study that meets several limits reports the last of these. */
const LIMITS: readonly LimitStatus[] = ['node-limit', 'time-limit', 'interrupted'];

export function isLimit(status: SolveStatus): status is LimitStatus {
  return LIMITS.some((limit) => limit === status);
}

const PROVEN: readonly SolveStatus[] = ['optimal', 'infeasible', 'unbounded'];

/** Some criteria to solve on one sample. */
export interface SolveRequest {
  sample: Sample;
  targets: readonly Pick<Target, 'criterion' | 'sign'>[];
  settings: Pick<SolveSettings, 'breakTies'> & Partial<SolveSettings>;
  /** The sample is one scenario, whose tail is its mean. */
  isCertain?: boolean;
  /** The passes of the final check, if one follows. Under a time limit the solve leaves time. */
  checkPasses?: number;
}

/** With a tail, the thresholds stand apart from the design. */
export type Incumbent = Solution & {
  thresholds?: number[];
  /** By scenario and column, where two objectives meet integer recourse. */
  recourse?: number[][];
};

export type Outcome = Omit<SolveOutcome, 'incumbent'> & { incumbent?: Incumbent };

type Heading = Pick<Result, 'format' | 'model' | 'settings' | 'sample' | 'warnings' | 'seconds'>;

export class StudyContext {
  readonly config: StudyConfig;
  readonly limit: Limit;
  /** Set once any solve has ended early, even if the study goes on. */
  cutShort?: LimitStatus;
  /** Solutions of the configuration's sample that come with their recourse. */
  readonly solved: Incumbent[] = [];
  /** The widest gap beyond the study's that a joint choice of integer recourse has left open. */
  recourseGap = 0;
  private readonly warnings: Set<string>;
  /** The widest gap at which a solve was called optimal. */
  private widenedGap = 0;
  private readonly started = performance.now();

  constructor(
    readonly problem: TwoStageProblem,
    private readonly executor: Executor,
    private readonly options: LimitedOptions,
  ) {
    this.config = resolveOptions(problem, options);
    this.warnings = new Set(this.config.warnings);
    this.limit = options.limit ?? new Limit(options);
  }

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  get onProgress(): StudyOptions['onProgress'] {
    return this.options.onProgress;
  }

  warn(sentence: string): void {
    this.warnings.add(sentence);
  }

  stopReason(): StopReason | undefined {
    return this.limit.stopReason();
  }

  throwIfStopped(): void {
    throwIfStopped(this.limit.search());
  }

  noteStop(reason: LimitStatus): void {
    this.cutShort = LIMITS.findLast((limit) => limit === reason || limit === this.cutShort);
  }

  /**
   * Solves one request on all threads, or many on one thread each.
   * @param share The part of the remaining time that they may take, so that later stages get some.
   */
  async solve(stage: string, requests: readonly SolveRequest[], share = 1): Promise<Outcome[][]> {
    const { start, tail, settings: shared, methodNotice } = this.config;
    if (methodNotice) this.warn(methodNotice);
    const jobs = requests.map(({ sample, targets, settings, isCertain }): SolveJob => {
      const criteria = targets.map(({ criterion }) => criterion);
      const starts = start && { starts: distinctDesigns([start, ...(settings.starts ?? [])]) };
      const all = { ...shared, ...settings, ...starts };
      return {
        kind: 'solve',
        sample,
        criteria,
        settings: all,
        ...(tail && !isCertain && { tail }),
      };
    });
    let outcomes: SolveOutcome[][];
    if (jobs.length === 1) {
      const [{ checkPasses }] = requests;
      const options =
        checkPasses && share === 1
          ? this.limit.searchBeforeCheck(checkPasses, jobs[0].settings.method)
          : this.limit.search(share);
      const onProgress = this.onProgress && this.solveListener(stage, requests[0]);
      outcomes = [await this.executor.run(jobs[0], { ...options, spread: true, onProgress })];
    } else outcomes = await this.runAll(stage, jobs, this.limit.search(share));
    outcomes.forEach((list, k) => list.forEach((outcome) => this.noteOutcome(outcome, jobs[k])));
    return outcomes.map((list, k) =>
      list.map((outcome) => this.remembered(this.apart(outcome, jobs[k].tail), jobs[k])),
    );
  }

  /** @throws Stopped at the time limit or an interruption, or after the overtime if `essential`. */
  async evaluate(
    stage: string,
    jobs: EvaluationJob[],
    essential: boolean,
  ): Promise<JobResult<EvaluationJob>[]> {
    const evaluateAll = (options: RunOptions): Promise<JobResult<EvaluationJob>[]> => {
      throwIfStopped(options);
      return this.runAll(stage, jobs, options);
    };
    return essential ? this.limit.withOvertime(evaluateAll) : evaluateAll(this.limit.search());
  }

  /** The fields that every result has. */
  heading(scenarios = this.config.scenarios): Heading {
    const { listed, seed, sampling, settings, cvar } = this.config;
    const { method, formulation, gap, fixed = [], required } = settings;
    const { objectives, firstStage } = this.problem;
    return {
      format: RESULT_FORMAT,
      model: { objectives: objectives.map(({ name, maximised }) => ({ name, maximised })) },
      settings: {
        method,
        ...(method === 'monolithic' && { formulation }),
        gap: Math.max(gap, this.widenedGap),
        fixed: Object.fromEntries(
          fixed.map(({ index, value }) => [firstStage.names[index], value]),
        ),
        ...(required && { required: required.map((set) => set.map((j) => firstStage.names[j])) }),
        ...(cvar && {
          cvar: { level: cvar.level, weights: byObjective(this.problem, (i) => cvar.weights[i]) },
        }),
      },
      sample: listed ? { sampling: 'listed', scenarios } : { sampling, scenarios, seed },
      warnings: [...this.warnings, ...this.recourseGapWarning()],
      seconds: this.seconds,
    };
  }

  /** Whether it is the one that `solve`, `evaluate` and `front` work on. */
  isOwnSample(sample: Sample): boolean {
    return JSON.stringify(sample) === JSON.stringify(this.config.sample);
  }

  private remembered(outcome: Outcome, { sample }: SolveJob): Outcome {
    const { incumbent } = outcome;
    if (incumbent?.recourse && this.isOwnSample(sample)) this.solved.push(incumbent);
    return outcome;
  }

  private recourseGapWarning(): string[] {
    if (this.recourseGap === 0) return [];
    const percent = Number((100 * this.recourseGap).toPrecision(2));
    return [
      'The search for the best integer recourse of a design ended with a gap of up to ' +
        `${percent}%. The figures can be reached, but the design may do that much better. ` +
        'A larger node limit lets the search go on.',
    ];
  }

  private apart(outcome: SolveOutcome, tail: Tail | undefined): Outcome {
    const { incumbent } = outcome;
    if (!tail || !incumbent) return outcome;
    const design = incumbent.design.slice(0, this.problem.firstStage.names.length);
    const thresholds = thresholdsIn(tail, incumbent.design);
    return { ...outcome, incumbent: { ...incumbent, design, thresholds } };
  }

  private noteOutcome(
    { status, cutShort, doubts = [], statistics, widenedGap = 0 }: SolveOutcome,
    { settings, tail }: SolveJob,
  ): void {
    if (status === 'unbounded' && tail?.weights.includes(1)) {
      this.warn(
        'The expected value is unbounded. That decides the status, even if the CVaR alone is not.',
      );
    }
    for (const doubt of doubts)
      this.warn(doubtWarning(this.problem, doubt, !PROVEN.includes(status)));
    this.widenedGap = Math.max(this.widenedGap, widenedGap);
    if (isLimit(status)) this.noteStop(status);
    const hasTies = settings.breakTies && this.problem.objectives.length > 1;
    const hasNoNodes = statistics.nodes >= (settings.nodeLimit ?? Infinity);
    if (status !== 'optimal' || !hasTies || !(cutShort || hasNoNodes)) return;
    const cause = cutShort
      ? noTimeTo(this.stopReason() ?? 'time-limit', 'break all ties')
      : 'The node limit may have left ties unbroken';
    this.warn(`${cause}: an equally good design may dominate.`);
  }

  private async runAll<J extends Job>(
    stage: string,
    jobs: J[],
    options: RunOptions,
  ): Promise<JobResult<J>[]> {
    const results: JobResult<J>[] = [];
    let done = -1;
    const count = (): void => {
      done++;
      this.onProgress?.({ kind: 'jobs', stage, done, total: jobs.length, seconds: this.seconds });
    };
    count();
    await runInOrder(this.executor, jobs, options, (result) => results.push(result), count);
    return results;
  }

  private solveListener(
    stage: string,
    { targets }: SolveRequest,
  ): (progress: SolveProgress) => void {
    const listener = ({ criterion: index, objective, bound, nodes, cuts }: SolveProgress): void => {
      const { criterion, sign } = targets[index];
      this.onProgress?.({
        kind: 'solve',
        stage,
        step: index + 1,
        steps: targets.length,
        objective: shown(objective, sign),
        bound: shown(bound, sign),
        gap: shown(relativeGap(criterion, objective, bound)),
        nodes,
        cuts,
        seconds: this.seconds,
      });
    };
    listener({
      criterion: 0,
      objective: Infinity,
      bound: -Infinity,
      nodes: 0,
      cuts: 0,
      seconds: 0,
    });
    return listener;
  }
}
