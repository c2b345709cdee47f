import { describe, expect, it } from 'vitest';
import { plannedTown } from '../../report/planned-town.js';
import { smallNetwork, studyNetwork } from '../../report/study-network.js';

const near = (value) => expect.closeTo(value, 9);
const parts = (fixed, processing, transport) => ({
  fixed,
  processing: near(processing),
  transport: near(transport),
});

describe('the details of a design', () => {
  it('weigh the scenarios by their probabilities', async () => {
    const { result, scenarios } = await studyNetwork('solve', smallNetwork(), {
      objective: 'cost',
    });
    const { places, facilities, flows, split } = result.details;
    expect(places.map(({ id, kind }) => `${kind} ${id}`)).toEqual([
      'source works',
      'treatment north',
      'treatment south',
      'disposal pit',
    ]);
    expect(flows).toEqual([
      {
        from: 0,
        to: 1,
        waste: 'sludge',
        toTechnology: 'kiln',
        amount: near(25),
        transportCost: near(25),
        transportRisk: near(25 * 11 * 2),
      },
      {
        from: 1,
        to: 3,
        fromTechnology: 'kiln',
        amount: near(12.5),
        transportCost: near(-25),
        transportRisk: near(12.5 * 13),
      },
    ]);
    expect(facilities).toMatchObject([
      {
        id: 'north:kiln',
        open: true,
        load: { mean: near(25), min: near(10), max: near(30) },
        utilization: near(25 / 40),
      },
      { id: 'south:kiln', open: false, load: { mean: 0, min: 0, max: 0 }, utilization: 0 },
      { id: 'pit', open: true, load: { mean: near(12.5), min: near(5), max: near(15) } },
    ]);
    expect(split).toEqual({
      cost: parts(150, 25 * 3 + 12.5 * 4, 0),
      risk: parts(0, 25 * 7 + 12.5 * 5, 550 + 162.5),
    });
    expect(scenarios).toMatchObject([
      { scenario: 1, probability: 0.25, loads: [near(10), 0, near(5)] },
      { scenario: 2, probability: 0.75, loads: [near(30), 0, near(15)] },
    ]);
  });

  it('cover the served scenarios only, as the objectives do', async () => {
    const options = { open: ['south:kiln', 'pit'], objective: 'cost', maxFailureRate: 0.9 };
    const { result, scenarios } = await studyNetwork('evaluate', smallNetwork(), options);
    expect(result.details.scenarios).toEqual({ total: 2, served: 1 });
    expect(scenarios.map(({ scenario }) => scenario)).toEqual([1]);
    expect(result.details.facilities[1].utilization).toBeCloseTo(0.5, 9);
    expect(result.details.split.cost).toEqual(parts(140, 50, 0));
    expect(result.objectives.cost).toBeCloseTo(190, 9);
  });

  it('are absent when no scenario is served', async () => {
    const options = { open: ['pit'], objective: 'cost' };
    const { result } = await studyNetwork('evaluate', smallNetwork(), options);
    expect(result.status).toBe('infeasible');
    expect(result).not.toHaveProperty('details');
  });

  it.each(['monte-carlo', 'latin-hypercube'])(
    'add up to the figures of each phase of a study by %s',
    async (sampling) => {
      const network = smallNetwork();
      delete network.probabilities;
      network.sources[0].generation.sludge = { uniform: [10, 20] };
      network.routes.sourceToTreatment.unitCost = { uniform: [1, 2] };
      network.treatment[1].population = { uniform: [20, 30] };
      const options = { sampling, scenarios: 5, replications: 2, reference: 25, tolerance: 1 };
      const { result } = await studyNetwork('saa', network, options);
      const { split, compared } = result.details;
      const total = ({ fixed, processing, transport }) => near(fixed + processing + transport);
      for (const [phase, own] of Object.entries({ goal: split, ...compared })) {
        expect(result.phases[phase].objectives).toEqual({
          cost: total(own.cost),
          risk: total(own.risk),
        });
      }
      expect([compared.cost.cost.fixed, compared.risk.cost.fixed]).toEqual([140, 150]);
    },
  );
});

describe("a planner's additions", () => {
  const options = { objective: 'cost' };

  it('count overflow, its recyclable share included, by waste and by source', async () => {
    const { result, scenarios } = await studyNetwork('solve', plannedTown(), options);
    const { overflow, generation, split } = result.details;
    // 1 is recyclable and has no route; then 3 are, and 27 meet half of a capacity of 40.
    expect(scenarios.map((one) => one.overflow)).toEqual(
      [1, 10].map((amount) => [
        {
          from: 0,
          waste: 'sludge',
          amount: near(amount),
          cost: near(90 * amount),
          risk: near(2 * amount),
        },
      ]),
    );
    const amount = near(7.75);
    expect(overflow).toEqual({
      probability: 1,
      wastes: [{ id: 'sludge', amount, probability: 1, max: near(10) }],
      sources: [
        { from: 0, waste: 'sludge', amount, cost: near(697.5), risk: near(15.5), probability: 1 },
      ],
    });
    expect(generation).toEqual([{ waste: 'sludge', amount: near(25) }]);
    const total = (own) => near(Object.values(own).reduce((a, b) => a + b));
    expect(result.objectives).toEqual({ cost: total(split.cost), risk: total(split.risk) });
  });

  it('give the probability of overflow, not the share of the scenarios', async () => {
    const network = plannedTown();
    network.wasteTypes[0].recyclableFraction = 0;
    const { overflow } = (await studyNetwork('solve', network, options)).result.details;
    expect(
      [overflow, ...overflow.wastes, ...overflow.sources].map((one) => one.probability),
    ).toEqual([0.75, 0.75, 0.75]);
  });

  it('give sizes, statuses and availabilities', async () => {
    const { result, scenarios } = await studyNetwork('solve', plannedTown(), options);
    expect(result.details.facilities).toMatchObject([
      { id: 'north:kiln:small', size: 'small', open: false, availability: 0.625 },
      { id: 'north:kiln:large', size: 'large', open: true, availability: 0.625 },
      { id: 'south:kiln', status: 'closed', open: false },
      { id: 'pit', status: 'open', open: true },
    ]);
    expect(scenarios.map(({ availability }) => availability)).toEqual([
      [1, 1, 1, 1],
      [0.5, 0.5, 1, 1],
    ]);
  });
});
