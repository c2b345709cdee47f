import '../parallel/refuse-bundle.js';
import { HostFirst } from '../parallel/host-first.js';
import { threadsWithRoom } from '../parallel/threads/address-space.js';
import { availableCores } from '../parallel/threads/cores.js';
import { type PoolExecutor, ThreadPool } from '../parallel/threads/pool.js';
import { InputError } from '../problem/errors.js';
import type { ModelSpec, TwoStageProblem } from '../problem/problem.js';

export interface Runtime {
  readonly workers: number;
  /** @param problem The spec's, if the calling thread has it and may run its jobs. */
  open(spec: ModelSpec, problem?: TwoStageProblem): PoolExecutor;
  dispose(): Promise<void>;
}

export interface LazyRuntime extends Runtime {
  startThreads(): void;
}

/** Each thread holds its own HiGHS, so a mistyped count could exhaust the machine's memory. */
const MOST_WORKERS = 1024;

/** Starts the threads at once, so that they boot while the caller reads its input. */
export function createRuntime(options: { workers?: number } = {}): Runtime {
  return createPool(countThreads(options));
}

/** Runs jobs on the calling thread, and blocks it, until one proves long or the threads are started. */
export function createLazyRuntime(options: { workers?: number } = {}): LazyRuntime {
  const workers = countThreads(options);
  return new HostFirst(workers, () => createPool(workers));
}

function createPool(workers: number): ThreadPool {
  return new ThreadPool(new URL('./thread-entry.js', import.meta.url), workers);
}

function countThreads({ workers = availableCores() }: { workers?: number }): number {
  if (!Number.isInteger(workers) || workers < 1 || workers > MOST_WORKERS) {
    throw InputError.at(
      'workers',
      `expected a whole number from 1 to ${MOST_WORKERS}, got ${workers}`,
    );
  }
  return threadsWithRoom(workers);
}
