import { solveBenders } from '../../src/benders/solve.ts';
import { validateInstance } from '../../src/formats/network/validation/validate.ts';
import { jobProblem } from '../../src/jobs/job-problem.ts';
import { loadLpSolver } from '../../src/lp/solver.ts';
import { solveMonolithic } from '../../src/monolithic/solve.ts';
import { buildLayout } from '../../src/network/instance/build-layout.ts';
import { networkProblem } from '../../src/network/problem.ts';
import { ShareEvaluator } from '../../src/problem/sample-evaluator.ts';

export const lp = await loadLpSolver();

export const LISTED = { set: { kind: 'listed' } };

export const drawn = (size, seed = 'test') => ({
  set: { kind: 'drawn', seed, purpose: 'test', replication: 0, size, method: 'monte-carlo' },
});

export const problemOf = (instance) => networkProblem(buildLayout(validateInstance(instance)));

/** Solves on this thread, exactly unless a gap is given. */
export function solveAll(model, criteria, { sample = LISTED, control, task, tail, ...given } = {}) {
  const defaults = { method: 'benders', formulation: 'tight', gap: 0, breakTies: true };
  const { problem, settings } = jobProblem(model, {
    sample,
    tail,
    settings: { ...defaults, ...given },
  });
  const solver = settings.method === 'monolithic' ? solveMonolithic : solveBenders;
  return solver({
    problem,
    sample,
    criteria,
    lp,
    settings,
    control: { stopReason: () => undefined, onProgress() {}, ...control },
    evaluator: new ShareEvaluator(problem, sample, lp),
    ...task,
  });
}

export const solve = (problem, criterion, options) => solveAll(problem, [criterion], options)[0];
