/** The baseline: the whole sample as one program for HiGHS. */
import { SMALLEST_BIG_M } from '../lp/mip/trust.js';
import { presolve } from '../lp/presolve/presolve.js';
import { applyScales, chooseScales } from '../lp/scaling.js';
import { type Criterion, gapAllowance, tieBreakCriterion } from '../problem/criterion.js';
import type { SolveOutcome } from '../problem/solver.js';
import { AGREEMENT } from '../problem/tolerances.js';
import {
  type Attempt,
  attempt,
  type AttemptOptions,
  closes,
  type Incumbent,
  isLimited,
  type ScaledModel,
  type Task,
  valueOf,
  withBetter,
} from './attempt.js';
import { stackScenarios } from './stacked-model.js';
import { bestStart } from './starts.js';

const INFEASIBLE: Attempt = { status: 'infeasible', bound: Infinity, nodes: 0, doubts: [] };

type Outcome = SolveOutcome & { incumbent?: Incumbent };

export function solveMonolithic(task: Task): Outcome[] {
  const model = scaledModel(task);
  return task.criteria.map((criterion, index) => solveCriterion(task, model, criterion, index));
}

/** Undefined if presolve finds that there is no design. */
function scaledModel({ problem, sample, settings }: Task): ScaledModel | undefined {
  const model = stackScenarios(problem, sample, settings.formulation, settings.fixed);
  const scales = chooseScales(model, model.integer);
  applyScales(model, scales);
  if (!presolve(model, model.integer, SMALLEST_BIG_M)) return undefined;
  const costs = model.costs.map((cost) => cost.map((value, j) => value * scales.columns[j]));
  return { ...model, costs, units: scales.columns };
}

function solveCriterion(
  task: Task,
  model: ScaledModel | undefined,
  criterion: Criterion,
  index: number,
): Outcome {
  const { settings, control } = task;
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  const trace: SolveOutcome['trace'] = [];
  const watch: AttemptOptions['watch'] = (bound, nodes, found) => {
    const before = trace.at(-1)?.objective ?? Infinity;
    const objective = Math.min(before, valueOf(criterion, found));
    const incumbent = objective < before ? found : undefined;
    if (incumbent) trace.push({ evaluations: 0, nodes, objective, bound });
    const progress = { objective, bound, nodes, cuts: 0, seconds: seconds(), incumbent };
    control.onProgress({ criterion: index, ...progress });
  };
  const { nodeLimit = Infinity } = settings;
  const result = model
    ? minimiseFromStarts(task, model, criterion, { watch, nodeLimit })
    : INFEASIBLE;
  const { rounding, doubts } = result;
  const isClosed = result.status === 'node-limit' && closes(criterion, result, settings.gap);
  const status = isClosed ? 'optimal' : result.status;
  let { incumbent, nodes } = result;
  const tieBreak =
    settings.breakTies && status === 'optimal' && incumbent
      ? tieBreakCriterion(criterion, incumbent.objectives)
      : undefined;
  if (model && tieBreak) {
    watch(result.bound, nodes, incumbent);
    const second = attempt(task, model, tieBreak, {
      start: result.values,
      nodeLimit: nodeLimit - nodes,
      skipsProof: true,
    });
    nodes += second.nodes;
    incumbent = second.incumbent ?? incumbent;
  }

  const objective = valueOf(criterion, incumbent);
  const bound = objective - result.bound <= (rounding ?? 0) ? objective : result.bound;
  trace.push({ evaluations: 0, nodes, objective, bound });
  const counts = { nodes, optimalityCuts: 0, feasibilityCuts: 0, evaluations: 0 };
  const ends = { unproven: 'stalled', stopped: control.stopReason() ?? 'time-limit' } as const;
  return {
    status: status === 'unproven' || status === 'stopped' ? ends[status] : status,
    ...{ incumbent, objective, bound, rounding, doubts, trace },
    statistics: { ...counts, seconds: { total: seconds(), master: seconds() } },
  };
}

function minimiseFromStarts(
  task: Task,
  model: ScaledModel,
  criterion: Criterion,
  options: AttemptOptions,
): Attempt {
  const start = bestStart(task, model, criterion, options.watch);
  if (start.status === 'stopped') return start;
  const proven = task.known && { ...start, bound: task.known.bound };
  if (proven && closes(criterion, proven, task.settings.gap))
    return { ...proven, status: 'optimal' };
  const found = minimise(task, model, criterion, { ...options, start: start.values });
  if (found.status === 'unbounded' || !start.incumbent) return found;
  const best = withBetter(criterion, found, start);
  const value = valueOf(criterion, start.incumbent);
  const allowance = Math.max(gapAllowance(criterion, value, AGREEMENT), start.rounding ?? 0);
  if (found.bound <= value + allowance) return best;
  // A design below the bound refutes it, and any verdict that rests on it.
  const status = isLimited(found) ? found.status : 'unproven';
  return { ...best, status, bound: -Infinity, doubts: [...found.doubts, { kind: 'numbers' }] };
}

/**
 * The goal rows are dense and slow HiGHS down. The plain weighted sum never exceeds the criterion,
 * and equals it while no goal is beaten, so `tight` tries that first.
 */
function minimise(
  task: Task,
  model: ScaledModel,
  criterion: Criterion,
  options: AttemptOptions,
): Attempt {
  const { formulation, gap } = task.settings;
  const { lower, upper } = criterion;
  const isGoal = !upper.includes(Infinity) && lower.some((slope, i) => slope < upper[i]);
  if (!isGoal || formulation === 'paper') return attempt(task, model, criterion, options);

  const plain = attempt(task, model, { ...criterion, lower: upper }, options);
  const sum = { ...plain, bound: Math.max(plain.bound, 0) };
  if (sum.status === 'infeasible' || isLimited(sum)) return sum;
  if (closes(criterion, sum, gap)) return { ...sum, status: 'optimal' };
  const nodeLimit = options.nodeLimit - sum.nodes;
  const exact = attempt(task, model, criterion, { ...options, start: sum.values, nodeLimit });
  const kept = withBetter(criterion, exact, sum);
  return { ...kept, bound: Math.max(sum.bound, exact.bound), nodes: sum.nodes + exact.nodes };
}
