/** Samples are described, not stored: whoever needs a scenario draws it from its description. */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import seedrandom from 'seedrandom';
import { InputError } from './errors.js';
import { latinStratum } from './latin-hypercube.js';
import { splitCombination } from './outcome-space.js';
import type { ScenarioSource, TwoStageProblem } from './problem.js';
import { type Strata, strataOf, type Stratification } from './strata.js';

export type SamplingMethod = 'monte-carlo' | 'latin-hypercube';

export interface DrawnSet {
  kind: 'drawn';
  seed: string;
  /** Sets that differ in purpose or replication are independent. */
  purpose: string;
  replication: number;
  size: number;
  method: SamplingMethod;
  /** Gives rare outcomes draws of their own, which follow the `size` draws that have none of them. */
  strata?: Stratification;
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
  /** Leaves out these scenarios, and rescales the others likewise. */
  except?: readonly number[];
  /** Further scenarios, of probability zero, that a design must be able to serve. */
  mustServe?: readonly ScenarioRef[];
}

export interface SampleMember extends ScenarioRef {
  probability: number;
  /** Those of its set, worked out for the problem. */
  strata?: Strata;
}

/** The scenarios of a sample, in the order in which they are summed. */
export function sampleMembers(problem: TwoStageProblem, sample: Sample): SampleMember[] {
  const { set, only, except, mustServe = [] } = sample;
  const listed = set.kind === 'listed' ? problem.probabilities : undefined;
  if (set.kind === 'listed' && !listed) {
    throw InputError.at('scenarios', 'this model has no list of scenarios; give a sample size');
  }
  const strata = setStrata(problem, set);
  const size = strata?.size ?? (set.kind === 'drawn' ? set.size : (listed?.length ?? 1));
  const leftOut = new Set(except);
  const members: SampleMember[] = [];
  for (let index = only?.from ?? 0; index < Math.min(only?.to ?? size, size); index++) {
    if (leftOut.has(index)) continue;
    if (strata) members.push({ set, index, probability: strata.probability(index), strata });
    else members.push({ set, index, probability: listed ? listed[index] : 1 / size });
  }
  if (only || except) {
    const total = members.reduce((sum, member) => sum + member.probability, 0);
    for (const member of members) {
      member.probability = total > 0 ? member.probability / total : 1 / members.length;
    }
  }
  const served = mustServe.map((ref): SampleMember => {
    const own = setStrata(problem, ref.set);
    return { ...ref, probability: 0, ...(own && { strata: own }) };
  });
  return [...members, ...served];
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

export function scenarioSource(member: Omit<SampleMember, 'probability'>): ScenarioSource {
  const { set, index, strata } = member;
  if (set.kind === 'mean') return set;
  if (set.kind === 'listed') return { kind: 'listed', index };
  if (!strata) return { kind: 'drawn', random: shares(set, index) };
  const [drawn, { listed, parts }] = [discreteOutcomes(member), strata.space];
  if (listed) return { kind: 'listed', index: drawn[0] };
  const outcomes = parts ? splitCombination(parts, drawn[0]) : drawn;
  return { kind: 'drawn', random: shares(set, index), outcomes };
}

/** The outcome of each variable of the outcome space, in a listed or stratified scenario. */
export function discreteOutcomes(member: Omit<SampleMember, 'probability'>): number[] {
  const { set, index, strata } = member;
  if (set.kind !== 'drawn' || !strata) return [index];
  return strata.outcomes(index, shares({ ...set, purpose: `${set.purpose}/outcomes` }, index));
}

export function setStrata(problem: TwoStageProblem, set: ScenarioSet): Strata | undefined {
  return set.kind === 'drawn' ? set.strata && strataOf(problem, set.strata, set.size) : undefined;
}

/** One scenario's random numbers. A Latin hypercube spans the common stratum only. */
function shares(set: DrawnSet, index: number): () => number {
  const within = stream(set, index);
  if (set.method === 'monte-carlo' || index >= set.size) return within;
  const permutations = stream(set, 'strata');
  return () => (latinStratum(index, set.size, permutations) + within()) / set.size;
}

/** Alea yields multiples of 2⁻³²; half a step keeps a draw off 0, where quantiles are infinite. */
const HALF_STEP = 2 ** -33;

function stream({ seed, purpose, replication }: DrawnSet, part: number | string): () => number {
  // Hashed first, because Alea's own mixing of near-identical seeds is weak.
  const key = JSON.stringify([seed, purpose, replication, part]);
  const next = seedrandom.alea(bytesToHex(sha256(utf8ToBytes(key))).slice(0, 32));
  return () => next() + HALF_STEP;
}
