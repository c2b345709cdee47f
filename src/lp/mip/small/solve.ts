/** Solves one of a decomposition's many small programs: by our own search first, and by HiGHS if that is long. */
import { Interrupted } from '../../interruption.js';
import { roundBounds } from '../../presolve/divisibility.js';
import { presolve } from '../../presolve/presolve.js';
import type { LpSolver } from '../../program.js';
import { ROUNDOFF } from '../../tolerances.js';
import type { MipResult, MipState, MixedProgram } from '../program.js';
import { better, completed, cutoffOf, rounded } from '../solution.js';
import { solveMip } from '../solve.js';
import { findSuspect, SMALLEST_BIG_M } from '../trust.js';
import { asRemainder, pointInWhole, remainderOf } from './remainder.js';
import { SmallSearch } from './search.js';

/** Past this work, which takes about half a second, HiGHS's cuts tend to pay. */
const OWN_WORK = 1e8;
/** What a call into HiGHS is taken to cost. */
const HIGHS_WORK = 5e7;
const GAP = 1e-9;

export interface SmallResult extends MipResult {
  /** As `workOf` counts it. */
  work: number;
}

/** @param effort The work after which it stops with what it has. Infinity closes the gap, if the numbers allow. */
export function solveSmall(given: MixedProgram, lp: LpSolver, effort: number): SmallResult {
  const original = copyOf(given);
  roundBounds(original, original.integer);
  const { work, ...own } = searchOwn(original, lp, Math.min(effort, OWN_WORK));
  if (own.bound >= cutoffOf(own.best, GAP))
    return { ...own, status: own.best ? 'optimal' : 'infeasible', work };
  if (effort < Infinity) return { ...own, status: 'unproven', work };
  return { ...searchWithHighs(original, lp, own), work: work + HIGHS_WORK };
}

/** The solution is checked against the program as it was given. */
function searchOwn(
  original: MixedProgram,
  lp: LpSolver,
  effort: number,
): MipState & { work: number } {
  const program = copyOf(original);
  const rest = presolve(program, program.integer) && remainderOf(asRemainder(program), program);
  if (!rest) return { bound: Infinity, nodes: 0, work: 0 };
  const search = new SmallSearch(rest.program, lp);
  search.run(effort);
  const point = search.best && pointInWhole(rest.program, search.best.values);
  const best = point && (rounded(original, point) ?? completed(original, point, lp));
  const bound = search.bound - ROUNDOFF * rest.program.offsetError;
  return { best, bound, nodes: search.nodes, work: search.work };
}

function searchWithHighs(original: MixedProgram, lp: LpSolver, own: MipState): MipResult {
  const program = copyOf(original);
  presolve(program, program.integer, SMALLEST_BIG_M);
  const limits = { nodeLimit: Infinity, deadline: Infinity, watch: (): void => {} };
  const options = { ...limits, relativeGap: GAP, start: own.best?.values };
  const trust = findSuspect(program, program.columns) ? 'suspect' : 'trusted';
  const { status, best, bound, nodes } = solveMip(program, lp, options, trust);
  if (status === 'stopped') throw new Interrupted();
  return {
    status,
    best: better(own.best, best),
    bound: Math.max(own.bound, bound),
    nodes: own.nodes + nodes,
  };
}

function copyOf(program: MixedProgram): MixedProgram {
  const { columns, rows, matrix } = program;
  const entries = matrix.starts[rows];
  return {
    ...program,
    cost: program.cost.slice(0, columns),
    lower: program.lower.slice(0, columns),
    upper: program.upper.slice(0, columns),
    rowLower: program.rowLower.slice(0, rows),
    rowUpper: program.rowUpper.slice(0, rows),
    matrix: {
      starts: matrix.starts.slice(0, rows + 1),
      indices: matrix.indices.slice(0, entries),
      values: matrix.values.slice(0, entries),
    },
  };
}
