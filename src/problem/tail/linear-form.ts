/** The blend as an expectation: an ordinary two-stage problem, for the monolithic model and for files. */
import { RowBuilder } from '../../lp/row-builder.js';
import type { RecourseProgram, TwoStageProblem } from '../problem.js';
import { type Sample, sampleProbabilities } from '../sample.js';
import { blendedObjectives, type Tail } from './tail.js';
import { stageWithThresholds } from './thresholds.js';

/**
 * Its oracle is the plain problem's, and knows nothing of the tail.
 * @param units By objective: what one unit of its threshold and its excess stands for.
 */
export function linearForm(
  problem: TwoStageProblem,
  tail: Tail,
  sample: Sample,
  units: readonly number[] = tail.weights.map(() => 1),
): TwoStageProblem {
  // Listed probabilities count as written, so a threshold costs their sum.
  const total = sampleProbabilities(problem, sample).reduce((sum, p) => sum + p, 0);
  const { recourseProgram } = problem;
  return {
    ...problem,
    tail,
    firstStage: stageWithThresholds(problem, tail, (i) => total * tail.weights[i] * units[i]),
    recourseProgram:
      recourseProgram &&
      ((scenario, formulation) =>
        withExcess(problem, tail, units, recourseProgram(scenario, formulation))),
  };
}

/** Adds for each threshold an excess ≥ Q − η. */
function withExcess(
  { firstStage, objectives }: TwoStageProblem,
  tail: Tail,
  units: readonly number[],
  plain: RecourseProgram,
): RecourseProgram {
  const blended = blendedObjectives(tail);
  const [size, added] = [firstStage.names.length, blended.length];
  const { starts, indices, values } = plain.matrix;
  const rows = new RowBuilder();
  for (let row = 0; row < plain.rows; row++) {
    for (let e = starts[row]; e < starts[row + 1]; e++)
      rows.entry(indices[e] < size ? indices[e] : indices[e] + added, values[e]);
    rows.endRow(plain.rowLower[row], plain.rowUpper[row]);
  }
  blended.forEach((i, k) => {
    rows.entry(size + k, 1);
    for (let j = 0; j < plain.columns; j++)
      rows.entry(size + added + j, -plain.costs[i][j] / units[i]);
    rows.entry(size + added + plain.columns + k, 1);
    rows.endRow(plain.offsets[i] / units[i], Infinity);
  });

  const extended = (own: Float64Array, fill: number): Float64Array => {
    const all = new Float64Array(plain.columns + added).fill(fill);
    all.set(own.subarray(0, plain.columns));
    return all;
  };
  const plainCosts = plain.costs.map((cost) => extended(cost, 0));
  const costs = plainCosts.map((cost, i) => cost.map((value) => (1 - tail.weights[i]) * value));
  blended.forEach(
    (i, k) => (costs[i][plain.columns + k] = (units[i] * tail.weights[i]) / (1 - tail.level)),
  );
  const named = (kind: string, k: number): string => `${kind}_${objectives[blended[k]].name}`;
  return {
    ...rows.finish(),
    columns: plain.columns + added,
    lower: extended(plain.lower, 0),
    upper: extended(plain.upper, Infinity),
    ...(plain.integer && { integer: Int32Array.from([...plain.integer, ...blended.map(() => 0)]) }),
    costs,
    offsets: plain.offsets.map((offset, i) => (1 - tail.weights[i]) * offset),
    unblended: { costs: plainCosts, offsets: plain.offsets },
    columnName: (j) =>
      j < plain.columns ? plain.columnName(j) : named('excess', j - plain.columns),
    rowName: (row) => (row < plain.rows ? plain.rowName(row) : named('tail', row - plain.rows)),
    rowLabel: (row) => (row < plain.rows ? plain.rowLabel(row) : named('tail', row - plain.rows)),
  };
}
