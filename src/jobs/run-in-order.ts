import type { Executor, Job, JobResult, RunOptions } from './executor.js';

/** Enough to keep any number of machines busy, and few enough to withdraw in a moment. */
const MOST_PENDING_JOBS = 1024;

/**
 * Runs any number of jobs, and hands over each result in the jobs' order while later ones are still
 * running. It rejects at the first failure, whichever job has it.
 * @param onEnd Called as each job ends, in any order.
 */
export async function runInOrder<J extends Job>(
  executor: Executor,
  jobs: readonly J[],
  options: RunOptions,
  take: (result: JobResult<J>) => void,
  onEnd?: () => void,
): Promise<void> {
  let [next, hasFailed] = [0, false];
  let taken: Promise<void> = Promise.resolve();
  const run = async (job: J): Promise<JobResult<J>> => {
    const result = await executor.run(job, options);
    if (!hasFailed) onEnd?.();
    return result;
  };
  const runInTurn = async (): Promise<void> => {
    while (next < jobs.length && !hasFailed) {
      taken = Promise.all([run(jobs[next++]), taken]).then(([result]) => take(result));
      await taken;
    }
  };
  try {
    await Promise.all(Array.from({ length: Math.min(jobs.length, MOST_PENDING_JOBS) }, runInTurn));
  } catch (error) {
    hasFailed = true;
    throw error;
  }
}
