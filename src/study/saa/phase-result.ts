/** A trial as it stands in a result: Tables 5 to 8 of Yu et al. (2020). */
import { describeDesign, designKey, type Vector } from '../options/decisions.js';
import { exactEstimate, meanEstimate, signed } from '../statistics/estimators.js';
import { phaseGap } from './gap.js';
import type { Candidate, Estimate, GapEstimate, Phase } from '../results.js';
import type { Run } from '../context.js';
import type { RoundSamples } from './samples.js';
import { criterionEstimate, distributions, failuresOf } from '../statistics/score.js';
import { achievement, byObjective, shown } from '../targets/target.js';
import { excessOverChosen, isTied } from './ties.js';
import { proposalsOf, type Trial } from './phase-state.js';

/** The chosen design; before the candidates are tested, the one that was proposed most often. */
export function bestDesign(trial: Trial): Vector | undefined {
  const tested = trial.scored ?? trial.chosen;
  return trial.proposals ? tested?.design : proposalsOf(trial).at(0)?.design;
}

/** As minimised. */
interface Bounds {
  lower?: Estimate;
  upper?: Estimate;
  gap?: GapEstimate;
  isWithinTolerance: boolean;
}

export function phaseBounds(run: Run, samples: RoundSamples, trial: Trial): Bounds {
  const { plan } = run;
  const { target, outcomes, scored } = trial;
  const bounds = outcomes.map(({ bound }) => bound).filter(Number.isFinite);
  const lower = bounds.length > 0 ? overReplications(run, bounds) : undefined;
  const upper =
    scored?.pricing &&
    criterionEstimate(run, samples.fresh, target.criterion, scored.values, scored.pricing);
  const gap = lower && upper && phaseGap(run, trial, lower, upper);
  // With no sampling error to shrink, a solve that met its own gap has done all it can.
  const isProven = plan.listed && gap !== undefined && outcomes[0].status === 'optimal';
  const isWithinTolerance = isProven || (gap?.relativeLimit ?? Infinity) <= plan.tolerance;
  return { lower, upper, gap, isWithinTolerance };
}

export function describePhase(run: Run, samples: RoundSamples, trial: Trial): Phase {
  const { problem } = run;
  const { target, outcomes, scored, evidence } = trial;
  const { sign } = target;
  const { lower, upper, gap, isWithinTolerance } = phaseBounds(run, samples, trial);
  const [below, above] = sign > 0 ? [lower, upper] : [upper, lower];
  const points = outcomes.flatMap(({ incumbent }) => (incumbent ? [incumbent.objectives] : []));
  return {
    lower: below ? signed(below, sign) : null,
    upper: above ? signed(above, sign) : null,
    gap: gap ?? null,
    converged: isWithinTolerance && !samples.rare.unsampled(),
    ...describeDesign(problem.firstStage, bestDesign(trial)),
    ...achievement(problem, target, scored?.pricing?.objectives),
    estimates: scored ? distributions(run, samples.fresh, scored) : null,
    failures: scored ? failuresOf(run, samples.fresh, scored) : null,
    inSample:
      points.length > 0
        ? byObjective(problem, (i, sense) =>
            signed(
              overReplications(
                run,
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
      ...achievement(problem, target, incumbent?.objectives),
      ...describeDesign(problem.firstStage, incumbent?.design),
    })),
    candidates: describeCandidates(run, samples, trial),
    mustServe: trial.mustServe,
  };
}

function overReplications({ plan }: Run, values: number[]): Estimate {
  return plan.listed ? exactEstimate(values, [1]) : meanEstimate(values, plan.confidence);
}

function describeCandidates(run: Run, samples: RoundSamples, trial: Trial): Candidate[] {
  const chosen = designKey(bestDesign(trial) ?? []);
  return [...trial.earlier, ...(trial.proposals ?? [])].map(({ design, count, priced }) => {
    let verdict: Candidate['verdict'] = 'screened-out';
    if (priced?.pricing) verdict = designKey(design) === chosen ? 'chosen' : 'admitted';
    else if (priced) verdict = 'ruled-out';
    const excess = priced && excessOverChosen(run, samples, trial, priced);
    return {
      verdict,
      proposals: count,
      objective: shown(priced?.pricing?.value, trial.target.sign),
      excess: excess ?? null,
      tied: verdict === 'admitted' && excess !== undefined && isTied(trial, design, excess),
      failures: priced ? failuresOf(run, samples.reference, priced) : null,
      ...describeDesign(run.problem.firstStage, design),
    };
  });
}
