/** Scores the front's designs as the study scores its own, so that the two can be compared. */
import type { Criterion } from '../../problem/criterion.js';
import type { StudyContext } from '../context.js';
import type { EvaluationRequest } from '../evaluation/design-evaluator.js';
import type { Point } from '../front.js';
import { designKey } from '../options/decisions.js';
import type { FreshScore } from '../results.js';
import { failuresOf } from '../statistics/score.js';
import { expectedFigures } from '../targets/target.js';
import type { PhaseState } from './phase-state.js';
import type { RoundSamples } from './samples.js';

/** One for each point. A design that a phase has chosen is never ruled out. */
export async function scoreFront(
  context: StudyContext,
  { reference, fresh }: RoundSamples,
  phases: readonly PhaseState[],
  points: readonly Point[],
): Promise<FreshScore[]> {
  const { problem, config } = context;
  const stage = 'Front: scoring';
  if (problem.integerRecourse && !config.listed) {
    context.warn(
      "On the fresh sample the front's designs are scored at a fixed rate between the objectives. " +
        'With integer recourse no rate need lead to the point itself, so a score may lie at another part of the front.',
    );
  }
  const requests = points.map((point): EvaluationRequest => ({
    design: point.design,
    criterion: config.listed ? point.probe.criterion : tradeOffOf(point),
    thresholds: point.thresholds,
    breakTies: true,
  }));
  // Without a tail the reference sample is only asked what fails, which no direction changes.
  const [{ criterion }] = requests;
  const tested = await reference.evaluate(
    stage,
    config.tail
      ? requests
      : requests.map(({ design }) => ({ design, criterion, breakTies: false })),
  );
  const scored = await fresh.evaluate(
    stage,
    requests.map((request, k) => ({
      ...request,
      ...(!config.listed && { thresholds: tested[k].thresholds, holdsThresholds: true }),
    })),
  );
  const chosen = new Set(phases.map(({ scored: own }) => own && designKey(own.design)));
  return scored.map((evaluation, k) => ({
    ...expectedFigures(problem, evaluation.valuation),
    failures: failuresOf(context, fresh, evaluation),
    ruledOut:
      !(evaluation.admissible && tested[k].admissible) && !chosen.has(designKey(evaluation.design)),
  }));
}

/** A cap means nothing on another sample, but the rate at which the point trades the objectives does. */
function tradeOffOf({ probe, direction }: Point): Criterion {
  const slopes =
    probe.cap === undefined ? probe.criterion.lower : (direction ?? probe.criterion.lower);
  return { goals: slopes.map(() => 0), lower: slopes, upper: slopes, gapOffset: 0 };
}
