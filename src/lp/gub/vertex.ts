/**
 * The variables of a program with sets, at given prices of its linking rows. Each set has one key,
 * whose value makes the set add up to 1, and whose reduced cost is the set's own price.
 */
import { Knapsack } from '../knapsack.js';
import type { SetProgram } from '../program.js';
import { grown } from '../row-builder.js';
import { scatter } from '../scatter.js';
import { Columns } from '../simplex/columns.js';
import { FINE_PRIMAL } from '../tolerances.js';

/** A nonbasic variable's state is the way it may move. The others do not move by themselves. */
export const AT_LOWER = 1;
export const AT_UPPER = -1;
export const HELD = 0;

export const NO_SET = -1;

export class Vertex {
  /** A logical is minus its row's activity. */
  readonly columns = new Columns(1);
  /** The structural variables, and then the linking rows. */
  structurals = 0;
  links = 0;
  /** By variable: the structurals, a logical per linking row, and then an artificial, fixed at zero. */
  values = new Float64Array(0);
  lower = new Float64Array(0);
  upper = new Float64Array(0);
  /** Without the price of the variable's set. */
  reduced = new Float64Array(0);
  state = new Int8Array(0);
  setOf = new Int32Array(0);
  /** By set. Its columns are first[s] up to first[s + 1]. */
  first = new Int32Array(0);
  key = new Int32Array(0);
  /** How many of its columns are basic beside the key. */
  others = new Int32Array(0);
  /** By linking row: the change of activity that the basic variables have yet to make up for. */
  pending = new Float64Array(0);
  hasMoved = false;
  private readonly knapsack = new Knapsack();

  /** Puts every variable where the prices want it. Returns a set that cannot add up to 1, if any. */
  load(program: SetProgram, prices: Float64Array): number | undefined {
    const { columns, sets, matrix } = program;
    const links = (this.links = program.rows - sets);
    this.structurals = columns;
    this.columns.load({ ...program, rows: links });
    this.allocate(columns + 2 * links, sets);
    const { values, lower, upper, reduced, state, first, setOf } = this;
    upper.set(program.upper.subarray(0, columns));
    reduced.set(program.cost.subarray(0, columns));
    for (let row = 0; row < links; row++) {
      const [from, to] = [matrix.starts[row], matrix.starts[row + 1]];
      if (prices[row] !== 0)
        scatter(reduced, -prices[row], matrix.indices, matrix.values, from, to);
      const logical = columns + row;
      lower[logical] = -program.rowUpper[row];
      upper[logical] = -program.rowLower[row];
      reduced[logical] = -prices[row];
      if (lower[logical] === upper[logical]) state[logical] = HELD;
      this.move(logical, lower[logical]);
    }
    for (let set = 0; set <= sets; set++)
      first[set] = matrix.starts[links + set] - matrix.starts[links];
    for (let j = first[sets]; j < columns + links; j++) {
      if (reduced[j] >= 0 || state[j] === HELD) continue;
      this.move(j, upper[j] - values[j]);
      state[j] = AT_UPPER;
    }
    for (let set = 0; set < sets; set++) {
      for (let j = first[set], end = first[set + 1]; j < end; j++) setOf[j] = set;
      if (!this.seat(set)) return set;
    }
    return undefined;
  }

  move(variable: number, change: number): void {
    if (change === 0) return;
    this.hasMoved = true;
    this.values[variable] += change;
    this.columns.addTo(this.pending, variable, change);
  }

  /** Fills a set with no other basic column from its cheapest columns up. The last one is its key. */
  seat(set: number): boolean {
    const { reduced, upper, values, state } = this;
    const [from, to] = [this.first[set], this.first[set + 1]];
    if (from === to) return false;
    const marginal = this.marginalCost(from, to);
    let left = 1;
    for (let j = from; j < to; j++) if (reduced[j] < marginal) left -= upper[j];
    let key = -1;
    for (let j = from; j < to; j++) {
      let value = reduced[j] < marginal ? upper[j] : 0;
      state[j] = value > 0 ? AT_UPPER : AT_LOWER;
      if (reduced[j] === marginal && (key < 0 || left > FINE_PRIMAL)) {
        left -= value = Math.min(left, upper[j]);
        state[(key = j)] = AT_UPPER;
      }
      if (value !== values[j]) this.move(j, value - values[j]);
    }
    state[(this.key[set] = key)] = HELD;
    this.move(key, left);
    return left <= FINE_PRIMAL;
  }

  /** The least price at which the set is full. Where there is a choice, a low one makes stronger cuts. */
  priceOf(set: number): number {
    const { reduced, values } = this;
    const key = this.key[set];
    if (this.others[set] > 0 || values[key] > FINE_PRIMAL) return reduced[key];
    let price = -Infinity;
    for (let j = this.first[set], end = this.first[set + 1]; j < end; j++) {
      if (j !== key && this.state[j] === AT_UPPER) price = Math.max(price, reduced[j]);
    }
    return price;
  }

  private marginalCost(from: number, to: number): number {
    const { reduced, upper, knapsack } = this;
    let cheapest = from;
    for (let j = from + 1; j < to; j++) if (reduced[j] < reduced[cheapest]) cheapest = j;
    if (upper[cheapest] >= 1) return reduced[cheapest];
    knapsack.clear(to - from);
    for (let j = from; j < to; j++) knapsack.add(reduced[j], upper[j]);
    return knapsack.priceAt(1 - FINE_PRIMAL / 2);
  }

  private allocate(size: number, sets: number): void {
    this.values = grown(this.values, size).fill(0, 0, size);
    this.lower = grown(this.lower, size).fill(0, 0, size);
    this.upper = grown(this.upper, size).fill(0, this.structurals, size);
    this.reduced = grown(this.reduced, size);
    this.state = grown(this.state, size).fill(AT_LOWER, 0, size);
    this.setOf = grown(this.setOf, size).fill(NO_SET, 0, size);
    this.first = grown(this.first, sets + 1);
    this.key = grown(this.key, sets);
    this.others = grown(this.others, sets).fill(0, 0, sets);
    this.pending = grown(this.pending, this.links).fill(0, 0, this.links);
  }
}
