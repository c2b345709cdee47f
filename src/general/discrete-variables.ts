/** A general model's discrete blocks, with their outcomes named by the numbers that they set. */
import type { DiscreteVariable } from '../problem/problem.js';
import { Cells, type GeneralModel, shapeOf } from './model.js';
import { blockSize } from './randomness.js';

export function discreteVariables(model: GeneralModel): DiscreteVariable[] {
  let parameters = 0;
  return model.blocks.flatMap((block) => {
    const first = parameters;
    parameters += blockSize(block);
    if (block.kind !== 'discrete') return [];
    const describe = (outcome: number): string => {
      const place = placeOf(model, first);
      return block.size === 1
        ? `the value ${block.values[outcome]} for ${place}`
        : `outcome ${outcome + 1} of the list that sets ${place}`;
    };
    return [{ probabilities: block.probabilities, describe }];
  });
}

/** A packed model keeps no names of parameters, so the first row or column with one stands for it. */
function placeOf(model: GeneralModel, parameter: number): string {
  const { links, starts, rowNames, columnNames } = model.recourse;
  const cell = links.cells[links.parameters.indexOf(parameter)] ?? -1;
  const { entries, rhs, below, above, lower, upper, costs } = new Cells(shapeOf(model));
  const indexIn = (...views: Float64Array[]): number | undefined =>
    views
      .map((view) => cell - Cells.position(view, 0))
      .find((index, k) => index >= 0 && index < views[k].length);
  const entry = indexIn(entries);
  const row =
    entry === undefined ? indexIn(rhs, below, above) : starts.findLastIndex((at) => at <= entry);
  if (row !== undefined) return `row ${JSON.stringify(rowNames[row])}`;
  const column = indexIn(lower, upper, ...costs);
  return column === undefined
    ? `parameter ${parameter + 1}`
    : `column ${JSON.stringify(columnNames[column])}`;
}
