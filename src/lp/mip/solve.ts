/** Solves a scaled program with HiGHS where it can be trusted, and by a certified search where not. */
import { recessionCone } from '../certificate.js';
import { HighsLpSolver } from '../highs-lp.js';
import { Interrupted } from '../interruption.js';
import { type LinearProgram, LpFailure, type LpSolver } from '../program.js';
import { FAR } from '../tolerances.js';
import { CertifiedSearch } from './certified-search.js';
import { searchWithHighs } from './highs-mip.js';
import {
  better,
  boundOf,
  completed,
  cutoffOf,
  type MipOptions,
  type MipResult,
  type MixedProgram,
  rounded,
  solutionOf,
} from './program.js';

/** The budgets of the certified search, in nodes times entries: as the only proof, and as a second. */
const FULL_BUDGET = 2e8;
const SHORT_BUDGET = 2e6;
/** HiGHS may search a program that it cannot be trusted with for this many nodes, for a design. */
const UNTRUSTED_NODES = 10_000;
/** HiGHS's bound is as good as its tolerances: this share of the value. */
const HIGHS_ACCURACY = 2e-7;

export interface CheckedResult extends MipResult {
  /** HiGHS gave an answer that did not survive the check. */
  refuted?: boolean;
  wentTooDeep?: boolean;
}

export type Trust = 'trusted' | 'suspect' | 'unimportant';

/** @param trust `unimportant` takes any checked solution, and spends nothing on a proof. */
export function solveMip(
  program: MixedProgram,
  lp: LpSolver,
  options: MipOptions,
  trust: Trust,
): CheckedResult {
  let last: CheckedResult = { status: 'stopped', bound: -Infinity, nodes: 0 };
  const prove = (budget: number): CheckedResult => {
    const search = new CertifiedSearch(program, lp, options, last.best);
    const result = search.run(Math.max(1, budget / (program.matrix.starts[program.rows] + 100)));
    return {
      ...last,
      ...result,
      nodes: last.nodes + result.nodes,
      wentTooDeep: search.wentTooDeep,
    };
  };
  try {
    if (!program.integer.includes(1)) return solveLinear(program);
    if (options.start) last.best = rounded(program, options.start);
    // When the relaxation is unbounded, HiGHS's search may end with any status, even "optimal".
    if (hasImprovingRay(program)) return prove(FULL_BUDGET);
    if (trust === 'suspect' || hasEndlessInteger(program)) {
      last = prove(trust === 'suspect' ? FULL_BUDGET : SHORT_BUDGET);
      if (last.status !== 'unproven' || (last.wentTooDeep && !last.best)) return last;
    }
    const answer = searchWithHighs(
      program,
      trust === 'suspect'
        ? { ...options, watch: ({ best }) => options.watch({ ...last, best }) }
        : options,
      trust === 'suspect' ? { mip_max_nodes: UNTRUSTED_NODES } : {},
    );
    const { point, status } = answer;
    const bound = trust === 'suspect' ? last.bound : answer.bound;
    last = {
      status,
      bound,
      nodes: last.nodes + answer.nodes,
      best: better(last.best, answer.best),
    };
    const meets = (): boolean =>
      last.bound >= cutoffOf(last.best, options.relativeGap + HIGHS_ACCURACY);
    if (point && !meets()) last.best = better(last.best, completed(program, point, lp));
    const isRefuted =
      last.best && last.bound > last.best.objective + HIGHS_ACCURACY * last.best.terms;
    if (isRefuted) last.bound = -Infinity;
    if (status === 'stopped') return last;
    if (meets()) return { ...last, status: 'optimal' };
    if (trust !== 'trusted') return { ...last, status: 'unproven' };
    if (status === 'infeasible' && !last.best) {
      last = prove(SHORT_BUDGET);
      if (last.status !== 'unproven') return last;
      // HiGHS's presolve has called feasible programs infeasible.
      const again = searchWithHighs(program, options, { presolve: 'off' });
      if (again.status === 'stopped') return { ...last, status: 'stopped' };
      if (again.status === 'infeasible' && !last.best) return { ...again, bound: Infinity };
      last.best = better(last.best, again.best);
    }
    return { ...prove(FULL_BUDGET), refuted: true };
  } catch (error) {
    if (error instanceof Interrupted) return { ...last, status: 'stopped' };
    if (error instanceof LpFailure && last.best) return { ...last, status: 'unproven' };
    throw error;
  }
}

function solveLinear(program: MixedProgram): MipResult {
  const result = new HighsLpSolver().solve(program);
  if (result.status !== 'optimal') {
    return {
      status: result.status,
      bound: result.status === 'infeasible' ? Infinity : -Infinity,
      nodes: 0,
    };
  }
  const best = solutionOf(program, result.values);
  const bound = boundOf(program, result);
  return {
    status: bound >= cutoffOf(best, HIGHS_ACCURACY) ? 'optimal' : 'unproven',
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
