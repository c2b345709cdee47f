import { expect, it } from 'vitest';
import { scenarioSource } from '../../src/problem/sample.ts';

const set = (more) => ({
  kind: 'drawn',
  seed: 's',
  purpose: 'p',
  replication: 0,
  size: 7,
  method: 'monte-carlo',
  ...more,
});

function draws(more, index, count) {
  const { random } = scenarioSource({ set: set(more), index });
  return Array.from({ length: count }, random);
}

it('draws the same numbers from the same description, and others from any other', () => {
  expect(draws({}, 0, 3)).toEqual(draws({}, 0, 3));
  const others = [{}, { seed: 't' }, { purpose: 'q' }, { replication: 1 }].map(
    (more) => draws(more, 0, 1)[0],
  );
  expect(new Set([...others, draws({}, 1, 1)[0]]).size).toBe(5);
});

it.each([1, 2, 7, 60])(
  'a Latin hypercube of %i puts one scenario in each stratum of every number',
  (size) => {
    const rows = Array.from({ length: size }, (_, index) =>
      draws({ size, method: 'latin-hypercube' }, index, 20),
    );
    for (let k = 0; k < 20; k++) {
      expect(rows.map((row) => Math.floor(row[k] * size)).sort((a, b) => a - b)).toEqual([
        ...rows.keys(),
      ]);
    }
  },
);

it('a Latin hypercube is unbiased for a product of two numbers', () => {
  const products = Array.from({ length: 4000 }, (_, replication) => {
    const [a, b] = draws({ replication, method: 'latin-hypercube' }, 3, 2);
    return a * b;
  });
  // The product has mean 1/4 and standard deviation 0.22, so 0.012 is over three standard errors.
  expect(Math.abs(products.reduce((a, b) => a + b) / products.length - 0.25)).toBeLessThan(0.012);
});

it.each([
  [{}, [0.2014336105203256, 0.5480515494709834]],
  [{ method: 'latin-hypercube' }, [0.8859190872171894, 0.07829307849585478]],
  [{ seed: '武汉 é 🙂 \ud800' }, [0.5746960166143253, 0.8950963899260387]],
  [{ seed: 'long '.repeat(40) }, [0.5163726479513571, 0.5796259628841653]],
])('keeps the draws that saved studies rest on, case %#', (more, expected) => {
  expect(draws(more, 3, 2)).toEqual(expected);
});
