/** What the statuses and the user's options decide beforehand, and the rules that this alone breaks. */
import type { SolveSettings } from '../../problem/solver.js';
import { ECHELONS, type Layout } from '../layout.js';
import { statusNote } from './causes.js';
import { figure, joined, listed, sum } from './explanation.js';
import type { Explanation } from './explanation.js';
import { ROUNDING } from './situation.js';
import type { Candidate, Situation } from './situation.js';

type Given = { layout: Layout } & Pick<SolveSettings, 'fixed' | 'required'>;

const kind = 'must-be-open';

function heldAt(isOpen: boolean, { fixed = [] }: Given): Set<number> {
  return new Set(fixed.filter(({ value }) => value > 0.5 === isOpen).map(({ index }) => index));
}

export function commitments(given: Given): Pick<Situation, 'allowed' | 'required'> {
  const { choices, facilities, sites } = given.layout;
  const [open, closed] = [heldAt(true, given), heldAt(false, given)];
  const asked = new Set([...open, ...(given.required ?? []).flat()]);
  const required = choices.map(
    (choice) => choice.status === 'open' || choice.facilities.some((j) => asked.has(j)),
  );
  const isFull = sites.map((site) => {
    const own = new Set(site.facilities.map((j) => facilities[j].choice));
    return [...own].filter((choice) => required[choice]).length >= site.maxTechnologies;
  });
  const allowed = facilities.map(({ choice, site }, j) => {
    const { status, facilities: sizes } = choices[choice];
    if (status === 'closed' || closed.has(j)) return false;
    if (sizes.some((size) => open.has(size))) return open.has(j);
    return required[choice] || !isFull[site];
  });
  return { allowed, required };
}

export function rivalSizes(given: Given): Explanation[] {
  const { choices, facilities } = given.layout;
  const open = heldAt(true, given);
  return choices.flatMap(({ name, facilities: sizes }): Explanation[] => {
    const names = sizes.filter((j) => open.has(j)).map((j) => facilities[j].name);
    if (names.length < 2) return [];
    const message = `${listed(names)} must be open, but only one size of ${listed([name])} can be built.`;
    return [{ kind, message }];
  });
}

export function brokenCommitments(state: Situation): Explanation[] {
  const { sites, limits } = state.layout;
  const required = state.candidates.filter(({ isRequired }) => isRequired);
  const tooMany = (own: Candidate[], limit: number, rule: string): Explanation[] => {
    if (own.length <= limit) return [];
    const names = listed(own.map(({ name }) => name));
    const message = `${names} must be open, but ${rule}.${statusNote(state, own)}`;
    return [{ kind, message, echelon: own[0].echelon }];
  };
  return [
    ...sites.flatMap(({ id, maxTechnologies: limit }, site) =>
      tooMany(
        required.filter((one) => one.site === site),
        limit,
        `the site ${listed([id])} has a limit of ${limit} on its technologies`,
      ),
    ),
    ...ECHELONS.flatMap((echelon) =>
      tooMany(
        required.filter((one) => one.echelon === echelon),
        limits.maxOpen[echelon],
        `limits.maxOpen.${echelon} is ${limits.maxOpen[echelon]}`,
      ),
    ),
    ...overBudget(state, required),
  ];
}

function overBudget(state: Situation, required: readonly Candidate[]): Explanation[] {
  const { budget } = state.layout.limits;
  const paid = required.filter(({ fixedCost }) => fixedCost > 0);
  const total = sum(paid, ({ fixedCost }) => fixedCost);
  if (total * (1 - ROUNDING) <= budget) return [];
  const costs = paid.map(
    ({ name, fixedCost, sizes }) =>
      `${figure(fixedCost)} for ${listed([name])}${sizes.length > 1 ? ' in its cheapest size' : ''}`,
  );
  const message =
    `The budget of ${figure(budget)} is ${figure(total - budget)} below the fixed costs of what ` +
    `must be open: ${joined(costs)}.${statusNote(state, paid)}`;
  return [{ kind, message }];
}
