/**
 * The time limit and the abort signal of one call. The search ends at the limit. What describes
 * its design may take some overtime: the final check, a network's flows, a diagnosis.
 */
import type { RunOptions } from '../jobs/executor.js';
import { abortTime, stopReason, watchStop } from '../jobs/stopping.js';
import type { SolveSettings, StopReason } from '../problem/solver.js';
import type { StudyOptions } from './options/options.js';

/** A call ends within this share of its limit, or this many milliseconds, whichever is more. */
const ALLOWANCE = { share: 0.1, least: 1000 };
/** Parts of the allowance. The rest is for ending the threads and printing the result. */
const GRACE = 0.25;
const OVERTIME = 0.55;
/** The search keeps all but this share of the limit, however long the final check may take. */
const MOST_RESERVED = 0.2;

export class Limit {
  /** Passes over the sample that the caller will add to the study, for which it must leave time. */
  laterPasses = 0;
  private readonly signal: AbortSignal | undefined;
  private readonly deadline: number | undefined;

  /** @param started In milliseconds since the epoch, as all times here are. */
  constructor(
    { timeLimit, signal }: Pick<StudyOptions, 'timeLimit' | 'signal'>,
    private readonly started = Date.now(),
  ) {
    this.signal = signal;
    this.deadline = timeLimit === undefined ? undefined : started + 1000 * timeLimit;
    // From here on, the moment of an abort is noted.
    if (signal) abortTime(signal);
  }

  stopReason(): StopReason | undefined {
    return stopReason({ signal: this.signal, deadline: this.deadline });
  }

  /** For jobs that end at the limit, or after their `share` of the time that is left. */
  search(share = 1): RunOptions {
    const { signal, deadline } = this;
    const grace = (): number => GRACE * this.allowance(Date.now());
    return {
      signal,
      deadline: deadline && deadline - (1 - share) * (deadline - Date.now()),
      grace,
    };
  }

  /** For a solve that may take all the time but that of its final check, of so many passes. */
  searchBeforeCheck(passes: number, method: SolveSettings['method']): RunOptions {
    const { deadline, started } = this;
    if (deadline === undefined) return this.search();
    const overtime = OVERTIME * this.allowance(deadline);
    const most = MOST_RESERVED * (deadline - started);
    // It makes no pass that could be timed, and its thread may have to be ended and replaced.
    if (method === 'monolithic')
      return { ...this.search(), deadline: deadline - Math.min(overtime, most) };
    // Half of the overtime is kept against an estimate that is too low.
    const reserve = { passes: passes + this.laterPasses, spare: overtime / 2, most };
    return { ...this.search(), reserve };
  }

  /** Runs work whose jobs, given these options, end when the overtime does. */
  async withOvertime<T>(work: (options: RunOptions) => Promise<T>): Promise<T> {
    const { signal } = this;
    const late = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const countDown = (): void => {
      const left = this.overtimeEnd(signal && abortTime(signal)) - Date.now();
      if (left <= 0) late.abort();
      else if (left < Infinity) timer ??= setTimeout(() => late.abort(), left);
    };
    const unwatch = watchStop({ signal }, countDown);
    countDown();
    try {
      const deadline = this.overtimeEnd(this.deadline);
      return await work({ signal: late.signal, deadline, local: this.stopReason() !== undefined });
    } finally {
      unwatch();
      clearTimeout(timer);
    }
  }

  /** The limit that work would overrun, overtime included, if it took so many milliseconds. */
  wouldOverrun(milliseconds: number): StopReason | undefined {
    const end = Date.now() + milliseconds;
    if (end > this.overtimeEnd(this.signal && abortTime(this.signal))) return 'interrupted';
    return end > this.overtimeEnd(this.deadline) ? 'time-limit' : undefined;
  }

  /** An abort counts as a limit that passes at that moment. */
  private overtimeEnd(limit = Infinity): number {
    return Math.max(limit, this.started) + OVERTIME * this.allowance(limit);
  }

  private allowance(limit: number): number {
    return Math.max(ALLOWANCE.share * (limit - this.started), ALLOWANCE.least);
  }
}

/** Begins a warning, such as "The time limit left no time to check the design". */
export function noTimeTo(reason: StopReason, task: string): string {
  return `The ${reason === 'time-limit' ? 'time limit' : 'interruption'} left no time to ${task}`;
}
