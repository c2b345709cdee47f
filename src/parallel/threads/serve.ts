/** The program of a pool thread. */
import { parentPort, workerData } from 'node:worker_threads';
import { loadSolver, runJob } from '../../jobs/run-job.js';
import { stopReason } from '../../jobs/stopping.js';
import type { LpSolver } from '../../lp/program.js';
import { loadLpSolver } from '../../lp/solver.js';
import type { ModelSpec, TwoStageProblem } from '../../problem/problem.js';
import type { SolveControl } from '../../problem/solver.js';
import { oracleForm } from '../../problem/tail/oracle-form.js';
import { explainFailure, packError } from '../error-transport.js';
import { explainMemoryFailure } from './address-space.js';
import {
  type FromThread,
  tailOf,
  type Task,
  type TaskResult,
  type ThreadData,
  type ToThread,
} from './messages.js';
import { helpLeader, TeamEvaluator } from './team.js';

const PROGRESS_INTERVAL_MS = 100;

export function serveTasks(loadProblem: (spec: ModelSpec) => Promise<TwoStageProblem>): void {
  const problems = new Map<number, Promise<TwoStageProblem>>();
  const loadLp = (): Promise<LpSolver> =>
    loadLpSolver({ highsOnly: process.env.LSHAPED_LP === 'highs' });
  // Both load while the host still reads its input.
  let lp = inBackground(loadLp());
  void inBackground(loadSolver('benders'));

  const answer = async (model: number, task: Task): Promise<FromThread> => {
    try {
      const problem = await problems.get(model)!;
      // The memory that was lacking may have been held by a thread that has ended since.
      lp = lp.catch(loadLp);
      return { type: 'done', result: await runTask(task, problem, await lp) };
    } catch (thrown) {
      const error = explainMemoryFailure(thrown);
      if (isWebAssemblyAbort(error)) return { type: 'crashed', cause: String(error) };
      return { type: 'failed', error: packError(await explainFailure(error)) };
    }
  };

  parentPort?.on('message', (message: ToThread) => {
    const { type, model } = message;
    if (type === 'load') problems.set(model, inBackground(loadProblem(message.spec)));
    else if (type === 'free') problems.delete(model);
    else void answer(model, message.task).then(send);
  });
}

async function runTask(task: Task, problem: TwoStageProblem, lp: LpSolver): Promise<TaskResult> {
  if (task.kind === 'help')
    return helpLeader(oracleForm(problem, task.tail), task.sample, lp, task.leader);
  const { job, helpers, reserve } = task;
  const team =
    helpers.length > 0
      ? new TeamEvaluator(oracleForm(problem, tailOf(job)), job.sample, lp, helpers)
      : undefined;
  try {
    return await runJob(job, { problem, lp, control: controlOf(task), reserve, evaluator: team });
  } finally {
    team?.dismiss();
  }
}

function controlOf(task: Task & { kind: 'job' }): SolveControl {
  const { interrupt } = workerData as ThreadData;
  const limit = { deadline: task.deadline };
  let last = { time: -Infinity, criterion: -1 };
  return {
    ...limit,
    stopReason: () => (Atomics.load(interrupt, 0) ? 'interrupted' : stopReason(limit)),
    onProgress(progress) {
      const [time, { criterion, bound, incumbent }] = [performance.now(), progress];
      if (task.bounds) task.bounds[criterion] = bound;
      const isDue = time - last.time >= PROGRESS_INTERVAL_MS || criterion !== last.criterion;
      if (!isDue && !incumbent) return;
      last = { time, criterion };
      send({ type: 'progress', progress });
    },
  };
}

function send(message: FromThread): void {
  parentPort?.postMessage(message);
}

/** A rejection must wait for the task that needs the value, instead of ending the thread. */
function inBackground<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}

function isWebAssemblyAbort(error: unknown): boolean {
  if (error instanceof WebAssembly.RuntimeError) return true;
  return error instanceof Error && isWebAssemblyAbort(error.cause);
}
