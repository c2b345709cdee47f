/** A model's discrete outcomes, in the form that samples are stratified on. */
import type { DiscreteVariable, TwoStageProblem } from './problem.js';

/** The longest list of scenarios on which a study evaluates every candidate. */
export const LONGEST_EVALUATED_LIST = 100_000;

/** Up to this many, each combination of outcomes is an outcome itself, so none can be missed. */
const MOST_COMBINATIONS = 512;

export interface Outcome {
  variable: number;
  outcome: number;
}

/** Some outcomes of one variable. */
export interface OutcomeGroup {
  variable: number;
  outcomes: readonly number[];
}

export interface OutcomeSpace {
  /** Independent of each other. The probabilities of each add up to 1. */
  variables: readonly DiscreteVariable[];
  /** True when the only variable is the model's list of scenarios. */
  listed: boolean;
  /** The possible outcomes, the rarest first, without each variable's likeliest. */
  byRarity: readonly Outcome[];
  /** If the only variable combines several of the model's own: the space of those. */
  parts?: OutcomeSpace;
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

/** The outcome of each variable in one of their combinations. */
export function splitCombination({ variables }: OutcomeSpace, combination: number): number[] {
  let rest = combination;
  return variables.map(({ probabilities: { length } }) => {
    const outcome = rest % length;
    rest = (rest - outcome) / length;
    return outcome;
  });
}

/** For each of the `count` rarest outcomes of a space's parts, the combinations it is the rarest in. */
export function groupByPart(
  space: OutcomeSpace,
  parts: OutcomeSpace,
  count: number,
): OutcomeGroup[] {
  const rare = parts.byRarity.slice(0, count);
  const ranks = parts.variables.map(() => new Map<number, number>());
  rare.forEach(({ variable, outcome }, rank) => ranks[variable].set(outcome, rank));
  const groups = rare.map((): number[] => []);
  const [{ probabilities }] = space.variables;
  for (let combination = 0; combination < probabilities.length; combination++) {
    const rank = splitCombination(parts, combination).reduce(
      (least, outcome, variable) => Math.min(least, ranks[variable].get(outcome) ?? count),
      count,
    );
    if (rank < count && probabilities[combination] > 0) groups[rank].push(combination);
  }
  return groups.map((outcomes) => ({ variable: 0, outcomes }));
}

function buildSpace({ probabilities, discrete = [] }: TwoStageProblem): OutcomeSpace {
  const own = spaceOf(discrete);
  const parts = discrete.length > 1 ? own : undefined;
  if (probabilities && (probabilities.length <= LONGEST_EVALUATED_LIST || discrete.length === 0)) {
    return { ...spaceOf([scenarioList(probabilities)]), listed: true, parts };
  }
  const count = discrete.reduce((product, one) => product * one.probabilities.length, 1);
  if (!parts || count > MOST_COMBINATIONS) return own;

  const outcomesOf = (combination: number): Outcome[] =>
    splitCombination(parts, combination).map((outcome, variable) => ({ variable, outcome }));
  const joint: DiscreteVariable = {
    probabilities: Array.from({ length: count }, (_, combination) =>
      outcomesOf(combination).reduce((product, one) => product * probabilityOf(parts, one), 1),
    ),
    describe: (combination) =>
      outcomesOf(combination)
        .map(({ variable, outcome }) => discrete[variable].describe(outcome))
        .join(' with '),
  };
  return { ...spaceOf([joint]), parts };
}

function spaceOf(given: readonly DiscreteVariable[]): OutcomeSpace {
  const variables = given.map(rescaled);
  return { variables, listed: false, byRarity: byRarity(variables) };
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
