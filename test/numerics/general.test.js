/** Both methods against exact rational arithmetic, on tiny models written with extreme numbers. */
import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { ModelBuilder } from '../../src/api/builder.ts';
import { problemOf } from '../general/random-model.js';
import { runs } from '../support/properties.js';
import { seeds } from '../support/random-network.js';
import { ADDITIONS, DISTORTIONS, RESCALINGS } from './distortions.js';
import { dice, FAMILIES, randomModel } from './families.js';
import { exactOptimum, toBuilder } from './plain-model.js';
import { expectOptimum, METHODS, solveWhole } from './support.js';

const numRuns = runs(120);

async function check(seed, distortions, seen) {
  const random = seedrandom(`${distortions} ${seed}`);
  const roll = dice(random);
  const model = randomModel(roll.chance(0.25) ? 'anything' : roll.pick(FAMILIES), random);
  for (const name of distortions) if (name !== 'far bounds') ADDITIONS[name]?.(model, roll);
  const exact = exactOptimum(model);
  fc.pre(exact.status !== 'unknown');
  if (distortions.includes('far bounds')) {
    ADDITIONS['far bounds'](model, roll);
    const bounded = exactOptimum(model);
    fc.pre(bounded.status === exact.status && bounded.value === exact.value);
  }
  seen.add(exact.status);
  const factor = distortions.reduce(
    (product, name) => product * (RESCALINGS[name]?.(model, roll) ?? 1),
    model.sense === 'max' ? -1 : 1,
  );
  const problem = problemOf(toBuilder(model, ModelBuilder));
  const gap = roll.pick([0, 1e-4]);
  for (const method of METHODS)
    expectOptimum(await solveWhole(problem, { method, gap }), exact, { factor });
}

describe('the exact answer survives', () => {
  it.each([
    ['nothing', fc.constant([])],
    ...DISTORTIONS.map((name) => [name, fc.constant([name])]),
    ['several of them together', fc.subarray(DISTORTIONS, { minLength: 2 })],
  ])(
    '%s',
    async (_, distortions) => {
      const seen = new Set();
      const property = (seed, names) => check(seed, names, seen);
      await fc.assert(fc.asyncProperty(seeds, distortions, property), { numRuns });
      expect([...seen]).toEqual(expect.arrayContaining(['optimal', 'infeasible']));
    },
    1000 * numRuns,
  );
});
