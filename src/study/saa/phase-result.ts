/** A phase as it stands in a result: Tables 5 to 8 of Yu et al. (2020). */
import type { StudyContext } from '../context.js';
import { describeDesign, designKey, type Vector } from '../options/decisions.js';
import type { Candidate, Estimate, GapEstimate, PhaseResult } from '../results.js';
import { exactEstimate, meanEstimate, signed } from '../statistics/estimators.js';
import { criterionEstimate, distributions, failuresOf } from '../statistics/score.js';
import { achievement, byObjective, expectedFigures, meansOf, shown } from '../targets/target.js';
import { phaseGap } from './gap.js';
import { proposalsOf, type PhaseState } from './phase-state.js';
import type { RoundSamples } from './samples.js';
import { excessOverChosen, isTied } from './ties.js';

/** The chosen design; before the candidates are tested, the one that was proposed most often. */
export function bestDesign(phase: PhaseState): Vector | undefined {
  const tested = phase.scored ?? phase.chosen;
  return phase.proposals ? tested?.design : proposalsOf(phase).at(0)?.design;
}

/** As minimised. */
interface Bounds {
  lower?: Estimate;
  upper?: Estimate;
  gap?: GapEstimate;
  isWithinTolerance: boolean;
}

export function phaseBounds(
  context: StudyContext,
  samples: RoundSamples,
  phase: PhaseState,
): Bounds {
  const { config } = context;
  const { target, outcomes, scored } = phase;
  const bounds = outcomes.map(({ bound }) => bound).filter(Number.isFinite);
  const lower = bounds.length > 0 ? overReplications(context, bounds) : undefined;
  const upper =
    scored?.valuation &&
    criterionEstimate(context, samples.fresh, target.criterion, scored.values, scored.valuation);
  const gap = lower && upper && phaseGap(context, phase, lower, upper);
  // With no sampling error to shrink, a solve that met its own gap has done all it can.
  const isProven = config.listed && gap !== undefined && outcomes[0].status === 'optimal';
  const isWithinTolerance = isProven || (gap?.relativeLimit ?? Infinity) <= config.tolerance;
  return { lower, upper, gap, isWithinTolerance };
}

export function describePhase(
  context: StudyContext,
  samples: RoundSamples,
  phase: PhaseState,
): PhaseResult {
  const { problem } = context;
  const { target, outcomes, scored, evidence } = phase;
  const { sign } = target;
  const { lower, upper, gap, isWithinTolerance } = phaseBounds(context, samples, phase);
  const [below, above] = sign > 0 ? [lower, upper] : [upper, lower];
  const points = outcomes.flatMap(({ incumbent }) => (incumbent ? [meansOf(incumbent)] : []));
  return {
    lower: below ? signed(below, sign) : null,
    upper: above ? signed(above, sign) : null,
    gap: gap ?? null,
    converged: isWithinTolerance && !samples.rare.unsampled(),
    ...describeDesign(problem.firstStage, bestDesign(phase)),
    ...achievement(problem, target, scored?.valuation),
    estimates: scored ? distributions(context, samples.fresh, scored) : null,
    failures: scored ? failuresOf(context, samples.fresh, scored) : null,
    inSample:
      points.length > 0
        ? byObjective(problem, (i, sense) =>
            signed(
              overReplications(
                context,
                points.map((point) => point[i]),
              ),
              sense,
            ),
          )
        : null,
    replications: outcomes.map(({ status, objective, bound, incumbent }, k) => ({
      status,
      objective: shown(objective, sign),
      bound: shown(bound, sign),
      gap: shown(evidence?.terms[k]),
      unserved: evidence?.unserved[k] ?? null,
      ...achievement(problem, target, incumbent),
      ...describeDesign(problem.firstStage, incumbent?.design),
    })),
    candidates: describeCandidates(context, samples, phase),
    mustServe: phase.mustServe,
  };
}

function overReplications({ config }: StudyContext, values: number[]): Estimate {
  return config.listed ? exactEstimate(values, [1]) : meanEstimate(values, config.confidence);
}

function describeCandidates(
  context: StudyContext,
  samples: RoundSamples,
  phase: PhaseState,
): Candidate[] {
  const chosen = designKey(bestDesign(phase) ?? []);
  return [...phase.earlier, ...(phase.proposals ?? [])].map(({ design, count, evaluation }) => {
    let verdict: Candidate['verdict'] = 'screened-out';
    if (evaluation?.valuation) verdict = designKey(design) === chosen ? 'chosen' : 'admitted';
    else if (evaluation) verdict = 'ruled-out';
    const excess = evaluation && excessOverChosen(context, samples, phase, evaluation);
    return {
      verdict,
      proposals: count,
      objective: shown(evaluation?.valuation?.value, phase.target.sign),
      objectives: expectedFigures(context.problem, evaluation?.valuation).objectives,
      excess: excess ?? null,
      tied: verdict === 'admitted' && excess !== undefined && isTied(phase, design, excess),
      failures: evaluation ? failuresOf(context, samples.reference, evaluation) : null,
      ...describeDesign(context.problem.firstStage, design),
    };
  });
}
