/** Solves the stacked model under one criterion, and turns the answer back into the model's units. */
import type { MipOptions } from '../lp/mip/program.js';
import { type CheckedResult, solveMip } from '../lp/mip/solve.js';
import { findSuspect } from '../lp/mip/trust.js';
import { LpFailure } from '../lp/program.js';
import { nearestPowerOfTwo, typicalCost } from '../lp/scaling.js';
import { type Criterion, criterionValue, gapAllowance } from '../problem/criterion.js';
import { cornerDirection } from '../problem/direction-search.js';
import { hasFittedQuantities } from '../problem/integer-recourse.js';
import type { Doubt, Solution, SolveTask } from '../problem/solver.js';
import { AGREEMENT, ROUNDING, SMALLEST_GAP } from '../problem/tolerances.js';
import { cappedCosts, withoutCapped } from './capped-costs.js';
import { type ExtensiveForm, withCriterion } from './extensive-form.js';
import type { StackedModel } from './stacked-model.js';

/** A typical cost in the scaled program, well clear of HiGHS's dual tolerance. */
const TYPICAL_COST = 10;

/** The caps on prices that are tried before the prices themselves. */
const CAPS = [1e2, 1e6];

export interface Task extends Omit<SolveTask, 'evaluator'> {
  /** For a first stage that is held: a feasible recourse by scenario, and a bound proven elsewhere. */
  known?: { recourse: readonly ArrayLike<number>[]; bound: number };
}

interface JointSolution extends Solution {
  /** By scenario and column. Present if the design alone does not tell how to reach `objectives`. */
  recourse?: number[][];
}

export type Incumbent = JointSolution | undefined;

export interface ScaledModel extends StackedModel {
  /** Each column's unit in the model's own. */
  units: Float64Array;
}

export interface Attempt extends Pick<CheckedResult, 'status' | 'bound' | 'nodes'> {
  /** In the scaled model's units. */
  values?: Float64Array;
  incumbent?: Incumbent;
  rounding?: number;
  doubts: Doubt[];
}

export interface AttemptOptions {
  /** `incumbent` is given only when it is new. */
  watch?: (bound: number, nodes: number, incumbent?: Incumbent) => void;
  start?: Float64Array;
  /** For all of the attempt's searches together. */
  nodeLimit: number;
  /** Any better solution will do, and nothing is spent on a proof. */
  skipsProof?: boolean;
}

/** The point has already been held to its caps, as rows. */
export function valueOf(criterion: Criterion, incumbent: Incumbent): number {
  const uncapped = { ...criterion, upper: cornerDirection(criterion) };
  return incumbent ? criterionValue(uncapped, incumbent.objectives) : Infinity;
}

/** Whether a bound that was proven for a relaxation closes the gap of a design. */
export function closes(criterion: Criterion, found: Attempt, gap: number): boolean {
  const value = valueOf(criterion, found.incumbent);
  const allowance = gapAllowance(criterion, value, gap + AGREEMENT / 5);
  return value < Infinity && value - found.bound <= Math.max(allowance, found.rounding ?? 0);
}

/** The attempt, with the other's solution if that is better. */
export function withBetter(criterion: Criterion, found: Attempt, other: Attempt): Attempt {
  const { values, incumbent, rounding } = other;
  const isBetter = valueOf(criterion, incumbent) < valueOf(criterion, found.incumbent);
  return isBetter ? { ...found, values, incumbent, rounding } : found;
}

/** Whether the caller's limits ended it, so that no other attempt may follow. */
export function isLimited({ status }: Attempt): boolean {
  return status === 'stopped' || status === 'node-limit';
}

export function attempt(
  task: Task,
  model: ScaledModel,
  criterion: Criterion,
  options: AttemptOptions,
): Attempt {
  let known: Attempt = { status: 'unproven', bound: -Infinity, nodes: 0, doubts: [] };
  const learn = (next: Attempt): void => {
    const { values, incumbent, rounding } = withBetter(criterion, known, next);
    const [bound, nodes] = [Math.max(known.bound, next.bound), known.nodes + next.nodes];
    known = { ...next, values, incumbent, rounding, bound, nodes };
  };
  const withNodesLeft = (given: Omit<AttemptOptions, 'nodeLimit'>): AttemptOptions => ({
    ...given,
    nodeLimit: options.nodeLimit - known.nodes,
  });
  // A solution that pays a capped price may break a cap on its objective, so none is shown early.
  const quiet: AttemptOptions = {
    ...options,
    watch: (bound, nodes) => options.watch?.(bound, nodes),
  };
  for (const multiple of CAPS) {
    const costs = cappedCosts(model, criterion, multiple);
    if (!costs) break;
    const hasCap = criterion.upper.includes(Infinity);
    const relaxed = solveAt(task, model, costs, criterion, withNodesLeft(hasCap ? quiet : options));
    const restricted = withoutCapped(model, costs);
    const pays = relaxed.values?.some(
      (value, j) => value < restricted.lower[j] || value > restricted.upper[j],
    );
    learn(pays && hasCap ? { ...relaxed, values: undefined, incumbent: undefined } : relaxed);
    if (isLimited(relaxed) || (!pays && relaxed.status !== 'unbounded')) return known;
    if (multiple === CAPS[0]) {
      const unpaid = solveAt(
        task,
        restricted,
        costs,
        criterion,
        withNodesLeft({ skipsProof: true }),
      );
      learn({ ...unpaid, status: 'unproven', bound: -Infinity });
    }
    if (closes(criterion, known, task.settings.gap)) return { ...known, status: 'optimal' };
  }
  learn(solveAt(task, model, model.costs, criterion, withNodesLeft(options)));
  const isClosed = known.status === 'unproven' && closes(criterion, known, task.settings.gap);
  return isClosed ? { ...known, status: 'optimal' } : known;
}

/** Minimises at these costs. A solution's objectives are at the model's own. */
function solveAt(
  { problem, settings, control, lp, needsTrust }: Task,
  model: ScaledModel,
  costs: Float64Array[],
  criterion: Criterion,
  { watch, start, nodeLimit, skipsProof }: AttemptOptions,
): Attempt {
  const program = withCriterion({ ...model, costs }, criterion);
  const unit = nearestPowerOfTwo(typicalCost(program.cost) / TYPICAL_COST);
  const valueAt = (scaled: number): number => scaled * unit - criterion.gapOffset;
  program.cost = program.cost.map((cost) => cost / unit);
  // With the offset in the objective, the program's relative gap is the criterion's.
  program.offset = (program.offset + criterion.gapOffset) / unit;
  const size = problem.firstStage.names.length;
  const { unblended } = model;
  const incumbentAt = (values?: Float64Array): Incumbent =>
    values && {
      design: Array.from(values.subarray(0, size), (value, j) => value * model.units[j] + 0),
      objectives: model.costs.map((cost, i) =>
        cost.reduce((sum, c, j) => sum + c * values[j], model.offsets[i]),
      ),
      ...(unblended && {
        means: unblended.costs.map((cost, i) =>
          cost.reduce((sum, c, j) => sum + c * model.units[j] * values[j], unblended.offsets[i]),
        ),
      }),
      ...(problem.integerRecourse &&
        problem.objectives.length > 1 && { recourse: recourseIn(model, values, size) }),
    };
  const padded = new Float64Array(program.columns);
  if (start) padded.set(start.subarray(0, program.columns));
  let seen: Float64Array | undefined;
  const options: MipOptions = {
    relativeGap: Math.max(settings.gap, SMALLEST_GAP),
    start: start && padded,
    nodeLimit,
    deadline: control.deadline ?? Infinity,
    needsVertex: hasFittedQuantities(problem),
    watch({ best, bound, nodes }) {
      watch?.(valueAt(bound), nodes, best?.values === seen ? undefined : incumbentAt(best?.values));
      seen = best?.values;
    },
  };
  // The goal rows only repeat the costs.
  const place = suspectPlace({ ...program, rows: model.rows }, size);
  if (place && needsTrust) throw new LpFailure(`HiGHS cannot be trusted with ${place}`, program);
  const result = solveMip(
    program,
    lp,
    options,
    skipsProof ? 'unimportant' : place ? 'suspect' : 'trusted',
  );
  const { status, best, nodes, unconfirmed } = result;
  const doubts: Doubt[] = place || result.refuted ? [{ kind: 'highs', place }] : [];
  if (unconfirmed !== undefined && unconfirmed < model.columns && costs === model.costs)
    doubts.push({ kind: 'price', place: `column ${program.columnName(unconfirmed)}` });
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

function recourseIn(
  { columns, width, units }: ScaledModel,
  values: Float64Array,
  firstStage: number,
): number[][] {
  const recourse: number[][] = [];
  for (let from = firstStage; from < columns; from += width) {
    const own = values.subarray(from, from + width);
    recourse.push(Array.from(own, (value, k) => value * units[from + k] + 0));
  }
  return recourse;
}

/** A linear program's answer is certified, so only a search can be misled. */
function suspectPlace(program: ExtensiveForm, firstStage: number): string | undefined {
  const suspect = program.integer.includes(1) ? findSuspect(program, firstStage) : undefined;
  if (!suspect) return undefined;
  const { kind, row, column } = suspect;
  const names = [
    ...(column === undefined ? [] : [`column ${program.columnName(column)}`]),
    ...(row === undefined ? [] : [`row ${program.rowName(row)}`]),
  ];
  return `the ${kind} of ${names.join(' in ')}`;
}
