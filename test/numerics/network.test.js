/** A network written with extreme numbers, against the same network written plainly. */
import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { runs } from '../support/properties.js';
import { randomNetwork, seeds } from '../support/random-network.js';
import { problemOf } from '../support/solve.js';
import { dice } from './families.js';
import { expectOptimum, mapped, METHODS, solveWhole } from './support.js';

const numRuns = runs(12);

function addPlant(instance, fixedCost, unitCost) {
  const { routes, sources, recycling, disposal } = instance;
  const options = [{ technology: 'v0', fixedCost, capacity: 1e9, unitCost }];
  instance.treatment.push({ id: 'spare', population: 1e4, options });
  const exposed = { unitCost: 1, population: 1e3 };
  for (const { id } of sources)
    routes.sourceToTreatment.links.push({ from: id, to: 'spare', ...exposed });
  for (const { id } of disposal)
    routes.treatmentToDisposal.links.push({ from: 'spare', to: id, ...exposed });
  for (const { id } of recycling) routes.treatmentToRecycling.links.push({ from: 'spare', to: id });
}

/** Each writes one network in two ways, in place. */
const WAYS = {
  'routes closed by a prohibitive price'(plain, extreme, { chance, whole }) {
    const unitCost = 10 ** whole(11, 20);
    for (const [leg, { links }] of Object.entries(extreme.routes)) {
      const closed = links.map(() => chance(0.15));
      plain.routes[leg].links = links.filter((_, k) => !closed[k]);
      extreme.routes[leg].links = links.map((link, k) =>
        closed[k] ? { ...link, unitCost } : link,
      );
    }
  },
  'a plant that is prohibitive to run': (_, extreme, { whole }) =>
    addPlant(extreme, 0, 10 ** whole(11, 20)),
  'a plant that is prohibitive to build': (_, extreme, { whole }) =>
    addPlant(extreme, 10 ** whole(7, 20), 1),
  'capacities that stand for no limit'(plain, extreme, { whole }) {
    const far = 10 ** whole(9, 15);
    for (const { treatment, disposal } of [plain, extreme]) {
      for (const facility of [...treatment.flatMap(({ options }) => options), ...disposal]) {
        if (facility.minUtilization === 0)
          facility.capacity = treatment === plain.treatment ? 5000 : far;
      }
    }
  },
};

function inOtherUnits(instance, money, mass) {
  let other = mapped(instance, ['fixedCost', 'unitCost'], (value) => value * money);
  other = mapped(other, ['generation', 'capacity'], (value) => value * mass);
  return mapped(other, ['unitCost', 'population'], (value) => value / mass);
}

describe('the cost and the goal objective survive, in any units,', () => {
  it.each(Object.keys(WAYS))(
    '%s',
    async (way) => {
      const property = async (seed) => {
        const roll = dice(seedrandom(`network ${seed}`));
        const plain = randomNetwork(seed, { treatment: 3, others: 3, sources: 4 });
        const extreme = structuredClone(plain);
        WAYS[way](plain, extreme, roll);
        const cheapest = await solveWhole(problemOf(plain), { objective: 'cost', gap: 0 });
        const { cost, risk } = cheapest.objectives ?? {};
        fc.pre(cost > 0 && risk > 0);
        const goals = [cost * roll.pick([0.9, 1.1]), risk * roll.pick([0.5, 0.9])];
        const balanced = await solveWhole(problemOf(plain), { goals, gap: 0 });
        const [money, mass] = [10 ** roll.whole(-6, 4), 10 ** roll.whole(-5, 6)];
        const problem = problemOf(inOtherUnits(extreme, money, mass));
        for (const method of METHODS) {
          const result = await solveWhole(problem, { method, objective: 'cost' });
          expectOptimum(result, { status: 'optimal', value: cost }, { factor: money });
          const goal = await solveWhole(problem, { method, goals: [goals[0] * money, goals[1]] });
          expectOptimum(goal, { status: 'optimal', value: balanced.objective }, { offset: 1 });
        }
      };
      await fc.assert(fc.asyncProperty(seeds, property), { numRuns });
    },
    10_000 * numRuns,
  );
});

it('finds goals although the safest design pays a prohibitive price', async () => {
  const plant = (id, unitCost, population) => ({
    id,
    population,
    options: [{ technology: 'burn', fixedCost: 5, capacity: 10, unitCost }],
  });
  const result = await solveWhole(
    problemOf({
      format: 'lshaped-network/1',
      wasteTypes: [{ id: 'w' }],
      technologies: [{ id: 'burn', treats: { w: { massLoss: 1 } } }],
      sources: [{ id: 'g', generation: { w: 10 } }],
      treatment: [plant('usual', 2, 9), plant('never', 1e20, 3)],
      routes: { sourceToTreatment: {} },
    }),
  );
  expect(result).toMatchObject({ status: 'optimal', goals: { cost: 25, risk: 30 } });
  expect(result.objective).toBeCloseTo(1, 6);
});
