import { afterEach, expect, it, vi } from 'vitest';
import { ModelBuilder } from '../../../src/api/builder.ts';
import { Descents } from '../../../src/benders/integer/descents.ts';
import { singleCriterion } from '../../../src/problem/criterion.ts';
import { problemOf } from '../../general/random-model.js';
import { toBuilder } from '../../numerics/plain-model.js';
import { runs } from '../../support/properties.js';
import { solve } from '../../support/solve.js';
import { hardMaster } from './families.js';

const COST = singleCriterion(0, 1);
const problemAt = (seed) => problemOf(toBuilder(hardMaster(seed), ModelBuilder));

afterEach(() => vi.restoreAllMocks());

it('descents keep the optimum, even from a poor cutoff', () => {
  const split = vi.spyOn(Descents.prototype, 'split');
  const scout = vi.spyOn(Descents.prototype, 'scout');
  for (let seed = 0; seed < runs(4); seed++) {
    const problem = problemAt(seed);
    const tail = seed % 4 === 2 ? { weights: [0.5], level: 0.7 } : undefined;
    const isPoor = seed % 2 === 1;
    if (isPoor) scout.mockImplementation(() => {});
    else scout.mockReset();
    const found = solve(problem, COST, { tail, without: isPoor ? ['heuristics'] : [] });
    const expected = solve(problem, COST, { tail, method: 'monolithic' });
    expect(found.status).toBe('optimal');
    expect(found.objective).toBeCloseTo(expected.objective, 5);
    for (const { bound } of found.trace) expect(bound).toBeLessThan(expected.objective + 1e-6);
  }
  expect(split.mock.results.filter(({ value }) => value).length).toBeGreaterThan(20);
});

it('their nodes count towards the limit', () => {
  const problem = problemAt(0);
  const whole = solve(problem, COST);
  const nodeLimit = Math.floor(whole.statistics.nodes / 2);
  const { status, statistics, bound } = solve(problem, COST, { nodeLimit });
  expect([status, statistics.nodes]).toEqual(['node-limit', nodeLimit]);
  expect(bound).toBeLessThan(whole.objective);
});
