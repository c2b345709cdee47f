/** Other people's kinds of model, which close within a few nodes only if the search finds their structure. */
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { readModel } from '../../src/pipeline/read-model.ts';
import { expectOptimum, solveWhole } from '../numerics/support.js';
import { hasWriter, withWritten } from '../support/public.js';

const read = (core) => readModel([core]);
const fixture = (name) => fileURLToPath(new URL(`../fixtures/smps/${name}.cor`, import.meta.url));

describe.skipIf(!hasWriter)('reaches the published optimum', () => {
  it.each([
    ['r04.3-0.2-16', 500],
    ['flcvar-cap41-100', 50],
    ['snip-0-30', 500],
  ])(
    'of %s within %d nodes',
    async (name, nodeLimit) => {
      const { model, optimum } = await withWritten(name, read);
      expectOptimum(await solveWhole(model.problem, { nodeLimit }), {
        status: 'optimal',
        value: optimum,
      });
    },
    240_000,
  );
});

describe('a network design without shortages', () => {
  const OPTIMUM = 9573.4;

  it('is solved', async () => {
    const { problem } = await read(fixture('design-60'));
    expectOptimum(await solveWhole(problem, { nodeLimit: 20_000 }), {
      status: 'optimal',
      value: OPTIMUM,
    });
  });

  it('has a design within 15% at its first node', async () => {
    const { problem } = await read(fixture('design-60'));
    const { status, objective } = await solveWhole(problem, { nodeLimit: 1 });
    expect(status).toBe('node-limit');
    expect(objective).toBeLessThan(1.15 * OPTIMUM);
  });
});
