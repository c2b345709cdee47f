/** Steps 3, 5 and 7: solve the replications, and choose among their designs. */
import type { Sample, ScenarioRef } from '../../problem/sample.js';
import { compare, type Pairing } from './common-samples.js';
import { confirm } from '../evaluation/confirm.js';
import { addCostlyOutcomes } from './costly-outcomes.js';
import { designKey, distinctDesigns } from '../options/decisions.js';
import { termOf } from './gap.js';
import { type Run, Stopped, type Task } from '../context.js';
import type { RoundSamples } from './samples.js';
import { select } from './selection.js';
import { proposalsOf, ruledOut, type Trial } from './phase-state.js';

/** Each repeat adds scenarios that shut out all its candidates, so a few are nearly always enough. */
const MOST_REPEATS = 10;

/** The share of the tolerance that designs which were ruled out may add to the gap. */
const RULED_OUT_SHARE = 0.25;

/** The study cannot go on: the model has no solution, or no candidate is admissible. */
export class DeadEnd extends Error {
  constructor(
    readonly status: 'infeasible' | 'unbounded' | 'unserved',
    readonly sample?: Sample,
  ) {
    super(status);
  }
}

export interface Search {
  /** Names the stage in progress events. */
  title: string;
  /** Searches that differ in purpose draw independent samples. */
  purpose: string;
  replications: number;
  /** The trials of a group are solved in one job per replication, sharing scenarios and cuts. */
  groups: Trial[][];
  /** The trials whose candidates may be screened. */
  screened: readonly Trial[];
  settings: Task['settings'];
  /** Reference scenarios that every replication must serve. The search adds to them. */
  mustServe: ScenarioRef[];
  /** Under a time limit, the part of the remaining time that the solves may take. */
  share: number;
}

/** Gives every trial of the search a chosen design, or throws DeadEnd or Stopped. */
export async function findDesigns(run: Run, samples: RoundSamples, search: Search): Promise<void> {
  const { title, screened } = search;
  let trials = search.groups.flat();
  let { settings } = search;
  for (let repeat = 0; ; repeat++) {
    const lacksDesign = (): boolean => trials.some((trial) => proposalsOf(trial).length === 0);
    await replicate(run, samples, { ...search, settings }, trials);
    if (lacksDesign()) await replicate(run, samples, { ...search, settings, share: 1 }, trials);
    if (lacksDesign()) throw new Stopped(run.cutShort ?? 'time-limit');

    const stage = `${title}: testing candidates`;
    await select(run, stage, samples.reference, trials, {
      screened,
      breakTies: settings.breakTies,
    });
    const priced = trials.flatMap(({ proposals = [] }) =>
      proposals.flatMap((one) => one.priced ?? []),
    );
    if (priced.some((one) => one.admissible && one.unbounded)) throw new DeadEnd('unbounded');
    if (run.plan.listed) trials.forEach((trial) => confirmListed(run, trial));

    const chosen = trials.flatMap((trial) => (trial.chosen ? [trial.chosen.design] : []));
    const isLast = repeat === MOST_REPEATS;
    const mayRepeat = !isLast && !run.cutShort;
    if (addCostlyOutcomes(run, samples, trials, mayRepeat)) {
      for (const { chosen, rivals } of trials) if (chosen) rivals.push(chosen.design);
    } else {
      const heldBack = mayRepeat ? await findHeldBack(run, stage, trials) : [];
      trials = trials.filter((trial) => !trial.chosen || heldBack.includes(trial));
    }
    if (trials.length === 0) return;
    if (isLast) throw new DeadEnd('unserved');
    search.mustServe.push(...hardestScenarios(samples, trials));
    settings = { ...settings, starts: distinctDesigns([...(settings.starts ?? []), ...chosen]) };
  }
}

/**
 * The trials whose gap is widened by designs that were ruled out. A small sample misses the rare
 * scenarios that they fail, and doubling it is a slow way to meet those. The true problem must serve
 * every scenario, so adding them leaves the bound valid.
 */
async function findHeldBack(run: Run, stage: string, trials: readonly Trial[]): Promise<Trial[]> {
  if (run.plan.maxFailureRate > 0) return [];
  const pairings = trials.map((trial) =>
    trial.outcomes.map((_, replication) => ({ trial, replication })).filter(isRuledOut),
  );
  await compare(run, stage, pairings.flat());
  return trials.filter(({ chosen, comparisons, outcomes, target }, k) => {
    if (!chosen?.pricing) return false;
    const terms = pairings[k].map(({ replication }) => termOf(comparisons[replication]) ?? 0);
    const size = target.criterion.gapOffset + Math.abs(chosen.pricing.value);
    const added = terms.reduce((sum, term) => sum + term, 0) / outcomes.length;
    return added > RULED_OUT_SHARE * run.plan.tolerance * size;
  });
}

function isRuledOut({ trial, replication }: Pairing): boolean {
  const design = trial.outcomes[replication].incumbent?.design;
  return !!design && ruledOut(trial).some((one) => designKey(one.design) === designKey(design));
}

/** Solves the replications that have no design yet, one that was ruled out, or outdated strata. */
async function replicate(
  run: Run,
  samples: RoundSamples,
  search: Search,
  trials: readonly Trial[],
): Promise<void> {
  run.throwIfStopped();
  const { settings, mustServe } = search;
  const isPending = (trial: Trial, replication: number): boolean => {
    if (!trial.outcomes.at(replication)?.incumbent) return true;
    const { set } = trial.samples[replication];
    const isOutdated = set.kind === 'drawn' && set.strata !== samples.rare.forSolving;
    return isOutdated || isRuledOut({ trial, replication });
  };
  const tasks = Array.from({ length: search.replications }).flatMap((_, replication) => {
    const drawn = samples.replication(search.purpose, replication);
    const sample = mustServe.length > 0 ? { ...drawn, mustServe: [...mustServe] } : drawn;
    return search.groups
      .map((group) =>
        group.filter((trial) => trials.includes(trial) && isPending(trial, replication)),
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
  const outcomes = await run.solve(`${search.title}: solving${serving}`, tasks, search.share);

  tasks.forEach(({ group, replication, sample }, job) => {
    group.forEach((trial, k) => {
      // A solve that was stopped before it found a design leaves the earlier one's bound standing.
      const outcome = outcomes[job][k];
      if (!outcome.incumbent && run.cutShort && trial.outcomes.at(replication)?.incumbent) return;
      trial.outcomes[replication] = outcome;
      trial.samples[replication] = sample;
      trial.mustServe = mustServe.length;
    });
  });
  // A sample is part of the true distribution: if no design serves it, none serves the whole.
  for (const status of ['infeasible', 'unbounded'] as const) {
    const job = outcomes.findIndex((list) => list.some((outcome) => outcome.status === status));
    if (job >= 0) throw new DeadEnd(status, tasks[job].sample);
  }
}

/** On listed scenarios the reference sample is the solved one, so the two values must agree. */
function confirmListed(run: Run, { target, outcomes, proposals = [] }: Trial): void {
  for (const { priced } of proposals) {
    if (priced) confirm(run, target.criterion, outcomes[0], priced);
  }
}

/**
 * The failed reference scenarios to carry into the next solves: those that fail most candidates,
 * up to a sample's worth so that the solves stay small, and at least one for each candidate.
 */
function hardestScenarios(samples: RoundSamples, trials: readonly Trial[]): ScenarioRef[] {
  const failures = trials.flatMap(ruledOut).map(({ failed }) => failed);
  const counts = new Map<number, number>();
  for (const index of failures.flat()) counts.set(index, (counts.get(index) ?? 0) + 1);
  const byHardness = (a: number, b: number): number => counts.get(b)! - counts.get(a)! || a - b;
  const carried = new Set([...counts.keys()].sort(byHardness).slice(0, samples.scenarios));
  for (const failed of failures) carried.add(failed.toSorted(byHardness)[0]);
  return [...carried].map((index) => ({ set: samples.reference.sample.set, index }));
}
