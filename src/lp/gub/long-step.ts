/**
 * The ratio test. The prices move along a row of the inverse for as long as the bound rises. On the
 * way a boxed variable changes bound, and a set with one basic column changes its key: neither needs
 * a pivot, so the pivots of a solve do not grow with the number of sets.
 */
import type { SetProgram } from '../program.js';
import { grown } from '../row-builder.js';
import { scatter } from '../scatter.js';
import { FINE_PRIMAL } from '../tolerances.js';
import { Breakpoints } from './breakpoints.js';
import { AT_LOWER, HELD, NO_SET, type Vertex } from './vertex.js';
import type { ListedVector } from './working-inverse.js';

/** A smaller rate, as a share of the largest multiplier, is rounding. */
const LEAST_RATE = 1e-11;

/** Breakpoints are first sought within this many recent steps, whose memory fades by this factor. */
const HORIZON = 1.5;
const FADING = 0.8;

export const NONE = -1;

export class LongStep {
  /** To the entering variable's breakpoint. */
  step = 0;
  /** By variable: how fast its reduced cost falls. Zero outside the touched sets and variables. */
  rates = new Float64Array(0);
  /** The columns that have been read, since `reset`. */
  work = 0;
  private program!: SetProgram;
  private readonly breakpoints = new Breakpoints();
  /** Sets, and as ~variable those that are in none. */
  private touched = new Int32Array(0);
  private count = 0;
  /** By set, and then by variable. */
  private isTouched = new Int8Array(0);
  /** What is left of the leaving variable's excess. */
  private left = 0;
  private leastRate = 0;
  /** Breakpoints beyond this step are not listed. */
  private horizon = 0;
  /** The length of a recent step, in prices. */
  private usual = 0;
  /** The step of the breakpoint that `nextIn` found. */
  private found = 0;

  constructor(private readonly vertex: Vertex) {}

  reset(program: SetProgram): void {
    const size = program.columns + program.rows;
    this.program = program;
    this.rates = grown(this.rates, size).fill(0, 0, size);
    this.touched = grown(this.touched, size);
    this.isTouched = grown(this.isTouched, size).fill(0, 0, size);
    this.breakpoints.reset(size);
    this.count = this.work = this.usual = 0;
  }

  /** The entering variable, or NONE if there is none up to `furthest`. It moves what it passes. */
  choose(row: ListedVector, excess: number, furthest: number): number {
    const largest = this.computeRates(row);
    this.leastRate = LEAST_RATE * largest;
    this.step = 0;
    this.left = excess;
    // Most steps are short, and ordering the breakpoints beyond them would be wasted.
    const near = Math.min(furthest, (HORIZON * this.usual) / largest);
    let entering = near > 0 ? this.advance(near) : NONE;
    if (entering === NONE) entering = this.advance(Math.min(furthest, Number.MAX_VALUE));
    if (entering !== NONE) this.usual = Math.max(FADING * this.usual, this.step * largest);
    return entering;
  }

  private advance(horizon: number): number {
    const { breakpoints, vertex } = this;
    this.horizon = horizon;
    this.listBreakpoints();
    while (breakpoints.count > 0) {
      const { variable } = breakpoints;
      this.step = Math.max(this.step, breakpoints.step);
      const set = vertex.setOf[variable];
      const key = set === NO_SET ? NONE : vertex.key[set];
      const way = vertex.state[variable];
      const range = vertex.upper[variable] - vertex.lower[variable];
      const room = key === NONE || vertex.others[set] > 0 ? Infinity : this.roomOf(key, way);
      const amount = Math.min(range, room);
      this.left -= way * this.rateOf(variable) * amount;
      if (this.left <= FINE_PRIMAL) return variable;

      vertex.move(variable, way * amount);
      if (key !== NONE) vertex.move(key, -way * amount);
      if (range < room) vertex.state[variable] = -way;
      else {
        vertex.state[key] = way;
        vertex.state[(vertex.key[set] = variable)] = HELD;
      }
      const next = key === NONE ? NONE : this.nextIn(set);
      if (next === NONE) breakpoints.dropFirst();
      else breakpoints.replaceFirst(this.found, next);
    }
    return NONE;
  }

  /** Relative to its key's. */
  rateOf(variable: number): number {
    const { rates, vertex } = this;
    const set = vertex.setOf[variable];
    return set === NO_SET ? rates[variable] : rates[variable] - rates[vertex.key[set]];
  }

  /** Moves the reduced costs, and clears the rates. */
  take(step: number): void {
    const { touched, isTouched, rates } = this;
    const { reduced, first } = this.vertex;
    for (let k = 0; k < this.count; k++) {
      const set = touched[k];
      const from = set < 0 ? ~set : first[set];
      const to = set < 0 ? from + 1 : first[set + 1];
      isTouched[set < 0 ? this.program.sets + from : set] = 0;
      for (let j = from; j < to; j++) {
        reduced[j] -= step * rates[j];
        rates[j] = 0;
      }
    }
    this.count = 0;
  }

  /** How far the key can give way to a column that moves this way. */
  private roomOf(key: number, way: number): number {
    const { values, upper } = this.vertex;
    return Math.max(0, way === AT_LOWER ? values[key] : upper[key] - values[key]);
  }

  /** Returns the size of the largest multiplier. */
  private computeRates({ values: multipliers, places, count: rows }: ListedVector): number {
    const { rates, touched, isTouched } = this;
    const { columns, sets, matrix } = this.program;
    const { starts, indices, values } = matrix;
    const { setOf, first } = this.vertex;
    let count = 0;
    let largest = 0;
    let entries = 0;
    for (let r = 0; r < rows; r++) entries += starts[places[r] + 1] - starts[places[r]];
    // With this many entries nearly every set is touched, and keeping track would cost more.
    const isDense = entries > columns / 2;
    for (let r = 0; r < rows; r++) {
      const row = places[r];
      const multiplier = multipliers[row];
      largest = Math.max(largest, Math.abs(multiplier));
      rates[columns + row] = multiplier;
      touched[count++] = ~(columns + row);
      scatter(rates, multiplier, indices, values, starts[row], starts[row + 1]);
      for (let k = starts[row], end = isDense ? k : starts[row + 1]; k < end; k++) {
        const set = setOf[indices[k]];
        const mark = set === NO_SET ? sets + indices[k] : set;
        if (isTouched[mark] === 1) continue;
        isTouched[mark] = 1;
        touched[count++] = set === NO_SET ? ~indices[k] : set;
      }
    }
    if (isDense) {
      for (let set = 0; set < sets; set++) touched[count++] = set;
      for (let j = first[sets]; j < columns; j++) if (rates[j] !== 0) touched[count++] = ~j;
    }
    this.count = count;
    this.work += entries;
    return largest;
  }

  private listBreakpoints(): void {
    const { breakpoints, touched, rates, leastRate } = this;
    const { state, reduced } = this.vertex;
    breakpoints.count = 0;
    for (let k = 0; k < this.count; k++) {
      const set = touched[k];
      if (set >= 0) {
        const next = this.nextIn(set);
        if (next !== NONE) breakpoints.add(this.found, next);
      } else if (state[~set] * rates[~set] > leastRate) {
        const step = reduced[~set] / rates[~set];
        if (step < this.horizon) breakpoints.add(step, ~set);
      }
    }
    breakpoints.order();
  }

  /** The set's column that next ties with its key. */
  private nextIn(set: number): number {
    const { rates, leastRate, horizon } = this;
    const { state, reduced, first, key } = this.vertex;
    const keyRate = rates[key[set]];
    const keyCost = reduced[key[set]];
    const from = first[set];
    const to = first[set + 1];
    let next = NONE;
    let nearest = horizon;
    for (let j = from; j < to; j++) {
      const rate = state[j] * (rates[j] - keyRate);
      const slack = state[j] * (reduced[j] - keyCost);
      if (slack >= nearest * rate || rate <= leastRate) continue;
      nearest = slack / rate;
      next = j;
    }
    this.found = nearest;
    this.work += to - from;
    return next;
  }
}
