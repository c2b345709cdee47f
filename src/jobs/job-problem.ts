/** What a solver is given for a job: the model's problem, with what the job adds to it. */
import { requiring } from '../problem/first-stage.js';
import type { TwoStageProblem } from '../problem/problem.js';
import type { SolveSettings } from '../problem/solver.js';
import { linearForm } from '../problem/tail/linear-form.js';
import { oracleForm } from '../problem/tail/oracle-form.js';
import { thresholdCount } from '../problem/tail/thresholds.js';
import type { SolveJob } from './executor.js';

export function jobProblem(
  given: TwoStageProblem,
  { sample, settings, tail }: SolveJob,
): { problem: TwoStageProblem; settings: SolveSettings } {
  const problem = { ...given, firstStage: requiring(given.firstStage, settings.required) };
  if (!tail) return { problem: settings.required ? problem : given, settings };
  // Each solver finds a start's thresholds for itself.
  const thresholds = new Array<number>(thresholdCount(tail)).fill(0);
  const [starts, inherited] = [settings.starts, settings.inherited].map((designs) =>
    designs?.map((design) => [...design, ...thresholds]),
  );
  return {
    problem:
      settings.method === 'benders' ? oracleForm(problem, tail) : linearForm(problem, tail, sample),
    settings: { ...settings, starts, inherited },
  };
}
