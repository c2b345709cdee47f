/** How many groups of scenarios share a cut. More groups save passes and slow the master. */
import { LpFailure } from '../lp/program.js';
import { cornerDirection } from '../problem/direction-search.js';
import { sampleMembers, scenarioSource } from '../problem/sample.js';
import type { SolveTask } from '../problem/solver.js';

/** A tree solves its master thousands of times, so it wants fewer groups than a single LP does. */
const [FEWEST_IN_TREE, MOST_IN_TREE, IN_LP] = [10, 20, 50];
/** Cuts are sparse if they name at most this share of the variables, which a group's would not. */
const SPARSE = 0.06;
/** Sparse cuts get a group each, up to this many groups and this many groups × variables. */
const MOST_SPARSE = 1000;
const MOST_CELLS = 5e5;
const SCENARIOS_TRIED = 3;

export function chooseGroups(task: SolveTask, scenarios: number): number {
  const { problem, settings } = task;
  const within = (groups: number): number => Math.max(1, Math.min(Math.floor(groups), scenarios));
  if (settings.cutGroups !== undefined) return within(settings.cutGroups);
  const { integer } = problem.firstStage;
  if (!integer.includes(true)) return within(IN_LP);
  const usual = within(Math.min(MOST_IN_TREE, Math.max(FEWEST_IN_TREE, Math.ceil(scenarios / 2))));
  const many = within(Math.min(MOST_SPARSE, MOST_CELLS / integer.length));
  return many > usual && hasSparseCuts(task) ? many : usual;
}

/** Tries a few scenarios at the lowest point and in the middle. A custom oracle may not expect those. */
function hasSparseCuts({ problem, sample, criteria, lp }: SolveTask): boolean {
  const { lower, upper } = problem.firstStage;
  const middle = lower.map((least, j) => (least + upper[j]) / 2);
  const direction = cornerDirection(criteria[0]);
  const isAskable =
    problem.recourseProgram && middle.every(Number.isFinite) && direction.some(Boolean);
  if (!isAskable || SPARSE * lower.length < 2) return false;
  const oracle = problem.createOracle(lp);
  const members = sampleMembers(problem, sample).slice(0, SCENARIOS_TRIED);
  try {
    return [lower, middle].every((x) =>
      members.every((member) => {
        const scenario = problem.scenario(scenarioSource(member));
        const outcome = oracle.evaluate(scenario, { x, direction, want: 'cut', isAside: true });
        const slopes = outcome.status === 'optimal' && outcome.cut?.gradient.filter(Boolean);
        return slopes && slopes.length <= SPARSE * x.length;
      }),
    );
  } catch (error) {
    if (error instanceof LpFailure) return false;
    throw error;
  }
}
