/** Finds out by solving how far a budget or a `maxOpen` must rise before a design exists. */
import { solveBenders } from '../../benders/solve.js';
import type { LpSolver } from '../../lp/program.js';
import type { DiagnosisRequest } from '../../network/diagnosis/explain.js';
import { type Explanation, figure, listed } from '../../network/diagnosis/explanation.js';
import { ROUNDING } from '../../network/diagnosis/situation.js';
import { ECHELONS, type Facility, LEG_NAMES, type Layout } from '../../network/layout.js';
import { networkProblem } from '../../network/problem.js';
import { singleCriterion } from '../../problem/criterion.js';
import { requiring } from '../../problem/first-stage.js';
import { ShareEvaluator } from '../../problem/sample-evaluator.js';
import type { SolveOutcome } from '../../problem/solver.js';

/** Nobody asked for these solves, so they stay short. Their bounds hold wherever they end. */
const NODE_LIMIT = 300;

type Request = DiagnosisRequest & { lp: LpSolver };

interface Limit {
  name: string;
  value: number;
  weightOf: (facility: Facility) => number;
  /** The layout's limits without this one. */
  others: Layout['limits'];
  words: (amount: string) => string;
}

/** For an infeasible sample: each limit that would, if raised alone, let a design serve it. */
export function solveForLimits(request: Request): Explanation[] {
  const limits = limitsOf(request.layout);
  const single = limits.flatMap((limit) => explainLimit(request, limit));
  if (single.length > 0 || limits.length < 2) return single;
  const maxOpen = { treatment: Infinity, recycling: Infinity, disposal: Infinity };
  const free = minimise(request, { budget: Infinity, maxOpen }, ({ fixedCost }) => fixedCost);
  const design = free.incumbent?.design;
  if (!design) return [];
  const open = request.layout.facilities.filter((_, j) => design[j] > 0.5);
  const needs = limits.flatMap(({ name, value, weightOf }) => {
    const used = open.reduce((sum, facility) => sum + weightOf(facility), 0);
    return used > value ? `${name} at ${figure(used)} instead of ${figure(value)}` : [];
  });
  if (needs.length === 0) return [];
  const message = `The limits leave no design. There is one with ${needs.join(', and ')}.`;
  return [{ kind: 'limit', message }];
}

function limitsOf({ limits }: Layout): Limit[] {
  const budget: Limit = {
    name: 'limits.budget',
    value: limits.budget,
    weightOf: ({ fixedCost }) => fixedCost,
    others: { ...limits, budget: Infinity },
    words: (amount) => `fixed costs of ${amount}`,
  };
  const counts = ECHELONS.map((echelon): Limit => ({
    name: `limits.maxOpen.${echelon}`,
    value: limits.maxOpen[echelon],
    weightOf: (facility) => Number(facility.echelon === echelon),
    others: { ...limits, maxOpen: { ...limits.maxOpen, [echelon]: Infinity } },
    words: (amount) => `${amount} open for ${echelon}`,
  }));
  return [budget, ...counts].filter(({ value }) => value < Infinity);
}

function explainLimit(request: Request, limit: Limit): Explanation[] {
  const { name, value, weightOf, others, words } = limit;
  const { incumbent, objective, bound } = minimise(request, others, weightOf);
  if (!incumbent || objective <= value) return [];
  const open = request.layout.facilities.filter(
    (facility, j) => incumbent.design[j] > 0.5 && weightOf(facility) > 0,
  );
  const isLeast = bound >= objective * (1 - ROUNDING);
  const floor = bound > value ? ` None does with less than ${figure(bound)}.` : '';
  const message =
    `${name} is ${figure(value)}, but ${isLeast ? 'serving every scenario takes' : 'the best design found to serve every scenario has'} ` +
    `${words(figure(objective))}, as with ${listed(open.map((facility) => facility.name))}.` +
    (isLeast ? '' : floor);
  return [{ kind: 'limit', message }];
}

function minimise(
  { layout, sample, fixed, required, lp }: Request,
  limits: Layout['limits'],
  weightOf: Limit['weightOf'],
): SolveOutcome {
  const network = networkProblem({ ...withFreeFlows(layout), limits });
  const stage = requiring(network.firstStage, required);
  // The budget's row keeps the true fixed costs.
  const costs = [Float64Array.from(layout.facilities, weightOf), ...stage.costs.slice(1)];
  const problem = { ...network, firstStage: { ...stage, costs } };
  return solveBenders({
    problem,
    sample,
    criteria: [singleCriterion(0, problem.objectives.length)],
    lp,
    settings: {
      method: 'benders',
      formulation: 'tight',
      gap: 0,
      breakTies: false,
      fixed,
      nodeLimit: NODE_LIMIT,
    },
    control: { stopReason: () => undefined, onProgress: () => undefined },
    evaluator: new ShareEvaluator(problem, sample, lp),
  })[0];
}

/** Every unit cost reads one more slot, which holds 0. */
function withFreeFlows(layout: Layout): Layout {
  const zero = layout.values({ kind: 'mean' }).length;
  const free = { unitCost: zero };
  const legs = { ...layout.legs };
  for (const leg of LEG_NAMES) {
    legs[leg] = legs[leg].map((route) => ({
      ...route,
      ...free,
      unitCostByWaste: undefined,
      costPerKm: zero,
    }));
  }
  return {
    ...layout,
    legs,
    wastes: layout.wastes.map((waste) => ({
      ...waste,
      overflow: waste.overflow && { ...waste.overflow, ...free },
    })),
    facilities: layout.facilities.map((facility) => ({
      ...facility,
      processes: facility.processes.map((process) => process && { ...process, ...free }),
    })),
    values(source) {
      const values = new Float64Array(zero + 1);
      values.set(layout.values(source));
      return values;
    },
  };
}
