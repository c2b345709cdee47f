/** Where costs and rows are in whole ratios, an optimum's value is a multiple of one step. */
import { commonDivisor } from '../../presolve/divisibility.js';
import { NEAR_RESIDUAL } from '../../tolerances.js';
import type { MixedProgram } from '../program.js';

/**
 * Raises a bound on any part of the program that branching on integers makes to the next value that
 * the part's optimum can have.
 */
export function latticeOf(program: MixedProgram): (bound: number) => number {
  const step = objectiveStep(program);
  const { offset } = program;
  if (!step) return (bound) => bound;
  return (bound) => {
    if (!Number.isFinite(bound)) return bound;
    const steps = (bound - offset) / step;
    const slack = 1e-6 + NEAR_RESIDUAL * (Math.abs(steps) + Math.abs(offset / step));
    return Math.max(bound, offset + step * Math.ceil(steps - slack));
  };
}

function objectiveStep(program: MixedProgram): number | undefined {
  const { columns, cost, integer } = program;
  const steps: number[] = [];
  for (let j = 0; j < columns; j++) {
    if (cost[j] === 0) continue;
    const unit = integer[j] ? 1 : slackUnit(program, j);
    if (!unit) return undefined;
    steps.push(cost[j] * unit);
  }
  return commonDivisor(steps);
}

/**
 * A continuous column that is the only one of its only row lies, at an optimum, on its own bound or on
 * what the row's integers leave of a side. Returns a number of which all those are multiples.
 */
function slackUnit(program: MixedProgram, column: number): number | undefined {
  const { rows, integer, lower, upper, rowLower, rowUpper } = program;
  const { starts, indices, values } = program.matrix;
  const used = indices.subarray(0, starts[rows]);
  const entry = used.indexOf(column);
  if (entry < 0 || used.includes(column, entry + 1)) return undefined;
  const row = starts.findIndex((start) => start > entry) - 1;
  const own = values[entry];
  const amounts = [rowLower[row], rowUpper[row], own * lower[column], own * upper[column]];
  for (let k = starts[row]; k < starts[row + 1]; k++) {
    if (k !== entry && !integer[indices[k]]) return undefined;
    if (k !== entry) amounts.push(values[k]);
  }
  const divisor = commonDivisor(amounts.filter((value) => value !== 0 && Number.isFinite(value)));
  return divisor && divisor / Math.abs(own);
}
