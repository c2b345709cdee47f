/** Solves a study's scenarios once more at its design, this time keeping the solutions. */
import type { EvaluationJob, Executor, RunOptions, SparseSolution } from '../jobs/executor.js';
import { runInOrder } from '../jobs/run-in-order.js';
import { Stopped, throwIfStopped } from '../jobs/stopping.js';
import type { TwoStageProblem } from '../problem/problem.js';
import { type SampleMember, sampleMembers } from '../problem/sample.js';
import { type Limit, noTimeTo } from '../study/limit.js';
import type { EvaluatedDesign, Result } from '../study/results.js';

/** Small enough to share a sample between threads, large enough to make a job worth sending. */
const SCENARIOS_PER_JOB = 10;

/** What work on a finished study needs. */
export interface AfterStudy {
  problem: TwoStageProblem;
  executor: Executor;
  limit: Limit;
}

/** A design's recourse in one scenario: the solutions of some directions, mixed by weight. */
export interface ScenarioSolution {
  parts: (SparseSolution & { weight: number; objectives: number[] })[];
  duals?: Record<string, number>;
}

/** @param visit Called in the sample's order; without a solution if the design fails the scenario. */
export async function eachSolution(
  { problem, executor }: AfterStudy,
  { design, sample, mix, slopes, solutions }: EvaluatedDesign,
  { duals, ...options }: RunOptions & { duals?: boolean },
  visit: (member: SampleMember, solution?: ScenarioSolution) => void,
): Promise<void> {
  throwIfStopped(options);
  const { set, only } = sample;
  const members = sampleMembers(problem, { set, only });
  if (solutions) {
    return solutions.forEach((value, s) => {
      if (value.status !== 'optimal') return visit(members[s]);
      const { objectives, solution = { indices: [], values: [] } } = value;
      visit(members[s], { parts: [{ ...solution, objectives, weight: 1 }] });
    });
  }
  const requests = mix.map(({ direction, tail }, k) => ({
    design,
    direction,
    ...(tail && { tail }),
    ...(duals && k === 0 && { dualSlopes: slopes }),
  }));
  const jobs: EvaluationJob[] = [];
  const end = members[0].index + members.length;
  for (let from = members[0].index; from < end; from += SCENARIOS_PER_JOB) {
    const part = { set, only: { from, to: Math.min(from + SCENARIOS_PER_JOB, end) } };
    jobs.push({ kind: 'price', sample: part, requests, solutions: true });
  }
  let next = 0;
  await runInOrder(executor, jobs, options, (byDirection) => {
    for (const s of byDirection[0].keys()) {
      throwIfStopped(options);
      const values = byDirection.map((list) => list[s]);
      const solved = values.filter((value) => value.status === 'optimal');
      const parts = solved.map(({ objectives, solution = { indices: [], values: [] } }, k) => ({
        ...solution,
        objectives,
        weight: mix[k].weight,
      }));
      const isServed = solved.length === values.length;
      visit(members[next++], isServed ? { parts, duals: solved[0].duals } : undefined);
    }
  });
}

/**
 * Runs work that adds to a result. If a limit cuts it short, the result takes that limit's status.
 * @param task What was then left undone, for the warning.
 */
export async function addInOvertime(
  result: Result,
  limit: Limit,
  task: () => string,
  work: (options: RunOptions) => Promise<void>,
): Promise<void> {
  try {
    await limit.withOvertime(work);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    result.warnings.push(`${noTimeTo(error.reason, task())}.`);
    if (result.status !== 'infeasible' && result.status !== 'interrupted') {
      result.status = error.reason;
    }
  }
}
