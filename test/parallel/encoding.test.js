import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode } from '../../src/parallel/encoding.js';
import { runs } from '../support/properties.js';

test('any plain data comes back exactly', () => {
  const key = fc.constantFrom('a', '$', '$$', '$a', 'values', '__proto__');
  const values = [fc.double(), fc.string(), fc.boolean(), fc.constant(null), fc.float64Array()];
  const plain = fc.anything({ key, values: [...values, fc.int32Array()] });
  fc.assert(
    fc.property(plain, (value) => void expect(decode(encode(value))).toStrictEqual(value)),
    { numRuns: runs(500) },
  );
});

test('infinities are written out, and data that looks like them stays data', () => {
  const value = [Infinity, -Infinity, { $: 'Infinity' }, undefined];
  const text = '[{"$":"Infinity"},{"$":"-Infinity"},{"$$":"Infinity"},{"$":"undefined"}]';
  expect(encode(value)).toBe(text);
  expect(decode(text)).toStrictEqual(value);
});

test('what is not plain data is refused, not dropped', () => {
  expect(() => encode({ sampler() {} })).toThrow('not plain data');
  expect(() => encode(new Map([[1, 2]]))).toThrow('not plain data');
  expect(() => decode('{"$":"Function","values":[]}')).toThrow('unknown tag');
});
