/**
 * Stratified samples, in which rare outcomes are sure to be drawn, each with its own weight.
 *
 * Events are put in order, the rarest first. Stratum k holds the scenarios in which event k occurs
 * and no earlier one does, and a last, common stratum those in which none does. The strata divide
 * the distribution, so a weighted mean is unbiased. An event may also occur in an earlier stratum,
 * but that is rarer still: no scenario that holds an event weighs more than the event's probability.
 */
import { type OutcomeGroup, type OutcomeSpace, outcomeSpace } from './outcome-space.js';
import type { TwoStageProblem } from './problem.js';

export interface Stratification {
  /** This many of the rarest outcomes have a stratum each. */
  rarest: number;
  /** The events that follow them. No outcome is in two, and each variable keeps one in none. */
  groups: readonly OutcomeGroup[];
  /** The fewest draws from a stratum: two if its variance is wanted. */
  fewestDraws: number;
}

/** A few rare strata share this many draws per common one, so that they show their own spread. */
const RARE_SHARE = 0.25;

/** One variable's outcomes in the order of their events, followed by those that are in none. */
interface Ordering {
  outcomes: number[];
  /** The probability of the outcomes before each position, and of all. */
  cumulative: number[];
  /** The variable's events, and the position at which each ends. */
  events: number[];
  ends: number[];
}

export class Strata {
  readonly size: number;
  /** The common stratum comes first in a sample. Stratum k ends before scenario ends[k]. */
  readonly ends: number[];
  private readonly weights: number[];
  private readonly orderings: Ordering[];

  /** @param common The number of draws from the common stratum. */
  constructor(
    readonly space: OutcomeSpace,
    { rarest, groups, fewestDraws }: Stratification,
    common: number,
  ) {
    const singles = space.byRarity
      .slice(0, rarest)
      .map(({ variable, outcome }) => ({ variable, outcomes: [outcome] }));
    const events = [...singles, ...groups];
    this.orderings = orderOutcomes(space, events);

    const shared = Math.max(fewestDraws, Math.floor((RARE_SHARE * common) / events.length));
    const left = space.variables.map(() => 1);
    let rest = 1;
    [this.ends, this.weights] = [[common], [0]];
    for (const { variable, outcomes } of events) {
      const { probabilities } = space.variables[variable];
      const own = outcomes.reduce((sum, outcome) => sum + probabilities[outcome], 0);
      const mass = (rest * own) / left[variable];
      rest -= mass;
      left[variable] -= own;
      const isOneScenario = space.listed && outcomes.length === 1;
      const draws = isOneScenario ? 1 : Math.max(shared, Math.ceil(common * mass));
      this.ends.push(this.ends[this.ends.length - 1] + draws);
      this.weights.push(mass / draws);
    }
    this.weights[0] = Math.max(rest, 0) / common;
    this.size = this.ends[events.length];
  }

  probability(index: number): number {
    return this.weights[countUpTo(this.ends, index)];
  }

  /** Draws an outcome of each variable of the space for scenario `index`, given its stratum. */
  outcomes(index: number, random: () => number): number[] {
    const stratum = countUpTo(this.ends, index);
    const event = stratum === 0 ? Infinity : stratum - 1;
    return this.orderings.map(({ outcomes, cumulative, events, ends }) => {
      const earlier = countUpTo(events, event - 1);
      const from = earlier > 0 ? ends[earlier - 1] : 0;
      const to = events[earlier] === event ? ends[earlier] : outcomes.length;
      const level = cumulative[from] + random() * (cumulative[to] - cumulative[from]);
      return outcomes[Math.min(Math.max(countUpTo(cumulative, level) - 1, from), to - 1)];
    });
  }
}

/** Each job of a sample asks for its strata again, and a study works on a few samples at a time. */
const MOST_KEPT = 4;
const kept = new WeakMap<TwoStageProblem, Map<string, Strata>>();

export function strataOf(problem: TwoStageProblem, plan: Stratification, common: number): Strata {
  const known = kept.get(problem) ?? new Map<string, Strata>();
  const key = JSON.stringify([plan, common]);
  const strata = known.get(key) ?? new Strata(outcomeSpace(problem), plan, common);
  kept.set(problem, known.set(key, strata));
  if (known.size > MOST_KEPT) known.delete([...known.keys()][0]);
  return strata;
}

function orderOutcomes({ variables }: OutcomeSpace, events: readonly OutcomeGroup[]): Ordering[] {
  const orderings = variables.map((): Ordering => ({
    outcomes: [],
    cumulative: [0],
    events: [],
    ends: [],
  }));
  const append = (variable: number, outcome: number): void => {
    const { outcomes, cumulative } = orderings[variable];
    cumulative.push(cumulative[outcomes.length] + variables[variable].probabilities[outcome]);
    outcomes.push(outcome);
  };
  events.forEach(({ variable, outcomes }, event) => {
    for (const outcome of outcomes) append(variable, outcome);
    orderings[variable].events.push(event);
    orderings[variable].ends.push(orderings[variable].outcomes.length);
  });
  variables.forEach(({ probabilities }, variable) => {
    const placed = new Set(orderings[variable].outcomes);
    for (let outcome = 0; outcome < probabilities.length; outcome++) {
      if (probabilities[outcome] > 0 && !placed.has(outcome)) append(variable, outcome);
    }
  });
  return orderings;
}

/** How many of some rising numbers are at most `limit`. */
function countUpTo(rising: readonly number[], limit: number): number {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rising[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
