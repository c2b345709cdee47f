/** Turns the caller's starting designs into solutions of the stacked model. */
import { throwIfInterrupted } from '../lp/interruption.js';
import { LpFailure } from '../lp/program.js';
import type { Criterion } from '../problem/criterion.js';
import { cornerDirection } from '../problem/direction-search.js';
import { sampleMembers, scenarioSource } from '../problem/sample.js';
import { thresholdCount } from '../problem/tail/thresholds.js';
import { presolveStarts } from '../problem/tighten.js';
import {
  type Attempt,
  attempt,
  type AttemptOptions,
  type ScaledModel,
  type Task,
  withBetter,
} from './attempt.js';

/** The best start's solution, if any is feasible. It proves no bound. */
export function bestStart(
  task: Task,
  model: ScaledModel,
  criterion: Criterion,
  watch: AttemptOptions['watch'],
): Attempt {
  const { firstStage, tail } = task.problem;
  const [lower, upper] = [model.lower, model.upper].map((side) =>
    side.subarray(0, firstStage.names.length).map((bound, j) => bound * model.units[j]),
  );
  let best: Attempt = { status: 'unproven', bound: -Infinity, nodes: 0, doubts: [] };
  for (const design of presolveStarts(firstStage, { lower, upper }, task.settings.starts)) {
    try {
      const held = design.subarray(0, design.length - thresholdCount(tail));
      const recourse = task.known?.recourse ?? wholeRecourse(task, held, criterion);
      if (!recourse) continue;
      const found = attempt(task, fixedAt(model, held, recourse), criterion, { nodeLimit: 0 });
      best = withBetter(criterion, best, found);
      if (found.incumbent) watch?.(-Infinity, 0, found.incumbent);
      if (found.status === 'stopped') return { ...best, status: 'stopped' };
    } catch (error) {
      // The search does not need the start, and may never meet its program.
      if (!(error instanceof LpFailure)) throw error;
    }
  }
  return best;
}

/**
 * Values for the integers of each scenario, which are far easier to find one scenario at a time.
 * Empty if the recourse has none, and undefined if a scenario has no optimum.
 * @param x Without thresholds, which the model's own oracle does not know.
 */
function wholeRecourse(
  { problem, sample, lp }: Task,
  x: Float64Array,
  criterion: Criterion,
): Float64Array[] | undefined {
  if (!problem.integerRecourse) return [];
  const oracle = problem.createOracle(lp);
  const request = { x, direction: cornerDirection(criterion), want: 'solution' } as const;
  const recourse: Float64Array[] = [];
  for (const member of sampleMembers(problem, sample)) {
    throwIfInterrupted();
    const outcome = oracle.evaluate(problem.scenario(scenarioSource(member)), request);
    if (outcome.status !== 'optimal' || !outcome.solution) return undefined;
    recourse.push(outcome.solution.slice());
  }
  return recourse;
}

/** With the first stage and the integers of the recourse held, what is left is a linear program. */
function fixedAt(
  model: ScaledModel,
  design: Float64Array,
  recourse: readonly ArrayLike<number>[],
): ScaledModel {
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  design.forEach((value, j) => (lower[j] = upper[j] = value / model.units[j]));
  recourse.forEach((values, s) => {
    const from = model.columns - (recourse.length - s) * model.width;
    for (let j = from; j < from + model.width; j++) {
      if (model.integer[j]) lower[j] = upper[j] = Math.round(values[j - from]) / model.units[j];
    }
  });
  return { ...model, lower, upper, integer: new Int32Array(model.columns) };
}
