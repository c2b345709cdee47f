/**
 * Routes each scenario through every allowed facility, with capacities that may be overrun and
 * minimum loads that may be missed at a price. What is paid for is missing, and the rows with a
 * multiplier are the facilities between which the shortage cannot be shifted away.
 */
import type { Basis, LinearProgram, LpSolver } from '../../lp/program.js';
import { RowBuilder } from '../../lp/row-builder.js';
import { ECHELONS, type Echelon } from '../layout.js';
import {
  closedNote,
  longRouteFrom,
  longRouteTo,
  outageNote,
  sizeNote,
  statusNote,
} from './causes.js';
import { figure, howOften, listed } from './explanation.js';
import type { Explanation } from './explanation.js';
import { ROUNDING, highest, shareOf, totalIn } from './situation.js';
import type { Candidate, Load, Situation } from './situation.js';

/** Dearer upstream, so that a shortage is shown at the echelon where it arises. */
const OVERRUN_PRICE = { treatment: 1, recycling: 0.1, disposal: 0.01 };
/** Cheapest, so that no capacity is overrun to fill a minimum load. */
const UNDERRUN_PRICE = 1e-4;

interface Shortage {
  load: Load;
  amount: number;
  candidates: Candidate[];
  wastes: string[];
  /** What sends to those candidates. */
  origins: number[];
}

export function bottlenecks(state: Situation, lp: LpSolver): Explanation[] {
  const { graph, loads } = state;
  const [, largest] = highest(loads, ({ supply }) => supply.reduce((a, b) => Math.max(a, b), 0));
  const unit = largest || 1;
  const program = elasticProgram(state);
  const found = ECHELONS.flatMap((echelon) =>
    [true, false].map((over) => ({ echelon, over, shortages: [] as Shortage[] })),
  );
  let basis: Basis | undefined;
  for (const load of loads) {
    for (let origin = 0; origin < graph.sourceOrigins; origin++) {
      const amount = state.served[origin] ? load.supply[origin] / unit : 0;
      program.rowLower[origin] = program.rowUpper[origin] = amount;
    }
    state.candidates.forEach(({ facility, capacity, minLoad, isRequired }, k) => {
      const [row, share] = [graph.origins.length + k, shareOf(load, facility) / unit];
      program.rowLower[row] = isRequired ? share * minLoad : -Infinity;
      program.rowUpper[row] = share * capacity;
    });
    const result = lp.solve(program, basis);
    if (result.status !== 'optimal') continue;
    basis = result.basis;
    for (const { echelon, over, shortages } of found) {
      const { amount, ...where } = shortageAt(state, echelon, over, result);
      if (amount > ROUNDING) shortages.push({ load, amount: amount * unit, ...where });
    }
  }
  return found
    .filter(({ shortages }) => shortages.length > 0)
    .map(({ echelon, over, shortages }) => explain(state, echelon, over, shortages));
}

/** Columns: arcs, overruns, underruns. Rows: origins, candidates; each scenario sets their bounds. */
function elasticProgram({ graph, usable, candidates }: Situation): LinearProgram {
  const [arcs, count] = [usable.length, candidates.length];
  const leaving = graph.origins.map((): number[] => []);
  graph.arcOrigin.forEach((origin, arc) => leaving[origin].push(arc));
  const rows = new RowBuilder();
  const enter = (j: number, weight: (arc: number) => number): void => {
    for (let arc = graph.firstArc[j]; arc < graph.firstArc[j + 1]; arc++) {
      rows.entry(arc, weight(arc));
    }
  };
  graph.origins.forEach((origin, index) => {
    for (const arc of leaving[index]) rows.entry(arc, 1);
    if (origin.kind === 'residue') {
      const yields = origin.echelon === 'recycling' ? graph.toRecycling : graph.toDisposal;
      enter(origin.facility, (arc) => -yields[arc]);
    }
    rows.endRow(0, 0);
  });
  const columns = arcs + 2 * count;
  const cost = new Float64Array(columns).fill(UNDERRUN_PRICE, arcs + count);
  candidates.forEach(({ echelon, facility }, k) => {
    enter(facility, () => 1);
    rows.entry(arcs + k, -1);
    rows.entry(arcs + count + k, 1);
    rows.endRow(0, 0);
    cost[arcs + k] = OVERRUN_PRICE[echelon];
  });
  const upper = new Float64Array(columns).map((_, k) => (k < arcs && !usable[k] ? 0 : Infinity));
  return { ...rows.finish(), columns, cost, lower: new Float64Array(columns), upper };
}

function shortageAt(
  { layout, graph, candidates }: Situation,
  echelon: Echelon,
  over: boolean,
  { values, rowDuals }: { values: Float64Array; rowDuals: Float64Array },
): Omit<Shortage, 'load'> {
  const slack = graph.arcOrigin.length + (over ? 0 : candidates.length);
  const price = over ? -OVERRUN_PRICE[echelon] : UNDERRUN_PRICE;
  const shortage = { amount: 0, candidates: [] as Candidate[] };
  const [wastes, origins] = [new Set<number>(), new Set<number>()];
  candidates.forEach((candidate, k) => {
    if (candidate.echelon !== echelon || rowDuals[graph.origins.length + k] / price < 0.5) return;
    shortage.amount += values[slack + k];
    shortage.candidates.push(candidate);
    const j = candidate.facility;
    for (let arc = graph.firstArc[j]; arc < graph.firstArc[j + 1]; arc++) {
      if (values[arc] <= ROUNDING) continue;
      wastes.add(graph.arcWaste[arc]);
      origins.add(graph.arcOrigin[arc]);
    }
  });
  const named = layout.wastes.filter(({ overflow }, k) => wastes.has(k) && !(over && overflow));
  return { ...shortage, wastes: named.map(({ id }) => id), origins: [...origins] };
}

function explain(
  state: Situation,
  echelon: Echelon,
  over: boolean,
  shortages: readonly Shortage[],
): Explanation {
  const [{ load, amount, wastes, candidates, origins }] = highest(shortages, (one) => one.amount);
  const names = listed(candidates.map(({ name }) => name));
  const total = totalIn(load, candidates, over ? 'capacity' : 'minLoad');
  const what = wastes.length > 0 ? listed(wastes) : 'residue';
  const message = over
    ? `In ${load.label}, ${echelon} capacity for ${what} is short by ${figure(amount)}: ` +
      `${figure(total + amount)} must go to ${names}, with room for ${figure(total)}` +
      `${sizeNote(candidates)}.${outageNote(load, candidates)}` +
      howOften('It is short', shortages.length, state.loads.length) +
      closedNote(state, origins) +
      longRouteFrom(state, origins, candidates)
    : `In ${load.label}, the minimum utilisation of ${names}, which must be open, is missed by ` +
      `${figure(amount)}: ${figure(total)} is needed, and only ` +
      `${figure(amount < total * (1 - ROUNDING) ? total - amount : 0)} can be brought.` +
      howOften('It is missed', shortages.length, state.loads.length) +
      statusNote(state, candidates) +
      longRouteTo(state, candidates);
  const kind = over ? 'capacity' : 'minimum-utilisation';
  return { kind, message, scenario: load.scenario, wastes, echelon, amount };
}
