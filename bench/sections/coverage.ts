/** How often a study's claims hold, over many seeds, on models whose truth is known. */
import { Command } from 'commander';
import type { LpSolver } from '#dist/lp/program.js';
import { loadLpSolver } from '#dist/lp/solver.js';
import { inlineExecutor } from '#dist/parallel/inline.js';
import { saaStudy } from '#dist/study/saa.js';
import { median } from '../support/figures.js';
import { count } from '../support/flags.js';
import { heading, line } from '../support/markdown.js';
import type { KnownModel } from './coverage/known-model.js';
import { enumeratedNetwork } from './coverage/network.js';
import { lightTail, listedRareCost, mixedRareCost, paretoTail } from './coverage/newsvendors.js';

const CASES: Record<string, (lp: LpSolver) => KnownModel | Promise<KnownModel>> = {
  'Uniform demand': lightTail,
  'Pareto demand, α = 1.5': () => paretoTail(1.5),
  'A rare cost in a list': listedRareCost,
  'A rare cost beside uniform demand': mixedRareCost,
  'Network, cost': (lp) => enumeratedNetwork(lp, { objective: 'cost' }),
  'Network, goals': (lp) => enumeratedNetwork(lp, { goals: [2950, 9600] }),
};

const COUNTS = {
  gapHolds: "The gap's limit holds",
  valueHolds: "The value's interval holds",
  converged: 'Converged',
  convergedFalsely: 'Converged falsely',
  warned: 'Warned of a heavy tail',
};

type Claim = keyof typeof COUNTS;
type Verdict = Record<Claim, boolean> & { limit: number };

async function judge(
  { problem, options, value, optimum }: KnownModel,
  lp: LpSolver,
  seed: number,
): Promise<Verdict> {
  const { result } = await saaStudy(problem, inlineExecutor(problem, lp), { ...options, seed });
  const { gap, upper } = result.phases[result.criterion.objective];
  const [least, most] = upper?.interval ?? [NaN, NaN];
  const truth = value(result);
  const rounding = 1e-9 * Math.abs(truth);
  const size = Math.abs(truth) + (result.goals ? 1 : 0);
  const converged = result.status === 'converged';
  return {
    gapHolds: truth - optimum <= (gap?.limit ?? NaN) + rounding,
    valueHolds: least - rounding <= truth && truth <= most + rounding,
    converged,
    convergedFalsely: converged && truth - optimum > result.tolerance * size,
    warned: result.warnings.some((warning) => warning.includes('heavy tail')),
    limit: gap?.relativeLimit ?? Infinity,
  };
}

export const coverage = new Command('coverage')
  .description("how often a study's claims hold, on models whose truth is known")
  .option('--runs <n>', 'seeds for each model', count, 200)
  .action(async ({ runs }: { runs: number }) => {
    const lp = await loadLpSolver();
    heading(`Coverage over ${runs} seeds`, 'Model', ...Object.values(COUNTS), 'Median limit');
    for (const [name, build] of Object.entries(CASES)) {
      const known = await build(lp);
      const verdicts: Verdict[] = [];
      for (let seed = 1; seed <= runs; seed++) verdicts.push(await judge(known, lp, seed));
      const claims = Object.keys(COUNTS) as Claim[];
      const counts = claims.map((claim) => verdicts.filter((verdict) => verdict[claim]).length);
      line(name, ...counts, `${(100 * median(verdicts.map(({ limit }) => limit))).toFixed(2)}%`);
    }
  });
