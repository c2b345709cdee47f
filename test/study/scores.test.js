/** What a study says of designs beyond its recommendation, and of that one's spread. */
import { expect, it } from 'vitest';
import { evaluateStudy } from '../../src/study/evaluate.ts';
import { saaStudy } from '../../src/study/saa.ts';
import { solveStudy } from '../../src/study/solve.ts';
import { problemOf } from '../support/solve.js';
import { newsvendor, study } from './models.js';

/** A tenth of the years bring more waste than the cheap plant can take. Nothing needs a landfill. */
function town(more = []) {
  const plant = (id, fixedCost, capacity, population) => ({
    id,
    population,
    options: [{ technology: 'kiln', fixedCost, capacity }],
  });
  return problemOf({
    format: 'lshaped-network/1',
    wasteTypes: [{ id: 'w' }],
    technologies: [{ id: 'kiln', treats: { w: { massLoss: 1 } } }],
    sources: [{ id: 'g', generation: { w: { uniform: [90, 100] } } }],
    treatment: [
      plant('cheap', 100, 99, 9),
      plant('roomy', 150, 200, 8),
      plant('safe', 400, 200, 1),
      ...more.map((id) => plant(id, 500, 200, 20)),
    ],
    routes: { sourceToTreatment: { unitCost: 1 } },
  });
}

const SMALL = {
  scenarios: 3,
  maxScenarios: 3,
  replications: 4,
  reference: 200,
  front: true,
  points: 3,
};

it("scores the front's designs on the fresh sample, and rules out those that fail it", async () => {
  const { result } = await study(saaStudy, town(), SMALL);
  const [cheap, roomy, safe] = ['cheap', 'roomy', 'safe'].map(
    (id) => result.front.find(({ open }) => open.join() === `${id}:kiln`).fresh,
  );
  expect([cheap, roomy, safe].map(({ ruledOut }) => ruledOut)).toEqual([true, false, false]);
  expect(cheap.failures.interval[0]).toBeLessThan(0.1);
  expect(cheap.failures.interval[1]).toBeGreaterThan(0.1);
  expect(roomy.failures.count).toBe(0);
  // The same design on the same scenarios has the same figures.
  expect(result.phases.cost.open).toEqual(['roomy:kiln']);
  expect(roomy.objectives).toEqual(result.phases.cost.objectives);
});

it('rules out no design within the failure rate that is allowed', async () => {
  const { result } = await study(saaStudy, town(), { ...SMALL, maxFailureRate: 0.3 });
  expect(result.front[0].fresh).toMatchObject({ ruledOut: false });
  expect(result.front[0].fresh.failures.count).toBeGreaterThan(0);
});

it("closes what a large network's safest design leaves idle", async () => {
  const large = { ...town(['spare', 'extra']), recourseSize: 1e6 };
  const options = { ...SMALL, front: false, forceOpen: ['extra'] };
  const { risk } = (await study(saaStudy, large, options)).result.phases;
  expect(risk.replications[0].open).toHaveLength(5);
  expect(risk.open).toEqual(['safe:kiln', 'extra:kiln']);
  expect(risk.converged).toBe(true);
});

it.each([
  [false, { from: 20, to: 340, shares: [0.9, 0, 0.1], var: 60, cvar: 200 }],
  [true, { from: -340, to: -20, shares: [0.1, 0, 0.9], var: -60, cvar: -200 }],
])(
  'gives the spread and the tail of a listed sample, maximised: %s',
  async (maximised, expected) => {
    const problem = newsvendor({
      listed: [
        [10, 30, 100],
        [0.5, 0.4, 0.1],
      ],
      maximised,
    });
    const options = { fix: { stock: 20 }, values: { stock: 20 }, cvarLevel: 0.8 };
    for (const run of [solveStudy, evaluateStudy]) {
      const { histograms, tail } = (await study(run, problem, options)).result;
      expect(histograms.cost).toEqual({
        ...expected,
        level: 0.8,
        shares: expected.shares.map((share) => expect.closeTo(share, 9)),
        cvar: expect.closeTo(expected.cvar, 6),
      });
      expect(tail).toBeUndefined();
    }
  },
);
