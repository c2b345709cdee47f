import { roundBounds } from '../lp/presolve/divisibility.js';
import { RowBuilder } from '../lp/row-builder.js';
import type { RecourseProgram, TwoStageProblem } from '../problem/problem.js';
import { capacityAggregation } from './aggregate-rows.js';
import { discreteVariables } from './discrete-variables.js';
import { IntegerOracle } from './integer/oracle.js';
import { type Relaxation, relaxationOf } from './integer/relaxation.js';
import { Cells, type GeneralModel, shapeOf } from './model.js';
import { GeneralOracle, type GeneralScenario } from './oracle.js';
import {
  listedParameters,
  listedProbabilities,
  meanParameters,
  parameterSampler,
  scenarioCount,
} from './randomness.js';
import { generalRanges } from './ranges.js';
import { type ScaledRecourse, scaleRecourse } from './scaling.js';
import { findStructure, linkedVariables } from './structure.js';

export function generalProblem(model: GeneralModel): TwoStageProblem<GeneralScenario> {
  const { objectives, firstStage, blocks } = model;
  const structure = findStructure(model);
  const draw = parameterSampler(blocks);
  const listed = model.drawn ? [model.drawn] : blocks;
  const canList = model.drawn || scenarioCount(blocks) <= model.enumerationLimit;
  let scaled: ScaledRecourse | undefined;
  let relaxed: Relaxation | undefined;
  return {
    objectives,
    firstStage,
    probabilities: canList ? listedProbabilities(listed) : undefined,
    discrete: discreteVariables(model),
    scenario(source) {
      if (source.kind === 'listed') return { parameters: listedParameters(listed, source.index) };
      if (source.kind === 'mean') return { parameters: meanParameters(blocks) };
      return { parameters: draw(source.random, source.outcomes) };
    },
    createOracle(lp) {
      scaled ??= scaleRecourse(model);
      if (!model.recourse.integer) return new GeneralOracle(model, scaled, structure, lp);
      relaxed ??= relaxationOf(model);
      const relaxation = new GeneralOracle(relaxed.model, relaxed.scaled, relaxed.structure, lp);
      return new IntegerOracle(model, scaled, structure, relaxation, lp);
    },
    ...(model.recourse.integer && { integerRecourse: { linked: linkedVariables(model) } }),
    recourseProgram: (scenario) => recourseProgram(model, scenario),
    labelSolution: (indices, values) =>
      new Map(indices.map((column, k) => [model.recourse.columnNames[column], values[k]])),
    aggregation: capacityAggregation(model, structure),
    ranges: () => generalRanges(model),
  };
}

/** The recourse as its author wrote it, whatever the formulation. */
function recourseProgram(model: GeneralModel, { parameters }: GeneralScenario): RecourseProgram {
  const { starts, splits, indices, links, columnNames, rowNames, integer } = model.recourse;
  const cells = new Cells(shapeOf(model), model.recourse.cells).load(links, parameters);
  if (integer) roundBounds(cells, integer);
  const variables = model.firstStage.names.length;
  const rows = new RowBuilder();
  cells.rhs.forEach((rhs, row) => {
    for (let e = starts[row]; e < starts[row + 1]; e++) {
      rows.entry(e < splits[row] ? variables + indices[e] : indices[e], cells.entries[e]);
    }
    rows.endRow(rhs + cells.below[row], rhs + cells.above[row]);
  });
  return {
    ...rows.finish(),
    columns: columnNames.length,
    lower: cells.lower,
    upper: cells.upper,
    ...(integer && { integer }),
    costs: cells.costs,
    offsets: Array.from(cells.offsets),
    columnName: (column) => columnNames[column],
    rowName: (row) => rowNames[row],
    rowLabel: (row) => rowNames[row],
  };
}
