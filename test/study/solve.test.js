import { describe, expect, test } from 'vitest';
import { InputError, NumericalError } from '../../src/problem/errors.ts';
import { evaluateStudy } from '../../src/study/evaluate.ts';
import { frontStudy } from '../../src/study/front.ts';
import { solveStudy } from '../../src/study/solve.ts';
import {
  dominatedPairs,
  listedCase,
  newsvendor,
  paperExample,
  plants,
  read,
  study,
  THREE_DEMANDS,
} from './models.js';

const solve = async (...parts) => (await study(solveStudy, ...parts)).result;
const evaluate = async (...parts) => (await study(evaluateStudy, ...parts)).result;
const front = async (...parts) => (await study(frontStudy, ...parts)).result;
const threePlants = () => plants(10, { a: [10, 10, 10], b: [17, 6, 10], c: [20, 1, 10] });

describe('solve', () => {
  test('reproduces every reference optimum, confirmed cold', async () => {
    for (const { file, args, status, objective } of read('test/fixtures/cases/expected.json')) {
      const options = { gap: 0 };
      for (let k = 0; k < args.length; k += 2) {
        options[args[k].slice(2)] = args[k + 1].includes(',')
          ? args[k + 1].split(',').map(Number)
          : args[k + 1];
      }
      const result = await solve(listedCase(file.match(/\d+/)[0]), options);
      expect(result.status, file).toBe(status);
      if (status !== 'optimal') continue;
      const size = options.objective === 'goal' ? 1 : Math.abs(objective);
      expect(Math.abs(result.objective - objective) / size, `${file} ${args}`).toBeLessThan(1e-6);
    }
  });

  test('solves for the goals first', async () => {
    const result = await solve(threePlants());
    expect(result).toMatchObject({ goals: { cost: 10, risk: 10 }, open: ['c:v'], objective: 0.5 });
    expect(result.deviations).toEqual({ cost: 1, risk: 0 });
  });

  test('uses probabilities as written, and counts the first stage once', async () => {
    const result = await solve(newsvendor({ listed: [THREE_DEMANDS[0], [0.3, 0.5, 0.19]] }), {
      gap: 0,
    });
    expect(result.objective).toBeCloseTo(50 + 4 * 0.19 * 60, 6);
    expect(result.sample).toEqual({ sampling: 'listed', scenarios: 3 });
  });

  test('mirrors a maximised objective and its bound', async () => {
    const result = await solve(newsvendor({ listed: THREE_DEMANDS, maximised: true }), { gap: 0 });
    expect(result.objective).toBeCloseTo(-98, 6);
    expect(result.bound).toBeGreaterThanOrEqual(result.objective);
  });

  test('holds forced decisions, named by site or in full', async () => {
    expect((await solve(threePlants(), { objective: 'cost', forceOpen: ['b'] })).open).toEqual([
      'b:v',
    ]);
    expect((await solve(threePlants(), { objective: 'risk', forceClosed: ['c:v'] })).open).toEqual([
      'b:v',
    ]);
    const held = await solve(newsvendor({ listed: THREE_DEMANDS }), { fix: { stock: 110 } });
    expect(held.objective).toBeCloseTo(110, 9);
  });

  test.each([
    ['a value that is too good', { objective: 9.9, bound: 9.9 }],
    ['a bound that is too high', { objective: 10.1, bound: 10.1 }],
    ['a design that fails a scenario', { incumbent: { design: [0, 0, 0], objectives: [0, 0] } }],
  ])('refuses to report %s', async (_, fault) => {
    const alter = (job, result) => (job.kind === 'solve' ? [{ ...result[0], ...fault }] : result);
    await expect(solve(threePlants(), { objective: 'cost' }, alter)).rejects.toThrow(
      NumericalError,
    );
  });

  test('is not optimal against goals that were cut short', async () => {
    const alter = (job, result) =>
      job.settings?.breakTies === false ? [{ ...result[0], status: 'time-limit' }] : result;
    const result = await solve(threePlants(), {}, alter);
    expect(result).toMatchObject({ status: 'time-limit', open: ['c:v'] });
    expect(result.warnings.join()).toMatch(/not a proven optimum/);
  });

  test('interrupted among the goals, gives the design that it has', async () => {
    const stop = new AbortController();
    const onProgress = ({ stage }) => stage === 'Goal for risk' && stop.abort();
    const result = await solve(threePlants(), { signal: stop.signal, onProgress });
    expect(result).toMatchObject({
      status: 'interrupted',
      criterion: { objective: 'cost' },
      objective: 10,
    });
  });

  test('explains a goal of zero, unless it has no weight', async () => {
    const riskless = plants(10, { a: [10, 0, 10] });
    await expect(solve(riskless)).rejects.toThrow(/the best risk is 0/);
    expect((await solve(riskless, { weights: [1, 0] })).deviations).toEqual({ cost: 0 });
  });

  test.each([
    [{ gap: 5, scenarios: 0 }, /options.scenarios.*\n.*options.gap/],
    [{ weights: [0, 0] }, /options.weights/],
    [{ weights: [1] }, /one number each for cost and risk/],
    [{ goals: [0, 1] }, /goal for cost cannot be 0/],
    [{ objective: 'price' }, /cost or risk or goal/],
    [{ without: ['magic'] }, /stabilisation/],
    [{ forceOpen: ['a:w'] }, /the nearest is "a:v"/],
    [{ forceOpen: ['a'], forceClosed: ['a:v'] }, /both 1 and 0/],
    [{ fix: { 'a:v': 0.5 } }, /whole number/],
    [{ objective: 'cost', sweep: 3 }, /needs the goal objective/],
  ])('refuses %j', async (options, message) => {
    const error = await solve(threePlants(), options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describe('evaluate', () => {
  test("gives solve's own figures for solve's design", async () => {
    const solved = await solve(paperExample(), { scenarios: 6 });
    const evaluation = await evaluate(paperExample(), { scenarios: 6, open: solved.open });
    expect(evaluation).toMatchObject({
      status: 'optimal',
      objective: solved.objective,
      objectives: solved.objectives,
    });
  });

  test('gives percentiles by probability', async () => {
    const result = await evaluate(newsvendor({ listed: THREE_DEMANDS }), { values: { stock: 30 } });
    expect(result.objective).toBeCloseTo(0.3 * 30 + 0.5 * 110 + 0.2 * 350, 9);
    expect(result.estimates.cost.percentiles).toMatchObject({ p25: 30, p50: 110, p95: 350 });
  });

  test('is infeasible beyond the failure rate that is allowed', async () => {
    const problem = newsvendor({ listed: THREE_DEMANDS, strict: true });
    const result = await evaluate(problem, { values: { stock: 60 } });
    expect(result).toMatchObject({ status: 'infeasible', failures: { count: 1, rate: 0.2 } });
    expect((await evaluate(problem, { values: { stock: 60 }, maxFailureRate: 0.25 })).status).toBe(
      'optimal',
    );
    expect(await evaluate(problem, { open: [] })).toMatchObject({
      objectives: null,
      failures: { rate: 1 },
    });
  });

  test('refuses a design that breaks the first stage', async () => {
    const problem = newsvendor({ listed: THREE_DEMANDS });
    problem.firstStage.rows = [{ name: 'shelf', indices: [0], values: [2], lower: 0, upper: 100 }];
    await expect(evaluate(problem, { values: { stock: 60 } })).rejects.toThrow(
      /shelf.*at most 100 but is 120/,
    );
  });
});

describe('front', () => {
  test('finds a design that no weight reaches, even between two caps', async () => {
    const result = await front(threePlants(), { points: 2 });
    expect(
      result.front.map(({ open, objectives, supported }) => [open, objectives, supported]),
    ).toEqual([
      [['a:v'], { cost: 10, risk: 100 }, true],
      [['b:v'], { cost: 17, risk: 60 }, false],
      [['c:v'], { cost: 20, risk: 10 }, true],
    ]);
  });

  test.each([
    ["the paper's example", paperExample, { scenarios: 3 }],
    ['case 2', () => listedCase(2), {}],
    ['case 5', () => listedCase(5), {}],
  ])('of %s is that of the monolithic model', async (_, problem, sample) => {
    const options = { ...sample, points: 4, gap: 0 };
    const benders = await front(problem(), options);
    const monolithic = await front(problem(), { ...options, method: 'monolithic' });
    expect([benders.status, monolithic.status]).toEqual(['optimal', 'optimal']);
    expect(benders.front.length).toBeGreaterThan(2);
    expect(dominatedPairs(benders.front)).toEqual([]);
    expect(benders.front).toHaveLength(monolithic.front.length);
    benders.front.forEach(({ objectives }, k) => {
      expect(objectives.cost / monolithic.front[k].objectives.cost).toBeCloseTo(1, 5);
      expect(objectives.risk / monolithic.front[k].objectives.risk).toBeCloseTo(1, 5);
    });
  });

  test('needs two objectives', async () => {
    await expect(front(newsvendor())).rejects.toThrow(/two objectives/);
  });
});
