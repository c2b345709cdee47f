import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { createSolver, InputError, ModelBuilder } from '../../dist/index.js';
import { build, modelDescription } from '../general/random-model.js';
import { smallNetwork } from '../report/study-network.js';
import { ROOT } from '../support/cli.js';
import { runs } from '../support/properties.js';
import { newsvendor } from './models.js';

const solver = createSolver({ workers: 2 });
afterAll(() => solver.dispose());

const close = (numbers) =>
  Object.fromEntries(Object.entries(numbers).map(([key, v]) => [key, expect.closeTo(v, 7)]));
const total = (list, term) => list.reduce((sum, item) => sum + term(item), 0);

test.each(['benders', 'monolithic'])("a maximiser's recourse, by %s", async (method) => {
  const model = newsvendor(10, 20, 30, 40);
  const result = await solver.solve(model, { method, fix: { order: 25 }, recourse: true });
  const entry = (scenario, sold, duals) => ({
    scenario,
    probability: 0.25,
    objectives: { cost: 3 * sold - 25 },
    variables: { sold },
    duals,
  });
  expect(result.recourse).toEqual([
    entry(1, 10, { stock: 0, demand: 3 }),
    entry(2, 20, { stock: 0, demand: 3 }),
    entry(3, 25, { stock: 3, demand: 0 }),
    entry(4, 25, { stock: 3, demand: 0 }),
  ]);
  expect(await solver.solve(model, { method })).not.toHaveProperty('recourse');
});

/** The optimality conditions of one scenario, from the description alone. */
function expectOptimal({ senses, second, rows }, values, design, { variables, duals }) {
  const sign = senses[0] === 'max' ? -1 : 1;
  const number = (datum) =>
    typeof datum === 'object'
      ? datum.plus + datum.times * values[datum.parameter]
      : (values[datum] ?? datum);
  const at = (name) => variables[name] ?? design[name] ?? 0;
  const expectComplementary = (level, price, min, max) => {
    expect(level).toBeGreaterThan(min - 1e-6);
    expect(level).toBeLessThan(max + 1e-6);
    if (sign * price > 1e-7) expect(level).toBeCloseTo(min, 5);
    if (sign * price < -1e-7) expect(level).toBeCloseTo(max, 5);
  };
  const reduced = second.map(({ cost }) => number(cost[0]));
  rows.forEach(({ x, y, limits: { equals, min = -Infinity, max = Infinity } }, r) => {
    const dual = duals[`row${r}`];
    if (y.length === 0 && dual === undefined) return;
    expect(dual).toBeTypeOf('number');
    const activity = total([...x, ...y], ([name, factor]) => number(factor) * at(name));
    expectComplementary(activity, dual, number(equals ?? min), number(equals ?? max));
    for (const [name, factor] of y) reduced[name.slice(1)] -= dual * number(factor);
  });
  second.forEach(({ bounds: { min = 0, max = Infinity } }, k) =>
    expectComplementary(at(`y${k}`), reduced[k], number(min), number(max)),
  );
}

test(
  'the variables and duals of random models meet the optimality conditions',
  async () => {
    let priced = 0;
    const property = async (description) => {
      const result = await solver.solve(build(description, ModelBuilder), { recourse: true });
      expect('recourse' in result).toBe(result.status === 'optimal');
      if (!result.recourse) return;
      const { recourse, variables, objective } = result;
      const mean = total(recourse, (one) => one.probability * one.objectives.cost);
      expect(mean).toBeCloseTo(objective, 6);
      description.scenarios.forEach(({ values }, s) => {
        expectOptimal(description, values, variables, recourse[s]);
        if (Object.values(recourse[s].duals).some(Boolean)) priced++;
      });
    };
    await fc.assert(fc.asyncProperty(modelDescription(), property), { numRuns: runs(300) });
    expect(priced).toBeGreaterThan(runs(30));
  },
  runs(120_000),
);

test("under goals, a dual is the change in the goals' objective", async () => {
  const model = (demand) =>
    new ModelBuilder({ objectives: { cost: 'min', risk: 'min' } })
      .firstStage('site', { min: 1, max: 1, cost: [10, 10] })
      .recourse('cheap', { cost: [1, 4] })
      .recourse('safe', { cost: [3, 1] })
      .constraint('demand', { cheap: 1, safe: 1 }, { min: 'demand' })
      .scenarios([{ values: { demand } }]);
  const options = { goals: [25, 20], gap: 0, recourse: true };
  const [low, high] = await Promise.all([10, 10.1].map((d) => solver.solve(model(d), options)));
  const [{ variables, objectives, duals }] = low.recourse;
  expect(duals.demand).toBeCloseTo((high.objective - low.objective) / 0.1, 6);
  expect(objectives).toEqual(close(low.objectives));
  expect(10 + (variables.cheap ?? 0) + 3 * variables.safe).toBeCloseTo(objectives.cost, 6);
});

test('a mix of two directions gives the mixed variables', async () => {
  const model = new ModelBuilder({ objectives: { cost: 'min', risk: 'min' } })
    .firstStage('site', { max: 1 })
    .recourse('cheap', { cost: [1, 4] })
    .recourse('safe', { cost: [3, 1] })
    .constraint('demand', { cheap: 1, safe: 1 }, { min: 'demand' })
    .scenarios([{ values: { demand: 10 } }]);
  const { recourse } = await solver.solve(model, {
    goals: [10, 16],
    weights: [0.1, 0.9],
    recourse: true,
  });
  expect(recourse[0].variables).toEqual(close({ cheap: 2, safe: 8 }));
});

test("a network's recourse is in the paper's variables and constraints", async () => {
  const network = smallNetwork();
  network.sources[0].id = 'works, old';
  const { recourse } = await solver.solve(network, { objective: 'cost', recourse: true });
  expect(recourse.map(({ probability }) => probability)).toEqual([0.25, 0.75]);
  expect(recourse[1].variables).toEqual(
    close({
      'ship["works, old",north,sludge]': 30,
      'move[north,pit]': 15,
      'load[north:kiln,sludge]': 30,
      'load[pit]': 15,
    }),
  );
  // A tonne more is shipped at 1 and burnt at 3; half of it is moved at -2 and buried at 4.
  expect(recourse[1].duals['collect["works, old",sludge]']).toBeCloseTo(5, 9);
  expect(recourse[1].duals['capacity[north:kiln]']).toBe(0);
});

test('a study gives the recourse on the sample behind its objectives', async () => {
  const network = JSON.parse(readFileSync(join(ROOT, 'instances/yu2020-example.json'), 'utf8'));
  const sizes = { scenarios: 5, maxScenarios: 5, replications: 2, reference: 25 };
  const result = await solver.saa(network, { ...sizes, maxFailureRate: 0.5, recourse: true });
  expect(result.recourse).toHaveLength(25);
  const served = result.recourse.filter(({ objectives }) => objectives);
  for (const name of ['cost', 'risk']) {
    const mean = total(served, ({ objectives }) => objectives[name]) / served.length;
    expect(mean / result.objectives[name]).toBeCloseTo(1, 9);
  }
});

test('a scenario that the design cannot serve has no figures', async () => {
  const model = newsvendor(10, 30).constraint('promise', { sold: 1 }, { min: 'demand' });
  const options = { values: { order: 20 }, maxFailureRate: 0.5, recourse: true };
  const { recourse } = await solver.evaluate(model, options);
  expect(recourse[0].variables).toEqual({ sold: 10 });
  expect(recourse[1]).toEqual({
    scenario: 2,
    probability: 0.5,
    objectives: null,
    variables: {},
    duals: {},
  });
});

test("a sampler's scenarios have a recourse, and an oracle's their objectives", async () => {
  const drawn = newsvendor().sampler((random) => ({ demand: random.uniform(10, 30) }));
  const result = await solver.solve(drawn, { scenarios: 25, recourse: true });
  const sold = total(result.recourse, ({ variables }) => variables.sold) / 25;
  expect(3 * sold - result.variables.order).toBeCloseTo(result.objective, 9);

  const opaque = new ModelBuilder()
    .firstStage('x', { min: 2, max: 3, cost: 1 })
    .oracle(new URL('./oracles.js', import.meta.url), 'free');
  expect((await solver.solve(opaque, { recourse: true })).recourse).toEqual([
    { scenario: 1, probability: 1, objectives: { cost: 2 }, variables: {}, duals: {} },
  ]);
});

test('a recourse that cannot be given is refused before any solving', async () => {
  const huge = solver.solve(newsvendor(1, 2), { scenarios: 1e6, recourse: true });
  await expect(huge).rejects.toThrow(/options.recourse.*600,000 scenarios/);
  await expect(solver.front(smallNetwork(), { recourse: true })).rejects.toThrow(InputError);
});
