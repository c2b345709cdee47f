import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { betaQuantile } from '../../src/problem/beta.ts';
import { normalCdf, normalQuantile, standardNormalQuantile } from '../../src/problem/normal.ts';
import { studentQuantile } from '../../src/problem/student.ts';
import { runs } from '../support/properties.js';

/** Rows of arguments and then the value, from reference.py beside it. */
const REFERENCE = JSON.parse(
  readFileSync(new URL('../fixtures/distributions/reference.json', import.meta.url), 'utf8'),
);

const relativeError = (value, exact) => (value === exact ? 0 : Math.abs(value / exact - 1));
const powersOfTen = (min, max) => fc.double({ min, max, noNaN: true }).map((power) => 10 ** power);

it.each([
  ['normalCdf', 2e-15, normalCdf],
  ['normalQuantile', 1e-15, standardNormalQuantile],
  ['studentQuantile', 2e-14, studentQuantile],
  ['betaQuantile', 5e-14, betaQuantile],
])('%s is within %d of 40-digit arithmetic', (name, tolerance, compute) => {
  const rows = REFERENCE[name];
  const isClose = (row) => relativeError(compute(...row.slice(0, -1)), row.at(-1)) <= tolerance;
  expect(rows.length).toBeGreaterThan(50);
  expect(rows.filter((row) => !isClose(row))).toEqual([]);
});

describe('the normal distribution', () => {
  it('has a cdf that undoes its quantile', () => {
    const property = fc.property(powersOfTen(-300, 0), (p) => {
      expect(relativeError(normalCdf(standardNormalQuantile(p)), p)).toBeLessThan(2e-12);
    });
    fc.assert(property, { numRuns: runs(500) });
  });

  it('reaches its ends', () => {
    const quantiles = [0, 0.5, 1, -0.1, 1.1, NaN].map(standardNormalQuantile);
    expect(quantiles).toEqual([-Infinity, 0, Infinity, NaN, NaN, NaN]);
    const shares = [-Infinity, -1e200, 0, 1e200, Infinity, NaN].map((z) => normalCdf(z));
    expect(shares).toEqual([0, 0, 0.5, 1, 1, NaN]);
    expect(normalCdf(7, 3, 2)).toBe(normalCdf(2));
  });

  it.each([
    [1.1641532182693481e-10, -6.33795775455379],
    [1e-12, -7.034486910047836],
    [3.3333333333333334e-8, -5.399930641314529],
    [0.000014285714285714287, -4.184563729557203],
    [0.01, -2.3263478740408408],
    [0.3, -0.5244005127080409],
    [0.75, 0.6744897501960818],
    [0.9999999998835847, 6.33795775455379],
  ])('keeps the draw at the share %d that saved studies rest on', (share, draw) => {
    expect(relativeError(normalQuantile(share, 0, 1), draw)).toBeLessThan(1e-15);
  });

  it('draws a finite number at the least share, the mean without spread, and NaN with a negative one', () => {
    expect(normalQuantile(1e-300, 0, 1)).toBe(standardNormalQuantile(1e-300));
    expect([normalQuantile(1, 5, 0), normalQuantile(0.3, 5, -1)]).toEqual([5, NaN]);
  });
});

describe("Student's quantile", () => {
  it('is that of Cauchy at one degree of freedom, on both sides', () => {
    const property = fc.property(powersOfTen(-15, -0.5), (p) => {
      expect(relativeError(studentQuantile(p, 1), -1 / Math.tan(Math.PI * p))).toBeLessThan(2e-14);
    });
    fc.assert(property, { numRuns: runs(200) });
  });

  it('reaches its ends', () => {
    expect([0, 0.5, 1].map((p) => studentQuantile(p, 3))).toEqual([-Infinity, 0, Infinity]);
    expect(studentQuantile(0.975, Infinity)).toBe(standardNormalQuantile(0.975));
    expect([0, -1, NaN].map((freedom) => studentQuantile(0.9, freedom))).toEqual([NaN, NaN, NaN]);
  });
});

describe('the beta quantile', () => {
  it('has the closed forms of a shape of 1', () => {
    const property = fc.property(powersOfTen(-16, -0.31), powersOfTen(-1, 9), (p, shape) => {
      const [low, high] = [p ** (1 / shape), -Math.expm1(Math.log1p(-p) / shape)];
      expect(relativeError(betaQuantile(p, shape, 1), low)).toBeLessThan(5e-13);
      expect(relativeError(betaQuantile(p, 1, shape), high)).toBeLessThan(5e-13);
    });
    fc.assert(property, { numRuns: runs(500) });
  });

  it('takes the tiny shapes of a weighted failure rate that is all but 0 or 1', () => {
    for (const tiny of [1e-6, 1e-13, 1e-200]) {
      expect([betaQuantile(0.025, tiny, 1001), betaQuantile(0.975, 1001, tiny)]).toEqual([0, 1]);
    }
  });

  it('reaches its ends', () => {
    expect([0, 1, 2, NaN].map((p) => betaQuantile(p, 2, 3))).toEqual([0, 1, NaN, NaN]);
    expect(betaQuantile(0.5, 0, 1)).toBeNaN();
  });
});
