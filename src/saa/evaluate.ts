/** Prices a given design on one sample. */
import type { Executor } from '../parallel/executor.js';
import type { TwoStageProblem } from '../problem/problem.js';
import type { SolveStatus } from '../problem/solver.js';
import { describeDesign, givenDesign } from './decisions.js';
import { findTarget } from './goals.js';
import { noTimeTo } from './limit.js';
import type { StudyOptions } from './options.js';
import { type Priced, Pricer } from './pricer.js';
import type { EvaluateResult, Study } from './results.js';
import { Run, Stopped } from './run.js';
import { distributions, failuresOf, servedOnlyWarning } from './score.js';
import { achievement, shown, statement } from './target.js';

export async function evaluateStudy(
  problem: TwoStageProblem,
  executor: Executor,
  options: StudyOptions,
): Promise<Study<EvaluateResult>> {
  const run = new Run(problem, executor, options);
  const design = givenDesign(problem.firstStage, options);
  const { target, lastOutcome } = await findTarget(run);
  if (lastOutcome) {
    run.warn(
      `The goals were not settled, so the design is priced for ${target.summary.objective} alone.`,
    );
  }

  const pricer = new Pricer(run, run.plan.sample);
  let priced: Priced | undefined;
  let status: SolveStatus;
  try {
    const request = { design, criterion: target.criterion, breakTies: true };
    [priced] = await pricer.price('Pricing the design', [request]);
    if (!priced.admissible) status = 'infeasible';
    else status = priced.unbounded ? 'unbounded' : (run.cutShort ?? 'optimal');
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    status = error.reason;
    run.warn(`${noTimeTo(error.reason, 'price the design on every scenario')}.`);
  }

  const failures = priced ? failuresOf(run, pricer, priced) : null;
  if (failures?.count) run.warn(servedOnlyWarning('The design', failures));
  const objective = shown(priced?.pricing?.value, target.sign);
  const result: EvaluateResult = {
    command: 'evaluate',
    status,
    objective,
    bound: objective,
    gap: objective === null ? null : 0,
    ...achievement(problem, target, priced?.pricing?.objectives),
    ...describeDesign(problem.firstStage, design),
    ...statement(problem, target),
    confidence: run.plan.confidence,
    estimates: priced ? distributions(run, pricer, priced) : null,
    failures,
    ...run.heading(),
  };
  return {
    result,
    priced: priced && pricer.recipe(priced),
    infeasibleSample:
      status === 'infeasible' && lastOutcome?.status === 'infeasible' ? pricer.sample : undefined,
  };
}
