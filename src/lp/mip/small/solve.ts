import { Interrupted } from '../../interruption.js';
import { presolve } from '../../presolve/presolve.js';
import type { LpSolver } from '../../program.js';
import type { MipResult, MixedProgram } from '../program.js';
import { cutoffOf } from '../solution.js';
import { solveMip } from '../solve.js';
import { asRemainder, remainderOf } from './remainder.js';
import { SmallSearch } from './search.js';

export function solveSmall(
  given: MixedProgram,
  lp: LpSolver,
  nodes: number,
): MipResult & { work: number } {
  const program = { ...structuredClone(given) };
  const t = performance.now();
  if (!presolve(program, program.integer))
    return { status: 'infeasible', bound: Infinity, nodes: 0, work: 0 };
  const search = new SmallSearch(remainderOf(asRemainder(program), program)!.program, lp);
  search.run(process.env.HI ? 0 : Math.min(nodes, +(process.env.OWN ?? 1e9)));
  const rest = (search as any).program;
  const pt = rest.fixed.slice();
  search.best?.values.forEach((v, j) => (pt[rest.origins[j]] = v));
  const found = {
    best: search.best && { ...search.best, values: pt },
    bound: search.bound,
    nodes: search.nodes,
  };
  const { work } = search;
  const ST = (globalThis as any).ST ?? {};
  const closed = found.bound >= cutoffOf(found.best, 1e-9);
  const st = (ST[nodes] ??= [0, 0, 0, 0, 0]);
  st[4] += Math.round(work / 1e5) / 10;
  st[0]++;
  st[1] += +closed;
  st[2] += found.nodes;
  st[3] += Math.round(performance.now() - t);
  if (closed) return { ...found, status: found.best ? 'optimal' : 'infeasible', work };
  if (nodes < Infinity) return { ...found, status: 'node-limit', work };
  const options = {
    relativeGap: 1e-9,
    nodeLimit: Infinity,
    deadline: Infinity,
    watch() {},
    start: found.best?.values,
  };
  const t2 = performance.now();
  const result = solveMip(program, lp, options, 'trusted');
  const h = (ST.highs ??= [0, 0, 0]);
  h[0]++;
  h[1] += result.nodes;
  h[2] += Math.round(performance.now() - t2);
  if (result.status === 'stopped') throw new Interrupted();
  return { ...result, work };
}
