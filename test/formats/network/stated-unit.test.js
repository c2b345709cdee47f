import fc from 'fast-check';
import { expect, it } from 'vitest';
import { statedUnit } from '../../../src/formats/network/units/stated-unit.js';
import { MEASURES, SCALES, UNITS } from '../../../src/formats/network/units/unit-table.js';
import { runs } from '../../support/properties.js';

const OTHERS = ['/', ',', '(', ')', '-', '^', '%', 'per', 'a', 'sq', 'O&M', 'constructor'];
const NUMBERS = ['0', '1', '2', '000', '0.0', '10^400', '1e999', '2024'];
const WORDS = [...UNITS.keys(), ...SCALES.flatMap(([, words]) => words.split('|'))];

it('gives a finite, positive size to each dimension of a measure, whatever the text', () => {
  const word = fc.oneof(...[WORDS, OTHERS, NUMBERS].map((list) => fc.constantFrom(...list)));
  const texts = fc
    .tuple(fc.array(word, { maxLength: 6 }), fc.constantFrom('', ' '))
    .map(([words, gap]) => words.join(gap));
  const measures = fc.constantFrom(...Object.keys(MEASURES));
  fc.assert(
    fc.property(texts, measures, fc.boolean(), (text, measure, isProse) => {
      for (const [dimension, term] of Object.entries(statedUnit(text, measure, isProse).terms)) {
        expect(MEASURES[measure]).toHaveProperty(dimension);
        expect(term.size * term.scale).toSatisfy((size) => size > 0 && size < Infinity);
      }
    }),
    { numRuns: runs(3000) },
  );
});
