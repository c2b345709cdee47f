import { isEnabled } from '../problem/accelerations.js';
import { effectiveBounds } from '../problem/first-stage.js';
import type { TwoStageProblem } from '../problem/problem.js';
import { sampleMembers } from '../problem/sample.js';
import type { SolveJob } from './executor.js';

/** A first stage is wide with this many quantities, and with at least so many for each scenario. */
const WIDE = { quantities: 50, perScenario: 10 };
/** The monolithic model slows down faster than it grows. */
const MOST_SCENARIOS = 10;
const MOST_ENTRIES = 1e6;

/**
 * Whether Benders should leave the job to the monolithic model. It needs a few cuts for every
 * first-stage quantity, and a pass gives one per scenario at most. Binary choices do not count, as
 * implied bounds make their cuts far stronger.
 */
export function handsOver({ sample, settings }: SolveJob, problem: TwoStageProblem): boolean {
  const { firstStage, recourseProgram } = problem;
  const isFree = settings.cutGroups === undefined && isEnabled(settings, 'hand-over');
  if (settings.method !== 'benders' || !isFree || !recourseProgram) return false;
  const { lower, upper } = effectiveBounds(firstStage, settings.fixed);
  const quantities = firstStage.integer.filter(
    (whole, j) => upper[j] - lower[j] > Number(whole),
  ).length;
  if (quantities < WIDE.quantities) return false;
  const scenarios = sampleMembers(problem, sample).length;
  if (scenarios > Math.min(MOST_SCENARIOS, quantities / WIDE.perScenario)) return false;
  const { rows, matrix } = recourseProgram(
    problem.scenario({ kind: 'mean' }),
    settings.formulation,
  );
  return scenarios * (rows + matrix.starts[rows]) <= MOST_ENTRIES;
}
