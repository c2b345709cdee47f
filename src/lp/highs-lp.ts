/** Linear programs on HiGHS, with retries. No status is believed without a certificate or a repeat. */
import type { Model, OptionValue } from 'highs';
import { Certifier } from './certificate.js';
import { highs, withModel } from './highs.js';
import { isInterrupted, throwIfInterrupted } from './interruption.js';
import {
  type Basis,
  type LinearProgram,
  LpFailure,
  type LpResult,
  type LpSolver,
} from './program.js';
import { RowBuilder } from './row-builder.js';
import { CERTIFIED, DUAL, LAST_RESORT, PRIMAL } from './tolerances.js';

interface Attempt {
  options: Record<string, OptionValue>;
  tolerance: number;
}

const TIGHT = { primal_feasibility_tolerance: PRIMAL, dual_feasibility_tolerance: DUAL };
const ATTEMPTS: Attempt[] = [
  { options: TIGHT, tolerance: CERTIFIED },
  { options: { ...TIGHT, presolve: 'off' }, tolerance: CERTIFIED },
  { options: { ...TIGHT, presolve: 'off', simplex_strategy: 4 }, tolerance: LAST_RESORT },
  { options: { presolve: 'off', solver: 'ipm' }, tolerance: LAST_RESORT },
];

export class HighsLpSolver implements LpSolver {
  private readonly certifier = new Certifier();

  solve(program: LinearProgram, start?: Basis): LpResult {
    let unboundedVotes = 0;
    for (const attempt of ATTEMPTS) {
      const result = this.run(program, attempt, attempt === ATTEMPTS[0] ? start : undefined);
      if (result?.status === 'optimal') return result;
      // The duals of the least total violation are a ray, even where presolve would leave none.
      const violation = this.run(elastic(program), attempt);
      if (violation?.status !== 'optimal') continue;
      const refuted = this.certifier.infeasible(program, violation.rowDuals);
      if (refuted && violation.objective > PRIMAL) return refuted;
      if (result && ++unboundedVotes === 2) return result;
    }
    throw new LpFailure('a linear program could not be solved, cold or without presolve', program);
  }

  /** An optimum with its certificate, a claim of unboundedness, or nothing. */
  private run(program: LinearProgram, attempt: Attempt, start?: Basis): LpResult | undefined {
    const { modelStatus, basisStatus, callbackType } = highs().constants;
    try {
      return withModel(program, {}, (model): LpResult | undefined => {
        model.options.set(attempt.options);
        if (start?.length === program.rows) setBasis(model, program, start);
        const status = model.run({
          [callbackType.simplexInterrupt]: watch,
          [callbackType.ipmInterrupt]: watch,
        }).modelStatus;
        throwIfInterrupted();
        if (status === modelStatus.unbounded || status === modelStatus.unboundedOrInfeasible) {
          return { status: 'unbounded' };
        }
        if (status !== modelStatus.optimal && status !== modelStatus.unknown) return undefined;
        const { colValue, rowDual } = model.getSolution();
        const { colStatus, rowStatus } = model.getBasis();
        const basis: number[] = [];
        colStatus.forEach((state, j) => state === basisStatus.basic && basis.push(j));
        rowStatus.forEach((state, row) => state === basisStatus.basic && basis.push(~row));
        const { tolerance } = attempt;
        return this.certifier.optimal(
          program,
          colValue,
          rowDual,
          Int32Array.from(basis),
          tolerance,
        );
      });
    } catch (error) {
      if (error instanceof highs().errors.HighsError) return undefined;
      throw error;
    }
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
