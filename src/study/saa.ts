/** The whole study: the rounds of SAA-GP, what else the options ask for, and the result. */
import type { Executor } from '../jobs/executor.js';
import type { TwoStageProblem } from '../problem/problem.js';
import type { Sample } from '../problem/sample.js';
import { describeDesign, designKey } from './options/decisions.js';
import { findFront } from './front.js';
import type { StudyOptions } from './options/options.js';
import { perfectInformation } from './saa/perfect-information.js';
import { bestDesign, describePhase } from './saa/phase-result.js';
import { DeadEnd } from './saa/replications.js';
import type { FrontPoint, SaaResult, SaaStatus, Study, UncertaintyValues } from './results.js';
import { Rounds, type RoundState } from './saa/rounds.js';
import { Run, Stopped } from './context.js';
import type { RoundSamples } from './saa/samples.js';
import { failuresOf, servedOnlyWarning } from './statistics/score.js';
import { stochasticValues } from './saa/stochastic-value.js';
import { achievement, shown, statement } from './targets/target.js';
import type { Trial } from './saa/phase-state.js';

interface Findings {
  status: SaaStatus;
  values: Map<Trial | undefined, UncertaintyValues>;
  front?: FrontPoint[];
  infeasibleSample?: Sample;
}

export async function saaStudy(
  problem: TwoStageProblem,
  executor: Executor,
  options: StudyOptions = {},
): Promise<Study<SaaResult>> {
  const run = new Run(problem, executor, options);
  // A model that has no mean scenario says so now, not after all the replications.
  if (run.plan.vss) problem.scenario({ kind: 'mean' });
  const rounds = new Rounds(run);
  const findings: Findings = { status: 'converged', values: new Map() };
  try {
    const isConverged = await rounds.play();
    await addExtras(run, rounds, findings);
    findings.status = run.cutShort ?? (isConverged ? 'converged' : 'sample-limit');
  } catch (error) {
    if (error instanceof Stopped) findings.status = error.reason;
    else if (error instanceof DeadEnd) {
      findings.status = error.status;
      if (error.status === 'infeasible') findings.infeasibleSample = error.sample;
    } else throw error;
  }
  return conclude(run, rounds, findings);
}

async function addExtras(run: Run, rounds: Rounds, findings: Findings): Promise<void> {
  const { samples, main, sweep } = rounds.states[rounds.states.length - 1];
  const trials = [...new Set([main, ...sweep])].filter((trial) => trial !== undefined);
  const add = (trial: Trial, values: UncertaintyValues): void => {
    findings.values.set(trial, { ...findings.values.get(trial), ...values });
  };
  if (run.plan.vss) {
    const values = await stochasticValues(run, samples, trials, rounds.mustServe);
    trials.forEach((trial, k) => add(trial, { vss: values[k] }));
  }
  if (run.plan.evpi) {
    const values = await perfectInformation(run, samples, trials);
    trials.forEach((trial, k) => add(trial, { evpi: values[k] }));
  }
  if (run.plan.front) {
    const { status, front } = await findFront(run);
    findings.front = front;
    if (status === 'infeasible' || status === 'unbounded') {
      run.warn(`The front is incomplete: its sample is ${status}.`);
    }
  }
}

function conclude(run: Run, rounds: Rounds, findings: Findings): Study<SaaResult> {
  const { problem, plan } = run;
  const { status, values, front, infeasibleSample } = findings;
  const hasSolution = status !== 'infeasible' && status !== 'unbounded';
  const state = hasSolution ? mostTelling(rounds.states) : rounds.states[rounds.states.length - 1];
  const { samples, main, sweep } = state;
  const lead = state.phases.find((trial) => trial === main && bestDesign(trial)) ?? state.phases[0];
  const design = hasSolution ? bestDesign(lead) : undefined;
  const figures = design && (lead.scored?.pricing ?? lead.chosen?.pricing ?? inSampleFigures(lead));
  if (design) warnAbout(run, state, lead);

  const unsampled = design && samples.rare.unsampled();
  const phases = Object.fromEntries(
    state.phases.map((trial) => [
      trial.target.summary.objective,
      describePhase(run, samples, trial),
    ]),
  );
  const alternatives = phases[lead.target.summary.objective].candidates
    .filter(({ tied }) => tied && design)
    .sort((a, b) => (a.excess?.mean ?? 0) - (b.excess?.mean ?? 0));
  const result: SaaResult = {
    command: 'saa',
    status,
    objective: shown(figures?.value, lead.target.sign),
    ...achievement(problem, lead.target, figures?.objectives),
    ...describeDesign(problem.firstStage, design),
    ...statement(problem, lead.target),
    confidence: plan.confidence,
    tolerance: plan.tolerance,
    replications: samples.replications,
    reference: samples.reference.size,
    scoring: samples.scoring,
    ...(unsampled && { unsampled }),
    alternatives,
    phases,
    rounds: rounds.states.map((one) => rounds.describe(one)),
    ...(sweep.some(({ scored }) => scored) && {
      sweep: sweep.map((trial) => ({
        weights: trial.target.summary.weights ?? [],
        ...describePhase(run, samples, trial),
        ...values.get(trial),
      })),
    }),
    ...values.get(main),
    ...(front && { front }),
    ...run.heading(samples.scenarios),
  };
  const priced = design && lead.scored && samples.fresh.recipe(lead.scored);
  const others = state.phases.flatMap((trial) => {
    const recipe = trial !== lead && trial.scored && samples.fresh.recipe(trial.scored);
    return recipe ? [[trial.target.summary.objective, recipe] as const] : [];
  });
  const compared = priced && others.length > 0 ? Object.fromEntries(others) : undefined;
  return { result, priced, compared, infeasibleSample };
}

/** The last round that got furthest. It is the last of all unless the study was stopped. */
function mostTelling(states: readonly RoundState[]): RoundState {
  return (
    states.findLast(({ main }) => main?.scored) ??
    states.findLast(({ phases }) => phases[0].scored) ??
    states[0]
  );
}

function inSampleFigures(trial: Trial): { value: number; objectives: number[] } | undefined {
  const key = designKey(bestDesign(trial) ?? []);
  const outcome = trial.outcomes.find(
    ({ incumbent }) => incumbent && designKey(incumbent.design) === key,
  );
  return (
    outcome?.incumbent && { value: outcome.objective, objectives: outcome.incumbent.objectives }
  );
}

function warnAbout(run: Run, { samples, main, sweep }: RoundState, lead: Trial): void {
  if (lead !== main) {
    const name = lead.target.summary.objective;
    run.warn(`The study ended before the goal phase, so this design is for ${name} alone.`);
  }
  if (!lead.scored) {
    run.warn('The design was not scored on a fresh sample: its figures are likely too good.');
  } else if (lead.scored.failed.length > 0) {
    const failures = failuresOf(run, samples.fresh, lead.scored);
    const subject = samples.fresh.listed ? 'The design' : 'On the fresh sample the design';
    const weight = ` The others have a probability of ${Number(failures.rate.toPrecision(3))}.`;
    run.warn(servedOnlyWarning(subject, failures) + (samples.fresh.isPlain ? '' : weight));
  }
  warnOfExtremes(run, samples, lead);
  if (sweep.some((trial) => trial !== lead && trial.scored?.failed.length)) {
    run.warn('Some designs of the sweep fail scenarios; their figures cover the served ones only.');
  }
  if (run.cutShort) run.warn('Some solves were cut short; their bounds hold, but are weaker.');
}

function warnOfExtremes(run: Run, samples: RoundSamples, lead: Trial): void {
  const whole = (count: number): string => count.toLocaleString('en-US');
  const unsampled = samples.rare.unsampled();
  if (unsampled) {
    const { count, rarest, probability, reference } = unsampled;
    run.warn(
      `The samples may miss ${whole(count)} rare outcomes of the model, such as ${rarest} ` +
        `(probability ${Number(probability.toPrecision(3))}). If one is costly, the bounds do not ` +
        `hold. A reference sample of ${whole(reference)} scenarios would draw them all.`,
    );
  }
  for (const { objective, scenarios, share } of lead.tails) {
    run.warn(
      `The ${run.problem.objectives[objective].name} has a heavy tail: one of ` +
        `${whole(scenarios)} scenarios made up ${Math.round(100 * share)}% of its variance. ` +
        'Rarer ones may matter more still, so the intervals are likely too narrow.',
    );
  }
}
