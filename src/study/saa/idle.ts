/**
 * The safest design of a large network often opens everything, since opening carries no risk. Closing
 * what the whole reference sample leaves idle keeps its value, and makes its cost mean something.
 */
import type { EvaluationJob } from '../../jobs/executor.js';
import { hasLargeRecourse } from '../../problem/large-recourse.js';
import { effectiveBounds, isDesign, requiring } from '../../problem/first-stage.js';
import type { StudyContext } from '../context.js';
import type { DesignEvaluator, Evaluation } from '../evaluation/design-evaluator.js';
import type { Vector } from '../options/decisions.js';
import { TIE } from '../statistics/dominance.js';
import type { PhaseState } from './phase-state.js';

const SCENARIOS_PER_JOB = 25;

/** Replaces the phase's chosen design, if its criterion is blind to what opening costs. */
export async function closeIdle(
  context: StudyContext,
  stage: string,
  reference: DesignEvaluator,
  phase: PhaseState,
): Promise<void> {
  const { problem } = context;
  const { chosen, target } = phase;
  const { criterion } = target;
  const isBlind = problem.firstStage.costs.every(
    (cost, i) => criterion.upper[i] === 0 || !cost.some(Boolean),
  );
  if (!chosen?.valuation || !isBlind || !problem.decisionOf || !hasLargeRecourse(problem)) return;
  const design = withoutIdle(
    context,
    chosen.design,
    await inUse(context, stage, reference, chosen),
  );
  if (!design) return;
  const request = { design, criterion, thresholds: chosen.thresholds, breakTies: false };
  const [evaluation] = await reference.evaluate(stage, [request]);
  const { value } = chosen.valuation;
  const isAsGood = (evaluation.valuation?.value ?? Infinity) <= value + TIE * Math.abs(value);
  if (!isAsGood || evaluation.failed.length > chosen.failed.length) return;
  phase.proposals?.push({ design, count: 0, evaluation });
  phase.chosen = evaluation;
}

async function inUse(
  context: StudyContext,
  stage: string,
  { sample, size }: DesignEvaluator,
  { design, valuation }: Evaluation,
): Promise<Set<number | undefined>> {
  const requests = valuation!.mix.map(({ direction, tail }) => ({ design, direction, tail }));
  const jobs: EvaluationJob[] = [];
  for (let from = 0; from < size; from += SCENARIOS_PER_JOB) {
    const only = { from, to: Math.min(from + SCENARIOS_PER_JOB, size) };
    jobs.push({ kind: 'price', sample: { set: sample.set, only }, requests, solutions: true });
  }
  const used = new Set<number | undefined>();
  for (const value of (await context.evaluate(stage, jobs, false)).flat(2)) {
    if (value.status !== 'optimal') continue;
    for (const index of value.solution?.indices ?? []) used.add(context.problem.decisionOf!(index));
  }
  return used;
}

/** Undefined if nothing can be closed. */
function withoutIdle(
  { problem, config }: StudyContext,
  design: Vector,
  used: ReadonlySet<number | undefined>,
): Vector | undefined {
  const stage = requiring(problem.firstStage, config.settings.required);
  const bounds = effectiveBounds(stage, config.settings.fixed);
  let trimmed = design;
  design.forEach((value, j) => {
    const without = value === 1 && !used.has(j) && trimmed.with(j, 0);
    if (without && isDesign(stage, bounds, without)) trimmed = without;
  });
  return trimmed === design ? undefined : trimmed;
}
