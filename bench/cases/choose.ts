/** Turns names on the command line into cases. */
import { UsageError } from '../support/flags.js';
import type { Family } from './case.js';
import { GENERAL_FAMILIES } from './general.js';
import { NETWORK_FAMILIES } from './networks.js';

export const FAMILIES = [...NETWORK_FAMILIES, ...GENERAL_FAMILIES];

/**
 * The families, each cut down to the members that are to run.
 * @param names Of families or of members. None means every family but the extra ones.
 * @param all Whether a family stands for all its members, or for its usual ones.
 */
export function choose(names: readonly string[], all = false): Family[] {
  const known = FAMILIES.flatMap(({ name, members }) => [name, ...members.map((one) => one.name)]);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(`no family or member is called ${unknown}; "families --list" shows them`);
  }
  return FAMILIES.map((family) => {
    const isChosen = names.length > 0 ? names.includes(family.name) : !family.isExtra;
    const members = family.members.filter(
      ({ name }) => names.includes(name) || (isChosen && (all || family.usual.includes(name))),
    );
    return { ...family, members };
  }).filter(({ members }) => members.length > 0);
}

/** Says which families cannot run, and returns the others. */
export function available(families: readonly Family[]): Family[] {
  for (const { name, missing } of families) {
    if (missing) console.log(`\nSkipped \`${name}\`: ${missing} is absent. Set LSHAPED_PUBLIC.`);
  }
  return families.filter(({ missing }) => !missing);
}
