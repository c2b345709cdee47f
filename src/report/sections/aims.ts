/** What the run was asked for, in words: its goals, its care for the tail, and decisions already made. */
import { list, number } from '../format.js';
import type { SavedRecommendation, SavedResult } from '../saved-result.js';
import {
  choiceOf,
  decisionName,
  isBlended,
  isNetwork,
  measureName,
  nameOf,
  objectiveNames,
  someOf,
  tailText,
} from '../terms.js';

/** Only a study shows whether it found its goals itself: it then has a phase for each. */
export function goalText(result: SavedRecommendation): string {
  const meaning = 'A goal is the figure to aim for';
  const best = 'the best that an objective can reach when it alone is planned for';
  if (result.command !== 'saa') return `${meaning}: ${best}, unless the run was given its goals.`;
  return objectiveNames(result).every((name) => name in result.phases)
    ? `${meaning}: ${best}.`
    : `${meaning}, and this study was given its goals.`;
}

/** A sentence for each objective that is blended with its CVaR. */
export function blendText(result: SavedResult): string[] {
  const { cvar } = result.settings;
  if (!cvar) return [];
  const share = (weight: number): string => `${number(100 * weight, 3)}%`;
  return objectiveNames(result)
    .filter((name) => isBlended(result, name))
    .map((name) => {
      const weight = cvar.weights[name];
      const tail = `its average over the ${tailText(cvar.level)} of scenarios (CVaR)`;
      const blend = `${share(1 - weight)} the expected ${nameOf(result, name)} and ${share(weight)} ${tail}`;
      return `The ${measureName(result, name)} is ${weight < 1 ? blend : tail}.`;
    });
}

/** An evaluation holds every decision fixed, which is its subject and not an assumption. */
export function forcedDecisions(result: SavedResult): [rule: string, decisions: string][] {
  if (result.command === 'evaluate') return [];
  const { fixed, required = [] } = result.settings;
  const held = Object.entries(fixed);
  const oneOf = (set: readonly string[]): string =>
    `one of ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(set)}`;
  if (!isNetwork(result)) {
    return present([
      ['Held fixed', someOf(held.map(([name, value]) => `${name} = ${number(value)}`))],
      ['Required', list(required.map(oneOf))],
    ]);
  }
  const [open, closed] = [true, false].map((is) =>
    held.filter(([, value]) => value > 0 === is).map(([name]) => name),
  );
  const anySize = required.map((sizes) => {
    const names = namesOf(result, sizes);
    return names.length === 1 ? `${names[0]} in any size` : oneOf(names);
  });
  return present([
    ['Required to be open', someOf([...namesOf(result, open), ...anySize])],
    ['Required to be closed', someOf(namesOf(result, closed))],
  ]);
}

/** A facility whose sizes are all among the decisions is named once, without a size. */
function namesOf(result: SavedResult, decisions: readonly string[]): string[] {
  const facilities = result.details?.facilities ?? [];
  const given = new Set(decisions);
  const partial = new Set(facilities.filter(({ id }) => !given.has(id)).map(choiceOf));
  const choices = new Map(facilities.map((facility) => [facility.id, choiceOf(facility)]));
  const names = decisions.map((decision) => {
    const choice = choices.get(decision) ?? decision;
    return partial.has(choice) ? decision : choice;
  });
  return [...new Set(names)].map((name) => decisionName(result, name));
}

function present(rules: [string, string][]): [string, string][] {
  return rules.filter(([, decisions]) => decisions !== '');
}
