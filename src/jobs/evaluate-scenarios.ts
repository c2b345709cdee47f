import { throwIfInterrupted } from '../lp/interruption.js';
import type { LpSolver } from '../lp/program.js';
import { DualSolver } from '../problem/duals.js';
import { firstStageObjectives } from '../problem/first-stage.js';
import type {
  RecourseOracle,
  RecourseOutcome,
  RecourseProgram,
  RecourseRequest,
  TwoStageProblem,
} from '../problem/problem.js';
import { sampleMembers, scenarioSource } from '../problem/sample.js';
import {
  EXACT,
  ScenarioSearch,
  searchScenario,
  type Solved,
} from '../problem/tail/scenario-search.js';
import type { EvaluationJob, Routing, ScenarioValue, SparseSolution } from './executor.js';

const oracles = new WeakMap<TwoStageProblem, { lp: LpSolver; oracle: RecourseOracle<unknown> }>();

/** Solves one scenario for its terms in the blends, where solutions cannot be mixed. */
export type BlendSolver = (
  scenario: unknown,
  request: RecourseRequest,
  tail: NonNullable<Routing['tail']>,
) => RecourseOutcome;

export function evaluateScenarios(
  job: EvaluationJob,
  problem: TwoStageProblem,
  lp: LpSolver,
  solveBlend?: BlendSolver,
): ScenarioValue[][] {
  const oracle = oracleFor(problem, lp);
  const want = job.solutions ? 'solution' : 'value';
  const designs = job.requests.map(({ design, direction, dualSlopes, tail }) => ({
    tail,
    dualSlopes,
    request: { x: Float64Array.from(design), direction, want } as const,
    firstStage: firstStageObjectives(problem.firstStage, design),
    dualSolver: dualSlopes && new DualSolver(lp, design),
    values: [] as ScenarioValue[],
  }));
  for (const member of sampleMembers(problem, job.sample)) {
    const scenario = problem.scenario(scenarioSource(member));
    for (const { request, tail, firstStage, dualSolver, dualSlopes = [], values } of designs) {
      throwIfInterrupted();
      const solve = (direction: readonly number[]): RecourseOutcome =>
        oracle.evaluate(scenario, { ...request, direction });
      const search = tail && new ScenarioSearch(tail, request.direction, tail.thresholds, EXACT);
      const points: string[] = [];
      const onSolved = solveBlend && ((one: Solved) => points.push(one.outcome.objectives.join()));
      let outcome = search
        ? searchScenario(search, solve, { onSolved })
        : oracle.evaluate(scenario, request);
      if (tail && solveBlend && outcome.status === 'optimal') {
        const isMix = !points.includes(outcome.objectives.join());
        if (isMix) outcome = solveBlend(scenario, request, tail);
      }
      if (outcome.status !== 'optimal') {
        values.push({ status: outcome.status });
        continue;
      }
      const objectives = firstStage.map((value, i) => value + outcome.objectives[i]);
      const value: ScenarioValue = { status: 'optimal', objectives };
      if (outcome.solution) value.solution = sparse(outcome.solution);
      if (dualSolver) {
        const slopes = search ? tilted(dualSlopes, search.slopes, request.direction) : dualSlopes;
        value.duals = namedDuals(dualSolver, problem.recourseProgram?.(scenario, 'paper'), slopes);
      }
      values.push(value);
    }
  }
  return designs.map(({ values }) => values);
}

/** A large evaluation comes as many small jobs. A custom oracle is made anew for each, as it may keep state. */
function oracleFor(problem: TwoStageProblem, lp: LpSolver): RecourseOracle<unknown> {
  if (!problem.recourseProgram) return problem.createOracle(lp);
  let known = oracles.get(problem);
  if (known?.lp !== lp) oracles.set(problem, (known = { lp, oracle: problem.createOracle(lp) }));
  return known.oracle;
}

export function sparse(solution: Float64Array): SparseSolution {
  const nonzeros: SparseSolution = { indices: [], values: [] };
  solution.forEach((value, index) => {
    if (value === 0) return;
    nonzeros.indices.push(index);
    nonzeros.values.push(value);
  });
  return nonzeros;
}

/** A scenario's place in the tails shifts the weights under which its solution is the best. */
function tilted(
  slopes: readonly number[],
  own: readonly number[],
  common: readonly number[],
): readonly number[] {
  const factors = slopes.map((slope, i) => (slope === 0 ? 0 : own[i] / common[i]));
  const largest = Math.max(...factors);
  return largest > 0 ? slopes.map((slope, i) => (slope * factors[i]) / largest) : slopes;
}

/** A recourse that only an oracle knows has no rows. */
function namedDuals(
  solver: DualSolver,
  program: RecourseProgram | undefined,
  slopes: readonly number[],
): Record<string, number> | undefined {
  if (!program) return {};
  const duals = solver.solve(program, slopes);
  // Adding zero turns −0 into 0.
  return duals && Object.fromEntries(Array.from(duals, (v, row) => [program.rowLabel(row), v + 0]));
}
