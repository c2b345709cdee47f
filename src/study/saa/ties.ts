/** Which candidates the reference sample cannot tell from the chosen one. */
import { gapAllowance } from '../../problem/criterion.js';
import type { StudyContext } from '../context.js';
import { type Evaluation, weighted } from '../evaluation/design-evaluator.js';
import type { Vector } from '../options/decisions.js';
import type { Estimate } from '../results.js';
import { TIE } from '../statistics/dominance.js';
import { centred } from '../statistics/estimators.js';
import { scenarioEstimate, steepestSlopes } from '../statistics/score.js';
import type { PhaseState } from './phase-state.js';
import type { RoundSamples } from './samples.js';

/** Amounts this close, relatively, differ only by where two solves happened to stop. */
const SAME_AMOUNT = 1e-4;

/**
 * How much worse than the chosen design a candidate is, paired by reference scenario. The best of
 * several owes some of its lead to luck, so the intervals are widened to hold together (Bonferroni).
 */
export function excessOverChosen(
  context: StudyContext,
  { reference }: RoundSamples,
  { chosen, proposals = [], target: { criterion } }: PhaseState,
  evaluation: Evaluation,
): Estimate | undefined {
  if (!chosen?.valuation || !evaluation.valuation) return undefined;
  const [own, best] = [evaluation, chosen].map(({ values }) =>
    weighted(values, steepestSlopes(context, reference, criterion, values)),
  );
  const differences = own.map((value, s) => value - best[s]);
  if (differences.every(Number.isNaN)) return undefined;
  const excess = evaluation.valuation.value - chosen.valuation.value;
  const rivals = proposals.filter((one) => one.evaluation?.valuation).length - 1;
  const confidence = 1 - (1 - context.config.confidence) / Math.max(rivals, 1);
  return centred(scenarioEstimate(context, reference, differences, confidence), excess);
}

export function isTied({ chosen, target }: PhaseState, design: Vector, excess: Estimate): boolean {
  if (!chosen?.valuation || isSameDesign(design, chosen.design)) return false;
  const rounding = gapAllowance(target.criterion, chosen.valuation.value, TIE);
  return (excess.interval?.[0] ?? 0) <= rounding;
}

function isSameDesign(a: Vector, b: Vector): boolean {
  return a.every((value, j) => Math.abs(value - b[j]) <= SAME_AMOUNT * Math.abs(value));
}
