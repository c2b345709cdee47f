/** The thresholds of a design that no solve has given any. */
import type { Criterion } from '../../problem/criterion.js';
import { needsThresholds } from '../../problem/tail/tail.js';
import type { StudyContext } from '../context.js';
import type { Vector } from '../options/decisions.js';
import type { DesignEvaluator } from './design-evaluator.js';

/** A solve keeps its scenarios in memory, which an evaluation does not: so many, or their variables. */
const MOST = { scenarios: 10_000, variables: 2e7 };
const FEWEST_SCENARIOS = 500;
/** With integer recourse the solve is one search over the integers of all its scenarios. */
const MOST_INTEGER_SCENARIOS = 100;

export interface BestThresholds {
  thresholds?: Vector;
  /** With integer recourse: proven for the design's value at any thresholds, or else −∞. */
  bound?: number;
}

/**
 * The best on the evaluator's served scenarios. Absent if an evaluation finds them by itself, as it
 * does where one objective counts.
 */
export async function bestThresholds(
  context: StudyContext,
  evaluator: DesignEvaluator,
  design: Vector,
  criterion: Criterion,
): Promise<BestThresholds> {
  const { tail } = context.config;
  if (!tail || !needsThresholds(tail, criterion.upper)) return {};
  const stage = 'Finding the thresholds of the tails';
  const { failed, failureRate, unbounded } = await evaluator.test(stage, design, criterion);
  if (failureRate === 1 || unbounded) return {};
  const affordable = Math.floor(MOST.variables / (context.problem.recourseSize ?? 1));
  const isInteger = context.problem.integerRecourse !== undefined;
  const count = isInteger
    ? MOST_INTEGER_SCENARIOS
    : Math.max(FEWEST_SCENARIOS, Math.min(MOST.scenarios, affordable));
  const isPart = evaluator.isPlain && evaluator.size > count && failed[count - 1] !== count - 1;
  if (isPart) {
    context.warn(
      `The tails' thresholds were chosen on the first ${count.toLocaleString('en-US')} scenarios, ` +
        'so the design may do slightly better than its figures.',
    );
  }
  const request = {
    sample: {
      ...evaluator.sample,
      ...(isPart && { only: { from: 0, to: count } }),
      ...(failed.length > 0 && { except: failed }),
    },
    targets: [{ criterion, sign: 1 }],
    settings: {
      method: isInteger ? 'monolithic' : 'benders',
      // The search for the recourse at these thresholds gets the other half.
      gap: isInteger ? context.config.settings.gap / 2 : 0,
      breakTies: false,
      starts: [design],
      fixed: design.map((value, index) => ({ index, value })),
      required: undefined,
    },
  } as const;
  const [[{ incumbent, bound }]] = await context.solve(stage, [request]);
  const proven = isPart || !incumbent ? -Infinity : bound;
  return { thresholds: incumbent?.thresholds, ...(isInteger && { bound: proven }) };
}
