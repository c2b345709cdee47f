import fc from 'fast-check';
import { expect, it } from 'vitest';
import { outlineJson } from '../../src/io/json-outline.js';
import { runs } from '../support/properties.js';

const LONGEST = 3;

function outlineOf(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (!Array.isArray(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, outlineOf(item)]));
  }
  const isPlain = value.every((item) => typeof item !== 'object' || item === null);
  return value.length > (isPlain ? 16 : LONGEST) ? new Array(value.length) : value.map(outlineOf);
}

it('keeps all but the items of long lists', () => {
  fc.assert(
    fc.property(fc.json({ maxDepth: 4 }), (text) => {
      expect(outlineJson(text, LONGEST, 32)).toStrictEqual(outlineOf(JSON.parse(text)));
    }),
    { numRuns: runs(500) },
  );
  const text = JSON.stringify({ a: Array(17).fill('],\\"'), b: Array(4).fill({ c: [[1]] }) });
  expect(outlineJson(text, LONGEST, 32)).toStrictEqual({ a: new Array(17), b: new Array(4) });
});

it.each(['{"a": ]]', '[[[1]]]', ''])('gives nothing for %j', (text) => {
  expect(outlineJson(text, LONGEST, 2)).toBeUndefined();
});
