/** The whole study: the rounds of SAA-GP, what else the options ask for, and the result. */
import type { Executor } from '../jobs/executor.js';
import { Stopped } from '../jobs/stopping.js';
import type { TwoStageProblem } from '../problem/problem.js';
import type { Sample } from '../problem/sample.js';
import { StudyContext } from './context.js';
import { findFront } from './front.js';
import { describeDesign, designKey } from './options/decisions.js';
import type { StudyOptions } from './options/options.js';
import type { FrontPoint, SaaResult, SaaStatus, Study, UncertaintyValues } from './results.js';
import { scoreFront } from './saa/front-scores.js';
import { perfectInformation } from './saa/perfect-information.js';
import { bestDesign, describePhase } from './saa/phase-result.js';
import type { PhaseState } from './saa/phase-state.js';
import { DeadEnd } from './saa/replications.js';
import { Rounds, type RoundState } from './saa/rounds.js';
import type { RoundSamples } from './saa/samples.js';
import { stochasticValues } from './saa/stochastic-value.js';
import { histogramsOf } from './statistics/histograms.js';
import { failuresOf, servedOnlyWarning } from './statistics/score.js';
import { type Achieved, achievement, shown, statement } from './targets/target.js';

interface Findings {
  status: SaaStatus;
  values: Map<PhaseState | undefined, UncertaintyValues>;
  front?: FrontPoint[];
  infeasibleSample?: Sample;
}

export async function saaStudy(
  problem: TwoStageProblem,
  executor: Executor,
  options: StudyOptions = {},
): Promise<Study<SaaResult>> {
  const context = new StudyContext(problem, executor, options);
  // A model that has no mean scenario says so now, not after all the replications.
  if (context.config.vss) problem.scenario({ kind: 'mean' });
  const rounds = new Rounds(context);
  const findings: Findings = { status: 'converged', values: new Map() };
  try {
    const isConverged = await rounds.runToConvergence();
    await addExtras(context, rounds, findings);
    findings.status = context.cutShort ?? (isConverged ? 'converged' : 'sample-limit');
  } catch (error) {
    if (error instanceof Stopped) findings.status = error.reason;
    else if (error instanceof DeadEnd) {
      findings.status = error.status;
      if (error.status === 'infeasible') findings.infeasibleSample = error.sample;
    } else throw error;
  }
  return conclude(context, rounds, findings);
}

async function addExtras(context: StudyContext, rounds: Rounds, findings: Findings): Promise<void> {
  const { samples, phases, main, sweep } = rounds.states[rounds.states.length - 1];
  const studied = [...new Set([main, ...sweep])].filter((phase) => phase !== undefined);
  const add = (phase: PhaseState, values: UncertaintyValues): void => {
    findings.values.set(phase, { ...findings.values.get(phase), ...values });
  };
  if (context.config.vss) {
    const values = await stochasticValues(context, samples, studied, rounds.mustServe);
    studied.forEach((phase, k) => add(phase, { vss: values[k] }));
  }
  if (context.config.evpi) {
    const values = await perfectInformation(context, samples, studied);
    studied.forEach((phase, k) => add(phase, { evpi: values[k] }));
  }
  if (context.config.front) {
    const { status, front, points } = await findFront(context);
    findings.front = front;
    if (status === 'infeasible' || status === 'unbounded') {
      context.warn(`The front is incomplete: its sample is ${status}.`);
    }
    if (points.length === 0) return;
    const scores = await scoreFront(context, samples, [...phases, ...sweep], points);
    findings.front = front.map((point, k) => ({ ...point, fresh: scores[k] }));
  }
}

function conclude(context: StudyContext, rounds: Rounds, findings: Findings): Study<SaaResult> {
  const { problem, config } = context;
  const { status, values, front, infeasibleSample } = findings;
  const hasSolution = status !== 'infeasible' && status !== 'unbounded';
  const state = hasSolution
    ? roundToReport(rounds.states)
    : rounds.states[rounds.states.length - 1];
  const { samples, main, sweep } = state;
  const lead = state.phases.find((phase) => phase === main && bestDesign(phase)) ?? state.phases[0];
  const design = hasSolution ? bestDesign(lead) : undefined;
  const figures =
    design && (lead.scored?.valuation ?? lead.chosen?.valuation ?? inSampleFigures(lead));
  if (design) warnAbout(context, state, lead);
  if (status === 'infeasible' && config.maxFailureRate > 0) {
    context.warn(
      '--max-failure-rate cannot help: it lets a design fail some of the scenarios that test it, ' +
        'but each design comes from a sample that it must serve in full, and none serves this ' +
        'one. Put a price on what goes unserved, as an "overflow" does in a network.',
    );
  }

  const unsampled = design && samples.rare.unsampled();
  const phases = Object.fromEntries(
    state.phases.map((phase) => [
      phase.target.summary.objective,
      describePhase(context, samples, phase),
    ]),
  );
  const alternatives = phases[lead.target.summary.objective].candidates
    .filter(({ tied }) => tied && design)
    .sort((a, b) => (a.excess?.mean ?? 0) - (b.excess?.mean ?? 0));
  const result: SaaResult = {
    command: 'saa',
    status,
    objective: shown(figures?.value, lead.target.sign),
    ...achievement(problem, lead.target, figures),
    ...describeDesign(problem.firstStage, design),
    ...statement(problem, lead.target),
    ...(design && lead.scored && histogramsOf(context, samples.fresh, lead.scored)),
    confidence: config.confidence,
    tolerance: config.tolerance,
    maxFailureRate: config.maxFailureRate,
    replications: samples.replications,
    reference: samples.reference.size,
    scoring: samples.scoring,
    ...(unsampled && { unsampled }),
    alternatives,
    phases,
    rounds: rounds.states.map((one) => rounds.describe(one)),
    ...(sweep.some(({ scored }) => scored) && {
      sweep: sweep.map((phase) => ({
        weights: phase.target.summary.weights ?? [],
        ...describePhase(context, samples, phase),
        ...values.get(phase),
      })),
    }),
    ...values.get(main),
    ...(front && { front }),
    ...context.heading(samples.scenarios),
  };
  const evaluated = design && lead.scored && samples.fresh.evaluated(lead.scored);
  const others = state.phases.flatMap((phase) => {
    const other = phase !== lead && phase.scored && samples.fresh.evaluated(phase.scored);
    return other ? [[phase.target.summary.objective, other] as const] : [];
  });
  const compared = evaluated && others.length > 0 ? Object.fromEntries(others) : undefined;
  return { result, evaluated, compared, infeasibleSample };
}

/** The last round that got furthest. It is the last of all unless the study was stopped. */
function roundToReport(states: readonly RoundState[]): RoundState {
  return (
    states.findLast(({ main }) => main?.scored) ??
    states.findLast(({ phases }) => phases[0].scored) ??
    states[0]
  );
}

function inSampleFigures(phase: PhaseState): (Achieved & { value: number }) | undefined {
  const key = designKey(bestDesign(phase) ?? []);
  const outcome = phase.outcomes.find(
    ({ incumbent }) => incumbent && designKey(incumbent.design) === key,
  );
  return outcome?.incumbent && { ...outcome.incumbent, value: outcome.objective };
}

function warnAbout(
  context: StudyContext,
  { samples, main, sweep }: RoundState,
  lead: PhaseState,
): void {
  if (lead !== main) {
    const name = lead.target.summary.objective;
    context.warn(`The study ended before the goal phase, so this design is for ${name} alone.`);
  }
  if (!lead.scored) {
    context.warn('The design was not scored on a fresh sample: its figures are likely too good.');
  } else if (lead.scored.failed.length > 0) {
    const failures = failuresOf(context, samples.fresh, lead.scored);
    const subject = samples.fresh.listed ? 'The design' : 'On the fresh sample the design';
    const weight = ` The others have a probability of ${Number(failures.rate.toPrecision(3))}.`;
    context.warn(servedOnlyWarning(subject, failures) + (samples.fresh.isPlain ? '' : weight));
  }
  warnOfExtremes(context, samples, lead);
  if (sweep.some((phase) => phase !== lead && phase.scored?.failed.length)) {
    context.warn(
      'Some designs of the sweep fail scenarios; their figures cover the served ones only.',
    );
  }
  if (context.cutShort)
    context.warn('Some solves were cut short; their bounds hold, but are weaker.');
}

function warnOfExtremes(context: StudyContext, samples: RoundSamples, lead: PhaseState): void {
  const whole = (count: number): string => count.toLocaleString('en-US');
  const unsampled = samples.rare.unsampled();
  if (unsampled) {
    const { count, rarest, probability, reference } = unsampled;
    context.warn(
      `The samples may miss ${whole(count)} rare outcomes of the model, such as ${rarest} ` +
        `(probability ${Number(probability.toPrecision(3))}). If one is costly, the bounds do not ` +
        `hold. A reference sample of ${whole(reference)} scenarios would draw them all.`,
    );
  }
  for (const { objective, scenarios, share } of lead.tails) {
    context.warn(
      `The ${context.problem.objectives[objective].name} has a heavy tail: one of ` +
        `${whole(scenarios)} scenarios made up ${Math.round(100 * share)}% of its variance. ` +
        'Rarer ones may matter more still, so the intervals are likely too narrow.',
    );
  }
}
