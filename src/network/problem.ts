import type { FirstStage, TwoStageProblem } from '../problem/problem.js';
import { networkAggregation } from './aggregate-rows.js';
import { countGroups } from './count-groups.js';
import { graphOf } from './graph.js';
import { labelledFlows } from './labels.js';
import type { Layout } from './layout.js';
import { NetworkOracle } from './oracle/oracle.js';
import { networkRanges } from './ranges.js';
import { networkRecourseProgram } from './recourse-program.js';
import { buildScenario, type NetworkScenario } from './scenario.js';

/** Variable j opens facility j, and a recourse solution is the flow on each arc of the graph. */
export function networkProblem(layout: Layout): TwoStageProblem<NetworkScenario> {
  const graph = graphOf(layout);
  return {
    objectives: ['cost', 'risk'].map((name) => ({ name, maximised: false })),
    firstStage: firstStageOf(layout),
    probabilities: layout.probabilities,
    discrete: layout.discrete,
    scenario: (source) => buildScenario(layout, graph, layout.values(source)),
    createOracle: (lp) => new NetworkOracle(layout, graph, lp),
    recourseProgram: (scenario, formulation) =>
      networkRecourseProgram(layout, scenario, formulation),
    labelSolution: (arcs, amounts) => labelledFlows(layout, graph, arcs, amounts),
    aggregation: networkAggregation(layout, graph),
    ranges: () => networkRanges(layout, graph),
    recourseSize: graph.arcOrigin.length,
    canTighten: graph.origins.length > graph.sourceOrigins,
  };
}

function firstStageOf(layout: Layout): FirstStage {
  const { facilities, sites } = layout;
  const size = facilities.length;
  return {
    names: facilities.map(({ name }) => name),
    lower: new Float64Array(size),
    upper: new Float64Array(size).fill(1),
    integer: facilities.map(() => true),
    costs: [Float64Array.from(facilities, ({ fixedCost }) => fixedCost), new Float64Array(size)],
    offsets: [0, 0],
    rows: sites
      .filter((site) => site.maxTechnologies < site.facilities.length)
      .map((site) => ({
        name: `technologies_${site.id}`,
        indices: site.facilities,
        values: site.facilities.map(() => 1),
        lower: -Infinity,
        upper: site.maxTechnologies,
      })),
    countGroups: countGroups(layout),
  };
}
