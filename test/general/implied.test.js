/** The bounds that the oracle finds by itself, against the recourse as it was written. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ModelBuilder } from '../../src/api/builder.ts';
import { valueAt } from '../../src/problem/cut-sum.ts';
import { runs } from '../support/properties.js';
import { seeds } from '../support/random-network.js';
import { lp } from '../support/solve.js';
import { DESIGNS, flowProblem } from './flow-models.js';
import { plainRecourse, problemOf } from './random-model.js';

const listed = (problem, index) => problem.scenario({ kind: 'listed', index });
const points = fc.array(
  fc.array(fc.constantFrom(0, 0, 0.3, 0.6, 0.9, 1, 1), { minLength: 6, maxLength: 6 }),
  { minLength: 4, maxLength: 4 },
);
const directions = fc.constantFrom([1, 0], [0, 1], [1, 1e-6], [2, 3], [-1, 0], [1, -2]);

it.each(['commodities', 'echelons'])(
  'on %s, they change no design and no cut passes one',
  (family) => {
    const seen = { optimal: 0, infeasible: 0, raised: 0 };
    const property = (seed, index, fractions, direction) => {
      const problem = flowProblem(family, seed);
      const [oracle, scenario] = [problem.createOracle(lp), listed(problem, index)];
      const truths = DESIGNS.map((x) => plainRecourse(problem, scenario, x, direction));
      const valueOf = ({ objectives }) =>
        direction[0] * objectives[0] + direction[1] * objectives[1];
      for (const x of fractions.flatMap((point) => [point, point.map(Math.ceil)])) {
        const request = { x: Float64Array.from(x), direction };
        const truth = plainRecourse(problem, scenario, x, direction);
        for (const want of x.every(Number.isInteger) ? ['value', 'cut'] : []) {
          const outcome = oracle.evaluate(scenario, { ...request, want });
          expect(outcome.status).toBe(truth.status);
          if (truth.status === 'optimal') expect(valueOf(outcome)).toBeCloseTo(truth.value, 6);
        }
        const outcome = oracle.evaluate(scenario, { ...request, want: 'cut' });
        const { status, cut } = outcome;
        if (status === 'unbounded') continue;
        seen[status]++;
        if (
          truth.status === 'optimal' &&
          !(status === 'optimal' && valueOf(outcome) < truth.value + 1e-6)
        )
          seen.raised++;
        if (status === 'optimal') expect(valueAt(cut, x)).toBeCloseTo(valueOf(outcome), 6);
        else expect(valueAt(cut, x)).toBeGreaterThan(0);
        const limitOf = ({ status: served, value }) =>
          served === 'infeasible'
            ? Infinity
            : status === 'infeasible'
              ? 0
              : served === 'optimal'
                ? value
                : -Infinity;
        expect(
          DESIGNS.filter((design, k) => valueAt(cut, design) > limitOf(truths[k]) + 1e-6),
        ).toEqual([]);
      }
    };
    fc.assert(fc.property(seeds, fc.nat(2), points, directions, property), { numRuns: runs(50) });
    for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
  },
);

/** Four units go from a to b, by an arc that holds 100 or else at a price of 10. An arc leads back. */
function twoNodes({ back, unit = 1 }) {
  return problemOf(
    new ModelBuilder()
      .firstStage('built', { type: 'binary' })
      .recourse('there', { cost: 1 / unit })
      .recourse('back', { cost: back / unit })
      .recourse('short', { cost: 10 / unit })
      .constraint('capacity', { there: 1, built: -100 * unit }, { max: 0 })
      .constraint('a', { there: 1, short: 1, back: -1 }, { equals: 4 * unit })
      .constraint('b', { there: 3, short: 3, back: -3 }, { equals: 12 * unit }),
  );
}

function valueOfOracle(problem, x, direction = [1]) {
  const request = { x: Float64Array.from(x), direction, want: 'cut' };
  return problem.createOracle(lp).evaluate(listed(problem, 0), request).objectives[0];
}

describe('a flow', () => {
  it.each([1, 1e-7, 1e9])('is held to its commodity’s supply, in units of %d', (unit) => {
    expect(valueOfOracle(twoNodes({ back: 1, unit }), [0.25])).toBeCloseTo(1 + 30, 6);
  });

  it('may exceed that supply where a cycle pays', () => {
    expect(valueOfOracle(twoNodes({ back: -2 }), [1])).toBeCloseTo(100 - 2 * 96, 6);
  });

  it('may exceed it in a direction that seeks cost', () => {
    const problem = problemOf(
      new ModelBuilder()
        .firstStage('built', { type: 'binary' })
        .recourse('sent', { cost: 1 })
        .constraint('capacity', { sent: 1, built: -100 }, { max: 0 })
        .constraint('demand', { sent: 1 }, { min: 4 }),
    );
    expect([1, -1].map((slope) => valueOfOracle(problem, [1], [slope]))).toEqual([4, 100]);
  });
});

describe('what enters and leaves a closed plant', () => {
  /** Two sources of 4 units. The closed plant is near, and half of its load goes on at 2 a unit. */
  const problem = problemOf(
    new ModelBuilder()
      .firstStage('plant', { type: 'binary' })
      .recourse('far0', { cost: 10 })
      .recourse('far1', { cost: 10 })
      .recourse('near0', { cost: 1 })
      .recourse('near1', { cost: 3 })
      .recourse('load', { cost: 2 })
      .recourse('residue', { cost: 2 })
      .constraint('source0', { far0: 1, near0: 1 }, { equals: 4 })
      .constraint('source1', { far1: 1, near1: 1 }, { equals: 4 })
      .constraint('in', { near0: 1, near1: 1, load: -1 }, { equals: 0 })
      .constraint('out', { load: 0.5, residue: -1 }, { equals: 0 })
      .constraint('capacity', { load: 1, plant: -6 }, { max: 0 }),
  );

  it('is left out of the program, and priced at what opening it would save', () => {
    const columns = [];
    const spy = {
      solve: (program, start) => (columns.push(program.columns), lp.solve(program, start)),
    };
    const request = { x: Float64Array.of(0), direction: [1], want: 'cut' };
    const { cut } = problem.createOracle(spy).evaluate(listed(problem, 0), request);
    expect(columns.at(-1)).toBe(2);
    // Four units save 10 − 1 − 2 − 1 each, and two more save 4.
    expect([cut.constant, cut.gradient[0]]).toEqual([
      expect.closeTo(80, 6),
      expect.closeTo(-32, 6),
    ]);
  });
});
