/**
 * A depth-first branch and bound on tableaux, which takes microseconds per node. Every bound, fixing and
 * infeasibility is certified against the program. What it cannot settle, it hands back.
 */
import { Certifier } from '../../certificate.js';
import { throwIfInterrupted } from '../../interruption.js';
import type { Box } from '../../presolve/propagation.js';
import type { Basis, LinearProgram } from '../../program.js';
import { REDUCED_ACCURACY, ROUNDOFF } from '../../tolerances.js';
import type { PseudoCosts } from './pseudo-costs.js';
import { pointInWhole, type Remainder } from './remainder.js';
import { Tableau, type TableauEnd } from './tableau.js';

/** A value this close to a whole number is not branched on. */
export const WHOLE = 1e-7;
/** The tableaux on the way down have at most this many cells together. */
const MOST_CELLS = 2 ** 22;
const NODES_PER_LOOK = 64;
/** Where no branching promises a gain, the column with the largest entries is taken. */
const TIE_BREAK = 1e-4;

export interface Part extends Box {
  /** Proven, with the program's offset. */
  bound: number;
}

export interface Guide {
  /** A part with this bound or more need not be searched. It may fall meanwhile. */
  readonly cutoff: number;
  /** By column of the whole program. */
  readonly pseudoCosts: PseudoCosts;
  /** A bound that is as valid, and no lower. */
  raise(bound: number): number;
  /** Takes a point of the whole program that is nearly whole, and below the cutoff. */
  visit(point: Float64Array): void;
}

/** A node whose tableau has its bounds, and its parent's solution. */
interface Node {
  tableau: Tableau;
  bound: number;
  column: number;
  side: number;
  distance: number;
}

export class DepthFirst {
  nodes = 0;
  /** As `workOf` counts it. */
  work = 0;
  /** The least bound of any part that was set aside. */
  discarded = Infinity;
  /** The parts that are neither set aside nor split, in the program's own columns. */
  readonly open: Part[] = [];
  private readonly stack: Node[] = [];
  private readonly spare: Tableau[] = [];
  private readonly certifier = new Certifier();
  private readonly multipliers: Float64Array;
  /** The program with the bounds of the current node. */
  private readonly local: LinearProgram;
  /** By column: the length of its entries. */
  private readonly weights: Float64Array;
  private readonly penalties = new Float64Array(2);
  /** The bound that the last certificate proved by itself. */
  private proven = -Infinity;

  constructor(
    private readonly program: Remainder,
    private readonly guide: Guide,
  ) {
    const { columns, rows, cost, lower, upper, rowLower, rowUpper, matrix } = program;
    this.local = { columns, rows, cost, lower, upper, rowLower, rowUpper, matrix };
    this.multipliers = new Float64Array(rows);
    this.weights = new Float64Array(columns);
    for (let k = 0; k < matrix.starts[rows]; k++)
      this.weights[matrix.indices[k]] += Math.abs(matrix.values[k]);
  }

  /**
   * False if it has neither split the program nor set it aside.
   * @param basis Optimal, or nearly so.
   */
  run(basis: Basis, bound: number, mostNodes: number): boolean {
    const { stack } = this;
    const root = new Tableau(this.program);
    if (!root.start(basis)) return false;
    stack.push({ tableau: root, bound, column: -1, side: 0, distance: 0 });
    while (stack.length > 0 && this.nodes < mostNodes) {
      if (this.nodes % NODES_PER_LOOK === 0) throwIfInterrupted();
      const node = stack.pop()!;
      if (!this.splits(node)) this.spare.push(node.tableau);
      this.work += node.tableau.work / 2;
      node.tableau.work = 0;
    }
    for (const node of stack) this.handBack(node);
    return this.open.length !== 1 || this.nodes > 1;
  }

  private splits(node: Node): boolean {
    const { guide, program } = this;
    const { tableau } = node;
    if (this.setsAside(node.bound)) return false;
    this.nodes++;
    const before = tableau.objective;
    let end = tableau.solve(guide.cutoff - program.offset);
    let reducedCosts = this.certify(node, end);
    if (end === 'cut-off' && guide.raise(node.bound) < guide.cutoff)
      reducedCosts = this.certify(node, (end = tableau.solve(Infinity)));
    const reached = end === 'infeasible' ? guide.cutoff - program.offset : tableau.objective;
    if (node.column >= 0 && reached < Infinity) {
      const gain = Math.max(0, reached - before) / node.distance;
      guide.pseudoCosts.note(program.origins[node.column], node.side, gain);
    }
    if (this.setsAside(node.bound)) return false;
    if (end !== 'optimal' || !reducedCosts || this.stack.length * tableau.size > MOST_CELLS)
      return this.handBack(node);
    const choice = this.choose(tableau);
    if (!choice) {
      guide.visit(pointInWhole(program, tableau.values));
      return !this.setsAside(node.bound) && this.handBack(node);
    }
    this.fix(tableau, reducedCosts);
    tableau.narrow();
    const other = (this.spare.pop() ?? new Tableau(program)).copy(tableau);
    this.push(tableau, node.bound, choice.column, 1 - choice.side);
    this.push(other, node.bound, choice.column, choice.side);
    return true;
  }

  /** Raises the node's bound. Returns the reduced costs behind it, if the multipliers prove one. */
  private certify(node: Node, end: TableauEnd): Float64Array | undefined {
    const { local, program, certifier } = this;
    const { tableau } = node;
    local.lower = tableau.lower;
    local.upper = tableau.upper;
    const multipliers = tableau.multipliers(end, this.multipliers);
    this.work += program.matrix.starts[program.rows] + 4 * program.columns;
    if (end === 'infeasible') {
      if (certifier.infeasible(local, multipliers)) node.bound = Infinity;
      return undefined;
    }
    const { bound, reducedCosts } = certifier.bound(local, multipliers, tableau.values);
    if (!(bound > -Infinity)) return undefined;
    this.proven = program.offset + bound - ROUNDOFF * (program.offsetError + Math.abs(bound));
    node.bound = Math.max(node.bound, this.proven);
    return reducedCosts;
  }

  private setsAside(bound: number): boolean {
    const raised = this.guide.raise(bound);
    if (raised < this.guide.cutoff) return false;
    this.discarded = Math.min(this.discarded, raised);
    return true;
  }

  private handBack({ tableau, bound }: Node): false {
    const { columns } = this.program;
    this.open.push({
      lower: tableau.lower.slice(0, columns),
      upper: tableau.upper.slice(0, columns),
      bound,
    });
    return false;
  }

  /** Moving an integer off its bound costs at least its reduced cost. */
  private fix(tableau: Tableau, reducedCosts: Float64Array): void {
    const { columns, integer } = this.program;
    const { lower, upper } = tableau;
    for (let j = 0; j < columns; j++) {
      const reduced = reducedCosts[j];
      if (reduced === 0 || lower[j] === upper[j] || !integer[j]) continue;
      const value = reduced > 0 ? lower[j] : upper[j];
      if (
        tableau.values[j] === value &&
        this.setsAside(this.proven + (1 - REDUCED_ACCURACY) * Math.abs(reduced))
      )
        lower[j] = upper[j] = value;
    }
  }

  /** The column to branch on, and the side to search first. */
  private choose(tableau: Tableau): { column: number; side: number } | undefined {
    const { program, penalties, weights } = this;
    const { pseudoCosts, cutoff } = this.guide;
    const { basic, values } = tableau;
    const room = Math.min(cutoff - this.proven, 1 + Math.abs(this.proven));
    let [column, side, best] = [-1, 0, -1];
    for (let row = 0; row < basic.length; row++) {
      const j = basic[row];
      if (j >= program.columns || !program.integer[j]) continue;
      const fraction = values[j] - Math.floor(values[j]);
      if (fraction < WHOLE || fraction > 1 - WHOLE) continue;
      tableau.penalties(row, penalties);
      const origin = program.origins[j];
      const least = TIE_BREAK * room * weights[j];
      const down =
        least + Math.min(room, fraction * (penalties[0] + pseudoCosts.expected(origin, 0)));
      const up =
        least + Math.min(room, (1 - fraction) * (penalties[1] + pseudoCosts.expected(origin, 1)));
      if (down * up > best) [column, side, best] = [j, Number(up <= down), down * up];
    }
    return column < 0 ? undefined : { column, side };
  }

  private push(tableau: Tableau, bound: number, column: number, side: number): void {
    const value = tableau.values[column];
    const whole = Math.floor(value) + side;
    (side === 0 ? tableau.upper : tableau.lower)[column] = whole;
    this.stack.push({ tableau, bound, column, side, distance: Math.abs(whole - value) });
  }
}
