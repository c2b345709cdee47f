import { readFileSync } from 'node:fs';
import { inlineExecutor } from '../../src/parallel/inline.ts';
import { lp, problemOf } from '../support/solve.js';

export const read = (path) => JSON.parse(readFileSync(new URL(`../../${path}`, import.meta.url)));
export const paperExample = () => problemOf(read('instances/yu2020-example.json'));
export const listedCase = (number) => problemOf(read(`test/fixtures/cases/case-${number}.json`));

/** Runs a study on this thread. `jobs` are the jobs that it submitted. */
export async function study(run, problem, options, alter = (job, result) => result) {
  const inline = inlineExecutor(problem, lp);
  const jobs = [];
  const executor = {
    async run(job, runOptions) {
      jobs.push(job);
      return alter(job, await inline.run(job, runOptions));
    },
  };
  return { ...(await run(problem, executor, options)), jobs };
}

/**
 * Stock x at 1 each; each unit of demand beyond it costs 4, or is infeasible if `strict`. Demand is
 * uniform on [0, 100] unless listed, so x costs x + (100 − x)² / 50, which is least at 75: 87.5.
 */
export function newsvendor({ listed, strict = false, maximised = false, most = 200 } = {}) {
  const [demands, probabilities] = listed ?? [];
  const draw = (share) => demands[probabilities.findIndex((p) => (share -= p) < 0)];
  return {
    objectives: [{ name: 'cost', maximised }],
    firstStage: {
      names: ['stock'],
      lower: Float64Array.of(0),
      upper: Float64Array.of(most),
      integer: [false],
      costs: [Float64Array.of(1)],
      offsets: [0],
      rows: [],
    },
    probabilities,
    scenario(source) {
      if (source.kind === 'listed') return demands[source.index];
      if (source.kind === 'drawn') return listed ? draw(source.random()) : 100 * source.random();
      return listed ? demands.reduce((sum, demand, s) => sum + demand * probabilities[s], 0) : 50;
    },
    createOracle: () => ({
      evaluate(demand, { x: [stock], direction: [slope] }) {
        const line = (price) => ({ constant: price * demand, gradient: Float64Array.of(-price) });
        if (stock >= demand - 1e-9) return { status: 'optimal', objectives: [0], cut: line(0) };
        if (strict) return { status: 'infeasible', cut: line(1) };
        return { status: 'optimal', objectives: [4 * (demand - stock)], cut: line(4 * slope) };
      },
    }),
  };
}

/** The same problem, which calls `hook` with each request before it solves the scenario. */
export function withHook(problem, hook) {
  const createOracle = (solver) => {
    const oracle = problem.createOracle(solver);
    return { evaluate: (scenario, request) => (hook(request), oracle.evaluate(scenario, request)) };
  };
  return { ...problem, createOracle };
}

export const newsvendorCost = (stock) => stock + (100 - stock) ** 2 / 50;

/** Best at 50, for 50 + 4 × 0.2 × 60 = 98. The mean demand is 53. */
export const THREE_DEMANDS = [
  [20, 50, 110],
  [0.3, 0.5, 0.2],
];

/** One source, and plants given as id: [fixed cost, population, capacity]. Nothing else costs. */
export function plants(waste, sites, extra = {}) {
  return problemOf({
    format: 'lshaped-network/1',
    wasteTypes: [{ id: 'w' }],
    technologies: [{ id: 'v', treats: { w: { massLoss: 1 } } }],
    sources: [{ id: 'g', generation: { w: waste } }],
    treatment: Object.entries(sites).map(([id, [fixedCost, population, capacity]]) => ({
      id,
      population,
      options: [{ technology: 'v', fixedCost, capacity }],
    })),
    routes: { sourceToTreatment: {} },
    ...extra,
  });
}

export const dominatedPairs = (points) =>
  points.flatMap(({ objectives: a }) =>
    points
      .map(({ objectives }) => objectives)
      .filter((b) => a.cost <= b.cost && a.risk <= b.risk && (a.cost < b.cost || a.risk < b.risk))
      .map((b) => [a, b]),
  );
