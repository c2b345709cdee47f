import type { Sample } from '../../problem/sample.js';
import type { Outcome } from '../context.js';
import type { Evaluation } from '../evaluation/design-evaluator.js';
import { designKey, type Vector } from '../options/decisions.js';
import type { HeavyTail } from '../statistics/tails.js';
import type { Target } from '../targets/target.js';

export interface Proposal {
  design: Vector;
  count: number;
  /** With a tail: the mean of its proposers'. */
  thresholds?: Vector;
  /** On the reference sample; absent if it was screened out. */
  evaluation?: Evaluation;
}

/** A design on the scenarios of one replication that it serves. */
export interface Comparison {
  /** The replication's solve. */
  outcome: Outcome;
  design: Vector;
  thresholds?: Vector;
  failed: number[];
  /** NaN if there is no finite one. */
  value: number;
  objectives: readonly number[];
  /** Proven for those same scenarios; −∞ if none is. */
  bound: number;
}

/** What the replications say of the chosen design's gap. */
export interface GapEvidence {
  /** By replication; undefined for one that does not count. */
  terms: (number | undefined)[];
  /** How many of each replication's scenarios the design fails, if it was tested on them. */
  unserved: (number | undefined)[];
  /** By how much the terms may understate the gap on average. */
  bias: number;
  /** Whether they are too few, or their tail too heavy, to be trusted alone. */
  isWeak: boolean;
}

/** One criterion's way through a round. It fills up step by step, so a stop can report it. */
export interface PhaseState {
  target: Target;
  /** By replication. */
  outcomes: Outcome[];
  samples: Sample[];
  comparisons: Comparison[];
  mustServe: number;
  /** Designs from elsewhere that compete with the replications' own. */
  rivals: Vector[];
  /** Present once they have been tested on the reference sample. */
  proposals?: Proposal[];
  /** Those that were tested before their replications were solved again. */
  earlier: Proposal[];
  /** The best of them, on the reference sample and on the fresh one. */
  chosen?: Evaluation;
  scored?: Evaluation;
  /** The part of the chosen design's value that is due to outcomes which the replications may miss. */
  overlooked: number;
  tails: HeavyTail[];
  evidence?: GapEvidence;
}

export function newPhase(target: Target): PhaseState {
  return {
    target,
    outcomes: [],
    samples: [],
    comparisons: [],
    mustServe: 0,
    earlier: [],
    rivals: [],
    overlooked: 0,
    tails: [],
  };
}

/** The replications' distinct designs, the most often proposed first. */
export function proposalsOf({ outcomes }: PhaseState): Proposal[] {
  const proposals = new Map<string, Proposal>();
  for (const { incumbent, status } of outcomes) {
    if (!incumbent || status === 'unbounded') continue;
    const key = designKey(incumbent.design);
    const { count = 0, thresholds: mean } = proposals.get(key) ?? {};
    const thresholds = incumbent.thresholds?.map(
      (own, i) => (own + count * (mean?.[i] ?? 0)) / (count + 1),
    );
    proposals.set(key, { design: incumbent.design, count: count + 1, thresholds });
  }
  return [...proposals.values()].sort((a, b) => b.count - a.count);
}

/** The present proposals that fail more reference scenarios than are allowed. */
export function ruledOut({ proposals = [] }: PhaseState): Evaluation[] {
  return proposals.flatMap(({ evaluation }) =>
    evaluation && !evaluation.admissible ? [evaluation] : [],
  );
}

export function recordTests(phase: PhaseState, proposals: Proposal[]): void {
  const present = new Set(proposals.map(({ design }) => designKey(design)));
  const tested = [...phase.earlier, ...(phase.proposals ?? [])];
  phase.earlier = tested.filter(({ design }) => !present.has(designKey(design)));
  phase.proposals = proposals;
}
