/** Turns the caller's starting designs into solutions of the stacked model. */
import { LpFailure } from '../lp/program.js';
import type { Criterion } from '../problem/criterion.js';
import type { SolveTask } from '../problem/solver.js';
import { thresholdCount } from '../problem/tail/thresholds.js';
import { presolveStarts } from '../problem/tighten.js';
import {
  type Attempt,
  attempt,
  type AttemptOptions,
  type ScaledModel,
  withBetter,
} from './attempt.js';

/** The best start's solution, if any is feasible. It proves no bound. */
export function bestStart(
  task: SolveTask,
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
      const found = attempt(task, fixedAt(model, held), criterion, { nodeLimit: 0 });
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

/** With the first stage held, what is left is a linear program. */
function fixedAt(model: ScaledModel, design: Float64Array): ScaledModel {
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  design.forEach((value, j) => (lower[j] = upper[j] = value / model.units[j]));
  return { ...model, lower, upper, integer: new Int32Array(model.columns) };
}
