import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Notation, unambiguous } from '../../../src/io/tables/notation.js';
import { runs } from '../../support/properties.js';

const parse = (text) => new Notation(undefined, false).parse(text);

it.each([
  ['1,234.5', 1234.5],
  ['1.234,5', 1234.5],
  ['1 234,567', 1234.567],
  ['1,234,567', 1234567],
  ['12,34,567', 1234567],
  ['0,125', 0.125],
  ['1234,567', 1234.567],
  ['-.5', -0.5],
  ['1,234E+03', 1234],
])('reads %s as %d', (text, value) => expect(parse(text)).toBe(value));

it.each(['', '.', '1,2,3', '1.2.3', '12 34', '1,23.4', '0x10', 'Infinity', '1e', '--1'])(
  'finds no number in "%s"',
  (text) => expect(parse(text)).toBeUndefined(),
);

it('writes every number so that it reads back exactly, under either decimal mark', () => {
  const numbers = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer({ min: -1e6, max: 1e6 }).map((n) => n / 1000),
  );
  const marks = fc.constantFrom('point', 'comma', undefined);
  fc.assert(
    fc.property(
      numbers,
      marks,
      (value, mark) => new Notation(mark, false).parse(unambiguous(value)) === value,
    ),
    { numRuns: runs(2000) },
  );
});
