/**
 * Branch and bound for the many small programs of a decomposition, where a call into HiGHS costs more
 * than the whole search. It takes the part with the least bound, shrinks it, and searches it depth first
 * for a while (hybrid best-first search). It gives up on anything unusual, and keeps what it has proven.
 */
import { type Box, impliedBounds, isEmpty } from '../../presolve/propagation.js';
import { type Basis, LpFailure, type LpSolver, type Optimum, workOf } from '../../program.js';
import { REDUCED_ACCURACY } from '../../tolerances.js';
import { BoundQueue } from '../bound-queue.js';
import type { MixedProgram, Solution } from '../program.js';
import { better, boundOf, completed, cutoffOf, rounded } from '../solution.js';
import { DepthFirst, type Guide, type Part, WHOLE } from './depth-first.js';
import { latticeOf } from './lattice.js';
import { PseudoCosts } from './pseudo-costs.js';
import { asRemainder, inWhole, remainderOf } from './remainder.js';

/** A descent may take this many nodes, and this share of all before it. */
const DESCENT = { first: 40, share: 0.2 };
/** A larger tableau is slower than HiGHS. */
const MOST_CELLS = 1e5;
/** However small the program, a node takes about this much work, and its memory must end too. */
const LEAST_NODE_WORK = 2000;

export class SmallSearch implements Guide {
  work = 0;
  nodes = 0;
  best: Solution | undefined;
  cutoff = Infinity;
  readonly raise: (bound: number) => number;
  readonly pseudoCosts: PseudoCosts;
  private discarded = Infinity;
  private readonly queue = new BoundQueue<Part>();
  private basis: Basis | undefined;

  constructor(
    private readonly program: MixedProgram,
    private readonly lp: LpSolver,
  ) {
    this.raise = latticeOf(program);
    this.pseudoCosts = new PseudoCosts(program.columns);
    this.queue.push({ lower: program.lower, upper: program.upper, bound: -Infinity });
  }

  get bound(): number {
    return Math.min(this.raise(this.queue.bound), this.discarded);
  }

  get isFinished(): boolean {
    return this.raise(this.queue.bound) >= this.cutoff;
  }

  run(mostWork: number): void {
    const { queue } = this;
    while (this.work < mostWork && !this.isFinished) {
      const [work, nodes] = [this.work, this.nodes];
      const part = queue.pop()!;
      let parts: Part[] | undefined;
      try {
        parts = this.split(part);
      } catch (error) {
        if (!(error instanceof LpFailure)) throw error;
      }
      for (const child of parts ?? []) queue.push(child);
      if (!parts) this.discarded = Math.min(this.discarded, this.raise(part.bound));
      this.work = Math.max(this.work, work + LEAST_NODE_WORK * (this.nodes - nodes));
    }
  }

  visit(point: Float64Array): void {
    const { program } = this;
    const found = rounded(program, point) ?? completed(program, point, this.lp, this.basis);
    this.best = better(this.best, found);
    this.cutoff = Math.min(this.cutoff, cutoffOf(this.best, 0));
  }

  /** Undefined sets the part aside, with the bound that it has by then. */
  private split(part: Part): Part[] | undefined {
    const { program } = this;
    this.nodes++;
    const own = { ...program, lower: part.lower, upper: part.upper };
    const result = this.lp.solve(own, this.basis);
    this.work += workOf(program, result);
    if (result.status === 'infeasible') return [];
    if (result.status !== 'optimal') return undefined;
    this.basis ??= result.basis;
    const bound = boundOf(program, result);
    part.bound = Math.max(part.bound, bound);
    if (this.raise(part.bound) >= this.cutoff) return undefined;
    const values = result.values.slice(0, program.columns);
    if (
      values.every(
        (value, j) => !program.integer[j] || Math.abs(value - Math.round(value)) <= WHOLE,
      )
    )
      return void this.visit(values);

    const box = this.narrowed(own, result, bound);
    const rest = box && remainderOf(asRemainder(program), box, result.basis);
    if (!rest) return [];
    if (rest.program.rows * rest.program.columns > MOST_CELLS) return undefined;
    const descent = new DepthFirst(rest.program, this);
    const hasSplit = descent.run(
      rest.basis,
      part.bound,
      DESCENT.first + DESCENT.share * this.nodes,
    );
    this.nodes += descent.nodes;
    this.work += descent.work;
    if (!hasSplit) return undefined;
    this.discarded = Math.min(this.discarded, descent.discarded);
    return descent.open.map((open) => ({ ...inWhole(rest.program, open), bound: open.bound }));
  }

  /** What reduced costs and then the rows leave of the integers' ranges, for solutions below the cutoff. */
  private narrowed(own: MixedProgram, { reducedCosts }: Optimum, bound: number): Box | undefined {
    const { columns, integer } = own;
    const [lower, upper] = [own.lower.slice(), own.upper.slice()];
    const room = this.cutoff - bound;
    for (let j = 0; j < columns && room < Infinity; j++) {
      if (reducedCosts[j] === 0) continue;
      const most = room / (1 - REDUCED_ACCURACY) / Math.abs(reducedCosts[j]);
      const reach = integer[j] ? Math.floor(most) : most;
      if (reducedCosts[j] > 0) upper[j] = Math.min(upper[j], lower[j] + reach);
      else lower[j] = Math.max(lower[j], upper[j] - reach);
    }
    this.discarded = Math.min(this.discarded, this.cutoff);
    const box = impliedBounds({ ...own, lower, upper }, integer);
    if (isEmpty(box)) return undefined;
    for (let j = 0; j < columns; j++) {
      if (!integer[j]) [box.lower[j], box.upper[j]] = [own.lower[j], own.upper[j]];
    }
    return box;
  }
}
