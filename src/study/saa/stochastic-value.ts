/** The value of the stochastic solution: equation (30) and Table 9 of Yu et al. (2020). */
import type { ScenarioRef } from '../../problem/sample.js';
import type { SolveOutcome } from '../../problem/solver.js';
import { describeDesign, designKey, distinctDesigns, isBinary, type Vector } from '../options/decisions.js';
import type { Priced } from '../evaluation/design-evaluator.js';
import { DeadEnd, findDesigns } from './replications.js';
import type { RivalDesign, StochasticValue } from '../results.js';
import { type Run, Stopped } from '../context.js';
import type { RoundSamples } from './samples.js';
import { pairedSavings } from '../statistics/savings.js';
import { failuresOf } from '../statistics/score.js';
import { goalTarget, shownObjectives, singleTargets, statedTarget, type Target } from '../targets/target.js';
import { newTrial, type Trial } from './phase-state.js';

/** One value for each trial, all of which are scored. */
export async function stochasticValues(
  run: Run,
  samples: RoundSamples,
  trials: readonly Trial[],
  mustServe: readonly ScenarioRef[],
): Promise<StochasticValue[]> {
  const designs = await meanValueDesigns(run, trials);
  const meanValue = await score(run, samples, trials, designs);

  const repairs = trials.map(({ target }) => newTrial(target));
  const failing = meanValue.flatMap((priced) =>
    priced && !priced.admissible ? [priced.design] : [],
  );
  for (const design of distinctDesigns(failing)) {
    const group = repairs.filter((_, k) => designKey(designs[k] ?? []) === designKey(design));
    await addFacilities(run, samples, design, group, mustServe);
  }
  const mended = repairs.map(({ chosen }) => chosen?.design);
  const repaired = await score(run, samples, trials, mended);

  return trials.map(({ target, scored }, k) => {
    const [asBuilt, withMore] = [meanValue[k], repaired[k]];
    if (!asBuilt) return { meanValue: null, savings: null };
    const rival = asBuilt.admissible ? asBuilt : withMore;
    const first = describeRival(run, samples, asBuilt);
    const second = withMore && describeRival(run, samples, withMore);
    const added = second?.open.filter((name) => !first.open.includes(name)) ?? [];
    return {
      meanValue: first,
      ...(!asBuilt.admissible && { repaired: second ? { ...second, added } : null }),
      savings:
        rival?.pricing && scored
          ? pairedSavings(run, samples.fresh, target, rival.values, scored.values)
          : null,
    };
  });
}

/**
 * What a planner who ignores uncertainty would build. Unless goals are given, that planner has goals
 * of their own: the stochastic ones are easy to beat on mean values, which would void the weights.
 */
async function meanValueDesigns(
  run: Run,
  trials: readonly Trial[],
): Promise<(Vector | undefined)[]> {
  const { problem, plan } = run;
  const solve = async (
    targets: Target[],
    breakTies: boolean,
  ): Promise<SolveOutcome['incumbent'][]> => {
    const task = { sample: { set: { kind: 'mean' } }, targets, settings: { breakTies } } as const;
    const [outcomes] = await run.solve('Mean-value problem', [task]);
    return outcomes.map(({ status, incumbent }) => {
      if (status === 'time-limit' || status === 'interrupted') throw new Stopped(status);
      return status === 'unbounded' ? undefined : incumbent;
    });
  };
  let targets = trials.map(({ target }) => target);
  if (!statedTarget(problem, plan)) {
    const optima = await solve(singleTargets(problem), false);
    // A goal of zero cannot measure a deviation; the stochastic one then stands in for it.
    const goals = targets[0].criterion.goals.map((goal, i) => optima[i]?.objectives[i] || goal);
    targets = targets.map(({ summary }) => goalTarget(plan, goals, summary.weights));
  }
  return (await solve(targets, true)).map((incumbent) => incumbent?.design);
}

/** Keeps what the design opens, and solves one sample for the best of everything else. */
async function addFacilities(
  run: Run,
  samples: RoundSamples,
  design: Vector,
  group: Trial[],
  mustServe: readonly ScenarioRef[],
): Promise<void> {
  const { firstStage } = run.problem;
  const binaries = [...design.keys()].filter((j) => isBinary(firstStage, j));
  if (binaries.length === 0) return;
  const forced = run.plan.settings.fixed ?? [];
  const kept = binaries
    .filter((j) => design[j] === 1 && !forced.some(({ index }) => index === j))
    .map((index) => ({ index, value: 1 }));
  try {
    await findDesigns(run, samples, {
      title: 'Adding to the mean-value design',
      purpose: 'repair',
      replications: 1,
      groups: [group],
      screened: [],
      settings: { breakTies: true, fixed: [...forced, ...kept] },
      mustServe: [...mustServe],
      share: 1,
    });
  } catch (error) {
    // Minimum loads can make every larger design infeasible too. The trials then stay unchosen.
    if (!(error instanceof DeadEnd)) throw error;
  }
}

async function score(
  run: Run,
  { fresh }: RoundSamples,
  trials: readonly Trial[],
  designs: readonly (Vector | undefined)[],
): Promise<(Priced | undefined)[]> {
  run.throwIfStopped();
  const requests = designs.flatMap((design, k) =>
    design ? [{ design, criterion: trials[k].target.criterion, breakTies: true }] : [],
  );
  const priced = await fresh.price('Pricing the mean-value design', requests);
  return designs.map((design) => design && priced.shift());
}

function describeRival(run: Run, { fresh }: RoundSamples, priced: Priced): RivalDesign {
  return {
    ...describeDesign(run.problem.firstStage, priced.design),
    objectives: priced.pricing ? shownObjectives(run.problem, priced.pricing.objectives) : null,
    failures: failuresOf(run, fresh, priced),
  };
}
