/** The baseline: the whole sample as one program for HiGHS. */
import { interruptible } from '../lp/interruption.js';
import type { MipOptions } from '../lp/mip/program.js';
import { type CheckedResult, solveMip, type Trust } from '../lp/mip/solve.js';
import { findSuspect } from '../lp/mip/trust.js';
import { presolve } from '../lp/presolve/presolve.js';
import { applyScales, chooseScales, nearestPowerOfTwo, typicalCost } from '../lp/scaling.js';
import {
  type Criterion,
  criterionValue,
  gapAllowance,
  tieBreakCriterion,
} from '../problem/criterion.js';
import { cornerDirection } from '../problem/direction-search.js';
import type { Doubt, SolveOutcome, Solver, SolveTask } from '../problem/solver.js';
import { AGREEMENT, ROUNDING, SMALLEST_GAP } from '../problem/tolerances.js';
import { type ExtensiveForm, withCriterion } from './extensive-form.js';
import { type StackedModel, stackScenarios } from './stacked-model.js';

/** A typical cost in the scaled program, well clear of HiGHS's dual tolerance. */
const TYPICAL_COST = 10;

interface ScaledModel extends StackedModel {
  /** Each column's unit in the model's own. */
  units: Float64Array;
  /** Presolve has found that no design exists. */
  isEmpty: boolean;
}

/** A solve in the criterion's own units. */
interface Attempt extends Pick<CheckedResult, 'status' | 'bound' | 'nodes'> {
  /** In the scaled model's units. */
  values?: Float64Array;
  incumbent?: SolveOutcome['incumbent'];
  rounding?: number;
  doubts: Doubt[];
}

/** `incumbent` is given only when it is new. */
type Watch = (bound: number, nodes: number, incumbent?: SolveOutcome['incumbent']) => void;

export const solveMonolithic: Solver = (task) => {
  const { problem, sample, settings, control } = task;
  const stacked = stackScenarios(problem, sample, settings.formulation, settings.fixed);
  const isEmpty = !presolve(stacked, stacked.integer);
  const scales = chooseScales(stacked, stacked.integer);
  applyScales(stacked, scales);
  const costs = stacked.costs.map((cost) => cost.map((value, j) => value * scales.columns[j]));
  const model = { ...stacked, costs, units: scales.columns, isEmpty };
  return interruptible(
    () => control.stopReason() !== undefined,
    () => task.criteria.map((criterion, index) => solveCriterion(task, model, criterion, index)),
  );
};

function solveCriterion(
  task: SolveTask,
  model: ScaledModel,
  criterion: Criterion,
  index: number,
): SolveOutcome {
  const { settings, control } = task;
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  const trace: SolveOutcome['trace'] = [];
  const watch: Watch = (bound, nodes, found) => {
    const before = trace.at(-1)?.objective ?? Infinity;
    const objective = Math.min(before, valueOf(criterion, found));
    const incumbent = objective < before ? found : undefined;
    if (incumbent) trace.push({ evaluations: 0, nodes, objective, bound });
    const progress = { objective, bound, nodes, cuts: 0, seconds: seconds(), incumbent };
    control.onProgress({ criterion: index, ...progress });
  };
  const result = minimise(task, model, criterion, watch);
  let { incumbent } = result;
  const tieBreak =
    settings.breakTies && result.status === 'optimal' && incumbent
      ? tieBreakCriterion(criterion, incumbent.objectives)
      : undefined;
  if (tieBreak) {
    watch(result.bound, result.nodes, incumbent);
    const second = attempt(task, model, tieBreak, () => {}, result.values, 'unimportant');
    incumbent = second.incumbent ?? incumbent;
  }

  const objective = valueOf(criterion, incumbent);
  const { nodes, rounding, doubts } = result;
  const bound = objective - result.bound <= (rounding ?? 0) ? objective : result.bound;
  trace.push({ evaluations: 0, nodes, objective, bound });
  const counts = { nodes, optimalityCuts: 0, feasibilityCuts: 0, evaluations: 0 };
  const ends = { unproven: 'stalled', stopped: control.stopReason() ?? 'time-limit' } as const;
  const { status } = result;
  return {
    status: status === 'unproven' || status === 'stopped' ? ends[status] : status,
    ...{ incumbent, objective, bound, rounding, doubts, trace },
    statistics: { ...counts, seconds: { total: seconds(), master: seconds() } },
  };
}

/** The point has already been held to its caps, as rows. */
function valueOf(criterion: Criterion, incumbent: SolveOutcome['incumbent']): number {
  const uncapped = { ...criterion, upper: cornerDirection(criterion) };
  return incumbent ? criterionValue(uncapped, incumbent.objectives) : Infinity;
}

/**
 * The goal rows are dense and slow HiGHS down. The plain weighted sum never exceeds the criterion,
 * and equals it while no goal is beaten, so `tight` tries that first.
 */
function minimise(
  task: SolveTask,
  model: ScaledModel,
  criterion: Criterion,
  watch: Watch,
): Attempt {
  const { formulation, gap } = task.settings;
  const { lower, upper } = criterion;
  const isGoal = !upper.includes(Infinity) && lower.some((slope, i) => slope < upper[i]);
  if (!isGoal || formulation === 'paper') return attempt(task, model, criterion, watch);

  const sum = attempt(task, model, { ...criterion, lower: upper }, watch);
  const value = valueOf(criterion, sum.incumbent);
  const bound = Math.max(sum.bound, 0);
  const closed = value - bound <= gapAllowance(criterion, value, gap + AGREEMENT / 10);
  if (sum.status === 'infeasible' || sum.status === 'stopped') return { ...sum, bound };
  if (sum.incumbent && closed) return { ...sum, status: 'optimal', bound };
  const exact = attempt(task, model, criterion, watch, sum.values);
  const kept = exact.incumbent ? exact : { ...sum, status: exact.status };
  return { ...kept, bound: Math.max(bound, exact.bound), nodes: sum.nodes + exact.nodes };
}

function attempt(
  { problem, settings, control, lp }: SolveTask,
  model: ScaledModel,
  criterion: Criterion,
  watch: Watch,
  start?: Float64Array,
  given?: Trust,
): Attempt {
  if (model.isEmpty) return { status: 'infeasible', bound: Infinity, nodes: 0, doubts: [] };
  const program = withCriterion(model, criterion);
  const unit = nearestPowerOfTwo(typicalCost(program.cost) / TYPICAL_COST);
  const valueAt = (scaled: number): number => scaled * unit - criterion.gapOffset;
  program.cost = program.cost.map((cost) => cost / unit);
  // With the offset in the objective, the program's relative gap is the criterion's.
  program.offset = (program.offset + criterion.gapOffset) / unit;
  const size = problem.firstStage.names.length;
  const incumbentAt = (values?: Float64Array): SolveOutcome['incumbent'] =>
    values && {
      design: Array.from(values.subarray(0, size), (value, j) => value * model.units[j] + 0),
      objectives: model.costs.map((cost, i) =>
        cost.reduce((sum, c, j) => sum + c * values[j], model.offsets[i]),
      ),
    };
  const padded = new Float64Array(program.columns);
  if (start) padded.set(start.subarray(0, model.columns));
  const place = program.integer.includes(1) ? suspectPlace(program, size) : undefined;
  let seen: Float64Array | undefined;
  const options: MipOptions = {
    relativeGap: Math.max(settings.gap, SMALLEST_GAP),
    start: start && padded,
    deadline: control.deadline ?? Infinity,
    watch({ best, bound, nodes }) {
      watch(valueAt(bound), nodes, best?.values === seen ? undefined : incumbentAt(best?.values));
      seen = best?.values;
    },
  };
  const result = solveMip(program, lp, options, given ?? (place ? 'suspect' : 'trusted'));
  const { status, best, nodes } = result;
  const doubts: Doubt[] = place || result.refuted ? [{ kind: 'highs', place }] : [];
  if (status === 'unproven' && result.wentTooDeep) doubts.push({ kind: 'depth' });
  else if (status === 'unproven' && doubts.length === 0) doubts.push({ kind: 'numbers' });
  return {
    ...{ status, nodes, doubts },
    bound: valueAt(result.bound),
    values: best?.values,
    incumbent: incumbentAt(best?.values),
    rounding: best && ROUNDING * best.terms * unit,
  };
}

function suspectPlace(program: ExtensiveForm, firstStage: number): string | undefined {
  const suspect = findSuspect(program, firstStage);
  if (!suspect) return undefined;
  const { kind, row, column } = suspect;
  const names = [
    ...(column === undefined ? [] : [`column ${program.columnName(column)}`]),
    ...(row === undefined ? [] : [`row ${program.rowName(row)}`]),
  ];
  return `the ${kind} of ${names.join(' in ')}`;
}
