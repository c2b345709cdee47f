/** How every executor treats a signal and a deadline. */
import { LshapedError } from '../problem/errors.js';
import type { SolveOutcome, StopReason } from '../problem/solver.js';
import { BestSoFar } from './best-so-far.js';
import type { Job, JobResult, RunOptions } from './executor.js';

/** A longer delay overflows setTimeout, which then fires at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;

/** Work that polls answers within milliseconds. HiGHS's search and a user's oracle may never. */
export const DEFAULT_GRACE_MS = 250;

/** A limit ended work that has no partial result. It unwinds a study to where it can report. */
export class Stopped extends LshapedError {
  constructor(readonly reason: StopReason) {
    super(reason);
  }
}

export function stopReason({ signal, deadline = Infinity }: RunOptions): StopReason | undefined {
  if (signal?.aborted) return 'interrupted';
  return deadline < Infinity && Date.now() >= deadline ? 'time-limit' : undefined;
}

export function throwIfStopped(options: RunOptions): void {
  const reason = stopReason(options);
  if (reason) throw new Stopped(reason);
}

interface Watch {
  checks: Set<() => void>;
  abortedAt?: number;
}

/** One listener per signal serves all its jobs: Node prints a warning beyond ten. */
const watches = new WeakMap<AbortSignal, Watch>();

function watchOf(signal: AbortSignal): Watch {
  const known = watches.get(signal);
  if (known) return known;
  const watch: Watch = { checks: new Set() };
  watches.set(signal, watch);
  const onAbort = (): void => {
    watch.abortedAt ??= Date.now();
    watch.checks.forEach((check) => check());
  };
  signal.addEventListener('abort', onAbort, { once: true });
  return watch;
}

/** When the signal was aborted, or first seen here if that was later. */
export function abortTime(signal: AbortSignal): number | undefined {
  const watch = watchOf(signal);
  return signal.aborted ? (watch.abortedAt ??= Date.now()) : undefined;
}

/** Calls `onStop` once, never synchronously, unless the returned function is called first. */
export function watchStop(options: RunOptions, onStop: (reason: StopReason) => void): () => void {
  const { signal, deadline = Infinity } = options;
  let timer: NodeJS.Timeout | undefined;
  const unwatch = (): void => {
    clearTimeout(timer);
    if (signal) watchOf(signal).checks.delete(check);
  };
  const arm = (): void => {
    const delay = signal?.aborted ? 0 : Math.max(deadline - Date.now(), 0);
    if (delay < Infinity) timer = setTimeout(check, Math.min(delay, LONGEST_DELAY_MS));
  };
  const check = (): void => {
    const reason = stopReason(options);
    if (!reason) return arm();
    unwatch();
    onStop(reason);
  };
  if (signal) watchOf(signal).checks.add(check);
  arm();
  return unwatch;
}

/** The result of a job that is stopped before it begins. @throws Stopped for an evaluation job. */
export function unstarted(job: Job, reason: StopReason): SolveOutcome[] {
  if (job.kind === 'price') throw new Stopped(reason);
  return new BestSoFar(job).outcomes(reason);
}

/** Such a result depends on the clock, so it must never stand in for another run of the job. */
export function wasStopped(job: Job, result: JobResult<Job>): boolean {
  return (
    job.kind === 'solve' &&
    (result as SolveOutcome[]).some(
      ({ status, cutShort }) => cutShort || status === 'interrupted' || status === 'time-limit',
    )
  );
}

export function closedError(): LshapedError {
  return new LshapedError('the solver was closed before this job finished');
}
