/**
 * The duals of a scenario's rows as their author wrote them. An oracle's own multipliers will not do:
 * it drops rows, and shares their prices with bounds that it has derived.
 */
import { type Basis, type LinearProgram, LpFailure, type LpSolver } from '../lp/program.js';
import { RowBuilder } from '../lp/row-builder.js';
import { applyScales, chooseScales, nearestPowerOfTwo, typicalCost } from '../lp/scaling.js';
import type { RecourseProgram } from './problem.js';
import { ROW_SLACK } from './tolerances.js';

/** A design may miss a row by rounding, so the sides give way by these shares of their terms. */
const MARGINS = [0, ROW_SLACK / 100, ROW_SLACK];

/** Solves scenarios at one design. Each starts from the basis of the one before. */
export class DualSolver {
  private basis: Basis | undefined;

  constructor(
    private readonly lp: LpSolver,
    private readonly design: readonly number[],
  ) {}

  /**
   * By row: the optimum's change per unit of the side that binds. Undefined if none is certified.
   * @param slopes The weight of each objective in that optimum.
   */
  solve(recourse: RecourseProgram, slopes: readonly number[]): Float64Array | undefined {
    try {
      for (const margin of MARGINS) {
        const duals = this.solveScaled(this.atDesign(recourse, slopes, margin));
        if (duals) return duals;
      }
    } catch (error) {
      if (!(error instanceof LpFailure)) throw error;
    }
    return undefined;
  }

  private solveScaled(program: LinearProgram): Float64Array | undefined {
    const scales = chooseScales(program, new Uint8Array(program.columns));
    applyScales(program, scales);
    const cost = program.cost.map((value, k) => value * scales.columns[k]);
    const unit = nearestPowerOfTwo(typicalCost(cost));
    const result = this.lp.solve({ ...program, cost: cost.map((c) => c / unit) }, this.basis);
    if (result.status !== 'optimal') return undefined;
    this.basis = result.basis;
    return scales.rows.map((scale, row) => result.rowDuals[row] * scale * unit);
  }

  private atDesign(
    recourse: RecourseProgram,
    slopes: readonly number[],
    margin: number,
  ): LinearProgram {
    const { design } = this;
    const { columns, costs, rowLower, rowUpper } = recourse;
    const { starts, indices, values } = recourse.matrix;
    const rows = new RowBuilder();
    for (let row = 0; row < recourse.rows; row++) {
      let [used, terms] = [0, 0];
      for (let e = starts[row]; e < starts[row + 1]; e++) {
        if (indices[e] >= design.length) rows.entry(indices[e] - design.length, values[e]);
        else {
          used += values[e] * design[indices[e]];
          terms += Math.abs(values[e] * design[indices[e]]);
        }
      }
      const widened = (side: number, outwards: number): number =>
        Number.isFinite(side) ? side - used + outwards * margin * (terms + Math.abs(side)) : side;
      rows.endRow(widened(rowLower[row], -1), widened(rowUpper[row], 1));
    }
    return {
      ...rows.finish(),
      columns,
      cost: costs[0].map((_, k) => slopes.reduce((sum, slope, i) => sum + slope * costs[i][k], 0)),
      lower: recourse.lower.slice(),
      upper: recourse.upper.slice(),
    };
  }
}
