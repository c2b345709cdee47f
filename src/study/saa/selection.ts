/** Tests each phase's candidates on the reference sample, and chooses the best that is admissible. */
import { gapAllowance, objectiveScales } from '../../problem/criterion.js';
import { cornerDirection } from '../../problem/direction-search.js';
import type { StudyContext } from '../context.js';
import { type Evaluation, type DesignEvaluator, weighted } from '../evaluation/design-evaluator.js';
import { designKey, distinctDesigns } from '../options/decisions.js';
import { TIE } from '../statistics/dominance.js';
import { meanEstimate } from '../statistics/estimators.js';
import { scenarioEstimate } from '../statistics/score.js';
import { type Proposal, proposalsOf, recordTests, type PhaseState } from './phase-state.js';

/** Screening looks at this share of the reference sample, but at no fewer scenarios than that. */
const SCREEN = { share: 0.1, fewest: 30, confidence: 0.99 };

interface Contest {
  phase: PhaseState;
  proposals: Proposal[];
  /** The proposals to evaluate on the whole sample next, the likely best first. */
  finalists: Proposal[];
}

/**
 * The choice may be as rough as it likes without biasing any estimate, since a fresh sample scores
 * it. So the `screened` phases drop early what is clearly worse on the same scenarios.
 */
export async function select(
  context: StudyContext,
  stage: string,
  evaluator: DesignEvaluator,
  phases: readonly PhaseState[],
  { screened, breakTies }: { screened: readonly PhaseState[]; breakTies: boolean },
): Promise<void> {
  const contests = phases.map((phase): Contest => {
    const proposals = proposalsOf(phase);
    const own = new Set(proposals.map(({ design }) => designKey(design)));
    for (const design of distinctDesigns(phase.rivals))
      if (!own.has(designKey(design))) proposals.push({ design, count: 0 });
    return { phase, proposals, finalists: proposals };
  });
  // A few scenarios say nothing of a tail.
  const canScreen =
    !context.config.tail && evaluator.isPlain && evaluator.size >= 2 * SCREEN.fewest;
  for (let open = contests; open.length > 0; open = open.filter(reopen)) {
    const crowded = open.filter(
      ({ phase, finalists }) => canScreen && screened.includes(phase) && finalists.length > 1,
    );
    await screen(context, stage, evaluator, crowded);
    await evaluateFinalists(stage, evaluator, open, false);
  }

  for (const contest of contests) contest.finalists = leaders(context, evaluator, contest);
  const tied = contests.filter(({ finalists }) => breakTies && finalists.length > 1);
  await evaluateFinalists(stage, evaluator, tied, true);
  for (const contest of contests) {
    recordTests(contest.phase, contest.proposals);
    contest.phase.chosen = tied.includes(contest)
      ? leastInSum(contest)
      : contest.finalists.at(0)?.evaluation;
  }
}

async function evaluateFinalists(
  stage: string,
  evaluator: DesignEvaluator,
  contests: readonly Contest[],
  breakTies: boolean,
): Promise<void> {
  const requests = contests.flatMap(({ phase: { target }, finalists }) =>
    finalists.map((proposal) => {
      const { design, thresholds } = proposal;
      return {
        proposal,
        design,
        thresholds,
        criterion: target.criterion,
        breakTies,
        mustBeAdmissible: true,
      };
    }),
  );
  const evaluations = await evaluator.evaluate(stage, requests);
  requests.forEach(({ proposal }, k) => (proposal.evaluation = evaluations[k]));
}

/** Keeps the leader on the first scenarios, and those that a paired test cannot tell from it. */
async function screen(
  context: StudyContext,
  stage: string,
  evaluator: DesignEvaluator,
  contests: Contest[],
): Promise<void> {
  const requests = contests.flatMap(({ phase, finalists }) =>
    finalists.map(({ design }) => ({ design, direction: cornerDirection(phase.target.criterion) })),
  );
  const count = Math.max(SCREEN.fewest, SCREEN.share * evaluator.size);
  const previews = await evaluator.preview(stage, requests, count);
  const series = previews.map((values, k) => [...weighted(values, requests[k].direction)]);
  for (const contest of contests) {
    const entries = series.splice(0, contest.finalists.length).map((values, k) => ({
      proposal: contest.finalists[k],
      values,
      sum: values.reduce((a, b) => a + b),
    }));
    const complete = entries
      .filter(({ sum }) => Number.isFinite(sum))
      .sort((a, b) => a.sum - b.sum);
    const close = complete.filter(({ values }) => {
      const differences = values.map((value, s) => value - complete[0].values[s]);
      return (meanEstimate(differences, SCREEN.confidence).interval?.[0] ?? 0) <= TIE;
    });
    // One that has failed a scenario is out already, unless failures are allowed or none is left.
    const keepsFailing = complete.length === 0 || context.config.maxFailureRate > 0;
    const failing = keepsFailing ? entries.filter((entry) => !complete.includes(entry)) : [];
    contest.finalists = [...close, ...failing].map(({ proposal }) => proposal);
  }
}

/**
 * Screening ranks by the box's corner, which never overstates a value. Its verdict stands if the
 * leader is admissible and the corner is exact for it; otherwise the others get another turn.
 */
function reopen(contest: Contest): boolean {
  const { criterion } = contest.phase.target;
  const valuation = contest.finalists.at(0)?.evaluation?.valuation;
  const atCorner = (objectives: readonly number[]): number =>
    cornerDirection(criterion).reduce(
      (sum, slope, i) => sum + slope * (objectives[i] - criterion.goals[i]),
      0,
    );
  if (valuation && valuation.value - atCorner(valuation.objectives) <= TIE) return false;
  contest.finalists = contest.proposals.filter(({ evaluation }) => !evaluation);
  return contest.finalists.length > 0;
}

/**
 * The admissible proposals that share the best value, the very best first. Where an objective has
 * no weight, a lead that a paired test cannot tell from chance is a tie too: nothing else would
 * stop it from being bought at any price in that objective.
 */
function leaders(
  context: StudyContext,
  evaluator: DesignEvaluator,
  { phase, proposals }: Contest,
): Proposal[] {
  const { criterion } = phase.target;
  const valueOf = ({ evaluation }: Proposal): number => evaluation?.valuation?.value ?? Infinity;
  const ranked = proposals
    .filter((proposal) => valueOf(proposal) < Infinity)
    .sort((a, b) => valueOf(a) - valueOf(b));
  if (ranked.length === 0) return [];
  const best = valueOf(ranked[0]);
  const margin = (proposal: Proposal): number => {
    if (!criterion.upper.includes(0)) return 0;
    const [own, leading] = [proposal, ranked[0]].map(({ evaluation }) =>
      weighted(evaluation?.values ?? [], criterion.upper),
    );
    const { mean, interval } = scenarioEstimate(
      context,
      evaluator,
      own.map((value, s) => value - leading[s]),
    );
    return interval ? interval[1] - mean : 0;
  };
  const limit = best + gapAllowance(criterion, best, TIE);
  return ranked.filter((proposal) => valueOf(proposal) <= limit + margin(proposal));
}

/** Whatever dominates a point has a smaller sum, so the least sum is undominated. */
function leastInSum({ phase, finalists }: Contest): Evaluation | undefined {
  const points = finalists.map(({ evaluation }) => evaluation?.valuation?.objectives ?? []);
  const scales = objectiveScales(phase.target.criterion, points[0]);
  const sums = points.map((point) => point.reduce((sum, value, i) => sum + value / scales[i], 0));
  return finalists[sums.indexOf(Math.min(...sums))].evaluation;
}
