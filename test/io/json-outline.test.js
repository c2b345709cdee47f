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
  if (value.length <= (isPlain ? 16 : LONGEST)) return value.map(outlineOf);
  return Object.assign(new Array(value.length), [outlineOf(value[0])]);
}

/** With a list so long that an outline pays. */
const padded = (text) => `{"text": ${text}, "padding": [${'0,'.repeat(text.length + 50)}0]}`;

it('keeps all but the later items of long lists', () => {
  const examples = [
    [JSON.stringify({ a: Array(17).fill('],\\"'), b: Array(4).fill({ c: [[1]] }) })],
    [JSON.stringify(Array(4).fill({ a: 1, b: Array(17).fill(2) }))],
  ];
  fc.assert(
    fc.property(fc.json({ maxDepth: 4 }), (text) => {
      const whole = padded(text);
      expect(outlineJson(whole, LONGEST, 32)).toStrictEqual(outlineOf(JSON.parse(whole)));
    }),
    { numRuns: runs(500), examples },
  );
});

it.each([']]', '[[1]]', ''])('gives nothing for %j', (text) => {
  expect(outlineJson(padded(text), LONGEST, 2)).toBeUndefined();
});

it.each([2, 17])('parses nothing if most of the text lies outside a list of %i', (length) => {
  const text = JSON.stringify({ list: Array(length).fill(0), name: 'x'.repeat(100) });
  expect(outlineJson(text, LONGEST, 32)).toBeUndefined();
});
