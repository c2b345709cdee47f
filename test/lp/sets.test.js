/** The simplex for programs with sets, against HiGHS. */
import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { expect, it } from 'vitest';
import { loadLpSolver } from '../../src/lp/solver.ts';
import { runs } from '../support/properties.js';
import { seeds } from '../support/random-network.js';
import { programOf } from './programs.js';

const [lp, highs] = [await loadLpSolver(), await loadLpSolver({ highsOnly: true })];

/** Every other program has small whole numbers, and so many ties. */
function randomProgram(seed) {
  const random = seedrandom(String(seed));
  const upTo = (most) => Math.floor(random() * (most + 1));
  const number = (most) => (seed % 2 ? upTo(most) : most * random());
  const sizes = Array.from({ length: upTo(30) }, () => 3 + upTo(5));
  const setOf = sizes.flatMap((size, set) => Array(size).fill(set)).concat(Array(upTo(5)).fill(-1));
  const columns = setOf.map(() => ({
    cost: number(6) - 1,
    range: [0, [1, 1, 0.5, 0.25 + number(3) / 4][upTo(3)]],
  }));
  const links = Array.from({ length: upTo(10) }, () => {
    const entries = setOf.map(() => (random() < 0.25 ? number(4) - 1 : 0));
    const middle = entries.reduce((sum, entry, j) => sum + entry / (sizes[setOf[j]] ?? 4), 0);
    const most = Math.round(middle) + number(3) - 1.5;
    return { entries, range: [[-Infinity, most, most - 1][upTo(2)], most] };
  });
  const sets = sizes.map((_, set) => ({
    entries: setOf.map((own) => Number(own === set)),
    range: [1, 1],
  }));
  const program = { ...programOf(columns, [...links, ...sets]), sets: sizes.length };
  const prices = Float64Array.from(links, () => (random() < 0.4 ? 0 : number(8) - 4));
  return { program, prices };
}

const forAll = (check, count) => fc.assert(fc.property(seeds, check), { numRuns: runs(count) });

it('reaches the optimum, or proves that there is none, from any prices', () => {
  const seen = { optimal: 0, infeasible: 0, declined: 0 };
  forAll((seed) => {
    const { program, prices } = randomProgram(seed);
    if (program.columns === 0) return;
    const result = lp.solveSets(program, prices);
    seen[result?.status ?? 'declined']++;
    if (!result) return;
    const expected = highs.solve(program);
    expect(result.status).toBe(expected.status);
    if (result.status === 'optimal') expect(result.objective).toBeCloseTo(expected.objective, 7);
  }, 600);
  expect(seen.optimal).toBeGreaterThan(300);
  expect(seen.infeasible).toBeGreaterThan(20);
  expect(seen.declined).toBeLessThan(0.01 * seen.optimal);
});

it('stops where a price would leave its reach, and can go on from there', () => {
  let stops = 0;
  forAll((seed) => {
    const { program, prices } = randomProgram(seed);
    const reach = prices.map(() => 0.5);
    const result = lp.solveSets(program, prices, reach);
    if (result?.status !== 'out-of-reach') return;
    stops++;
    const reached = result.rowDuals.slice(0, prices.length);
    const moves = reached.map((price, row) => Math.abs(price - prices[row]));
    expect(Math.max(...moves)).toBeCloseTo(0.5, 9);
    const [rest, expected] = [lp.solveSets(program, reached), highs.solve(program)];
    if (rest?.status === 'optimal') expect(rest.objective).toBeCloseTo(expected.objective, 7);
  }, 200);
  expect(stops).toBeGreaterThan(50);
});
