/** Solves a scaled program with HiGHS where it can be trusted, and by a certified search where not. */
import { recessionCone } from '../certificate.js';
import { HighsLpSolver } from '../highs/lp.js';
import { type HighsSettings, searchWithHighs } from '../highs/mip.js';
import { Interrupted } from '../interruption.js';
import { type LinearProgram, LpFailure, type LpSolver } from '../program.js';
import { FAR } from '../tolerances.js';
import { CertifiedSearch } from './certified-search.js';
import type { MipOptions, MipResult, MixedProgram, Solution } from './program.js';
import { better, boundOf, completed, cutoffOf, rounded, solutionOf } from './solution.js';
import { swampingCost } from './trust.js';

/** The budgets of the certified search, in nodes times entries: as the only proof, and as a second. */
const FULL_BUDGET = 2e8;
const SHORT_BUDGET = 2e6;
/** A node costs at least as much as this many entries. */
const NODE_OVERHEAD = 100;
/** HiGHS may search a program that it cannot be trusted with for this many nodes, for a design. */
const UNTRUSTED_NODES = 10_000;
/** HiGHS's bound is as good as its tolerances: this share of the value. */
const HIGHS_ACCURACY = 2e-7;

export interface CheckedResult extends MipResult {
  /** HiGHS gave an answer that did not survive the check. */
  refuted?: boolean;
  wentTooDeep?: boolean;
  /** A column whose cost, times HiGHS's tolerance, exceeds a gap that HiGHS alone has closed. */
  unconfirmed?: number;
}

/** `unimportant` takes any checked solution, and spends nothing on a proof. */
export type Trust = 'trusted' | 'suspect' | 'unimportant';

export function solveMip(
  program: MixedProgram,
  lp: LpSolver,
  options: MipOptions,
  trust: Trust,
): CheckedResult {
  const solve = new MipSolve(program, lp, options);
  try {
    if (!program.integer.includes(1)) return solveLinear(program);
    solve.run(trust);
    const { known } = solve;
    if (options.needsVertex && known.best)
      known.best = completed(program, known.best.values, lp) ?? known.best;
    return known;
  } catch (error) {
    if (error instanceof Interrupted) return { ...solve.known, status: 'stopped' };
    if (error instanceof LpFailure && solve.known.best)
      return { ...solve.known, status: 'unproven' };
    throw error;
  }
}

/** Each step adds to what is known, and says whether that ends the solve. */
class MipSolve {
  known: CheckedResult = { status: 'unproven', bound: -Infinity, nodes: 0 };

  constructor(
    private readonly program: MixedProgram,
    private readonly lp: LpSolver,
    private readonly options: MipOptions,
  ) {}

  run(trust: Trust): boolean {
    const { program, options } = this;
    this.known.best = options.start && rounded(program, options.start);
    // When the relaxation is unbounded, HiGHS's search may end with any status, even "optimal".
    if (hasImprovingRay(program)) return this.prove(FULL_BUDGET);
    if (trust === 'suspect') return this.prove(FULL_BUDGET) || this.askForDesign();
    if (hasEndlessInteger(program) && this.prove(SHORT_BUDGET)) return true;
    const { nodes } = this.known;
    let verdict = this.ask();
    // Given a start, HiGHS calls it optimal wherever its presolve finds no point, rightly or not.
    const isByPresolve = verdict === 'optimal' && this.known.nodes === nodes;
    if (isByPresolve && options.start && trust === 'trusted')
      verdict = this.ask(undefined, { start: undefined });
    const isSettled = this.isSettled();
    if (trust === 'unimportant' || (isSettled && this.survivesCheck())) return true;
    if (verdict === 'infeasible' && !this.known.best && this.confirmInfeasible()) return true;
    this.known.refuted = true;
    return this.prove(FULL_BUDGET);
  }

  private get nodesLeft(): number {
    return this.options.nodeLimit - this.known.nodes;
  }

  private nodesWithin(budget: number): number {
    return budget / (this.program.matrix.starts[this.program.rows] + NODE_OVERHEAD);
  }

  /** Beside a swamping cost HiGHS has pruned the best solution, so a short certified search looks for one. */
  private survivesCheck(): boolean {
    const { program, options, known } = this;
    const { best, status } = known;
    const swamping = best && status === 'optimal' && swampingCost(program, best.terms);
    if (!swamping) return true;
    const search = new CertifiedSearch(program, this.lp, { ...options, watch() {} }, best);
    const check = search.run(this.nodesWithin(SHORT_BUDGET));
    if (refutes(check.best, known.bound)) {
      this.known = { ...known, status: 'unproven', best: check.best, bound: -Infinity };
      return false;
    }
    const allowance = (options.relativeGap + HIGHS_ACCURACY) * best.terms;
    if (check.status !== 'optimal' && swamping.error > allowance)
      known.unconfirmed = swamping.column;
    return true;
  }

  private prove(budget: number): boolean {
    const { program, known } = this;
    const search = new CertifiedSearch(program, this.lp, this.options, known.best);
    const result = search.run(Math.min(this.nodesWithin(budget), this.nodesLeft));
    const { wentTooDeep } = search;
    this.known = { ...known, ...result, nodes: known.nodes + result.nodes, wentTooDeep };
    if (result.status === 'unproven' && this.nodesLeft <= 0) this.known.status = 'node-limit';
    return this.known.status !== 'unproven' || (wentTooDeep && !result.best);
  }

  /**
   * Takes HiGHS's solution once it is checked. Its bound counts only under its usual settings, and
   * only while no solution lies below it.
   */
  private ask(settings?: HighsSettings, changes?: Partial<MipOptions>): MipResult['status'] {
    const { program, known, nodesLeft } = this;
    if (nodesLeft <= 0) return (known.status = 'node-limit');
    const nodeLimit = Math.min(nodesLeft, changes?.nodeLimit ?? Infinity);
    const answer = searchWithHighs(program, { ...this.options, ...changes, nodeLimit }, settings);
    known.nodes += answer.nodes;
    known.best = better(known.best, answer.best);
    const isLimited =
      answer.status === 'stopped' || (answer.status === 'node-limit' && nodeLimit === nodesLeft);
    known.status = isLimited ? answer.status : 'unproven';
    if (!settings) known.bound = answer.bound;
    const kept = known.best;
    const isKept =
      kept && kept.objective <= answer.objective + HIGHS_ACCURACY * Math.abs(kept.objective);
    if (answer.point && !isKept)
      known.best = better(known.best, completed(program, answer.point, this.lp));
    if (!settings && refutes(known.best, known.bound)) known.bound = -Infinity;
    return answer.status;
  }

  /** The bound stays the certified search's. */
  private askForDesign(): boolean {
    const watch: MipOptions['watch'] = ({ best }) => this.options.watch({ ...this.known, best });
    this.ask({}, { nodeLimit: UNTRUSTED_NODES, watch });
    return this.isSettled();
  }

  /** HiGHS's presolve has called feasible programs infeasible. */
  private confirmInfeasible(): boolean {
    if (this.prove(SHORT_BUDGET)) return true;
    if (this.ask({ presolve: 'off' }) !== 'infeasible' || this.known.best) return this.isSettled();
    this.known = { ...this.known, status: 'infeasible', bound: Infinity };
    return true;
  }

  private isSettled(): boolean {
    const { known, options } = this;
    const cutoff = cutoffOf(known.best, options.relativeGap + HIGHS_ACCURACY);
    if (known.status !== 'stopped' && known.best && known.bound >= cutoff) known.status = 'optimal';
    return known.status !== 'unproven';
  }
}

/** Whether the solution lies further below a bound of HiGHS's than its tolerances explain. */
function refutes(solution: Solution | undefined, bound: number): boolean {
  return solution !== undefined && bound > solution.objective + HIGHS_ACCURACY * solution.terms;
}

function solveLinear(program: MixedProgram): MipResult {
  const result = new HighsLpSolver().solve(program);
  const { status } = result;
  if (status !== 'optimal')
    return { status, bound: status === 'infeasible' ? Infinity : -Infinity, nodes: 0 };
  const [best, bound] = [solutionOf(program, result.values), boundOf(program, result)];
  return {
    status: bound >= cutoffOf(best, HIGHS_ACCURACY) ? status : 'unproven',
    best,
    bound,
    nodes: 0,
  };
}

/** HiGHS's search has no end on such a lattice if it holds no point. */
function hasEndlessInteger({ integer, lower, upper }: MixedProgram): boolean {
  return integer.some((whole, j) => whole && upper[j] - lower[j] > FAR);
}

/** True if some direction lowers the cost and no bound or row ever blocks it. */
function hasImprovingRay(program: LinearProgram): boolean {
  const { columns, cost, lower, upper } = program;
  const canFall = (value: number, j: number): boolean =>
    value > 0 ? lower[j] === -Infinity : value < 0 && upper[j] === Infinity;
  if (!cost.subarray(0, columns).some(canFall)) return false;
  return new HighsLpSolver().solve(recessionCone(program)).status === 'unbounded';
}
