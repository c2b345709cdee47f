/**
 * Equations (3)-(17) for one scenario, in the paper's own variables, for the monolithic model.
 * `tight` adds the implied bounds on what leaves a source, and clips the capacities.
 */
import { RowBuilder } from '../lp/row-builder.js';
import type { Formulation, RecourseProgram } from '../problem/problem.js';
import { label } from './labels.js';
import { type Layout, LEG_NAMES } from './layout.js';
import type { NetworkScenario } from './scenario.js';
import {
  availabilityOf,
  processingCost,
  processingRisk,
  transportCost,
  transportRisk,
} from './unit-figures.js';

interface Equation {
  parts: string[];
  columns: number[];
  factors: number[];
  lower: number;
  upper: number;
}

/** Named variables and equations, which come into being when they are first mentioned. */
class Equations {
  readonly names: string[] = [];
  readonly costs: [number[], number[]] = [[], []];
  readonly list: Equation[] = [];
  private readonly byKey = new Map<string, Equation>();

  constructor(private readonly firstColumn: number) {}

  variable(parts: string[], cost: number, risk: number): number {
    this.costs[0].push(cost);
    this.costs[1].push(risk);
    return this.firstColumn + this.names.push(parts.join('_')) - 1;
  }

  equation(parts: string[], lower = 0, upper = lower): Equation {
    const key = JSON.stringify(parts);
    let equation = this.byKey.get(key);
    if (!equation) {
      equation = { parts, columns: [], factors: [], lower, upper };
      this.byKey.set(key, equation);
      this.list.push(equation);
    }
    return equation;
  }
}

function term(equation: Equation, column: number, factor: number): void {
  equation.columns.push(column);
  equation.factors.push(factor);
}

export function networkRecourseProgram(
  layout: Layout,
  scenario: NetworkScenario,
  formulation: Formulation,
): RecourseProgram {
  const { values } = scenario;
  if (!values) throw new Error('a scenario cannot be written out after it has been cut');
  const model = new Equations(layout.facilities.length);
  const generated = addSourceFlows(model, layout, values, formulation);
  addResidueFlows(model, layout, values);
  addFacilities(model, layout, values, formulation === 'tight' ? scenario.capacity : generated);

  const builder = new RowBuilder();
  for (const { columns, factors, lower, upper } of model.list) {
    columns.forEach((column, k) => builder.entry(column, factors[k]));
    builder.endRow(lower, upper);
  }
  const { names } = model;
  const rowNames = model.list.map(({ parts }) => parts);
  return {
    ...builder.finish(),
    columns: names.length,
    lower: new Float64Array(names.length),
    upper: new Float64Array(names.length).fill(Infinity),
    costs: model.costs.map((costs) => new Float64Array(costs)),
    offsets: [0, 0],
    columnName: (column) => names[column],
    rowName: (row) => rowNames[row].join('_'),
    rowLabel: (row) => label(rowNames[row]),
  };
}

/** Returns the total generation. */
function addSourceFlows(
  model: Equations,
  layout: Layout,
  values: Float64Array,
  formulation: Formulation,
): number {
  const { sources, wastes, sites, facilities, legs } = layout;
  let total = 0;
  const duties = sources.map(({ id, generation }) =>
    wastes.map((waste, h) => {
      const slot = generation[h];
      if (slot === undefined) return undefined;
      const recyclable = values[slot] * values[waste.recyclableFraction];
      total += values[slot];
      const collect = model.equation(['collect', id, waste.id], values[slot]); // (3)
      const recycle = model.equation(['recycle', id, waste.id], recyclable); // (4)
      if (waste.overflow) {
        const rates = [values[waste.overflow.unitCost], values[waste.overflow.unitRisk]] as const;
        term(collect, model.variable(['overflow', id, waste.id], ...rates), 1);
        const unrecycled = model.variable(['overflowRecyclable', id, waste.id], ...rates);
        for (const equation of [collect, recycle]) term(equation, unrecycled, 1);
      }
      return { collect, recycle };
    }),
  );
  for (const leg of ['sourceToTreatment', 'sourceToRecycling'] as const) {
    const treats = leg === 'sourceToTreatment';
    for (const route of legs[leg]) {
      const site = sites[route.to];
      duties[route.from].forEach((duty, h) => {
        const takers = site.facilities.filter((j) => !treats || facilities[j].processes[h]);
        if (!duty || takers.length === 0) return;
        const ends = [sources[route.from].id, site.id, wastes[h].id];
        const risk = transportRisk(layout, leg, route, h, values);
        const flow = model.variable(['ship', ...ends], transportCost(route, h, values), risk);
        term(duty.collect, flow, 1);
        if (!treats) term(duty.recycle, flow, 1);
        term(model.equation(['receive', site.id, ...(treats ? [wastes[h].id] : [])]), flow, 1);
        if (formulation === 'paper') return;
        const amount = treats ? duty.collect.lower - duty.recycle.lower : duty.recycle.lower;
        const bound = model.equation(['implied', ...ends], -Infinity, 0);
        term(bound, flow, 1);
        for (const j of takers) term(bound, j, -amount);
      });
    }
  }
  return total;
}

function addResidueFlows(model: Equations, layout: Layout, values: Float64Array): void {
  for (const leg of LEG_NAMES.filter((name) => !name.startsWith('source'))) {
    for (const route of layout.legs[leg]) {
      const [from, to] = [layout.sites[route.from], layout.sites[route.to]];
      const risk = transportRisk(layout, leg, route, -1, values);
      const flow = model.variable(['move', from.id, to.id], transportCost(route, -1, values), risk);
      term(model.equation(['residue', from.id, to.echelon]), flow, -1);
      term(model.equation(['receive', to.id]), flow, 1);
    }
  }
}

/** @param limits The clipped capacities, or else the large number of equation (17). */
function addFacilities(
  model: Equations,
  layout: Layout,
  values: Float64Array,
  limits: Float64Array | number,
): void {
  layout.facilities.forEach((facility, j) => {
    const { name, echelon, minLoad } = facility;
    const site = layout.sites[facility.site].id;
    const most = model.equation(['capacity', name], -Infinity, 0); // (11), (13), (15)
    const available = availabilityOf(facility, values);
    term(most, j, -(typeof limits === 'number' ? available * facility.capacity : limits[j]));
    const least = minLoad > 0 && model.equation(['utilisation', name], 0, Infinity); // (12), (14), (16)
    if (least) term(least, j, -available * minLoad);
    const risk = processingRisk(layout, facility, values);
    facility.processes.forEach((process, h) => {
      if (!process) return;
      const waste = echelon === 'treatment' ? [layout.wastes[h].id] : [];
      const load = model.variable(
        ['load', name, ...waste],
        processingCost(facility, h, values),
        risk,
      );
      term(model.equation(['receive', site, ...waste]), load, -1); // (5), (8), (10)
      for (const [onward, share] of [
        ['recycling', process.toRecycling], // (6)
        ['disposal', process.toDisposal], // (7), (9)
      ] as const) {
        if (share > 0) term(model.equation(['residue', site, onward]), load, share);
      }
      term(most, load, 1);
      if (least) term(least, load, 1);
      if (typeof limits !== 'number' || echelon !== 'treatment') return;
      const compatible = model.equation(['compatible', name, ...waste], -Infinity, 0); // (17)
      term(compatible, load, 1);
      term(compatible, j, -limits);
    });
  });
}
