/**
 * A bounded dual simplex for the many small, warm programs of a decomposition, where calling into
 * HiGHS costs more than the pivots. It may give up, and nothing that it says is believed until
 * certificate.ts has checked it against the program.
 */
import { throwIfInterrupted } from '../interruption.js';
import type { Basis, LinearProgram } from '../program.js';
import { grown } from '../row-builder.js';
import { DUAL, FAR, NEGLIGIBLE, PIVOT, PRIMAL } from '../tolerances.js';
import { Columns } from './columns.js';
import { Factoriser } from './factoriser.js';
import { Factors } from './factors.js';
import type { Inverse } from './inverse.js';
import { Pricing } from './pricing.js';
import { RatioTest } from './ratio-test.js';
import { scatter } from '../scatter.js';

/** A nonbasic variable's state is the way it may move. */
const AT_LOWER = 1;
const AT_UPPER = -1;
const FIXED = 0;
const FREE = 2;
const BASIC = 3;

/** The basis is factorised afresh after this many pivots, or once their updates have cost as much. */
const MOST_UPDATES = 100;
const REBUILD_COST = 2;
/** After this many steps of length zero in a row, costs are perturbed to break the tie. */
const STALL = 40;
const PERTURBATION = 1e-6;

/** A pivot row is summed without bookkeeping once it has this many terms per column. */
const DENSE_ROW = 1;

export type SimplexEnd = 'optimal' | 'infeasible' | 'gave-up';

export class DualSimplex {
  /** Structural variables, then logicals. */
  values = new Float64Array(0);
  /** The duals at `optimal`, and the ray at `infeasible`. */
  multipliers = new Float64Array(0);

  /** Of the last solve. */
  pivots = 0;

  private program!: LinearProgram;
  /** A logical is minus its row's activity, so that a basic one needs no elimination. */
  private readonly columns = new Columns(1);
  private readonly factors = new Factors();
  private readonly factoriser = new Factoriser(this.columns, this.factors);
  private readonly pricing = new Pricing();
  private readonly ratioTest = new RatioTest();
  private rows = 0;
  private size = 0;
  private cost = new Float64Array(0);
  private lower = new Float64Array(0);
  private upper = new Float64Array(0);
  private reduced = new Float64Array(0);
  private state = new Int8Array(0);
  /** The pivot row, which is zero but at the first `touchedCount` of `touched`. */
  private pivotRow = new Float64Array(0);
  private touched = new Int32Array(0);
  private touchedCount = 0;
  private column = new Float64Array(0);
  private work = new Float64Array(0);
  /** The squared norm of the multipliers behind the pivot row. */
  private norm = 0;
  private stalled = 0;
  private perturbed = false;

  /** @param inverse Of this same matrix. It is used if it fits the start, and left fitting the result. */
  solve(program: LinearProgram, start?: Basis, inverse?: Inverse, tolerance = PRIMAL): SimplexEnd {
    const { factors } = this;
    this.load(program);
    this.pivots = 0;
    this.pricing.reset(this.rows, tolerance);
    const fitting = start && inverse?.fits(start) ? inverse : undefined;
    if (inverse) inverse.basis = undefined;
    if (!this.rebuild(this.startingVariables(start), fitting)) return 'gave-up';
    const end = this.iterate();
    if (inverse && end === 'optimal' && (factors.inverse || factors.isDense)) {
      if (!factors.inverse) inverse.fill(this.rows, (vector) => factors.solve(vector));
      inverse.basis = this.basis();
    }
    return end;
  }

  private iterate(): SimplexEnd {
    if (!this.factors.inverse && !this.reseatLoneBasics()) return 'gave-up';
    const { pricing, factors, factoriser } = this;
    const rebuildWork = this.size + this.program.matrix.starts[this.rows];
    let [sinceRebuild, updateWork] = [0, 0];
    for (let budget = 1000 + 30 * this.rows; budget > 0; budget--) {
      const row = pricing.leavingRow();
      const step = row < 0 ? 'done' : this.pivot(row);
      if (step === 'infeasible') return this.finish(step);
      if (step === 'done' && !this.perturbed && !this.recallFarVariables()) {
        if (sinceRebuild === 0) return this.finish('optimal');
        this.computeDuals();
        this.computeBasicValues();
        if (pricing.leavingRow() < 0) return this.finish('optimal');
      }
      if (step === 'unstable' && sinceRebuild === 0) break;
      updateWork += factors.updates.entries;
      const isCheap = updateWork < REBUILD_COST * (rebuildWork + factoriser.work);
      if (step === 'pivoted' && ++sinceRebuild < MOST_UPDATES && isCheap) continue;
      if (step === 'done') this.loadCosts();
      throwIfInterrupted();
      if (!this.rebuild(factoriser.head.slice(0, this.rows))) break;
      sinceRebuild = updateWork = 0;
    }
    return 'gave-up';
  }

  basis(): Basis {
    const { columns } = this.program;
    const basis = this.factoriser.head.slice(0, this.rows);
    for (let k = 0; k < basis.length; k++)
      if (basis[k] >= columns) basis[k] = ~(basis[k] - columns);
    return basis;
  }

  private load(program: LinearProgram): void {
    const { columns, rows } = program;
    const size = columns + rows;
    this.program = program;
    this.rows = rows;
    this.size = size;
    this.columns.load(program);
    this.cost = grown(this.cost, size);
    this.lower = grown(this.lower, size);
    this.upper = grown(this.upper, size);
    this.values = grown(this.values, size);
    this.reduced = grown(this.reduced, size);
    this.touched = grown(this.touched, size);
    this.pivotRow = grown(this.pivotRow, size);
    this.state = grown(this.state, size).fill(AT_LOWER, 0, size);
    this.multipliers = grown(this.multipliers, rows);
    this.column = grown(this.column, rows);
    this.work = grown(this.work, rows);
    this.lower.set(program.lower.subarray(0, columns));
    this.upper.set(program.upper.subarray(0, columns));
    const { lower, upper } = this;
    const { rowLower, rowUpper } = program;
    for (let row = 0; row < rows; row++) {
      lower[columns + row] = -rowUpper[row];
      upper[columns + row] = -rowLower[row];
    }
    this.loadCosts();
  }

  private loadCosts(): void {
    const { columns, cost } = this.program;
    this.cost.set(cost.subarray(0, columns));
    this.cost.fill(0, columns, this.size);
    this.perturbed = false;
    this.stalled = 0;
  }

  private startingVariables(start: Basis = new Int32Array(0)): Int32Array {
    const { state, touched: list, size } = this;
    const { columns } = this.program;
    let count = 0;
    for (let k = 0; k < start.length; k++) {
      const variable = start[k] < 0 ? columns + ~start[k] : start[k];
      if (variable >= (start[k] < 0 ? size : columns) || state[variable] === BASIC) continue;
      state[variable] = BASIC;
      list[count++] = variable;
    }
    return list.subarray(0, count);
  }

  /** Factorises afresh, and recomputes from the program all that pivots have only updated. */
  private rebuild(basics: Int32Array, inverse?: Inverse): boolean {
    const { state, rows } = this;
    if (inverse) this.factoriser.adopt(basics, inverse);
    else if (!this.factoriser.factorise(this.program.matrix, basics)) return false;
    for (let k = 0; k < basics.length; k++) state[basics[k]] = AT_LOWER;
    for (let row = 0; row < rows; row++) this.makeBasic(row, this.factoriser.head[row]);
    this.pricing.weights.fill(1, 0, rows);
    this.computeDuals();
    this.placeNonbasics();
    this.computeBasicValues();
    return true;
  }

  /**
   * An equation with one basic variable, such as a source's supply, can change it without moving any
   * other dual. Those pivots need no factors, so they are all made at once.
   */
  private reseatLoneBasics(): boolean {
    const { state, reduced, lower, upper, pricing, ratioTest, rows } = this;
    const basicValue = pricing.values;
    const { starts, indices, values } = this.program.matrix;
    const { head } = this.factoriser;
    let basics: Int32Array | undefined;
    for (const row of pricing.candidates()) {
      if (state[this.size - rows + row] !== FIXED) continue;
      const leaving = head[row];
      const above = basicValue[row] > upper[leaving];
      let [own, others] = [0, 0];
      for (let k = starts[row]; k < starts[row + 1] && others === 0; k++) {
        if (indices[k] === leaving) own = values[k];
        else if (state[indices[k]] === BASIC) others++;
      }
      if (own === 0 || others > 0) continue;
      ratioTest.reset(starts[row + 1] - starts[row]);
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        const j = indices[k];
        const pivot = (state[j] * values[k]) / (above ? own : -own);
        if (Math.abs(state[j]) === 1 && pivot > PIVOT)
          ratioTest.add(j, pivot, state[j] * reduced[j], upper[j] - lower[j]);
      }
      const excess = above ? basicValue[row] - upper[leaving] : lower[leaving] - basicValue[row];
      const entering = ratioTest.choose(excess, pricing.tolerance);
      if (entering < 0) continue;
      state[leaving] = above ? AT_UPPER : AT_LOWER;
      state[entering] = BASIC;
      (basics ??= head.slice(0, rows))[row] = entering;
    }
    return !basics || this.rebuild(basics);
  }

  private makeBasic(row: number, variable: number): void {
    this.factoriser.head[row] = variable;
    this.state[variable] = BASIC;
    this.pricing.setBounds(row, this.lower[variable], this.upper[variable]);
  }

  private computeDuals(): void {
    const { multipliers, cost, rows } = this;
    const { head } = this.factoriser;
    for (let row = 0; row < rows; row++) multipliers[row] = cost[head[row]];
    this.factors.solveTransposed(multipliers);
  }

  /** Puts each nonbasic variable at the bound that its reduced cost asks for: dual feasibility. */
  private placeNonbasics(): void {
    const { reduced, state, values, lower, upper, multipliers, rows, size } = this;
    const { starts, indices, values: entries } = this.program.matrix;
    reduced.set(this.cost.subarray(0, size));
    for (let row = 0; row < rows; row++) {
      const dual = multipliers[row];
      if (dual === 0) continue;
      reduced[size - rows + row] -= dual;
      scatter(reduced, -dual, indices, entries, starts[row], starts[row + 1]);
    }
    for (let j = 0; j < size; j++) {
      if (state[j] === BASIC) continue;
      if (lower[j] === upper[j]) {
        state[j] = FIXED;
        values[j] = lower[j];
        continue;
      }
      // A variable that is pushed towards a far or infinite bound waits part of the way there.
      const least = lower[j] >= -FAR ? lower[j] : Math.max(lower[j], Math.min(upper[j], 0) - FAR);
      if (reduced[j] > DUAL) {
        state[j] = AT_LOWER;
        values[j] = least;
        continue;
      }
      const most = Math.min(upper[j], Math.max(lower[j], 0) + FAR);
      const staysUp = most === upper[j] && (state[j] === AT_UPPER || least > lower[j]);
      if (reduced[j] < -DUAL || staysUp) state[j] = AT_UPPER;
      else state[j] = least === lower[j] ? AT_LOWER : FREE;
      values[j] = state[j] === AT_LOWER ? least : state[j] === AT_UPPER ? most : 0;
    }
  }

  private computeBasicValues(): void {
    const { state, values, size } = this;
    const basicValue = this.pricing.values;
    basicValue.fill(0, 0, this.rows);
    for (let j = 0; j < size; j++) {
      if (values[j] !== 0 && state[j] !== BASIC) this.columns.addTo(basicValue, j, -values[j]);
    }
    this.factors.solve(basicValue);
    this.pricing.checkAll();
  }

  /** Whether a variable still waits at FAR with no reason to, so that a rebuild will move it. */
  private recallFarVariables(): boolean {
    const { state, values, lower, upper, reduced, size } = this;
    for (let j = 0; j < size; j++) {
      const far =
        state[j] === AT_LOWER
          ? values[j] > lower[j]
          : state[j] === AT_UPPER && values[j] < upper[j];
      if (far && Math.abs(reduced[j]) < DUAL / 2) return true;
    }
    return false;
  }

  private finish(end: SimplexEnd): SimplexEnd {
    const { head } = this.factoriser;
    for (let row = 0; row < this.rows; row++) this.values[head[row]] = this.pricing.values[row];
    return end;
  }

  private pivot(row: number): 'pivoted' | 'infeasible' | 'unstable' {
    const { column, multipliers, ratioTest, rows } = this;
    const basicValue = this.pricing.values;
    const leaving = this.factoriser.head[row];
    const sign = basicValue[row] > this.upper[leaving] ? 1 : -1;
    const target = sign > 0 ? this.upper[leaving] : this.lower[leaving];
    this.factors.row(row, sign, multipliers);
    this.computePivotRow();
    const infeasibility = Math.abs(basicValue[row] - target);
    const entering = ratioTest.choose(
      infeasibility,
      this.pricing.tolerance * (1 + Math.abs(target)),
    );
    if (entering < 0) {
      this.stepDuals(0);
      return 'infeasible';
    }

    column.fill(0, 0, rows);
    this.columns.addTo(column, entering, 1);
    this.factors.solve(column);
    const pivot = column[row];
    const rowPivot = this.pivotRow[entering];
    if (!(Math.abs(sign * pivot - rowPivot) <= 1e-6 * Math.abs(pivot))) {
      this.stepDuals(0);
      return 'unstable';
    }
    const step = Math.max(0, this.reduced[entering] / rowPivot);
    this.stepDuals(step);
    this.reduced[entering] = 0;
    this.reduced[leaving] = -sign * step;
    if (ratioTest.flips > 0) this.flipBounds();
    this.stepPrimal(row, (basicValue[row] - target) / pivot, entering);
    this.values[leaving] = target;
    this.state[leaving] = this.lower[leaving] === this.upper[leaving] ? FIXED : -sign;
    this.pivots++;
    this.stalled = step > DUAL ? 0 : this.stalled + 1;
    if (this.stalled === STALL) this.perturb();
    return 'pivoted';
  }

  /** Forms multipliers · [A I], and offers the ratio test each variable that can repair the row. */
  private computePivotRow(): void {
    const { multipliers, pivotRow, touched, state, reduced, lower, upper, ratioTest, rows } = this;
    const { columns, matrix } = this.program;
    const { starts, indices, values } = matrix;
    let count = 0;
    let norm = 0;
    let entries = 0;
    for (let row = 0; row < rows; row++) {
      const multiplier = multipliers[row];
      if (multiplier === 0) continue;
      norm += multiplier * multiplier;
      entries += starts[row + 1] - starts[row];
      pivotRow[(touched[count++] = columns + row)] = multiplier;
    }
    const isDense = entries > DENSE_ROW * columns;
    for (let t = 0, logicals = count; t < logicals; t++) {
      const row = touched[t] - columns;
      const multiplier = multipliers[row];
      const end = starts[row + 1];
      if (isDense) {
        scatter(pivotRow, multiplier, indices, values, starts[row], end);
        continue;
      }
      for (let k = starts[row]; k < end; k++) {
        const j = indices[k];
        const before = pivotRow[j];
        if (before === 0) touched[count++] = j;
        // An exact cancellation must not look untouched.
        pivotRow[j] = before + multiplier * values[k] || 1e-100;
      }
    }
    if (isDense) for (let j = 0; j < columns; j++) if (pivotRow[j] !== 0) touched[count++] = j;
    this.touchedCount = count;
    this.norm = norm;
    ratioTest.reset(count);
    for (let k = 0; k < count; k++) {
      const j = touched[k];
      if (state[j] === BASIC) continue;
      const way = state[j] === FREE ? (pivotRow[j] > 0 ? 1 : -1) : state[j];
      if (way * pivotRow[j] > PIVOT) {
        const range = state[j] === FREE ? Infinity : upper[j] - lower[j];
        ratioTest.add(j, way * pivotRow[j], way * reduced[j], range);
      }
    }
  }

  /** Moves the reduced costs along the pivot row, and clears that row. */
  private stepDuals(step: number): void {
    const { touched, touchedCount, pivotRow, reduced } = this;
    for (let k = 0; k < touchedCount; k++) {
      const j = touched[k];
      reduced[j] -= step * pivotRow[j];
      pivotRow[j] = 0;
    }
  }

  private flipBounds(): void {
    const { work, state, values, pricing, rows } = this;
    const { variables, flips } = this.ratioTest;
    work.fill(0, 0, rows);
    for (let k = 0; k < flips; k++) {
      const j = variables[k];
      const bound = state[j] === AT_LOWER ? this.upper[j] : this.lower[j];
      this.columns.addTo(work, j, bound - values[j]);
      values[j] = bound;
      state[j] = -state[j];
    }
    this.factors.solve(work);
    for (let row = 0; row < rows; row++) if (work[row] !== 0) pricing.move(row, -work[row]);
  }

  /** Moves the basic values along the entering column, and updates the weights and the factors. */
  private stepPrimal(pivotRow: number, step: number, entering: number): void {
    const { column, pricing, rows, norm } = this;
    const { weights } = pricing;
    const pivot = column[pivotRow];
    const weight = norm / (pivot * pivot);
    for (let row = 0; row < rows; row++) {
      const entry = column[row];
      if (entry === 0 || row === pivotRow || Math.abs(entry) < NEGLIGIBLE) continue;
      pricing.move(row, -step * entry);
      // Devex: a weight only grows, towards the norm of its row of the inverse.
      weights[row] = Math.max(weights[row], entry * entry * weight);
    }
    this.factors.update(pivotRow, column);
    weights[pivotRow] = weight;
    this.makeBasic(pivotRow, entering);
    pricing.values[pivotRow] = this.values[entering];
    pricing.move(pivotRow, step);
  }

  private perturb(): void {
    const { state, cost, reduced, size } = this;
    for (let j = 0; j < size; j++) {
      if (state[j] !== AT_LOWER && state[j] !== AT_UPPER) continue;
      const spread = 1 + ((j * 0.6180339887) % 1);
      const shift = state[j] * PERTURBATION * spread * (1 + Math.abs(cost[j]));
      cost[j] += shift;
      reduced[j] += shift;
    }
    this.perturbed = true;
    this.stalled = 0;
  }
}
