/** Linear programs on HiGHS, with retries. No status is believed without a certificate. */
import type { Model, OptionValue } from 'highs';
import { type Candidate, Certifier, withoutNoise } from '../certificate.js';
import { withoutFarLimits } from '../far-limits.js';
import { isInterrupted, throwIfInterrupted } from '../interruption.js';
import { nearerOptimum } from '../nearer-optimum.js';
import { solvePrecisely } from '../precise/solve.js';
import {
  type Basis,
  type LinearProgram,
  LpFailure,
  type LpResult,
  type LpSolver,
} from '../program.js';
import { solveCapped } from '../prohibitive-costs.js';
import { RowBuilder } from '../row-builder.js';
import { DUAL, PRIMAL } from '../tolerances.js';
import { hasHighs, highs, withModel } from './runtime.js';

type Options = Record<string, OptionValue>;

const TIGHT = { primal_feasibility_tolerance: PRIMAL, dual_feasibility_tolerance: DUAL };
/** The first alone starts warm, and leaves far limits out. */
const ATTEMPTS: Options[] = [
  TIGHT,
  { ...TIGHT, presolve: 'off' },
  { ...TIGHT, presolve: 'off', simplex_strategy: 4 },
  { presolve: 'off', solver: 'ipm', ipm_iteration_limit: 300 },
];

/** Wide pivots: to finish from where HiGHS stopped, and from nothing once every attempt has failed. */
const FINISHING_PIVOTS = 2000;
const MOST_WIDE_PIVOTS = 20_000;

/** Far more pivots than a sound solve takes, so that only one that cycles is cut short. */
function pivotBudget({ rows, columns }: LinearProgram): number {
  return 2000 + 20 * (rows + columns);
}

export class HighsLpSolver implements LpSolver {
  private readonly certifier = new Certifier();

  solve(program: LinearProgram, start?: Basis): LpResult {
    return solveCapped(program, start, (capped, basis) => this.solveAsGiven(capped, basis));
  }

  /** For a program whose costs are of ordinary size. */
  solveAsGiven(program: LinearProgram, start?: Basis): LpResult {
    for (const options of hasHighs() ? ATTEMPTS : []) {
      const result = this.attempt(program, options, options === TIGHT ? start : undefined);
      if (result) return nearerOptimum(program, result);
    }
    const result = solvePrecisely(program, {}, Math.min(pivotBudget(program), MOST_WIDE_PIVOTS));
    if (result) return result;
    throw new LpFailure('a linear program could not be solved in any precision', program);
  }

  private attempt(program: LinearProgram, options: Options, start?: Basis): LpResult | undefined {
    const { certifier } = this;
    const found = run(options === TIGHT ? withoutFarLimits(program) : program, options, start);
    const optimum = found?.isOptimal ? certifier.optimal(program, found) : undefined;
    if (optimum) return optimum;
    // The duals of the least total violation are a ray, even where presolve would leave none.
    const violation = found?.isOptimal ? undefined : run(elastic(program), options);
    const refuted = violation && certifier.infeasible(program, violation.rowDuals);
    if (refuted) return refuted;
    const nearest = found?.basis.length === program.rows ? found : violation;
    return nearest && solvePrecisely(program, nearest, FINISHING_PIVOTS);
  }
}

/** Where HiGHS stopped, whatever its verdict. */
function run(
  program: LinearProgram,
  options: Options,
  start?: Basis,
): (Candidate & { isOptimal: boolean }) | undefined {
  const { modelStatus, basisStatus, callbackType } = highs().constants;
  try {
    return withModel(program, {}, (model) => {
      model.options.set({ ...options, simplex_iteration_limit: pivotBudget(program) });
      if (start?.length === program.rows) setBasis(model, program, start);
      const status = model.run({
        [callbackType.simplexInterrupt]: watch,
        [callbackType.ipmInterrupt]: watch,
      }).modelStatus;
      throwIfInterrupted();
      const { colValue: values, rowDual: rowDuals } = model.getSolution();
      const { colStatus, rowStatus } = model.getBasis();
      const basis: number[] = [];
      colStatus.forEach((state, j) => state === basisStatus.basic && basis.push(j));
      rowStatus.forEach((state, row) => state === basisStatus.basic && basis.push(~row));
      const candidate = withoutNoise(program, { values, rowDuals, basis: Int32Array.from(basis) });
      return { ...candidate, isOptimal: status === modelStatus.optimal };
    });
  } catch (error) {
    if (error instanceof highs().errors.HighsError) return undefined;
    throw error;
  }
}

function watch(event: { interrupt(): void }): undefined {
  if (isInterrupted()) event.interrupt();
}

function setBasis(model: Model, program: LinearProgram, start: Basis): void {
  const { basic, nonbasic } = highs().constants.basisStatus;
  const colStatus = new Int32Array(program.columns).fill(nonbasic);
  const rowStatus = new Int32Array(program.rows).fill(nonbasic);
  for (const variable of start) {
    if (variable < 0) rowStatus[~variable] = basic;
    else colStatus[variable] = basic;
  }
  model.raw.setBasis({ colStatus, rowStatus });
}

/** The phase-one program: the same rows, each free to be missed either way at a cost of 1. */
function elastic(program: LinearProgram): LinearProgram {
  const { columns, rows, matrix } = program;
  const builder = new RowBuilder();
  for (let row = 0; row < rows; row++) {
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      builder.entry(matrix.indices[k], matrix.values[k]);
    }
    builder.entry(columns + 2 * row, 1);
    builder.entry(columns + 2 * row + 1, -1);
    builder.endRow(program.rowLower[row], program.rowUpper[row]);
  }
  const size = columns + 2 * rows;
  const lower = new Float64Array(size);
  const upper = new Float64Array(size).fill(Infinity);
  lower.set(program.lower.subarray(0, columns));
  upper.set(program.upper.subarray(0, columns));
  const cost = new Float64Array(size).fill(1, columns);
  return { ...builder.finish(), columns: size, cost, lower, upper };
}
