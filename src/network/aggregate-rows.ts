/**
 * Rows that every design serving a whole sample satisfies, whatever the routes: the available capacity
 * of an echelon covers the waste that cannot overflow, and its minimum loads fit all the waste.
 */
import type { Aggregation, SparseRow } from '../problem/problem.js';
import type { Graph } from './graph.js';
import type { Facility, Layout } from './layout.js';
import { echelonInflows, LOAD_SLACK, type NetworkScenario, sourceTotals } from './scenario.js';

/** Up to this many wastes, every set of them gets rows. */
const MOST_WASTES_FOR_ALL_SETS = 5;
/** Outages give each scenario rows of its own. Only the hardest scenarios get them. */
const MOST_SCENARIOS_WITH_ROWS = 30;

/** What one scenario asks of some facilities. */
interface Demand {
  amount: number;
  /** By facility; empty if all are always available. */
  availability: readonly number[];
}

export function networkAggregation(layout: Layout, graph: Graph): Aggregation<NetworkScenario> {
  return {
    summarise({ supply, availability = [] }) {
      const { toTreat, toRecycle, mustRecycle } = sourceTotals(layout, graph, supply);
      return [toRecycle, mustRecycle, ...toTreat, ...availability];
    },
    rows: (summaries) => aggregateRows(layout, summaries),
  };
}

function aggregateRows(layout: Layout, summaries: readonly (readonly number[])[]): SparseRow[] {
  const { facilities, choices, wastes } = layout;
  const where = (test: (facility: Facility) => boolean): number[] =>
    facilities.flatMap((f, j) => (choices[f.choice].status !== 'closed' && test(f) ? [j] : []));
  const scenarios = summaries.map(([toRecycle, mustRecycle, ...rest]) => {
    const toTreat = rest.slice(0, wastes.length);
    const mustTreat = toTreat.map((amount, h) => (wastes[h].overflow ? 0 : amount));
    const [least, most] = [
      echelonInflows(layout, mustTreat, mustRecycle),
      echelonInflows(layout, toTreat, toRecycle),
    ];
    return { toTreat, least, most, availability: rest.slice(wastes.length) };
  });
  const demands = (amountIn: (scenario: (typeof scenarios)[number]) => number): Demand[] =>
    scenarios.map((one) => ({ amount: amountIn(one), availability: one.availability }));
  const rows: SparseRow[] = [];
  for (const set of wasteSets(layout)) {
    const totals = demands(({ toTreat }) => set.reduce((sum, h) => sum + toTreat[h], 0));
    const takesAny = ({ echelon, processes }: Facility): boolean =>
      echelon === 'treatment' && set.some((h) => processes[h]);
    const takesOnly = (facility: Facility): boolean =>
      takesAny(facility) && facility.processes.every((way, h) => !way || set.includes(h));
    if (!set.some((h) => wastes[h].overflow))
      rows.push(...coverRows(facilities, where(takesAny), totals));
    rows.push(...minimumLoadRows(facilities, where(takesOnly), totals));
  }
  for (const echelon of ['recycling', 'disposal'] as const) {
    const members = where((facility) => facility.echelon === echelon);
    const [least, most] = [
      demands((one) => one.least[echelon].least),
      demands((one) => one.most[echelon].most),
    ];
    rows.push(...coverRows(facilities, members, least));
    rows.push(...minimumLoadRows(facilities, members, most));
  }
  return rows;
}

function wasteSets({ wastes, facilities }: Layout): number[][] {
  const all = wastes.map((_, h) => h);
  if (all.length <= MOST_WASTES_FOR_ALL_SETS) {
    const count = 2 ** all.length - 1;
    return Array.from({ length: count }, (_, k) => all.filter((h) => ((k + 1) >> h) & 1));
  }
  const treated = facilities
    .filter(({ echelon }) => echelon === 'treatment')
    .map(({ processes }) => all.filter((h) => processes[h]));
  const confined = (set: number[]): number[] => set.filter((h) => !wastes[h].overflow);
  const sets = [all, ...all.map((h) => [h]), ...treated].flatMap((set) => [set, confined(set)]);
  return [...new Map(sets.map((set) => [set.join(), set])).values()];
}

/** Open capacity is at least the demand, which takes at least so many of the largest facilities. */
function coverRows(facilities: Facility[], indices: number[], demands: Demand[]): SparseRow[] {
  const positive = demands.filter(({ amount }) => amount > 0);
  const lines = hardest(positive, indices, (j) => facilities[j].capacity, 1);
  return lines.flatMap(({ amount, sizes }) => {
    const values = sizes.map((capacity) => Math.min(capacity / amount, 1));
    const largest = onePerChoice(facilities, indices, values, Math.max).sort((a, b) => b - a);
    let count = 0;
    for (let sum = 0; count < largest.length && sum < 1 - LOAD_SLACK;) sum += largest[count++];
    return [
      { indices, values, lower: 1, upper: Infinity },
      { indices, values: values.map(Math.sign), lower: count, upper: Infinity },
    ];
  });
}

/** Minimum loads add up to at most the demand, which fills only so many of the smallest. */
function minimumLoadRows(
  facilities: Facility[],
  members: number[],
  demands: Demand[],
): SparseRow[] {
  const indices = members.filter((j) => facilities[j].minLoad > 0);
  const lines = hardest(demands, indices, (j) => facilities[j].minLoad, -1);
  return lines.flatMap(({ amount, sizes: values }) => {
    const limit = amount * (1 + LOAD_SLACK);
    const all = onePerChoice(facilities, indices, values, Math.max);
    if (all.reduce((sum, load) => sum + load, 0) <= limit) return [];
    const smallest = onePerChoice(facilities, indices, values, Math.min).filter((load) => load > 0);
    let [count, sum] = [0, 0];
    for (const load of smallest.sort((a, b) => a - b)) if ((sum += load) <= limit) count++;
    return [
      { indices, values, lower: -Infinity, upper: amount },
      { indices, values: values.map(Math.sign), lower: -Infinity, upper: count },
    ];
  });
}

/**
 * The demands that no other implies, each with the members' available sizes.
 * @param sense 1 if more waste and less room are harder, and −1 for the reverse.
 */
function hardest(
  demands: readonly Demand[],
  members: readonly number[],
  sizeOf: (facility: number) => number,
  sense: number,
): { amount: number; sizes: number[] }[] {
  const lines = demands.map(({ amount, availability }) => {
    const sizes = members.map((j) => sizeOf(j) * (availability[j] ?? 1));
    const room = sizes.reduce((sum, size) => sum + size, 0);
    return { amount, sizes, strain: amount / (room || Number.MIN_VALUE) };
  });
  const kept: typeof lines = [];
  lines.sort((a, b) => sense * (b.strain - a.strain || b.amount - a.amount));
  for (const line of lines) {
    const implies = ({ amount, sizes }: (typeof lines)[number]): boolean =>
      sense * amount >= sense * line.amount &&
      sizes.every((size, k) => sense * size <= sense * line.sizes[k]);
    if (!kept.some(implies) && kept.push(line) === MOST_SCENARIOS_WITH_ROWS) break;
  }
  return kept;
}

/** A design has at most one size of each choice. */
function onePerChoice(
  facilities: Facility[],
  indices: readonly number[],
  values: readonly number[],
  pick: (a: number, b: number) => number,
): number[] {
  const picked = new Map<number, number>();
  indices.forEach((j, k) => {
    const { choice } = facilities[j];
    picked.set(choice, pick(picked.get(choice) ?? values[k], values[k]));
  });
  return [...picked.values()];
}
