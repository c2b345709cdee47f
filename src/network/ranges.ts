import type { NumberRange } from '../problem/problem.js';
import { RangeSurvey } from '../problem/ranges.js';
import { type Graph, isOverflow } from './graph.js';
import type { Layout } from './layout.js';
import { buildScenario } from './scenario.js';

/** At the mean of every uncertain number. A unit cost or risk is a route's with its processing. */
export function networkRanges(layout: Layout, graph: Graph): NumberRange[] {
  const { facilities, sources, wastes } = layout;
  const values = layout.values({ kind: 'mean' });
  const { cost, risk } = buildScenario(layout, graph, values);
  const routeOf = (arc: number): string => {
    const origin = graph.origins[graph.arcOrigin[arc]];
    const from =
      origin.kind === 'source' ? sources[origin.source].id : facilities[origin.facility].name;
    if (isOverflow(graph, arc)) return `the overflow of ${wastes[graph.arcWaste[arc]].id}`;
    return `${from} to ${facilities[graph.arcFacility[arc]].name}`;
  };
  const survey = new RangeSurvey();
  for (const { name, fixedCost } of facilities) survey.note('fixed costs', fixedCost, () => name);
  cost.forEach((value, arc) => survey.note('unit costs', value, () => routeOf(arc)));
  risk.forEach((value, arc) => survey.note('unit risks', value, () => routeOf(arc)));
  for (const { name, capacity } of facilities) survey.note('capacities', capacity, () => name);
  for (const { id, generation } of sources) {
    generation.forEach((slot, h) => {
      if (slot !== undefined)
        survey.note('amounts', values[slot], () => `${wastes[h].id} at ${id}`);
    });
  }
  return survey.ranges;
}
