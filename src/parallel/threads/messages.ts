/** What the pool and its threads say to each other. A thread has one task at a time. */
import type { MessagePort } from 'node:worker_threads';
import type { Job, JobResult } from '../../jobs/executor.js';
import type { Reserve } from '../../jobs/reserve.js';
import type { ModelSpec } from '../../problem/problem.js';
import type { Sample } from '../../problem/sample.js';
import type { SolveProgress } from '../../problem/solver.js';
import type { Tail } from '../../problem/tail/tail.js';
import type { PackedError } from '../error-transport.js';

export interface ThreadData {
  /** Nonzero once the current job is interrupted. A busy thread reads no messages. */
  interrupt: Int32Array;
}

export type Task =
  | {
      kind: 'job';
      job: Job;
      deadline?: number;
      reserve?: Reserve;
      /** Shared with the host: the latest bound of each criterion, since reports are thinned out. */
      bounds?: Float64Array;
      /** They lead to the threads that share the job's scenarios. */
      helpers: MessagePort[];
    }
  | { kind: 'help'; sample: Sample; tail?: Tail; leader: MessagePort };

export type ToThread =
  | { type: 'load'; model: number; spec: ModelSpec }
  | { type: 'free'; model: number }
  | { type: 'task'; model: number; task: Task };

/** A helper gives `unneeded` at once when the sample has too few scenarios for it. */
export type TaskResult = JobResult<Job> | 'helped' | 'unneeded';

export type FromThread =
  | { type: 'progress'; progress: SolveProgress }
  | { type: 'done'; result: TaskResult }
  | { type: 'failed'; error: PackedError }
  /** WebAssembly aborted: nothing that this thread computes can be trusted any more. */
  | { type: 'crashed'; cause: string };

/** The tail that a job's team must know of. */
export function tailOf(job: Job): Tail | undefined {
  return job.kind === 'solve' ? job.tail : undefined;
}
