import { setImmediate } from 'node:timers/promises';
import type { Executor, Job, JobResult, RunOptions } from '../jobs/executor.js';
import { closedError, Stopped, throwIfStopped, unstarted } from '../jobs/stopping.js';
import type { ModelSpec, TwoStageProblem } from '../problem/problem.js';
import { eachMember } from '../problem/sample.js';
import type { PreparedModel } from './model.js';

/** Closing it drops the jobs that are waiting. */
export type Opened = Executor & { close(): void };

/**
 * Opens a model on the workers. A sampler is a closure, which cannot cross to them, so each job's
 * scenarios are drawn here and sent as a list.
 */
export function openModel(
  runtime: { open(spec: ModelSpec, problem?: TwoStageProblem): Opened },
  { spec, problem, listing }: PreparedModel,
): Opened {
  if (!listing) return runtime.open(spec, problem);
  const opened = new Set<Opened>();
  let closed = false;
  let drawing: Promise<unknown> = Promise.resolve();
  return {
    async run<J extends Job>(job: J, options: RunOptions = {}): Promise<JobResult<J>> {
      const check = (): void => {
        if (closed) throw closedError();
        throwIfStopped(options);
      };
      // One draw at a time keeps the jobs in order.
      const listed = drawing.then(async () => {
        check();
        // Many short draws in a row would keep an abort from being heard.
        await setImmediate();
        return listing(eachMember(problem, job.sample), check);
      });
      drawing = listed.catch(() => undefined);
      let listedSpec: ModelSpec;
      try {
        listedSpec = await listed;
        check();
      } catch (error) {
        if (error instanceof Stopped) return unstarted(job, error.reason) as JobResult<J>;
        throw error;
      }
      const executor = runtime.open(listedSpec);
      opened.add(executor);
      try {
        return (await executor.run(
          { ...job, sample: { set: { kind: 'listed' } } },
          options,
        )) as JobResult<J>;
      } finally {
        opened.delete(executor);
        executor.close();
      }
    },
    close() {
      closed = true;
      for (const executor of opened) executor.close();
    },
  };
}
