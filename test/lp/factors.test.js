/** The simplex on programs large enough for a nucleus, sparse or dense, and with what it keeps between solves. */
import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { expect, it } from 'vitest';
import { HighsLpSolver } from '../../src/lp/highs/lp.ts';
import { Columns } from '../../src/lp/simplex/columns.ts';
import { Factoriser } from '../../src/lp/simplex/factoriser.ts';
import { Factors } from '../../src/lp/simplex/factors.ts';
import { Inverse } from '../../src/lp/simplex/inverse.ts';
import { CertifiedSolver } from '../../src/lp/solver.ts';
import { dice } from '../numerics/families.js';
import { runs } from '../support/properties.js';
import { seeds } from '../support/random-network.js';
import '../support/solve.js';
import { programOf } from './programs.js';

const densities = fc.constantFrom(0.03, 0.06, 0.15, 0.6);
const simplexAlone = () =>
  new CertifiedSolver({ solve: () => expect.unreachable('the simplex gave up') });

/** Entries of ±1 cancel exactly, as they do in networks. `move` gives it other sides that a point meets. */
function randomProgram(seed, density) {
  const { whole, decimal, chance, pick, some } = dice(seedrandom(String(seed)));
  const [rows, isWhole] = [whole(25, 60), chance(0.5)];
  const columns = some(2 * rows, 2 * rows, () => ({ cost: decimal(-2, 9), range: [0, 5] }));
  const entry = () => (!chance(density) ? 0 : isWhole ? pick([1, -1]) : decimal(-4, 4));
  const table = some(rows, rows, () => ({ entries: columns.map(entry), range: [0, 0] }));
  const program = programOf(columns, table);
  program.matrix.revision = 1;
  const point = columns.map(() => whole(0, 3));
  const move = () => {
    some(3, 3, () => (point[whole(0, point.length - 1)] = whole(0, 5)));
    const sides = Float64Array.from(table, ({ entries }) =>
      entries.reduce((sum, value, j) => sum + value * point[j], 0),
    );
    return { ...program, rowLower: sides, rowUpper: sides };
  };
  return { program, move, chance };
}

it('factors any list of variables into a basis and its inverse', () => {
  const property = (seed, density, share) => {
    const { program, chance } = randomProgram(seed, density);
    const { rows } = program;
    const [columns, factors] = [new Columns(1), new Factors()];
    const factoriser = new Factoriser(columns, factors);
    columns.load(program);
    const listed = Int32Array.from({ length: 3 * rows }, (_, j) => j).filter((j) =>
      chance(j < 2 * rows ? share : 0.1),
    );
    expect(factoriser.factorise(program.matrix, listed)).toBe(true);
    const head = factoriser.head.slice(0, rows);
    expect(new Set(head).size).toBe(rows);
    let worst = 0;
    head.forEach((variable, place) => {
      const [column, row] = [new Float64Array(rows), new Float64Array(rows)];
      columns.addTo(column, variable, 1);
      factors.row(place, 1, row);
      worst = Math.max(worst, Math.abs(row.reduce((sum, value, i) => sum + value * column[i], -1)));
      factors.solve(column);
      column[place]--;
      worst = Math.max(worst, ...column.map(Math.abs));
    });
    expect(worst).toBeLessThan(1e-6);
  };
  fc.assert(fc.property(seeds, densities, fc.constantFrom(0.2, 0.5, 0.9), property), {
    numRuns: runs(200),
  });
});

it('follows moving sides to the optima of HiGHS, with the inverse that a dense basis keeps', () => {
  let kept = 0;
  const property = (seed, density) => {
    const { move } = randomProgram(seed, density);
    const [solver, inverse] = [simplexAlone(), new Inverse()];
    for (let step = 0, basis; step < 6; step++) {
      const program = move();
      if (basis && inverse.fits(basis)) kept++;
      const result = solver.solve(program, basis, inverse);
      expect(result.bound).toBeCloseTo(new HighsLpSolver().solve(program).objective, 6);
      basis = result.basis;
    }
  };
  fc.assert(fc.property(seeds, densities, property), { numRuns: runs(30) });
  expect(kept).toBeGreaterThan(20);
});

it('gives the same bits whether or not it has just factorised the start', () => {
  const property = (seed, density) => {
    const { move } = randomProgram(seed, density);
    const used = simplexAlone();
    const { basis } = used.solve(move());
    for (const program of [move(), move(), move()]) {
      const [warm, fresh] = [used, simplexAlone()].map((solver) => solver.solve(program, basis));
      expect([warm.bound, warm.pivots, warm.basis]).toEqual([
        fresh.bound,
        fresh.pivots,
        fresh.basis,
      ]);
    }
  };
  fc.assert(fc.property(seeds, densities, property), { numRuns: runs(40) });
});
