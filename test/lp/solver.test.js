import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { Certifier } from '../../src/lp/certificate.ts';
import { HighsLpSolver } from '../../src/lp/highs/lp.ts';
import { highs, loadHighs, withModel } from '../../src/lp/highs/runtime.ts';
import { LpFailure } from '../../src/lp/program.ts';
import { programAsMps } from '../../src/lp/reproducer.ts';
import { CertifiedSolver } from '../../src/lp/solver.ts';
import { runs } from '../support/properties.js';
import { descriptions, programOf, small } from './programs.js';

beforeAll(() => loadHighs());

const programs = descriptions.map(([columns, rows]) => programOf(columns, rows));

function plainHighs(program) {
  return withModel(program, {}, (model) => {
    model.options.set({ presolve: 'off', simplex_strategy: 4 });
    const status = { 7: 'optimal', 8: 'infeasible', 10: 'unbounded' }[model.run().modelStatus];
    return { status, objective: model.getObjectiveValue() };
  });
}

describe('the LP solvers', () => {
  it('agree with plain HiGHS from any start, and the simplex settles nearly all bounded programs', () => {
    const seen = { optimal: 0, infeasible: 0, unbounded: 0 };
    let boundedFallbacks = 0;
    const retrying = new HighsLpSolver();
    const solver = new CertifiedSolver({
      solve(program) {
        const result = retrying.solve(program);
        if (result.status !== 'unbounded') boundedFallbacks++;
        return result;
      },
    });
    fc.assert(
      fc.property(programs, fc.array(small(-14, 14)), (program, start) => {
        const expected = plainHighs(program);
        fc.pre(expected.status !== undefined);
        seen[expected.status]++;
        for (const each of [solver, retrying]) {
          const result = each.solve(program, Int32Array.from(start));
          expect(result.status).toBe(expected.status);
          if (result.status === 'optimal') expect(result.bound).toBeCloseTo(expected.objective, 6);
        }
      }),
      { numRuns: runs(1000) },
    );
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(50);
    expect(boundedFallbacks).toBeLessThan(10);
  });

  it('fail with the program attached when nothing can be certified', () => {
    const program = programOf([{ cost: NaN, range: [0, 1] }], [{ entries: [1], range: [1, 1] }]);
    expect(() => new CertifiedSolver(new HighsLpSolver()).solve(program)).toThrow(LpFailure);
  });
});

describe('a certificate', () => {
  // Minimise x + 2y with x + y ≥ 1: the optimum is (1, 0) with dual 1.
  const columns = [1, 2].map((cost) => ({ cost, range: [0, 5] }));
  const program = programOf(columns, [{ entries: [1, 1], range: [1, Infinity] }]);
  const check = (values, dual) =>
    new Certifier().optimal(program, {
      values: Float64Array.from(values),
      rowDuals: Float64Array.of(dual),
      basis: [],
    });

  it('accepts the optimum, and takes the rounding off its bound', () => {
    const { bound, error } = check([1, 0], 1);
    expect(bound).toBeLessThan(1);
    expect(bound + error).toBe(1);
    expect(error).toBeLessThan(1e-13);
  });
  it('rejects a worse point', () => expect(check([0, 1], 2)).toBeUndefined());
  it('rejects an infeasible point', () => expect(check([0, 0], 0)).toBeUndefined());
  it('rejects a dual of the wrong sign', () => expect(check([1, 0], -1)).toBeUndefined());
  it('rejects a ray of a feasible program', () => {
    expect(new Certifier().infeasible(program, Float64Array.of(1))).toBeUndefined();
  });
});

it('a reproducer reads back as the same program', () => {
  fc.assert(
    fc.property(programs, (program) => {
      const expected = plainHighs(program);
      fc.pre(expected.status === 'optimal');
      const objective = highs().withModel(
        { format: 'mps', data: programAsMps(program) },
        (model) => {
          model.run();
          return model.getObjectiveValue();
        },
      );
      expect(objective).toBeCloseTo(expected.objective, 6);
    }),
    { numRuns: runs(50) },
  );
});
