import { describe, expect, it } from 'vitest';
import { faultsOf } from '../../bench/compare/check.js';
import { ratioCell, summarise } from '../../bench/compare/summary.js';

const LIMIT = 60;
const solved = (seconds, value = 100, bound = value) => ({
  status: 'optimal',
  seconds,
  value,
  bound,
});
const stopped = (value, bound) => ({ status: 'time-limit', seconds: LIMIT, value, bound });
const ended = (status) => ({ status, seconds: 1, value: null, bound: null });

describe('a family’s cells', () => {
  it.each([
    [[solved(9), solved(1), solved(2)], 3, '2.0', '0.00%'],
    [[solved(1), stopped(100, 50), solved(20)], 2, '20 (1 at the limit)', '0.00%'],
    [[solved(1), stopped(100, 50), stopped(-100, -120)], 1, '> 60 (2 at the limit)', '20%'],
    [[stopped(null, 1), stopped(null, 1), solved(1)], 1, '> 60 (2 at the limit)', 'no design'],
    [[stopped(null, 1), stopped(5, null), solved(1)], 1, '> 60 (2 at the limit)', 'no bound'],
    [[ended('failed'), ended('stalled'), solved(1)], 1, '> 60 (1 failed, 1 stalled)', 'no design'],
  ])('give medians, with an unsolved run at the limit: %#', (runs, count, time, gap) => {
    expect(summarise(runs, LIMIT)).toMatchObject({ solved: count, time, gap });
  });

  it.each([
    [solved(30), solved(2), '15×'],
    [stopped(1, 0), solved(2), '> 30×'],
    [solved(30), stopped(1, 0), '< 0.50×'],
    [stopped(1, 0), stopped(1, 0), '–'],
  ])('mark a ratio that is only a bound: %#', (baseline, ours, cell) => {
    expect(ratioCell(summarise([baseline], LIMIT), summarise([ours], LIMIT))).toBe(cell);
  });
});

describe('the check of answers', () => {
  const faults = (runs, published) =>
    faultsOf({ name: 'case', published: () => published }, new Map(Object.entries(runs)), 1e-4);

  it('accepts bounds that stay below every value, but for rounding', () => {
    const runs = { a: solved(1), b: stopped(120, 100.00001), c: ended('failed') };
    expect(faults(runs)).toEqual([]);
  });

  it.each([
    [stopped(120, 100.01), 'case: the bound 100.01 of b passes the value 100 of a'],
    [ended('infeasible'), 'case: the bound Infinity of b passes the value 100 of a'],
    [ended('unbounded'), 'case: the bound 100 of a passes the value -Infinity of b'],
  ])('finds a contradiction: %#', (b, fault) => {
    expect(faults({ a: solved(1), b })).toEqual([fault]);
  });

  it.each([
    [solved(1, 100.009), 0],
    [solved(1, 100.02), 1],
    [solved(1, 89.995), 1],
    [solved(1, 95), 0],
    [stopped(150, 10), 0],
  ])('allows an optimum the gap above a published range, and no more: %#', (run, count) => {
    expect(faults({ run }, { least: 90, most: 100, accuracy: 1e-6 })).toHaveLength(count);
  });
});
