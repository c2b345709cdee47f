/**
 * Sets the totals of a whole echelon against its facilities: one design must have room for the
 * highest scenario, and minimum loads that the lowest can fill.
 */
import { ECHELONS } from '../layout.js';
import { closedNote, outageNote, sizeNote, statusNote } from './causes.js';
import { type Demand, demandsOn, inflow } from './demand.js';
import { figure, howOften, listed } from './explanation.js';
import type { Explanation } from './explanation.js';
import { largestCapacity } from './knapsack.js';
import { ROUNDING, highest, shareOf, takes, totalIn } from './situation.js';
import type { Load, Situation } from './situation.js';

export function totals(state: Situation): Explanation[] {
  const explain = (demands: Demand[]): Explanation[] =>
    demands.flatMap((demand) => tooSmall(state, demand) ?? tooEmpty(state, demand) ?? []);
  return ECHELONS.flatMap((echelon) => {
    const demands = demandsOn(state, echelon);
    const found = explain(demands.slice(0, -1));
    return found.length > 0 ? found : explain(demands.slice(-1));
  });
}

function tooSmall(state: Situation, demand: Demand): Explanation | undefined {
  const { echelon, useful, least, high, need, what, wastes } = demand;
  const short = (
    kind: Explanation['kind'],
    room: number,
    reason: string,
    more = '',
  ): Explanation => {
    const message =
      `In ${high.label}, ${echelon} capacity for ${what} is short by ${figure(need - room)}: ` +
      `at least ${figure(need)} arrives, and ${reason} room for ${figure(room)}` +
      `${sizeNote(useful)}.${outageNote(high, useful)}${more}${closedNote(state, demand.origins)}`;
    return { kind, message, scenario: high.scenario, echelon, wastes, amount: need - room };
  };
  const isShort = (load: Load): boolean =>
    totalIn(load, useful, 'capacity') < least(load) * (1 - ROUNDING);
  if (isShort(high)) {
    const often = howOften('It is short', state.loads.filter(isShort).length, state.loads.length);
    return short('capacity', totalIn(high, useful, 'capacity'), 'there is', often);
  }
  const limited = largestCapacity(state, demand, () => 0, 0);
  if (limited >= need * (1 - ROUNDING)) return undefined;
  return short('technology-limit', limited, 'the limits on technologies per site leave');
}

function tooEmpty(state: Situation, demand: Demand): Explanation | undefined {
  const { layout, loads } = state;
  const { echelon, useful, high, need, what, wastes } = demand;
  const fillers = [...layout.wastes.keys()].filter((waste) =>
    useful.some(({ facility }) => takes(layout, facility, waste)),
  );
  const most = inflow(state, echelon, fillers, Math.max);
  const about = { kind: 'minimum-utilisation', echelon, wastes } as const;

  const bound = useful.filter(({ isRequired, minLoad }) => isRequired && minLoad > 0);
  const [lean, amount] = highest(loads, (load) => totalIn(load, bound, 'minLoad') - most(load));
  const owed = totalIn(lean, bound, 'minLoad');
  if (amount > ROUNDING * owed) {
    const message =
      `In ${lean.label}, at most ${figure(most(lean))} reaches ${echelon}, but the minimum ` +
      `utilisation of ${listed(bound.map(({ name }) => name))}, which must be open, needs ` +
      `${figure(owed)}.${statusNote(state, bound)}`;
    return { ...about, message, scenario: lean.scenario, amount };
  }

  const [low] = highest(loads, (load) => -most(load));
  const counted = new Set(useful.flatMap(({ sizes }) => sizes));
  const minLoad = (j: number): number =>
    counted.has(j) ? shareOf(low, j) * layout.facilities[j].minLoad : 0;
  const filled = largestCapacity(state, demand, minLoad, most(low) * (1 + ROUNDING));
  if (filled >= need * (1 - ROUNDING)) return undefined;
  const message =
    `Minimum utilisations leave too little ${echelon} capacity for ${what}: ${low.label} brings ` +
    `at most ${figure(most(low))}, which can keep facilities with room for ${figure(filled)} at ` +
    `their minimum, but ${high.label} needs room for ${figure(need)}.${outageNote(high, useful)}`;
  return { ...about, message, scenario: low.scenario, isForRoom: true };
}
