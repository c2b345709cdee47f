import { describe, expect, it } from 'vitest';
import { readModel } from '../../../src/pipeline/read-model.js';
import { solveListed } from '../../general/solve-listed.js';
import { runCli, runJson } from '../../support/cli.js';
import { hasPublic } from '../../support/public.js';
import { knownOptima, smpsPath } from './optima.js';

/** The other rows take seconds each, and `npm run bench -- optima` runs them. */
const SLOW = /^4node(-base)?-(\d{3,}|[248]|32)$|^stormG2_\d{2,}|^4node1-int$/;

describe.skipIf(!hasPublic)('public SMPS problems', () => {
  const quick = knownOptima('lp', 'int-first-lp-recourse').filter(({ name }) => !SLOW.test(name));
  it.each(quick)('$name has its known optimum', async ({ paths, optimum }) => {
    const { status, objective } = await solveListed((await readModel(paths)).problem);
    expect(status).toBe('optimal');
    expect(Math.abs(objective / optimum - 1)).toBeLessThan(1e-5);
  });

  const refused = [
    ...knownOptima('multistage').map(({ paths }) => [paths, /\.tim:5: .*3 stages/]),
    ...['cc', 'icc'].map((kind) => [
      [smpsPath(`splib/textbook/dakota-${kind}`)],
      /\.sto:2: .*chance constraints/,
    ]),
  ];
  it.each(refused)('refuses unsupported problem %#', async (paths, reason) => {
    await expect(readModel(paths)).rejects.toThrow(reason);
  });

  it.each(knownOptima('int-recourse'))(
    'reads the integer recourse of $name, and labels its relaxation',
    async ({ paths, optimum }) => {
      expect((await readModel(paths)).smps.recourse.integer).toBeGreaterThan(0);
      const { result } = await runJson(['solve', ...paths, '--relax-recourse']);
      expect(result.model.relaxedRecourse).toBe(true);
      expect(result.objective).toBeLessThanOrEqual(optimum + 1e-4 * Math.abs(optimum));
    },
  );

  it('keeps probabilities as written through a whole solve, and says so', async () => {
    const { paths, optimum } = knownOptima('lp').find(({ name }) => name === 'airl-randgen');
    const { result, stderr } = await runJson(['solve', ...paths, '--gap', '1e-7']);
    expect(result.objective / optimum).toBeCloseTo(1, 6);
    expect(stderr).toMatch(/add up to 0.988/);
  });

  it('asks for a sample beyond the enumeration limit, and estimates the optimum from one', async () => {
    const { paths, optimum } = knownOptima('sampling').find(({ name }) => name === 'gbd');
    const refusal = await runCli(['solve', ...paths]);
    expect(refusal.code).toBe(2);
    expect(refusal.stderr).toMatch(/--scenarios: .*646,425 scenarios.*--enumeration-limit.*saa/);
    const { result } = await runJson([
      'saa',
      ...paths,
      '--scenarios',
      '100',
      '--reference',
      '2000',
      '--tolerance',
      '1',
    ]);
    for (const { mean, standardError } of [result.phases.cost.lower, result.phases.cost.upper]) {
      expect(Math.abs(mean - optimum)).toBeLessThan(3 * standardError);
    }
  });
});
