/** Turns independent blocks into scenarios: listed one by one, drawn, or averaged. */
import { normalQuantile } from '../problem/normal.js';
import type { RandomBlock } from './model.js';

/** Probabilities that miss 1 by no more than this were rounded, and pass in silence. */
export const PROBABILITY_ROUNDING = 1e-9;

/** Probabilities that miss 1 by more than this are a mistake. */
export const PROBABILITY_MISTAKE = 0.05;

export function blockSize(block: RandomBlock): number {
  return block.kind === 'discrete' ? block.size : 1;
}

export function parameterCount(blocks: readonly RandomBlock[]): number {
  return blocks.reduce((count, block) => count + blockSize(block), 0);
}

/** Infinite if a distribution is continuous. */
export function scenarioCount(blocks: readonly RandomBlock[]): number {
  return blocks.reduce(
    (count, block) => count * (block.kind === 'discrete' ? block.probabilities.length : Infinity),
    1,
  );
}

export function totalOf(probabilities: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < probabilities.length; i++) total += probabilities[i];
  return total;
}

/** The probability of each combination of discrete outcomes. The first block changes fastest. */
export function listedProbabilities(blocks: readonly RandomBlock[]): Float64Array {
  let listed = Float64Array.of(1);
  for (const block of blocks) {
    if (block.kind !== 'discrete') throw new Error('a continuous distribution has no list');
    const earlier = listed;
    listed = new Float64Array(earlier.length * block.probabilities.length);
    for (let i = 0; i < listed.length; i++) {
      listed[i] = earlier[i % earlier.length] * block.probabilities[Math.floor(i / earlier.length)];
    }
  }
  return listed;
}

/** The parameters of combination `index`, in the order of `listedProbabilities`. */
export function listedParameters(blocks: readonly RandomBlock[], index: number): Float64Array {
  let rest = index;
  return gather(blocks, (block) => {
    if (block.kind !== 'discrete') throw new Error('a continuous distribution has no list');
    const outcome = rest % block.probabilities.length;
    rest = Math.floor(rest / block.probabilities.length);
    return block.values.subarray(outcome * block.size, (outcome + 1) * block.size);
  });
}

export function meanParameters(blocks: readonly RandomBlock[]): Float64Array {
  return gather(blocks, (block) => {
    if (block.kind === 'uniform') return [(block.min + block.max) / 2];
    if (block.kind === 'normal') return [block.mean];
    const { size, probabilities, values } = block;
    const total = totalOf(probabilities);
    const mean = new Float64Array(size);
    probabilities.forEach((probability, outcome) => {
      if (probability === 0) return;
      for (let i = 0; i < size; i++) mean[i] += (probability / total) * values[outcome * size + i];
    });
    return mean;
  });
}

/** The index of the outcome at a quantile of a discrete distribution, rescaled to add up to 1. */
export function outcomeQuantile(probabilities: ArrayLike<number>): (share: number) => number {
  let sum = 0;
  const cumulative = Float64Array.from(probabilities, (probability) => (sum += probability));
  return (share) => {
    let [low, high] = [0, cumulative.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] >= share * sum) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}

/** Draws scenarios with one random number per block, unless the discrete outcomes are given. */
export function parameterSampler(
  blocks: readonly RandomBlock[],
): (random: () => number, outcomes?: readonly number[]) => Float64Array {
  type Quantile = (share: number, outcomes?: readonly number[]) => ArrayLike<number>;
  let variables = 0;
  const quantiles = blocks.map((block): Quantile => {
    if (block.kind === 'uniform') return (share) => [block.min + share * (block.max - block.min)];
    if (block.kind === 'normal') {
      return (share) => [normalQuantile(share, block.mean, block.standardDeviation)];
    }
    const [variable, outcomeAt] = [variables++, outcomeQuantile(block.probabilities)];
    return (share, outcomes) => {
      const start = (outcomes?.[variable] ?? outcomeAt(share)) * block.size;
      return block.values.subarray(start, start + block.size);
    };
  });
  return (random, outcomes) => gather(blocks, (_, index) => quantiles[index](random(), outcomes));
}

function gather(
  blocks: readonly RandomBlock[],
  valuesOf: (block: RandomBlock, index: number) => ArrayLike<number>,
): Float64Array {
  const parameters = new Float64Array(parameterCount(blocks));
  let used = 0;
  blocks.forEach((block, index) => {
    parameters.set(valuesOf(block, index), used);
    used += blockSize(block);
  });
  return parameters;
}
