/** Rounded rows and mixed cuts, against every whole point of small boxes, in any units. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CutPool } from '../../src/benders/cut-pool.ts';
import { Mixer } from '../../src/benders/cuts/mixing.ts';
import { roundRow } from '../../src/benders/cuts/row-rounding.ts';
import { valueAt } from '../../src/problem/cut-sum.ts';
import { runs } from '../support/properties.js';

const SIZE = 5;
const list = (item) => fc.array(item, { minLength: SIZE, maxLength: SIZE });
const BINARY = { integer: true, lower: 0, upper: 1 };
const kinds = list(
  fc.constantFrom(
    ...[BINARY, BINARY, BINARY, BINARY],
    { integer: true, lower: -1, upper: 2 },
    { integer: true, lower: 0, upper: Infinity },
    { integer: false, lower: 0, upper: 2.5 },
    { integer: false, lower: -Infinity, upper: 1 },
  ),
);
const shares = list(fc.constantFrom(0, 0, 0.1, 0.3, 0.5, 0.8, 0.97, 1));
const slopes = list(
  fc.oneof(
    fc.constant(0),
    fc.integer({ min: -90, max: 20 }).map((n) => n / 10),
  ),
);
const unit = fc.constantFrom(1, 1, 1e-6, 3e-3, 7e4, 1e12);

const stageOf = (variables) => ({
  names: variables.map((_, j) => `x${j}`),
  integer: variables.map(({ integer }) => integer),
  lower: Float64Array.from(variables, ({ lower }) => lower),
  upper: Float64Array.from(variables, ({ upper }) => upper),
});
const reach = ({ lower, upper }) => [Math.max(lower, -3), Math.min(upper, 4)];
const pointAt = (variables, at) =>
  Float64Array.from(variables.map(reach), ([least, most], j) => least + at[j] * (most - least));
const affine = (constant, gradient, factor = 1) => ({
  constant: constant * factor,
  gradient: Float64Array.from(gradient, (slope) => slope * factor),
});

/** Integers take every value within reach, and the others a few. */
function wholePoints(variables) {
  return variables.reduce(
    (points, variable) => {
      const [least, most] = reach(variable);
      const steps = variable.integer ? most - least : 3;
      const values = Array.from(
        { length: steps + 1 },
        (_, k) => least + (k * (most - least)) / steps,
      );
      return points.flatMap((point) => values.map((value) => [...point, value]));
    },
    [[]],
  );
}

describe('a rounded row', () => {
  it('cuts off its point, and no whole point that meets the row', () => {
    let found = 0;
    const property = (variables, at, gradient, factor) => {
      const x = pointAt(variables, at);
      const row = affine(-valueAt(affine(0, gradient), x), gradient, factor);
      const rounded = roundRow(row, x, stageOf(variables));
      if (!rounded) return;
      found++;
      expect(valueAt(rounded.cut, x)).toBeGreaterThan(0);
      const meeting = wholePoints(variables).filter(
        (point) => valueAt(row, point) <= 1e-9 * factor,
      );
      expect(meeting.filter((point) => valueAt(rounded.cut, point) > 1e-9)).toEqual([]);
    };
    fc.assert(fc.property(kinds, shares, slopes, unit, property), { numRuns: runs(1500) });
    expect(found).toBeGreaterThan(300);
  });

  it('counts the facilities that a demand needs', () => {
    const stage = stageOf([BINARY, BINARY, BINARY]);
    const { cut } = roundRow(affine(13, [-10, -10, -10]), Float64Array.of(0.45, 0.45, 0.4), stage);
    expect(cut).toEqual(affine(2, [-1, -1, -1]));
  });

  it('keeps a design that misses the row by no more than rounding', () => {
    const stage = stageOf([BINARY, BINARY, BINARY]);
    const rounded = roundRow(
      affine(10 + 5e-8, [-10, -10, -10]),
      Float64Array.of(0.5, 0.5, 0),
      stage,
    );
    expect(rounded).toBeUndefined();
  });
});

describe('a mixed cut', () => {
  const pooled = (cuts) => {
    const pool = new CutPool(1, cuts[0].gradient.length, 1);
    return cuts.map((cut) => pool.add(cut, 0, [1]));
  };
  const highest = (cuts, x) => Math.max(...cuts.map((cut) => valueAt(cut, x)));

  it('lies above its sources at its point, and at no whole point', () => {
    let found = 0;
    const sources = fc.array(fc.tuple(fc.integer({ min: -2, max: 9 }), slopes), {
      minLength: 2,
      maxLength: 6,
    });
    const property = (variables, at, given, floor, factor) => {
      const x = pointAt(variables, at);
      const cuts = pooled(
        [...given, [floor, at.map(() => 0)]].map(([top, gradient]) =>
          affine(top, gradient, factor),
        ),
      );
      const mixed = new Mixer(stageOf(variables)).mix(cuts, x, highest(cuts, x) + 1e-6 * factor);
      if (!mixed) return;
      found++;
      expect(valueAt(mixed.cut, x)).toBeGreaterThan(highest(cuts, x));
      const isAbove = (point) => valueAt(mixed.cut, point) > highest(cuts, point) + 1e-12 * factor;
      expect(wholePoints(variables).filter(isAbove)).toEqual([]);
    };
    fc.assert(
      fc.property(kinds, shares, sources, fc.integer({ min: -5, max: 2 }), unit, property),
      { numRuns: runs(1500) },
    );
    expect(found).toBeGreaterThan(100);
  });

  it('lets the second worst path take over when the worst is guarded', () => {
    const cuts = pooled([affine(10, [-10, 0]), affine(6, [0, -6])]);
    const { cut } = new Mixer(stageOf([BINARY, BINARY])).mix(cuts, Float64Array.of(0.6, 0.2), 4.8);
    expect([cut.constant, ...cut.gradient]).toEqual([10, -4, -6].map((n) => expect.closeTo(n, 10)));
  });
});
