/** A model's discrete outcomes, in the form that samples are stratified on. */
import type { DiscreteVariable, TwoStageProblem } from './problem.js';

/** The longest list of scenarios on which a study prices every candidate. */
export const LONGEST_PRICED_LIST = 100_000;

/** Up to this many, each combination of outcomes is an outcome itself, so none can be missed. */
const MOST_COMBINATIONS = 512;

export interface Outcome {
  variable: number;
  outcome: number;
}

export interface OutcomeSpace {
  /** Independent of each other. The probabilities of each add up to 1. */
  variables: readonly DiscreteVariable[];
  /** True when the only variable is the model's list of scenarios. */
  listed: boolean;
  /** The possible outcomes, the rarest first, without each variable's likeliest. */
  byRarity: readonly Outcome[];
  /** From an outcome of each of `variables` to one of each of the model's own. */
  expand(outcomes: readonly number[]): readonly number[];
}

const spaces = new WeakMap<TwoStageProblem, OutcomeSpace>();

export function outcomeSpace(problem: TwoStageProblem): OutcomeSpace {
  if (!spaces.has(problem)) spaces.set(problem, buildSpace(problem));
  return spaces.get(problem)!;
}

export function probabilityOf({ variables }: OutcomeSpace, { variable, outcome }: Outcome): number {
  return variables[variable].probabilities[outcome];
}

/**
 * How many outcomes, from the rarest up, need a stratum of their own so that none of the others is
 * expected less than once in `draws` draws of what probability is left.
 */
export function countRare(space: OutcomeSpace, draws: number): number {
  const left = space.variables.map(() => 1);
  let rest = 1;
  for (const [count, rare] of space.byRarity.entries()) {
    const probability = probabilityOf(space, rare);
    if (probability * draws >= rest) return count;
    rest *= 1 - probability / left[rare.variable];
    left[rare.variable] -= probability;
  }
  return space.byRarity.length;
}

/** The variable whose outcomes are the scenarios of a list. */
export function scenarioList(probabilities: ArrayLike<number>): DiscreteVariable {
  return { probabilities, describe: (outcome) => `scenario ${outcome + 1}` };
}

function buildSpace({ probabilities, discrete = [] }: TwoStageProblem): OutcomeSpace {
  const space = (
    given: readonly DiscreteVariable[],
    listed = false,
    expand: OutcomeSpace['expand'] = (outcomes) => outcomes,
  ): OutcomeSpace => {
    const variables = given.map(rescaled);
    return { variables, listed, byRarity: byRarity(variables), expand };
  };
  if (probabilities && (probabilities.length <= LONGEST_PRICED_LIST || discrete.length === 0)) {
    return space([scenarioList(probabilities)], true);
  }
  const count = discrete.reduce((product, one) => product * one.probabilities.length, 1);
  if (discrete.length < 2 || count > MOST_COMBINATIONS) return space(discrete);

  const digits = (combination: number): number[] =>
    discrete.map(({ probabilities: { length } }) => {
      const outcome = combination % length;
      combination = (combination - outcome) / length;
      return outcome;
    });
  const joint: DiscreteVariable = {
    probabilities: Array.from({ length: count }, (_, combination) =>
      digits(combination).reduce((product, k, v) => product * discrete[v].probabilities[k], 1),
    ),
    describe: (combination) =>
      digits(combination)
        .map((outcome, v) => discrete[v].describe(outcome))
        .join(' with '),
  };
  return space([joint], false, ([combination]) => digits(combination));
}

function rescaled({ probabilities, describe }: DiscreteVariable): DiscreteVariable {
  const given = Float64Array.from(probabilities);
  const total = given.reduce((sum, probability) => sum + probability, 0);
  return { probabilities: given.map((probability) => probability / total), describe };
}

function byRarity(variables: readonly DiscreteVariable[]): Outcome[] {
  const rarerFirst = (a: Outcome, b: Outcome): number =>
    variables[a.variable].probabilities[a.outcome] - variables[b.variable].probabilities[b.outcome];
  return variables
    .flatMap(({ probabilities }, variable) =>
      Array.from(probabilities, (_, outcome) => ({ variable, outcome }))
        .filter(({ outcome }) => probabilities[outcome] > 0)
        .sort(rarerFirst)
        .slice(0, -1),
    )
    .sort(rarerFirst);
}
