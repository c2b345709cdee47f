/** Samples are described, not stored: whoever needs a scenario draws it from its description. */
import { createHash } from 'node:crypto';
import seedrandom from 'seedrandom';
import { InputError } from './errors.js';
import { latinStratum } from './latin-hypercube.js';
import type { ScenarioSource, TwoStageProblem } from './problem.js';

export type SamplingMethod = 'monte-carlo' | 'latin-hypercube';

export interface DrawnSet {
  kind: 'drawn';
  seed: string;
  /** Sets that differ in purpose or replication are independent. */
  purpose: string;
  replication: number;
  size: number;
  method: SamplingMethod;
}

export type ScenarioSet = DrawnSet | { kind: 'listed' } | { kind: 'mean' };

export interface ScenarioRef {
  set: ScenarioSet;
  index: number;
}

export interface Sample {
  set: ScenarioSet;
  /** Keeps scenarios from ≤ index < to, with their probabilities rescaled to add up to 1. */
  only?: { from: number; to: number };
  /** Further scenarios, of probability zero, that a design must be able to serve. */
  mustServe?: readonly ScenarioRef[];
}

export interface SampleMember extends ScenarioRef {
  probability: number;
}

/** The scenarios of a sample, in the order in which they are summed. */
export function sampleMembers(problem: TwoStageProblem, sample: Sample): SampleMember[] {
  const { set, only, mustServe = [] } = sample;
  const listed = set.kind === 'listed' ? problem.probabilities : undefined;
  if (set.kind === 'listed' && !listed) {
    throw InputError.at('scenarios', 'this model has no list of scenarios; give a sample size');
  }
  const size = set.kind === 'drawn' ? set.size : (listed?.length ?? 1);
  const members: SampleMember[] = [];
  for (let index = only?.from ?? 0; index < Math.min(only?.to ?? size, size); index++) {
    members.push({ set, index, probability: listed ? listed[index] : 1 / size });
  }
  if (only) {
    const total = members.reduce((sum, member) => sum + member.probability, 0);
    for (const member of members) {
      member.probability = total > 0 ? member.probability / total : 1 / members.length;
    }
  }
  return [...members, ...mustServe.map((ref) => ({ ...ref, probability: 0 }))];
}

/** The members one at a time. Millions of them take seconds to list, which no limit could end. */
export function* eachMember(problem: TwoStageProblem, sample: Sample): Generator<SampleMember> {
  const size = equalDraws(sample);
  if (size === undefined) return yield* sampleMembers(problem, sample);
  for (let index = 0; index < size; index++)
    yield { set: sample.set, index, probability: 1 / size };
}

/** The members' probabilities, likewise without listing them. */
export function sampleProbabilities(problem: TwoStageProblem, sample: Sample): Float64Array {
  const size = equalDraws(sample);
  if (size !== undefined) return new Float64Array(size).fill(1 / size);
  return Float64Array.from(sampleMembers(problem, sample), ({ probability }) => probability);
}

const PLAIN_FIELDS = ['kind', 'seed', 'purpose', 'replication', 'size', 'method'];

/** The size of a whole set of equally likely draws. Any further field may reweigh or add to them. */
function equalDraws({ set, ...changes }: Sample): number | undefined {
  const isPlain = Object.keys({ ...set, ...changes }).every((key) => PLAIN_FIELDS.includes(key));
  return set.kind === 'drawn' && isPlain ? set.size : undefined;
}

export function scenarioSource({ set, index }: ScenarioRef): ScenarioSource {
  if (set.kind === 'mean') return set;
  if (set.kind === 'listed') return { kind: 'listed', index };
  const within = stream(set, index);
  if (set.method === 'monte-carlo') return { kind: 'drawn', random: within };
  const strata = stream(set, 'strata');
  return {
    kind: 'drawn',
    random: () => (latinStratum(index, set.size, strata) + within()) / set.size,
  };
}

/** Alea yields multiples of 2⁻³²; half a step keeps a draw off 0, where quantiles are infinite. */
const HALF_STEP = 2 ** -33;

function stream({ seed, purpose, replication }: DrawnSet, part: number | string): () => number {
  // Hashed first, because Alea's own mixing of near-identical seeds is weak.
  const key = JSON.stringify([seed, purpose, replication, part]);
  const next = seedrandom.alea(createHash('sha256').update(key).digest('hex').slice(0, 32));
  return () => next() + HALF_STEP;
}
