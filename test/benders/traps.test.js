import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { LpFailure } from '../../src/lp/program.ts';
import { goalCriterion, singleCriterion } from '../../src/problem/criterion.ts';
import { scenarioSource } from '../../src/problem/sample.ts';
import { ShareEvaluator } from '../../src/problem/sample-evaluator.ts';
import { mapped } from '../numerics/support.js';
import { drawn, lp, problemOf, solve } from '../support/solve.js';

const read = (path) => JSON.parse(readFileSync(new URL(`../../${path}`, import.meta.url)));
const COST = singleCriterion(0, 2);
const CASE = read('test/fixtures/cases/case-1.json');
const [OPTIMUM, SAFEST] = [1630613142, 10019745551];

describe.each(['benders', 'monolithic'])('%s', (method) => {
  it.each([
    [1e-9, 1e6, 1],
    [1e6, 1e-12, 1],
    [1, 1, 1e6],
    [1, 1, 1e-7],
  ])('gives the same answer with money × %d, people × %d and mass × %d', (money, people, mass) => {
    let instance = mapped(CASE, ['fixedCost', 'unitCost', 'unitCostByWaste'], (v) => v * money);
    instance = mapped(instance, ['population'], (v) => v * people);
    instance = mapped(instance, ['generation', 'capacity'], (v) => v * mass);
    instance = mapped(instance, ['unitCost', 'unitCostByWaste', 'population'], (v) => v / mass);
    const problem = problemOf(instance);
    expect(solve(problem, COST, { method }).objective / money / OPTIMUM).toBeCloseTo(1, 7);
    const criterion = goalCriterion([1735048650 * money, SAFEST * people], [0.5, 0.5], 'excess');
    expect(solve(problem, criterion, { method }).objective).toBeCloseTo(0.03020622072, 7);
  });

  it('is unmoved by a scenario duplicated at half its probability', () => {
    const twice = JSON.parse(JSON.stringify(CASE), (key, value) =>
      key === 'values' ? [...value, value[0]] : value,
    );
    const [first, ...rest] = CASE.probabilities;
    twice.probabilities = [first / 2, ...rest, first / 2];
    expect(solve(problemOf(twice), COST, { method }).objective / OPTIMUM).toBeCloseTo(1, 8);
  });

  const plant = (id, fixedCost, capacity, unitCost) => ({
    id,
    options: [{ technology: 'burn', fixedCost, capacity, unitCost }],
  });
  const town = (generation, ...treatment) =>
    problemOf({
      format: 'lshaped-network/1',
      wasteTypes: [{ id: 'w' }],
      technologies: [{ id: 'burn', treats: { w: { massLoss: 1 } } }],
      sources: generation.map((w, g) => ({ id: `g${g}`, generation: { w } })),
      treatment,
      routes: { sourceToTreatment: {} },
    });

  it('does not assume that the recourse is positive', () => {
    const outcome = solve(town([10], plant('a', 5, 10, -1), plant('b', 20, 10, -4)), COST, {
      method,
    });
    expect(outcome.objective).toBeCloseTo(-20, 7);
    expect(outcome.incumbent.design).toEqual([0, 1]);
  });

  it('does not serve the last unit from a sliver of a huge plant', () => {
    const problem = town([1e6 + 1], plant('a', 1, 1e6, 0), plant('b', 1000, 1e12, 1));
    const outcome = solve(problem, COST, { method });
    expect(outcome.incumbent.design).toEqual([1, 1]);
    expect(outcome.objective).toBeCloseTo(1002, 3);
  });

  it('tells apart cheap plants beside a prohibitive one', () => {
    const plants = [
      plant('a', 10, 7, 3),
      plant('b', 11, 7, 2),
      plant('c', 9, 7, 3.5),
      plant('d', 0, 99, 1e11),
    ];
    expect(solve(town([4, 6], ...plants), COST, { method }).objective).toBeCloseTo(44, 5);
  });

  it('solves a network with nothing to ship, whose optimum is zero', () => {
    const outcome = solve(town([0], plant('a', 5, 10, 1)), COST, { method });
    expect(outcome).toMatchObject({ status: 'optimal', objective: 0, bound: 0 });
  });

  it('holds fixed variables, and calls an impossible choice infeasible', () => {
    const problem = town([10], plant('a', 5, 10, 1), plant('b', 20, 5, 1));
    const held = (index, value) => solve(problem, COST, { method, fixed: [{ index, value }] });
    expect(held(1, 1).objective).toBeCloseTo(35, 7);
    expect(held(0, 0).status).toBe('infeasible');
  });
});

describe('a Benders solve', () => {
  const problem = problemOf(read('instances/ladder/mixed-20-8-5-5.json'));
  const sample = drawn(4);

  it('that is stopped at any moment brackets the optimum', () => {
    const optimum = solve(problem, COST, { sample }).objective;
    const outcomes = [0, 3, 10, 20, 30, 40, 50].map((checks) => {
      const control = { stopReason: () => (checks-- <= 0 ? 'interrupted' : undefined) };
      return solve(problem, COST, { sample, control });
    });
    for (const { bound, objective } of outcomes) {
      expect(bound).toBeLessThanOrEqual(optimum * (1 + 1e-8));
      expect(objective).toBeGreaterThanOrEqual(optimum * (1 - 1e-8));
    }
    expect(outcomes.some(({ status, incumbent }) => status === 'interrupted' && incumbent)).toBe(
      true,
    );
  });

  it('keeps its optimum when the master fails while ties are broken', () => {
    const [scenarios, criterion] = [new ShareEvaluator(problem, sample, lp), singleCriterion(1, 2)];
    const expected = solve(problem, criterion, { sample, breakTies: false });
    let [breakingTies, failures] = [false, 0];
    const failing = {
      solve(program, start) {
        if (!breakingTies) return lp.solve(program, start);
        failures++;
        throw new LpFailure('injected', program);
      },
    };
    const evaluator = {
      summaries: () => scenarios.summaries(),
      evaluate(pass) {
        // Only the tie search makes a pass just inside a design.
        breakingTies ||= pass.x.every((value) => value === 0 || value === 0.999);
        return scenarios.evaluate(pass);
      },
    };
    const outcome = solve(problem, criterion, { sample, task: { lp: failing, evaluator } });
    expect(failures).toBeGreaterThan(0);
    expect(outcome.status).toBe('optimal');
    expect(outcome.objective / expected.objective).toBeCloseTo(1, 7);
  });

  it('serves must-serve scenarios without paying for them', () => {
    const problem = problemOf(read('instances/yu2020-example.json'));
    const mustServe = Array.from({ length: 12 }, (_, index) => ({
      set: drawn(12, 'more').set,
      index,
    }));
    const options = { sample: { ...drawn(2), mustServe }, breakTies: false };
    const expected = solve(problem, COST, { ...options, method: 'monolithic' });
    expect(solve(problem, COST, options).objective / expected.objective).toBeCloseTo(1, 7);
  });

  it('gets the cold value after a long chain of warm starts', () => {
    const problem = problemOf(read('instances/ladder/city-30-20-20.json'));
    const oracle = problem.createOracle(lp);
    const scenario = problem.scenario(scenarioSource({ set: sample.set, index: 0 }));
    let compared = 0;
    for (let step = 0; step < 1500; step++) {
      const x = problem.firstStage.upper.map((_, j) =>
        Number(Math.sin(step * 0.37 * (j + 1)) > 0.7),
      );
      const [warm, cold] = ['cut', 'value'].map((want) =>
        oracle.evaluate(scenario, { x, direction: [1, 0], want }),
      );
      expect(warm.status).toBe(cold.status);
      if (warm.status !== 'optimal') continue;
      expect(warm.objectives[0] / cold.objectives[0]).toBeCloseTo(1, 9);
      compared++;
    }
    expect(compared).toBeGreaterThan(200);
  });
});
