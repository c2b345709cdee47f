/** The search for a scenario's integer program, against HiGHS on programs that take it many nodes. */
import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { expect, it } from 'vitest';
import { isFeasible } from '../../src/lp/certificate.ts';
import { solveSmall } from '../../src/lp/mip/small/solve.ts';
import { solveMip } from '../../src/lp/mip/solve.ts';
import { RowBuilder } from '../../src/lp/row-builder.ts';
import { dice } from '../numerics/families.js';
import { runs } from '../support/properties.js';
import { seeds } from '../support/random-network.js';
import { lp } from '../support/solve.js';

const EXACT = { relativeGap: 1e-9, nodeLimit: Infinity, deadline: Infinity, watch() {} };

/** Rows around a hidden point, which misses an equation now and then. */
function randomProgram(seed) {
  const { whole, decimal, chance, pick, some } = dice(seedrandom(`small ${seed}`));
  const number = chance(0.5) ? whole : decimal;
  const ranges = [
    [0, 1, 1],
    [0, 1, 1],
    ...some(0, 1, () => [-2, 4, 1]),
    ...some(0, 1, () => [0, 3, 0]),
  ];
  const columns = some(8, 24, () => pick(ranges)).map(([lower, upper, integer]) => ({
    ...{ lower, upper, integer },
    cost: number(-20, 20),
    hidden: whole(lower, upper),
  }));
  const rows = new RowBuilder();
  some(2, 6, () => {
    const entries = columns.map(() => (chance(0.6) ? number(-4, 12) : 0));
    const sum = entries.reduce((total, entry, j) => total + entry * columns[j].hidden, 0);
    entries.forEach((entry, j) => rows.entry(j, entry));
    const hasSlack = chance(0.3);
    if (hasSlack) rows.entry(columns.length, -whole(1, 3));
    if (hasSlack)
      columns.push({ lower: 0, upper: Infinity, integer: 0, cost: whole(1, 9), hidden: 0 });
    const side = sum + (chance(0.1) ? 0.5 : 0);
    const isEquation = number === whole && chance(0.2);
    rows.endRow(
      ...(isEquation
        ? [side, side]
        : pick([
            [-Infinity, side],
            [side - 3, side + 2],
          ])),
    );
  });
  const [cost, lower, upper] = ['cost', 'lower', 'upper'].map((field) =>
    Float64Array.from(columns, (column) => column[field]),
  );
  const integer = Int32Array.from(columns, (column) => column.integer);
  return { ...rows.finish(), columns: columns.length, cost, lower, upper, integer, offset: 0 };
}

it('encloses the optimum at any effort, and meets it without a limit', () => {
  const seen = { optimal: 0, infeasible: 0, unproven: 0 };
  const property = (seed) => {
    const program = randomProgram(seed);
    const expected = solveMip(program, lp, EXACT, 'trusted');
    const optimum = expected.best?.objective ?? Infinity;
    for (const effort of [1, 5e4, Infinity]) {
      const { status, bound, best } = solveSmall(program, lp, effort);
      seen[status]++;
      expect(bound).toBeLessThanOrEqual(optimum + 1e-7);
      if (status !== 'unproven' || effort === Infinity) expect(status).toBe(expected.status);
      if (status === 'optimal') expect(best.objective).toBeCloseTo(optimum, 5);
      if (!best) continue;
      expect(isFeasible(program, best.values, 1e-8)).toBe(true);
      expect(best.values.every((v, j) => !program.integer[j] || Number.isInteger(v))).toBe(true);
    }
  };
  fc.assert(fc.property(seeds, property), { numRuns: runs(60) });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(2);
});

it('takes few nodes for its effort where they are tiny and never end', () => {
  const rows = new RowBuilder();
  [2, -2, 1].forEach((entry, j) => rows.entry(j, entry));
  rows.endRow(1, 1);
  const program = {
    ...rows.finish(),
    ...{ columns: 3, offset: 0, integer: Int32Array.of(1, 1, 0), cost: Float64Array.of(0, 0, 3) },
    ...{ lower: new Float64Array(3), upper: Float64Array.of(1e6, 1e6, Infinity) },
  };
  expect(solveSmall(program, lp, 1e6).nodes).toBeLessThan(1000);
  const { status, best } = solveSmall(program, lp, Infinity);
  expect(status).toBe('optimal');
  expect(best.objective).toBeCloseTo(3, 9);
});
