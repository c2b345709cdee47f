/** Prices a given design on one sample. */
import type { Executor } from '../jobs/executor.js';
import type { TwoStageProblem } from '../problem/problem.js';
import type { SolveStatus } from '../problem/solver.js';
import { describeDesign, givenDesign } from './options/decisions.js';
import { findTarget } from './targets/goals.js';
import { noTimeTo } from './limit.js';
import type { StudyOptions } from './options/options.js';
import { type Priced, Pricer } from './evaluation/design-evaluator.js';
import type { EvaluateResult, Study } from './results.js';
import { Run, Stopped } from './context.js';
import { distributions, failuresOf, servedOnlyWarning } from './statistics/score.js';
import { achievement, shown, statement } from './targets/target.js';

/** Enough scenarios to time their statistics, and few enough to do so unnoticed. */
const TIMED_SCENARIOS = 50_000;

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
  let estimates: EvaluateResult['estimates'] = null;
  let status: SolveStatus;
  try {
    const request = { design, criterion: target.criterion, breakTies: true };
    [priced] = await pricer.price('Pricing the design', [request]);
    estimates = distributionsInTime(run, pricer, priced);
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
    estimates,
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

/** The statistics block the host, for seconds on millions of scenarios, so a part is timed first. */
function distributionsInTime(
  run: Run,
  pricer: Pricer,
  priced: Priced,
): EvaluateResult['estimates'] {
  if (pricer.size > TIMED_SCENARIOS) {
    const started = Date.now();
    const values = priced.values.map((series) => series.subarray(0, TIMED_SCENARIOS));
    distributions(run, pricer, { ...priced, values });
    const reason = run.limit.wouldOverrun(((Date.now() - started) * pricer.size) / TIMED_SCENARIOS);
    if (reason) {
      run.noteStop(reason);
      run.warn(`${noTimeTo(reason, 'work out the intervals and percentiles')}.`);
      return null;
    }
  }
  return distributions(run, pricer, priced);
}
