/** A network so small that every design can be evaluated. */
import type { LpSolver } from '#dist/lp/program.js';
import { buildLayout } from '#dist/network/instance/build-layout.js';
import type { NetworkInstance, Quantity } from '#dist/network/instance/instance.js';
import { networkProblem } from '#dist/network/problem.js';
import { inlineExecutor } from '#dist/parallel/inline.js';
import { evaluateStudy } from '#dist/study/evaluate.js';
import type { StudyOptions } from '#dist/study/options/options.js';
import type { KnownModel } from './known-model.js';

/** Any two of four plants can take the waste, and the pairs are close to each other. */
function smallNetwork(): NetworkInstance {
  const about = (mean: number): Quantity => ({ uniform: [0.5 * mean, 1.5 * mean] });
  const plants = {
    a: [1000, 10, 104],
    b: [1010, 10, 101],
    c: [1040, 9.8, 100],
    d: [990, 10.4, 102],
  };
  return {
    format: 'lshaped-network/1',
    wasteTypes: [{ id: 'waste' }],
    technologies: [{ id: 'burn', treats: { waste: { massLoss: 1 } } }],
    sources: ['east', 'west'].map((id) => ({ id, generation: { waste: { uniform: [40, 60] } } })),
    treatment: Object.entries(plants).map(([id, [fixedCost, unitCost, population]]) => ({
      id,
      population: about(population),
      options: [{ technology: 'burn', fixedCost, capacity: 70, unitCost: about(unitCost) }],
    })),
    routes: { sourceToTreatment: {} },
  };
}

/** The truth is every design on one large Latin hypercube. */
export async function enumeratedNetwork(lp: LpSolver, options: StudyOptions): Promise<KnownModel> {
  const problem = networkProblem(buildLayout(smallNetwork()));
  const { names } = problem.firstStage;
  const large = { scenarios: 5000, sampling: 'latin-hypercube', seed: 'truth' } as const;
  const values = new Map<string, number>();
  for (let subset = 1; subset < 2 ** names.length; subset++) {
    const open = names.filter((_, j) => subset & (1 << j));
    if (open.length < 2) continue;
    const executor = inlineExecutor(problem, lp);
    const { result } = await evaluateStudy(problem, executor, { ...options, ...large, open });
    values.set(open.join(), result.objective ?? Infinity);
  }
  const optimum = Math.min(...values.values());
  return { problem, options, value: ({ open }) => values.get(open.join()) ?? Infinity, optimum };
}
