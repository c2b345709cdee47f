/** A budget or a `maxOpen` that cannot buy the capacity which the totals of an echelon need. */
import { ECHELONS, type Echelon } from '../layout.js';
import { outageNote } from './causes.js';
import { type Demand, demandsOn } from './demand.js';
import { figure, joined, listed, sum } from './explanation.js';
import type { Explanation } from './explanation.js';
import { largestCapacity, leastWeight } from './knapsack.js';
import { ROUNDING, highest } from './situation.js';
import type { Situation } from './situation.js';

export function tightLimits(state: Situation): Explanation[] {
  return [
    ...ECHELONS.flatMap((echelon) => tooFew(state, echelon) ?? []),
    ...(tooDear(state) ?? []),
  ];
}

function tooFew(state: Situation, echelon: Echelon): Explanation | undefined {
  const limit = state.layout.limits.maxOpen[echelon];
  if (limit === Infinity) return undefined;
  const [demand, count] = heaviest(state, echelon, () => 1);
  if (count <= limit) return undefined;
  const { high, need, what, wastes, useful } = demand;
  const room = largestCapacity(state, demand, () => 1, limit);
  const fixed = state.candidates.filter((one) => one.echelon === echelon && one.isRequired);
  const including =
    fixed.length > 0 ? `, with ${listed(fixed.map(({ name }) => name))}, which must be open` : '';
  const message =
    `limits.maxOpen.${echelon} is ${limit}, which leaves room for ${figure(room)} of ${what}, ` +
    `but at least ${figure(need)} arrives in ${high.label}. That takes ${count} or more ` +
    `${echelon} facilities${including}.${outageNote(high, useful)}`;
  return { kind: 'limit', message, scenario: high.scenario, echelon, wastes, amount: need - room };
}

/** No facility belongs to two echelons, so their least costs add up. */
function tooDear(state: Situation): Explanation[] | undefined {
  const { facilities, limits } = state.layout;
  if (limits.budget === Infinity) return undefined;
  const parts = ECHELONS.map((echelon) => heaviest(state, echelon, (j) => facilities[j].fixedCost));
  const total = sum(parts, ([, cost]) => cost);
  if (total * (1 - ROUNDING) <= limits.budget) return undefined;
  const shares = parts
    .filter(([, cost]) => cost > 0)
    .map(([{ echelon, need, high }, cost]) => {
      const purpose = need > 0 ? `room for ${figure(need)} in ${high.label}` : 'what must be open';
      return `${figure(cost)} for ${echelon} (${purpose})`;
    });
  const message =
    `The budget of ${figure(limits.budget)} is too small: enough capacity has fixed costs of at ` +
    `least ${figure(total)}, namely ${joined(shares)}.`;
  return [{ kind: 'limit', message }];
}

function heaviest(
  state: Situation,
  echelon: Echelon,
  weightOf: (facility: number) => number,
): [Demand, number] {
  return highest(demandsOn(state, echelon), (demand) => leastWeight(state, demand, weightOf));
}
