import type { TwoStageProblem } from '../problem/problem.js';
import { networkAggregation } from './aggregate-rows.js';
import { firstStageOf } from './first-stage.js';
import { graphOf, isOverflow } from './graph.js';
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
    decisionOf: (arc) => (isOverflow(graph, arc) ? undefined : graph.arcFacility[arc]),
    aggregation: networkAggregation(layout, graph),
    ranges: () => networkRanges(layout, graph),
    recourseSize: graph.arcOrigin.length,
    canTighten: graph.origins.length > graph.sourceOrigins,
  };
}
