/** The thresholds of a design that no solve has given any. */
import type { Criterion } from '../../problem/criterion.js';
import { needsThresholds } from '../../problem/tail/tail.js';
import type { StudyContext } from '../context.js';
import type { Vector } from '../options/decisions.js';
import type { DesignEvaluator } from './design-evaluator.js';

/**
 * The best on the evaluator's served scenarios. Undefined if an evaluation finds them by itself, as it
 * does where one objective counts.
 */
export async function bestThresholds(
  context: StudyContext,
  evaluator: DesignEvaluator,
  design: Vector,
  criterion: Criterion,
): Promise<Vector | undefined> {
  const { tail } = context.config;
  if (!tail || !needsThresholds(tail, criterion.upper)) return undefined;
  const stage = 'Finding the thresholds of the tails';
  const { failed, failureRate, unbounded } = await evaluator.test(stage, design, criterion);
  if (failureRate === 1 || unbounded) return undefined;
  const request = {
    sample: { ...evaluator.sample, ...(failed.length > 0 && { except: failed }) },
    targets: [{ criterion, sign: 1 }],
    settings: {
      method: 'benders',
      gap: 0,
      breakTies: false,
      starts: [design],
      fixed: design.map((value, index) => ({ index, value })),
      required: undefined,
    },
  } as const;
  const [[{ incumbent }]] = await context.solve(stage, [request]);
  return incumbent?.thresholds;
}
