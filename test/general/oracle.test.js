import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ModelBuilder } from '../../src/api/builder.js';
import { loadLpSolver } from '../../src/lp/solver.js';
import { runs } from '../support/properties.js';
import { build, modelDescription, plainRecourse, problemOf } from './random-model.js';

const lp = await loadLpSolver();
const numRuns = runs(150);
const TOLERANCE = 1e-6;

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const at = (cut, x) => cut.constant + dot(cut.gradient, x);
const listed = (problem, index) => problem.scenario({ kind: 'listed', index });

/** Points as shares of each variable's range, with the ends and zero more likely than the rest. */
const shares = fc.array(fc.constantFrom(0, 0, 0.25, 0.5, 0.7, 1, 1), {
  minLength: 3,
  maxLength: 3,
});
const points = fc.array(shares, { minLength: 5, maxLength: 5 });
const direction = fc.constantFrom([1, 0], [0, 1e-7], [2, 3], [-1, 0.5], [1e6, -1e6]);

function pointAt({ lower, upper, integer }, share, whole = true) {
  return lower.map((least, j) => {
    const value = least + share[j] * (upper[j] - least);
    return whole && integer[j] ? Math.round(value) + 0 : value;
  });
}

describe('on random problems', () => {
  it('gives the plain optimum, and cuts that are tight at their point and valid at every design', () => {
    const seen = { optimal: 0, infeasible: 0, unbounded: 0 };
    const property = (description, shares, direction) => {
      const problem = problemOf(build(description));
      const [oracle, scenario] = [problem.createOracle(lp), listed(problem, 0)];
      const slack = TOLERANCE * Math.max(...direction.map(Math.abs));
      const designs = shares.map((share) => pointAt(problem.firstStage, share));
      const truths = designs.map((x) => plainRecourse(problem, scenario, x, direction));
      const fractional = shares.map((share) => pointAt(problem.firstStage, share, false));
      [...designs, ...fractional].forEach((x, i) => {
        const { status, objectives, cut } = oracle.evaluate(scenario, {
          x,
          direction,
          want: 'cut',
        });
        seen[status]++;
        if (truths[i]) expect(status).toBe(truths[i].status);
        if (status === 'unbounded') return;
        if (status === 'infeasible') expect(at(cut, x)).toBeGreaterThan(1e-9);
        else {
          const value = dot(direction, objectives);
          expect(Math.abs(at(cut, x) - value)).toBeLessThan(slack);
          if (truths[i]) expect(Math.abs(value - truths[i].value)).toBeLessThan(slack);
        }
        truths.forEach((truth, other) => {
          if (truth.status === 'infeasible') return;
          const optimum = truth.status === 'optimal' ? truth.value : -Infinity;
          const limit = status === 'optimal' ? optimum + slack : TOLERANCE;
          expect(at(cut, designs[other])).toBeLessThanOrEqual(limit);
        });
      });
    };
    fc.assert(fc.property(modelDescription({ objectives: 2 }), points, direction, property), {
      numRuns,
    });
    for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
  });

  it('gives a value that does not depend on what the oracle solved before', () => {
    const property = (description, shares) => {
      const problem = problemOf(build(description));
      const [used, scenario] = [problem.createOracle(lp), listed(problem, 0)];
      const [x, ...others] = shares.map((share) => pointAt(problem.firstStage, share));
      for (const other of [...others, x])
        used.evaluate(scenario, { x: other, direction: [1], want: 'cut' });
      const request = { x, direction: [1], want: 'solution' };
      const fresh = problem.createOracle(lp).evaluate(listed(problem, 0), request);
      expect(used.evaluate(scenario, request)).toEqual(fresh);
    };
    fc.assert(fc.property(modelDescription(), points, property), { numRuns });
  });

  it('gives the same cuts whichever scenarios share the oracle', () => {
    const property = (description, shares) => {
      const problem = problemOf(build(description));
      const cutsOfLast = (indices) => {
        const oracle = problem.createOracle(lp);
        const scenarios = indices.map((index) => listed(problem, index));
        return shares.map((share) => {
          const request = { x: pointAt(problem.firstStage, share), direction: [1], want: 'cut' };
          return scenarios
            .map((scenario) => structuredClone(oracle.evaluate(scenario, request)))
            .at(-1);
        });
      };
      const all = [...problem.probabilities.keys()];
      expect(cutsOfLast(all)).toEqual(cutsOfLast(all.slice(-1)));
    };
    fc.assert(fc.property(modelDescription(), points, property), { numRuns });
  });

  it('derives aggregate rows that every serving design meets', () => {
    const property = (description, shares) => {
      const problem = problemOf(build(description));
      const scenario = listed(problem, 0);
      const rows = problem.aggregation?.rows([problem.aggregation.summarise(scenario)]) ?? [];
      for (const x of rows.length > 0
        ? shares.map((share) => pointAt(problem.firstStage, share))
        : []) {
        if (plainRecourse(problem, scenario, x, [1]).status === 'infeasible') continue;
        for (const { indices, values, lower } of rows) {
          expect(
            dot(
              values,
              indices.map((j) => x[j]),
            ),
          ).toBeGreaterThanOrEqual(lower - TOLERANCE);
        }
      }
    };
    fc.assert(fc.property(modelDescription(), points, property), { numRuns: 4 * numRuns });
  });
});

/** Three customers want 4 units each. Site A serves them at 10 a unit, and site B at 1, 2 and 3. */
function twoSites({ linked, unit = 1 }) {
  const model = new ModelBuilder();
  const customers = [0, 1, 2];
  for (const [site, capacity, price] of [
    ['A', 20, () => 10],
    ['B', 6, (j) => j + 1],
  ]) {
    model.firstStage(site, { type: 'binary' });
    for (const j of customers) {
      model.recourse(site + j, { cost: price(j) / unit });
      if (linked)
        model.constraint(`link ${site}${j}`, { [site + j]: 1, [site]: -4 * unit }, { max: 0 });
    }
    const load = customers.map((j) => [site + j, 1]);
    model.constraint(`capacity ${site}`, [...load, [site, -capacity * unit]], { max: 0 });
  }
  for (const j of customers)
    model.constraint(`demand ${j}`, { [`A${j}`]: 1, [`B${j}`]: 1 }, { equals: 4 * unit });
  return problemOf(model);
}

describe('a closed site', () => {
  it.each([
    { linked: true },
    { linked: false },
    { linked: false, unit: 1e9 },
    { linked: true, unit: 1e-9 },
  ])('is left out of the program and priced by a knapsack: %o', (settings) => {
    const problem = twoSites(settings);
    const sizes = [];
    const spy = {
      solve: (program, start) => (
        sizes.push([program.rows, program.columns]),
        lp.solve(program, start)
      ),
    };
    const request = { x: Float64Array.of(1, 0), direction: [1], want: 'cut' };
    const { cut } = problem.createOracle(spy).evaluate(listed(problem, 0), request);
    expect(sizes.at(-1)).toEqual([4, 3]);
    expect(at(cut, [1, 0])).toBeCloseTo(120, 6);
    // Opening B saves 9 on four units and 8 on two more.
    expect(cut.gradient[1]).toBeCloseTo(-52, 6);
  });

  it('leads to rows on total capacity and on the number of sites', () => {
    const problem = twoSites({ linked: false });
    const [total, count] = problem.aggregation.rows([
      problem.aggregation.summarise(listed(problem, 0)),
    ]);
    expect(total.lower).toBeCloseTo(12);
    expect(total.values[1]).toBe(6);
    expect(count.lower).toBe(1);
  });
});

it('cuts off a closed capacity whose variable must be positive', () => {
  const problem = problemOf(
    new ModelBuilder()
      .firstStage('made')
      .recourse('sold')
      .recourse('stored')
      .constraint('balance', { made: 1, sold: -1, stored: -1 }, { equals: 0 })
      .constraint('contract', { sold: 2 }, { min: 200 }),
  );
  const request = { x: Float64Array.of(0), direction: [1], want: 'cut' };
  const { status, cut } = problem.createOracle(lp).evaluate(listed(problem, 0), request);
  expect(status).toBe('infeasible');
  expect(-cut.constant / cut.gradient[0]).toBeCloseTo(100);
});

it('is exact when stand-ins for infinity are the only limits and most of the costs', () => {
  const problem = problemOf(
    new ModelBuilder()
      .firstStage('stock')
      .recourse('cheap', { cost: -1, max: 1e12 })
      .recourse('dear', { cost: -1.5, max: 1e12 })
      .recourse('first', { cost: 1e10, max: 1e12 })
      .recourse('second', { cost: 1e10, max: 1e12 })
      .recourse('third', { cost: 1e10, max: 1e12 })
      .constraint(
        'sales',
        { cheap: 1, dear: 1, first: -1, second: -1, third: -1, stock: -1 },
        { max: 0 },
      )
      .constraint('mix', { dear: 1, cheap: -1 }, { max: 0 }),
  );
  const request = { x: Float64Array.of(4), direction: [1], want: 'cut' };
  const { objectives, cut } = problem.createOracle(lp).evaluate(listed(problem, 0), request);
  expect([objectives[0], at(cut, [8])]).toEqual([expect.closeTo(-5, 6), expect.closeTo(-10, 6)]);
});
