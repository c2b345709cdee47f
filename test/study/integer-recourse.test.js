import { afterAll, describe, expect, test } from 'vitest';
import { prepare } from '../../dist/api/model.js';
import { createSolver, exportModel, ModelBuilder } from '../../dist/index.js';
import { loadLpSolver } from '../../dist/lp/solver.js';
import { encode } from '../../dist/parallel/encoding.js';
import { inlineExecutor } from '../../dist/parallel/inline.js';
import { checkJob } from '../../dist/parallel/queue/job-check.js';
import { evaluateStudy } from '../../dist/study/evaluate.js';
import { runs } from '../support/properties.js';
import { depots, deviation, least, paretoFront } from './integer-models.js';

const solver = createSolver({ workers: 1 });
afterAll(() => solver.dispose());

const EXACT = { gap: 0, recourse: true };
const TAIL = { cvarWeight: 0.5, cvarLevel: 0.6 };
const BOTH_OPEN = { a: 1, b: 1 };
const seeds = (count) => [...Array(runs(count)).keys()];
const pair = ({ objectives, tail }) =>
  ['cost', 'risk'].map((name) => tail?.[name].blend ?? objectives[name]);
const said = ({ warnings }) => warnings.join(' ');
const timeless = (result) => JSON.stringify(result, (key, v) => (key === 'seconds' ? 0 : v));

/** Goals that only a mix could meet: half-way between two neighbours on the front. */
function middleGoals(points) {
  const front = paretoFront(points);
  const k = Math.floor(front.length / 2);
  return [0, 1].map((i) => (front[k][i] + front[Math.max(k - 1, 0)][i]) / 2);
}

/** The recourse is whole and feasible, and adds up to the objectives. */
function expectReachable(result, { worth, serves, demands }) {
  const served = result.recourse.filter(({ objectives }) => objectives);
  const total = served.reduce((sum, { probability }) => sum + probability, 0);
  const means = [0, 0];
  for (const { scenario, probability, variables, objectives, duals } of served) {
    expect(Object.values(variables).every(Number.isInteger)).toBe(true);
    expect(duals).toEqual({});
    const values = { ...result.variables, ...variables };
    if (result.sample.sampling === 'listed')
      expect(serves(values, demands[scenario - 1])).toBe(true);
    Object.values(objectives).forEach((value, i) => {
      expect(value).toBeCloseTo(worth(values)[i], 7);
      means[i] += (probability / total) * value;
    });
  }
  Object.values(result.objectives).forEach((value, i) => expect(value).toBeCloseTo(means[i], 7));
  expect(said(result)).toContain('Integer recourse has no duals');
}

describe('the method', () => {
  test('is monolithic where Benders would not be exact, and a warning says why', async () => {
    const { model } = depots(0, { objectives: 1, continuous: true });
    const routed = await solver.solve(model, { cutGroups: 2, formulation: 'paper' });
    expect(routed.settings.method).toBe('monolithic');
    expect(routed.warnings).toEqual([expect.stringMatching(/monolithic.*"spare" is continuous/)]);
    expect((await solver.solve(model, { method: 'monolithic' })).warnings).toEqual([]);
    expect((await solver.evaluate(model, { values: BOTH_OPEN })).warnings).toEqual([]);
    const two = await solver.solve(depots(0).model, { objective: 'cost', method: 'benders' });
    expect(two.warnings).toEqual([expect.stringMatching(/monolithic.*two objectives/)]);
  });

  test('is not advised to be Benders where that cannot work', async () => {
    const { model } = depots(0, {
      objectives: 1,
      continuous: true,
      distribution: { uniform: [0, 9] },
    });
    const solving = solver.solve(model, { scenarios: 1e6, ...TAIL });
    await expect(solving).rejects.toThrow(/has 2 GB; use at most/);
  });
});

describe.each([
  ['expected values', {}, 2],
  ['CVaR', TAIL, 2],
])('two objectives, by %s', (_, tail, count) => {
  test.each(seeds(count))('solve and evaluate meet enumeration (%i)', async (seed) => {
    const instance = depots(seed);
    const [all, own] = [undefined, [BOTH_OPEN]].map((designs) =>
      instance.points({ ...tail, designs }),
    );
    const goals = middleGoals(own);
    for (const deviations of tail.cvarWeight ? ['excess'] : ['excess', 'both']) {
      const options = { ...EXACT, ...tail, goals, deviations };
      const solved = await solver.solve(instance.model, options);
      const valued = await solver.evaluate(instance.model, { ...options, values: BOTH_OPEN });
      for (const [result, points] of [
        [solved, all],
        [valued, own],
      ]) {
        expect(result.status).toBe('optimal');
        expect(result.objective).toBeCloseTo(least(points, deviation(goals, deviations)), 7);
        expect(result.objective).toBeCloseTo(deviation(goals, deviations)(pair(result)), 7);
        expect(result.bound).toBeCloseTo(result.objective, 6);
        expectReachable(result, instance);
      }
    }
  });

  test('goals are found, and ties broken', async () => {
    const instance = depots(3);
    const front = paretoFront(instance.points(tail));
    const goals = [front[0][0], front.at(-1)[1]];
    const result = await solver.solve(instance.model, { ...EXACT, ...tail });
    expect(result.objective).toBeCloseTo(least(front, deviation(goals)), 7);
    const safest = await solver.solve(instance.model, { ...EXACT, ...tail, objective: 'risk' });
    pair(safest).forEach((value, i) => expect(value).toBeCloseTo(front.at(-1)[i], 6));
    expectReachable(safest, instance);
  });

  test('an export finds its own goals', async () => {
    const { model, points } = depots(3);
    const front = paretoFront(points(tail));
    const exported = (goals) => exportModel(model, { ...tail, format: 'lp', gap: 0, goals });
    const numbers = (text) =>
      text.match(/(?<= )[\d.]+(e-?\d+)?/g).map((v) => Number(v).toPrecision(7));
    expect(numbers(await exported())).toEqual(
      numbers(await exported([front[0][0], front.at(-1)[1]])),
    );
  });

  test('the front has every point, supported or not', async () => {
    const { model, points } = depots(1, { demands: [2, 5], probabilities: [0.6, 0.4] });
    const expected = paretoFront(points(tail));
    const { status, front } = await solver.front(model, {
      ...tail,
      gap: 0,
      points: expected.length,
    });
    expect(status).toBe('optimal');
    expect(paretoFront(front.map(pair))).toEqual(expected);
    expect(front.some(({ supported }) => !supported)).toBe(true);
  });
});

describe('two objectives', () => {
  test('evaluate covers the served scenarios, and solves one without weight', async () => {
    const instance = depots(2, { demands: [2, 4, 9, 1], probabilities: [0.5, 0.3, 0.2, 0] });
    const points = instance.points({ designs: [{ a: 1, b: 0 }], kept: [0, 1] });
    const goals = middleGoals(points);
    const result = await solver.evaluate(instance.model, { ...EXACT, goals, values: { a: 1 } });
    expect(result.failures.count).toBe(1);
    expect(result.objective).toBeCloseTo(least(points, deviation(goals)), 7);
    expect(Object.values(result.recourse[3].variables)).toEqual([1]);
    expectReachable(result, instance);
  });

  test('evaluate reports the gap that a node limit leaves', async () => {
    const instance = depots(0, { distribution: { uniform: [0, 9] } });
    const options = { goals: [30.123, 30.321], deviations: 'both', scenarios: 12, nodeLimit: 1 };
    const result = await solver.evaluate(instance.model, {
      ...EXACT,
      ...options,
      values: BOTH_OPEN,
    });
    expect(result.status).toBe('node-limit');
    expect(result.bound).toBeLessThan(result.objective);
    expect(said(result)).toContain('ended with a gap of up to');
    expectReachable(result, instance);
  });

  test('a queue takes joint jobs, and Benders none', async () => {
    const { model, points } = depots(0);
    const { problem } = model[prepare]();
    const inline = inlineExecutor(problem, await loadLpSolver());
    const jobs = [];
    const run = (job) => inline.run(jobs[jobs.push(checkJob(encode(job), problem)) - 1]);
    const goals = middleGoals(points({ designs: [BOTH_OPEN] }));
    await evaluateStudy(problem, { run }, { ...TAIL, goals, values: BOTH_OPEN });
    await evaluateStudy(problem, { run }, { goals, values: BOTH_OPEN });
    expect(jobs.some(({ requests }) => requests?.[0].joint)).toBe(true);
    const job = jobs.find(({ kind }) => kind === 'solve');
    const settings = { ...job.settings, method: 'benders' };
    await expect(run({ ...job, settings })).rejects.toThrow(/two objectives/);
  });

  test('saa on a list is exact at every weight', async () => {
    const instance = depots(1, { demands: [2, 5], probabilities: [0.6, 0.4] });
    const goals = middleGoals(instance.points());
    const options = { ...EXACT, goals, full: true, sweep: 3, points: 3 };
    const result = await solver.saa(instance.model, options);
    expect(result.status).toBe('converged');
    expect(result.objective).toBeCloseTo(least(instance.points(), deviation(goals)), 7);
    const reachable = paretoFront(instance.points());
    for (const point of [
      ...result.sweep,
      ...result.front,
      ...result.front.map(({ fresh }) => fresh),
    ])
      expect(reachable).toContainEqual(paretoFront([pair(point)])[0]);
    expectReachable(result, instance);
  });

  test('saa on samples reports a reachable value, on any number of workers', async () => {
    const instance = depots(0, { distribution: { uniform: [0, 9] } });
    const sizes = { scenarios: 3, maxScenarios: 3, replications: 3, reference: 8 };
    const options = { ...sizes, recourse: true, goals: [28, 28], forceOpen: ['a', 'b'] };
    const result = await solver.saa(instance.model, options);
    expectReachable(result, instance);
    expect(said(result)).toContain('intervals are approximate');
    const team = createSolver({ workers: 2 });
    const again = await team.saa(instance.model, options).finally(() => team.dispose());
    expect(timeless(again)).toBe(timeless(result));
  });
});

describe('one objective', () => {
  const MONOLITHIC = { ...EXACT, method: 'monolithic' };
  const cost = ([value]) => value;

  const settings = ['benders', 'monolithic'].flatMap((method) => [
    [method, {}],
    [method, TAIL],
  ]);

  test.each(settings)(
    'solve, saa and evaluate meet enumeration by %s with %o',
    async (method, tail) => {
      const instance = depots(4, {
        objectives: 1,
        demands: [1, 3, 9],
        probabilities: [0.7, 0.3, 0],
      });
      const options = { ...EXACT, method, ...tail };
      const [best, fixed] = [undefined, [BOTH_OPEN]].map((designs) =>
        least(instance.points({ ...tail, designs }), cost),
      );
      for (const [result, expected] of [
        [await solver.solve(instance.model, options), best],
        [await solver.saa(instance.model, { ...options, full: true }), best],
        [await solver.solve(instance.model, { ...options, fix: BOTH_OPEN }), fixed],
        [await solver.evaluate(instance.model, { ...options, values: BOTH_OPEN }), fixed],
      ]) {
        expect(result.objective).toBeCloseTo(expected, 7);
        expectReachable(result, instance);
      }
    },
  );

  test('a start counts at its whole value', async () => {
    const { model, points } = depots(4, { objectives: 1 });
    const result = await solver.solve(model, { ...MONOLITHIC, start: BOTH_OPEN, nodeLimit: 1 });
    expect(result.trace[0].objective).toBeCloseTo(least(points({ designs: [BOTH_OPEN] }), cost), 7);
    expect(result.objective).toBeCloseTo(least(points(), cost), 7);
  });

  const pairs = (demands, recourse = {}, type = 'continuous') =>
    new ModelBuilder()
      .firstStage('x', { type, max: 1, cost: 1 })
      .recourse('y', { type: 'integer', min: 0, max: 5, cost: 1 })
      .recourse('z', { type: 'integer', min: 0, max: 5, ...recourse })
      .constraint('exact', { y: 2 }, { equals: 'demand' })
      .constraint('link', { z: 1, x: -1 }, { min: 0 })
      .scenarios(demands.map((demand) => ({ values: { demand } })));

  test.each(['continuous', 'integer'])(
    'a model is infeasible or unbounded as its integers make it, with x %s',
    async (type) => {
      const endless = { cost: -1, max: Infinity };
      const statusOf = async (...given) => (await solver.solve(pairs(...given, type))).status;
      expect(await statusOf([2, 3], {})).toBe('infeasible');
      expect(await statusOf([2, 3], { max: Infinity })).toBe('infeasible');
      expect(await statusOf([2, 4], endless)).toBe('unbounded');
      expect(await statusOf([2, 3], endless)).toBe('infeasible');
    },
  );

  test('a fitted quantity gains nothing from the rounding that it is forgiven', async () => {
    const model = new ModelBuilder()
      .firstStage('x', { max: 57.65 })
      .recourse('used', { type: 'binary' })
      .recourse('made')
      .recourse('short', { cost: 1e9 })
      .constraint('setup', { made: 1, used: -100 }, { max: 0 })
      .constraint('capacity', { made: 1, x: -1 }, { max: 0 })
      .constraint('demand', { made: 1, short: 1 }, { min: 58.15 });
    const { status, objective } = await solver.solve(model);
    expect([status, objective]).toEqual(['optimal', expect.closeTo(5e8, 2)]);
  });

  test('the mean scenario may have no whole recourse', async () => {
    const result = await solver.saa(pairs([2, 4]), { full: true });
    expect(result).toMatchObject({ objective: 1.5, vss: { meanValue: null, savings: null } });
    expect(said(result)).toContain('no mean-value design');
  });
});
