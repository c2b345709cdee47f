/** Evaluates a phase's chosen design on the replications' own samples, beside their proven bounds. */
import {
  type EvaluationJob,
  isCoupled,
  type Routing,
  type ScenarioValue,
} from '../../jobs/executor.js';
import { DirectionSearch } from '../../problem/direction-search.js';
import { firstStageObjectives } from '../../problem/first-stage.js';
import { type Sample, sampleMembers } from '../../problem/sample.js';
import type { SolveSettings } from '../../problem/solver.js';
import { blendTerm, needsThresholds } from '../../problem/tail/tail.js';
import type { StudyContext } from '../context.js';
import { DesignEvaluator } from '../evaluation/design-evaluator.js';
import { designKey, type Vector } from '../options/decisions.js';
import type { Comparison, PhaseState } from './phase-state.js';

export interface Pairing {
  phase: PhaseState;
  replication: number;
}

/** Under a time limit, the part of the remaining time for bounds that have to be proven again. */
const SHARE = 0.5;

/** Fills in each pairing's entry of its phase's `comparisons`, unless that is up to date. */
export async function compare(
  context: StudyContext,
  stage: string,
  pairings: readonly Pairing[],
): Promise<void> {
  const { tail } = context.config;
  let active = pairings.flatMap(({ phase, replication }) => {
    const { chosen, target, comparisons } = phase;
    const [outcome, known] = [phase.outcomes[replication], comparisons.at(replication)];
    if (!chosen) return [];
    const { design, thresholds } = chosen;
    const key = designKey(design);
    const isKnown = known?.outcome === outcome && known.thresholds?.join() === thresholds?.join();
    if (isKnown && designKey(known.design) === key) return [];
    const record = (found: Pick<Comparison, 'value' | 'objectives' | 'failed'>): void => {
      const bound = found.failed.length === 0 ? outcome.bound : -Infinity;
      comparisons[replication] = { ...found, outcome, design, thresholds, bound };
    };
    const { incumbent } = outcome;
    // With a tail, the solve's value is at thresholds that suit its sample alone.
    if (!tail && incumbent && designKey(incumbent.design) === key) {
      record({ value: outcome.objective, objectives: incumbent.objectives, failed: [] });
      return [];
    }
    const search = new DirectionSearch(target.criterion);
    const sample = { set: phase.samples[replication].set };
    const held = tail && thresholds && { ...tail, thresholds };
    const direction = search.next() as Vector;
    return [{ design, held, sample, search, record, direction, criterion: target.criterion }];
  });
  // A mix of solutions would understate the design's value, and with it the gap.
  for (const { design, held, sample, record, criterion } of isCoupled(context.problem)
    ? active.splice(0)
    : []) {
    const [{ failed, valuation }] = await new DesignEvaluator(context, sample).evaluate(stage, [
      { design, criterion, thresholds: held?.thresholds, holdsThresholds: true, breakTies: false },
    ]);
    record({ value: valuation?.value ?? NaN, objectives: valuation?.objectives ?? [], failed });
  }
  while (active.length > 0) {
    const jobs = active.map(({ sample, design, direction, held }): EvaluationJob => ({
      kind: 'price',
      sample,
      requests: [
        { design, direction, ...(held && needsThresholds(held, direction) && { tail: held }) },
      ],
    }));
    const answers = await context.evaluate(stage, jobs, false);
    active = active.filter((entry, job) => {
      const { objectives, failed } = expectation(context, entry, answers[job][0]);
      const { search, record } = entry;
      if (!objectives) {
        record({ value: NaN, objectives: [], failed });
        return false;
      }
      search.add(entry.direction, objectives);
      const next = search.next();
      if (next) entry.direction = next;
      else record({ value: search.upper, objectives: search.result().objectives, failed });
      return next !== undefined;
    });
  }
}

/** Proves a bound for what is left of each sample without the scenarios that the design fails. */
export async function boundServed(
  context: StudyContext,
  stage: string,
  pairings: readonly Pairing[],
  roughness: Pick<SolveSettings, 'roughGap'>,
): Promise<void> {
  if (pairings.length === 0) return;
  context.throwIfStopped();
  const requests = pairings.map(({ phase: { samples, comparisons, target }, replication }) => {
    const { design, failed } = comparisons[replication];
    const sample = { ...samples[replication], except: failed };
    return {
      sample,
      targets: [target],
      settings: { breakTies: false, starts: [design], ...roughness },
    };
  });
  const outcomes = await context.solve(stage, requests, SHARE);
  pairings.forEach(({ phase, replication }, job) => {
    phase.comparisons[replication].bound = outcomes[job][0].bound;
  });
}

/** Over the scenarios that are served; absent if there is none, or if one is unbounded. */
function expectation(
  { problem }: StudyContext,
  { sample, design, held }: { sample: Sample; design: Vector; held: Routing['tail'] },
  answers: readonly ScenarioValue[],
): { objectives?: number[]; failed: number[] } {
  const sums = problem.objectives.map(() => 0);
  const first = firstStageObjectives(problem.firstStage, design);
  const termOf = (value: number, i: number): number =>
    held ? blendTerm(held, i, value, first[i] + held.thresholds[i]) : value;
  const failed: number[] = [];
  let served = 0;
  for (const { index, probability } of sampleMembers(problem, sample)) {
    const answer = answers[index];
    if (answer.status === 'unbounded') return { failed };
    if (answer.status !== 'optimal') failed.push(index);
    else {
      answer.objectives.forEach((value, i) => (sums[i] += probability * termOf(value, i)));
      served += probability;
    }
  }
  return { objectives: served > 0 ? sums.map((sum) => sum / served) : undefined, failed };
}
