/**
 * A dual simplex that keeps the rows of the sets implicit (generalised upper bounds, after Dantzig and
 * Van Slyke), so its basis is only as large as the linking rows are many. It starts from any prices of
 * those rows: an artificial variable holds each price until a real one takes its place. Nothing that it
 * says is believed until certificate.ts has checked it against the program.
 */
import { throwIfInterrupted } from '../interruption.js';
import type { Basis, SetProgram } from '../program.js';
import { grown } from '../row-builder.js';
import { FINE_PRIMAL } from '../tolerances.js';
import { LongStep, NONE } from './long-step.js';
import { AT_LOWER, AT_UPPER, HELD, NO_SET, Vertex } from './vertex.js';
import { ListedVector, WorkingInverse } from './working-inverse.js';

/** A column whose reduced cost is this small at the start was basic when the prices were found. */
const TIE = 1e-10;
/** Such a column enters on a pivot of at least this share of its largest entry, and of this size. */
const START_PIVOT = { share: 1e-2, least: 1e-7 };
/** After this many steps of length zero in a row, costs are perturbed, by less than a certificate minds. */
const STALL = 30;
const PERTURBATION = 1e-9;

/** The work of loading and certifying an entry, and per linking row that of a pivot of either kind. */
const WORK = { entry: 14, pivot: 12, start: 4 };

export type GubEnd = 'optimal' | 'infeasible' | 'out-of-reach' | 'gave-up';

export class GubSimplex {
  /** By row: the prices reached, or the ray at `infeasible`. Those of the sets are set at either. */
  multipliers = new Float64Array(0);
  pivots = 0;

  private program!: SetProgram;
  private readonly vertex = new Vertex();
  private readonly longStep = new LongStep(this.vertex);
  private readonly inverse = new WorkingInverse();
  /** The basic variables but for the keys, by position. */
  private head = new Int32Array(0);
  private readonly row = new ListedVector();
  private readonly column = new ListedVector();
  /** By linking row, and zero between uses. */
  private entering = new Float64Array(0);
  private start: Float64Array = new Float64Array(0);
  private reach: Float64Array | undefined;
  private stalled = 0;

  get values(): Float64Array {
    return this.vertex.values;
  }

  /** Of the last solve, as `workOf` counts it. */
  get work(): number {
    const { matrix, rows } = this.program;
    const { links } = this.vertex;
    const inverseWork = links * (WORK.pivot * this.pivots + WORK.start * this.inverse.stored);
    return WORK.entry * matrix.starts[rows] + this.longStep.work + inverseWork;
  }

  /** @param reach By linking row: how far its price may move. */
  solve(program: SetProgram, prices: Float64Array, reach?: Float64Array): GubEnd {
    const { vertex } = this;
    const links = program.rows - program.sets;
    [this.program, this.start, this.reach] = [program, prices, reach];
    this.pivots = this.stalled = 0;
    this.multipliers = grown(this.multipliers, program.rows).fill(0, 0, program.rows);
    this.longStep.reset(program);
    const short = vertex.load(program, prices);
    if (short !== undefined) {
      this.multipliers[links + short] = 1;
      return 'infeasible';
    }
    this.multipliers.set(prices.subarray(0, links));
    this.crash();
    for (let budget = 200 + 30 * links; budget > 0; budget--) {
      if (budget % 64 === 0) throwIfInterrupted();
      this.settle();
      const position = this.leavingPosition();
      const end = position === NONE ? 'optimal' : this.pivot(position);
      if (end === 'optimal') this.priceSets();
      if (end) return end;
    }
    return 'gave-up';
  }

  basis(): Basis {
    const { structurals, links, key } = this.vertex;
    const basis = new Int32Array(this.program.rows);
    for (let p = 0; p < links; p++) {
      const variable = this.head[p];
      basis[p] = variable < structurals ? variable : ~((variable - structurals) % links);
    }
    basis.set(key.subarray(0, this.program.sets), links);
    return basis;
  }

  /** Makes basic what is tied at the starting prices, which leaves them as they are. */
  private crash(): void {
    const { vertex, inverse, row, column } = this;
    const { structurals, links, state, reduced, setOf, key } = vertex;
    const head = (this.head = grown(this.head, links));
    this.entering = grown(this.entering, links);
    inverse.reset(links);
    row.reset(links);
    column.reset(links);
    let artificials = 0;
    for (let p = 0; p < links; p++) {
      const isSlack = this.start[p] === 0 && state[structurals + p] !== HELD;
      head[p] = structurals + p + (isSlack ? 0 : links);
      state[head[p]] = HELD;
      if (!isSlack) artificials++;
    }
    for (let j = structurals - 1, tries = 3 * artificials; j >= 0 && artificials > 0; j--) {
      const level = setOf[j] === NO_SET ? 0 : reduced[key[setOf[j]]];
      if (Math.abs(reduced[j] - level) > TIE || state[j] === HELD) continue;
      if (tries-- === 0) break;
      this.computeColumn(j);
      const position = this.artificialToReplace();
      if (position === NONE) continue;
      inverse.row(position, 1, row);
      this.exchange(position, 1, j, 0);
      artificials--;
    }
  }

  private artificialToReplace(): number {
    const { values, places, count } = this.column;
    const firstArtificial = this.vertex.structurals + this.vertex.links;
    let best = NONE;
    let pivot = START_PIVOT.least;
    let largest = 0;
    for (let k = 0; k < count; k++) {
      const size = Math.abs(values[places[k]]);
      largest = Math.max(largest, size);
      if (size <= pivot || this.head[places[k]] < firstArtificial) continue;
      best = places[k];
      pivot = size;
    }
    return pivot >= START_PIVOT.share * largest ? best : NONE;
  }

  /** Lets the basic variables make up for what the others have moved. */
  private settle(): void {
    if (!this.vertex.hasMoved) return;
    this.vertex.hasMoved = false;
    this.inverse.transform(this.vertex.pending, this.column);
    this.moveBasics(1);
  }

  /** The basic variables go down by `step` times `column`, and their keys up. */
  private moveBasics(step: number): void {
    const { head } = this;
    const { values, setOf, key } = this.vertex;
    const { values: entries, places, count } = this.column;
    for (let k = 0; k < count; k++) {
      const variable = head[places[k]];
      const change = step * entries[places[k]];
      values[variable] -= change;
      if (setOf[variable] !== NO_SET) values[key[setOf[variable]]] += change;
    }
  }

  /** Dual steepest edge. A key that must leave first trades places with another column of its set. */
  private leavingPosition(): number {
    const { head } = this;
    const { values, lower, upper, setOf, key, links } = this.vertex;
    const { norms } = this.inverse;
    let best = NONE;
    let bestMerit = 0;
    let isKey = false;
    for (let p = 0; p < links; p++) {
      const variable = head[p];
      const value = values[variable];
      let excess = value < lower[variable] ? lower[variable] - value : value - upper[variable];
      let isPartners = false;
      if (setOf[variable] !== NO_SET) {
        const partner = key[setOf[variable]];
        const other = values[partner] < 0 ? -values[partner] : values[partner] - upper[partner];
        if ((isPartners = other > excess)) excess = other;
      }
      if (!(excess > FINE_PRIMAL)) continue;
      const merit = (excess * excess) / Math.max(norms[p], 1e-12);
      if (merit <= bestMerit) continue;
      best = p;
      bestMerit = merit;
      isKey = isPartners;
    }
    if (isKey) this.tradeKey(best);
    return best;
  }

  private tradeKey(position: number): void {
    const { head } = this;
    const { setOf, key, links } = this.vertex;
    const set = setOf[head[position]];
    const positions: number[] = [];
    for (let p = 0; p < links; p++) if (setOf[head[p]] === set) positions.push(p);
    this.inverse.negateSum(position, positions);
    const former = key[set];
    key[set] = head[position];
    head[position] = former;
  }

  private pivot(position: number): GubEnd | undefined {
    const { vertex, longStep, row, column } = this;
    const { values, lower, upper } = vertex;
    const leaving = this.head[position];
    const sign = values[leaving] > upper[leaving] ? 1 : -1;
    const target = sign > 0 ? upper[leaving] : lower[leaving];
    this.inverse.row(position, sign, row);
    const furthest = this.furthestStep();
    const excess = sign * (values[leaving] - target);
    const entering = longStep.choose(row, excess, furthest);
    if (entering === NONE && furthest === Infinity) return this.writeRay();
    this.movePrices(entering === NONE ? furthest : longStep.step);
    if (entering === NONE) return 'out-of-reach';
    const rate = longStep.rateOf(entering);
    longStep.take(longStep.step);
    this.settle();
    this.computeColumn(entering);
    const pivot = column.values[position];
    if (!(Math.abs(sign * pivot - rate) <= 1e-6 * Math.abs(pivot))) return 'gave-up';
    this.exchange(position, sign, entering, (values[leaving] - target) / pivot);
    values[leaving] = target;
    if (lower[leaving] < upper[leaving]) vertex.state[leaving] = sign > 0 ? AT_UPPER : AT_LOWER;
    this.reseat(vertex.setOf[leaving]);
    this.pivots++;
    this.stalled = longStep.step > 0 ? 0 : this.stalled + 1;
    if (this.stalled === STALL) this.perturb();
    return undefined;
  }

  /** `row` and `column` hold those of the pivot. */
  private exchange(position: number, sign: number, entering: number, step: number): void {
    const { values, setOf, key, others, state } = this.vertex;
    const leaving = this.head[position];
    if (step !== 0) this.moveBasics(step);
    values[entering] += step;
    state[entering] = HELD;
    if (setOf[entering] !== NO_SET) {
      values[key[setOf[entering]]] -= step;
      others[setOf[entering]]++;
    }
    if (setOf[leaving] !== NO_SET) others[setOf[leaving]]--;
    this.head[position] = entering;
    this.inverse.pivot(position, sign, this.row, this.column);
  }

  /** A key that stands alone is kept within its bounds, which moves no price but its set's. */
  private reseat(set: number): void {
    const { values, upper, key, others } = this.vertex;
    if (set === NO_SET || others[set] > 0) return;
    const value = values[key[set]];
    if (value < -FINE_PRIMAL || value > upper[key[set]] + FINE_PRIMAL) this.vertex.seat(set);
  }

  /** The inverse times the variable's column, less its key's. */
  private computeColumn(variable: number): void {
    const { columns, setOf, key } = this.vertex;
    columns.addTo(this.entering, variable, 1);
    if (setOf[variable] !== NO_SET) columns.addTo(this.entering, key[setOf[variable]], -1);
    this.inverse.transform(this.entering, this.column);
  }

  private furthestStep(): number {
    const { reach, start, multipliers } = this;
    const { values, places, count } = this.row;
    let furthest = Infinity;
    for (let k = 0; reach && k < count; k++) {
      const row = places[k];
      const moved = Math.sign(values[row]) * (multipliers[row] - start[row]);
      furthest = Math.min(furthest, Math.max(0, reach[row] - moved) / Math.abs(values[row]));
    }
    return furthest;
  }

  private movePrices(step: number): void {
    const { values, places, count } = this.row;
    for (let k = 0; k < count; k++) this.multipliers[places[k]] += step * values[places[k]];
  }

  /** A basic logical's price is zero, and must not be left at its rounding. */
  private priceSets(): void {
    const { vertex, multipliers, head } = this;
    const { structurals, links } = vertex;
    for (let p = 0; p < links; p++) {
      const row = head[p] - structurals;
      if (row >= 0 && row < links) multipliers[row] = 0;
    }
    for (let set = 0; set < this.program.sets; set++)
      multipliers[links + set] = vertex.priceOf(set);
  }

  private writeRay(): GubEnd {
    const { links, key } = this.vertex;
    this.multipliers.set(this.row.values.subarray(0, links));
    for (let set = 0; set < this.program.sets; set++) {
      this.multipliers[links + set] = -this.longStep.rates[key[set]];
    }
    return 'infeasible';
  }

  private perturb(): void {
    const { state, reduced, structurals } = this.vertex;
    for (let j = 0; j < structurals; j++) {
      reduced[j] += state[j] * PERTURBATION * (1 + ((j * 0.6180339887) % 1));
    }
    this.stalled = 0;
  }
}
