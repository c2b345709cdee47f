/** A criterion with what a result says about it. */
import { type Criterion, goalCriterion, singleCriterion } from '../../problem/criterion.js';
import { InputError } from '../../problem/errors.js';
import type { TwoStageProblem } from '../../problem/problem.js';
import { extremeRanges } from '../../problem/ranges.js';
import { GOAL, type StudyConfig, zeroGoalMessage } from '../options/config.js';
import type { Vector } from '../options/decisions.js';
import type { ByObjective, CriterionSummary, Tail } from '../results.js';
import type { TailFigures } from '../statistics/blends.js';

/** Beside the objective's size elsewhere, an optimum this small is rounding noise around zero. */
const ZERO_GOAL = 1e-12;

export interface Target {
  summary: CriterionSummary;
  criterion: Criterion;
  /** −1 for a maximised objective: it turns the criterion's values into the user's. */
  sign: number;
}

export function singleTargets({ objectives }: TwoStageProblem): Target[] {
  return objectives.map(({ name }, i) => ({
    summary: { objective: name },
    criterion: singleCriterion(i, objectives.length),
    sign: signOf(objectives[i]),
  }));
}

export function goalTarget(
  config: StudyConfig,
  goals: Vector,
  weights: Vector = config.weights,
): Target {
  return {
    summary: goalSummary(config, weights),
    criterion: goalCriterion(goals, weights, config.deviations),
    sign: 1,
  };
}

export function goalSummary(
  config: StudyConfig,
  weights: Vector = config.weights,
): CriterionSummary {
  return { objective: GOAL, weights: [...weights], deviations: config.deviations };
}

/** The target that the configuration asks for, or undefined if its goals must be found first. */
export function statedTarget(problem: TwoStageProblem, config: StudyConfig): Target | undefined {
  if (config.objective === GOAL) return config.goals && goalTarget(config, config.goals);
  return singleTargets(problem).find(({ summary }) => summary.objective === config.objective);
}

/** @param optima For each objective, all objectives at the design that minimises it. */
export function goalsFrom(
  problem: TwoStageProblem,
  config: StudyConfig,
  optima: Vector[],
): number[] {
  return problem.objectives.map(({ name }, i) => {
    const size = Math.max(...optima.map((objectives) => Math.abs(objectives[i])));
    const best = optima[i][i];
    // Another optimum may pay a prohibitive price, beside which any real value is small.
    if (Math.abs(best) > ZERO_GOAL * size || (best !== 0 && extremeRanges(problem).length > 0))
      return best;
    if (config.weights[i] === 0 && !config.sweep) return 0;
    throw InputError.at(
      'options.goals',
      `the best ${name} is 0, but ${zeroGoalMessage(name)}; ` +
        'give other goals, or optimise one objective alone with options.objective',
    );
  });
}

export function signOf({ maximised }: { maximised: boolean }): number {
  return maximised ? -1 : 1;
}

/** A number for a result: in the user's sense, never −0, and null if it is not finite. */
export function shown(value: number | undefined, sign = 1): number | null {
  return value !== undefined && Number.isFinite(value) ? sign * value + 0 : null;
}

export function byObjective<T>(
  { objectives }: TwoStageProblem,
  entry: (index: number, sign: number) => T,
): ByObjective<T> {
  return Object.fromEntries(objectives.map((one, i) => [one.name, entry(i, signOf(one))]));
}

export function shownObjectives(problem: TwoStageProblem, values: Vector): ByObjective {
  return byObjective(problem, (i, sign) => sign * values[i] + 0);
}

/** What a design achieves, as minimised. With a tail, `objectives` are the blends. */
export interface Achieved {
  objectives: readonly number[];
  /** A solver knows no more of the tail than these. */
  means?: readonly number[];
  tail?: TailFigures;
}

export interface ExpectedFigures {
  objectives: ByObjective | null;
  tail?: ByObjective<Tail>;
}

export function expectedFigures(
  problem: TwoStageProblem,
  achieved: Achieved | undefined,
): ExpectedFigures {
  if (!achieved) return { objectives: null };
  const { objectives: blends, tail } = achieved;
  const objectives = shownObjectives(problem, meansOf(achieved));
  if (!tail) return { objectives };
  const figures = (i: number, sign: number): Tail => ({
    blend: sign * blends[i] + 0,
    cvar: sign * tail.cvars[i] + 0,
    var: sign * tail.vars[i] + 0,
  });
  return { objectives, tail: byObjective(problem, figures) };
}

export function meansOf({ objectives, means, tail }: Achieved): readonly number[] {
  return tail?.means ?? means ?? objectives;
}

/** The expected objectives and, under goals, the deviations. A goal of zero has no deviation. */
export function achievement(
  problem: TwoStageProblem,
  { summary, criterion: { goals } }: Target,
  achieved: Achieved | undefined,
): ExpectedFigures & { deviations?: ByObjective } {
  const figures = expectedFigures(problem, achieved);
  if (!achieved || summary.objective !== GOAL) return figures;
  const values = achieved.objectives;
  const shares = byObjective(problem, (i) => (values[i] - goals[i]) / Math.abs(goals[i]));
  const defined = Object.entries(shares).filter(([, share]) => Number.isFinite(share));
  return { ...figures, deviations: Object.fromEntries(defined) };
}

export function statement(
  problem: TwoStageProblem,
  { summary, criterion }: Target,
): { criterion: CriterionSummary; goals?: ByObjective } {
  return {
    criterion: summary,
    ...(summary.objective === GOAL && { goals: shownObjectives(problem, criterion.goals) }),
  };
}
