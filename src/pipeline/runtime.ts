import '../parallel/refuse-bundle.js';
import { threadsWithRoom } from '../parallel/threads/address-space.js';
import { availableCores } from '../parallel/threads/cores.js';
import { ThreadPool } from '../parallel/threads/pool.js';
import { InputError } from '../problem/errors.js';

export type Runtime = Pick<ThreadPool, 'workers' | 'open' | 'dispose'>;

/** Each thread holds its own HiGHS, so a mistyped count could exhaust the machine's memory. */
const MOST_WORKERS = 1024;

/** Starts the threads at once, so that they boot while the caller reads its input. */
export function createRuntime(options: { workers?: number } = {}): Runtime {
  const { workers = availableCores() } = options;
  if (!Number.isInteger(workers) || workers < 1 || workers > MOST_WORKERS) {
    throw InputError.at(
      'workers',
      `expected a whole number from 1 to ${MOST_WORKERS}, got ${workers}`,
    );
  }
  return new ThreadPool(new URL('./thread-entry.js', import.meta.url), threadsWithRoom(workers));
}
