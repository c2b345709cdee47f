/** CVaR through the library, on every kind of model and in every command. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { createSolver, exportModel, loadModel, ModelBuilder } from '../../dist/index.js';
import { scratchFolder } from '../parallel/support/folders.js';
import { ROOT, withoutSeconds } from '../support/cli.js';
import { orLibraryNetwork } from '../support/location-sets.js';
import { hasPublic, PUBLIC } from '../support/public.js';
import { newsvendor } from './models.js';

const solver = createSolver({ workers: 2 });
afterAll(() => solver.dispose());

const METHODS = ['benders', 'monolithic'];
const planning = (number) =>
  JSON.parse(readFileSync(join(ROOT, `test/fixtures/planning/plan-${number}.json`), 'utf8'));
const expectNear = (value, expected, share = 1e-6) =>
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(share * Math.abs(expected));

/** Birge and Louveaux's farmer, as a cost or as a profit. */
function farmer(sense) {
  const sign = sense === 'max' ? -1 : 1;
  const model = new ModelBuilder({ sense });
  const first = { wheat: 150, corn: 230, beets: 260 };
  const second = { buyWheat: 238, buyCorn: 210, sellWheat: -170, sellCorn: -150, dumpBeets: -10 };
  for (const [name, cost] of Object.entries(first)) model.firstStage(name, { cost: sign * cost });
  for (const [name, cost] of Object.entries(second)) model.recourse(name, { cost: sign * cost });
  return model
    .recourse('sellBeets', { cost: sign * -36, max: 6000 })
    .constraint('land', { wheat: 1, corn: 1, beets: 1 }, { max: 500 })
    .constraint('feedWheat', { wheat: 'w', buyWheat: 1, sellWheat: -1 }, { min: 200 })
    .constraint('feedCorn', { corn: 'c', buyCorn: 1, sellCorn: -1 }, { min: 240 })
    .constraint('harvest', { beets: 'b', sellBeets: -1, dumpBeets: -1 }, { min: 0 })
    .scenarios([1.2, 1, 0.8].map((k) => ({ values: { w: 2.5 * k, c: 3 * k, b: 20 * k } })));
}

describe.each(METHODS)('by %s', (method) => {
  // mpi-sppy's documentation gives −220,700 for E + 2 CVaR at 0.8.
  it.each([
    ['min', -1],
    ['max', 1],
  ])('the farmer who would %simise has the published optimum', async (sense, sign) => {
    const options = { method, cvarWeight: 2 / 3, cvarLevel: 0.8, gap: 1e-9 };
    const { status, objective, bound, objectives, tail, variables } = await solver.solve(
      farmer(sense),
      options,
    );
    expect(status).toBe('optimal');
    for (const value of [objective, bound]) expectNear(value, (sign * 220_700) / 3);
    const [[mean], [{ blend, cvar, var: start }]] = [objectives, tail].map(Object.values);
    expectNear(blend, objective);
    expectNear((mean + 2 * cvar) / 3, objective);
    // The tail lies within the worst harvest.
    expectNear(start, cvar);
    expect(sign * cvar).toBeLessThan(sign * mean);
    expect(Object.keys(variables)).toEqual(['wheat', 'corn', 'beets']);
  });

  it('a start and probabilities that do not quite add up to 1 change nothing', async () => {
    const model = () =>
      newsvendor().scenarios(
        [10, 20, 60].map((demand) => ({ probability: 0.3333333, values: { demand } })),
      );
    const options = { method, cvarWeight: 0.5, cvarLevel: 0.5, gap: 1e-9 };
    for (const start of [undefined, { order: 55 }]) {
      const result = await solver.solve(model(), { ...options, start });
      // Profits of 10, 40 and 40: the mean is 30, and the worse half 20.
      expect(result.variables.order).toBeCloseTo(20, 6);
      expectNear(result.objective, 25);
    }
  });
});

it('a level or a weight of 0 is the expectation', async () => {
  const plain = await solver.solve(farmer('min'));
  const level = await solver.solve(farmer('min'), { cvarWeight: 1, cvarLevel: 0 });
  expectNear(level.objective, plain.objective);
  expectNear(Object.values(level.tail)[0].cvar, plain.objective);
  expect(withoutSeconds(await solver.solve(farmer('min'), { cvarWeight: 0 }))).toEqual(
    withoutSeconds(plain),
  );
});

it('an oracle and a sampler need not know of it', async () => {
  const base = () =>
    new ModelBuilder({ objectives: { cost: 'min', reserve: 'max' } })
      .firstStage('stock', { cost: [1, 0], max: 50 })
      .scenarios(
        [
          [1, 2],
          [5, 5],
          [9, 11],
        ].map((demand) => ({ values: { demand } })),
      );
  const oracle = base().oracle(new URL('./oracles.js', import.meta.url), 'stock');
  const options = { cvarWeight: [0.5, 1], cvarLevel: 0.6, gap: 1e-9 };
  const result = await solver.solve(oracle, { ...options, goals: [40, 10], weights: [0.2, 0.8] });
  // The reserve's tail is its low end: five parts of the highest demand, and one of the middle one.
  expect(result.tail.reserve.blend).toBeCloseTo(10, 6);
  expect(result.variables.stock).toBeCloseTo(10 + (5 * 20 + 10) / 6, 6);

  const sampled = newsvendor().sampler((random) => ({ demand: 100 * random() }));
  const [own, whole] = await Promise.all(
    METHODS.map((method) =>
      solver.solve(sampled, { cvarWeight: 1, cvarLevel: 0.5, scenarios: 40, method }),
    ),
  );
  expectNear(own.objective, whole.objective);
});

it('evaluates a sample too large to solve, and says where its thresholds come from', async () => {
  const model = new ModelBuilder({ objectives: { cost: 'min', risk: 'min' } })
    .firstStage('x', { max: 1 })
    .recourse('y', { cost: [1, 2], min: 'demand' })
    .distributions({ demand: { uniform: [0, 100] } });
  const options = { values: { x: 0 }, goals: [1, 1], cvarWeight: 1, cvarLevel: 0.5 };
  const { status, tail, warnings } = await solver.evaluate(model, {
    ...options,
    scenarios: 10_100,
  });
  expect(status).toBe('optimal');
  expectNear(tail.risk.cvar, 150, 0.01);
  expect(warnings.join()).toMatch(/first 10,000 scenarios/);
});

describe('on a network', () => {
  const TAIL = { cvarWeight: [0.3, 0.8], cvarLevel: 0.6, gap: 1e-8 };
  const GOALS = { ...TAIL, goals: [2521410697, 10026735167] };

  it('one worker gives the result of two, and `evaluate` and a checkpoint give it again', async () => {
    const checkpoint = scratchFolder();
    const result = await solver.solve(planning(201), { ...GOALS, checkpoint });
    expect(result.objective).toBeCloseTo(0.1389955785, 7);
    const alone = createSolver({ workers: 1 });
    expect(withoutSeconds(await alone.solve(planning(201), GOALS).finally(alone.dispose))).toEqual(
      withoutSeconds(result),
    );
    const again = await solver.evaluate(planning(201), {
      ...GOALS,
      open: result.open,
      checkpoint: scratchFolder(),
    });
    expect(again.status).toBe('optimal');
    expect(again.objective).toBeCloseTo(result.objective, 6);
    await expect(
      solver.solve(planning(201), { ...GOALS, cvarLevel: 0.7, checkpoint }),
    ).rejects.toThrow(/another study: --cvar-weight and --cvar-level/);
  });

  it("the flows and each scenario's values are those of the blend", async () => {
    const { objectives, tail, details, recourse } = await solver.solve(planning(203), {
      ...TAIL,
      goals: [3132161, 7005705],
      recourse: true,
    });
    for (const [i, name] of ['cost', 'risk'].entries()) {
      expectNear(
        Object.values(details.split[name]).reduce((a, b) => a + b),
        objectives[name],
      );
      const blendAt = (threshold) =>
        recourse.reduce((sum, { probability, objectives: { [name]: value } }) => {
          const worst = threshold + Math.max(0, value - threshold) / 0.4;
          return sum + probability * (value + TAIL.cvarWeight[i] * (worst - value));
        }, 0);
      expectNear(
        Math.min(...recourse.map((one) => blendAt(one.objectives[name]))),
        tail[name].blend,
      );
    }
  });

  it('the front is one of blends, by either method', async () => {
    const [own, whole] = await Promise.all(
      METHODS.map((method) =>
        solver.front(planning(203), { ...TAIL, gap: 1e-7, points: 3, method }),
      ),
    );
    expect([own.status, whole.status]).toEqual(['optimal', 'optimal']);
    const capped = ({ front }) => front.filter(({ cap }) => cap !== null);
    expect(capped(own).length).toBeGreaterThan(0);
    for (const { cap, bound, tail, objectives } of capped(own)) {
      expect(tail.risk.blend).toBeLessThanOrEqual(cap * (1 + 1e-8));
      expectNear(tail.cost.blend, bound);
      expect(objectives.cost).toBeLessThan(tail.cost.blend);
    }
    for (const end of [0, -1]) {
      const name = end === 0 ? 'cost' : 'risk';
      expectNear(own.front.at(end).tail[name].blend, whole.front.at(end).tail[name].blend);
    }
  });

  it('its SMPS is an ordinary problem with the same optimum', async () => {
    const options = { objective: 'cost', cvarWeight: 0.5, cvarLevel: 0.7 };
    const texts = await exportModel(planning(201), { ...options, format: 'smps' });
    const folder = scratchFolder();
    for (const [ending, text] of Object.entries({
      cor: texts.core,
      tim: texts.time,
      sto: texts.stoch,
    }))
      writeFileSync(join(folder, `plan.${ending}`), text);
    expect(texts.core).not.toContain('threshold_risk');
    const result = await solver.solve(await loadModel(join(folder, 'plan.cor')), { gap: 1e-8 });
    expectNear(result.objective, 2552732146);
  });
});

describe('a study', () => {
  /** With demand uniform on [0, 100], the worse half of an order x ≤ 50 earns 2x − 3x²/100. */
  const model = () => newsvendor().distributions({ demand: { uniform: [0, 100] } });
  const options = {
    cvarWeight: 1,
    cvarLevel: 0.5,
    scenarios: 100,
    reference: 2000,
    tolerance: 0.1,
  };

  it('brackets the true optimum, with a threshold that the fresh sample did not choose', async () => {
    const result = await solver.saa(model(), { ...options, vss: true, evpi: true });
    const [{ lower, upper, inSample, estimates }] = Object.values(result.phases);
    expect(result.status).toBe('converged');
    expect(lower.interval[0]).toBeLessThan(100 / 3);
    expect(upper.interval[1]).toBeGreaterThan(100 / 3);
    expect(result.variables.order).toBeCloseTo(100 / 3, -1);
    const [[mean], [tail]] = [result.objectives, result.tail].map(Object.values);
    expectNear(tail.blend, result.objective);
    expectNear(Object.values(estimates)[0].mean, mean);
    expect(Object.values(inSample)[0].mean).toBeCloseTo(50, -1);
    // Ordering the mean demand earns 25 in the worse half, and knowing the demand 50.
    expect(Object.values(result.vss.savings.objectives)[0].mean).toBeCloseTo(100 / 3 - 25, -0.7);
    expect(Object.values(result.evpi.objectives)[0].mean).toBeCloseTo(50 - 100 / 3, -1.2);
  });

  it('holds the threshold, so its estimate is a mean of terms that it did not fit', async () => {
    const small = { ...options, scenarios: 4, maxScenarios: 4, reference: 6, replications: 2 };
    const values = [];
    for (let seed = 0; seed < 12; seed++) {
      const { objective, recourse } = await solver.saa(model(), { ...small, seed, recourse: true });
      const profits = recourse.map(({ objectives }) => Object.values(objectives)[0]);
      const fitted =
        profits
          .sort((a, b) => a - b)
          .slice(0, 3)
          .reduce((a, b) => a + b) / 3;
      values.push(fitted - objective);
    }
    expect(Math.min(...values)).toBeGreaterThan(-1e-9);
    expect(Math.max(...values)).toBeGreaterThan(1);
  });
});

it.each([
  [{ cvarWeight: 1.5 }, /options.cvarWeight: must be a number from 0 to 1/],
  [
    { cvarWeight: [0.1, 0.2, 0.3] },
    /options.cvarWeight: needs one number, or one each for cost and risk/,
  ],
  [{ cvarWeight: [] }, /options.cvarWeight: needs one number/],
  [{ cvarLevel: 95 }, /options.cvarLevel: .*95% is 0.95/],
  [{ cvarWeight: 0.5, deviations: 'both' }, /options.deviations: .*not convex/],
])('refuses %j', async (options, message) => {
  await expect(solver.solve(planning(201), options)).rejects.toThrow(message);
});

it.skipIf(!hasPublic)('reaches the published optimum of facility location with CVaR', async () => {
  // That set reads a site's two numbers in the other order, and asks for the whole demand's capacity.
  const network = orLibraryNetwork({ name: 'cap41' });
  for (const {
    options: [site],
  } of network.treatment)
    [site.fixedCost, site.capacity] = [site.capacity, site.fixedCost];
  const draws = readFileSync(join(PUBLIC, 'flcvar/uniforms-seed1-100.txt'), 'utf8')
    .trim()
    .split(/\s+/);
  network.probabilities = new Array(100).fill(0.01);
  network.sources.forEach(({ generation }, j) => {
    generation.goods = {
      values: draws.slice(100 * j, 100 * (j + 1)).map((u) => u * generation.goods),
    };
  });
  const result = await solver.solve(network, {
    objective: 'cost',
    cvarWeight: 1,
    cvarLevel: 0.9,
    gap: 1e-7,
  });
  const [, published] = /^flcvar-cap41-100\t.*\t(.*)$/m.exec(
    readFileSync(join(PUBLIC, 'harder.tsv'), 'utf8'),
  );
  expectNear(result.objective, Number(published));
});
