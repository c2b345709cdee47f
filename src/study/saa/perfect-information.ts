/** The expected value of perfect information: each scenario with the design made for it alone. */
import type { Criterion } from '../../problem/criterion.js';
import type { StudyContext } from '../context.js';
import { distinctDesigns } from '../options/decisions.js';
import type { Savings } from '../results.js';
import { blendsOf } from '../statistics/blends.js';
import { pairedSavings } from '../statistics/savings.js';
import type { PhaseState } from './phase-state.js';
import { throwIfCutShort } from './replications.js';
import type { RoundSamples } from './samples.js';

/**
 * One value for each phase, all of which are scored. It takes one solve per scenario and phase, so
 * it uses only as many fresh scenarios as a replication has.
 */
export async function perfectInformation(
  context: StudyContext,
  samples: RoundSamples,
  phases: readonly PhaseState[],
): Promise<(Savings | null)[]> {
  const { evaluator: fresh, count } = samples.fewFresh();
  const targets = phases.map(({ target }) => ({
    ...target,
    criterion: linear(target.criterion),
  }));
  const designs = phases.map(({ scored }) => scored?.design ?? []);
  const stage = 'Perfect information';
  const asChosen = await fresh.evaluate(
    `${stage}: pricing`,
    targets.map(({ criterion }, k) => ({ design: designs[k], criterion, breakTies: true })),
  );
  const settings = { breakTies: true, starts: distinctDesigns(designs) };
  const requests = Array.from({ length: count }, (_, from) => ({
    sample: { ...fresh.sample, only: { from, to: from + 1 } },
    targets,
    settings,
    isCertain: true,
  }));
  const outcomes = await context.solve(`${stage}: solving each scenario`, requests);

  // Each side has the tail of these few scenarios, so that the two are flattered alike.
  const termsOf = (values: readonly Float64Array[]): readonly Float64Array[] => {
    const { tail } = context.config;
    if (!tail) return values;
    const weighing = { probabilities: fresh.probabilities.subarray(0, count), first: [0, 0] };
    return blendsOf(
      tail,
      values.map((series) => series.subarray(0, count)),
      weighing,
    ).terms;
  };
  return targets.map((target, k) => {
    const own = outcomes.map((list) => list[k]);
    own.forEach(throwIfCutShort);
    if (!asChosen[k].valuation || own.some(({ status }) => status === 'unbounded')) return null;
    const foreseen = context.problem.objectives.map((_, i) =>
      Float64Array.from(own, ({ incumbent }) => incumbent?.objectives[i] ?? NaN),
    );
    const [worse, better] = [asChosen[k].plain, foreseen].map(termsOf);
    return pairedSavings(context, fresh, target, worse, better);
  });
}

/** Goals are set for expected values, and mean nothing in one scenario: only their weights remain. */
function linear({ upper }: Criterion): Criterion {
  return { goals: upper.map(() => 0), lower: upper, upper, gapOffset: 0 };
}
