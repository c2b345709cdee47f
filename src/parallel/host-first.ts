/**
 * Runs short jobs on the calling thread, which spares a small solve the start of threads and HiGHS.
 * The first job that proves too long, or needs HiGHS, starts the threads and is repeated on them.
 * A job's result depends on the model and the job alone, so the repetition changes only the time.
 */
import { setImmediate } from 'node:timers/promises';
import type { Job, JobResult, RunOptions } from '../jobs/executor.js';
import { closedError, stopReason, unstarted, wasStopped } from '../jobs/stopping.js';
import type { ModelSpec, TwoStageProblem } from '../problem/problem.js';
import type { SolveControl, SolveOutcome } from '../problem/solver.js';
import type { PoolExecutor, ThreadPool } from './threads/pool.js';

export type Threads = Pick<ThreadPool, 'open' | 'dispose'>;

/** How long one job may block the thread, and so how late Ctrl-C may be heard. */
const LONGEST_JOB_MS = 750;
/** A nearer deadline, in such lengths, leaves no time for an attempt that may be in vain. */
const LEAST_JOBS_TO_DEADLINE = 4;

interface Attempt {
  isFinal: boolean;
  /** Of a solve that was given up: its best designs and bounds. */
  result?: JobResult<Job>;
}

export class HostFirst {
  private threads: Threads | undefined;
  private previous: Promise<unknown> = Promise.resolve();
  private disposed = false;

  constructor(
    readonly workers: number,
    private readonly createThreads: () => Threads,
    private readonly longestJob = LONGEST_JOB_MS,
  ) {}

  /** From here on, every job runs on the threads. */
  startThreads(): Threads {
    return (this.threads ??= this.createThreads());
  }

  /** @param problem What the spec describes. Without it, the threads start. */
  open(spec: ModelSpec, problem?: TwoStageProblem): PoolExecutor {
    if (this.threads || !problem) return this.startThreads().open(spec);
    let onThreads: PoolExecutor | undefined;
    let closed = false;
    const throwIfClosed = (): void => {
      if (closed || this.disposed) throw closedError();
    };
    const run = async (job: Job, options: RunOptions = {}): Promise<JobResult<Job>> => {
      const turn = this.previous.then(() => this.attempt(job, problem, options, throwIfClosed));
      this.previous = turn.catch(() => undefined);
      const { isFinal, result } = await turn;
      if (isFinal && result) return result;
      throwIfClosed();
      const repeated = await (onThreads ??= this.startThreads().open(spec)).run(job, options);
      if (!result || !wasStopped(job, repeated)) return repeated;
      return furthest(repeated as SolveOutcome[], result as SolveOutcome[]);
    };
    return {
      run: run as PoolExecutor['run'],
      close() {
        closed = true;
        onThreads?.close();
      },
    };
  }

  async dispose(): Promise<void> {
    this.disposed = true;
    await this.threads?.dispose();
  }

  private async attempt(
    job: Job,
    problem: TwoStageProblem,
    options: RunOptions,
    throwIfClosed: () => void,
  ): Promise<Attempt> {
    if (this.threads) return { isFinal: false };
    await hearSignals();
    throwIfClosed();
    const stopped = stopReason(options);
    if (stopped) return { isFinal: true, result: unstarted(job, stopped) };
    const timeLeft = (options.deadline ?? Infinity) - Date.now();
    const hasTime = timeLeft >= LEAST_JOBS_TO_DEADLINE * this.longestJob;
    const result = hasTime ? await this.runHere(job, problem, options) : undefined;
    if (result && !wasStopped(job, result)) return { isFinal: true, result };
    await hearSignals();
    throwIfClosed();
    if (options.signal?.aborted) {
      return { isFinal: true, result: result ?? unstarted(job, 'interrupted') };
    }
    this.startThreads();
    return { isFinal: false, result };
  }

  /** Undefined after any error. If it is the job's own, a thread meets it too, and reports it. */
  private async runHere(
    job: Job,
    problem: TwoStageProblem,
    options: RunOptions,
  ): Promise<JobResult<Job> | undefined> {
    const { runWithoutHighs } = await import('../jobs/run-job.js');
    const end = performance.now() + this.longestJob;
    const control: SolveControl = {
      stopReason: () => (performance.now() >= end ? 'interrupted' : undefined),
      onProgress: (progress) => options.onProgress?.(progress),
    };
    return runWithoutHighs(job, problem, control).catch(() => undefined);
  }
}

/** The event loop polls for signals between two rounds of immediates, not always before the first. */
async function hearSignals(): Promise<void> {
  await setImmediate();
  await setImmediate();
}

/** A repetition that is stopped early may not have caught up with the first attempt. */
function furthest(repeated: SolveOutcome[], first: SolveOutcome[]): SolveOutcome[] {
  return repeated.map((outcome, k) => {
    const { status, objective } = outcome;
    const isStopped = status === 'interrupted' || status === 'time-limit';
    if (!isStopped || first[k].objective >= objective) return outcome;
    return { ...first[k], status, cutShort: true };
  });
}
