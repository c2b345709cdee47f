/** Steps 3, 5 and 7: solve the replications, and choose among their designs. */
import { Stopped } from '../../jobs/stopping.js';
import type { Sample, ScenarioRef } from '../../problem/sample.js';
import type { SolveOutcome } from '../../problem/solver.js';
import type { SolveRequest, StudyContext } from '../context.js';
import { confirm } from '../evaluation/confirm.js';
import { designKey, distinctDesigns } from '../options/decisions.js';
import { compare, type Pairing } from './common-samples.js';
import { addCostlyOutcomes } from './costly-outcomes.js';
import { termOf } from './gap.js';
import { proposalsOf, ruledOut, type PhaseState } from './phase-state.js';
import { solveAfterPilot } from './pilot.js';
import type { RoundSamples } from './samples.js';
import { select } from './selection.js';

/** Each repeat adds scenarios that shut out all its candidates, so a few are nearly always enough. */
const MOST_REPEATS = 10;

/** The share of the tolerance that designs which were ruled out may add to the gap. */
const RULED_OUT_SHARE = 0.25;

/** The study cannot go on: the model has no solution, or no admissible candidate was found. */
export class DeadEnd extends Error {
  constructor(
    readonly status: 'infeasible' | 'unbounded' | 'unserved' | 'node-limit',
    readonly sample?: Sample,
  ) {
    super(status);
  }
}

/** For a solve that is wanted for its design: a stop ends the study, and so does a node limit without one. */
export function throwIfCutShort({ status, incumbent }: SolveOutcome): void {
  if (status === 'time-limit' || status === 'interrupted') throw new Stopped(status);
  if (status === 'node-limit' && !incumbent) throw new DeadEnd(status);
}

export interface ReplicationBatch {
  /** Names the stage in progress events. */
  title: string;
  /** Batches that differ in purpose draw independent samples. */
  purpose: string;
  replications: number;
  /** The phases of a group are solved in one job per replication, sharing scenarios and cuts. */
  groups: PhaseState[][];
  /** The phases whose candidates may be screened. */
  screened: readonly PhaseState[];
  settings: SolveRequest['settings'];
  /** Reference scenarios that every replication must serve. The batch adds to them. */
  mustServe: ScenarioRef[];
  /** Under a time limit, the part of the remaining time that the solves may take. */
  share: number;
}

/** Gives every phase of the batch a chosen design, or throws DeadEnd or Stopped. */
export async function findDesigns(
  context: StudyContext,
  samples: RoundSamples,
  batch: ReplicationBatch,
): Promise<void> {
  const { title, screened } = batch;
  let phases = batch.groups.flat();
  let { settings } = batch;
  for (let repeat = 0; ; repeat++) {
    const lacksDesign = (): boolean => phases.some((phase) => proposalsOf(phase).length === 0);
    await replicate(context, samples, { ...batch, settings }, phases);
    if (lacksDesign()) await replicate(context, samples, { ...batch, settings, share: 1 }, phases);
    if (lacksDesign()) {
      const limit = context.cutShort ?? 'time-limit';
      throw limit === 'node-limit' ? new DeadEnd(limit) : new Stopped(limit);
    }

    const stage = `${title}: testing candidates`;
    await select(context, stage, samples.reference, phases, {
      screened,
      breakTies: settings.breakTies,
    });
    const tested = phases.flatMap(({ proposals = [] }) =>
      proposals.flatMap((one) => one.evaluation ?? []),
    );
    if (tested.some((one) => one.admissible && one.unbounded)) throw new DeadEnd('unbounded');
    if (context.config.listed) phases.forEach((phase) => confirmListed(context, phase));

    const chosen = phases.flatMap((phase) => (phase.chosen ? [phase.chosen.design] : []));
    const isLast = repeat === MOST_REPEATS;
    const mayRepeat = !isLast && !context.cutShort;
    if (addCostlyOutcomes(context, samples, phases, mayRepeat)) {
      for (const { chosen, rivals } of phases) if (chosen) rivals.push(chosen.design);
    } else {
      const heldBack = mayRepeat ? await findHeldBack(context, stage, phases) : [];
      phases = phases.filter((phase) => !phase.chosen || heldBack.includes(phase));
    }
    if (phases.length === 0) return;
    if (isLast) throw new DeadEnd('unserved');
    batch.mustServe.push(...hardestScenarios(samples, phases));
    settings = { ...settings, starts: distinctDesigns([...(settings.starts ?? []), ...chosen]) };
  }
}

/**
 * The phases whose gap is widened by designs that were ruled out. A small sample misses the rare
 * scenarios that they fail, and doubling it is a slow way to meet those. The true problem must serve
 * every scenario, so adding them leaves the bound valid.
 */
async function findHeldBack(
  context: StudyContext,
  stage: string,
  phases: readonly PhaseState[],
): Promise<PhaseState[]> {
  if (context.config.maxFailureRate > 0) return [];
  const pairings = phases.map((phase) =>
    phase.outcomes.map((_, replication) => ({ phase, replication })).filter(isRuledOut),
  );
  await compare(context, stage, pairings.flat());
  return phases.filter(({ chosen, comparisons, outcomes, target }, k) => {
    if (!chosen?.valuation) return false;
    const terms = pairings[k].map(({ replication }) => termOf(comparisons[replication]) ?? 0);
    const size = target.criterion.gapOffset + Math.abs(chosen.valuation.value);
    const added = terms.reduce((sum, term) => sum + term, 0) / outcomes.length;
    return added > RULED_OUT_SHARE * context.config.tolerance * size;
  });
}

function isRuledOut({ phase, replication }: Pairing): boolean {
  const design = phase.outcomes[replication].incumbent?.design;
  return !!design && ruledOut(phase).some((one) => designKey(one.design) === designKey(design));
}

/** Solves the replications that have no design yet, one that was ruled out, or outdated strata. */
async function replicate(
  context: StudyContext,
  samples: RoundSamples,
  batch: ReplicationBatch,
  phases: readonly PhaseState[],
): Promise<void> {
  context.throwIfStopped();
  const { settings, mustServe } = batch;
  const isPending = (phase: PhaseState, replication: number): boolean => {
    if (!phase.outcomes.at(replication)?.incumbent) return true;
    const { set } = phase.samples[replication];
    const isOutdated = set.kind === 'drawn' && set.strata !== samples.rare.forSolving;
    return isOutdated || isRuledOut({ phase, replication });
  };
  const requests = Array.from({ length: batch.replications }).flatMap((_, replication) => {
    const drawn = samples.replication(batch.purpose, replication);
    const sample = mustServe.length > 0 ? { ...drawn, mustServe: [...mustServe] } : drawn;
    return batch.groups
      .map((group) =>
        group.filter((phase) => phases.includes(phase) && isPending(phase, replication)),
      )
      .filter((group) => group.length > 0)
      .map((group) => ({
        replication,
        group,
        sample,
        targets: group.map(({ target }) => target),
        settings,
      }));
  });
  const serving = mustServe.length > 0 ? ` (must-serve scenarios: ${mustServe.length})` : '';
  const stage = `${batch.title}: solving${serving}`;
  const outcomes = await solveAfterPilot(context, stage, requests, batch.share);

  requests.forEach(({ group, replication, sample }, job) => {
    group.forEach((phase, k) => {
      // A solve that was stopped before it found a design leaves the earlier one's bound standing.
      const outcome = outcomes[job][k];
      if (!outcome.incumbent && context.cutShort && phase.outcomes.at(replication)?.incumbent)
        return;
      phase.outcomes[replication] = outcome;
      phase.samples[replication] = sample;
      phase.mustServe = mustServe.length;
    });
  });
  // A sample is part of the true distribution: if no design serves it, none serves the whole.
  for (const status of ['infeasible', 'unbounded'] as const) {
    const job = outcomes.findIndex((list) => list.some((outcome) => outcome.status === status));
    if (job >= 0) throw new DeadEnd(status, requests[job].sample);
  }
}

/** On listed scenarios the reference sample is the solved one, so the two values must agree. */
function confirmListed(
  context: StudyContext,
  { target, outcomes, proposals = [] }: PhaseState,
): void {
  for (const { evaluation } of proposals) {
    if (evaluation) confirm(context, target.criterion, outcomes[0], evaluation);
  }
}

/**
 * The failed reference scenarios to carry into the next solves: those that fail most candidates,
 * up to a sample's worth so that the solves stay small, and at least one for each candidate.
 */
function hardestScenarios(samples: RoundSamples, phases: readonly PhaseState[]): ScenarioRef[] {
  const failures = phases.flatMap(ruledOut).map(({ failed }) => failed);
  const counts = new Map<number, number>();
  for (const index of failures.flat()) counts.set(index, (counts.get(index) ?? 0) + 1);
  const byHardness = (a: number, b: number): number => counts.get(b)! - counts.get(a)! || a - b;
  const carried = new Set([...counts.keys()].sort(byHardness).slice(0, samples.scenarios));
  for (const failed of failures) carried.add(failed.toSorted(byHardness)[0]);
  return [...carried].map((index) => ({ set: samples.reference.sample.set, index }));
}
