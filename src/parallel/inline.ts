import type { Executor, Job, JobResult, RunOptions } from '../jobs/executor.js';
import { runJob } from '../jobs/run-job.js';
import { stopReason, unstarted } from '../jobs/stopping.js';
import type { LpSolver } from '../lp/program.js';
import type { TwoStageProblem } from '../problem/problem.js';
import type { SolveControl } from '../problem/solver.js';
import { explainFailure } from './error-transport.js';

/** Runs jobs on the calling thread, which each of them blocks. */
export function inlineExecutor(problem: TwoStageProblem, lp: LpSolver): Executor {
  const runNow = async (job: Job, options: RunOptions): Promise<JobResult<Job>> => {
    const stopped = stopReason(options);
    if (stopped) return unstarted(job, stopped);
    const control: SolveControl = {
      deadline: options.deadline,
      stopReason: () => stopReason(options),
      onProgress: (progress) => options.onProgress?.(progress),
    };
    try {
      return await runJob(job, { problem, lp, control, reserve: options.reserve });
    } catch (error) {
      throw await explainFailure(error);
    }
  };
  let previous: Promise<unknown> = Promise.resolve();
  return {
    run<J extends Job>(job: J, options: RunOptions = {}) {
      const result = previous.then(() => runNow(job, options));
      previous = result.catch(() => undefined);
      return result as Promise<JobResult<J>>;
    },
  };
}
