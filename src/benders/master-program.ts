/**
 * Writes the master of one node as an LP: its free variables, one θ per group and objective, and a
 * shortfall per goal. With f = first stage + Σ θ, the criterion is
 *
 *     Σ upper · (f − goal) + (upper − lower) · shortfall,   f + shortfall ≥ goal,
 *
 * and a capped objective is lower · (f − goal) with f ≤ goal.
 */
import type { LinearProgram } from '../lp/program.js';
import { RowBuilder } from '../lp/row-builder.js';
import { RAY_MARGIN, ROUNDOFF, toleratedTerms } from '../lp/tolerances.js';
import type { Criterion } from '../problem/criterion.js';
import { cornerDirection } from '../problem/direction-search.js';
import { type Bounds, rowSlack } from '../problem/first-stage.js';
import type { FirstStage, SparseRow } from '../problem/problem.js';
import { CAP_SLACK } from '../problem/tolerances.js';
import { type Cut, NO_GROUP } from './cut-pool.js';
import type { MasterUnits } from './master-units.js';

/** A cut is scaled by its θ, unless that would leave an entry larger than this. */
const LARGEST_ENTRY = 1e4;
/** A cut whose terms are this many units of θ dwarfs the objective, and is lowered by a share of them. */
const DWARFS = 1e7;
const STEEP_MARGIN = 1e-12;

export class MasterProgram {
  /** The first-stage variables, then one whole-number variable per count group. */
  readonly variables: number;
  /** The rows before the cuts. Their number depends on the criterion alone. */
  fixedRows = 0;
  /** The criterion's value is at least offset + units.value × the LP's. */
  offset = 0;
  /** By master column: its place in the LP, or −1. */
  readonly placeOf: Int32Array;
  /** The master columns in the LP, the first-stage variables first. */
  readonly columns: number[] = [];
  /** False until there are cuts to bound θ: the LP then minimises first-stage cost alone. */
  hasRecourse = false;

  private readonly rows: SparseRow[];
  private readonly builder = new RowBuilder();
  private readonly lp: Pick<LinearProgram, 'cost' | 'lower' | 'upper'>;
  private readonly objectives: number;
  private bounds!: Bounds;
  private free: number[] = [];
  private held: number[] = [];
  /** After `addGradient`: the magnitudes in the fixed part that it returned. */
  private fixedTerms = 0;

  constructor(
    private readonly firstStage: FirstStage,
    readonly countGroups: readonly (readonly number[])[],
    private readonly groups: number,
    private readonly criterion: Criterion,
    public units: MasterUnits,
  ) {
    const size = firstStage.names.length;
    this.variables = size + countGroups.length;
    this.objectives = criterion.goals.length;
    const counts = countGroups.map((group, c) => ({
      indices: [...group, size + c],
      values: [...group.map(() => 1), -1],
      lower: 0,
      upper: 0,
    }));
    this.rows = [...firstStage.rows, ...counts];
    const width = this.theta(groups + 1, 0);
    this.placeOf = new Int32Array(width);
    const [cost, lower, upper] = [0, 1, 2].map(() => new Float64Array(width));
    this.lp = { cost, lower, upper };
  }

  /** The master column of a group's θ. The shortfalls follow as one more group. */
  theta(group: number, objective: number): number {
    return this.variables + group * this.objectives + objective;
  }

  /** One LP unit of a master column, in the column's own. */
  unit(column: number): number {
    const { variables, objectives } = this.units;
    if (column >= this.variables) return objectives[(column - this.variables) % this.objectives];
    return column < variables.length ? variables[column] : 1;
  }

  /** The size of the criterion's terms at the best point so far. */
  get magnitude(): number {
    return this.units.magnitude;
  }

  /** What a cut is multiplied by to become a row of about unit size. */
  cutScale(cut: Cut): number {
    const units = this.units.variables;
    const { gradient } = cut;
    if (cut.steepest?.units !== units) {
      let entry = 0;
      for (let j = 0; j < units.length; j++)
        entry = Math.max(entry, Math.abs(gradient[j]) * units[j]);
      cut.steepest = { units, entry };
    }
    const theta = this.thetaEntry(cut);
    if (cut.group === NO_GROUP) return 1 / (cut.steepest.entry || 1);
    if (cut.steepest.entry <= LARGEST_ENTRY * theta) return 1 / theta;
    const free = this.free.reduce((most, j) => Math.max(most, Math.abs(gradient[j]) * units[j]), 0);
    return 1 / Math.max(theta, free / LARGEST_ENTRY);
  }

  /** Starts an LP with no cuts. A fixed variable is left out, unless it is `basic` in the start. */
  begin(bounds: Bounds, basic: readonly number[]): void {
    const { placeOf, columns, variables } = this;
    const size = this.firstStage.names.length;
    this.bounds = bounds;
    columns.length = 0;
    placeOf.fill(-1);
    for (const column of basic) placeOf[column] = 0;
    this.free = [];
    this.held = [];
    for (let j = 0; j < variables; j++) {
      const stays = bounds.lower[j] < bounds.upper[j] || placeOf[j] === 0;
      if (stays) this.addColumn(j, bounds.lower[j], bounds.upper[j]);
      if (j < size && stays) this.free.push(j);
      else if (j < size && bounds.lower[j] !== 0) this.held.push(j);
    }
    placeOf.fill(-1, variables);
    this.builder.clear();
    for (const row of this.rows) this.addFirstStageRow(row);
    this.addCriterion();
    this.fixedRows = this.builder.count;
  }

  addCut(cut: Cut): void {
    const { builder, units, placeOf } = this;
    const scale = this.cutScale(cut);
    let constant =
      cut.constant +
      (cut.sparse ? this.addSparse(cut.sparse, -scale) : this.addGradient(cut.gradient, -scale));
    const terms = Math.abs(cut.constant) + this.fixedTerms;
    if (this.fixedTerms > 0) constant -= ROUNDOFF * this.held.length * terms;
    // Where such a cut crosses the ordinary ones, it must lie clearly below them, or its rounding wins.
    if (cut.terms > DWARFS * this.thetaEntry(cut)) constant -= STEEP_MARGIN * cut.terms;
    // The LP cannot see that this side is what is left of larger terms.
    if (
      cut.group === NO_GROUP &&
      constant > 0 &&
      constant <= RAY_MARGIN * toleratedTerms(terms, cut.constant)
    )
      constant = 0;
    for (let i = 0; i < cut.direction.length; i++) {
      builder.entry(
        placeOf[this.theta(cut.group, i)],
        cut.direction[i] * units.objectives[i] * scale,
      );
    }
    builder.endRow(constant * scale, Infinity);
  }

  finish(): LinearProgram {
    const { rows, rowLower, rowUpper, matrix } = this.builder.finish();
    const { cost, lower, upper } = this.lp;
    return { columns: this.columns.length, rows, cost, lower, upper, rowLower, rowUpper, matrix };
  }

  private thetaEntry({ direction }: Cut): number {
    let largest = 0;
    for (let i = 0; i < direction.length; i++) {
      largest = Math.max(largest, Math.abs(direction[i]) * this.units.objectives[i]);
    }
    return largest;
  }

  private addColumn(column: number, lower: number, upper: number, cost = 0): number {
    const place = (this.placeOf[column] = this.columns.push(column) - 1);
    const unit = this.unit(column);
    this.lp.lower[place] = lower / unit;
    this.lp.upper[place] = upper / unit;
    this.lp.cost[place] = (cost * unit) / this.units.value;
    return place;
  }

  /** Enters `factor` × the gradient's free part in the open row, and returns its fixed part. */
  private addGradient(gradient: Float64Array, factor: number): number {
    const { builder, free, held } = this;
    const unit = this.units.variables;
    for (let k = 0; k < free.length; k++)
      builder.entry(k, factor * gradient[free[k]] * unit[free[k]]);
    let fixed = 0;
    let terms = 0;
    for (let k = 0; k < held.length; k++) {
      const term = gradient[held[k]] * this.bounds.lower[held[k]];
      fixed += term;
      terms += Math.abs(term);
    }
    this.fixedTerms = terms;
    return fixed;
  }

  /** The same for a gradient of few entries. */
  private addSparse({ indices, values }: NonNullable<Cut['sparse']>, factor: number): number {
    const { builder, placeOf } = this;
    const unit = this.units.variables;
    let fixed = 0;
    let terms = 0;
    for (let k = 0; k < indices.length; k++) {
      const j = indices[k];
      if (placeOf[j] >= 0) builder.entry(placeOf[j], factor * values[k] * unit[j]);
      else {
        fixed += values[k] * this.bounds.lower[j];
        terms += Math.abs(values[k] * this.bounds.lower[j]);
      }
    }
    this.fixedTerms = terms;
    return fixed;
  }

  private addFirstStageRow({ indices, values, lower, upper }: SparseRow): void {
    const { builder, placeOf } = this;
    let [fixed, terms, size] = [0, 0, 0];
    for (let k = 0; k < indices.length; k++) {
      const j = indices[k];
      if (placeOf[j] >= 0) size = Math.max(size, Math.abs(values[k]) * this.unit(j));
      else if (this.bounds.lower[j] !== 0) {
        fixed += values[k] * this.bounds.lower[j];
        terms += Math.abs(values[k] * this.bounds.lower[j]);
      }
    }
    size = Math.max(size, 1e-3 * Math.abs(fixed)) || 1;
    for (let k = 0; k < indices.length; k++) {
      const j = indices[k];
      if (placeOf[j] >= 0) builder.entry(placeOf[j], (values[k] * this.unit(j)) / size);
    }
    // What the fixed variables alone miss by no more than a design may, they meet.
    const [least, most] = [lower - fixed, upper - fixed];
    builder.endRow(
      least > 0 && least <= rowSlack(terms, lower) ? 0 : least / size,
      most < 0 && most >= -rowSlack(terms, upper) ? 0 : most / size,
    );
  }

  private addCriterion(): void {
    const { builder, groups, free, units } = this;
    const { costs, offsets } = this.firstStage;
    const { goals, lower, upper } = this.criterion;
    this.offset = 0;
    cornerDirection(this.criterion).forEach((slope, i) => {
      if (lower[i] === 0 && upper[i] === 0) return;
      free.forEach(
        (j, k) => (this.lp.cost[k] += (slope * costs[i][j] * units.variables[j]) / units.value),
      );
      const perUnit = 1 / units.objectives[i];
      const bends = this.hasRecourse && lower[i] < upper[i];
      const fixed = offsets[i] + this.addGradient(costs[i], bends ? perUnit : 0);
      const terms = this.fixedTerms + Math.abs(offsets[i]) + Math.abs(goals[i]);
      const steepest = Math.max(Math.abs(slope), Math.abs(lower[i]));
      this.offset +=
        slope * (fixed - goals[i]) - steepest * ROUNDOFF * (this.held.length + 1) * terms;
      for (let g = 0; g < groups && this.hasRecourse; g++) {
        const place = this.addColumn(this.theta(g, i), -Infinity, Infinity, slope);
        if (bends) builder.entry(place, 1);
      }
      if (!bends) return;
      const room = (goals[i] - fixed) * perUnit;
      if (upper[i] === Infinity) {
        builder.endRow(-Infinity, room + (CAP_SLACK / 4) * Math.abs(goals[i]) * perUnit);
      } else {
        builder.entry(this.addColumn(this.theta(groups, i), 0, Infinity, upper[i] - lower[i]), 1);
        builder.endRow(room, Infinity);
      }
    });
  }
}
