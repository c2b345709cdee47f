/** The intervals of `saa` on the public problems that are too large to list. */
import { Command } from 'commander';
import type { SaaResult } from '#dist/index.js';
import type { Estimate } from '#dist/study/results.js';
import { requirePublic } from '../cases/published.js';
import { type KnownOptimum, knownOptima } from '../support/borrowed.js';
import { onlyFlag } from '../support/flags.js';
import { fail, heading, line } from '../support/markdown.js';
import { measure } from '../support/measure.js';

/** Scenarios per replication, and in the reference sample. ssn's lower bound needs large samples. */
const SAMPLES: Record<string, [number, number]> = {
  gbd: [500, 20_000],
  LandS: [500, 20_000],
  '20term': [100, 10_000],
  ssn: [500, 4000],
  storm: [100, 2000],
};

/** What a published line says the optimum lies between. */
function publishedRange({ published, optimum }: KnownOptimum): [number, number] {
  if (Number.isFinite(optimum)) return [optimum, optimum];
  const [lower, below, upper, above] = (published.match(/[\d.]+/g) ?? []).map(Number);
  return [lower - below, upper + above];
}

const show = (estimate?: Estimate | null): string =>
  estimate?.interval
    ? `${estimate.mean.toFixed(3)} ± ${(estimate.interval[1] - estimate.mean).toFixed(3)}`
    : 'none';

export const sampling = new Command('sampling')
  .description('the intervals of saa against published ones')
  .addOption(onlyFlag())
  .action(async ({ only }: { only: RegExp }) => {
    requirePublic();
    const columns = ['Problem', 'Scenarios', 'Lower', 'Upper', 'Published', 'Seconds'];
    heading('Sampling, with 95% intervals', ...columns);
    for (const row of knownOptima('sampling').filter(({ name }) => only.test(name))) {
      const [scenarios, reference] = SAMPLES[row.name];
      const flags = Object.entries({
        scenarios,
        'max-scenarios': scenarios,
        reference,
        sampling: 'latin-hypercube',
        gap: 1e-6,
      }).flatMap(([name, value]) => [`--${name}`, String(value)]);
      const { result, seconds } = await measure<SaaResult>(['saa', ...row.paths, ...flags]);
      const { lower, upper } = result?.phases.cost ?? {};
      line(row.name, scenarios, show(lower), show(upper), row.published, seconds.toFixed(1));
      const [least, most] = publishedRange(row);
      const overlaps =
        (lower?.interval?.[0] ?? NaN) <= most && (upper?.interval?.[1] ?? NaN) >= least;
      if (!overlaps) fail(`${row.name}: the intervals miss the published range`);
    }
  });
