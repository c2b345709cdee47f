/** The value of the stochastic solution: equation (30) and Table 9 of Yu et al. (2020). */
import type { ScenarioRef } from '../../problem/sample.js';
import type { SolveOutcome } from '../../problem/solver.js';
import type { StudyContext } from '../context.js';
import {
  DesignEvaluator,
  type Evaluation,
  type EvaluationRequest,
} from '../evaluation/design-evaluator.js';
import { bestThresholds } from '../evaluation/thresholds.js';
import {
  describeDesign,
  designKey,
  distinctDesigns,
  isBinary,
  type Vector,
} from '../options/decisions.js';
import type { RivalDesign, StochasticValue } from '../results.js';
import { pairedSavings } from '../statistics/savings.js';
import { failuresOf } from '../statistics/score.js';
import {
  expectedFigures,
  goalTarget,
  singleTargets,
  statedTarget,
  type Target,
} from '../targets/target.js';
import { newPhase, type PhaseState } from './phase-state.js';
import { DeadEnd, findDesigns, throwIfCutShort } from './replications.js';
import type { RoundSamples } from './samples.js';

/** One value for each phase, all of which are scored. */
export async function stochasticValues(
  context: StudyContext,
  samples: RoundSamples,
  phases: readonly PhaseState[],
  mustServe: readonly ScenarioRef[],
): Promise<StochasticValue[]> {
  const designs = await meanValueDesigns(context, phases);
  const meanValue = await score(context, samples, phases, designs);

  const repairs = phases.map(({ target }) => newPhase(target));
  const failing = meanValue.flatMap((evaluation) =>
    evaluation && !evaluation.admissible ? [evaluation.design] : [],
  );
  for (const design of distinctDesigns(failing)) {
    const group = repairs.filter((_, k) => designKey(designs[k] ?? []) === designKey(design));
    await addFacilities(context, samples, design, group, mustServe);
  }
  const mended = repairs.map(({ chosen }) => chosen?.design);
  const repaired = await score(context, samples, phases, mended);

  return phases.map(({ target, scored }, k) => {
    const [asBuilt, withMore] = [meanValue[k], repaired[k]];
    if (!asBuilt) return { meanValue: null, savings: null };
    const rival = asBuilt.admissible ? asBuilt : withMore;
    const first = describeRival(context, samples, asBuilt);
    const second = withMore && describeRival(context, samples, withMore);
    const added = second?.open.filter((name) => !first.open.includes(name)) ?? [];
    return {
      meanValue: first,
      ...(!asBuilt.admissible && { repaired: second ? { ...second, added } : null }),
      savings:
        rival?.valuation && scored
          ? pairedSavings(context, samples.fresh, target, rival.values, scored.values)
          : null,
    };
  });
}

/**
 * What a planner who ignores uncertainty would build. Unless goals are given, that planner has goals
 * of their own: the stochastic ones are easy to beat on mean values, which would void the weights.
 */
async function meanValueDesigns(
  context: StudyContext,
  phases: readonly PhaseState[],
): Promise<(Vector | undefined)[]> {
  const { problem, config } = context;
  const solve = async (
    targets: Target[],
    breakTies: boolean,
  ): Promise<SolveOutcome['incumbent'][]> => {
    const request = {
      sample: { set: { kind: 'mean' } },
      targets,
      settings: { breakTies },
      isCertain: true,
    } as const;
    const [outcomes] = await context.solve('Mean-value problem', [request]);
    outcomes.forEach(throwIfCutShort);
    if (problem.integerRecourse && outcomes.some(({ status }) => status === 'infeasible')) {
      context.warn(
        'No design has a whole recourse in the scenario of mean values, so there is no mean-value design to compare with.',
      );
    }
    return outcomes.map(({ status, incumbent }) =>
      status === 'unbounded' ? undefined : incumbent,
    );
  };
  let targets = phases.map(({ target }) => target);
  if (!statedTarget(problem, config)) {
    const optima = await solve(singleTargets(problem), false);
    // A goal of zero cannot measure a deviation; the stochastic one then stands in for it.
    const goals = targets[0].criterion.goals.map((goal, i) => optima[i]?.objectives[i] || goal);
    targets = targets.map(({ summary }) => goalTarget(config, goals, summary.weights));
  }
  return (await solve(targets, true)).map((incumbent) => incumbent?.design);
}

/** Keeps what the design opens, and solves one sample for the best of everything else. */
async function addFacilities(
  context: StudyContext,
  samples: RoundSamples,
  design: Vector,
  group: PhaseState[],
  mustServe: readonly ScenarioRef[],
): Promise<void> {
  const { firstStage } = context.problem;
  const binaries = [...design.keys()].filter((j) => isBinary(firstStage, j));
  if (binaries.length === 0) return;
  const forced = context.config.settings.fixed ?? [];
  const kept = binaries
    .filter((j) => design[j] === 1 && !forced.some(({ index }) => index === j))
    .map((index) => ({ index, value: 1 }));
  try {
    await findDesigns(context, samples, {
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
    // Minimum loads can make every larger design infeasible too. The phases then stay unchosen.
    if (!(error instanceof DeadEnd) || error.status === 'node-limit') throw error;
  }
}

async function score(
  context: StudyContext,
  samples: RoundSamples,
  phases: readonly PhaseState[],
  designs: readonly (Vector | undefined)[],
): Promise<(Evaluation | undefined)[]> {
  context.throwIfStopped();
  const stage = 'Pricing the mean-value design';
  const requests = designs.flatMap((design, k): EvaluationRequest[] =>
    design ? [{ design, criterion: phases[k].target.criterion, breakTies: true }] : [],
  );
  const held = context.config.tail
    ? await withThresholds(context, stage, samples, requests)
    : requests;
  const evaluations = await samples.fresh.evaluate(stage, held);
  return designs.map((design) => design && evaluations.shift());
}

/** A rival gets its thresholds as a candidate does: from one replication, and then the reference. */
async function withThresholds(
  context: StudyContext,
  stage: string,
  samples: RoundSamples,
  requests: readonly EvaluationRequest[],
): Promise<EvaluationRequest[]> {
  const small = new DesignEvaluator(context, samples.replication('rival', 0));
  const first: EvaluationRequest[] = [];
  for (const request of requests) {
    const { thresholds } = await bestThresholds(context, small, request.design, request.criterion);
    first.push({ ...request, thresholds });
  }
  const fitted = await samples.reference.evaluate(stage, first);
  return requests.map((request, k) => ({
    ...request,
    thresholds: fitted[k].thresholds,
    holdsThresholds: true,
  }));
}

function describeRival(
  context: StudyContext,
  { fresh }: RoundSamples,
  evaluation: Evaluation,
): RivalDesign {
  return {
    ...describeDesign(context.problem.firstStage, evaluation.design),
    ...expectedFigures(context.problem, evaluation.valuation),
    failures: failuresOf(context, fresh, evaluation),
  };
}
