import type { Executor, Job, JobResult, RunOptions } from '../../jobs/executor.js';
import { stopReason, wasStopped } from '../../jobs/stopping.js';
import type { CheckpointStore } from './store.js';

/**
 * Answers a job from the store if it can, and stores every other job that runs to its end. A study
 * resumes by starting over: it asks for the same jobs, and gets the finished ones at once.
 */
export function checkpointExecutor(inner: Executor, store: CheckpointStore): Executor {
  return {
    async run<J extends Job>(job: J, options: RunOptions = {}) {
      // Reading a long study's evaluations takes time too, and a stopped study has no use for them.
      const isMoot = job.kind === 'price' && stopReason(options);
      const stored = !isMoot && (store.read(job) ?? readFiner(store, job));
      if (stored) return stored as JobResult<J>;
      const result = await inner.run(job, options);
      if (!wasStopped(job, result)) await store.write(job, result);
      return result;
    },
  };
}

/** A solve to the full gap answers one that may stop sooner. */
function readFiner(store: CheckpointStore, job: Job): JobResult<Job> | undefined {
  if (job.kind !== 'solve') return undefined;
  const { roughGap, inherited, ...settings } = job.settings;
  return (roughGap ?? inherited) ? store.read({ ...job, settings }) : undefined;
}
