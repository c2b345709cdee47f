import type { MixedProgram } from '../lp/mip/program.js';
import { RowBuilder } from '../lp/row-builder.js';
import type { Criterion } from '../problem/criterion.js';
import { cornerDirection } from '../problem/direction-search.js';
import type { Formulation, TwoStageProblem } from '../problem/problem.js';
import type { Sample } from '../problem/sample.js';
import { CAP_SLACK } from '../problem/tolerances.js';
import { type StackedModel, stackScenarios } from './stacked-model.js';

/** Its optimum, offset included, is the criterion's. The first-stage variables come first. */
export interface ExtensiveForm extends MixedProgram {
  columnName(column: number): string;
  rowName(row: number): string;
}

/** A goal row reads in thousandths of the goal, so that a solver's absolute tolerance is negligible. */
const GOAL_UNITS = 1000;

export function extensiveForm(
  problem: TwoStageProblem,
  sample: Sample,
  criterion: Criterion,
  formulation: Formulation,
): ExtensiveForm {
  return withCriterion(stackScenarios(problem, sample, formulation), criterion);
}

/**
 * Equation (29) with the excess eliminated: each objective costs its upper slope, and a shortfall
 * below the goal pays the difference back. A cap is a plain row. The model is left untouched.
 */
export function withCriterion(model: StackedModel, criterion: Criterion): ExtensiveForm {
  const { goals, lower: least, upper: most } = criterion;
  const bent = [...goals.keys()].filter((i) => least[i] < most[i]);
  const soft = bent.filter((i) => most[i] < Infinity);
  const columns = model.columns + soft.length;
  const [cost, lower, upper] = [0, 0, Infinity].map((fill) => new Float64Array(columns).fill(fill));
  const integer = new Int32Array(columns);
  lower.set(model.lower);
  upper.set(model.upper);
  integer.set(model.integer);
  let offset = 0;
  cornerDirection(criterion).forEach((slope, i) => {
    model.costs[i].forEach((value, j) => (cost[j] += slope * value));
    offset += slope * (model.offsets[i] - goals[i]);
  });

  const builder = new RowBuilder();
  const { starts, indices, values } = model.matrix;
  for (let row = 0; row < model.rows; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) builder.entry(indices[k], values[k]);
    builder.endRow(model.rowLower[row], model.rowUpper[row]);
  }
  for (const i of bent) {
    const unit = Math.abs(goals[i]) / GOAL_UNITS || 1;
    const room = (goals[i] - model.offsets[i]) / unit;
    model.costs[i].forEach((value, j) => builder.entry(j, value / unit));
    if (!soft.includes(i)) {
      builder.endRow(-Infinity, room + (CAP_SLACK * Math.abs(goals[i])) / unit / 2);
      continue;
    }
    const shortfall = model.columns + soft.indexOf(i);
    cost[shortfall] = (most[i] - least[i]) * unit;
    builder.entry(shortfall, 1);
    builder.endRow(room, Infinity);
  }
  return {
    ...builder.finish(),
    ...{ columns, cost, lower, upper, integer, offset },
    columnName: (j) =>
      j < model.columns ? model.columnName(j) : `shortfall_${soft[j - model.columns] + 1}`,
    rowName: (row) =>
      row < model.rows ? model.rowName(row) : `goal_${bent[row - model.rows] + 1}`,
  };
}
