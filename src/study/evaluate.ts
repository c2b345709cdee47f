/** Evaluates a given design on one sample. */
import type { Executor } from '../jobs/executor.js';
import { Stopped } from '../jobs/stopping.js';
import { type Criterion, gapAllowance, relativeGap } from '../problem/criterion.js';
import type { TwoStageProblem } from '../problem/problem.js';
import type { SolveStatus } from '../problem/solver.js';
import { AGREEMENT } from '../problem/tolerances.js';
import { StudyContext } from './context.js';
import { type Evaluation, DesignEvaluator } from './evaluation/design-evaluator.js';
import { bestThresholds } from './evaluation/thresholds.js';
import { noTimeTo } from './limit.js';
import { describeDesign, givenDesign } from './options/decisions.js';
import type { StudyOptions } from './options/options.js';
import type { EvaluateResult, Study } from './results.js';
import { histogramsOf } from './statistics/histograms.js';
import { distributions, failuresOf, servedOnlyWarning } from './statistics/score.js';
import { findTarget } from './targets/goals.js';
import { achievement, shown, statement } from './targets/target.js';

/** Enough scenarios to time their statistics, and few enough to do so unnoticed. */
const TIMED_SCENARIOS = 50_000;

type Spread = Pick<EvaluateResult, 'estimates' | 'histograms'>;

interface Proof {
  status: SolveStatus;
  bound: number;
  gap: number;
}

export async function evaluateStudy(
  problem: TwoStageProblem,
  executor: Executor,
  options: StudyOptions,
): Promise<Study<EvaluateResult>> {
  const context = new StudyContext(problem, executor, options);
  const design = givenDesign(problem.firstStage, options);
  const { target, lastOutcome } = await findTarget(context);
  if (lastOutcome) {
    context.warn(
      `The goals were not settled, so the design is evaluated for ${target.summary.objective} alone.`,
    );
  }

  const evaluator = new DesignEvaluator(context, context.config.sample);
  let evaluation: Evaluation | undefined;
  let spread: Spread = { estimates: null };
  let status: SolveStatus;
  let proof: Proof | undefined;
  try {
    const { criterion } = target;
    const { thresholds, bound } = await bestThresholds(context, evaluator, design, criterion);
    const request = { design, criterion, thresholds, breakTies: true };
    [evaluation] = await evaluator.evaluate('Pricing the design', [request]);
    spread = spreadInTime(context, evaluator, evaluation);
    proof = proofOf(context, criterion, evaluation, bound);
    if (!evaluation.admissible) status = 'infeasible';
    else
      status = evaluation.unbounded
        ? 'unbounded'
        : (context.cutShort ?? proof?.status ?? 'optimal');
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    status = error.reason;
    context.warn(`${noTimeTo(error.reason, 'evaluate the design on every scenario')}.`);
  }

  const failures = evaluation ? failuresOf(context, evaluator, evaluation) : null;
  if (failures?.count) context.warn(servedOnlyWarning('The design', failures));
  const objective = shown(evaluation?.valuation?.value, target.sign);
  const result: EvaluateResult = {
    command: 'evaluate',
    status,
    objective,
    bound: proof ? shown(proof.bound, target.sign) : objective,
    gap: objective === null ? null : shown(proof?.gap ?? 0),
    ...achievement(problem, target, evaluation?.valuation),
    ...describeDesign(problem.firstStage, design),
    ...statement(problem, target),
    confidence: context.config.confidence,
    ...spread,
    failures,
    ...context.heading(),
  };
  return {
    result,
    evaluated: evaluation && evaluator.evaluated(evaluation),
    infeasibleSample:
      status === 'infeasible' && lastOutcome?.status === 'infeasible'
        ? evaluator.sample
        : undefined,
  };
}

/**
 * Undefined if the value is exact. Integer recourse that is chosen for all scenarios together is not.
 * @param solved The bound of the solve that found the thresholds.
 */
function proofOf(
  { config: { settings } }: StudyContext,
  criterion: Criterion,
  { valuation }: Evaluation,
  solved: number | undefined,
): Proof | undefined {
  if (!valuation || (solved ?? valuation.unproven) === undefined) return undefined;
  const { value, unproven = 0 } = valuation;
  const bound = Math.min(solved ?? value - unproven, value);
  const isMet = value - bound <= gapAllowance(criterion, value, settings.gap + AGREEMENT);
  const open = settings.nodeLimit ? 'node-limit' : 'stalled';
  return { status: isMet ? 'optimal' : open, bound, gap: relativeGap(criterion, value, bound) };
}

/** The statistics block the host, for seconds on millions of scenarios, so a part is timed first. */
function spreadInTime(
  context: StudyContext,
  evaluator: DesignEvaluator,
  evaluation: Evaluation,
): Spread {
  const spreadOf = (part: Evaluation): Spread => ({
    estimates: distributions(context, evaluator, part),
    ...histogramsOf(context, evaluator, part),
  });
  if (evaluator.size > TIMED_SCENARIOS) {
    const started = Date.now();
    spreadOf({
      ...evaluation,
      plain: evaluation.plain.map((series) => series.subarray(0, TIMED_SCENARIOS)),
    });
    const reason = context.limit.wouldOverrun(
      ((Date.now() - started) * evaluator.size) / TIMED_SCENARIOS,
    );
    if (reason) {
      context.noteStop(reason);
      context.warn(`${noTimeTo(reason, 'work out the intervals and percentiles')}.`);
      return { estimates: null };
    }
  }
  return spreadOf(evaluation);
}
