/** Solves a scenario's LP over ever wider shortlists, until no other arc is wanted. */
import { type LpResult, type LpSolver, workOf } from '../../lp/program.js';
import type { Graph } from '../graph.js';
import type { Amounts } from '../scenario.js';
import type { FlowProgram } from './flow-program.js';
import type { Prices } from './prices.js';
import type { Shortlist } from './shortlist.js';
import { thinned } from './thinning.js';

/** With no more open facilities per source than this, a shortlist saves nothing. */
const FEW_CHOICES = 6;
/** A shortlist with no past to go by reaches this many arcs beyond a source's dearest in use. */
const SPARE_ARCS = 4;
/** Prices may move by this many widths before the shortlist is drawn up again. */
const REACH = 3;
/** Each round widens it by this factor, and after so many it takes every arc. */
const WIDENING = 2.5;
const MOST_ROUNDS = 10;
/** The next solve starts narrower: much so, if there are many columns for each linking row. */
const NARROWING = { usual: 0.95, crowded: 0.6, columns: 30 };
/**
 * Prices that must move many times the usual width are first found for one source in `factor`, as long
 * as that leaves so many sources for each open facility. Fewer sources than `fewest` are quick anyway.
 */
const THINNING = { widths: 3, factor: 5, sources: 1.5, fewest: 250 };

export class FlowSolver {
  /** Since `begin`, as `workOf` counts it. */
  work = 0;
  /** How far above an origin's price the last shortlist reached, if it had an end. */
  private width: number | undefined;
  private x!: Float64Array;
  private readonly shortlist: Shortlist;

  constructor(
    private readonly graph: Graph,
    private readonly flows: FlowProgram,
    private readonly prices: Prices,
    private readonly lp: LpSolver,
  ) {
    this.shortlist = flows.shortlist;
  }

  /** @param width Undefined if the prices are no guide. */
  begin(x: Float64Array, width: number | undefined): void {
    [this.x, this.width, this.work] = [x, width, 0];
    this.shortlist.begin(x);
  }

  /** For the scenario's next solve. */
  nextWidth(): number {
    const { columns, rows, sets } = this.flows.program;
    const isCrowded = this.shortlist.isWhole || columns > NARROWING.columns * (rows - sets);
    return (this.width ?? 0) * (isCrowded ? NARROWING.crowded : NARROWING.usual);
  }

  /**
   * Leaves the prices at those of the optimum, if there is one.
   * @param isListed The shortlist is that of the last solve, to whose program only rows were added.
   */
  solve(amounts: Amounts, isListed = false): LpResult {
    const { shortlist, flows, lp } = this;
    const found = lp.solveSets && this.solveByPrices(amounts, isListed);
    if (found) return found;
    shortlist.select(amounts, Infinity);
    flows.build(amounts, this.x);
    const result = lp.solve(flows.program, flows.cheapestColumns());
    this.work += workOf(flows.program, result);
    if (result.status === 'optimal') flows.readPrices(result.rowDuals, 'optimum');
    return result;
  }

  private solveByPrices(amounts: Amounts, isListed = false): LpResult | undefined {
    const { shortlist, flows } = this;
    const isCold = this.width === undefined;
    const hasChoices = shortlist.choices > FEW_CHOICES;
    let width = hasChoices ? (this.width ?? this.usualWidth(amounts)) : Infinity;
    let thinFrom = Infinity;
    if (hasChoices && this.hasManySources(amounts))
      thinFrom = isCold ? 0 : THINNING.widths * this.usualWidth(amounts);
    for (let round = 0; round <= MOST_ROUNDS; round++, width *= WIDENING) {
      if (width > thinFrom) {
        width = this.startFromFewer(amounts) ?? width;
        thinFrom = Infinity;
      }
      if (round === MOST_ROUNDS) width = Infinity;
      if (width < Infinity) this.width = width;
      if (round > 0 || !isListed) this.work += shortlist.select(amounts, width);
      flows.build(amounts, this.x);
      const reach = shortlist.isWhole ? undefined : flows.reach(REACH * width);
      const result = this.lp.solveSets?.(flows.program, flows.startingPrices(), reach);
      if (!result) break;
      this.work += result.work;
      if (result.status === 'out-of-reach') flows.readPrices(result.rowDuals, 'unfinished');
      else if (result.status === 'optimal') {
        flows.readPrices(result.rowDuals, 'optimum');
        if (shortlist.suffices(amounts)) return result;
      } else if (shortlist.isWhole) return result;
    }
    return undefined;
  }

  /** Ties can leave no width at all, and then every arc is taken. */
  private usualWidth(amounts: Amounts): number {
    return this.shortlist.widthFor(amounts, SPARE_ARCS) || Infinity;
  }

  private hasManySources({ supply }: Amounts): boolean {
    let sources = 0;
    for (let o = 0; o < this.graph.sourceOrigins; o++) if (supply[o] > 0) sources++;
    const { factor, sources: each, fewest } = THINNING;
    const least = Math.max(fewest, factor * each * this.shortlist.choices);
    return this.prices.pathRows.length === 0 && sources >= least;
  }

  /** Returns the width to go on with, or undefined if the thinned scenario has no prices to give. */
  private startFromFewer(amounts: Amounts): number | undefined {
    const { origin, load } = this.prices;
    const before = { origin: origin.slice(), load: load.slice() };
    const result = this.solveByPrices(thinned(this.graph, amounts, THINNING.factor));
    if (result?.status === 'optimal') {
      origin.fill(-Infinity, 0, this.graph.sourceOrigins);
      return this.usualWidth(amounts);
    }
    origin.set(before.origin);
    load.set(before.load);
    return undefined;
  }
}
