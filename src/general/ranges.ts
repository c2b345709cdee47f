import type { NumberRange } from '../problem/problem.js';
import { costKind, RangeSurvey } from '../problem/ranges.js';
import { Cells, type GeneralModel, type RandomBlock, shapeOf } from './model.js';

/** A random number counts at its least and its greatest, and a normal one at its mean. */
export function generalRanges(model: GeneralModel): NumberRange[] {
  const { recourse, firstStage, objectives, blocks } = model;
  const { starts, splits, indices, columnNames, rowNames, links } = recourse;
  const survey = new RangeSurvey();
  survey.noteFirstStage(firstStage, objectives);
  for (const pick of [Math.min, Math.max]) {
    const parameters = Float64Array.from(blocks.flatMap((block) => endsOf(block, pick)));
    const cells = new Cells(shapeOf(model), recourse.cells).load(links, parameters);
    cells.costs.forEach((costs, i) =>
      costs.forEach((cost, k) => survey.note(costKind(objectives, i), cost, () => columnNames[k])),
    );
    rowNames.forEach((name, row) => {
      for (let e = starts[row]; e < starts[row + 1]; e++) {
        const names = e < splits[row] ? columnNames : firstStage.names;
        survey.note('coefficients', cells.entries[e], () => `${names[indices[e]]} in ${name}`);
      }
      for (const side of [cells.below, cells.above]) {
        survey.note('bounds', cells.rhs[row] + side[row], () => name);
      }
    });
    for (const side of [cells.lower, cells.upper]) {
      side.forEach((bound, k) => survey.note('bounds', bound, () => columnNames[k]));
    }
  }
  const order = (kind: string): number => ['coefficients', 'bounds'].indexOf(kind);
  return survey.ranges.sort((a, b) => order(a.kind) - order(b.kind));
}

function endsOf(block: RandomBlock, pick: (a: number, b: number) => number): number[] {
  if (block.kind === 'uniform') return [pick(block.min, block.max)];
  if (block.kind === 'normal') return [block.mean];
  const { size, values } = block;
  const ends = [...values.subarray(0, size)];
  values.forEach((value, k) => (ends[k % size] = pick(ends[k % size], value)));
  return ends;
}
