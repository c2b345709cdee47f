/** The LP solvers and presolve against exact arithmetic. */
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { Certifier } from '../../src/lp/certificate.ts';
import { HighsLpSolver } from '../../src/lp/highs/lp.ts';
import { loadHighs } from '../../src/lp/highs/runtime.ts';
import { solvePrecisely } from '../../src/lp/precise/solve.ts';
import { presolve } from '../../src/lp/presolve/presolve.ts';
import { CertifiedSolver } from '../../src/lp/solver.ts';
import { solveExactly } from '../support/exact.js';
import { runs } from '../support/properties.js';
import { descriptions, programOf, small } from './programs.js';

beforeAll(() => loadHighs());

const numRuns = runs(360);
const factors = fc.infiniteStream(
  fc.oneof(
    fc.constant(1),
    small(-6, 12).map((power) => 10 ** power),
  ),
);

function rescaled([columns, rows], stream) {
  const next = () => stream.next().value;
  const [value, units] = [next(), columns.map(next)];
  const program = programOf(
    columns.map(({ cost, range }, j) => ({
      cost: cost * units[j] * value,
      range: range.map((v) => v / units[j]),
    })),
    rows.map(({ entries, range }) => {
      const factor = next();
      return {
        entries: entries.map((v, j) => v * factor * units[j]),
        range: range.map((v) => v * factor),
      };
    }),
  );
  return { program, value };
}

const EXTREMES = {
  'any units': (column) => column,
  'far bounds': ({ cost, range }) => ({
    cost,
    range: range.map((v) => Math.max(-1e12, Math.min(1e12, v))),
  }),
  'prohibitive costs': ({ cost, range }) => ({
    cost: cost > 1 && range[0] === 0 ? 10 ** (7 * cost - 1) : cost,
    range,
  }),
};

describe.each([
  ['the small simplex', (program) => new CertifiedSolver(new HighsLpSolver()).solve(program)],
  ['HiGHS', (program) => new HighsLpSolver().solve(program)],
])('%s, with its certificate, is exact', (_, solve) => {
  it.each(Object.keys(EXTREMES))('with %s', (name) => {
    const seen = new Set();
    const property = ([plain, rows], stream) => {
      const columns = plain.map(EXTREMES[name]);
      const exact = solveExactly(columns, rows);
      const { program, value } =
        name === 'any units'
          ? rescaled([columns, rows], stream)
          : { program: programOf(columns, rows), value: 1 };
      const result = solve(program);
      seen.add(exact.status);
      expect(result.status).toBe(exact.status);
      if (exact.status !== 'optimal') return;
      const size = 1 + Math.abs(exact.value);
      expect(result.bound / value).toBeLessThanOrEqual(exact.value + 1e-12 * size);
      expect(result.bound / value).toBeGreaterThan(exact.value - 1e-6 * size);
    };
    fc.assert(fc.property(descriptions, factors, property), { numRuns });
    expect([...seen]).toEqual(expect.arrayContaining(['optimal', 'infeasible']));
  });
});

it('the wide simplex is exact by itself, from any start', () => {
  const property = ([columns, rows], start) => {
    const exact = solveExactly(columns, rows);
    const result = solvePrecisely(programOf(columns, rows), { basis: Int32Array.from(start) }, 500);
    expect(result.status).toBe(exact.status);
    if (exact.status === 'optimal') expect(result.bound).toBeCloseTo(exact.value, 8);
  };
  fc.assert(fc.property(descriptions, fc.array(small(-14, 14)), property), { numRuns });
});

it.each([1e9, Infinity])(
  'a certificate does not take a small slope towards %d for rounding',
  (most) => {
    const program = programOf([{ cost: -1e-12, range: [0, most] }], []);
    const origin = { values: Float64Array.of(0), rowDuals: new Float64Array(0), basis: [] };
    expect(new Certifier().optimal(program, origin)).toBeUndefined();
  },
);

it('presolve keeps exactly the whole points, and tightens some programs', () => {
  const entry = fc.oneof(small(-6, 6), fc.constantFrom(0, 0.5, -1e6, 1e6));
  const row = fc.record({
    entries: fc.array(entry, { minLength: 3, maxLength: 3 }),
    range: fc
      .tuple(small(-4, 9), small(0, 2))
      .map(([side, kind]) => [kind === 1 ? -Infinity : side, kind === 2 ? Infinity : side]),
  });
  const columns = [
    [0, 1],
    [-1, 1],
    [0, 4],
  ].map((range) => ({ cost: 0, range }));
  const points = [0, 1].flatMap((a) =>
    [-1, 0, 1].flatMap((b) => [0, 1, 2, 3, 4].map((c) => [a, b, c])),
  );
  const holds = ({ lower, upper, rowLower, rowUpper, matrix: { starts, indices, values } }, x) =>
    x.every((value, j) => lower[j] <= value && value <= upper[j]) &&
    rowLower.every((least, r) => {
      let sum = 0;
      for (let k = starts[r]; k < starts[r + 1]; k++) sum += values[k] * x[indices[k]];
      return sum >= least - 1e-6 && sum <= rowUpper[r] + 1e-6;
    });
  const seen = { empty: 0, bigM: 0 };
  const property = (rows, isLastWhole) => {
    const [before, after] = [programOf(columns, rows), programOf(columns, rows)];
    const isEmpty = !presolve(after, [true, true, isLastWhole]);
    const kept = isEmpty ? [] : points.filter((x) => holds(after, x));
    expect(kept).toEqual(points.filter((x) => holds(before, x)));
    if (isEmpty) seen.empty++;
    else if (after.matrix.values.some((value, k) => value !== before.matrix.values[k])) seen.bigM++;
  };
  fc.assert(fc.property(fc.array(row, { minLength: 1, maxLength: 2 }), fc.boolean(), property), {
    numRuns: 10 * numRuns,
  });
  expect(Math.min(seen.empty, seen.bigM)).toBeGreaterThan(10);
});
