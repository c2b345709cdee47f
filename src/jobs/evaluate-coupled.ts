/** Evaluates designs where two objectives meet integer recourse, whose solutions cannot be mixed. */
import { throwIfInterrupted } from '../lp/interruption.js';
import { LpFailure, type LpSolver } from '../lp/program.js';
import type { Task } from '../monolithic/attempt.js';
import { solveMonolithic } from '../monolithic/solve.js';
import { type Criterion, gapAllowance } from '../problem/criterion.js';
import { InputError, NumericalError } from '../problem/errors.js';
import { firstStageObjectives } from '../problem/first-stage.js';
import type { RecourseProgram, TwoStageProblem } from '../problem/problem.js';
import { type Sample, sampleMembers, scenarioSource } from '../problem/sample.js';
import type { SolveControl, SolveSettings } from '../problem/solver.js';
import { linearForm } from '../problem/tail/linear-form.js';
import { blendedObjectives } from '../problem/tail/tail.js';
import { AGREEMENT } from '../problem/tolerances.js';
import { type BlendSolver, evaluateScenarios, sparse } from './evaluate-scenarios.js';
import type { EvaluationJob, Joint, Routing, ScenarioValue } from './executor.js';
import { Stopped } from './stopping.js';

type Request = EvaluationJob['requests'][number];
type Workbench = Pick<Task, 'problem' | 'sample' | 'lp' | 'control'>;
type Outcome = ReturnType<typeof solveMonolithic>[number];

/** Stands for the one scenario of a problem that has no other. */
const ALONE: Sample = { set: { kind: 'mean' } };

export function evaluateCoupled(
  job: EvaluationJob,
  problem: TwoStageProblem,
  lp: LpSolver,
  outer: SolveControl,
): ScenarioValue[][] {
  const control: SolveControl = {
    deadline: outer.deadline,
    stopReason: () => outer.stopReason(),
    onProgress: () => undefined,
  };
  const bench = { problem, sample: job.sample, lp, control };
  const separately = (part: EvaluationJob): ScenarioValue[][] =>
    evaluateScenarios(part, problem, lp, blendSolver(bench));
  if (!job.requests.some(({ joint }) => joint)) return separately(job);
  return job.requests.map((request) =>
    request.joint
      ? together(bench, request, request.joint)
      : separately({ ...job, requests: [request] })[0],
  );
}

function blendSolver(bench: Workbench): BlendSolver {
  return (scenario, { x, direction, want }, tail) => {
    const problem = { ...bench.problem, scenario: () => scenario };
    const goals = firstStageObjectives(problem.firstStage, x);
    const criterion = { goals, lower: direction, upper: direction, gapOffset: 0 };
    const { status, incumbent } = solveHeld(
      { ...bench, problem, sample: ALONE },
      { design: [...x], tail },
      criterion,
      { gap: 0, breakTies: false },
    );
    if (status !== 'optimal' || !incumbent?.recourse)
      throw new NumericalError(`a scenario's integer recourse ended as ${status} under its tail`);
    const program = problem.recourseProgram!(scenario, 'paper');
    const solution = Float64Array.from(incumbent.recourse[0].slice(0, program.columns));
    const objectives = objectivesOf(program, solution);
    return { status, objectives, ...(want === 'solution' && { solution }) };
  };
}

/** The start stands unless the monolithic model does as well, so the answer can always be reached. */
function together(bench: Workbench, request: Request, joint: Joint): ScenarioValue[] {
  const { problem, sample } = bench;
  const { criterion, gap, nodeLimit, breakTies } = joint;
  const members = sampleMembers(problem, sample);
  const scenarioAt = (s: number): unknown => problem.scenario(scenarioSource(members[s]));
  const solveFor = routedSolver(bench, request.design);
  const start = joint.start.map((one, s) =>
    typeof one === 'number' ? solveFor(scenarioAt(s), joint.routings[one]) : one,
  );

  let { value, bound } = joint;
  let recourse = start;
  if (nodeLimit > 0 && !(value - bound <= gapAllowance(criterion, value, gap))) {
    const known = { recourse: start, bound };
    const found = unlessDefeated(() =>
      solveHeld(bench, request, criterion, { gap, nodeLimit, breakTies }, known),
    );
    const most = value + gapAllowance(criterion, value, AGREEMENT / 10);
    if (found?.incumbent?.recourse && found.objective <= most)
      [value, recourse] = [found.objective, found.incumbent.recourse];
    // A bound above a value that has been reached is refuted.
    if (found && found.bound <= most) bound = Math.max(bound, found.bound);
  }

  const first = firstStageObjectives(problem.firstStage, request.design);
  return members.map(({ probability }, s) => {
    throwIfInterrupted();
    const scenario = scenarioAt(s);
    const program = problem.recourseProgram!(scenario, 'paper');
    // The joint model is indifferent to a scenario that has no weight.
    const own = probability > 0 ? recourse[s] : solveFor(scenario, request);
    const solution = Float64Array.from(own.slice(0, program.columns));
    return {
      status: 'optimal',
      objectives: objectivesOf(program, solution).map((part, i) => first[i] + part),
      solution: sparse(solution),
      ...(s === 0 && { unproven: Math.max(value - bound, 0) }),
    };
  });
}

/** Gives every column of a scenario that the design serves, just as a pass would solve it. */
function routedSolver(
  bench: Workbench,
  design: readonly number[],
): (scenario: unknown, routing: Routing) => readonly number[] {
  const { problem, lp } = bench;
  const oracle = problem.createOracle(lp);
  return (scenario, { direction, tail }) => {
    const alone = { ...problem, scenario: () => scenario, createOracle: () => oracle };
    const requests = [{ design, direction, tail }];
    const job: EvaluationJob = { kind: 'price', sample: ALONE, requests, solutions: true };
    const [[answer]] = evaluateScenarios(job, alone, lp, blendSolver(bench));
    if (answer.status !== 'optimal' || !answer.solution)
      throw new NumericalError(
        `a scenario that the design served is ${answer.status} when solved again`,
      );
    const { indices, values } = answer.solution;
    const columns = new Array<number>(problem.recourseProgram!(scenario, 'paper').columns).fill(0);
    indices.forEach((column, k) => (columns[column] = values[k]));
    return columns;
  };
}

/** The monolithic model with the design and its thresholds held. */
function solveHeld(
  bench: Workbench,
  { design, tail }: Pick<Request, 'design' | 'tail'>,
  criterion: Criterion,
  limits: Pick<SolveSettings, 'gap' | 'nodeLimit' | 'breakTies'>,
  known?: Task['known'],
): Outcome {
  const form = tail ? linearForm(bench.problem, tail, bench.sample) : bench.problem;
  const held = [...design, ...(tail ? blendedObjectives(tail).map((i) => tail.thresholds[i]) : [])];
  const [lower, upper] = [Float64Array.from(held), Float64Array.from(held)];
  // The design has met its own rows already, to their tolerance.
  const problem = { ...form, firstStage: { ...form.firstStage, lower, upper, rows: [] } };
  const starts = known && [held];
  const settings = { method: 'monolithic', formulation: 'paper', starts, ...limits } as const;
  const [outcome] = solveMonolithic({ ...bench, problem, criteria: [criterion], settings, known });
  const isStopped = outcome.status === 'time-limit' || bench.control.stopReason() !== undefined;
  if (isStopped) throw new Stopped(bench.control.stopReason() ?? 'time-limit');
  return outcome;
}

/** Undefined if the model is too large for HiGHS, or its numbers too extreme. */
function unlessDefeated(solve: () => Outcome): Outcome | undefined {
  try {
    return solve();
  } catch (error) {
    if (error instanceof LpFailure || error instanceof InputError) return undefined;
    throw error;
  }
}

function objectivesOf({ costs, offsets }: RecourseProgram, solution: Float64Array): number[] {
  return costs.map((cost, i) => solution.reduce((sum, y, k) => sum + cost[k] * y, offsets[i]));
}
