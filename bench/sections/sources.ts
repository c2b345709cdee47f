/** How the time of one scenario's LP and cut grows with the sources, over a whole solve on this thread. */
import { Command } from 'commander';
import { loadLpSolver } from '#dist/lp/solver.js';
import { buildLayout } from '#dist/network/instance/build-layout.js';
import { generateInstance } from '#dist/network/instance/generate.js';
import { countRoutes } from '#dist/network/instance/limits.js';
import { networkProblem } from '#dist/network/problem.js';
import { inlineExecutor } from '#dist/parallel/inline.js';
import type { TwoStageProblem } from '#dist/problem/problem.js';
import { solveStudy } from '#dist/study/solve.js';
import { figure, median } from '../support/figures.js';
import { seedsFlag } from '../support/flags.js';
import { fail, heading, line } from '../support/markdown.js';
import { inTurn } from '../support/timing.js';

const SOURCES = [150, 500, 1500];
const SITES = { treatment: 100, recycling: 0, disposal: 50 };
const OPTIONS = { objective: 'cost', scenarios: 20, gap: 0.001 };

export const sources = new Command('sources')
  .description('the time of one scenario, by the number of sources')
  .addOption(seedsFlag('1,2,3,4,5'))
  .action(async ({ seeds }: { seeds: string[] }) => {
    // The first solve also compiles the code.
    await solveCity(SOURCES[0], 'warm-up');
    heading('Growth with sources, 100 + 50 sites', 'Sources', 'Routes', 'ms', 'Routes ×', 'Time ×');
    let first: { routes: number; milliseconds: number } | undefined;
    for (const count of SOURCES) {
      const runs = await inTurn(seeds, (seed) => solveCity(count, seed));
      const [{ routes }] = runs;
      const milliseconds = median(runs.map((run) => run.milliseconds));
      first ??= { routes, milliseconds };
      const ratios = [routes / first.routes, milliseconds / first.milliseconds].map(figure);
      line(count, routes, milliseconds.toFixed(2), ...ratios);
    }
  });

async function solveCity(
  count: number,
  seed: string,
): Promise<{ routes: number; milliseconds: number }> {
  const instance = generateInstance({ family: 'city', sources: count, ...SITES, seed });
  const plain: TwoStageProblem = networkProblem(buildLayout(instance));
  let [solves, spent] = [0, 0];
  const problem: TwoStageProblem = {
    ...plain,
    createOracle(lp) {
      const oracle = plain.createOracle(lp);
      return {
        evaluate(scenario, request) {
          const start = performance.now();
          const outcome = oracle.evaluate(scenario, request);
          spent += performance.now() - start;
          solves++;
          return outcome;
        },
      };
    },
  };
  const { result } = await solveStudy(
    problem,
    inlineExecutor(problem, await loadLpSolver()),
    OPTIONS,
  );
  if (result.status !== 'optimal') fail(`${count} sources, seed ${seed}: ${result.status}`);
  return { routes: countRoutes(instance), milliseconds: spent / solves };
}
