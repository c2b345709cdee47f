/** The three ways to say what a model's parameters can be: a list, distributions or a sampler. */
import { setImmediate } from 'node:timers/promises';
import type { ParameterLayout } from '../general/custom-oracle.js';
import type { DiscreteBlock, RandomBlock } from '../general/model.js';
import {
  meanParameters,
  PROBABILITY_MISTAKE,
  PROBABILITY_ROUNDING,
  totalOf,
} from '../general/randomness.js';
import { checkFinite, checkList, checkObject, expected, isList } from '../problem/arguments.js';
import { InputError } from '../problem/errors.js';
import { normalQuantile } from '../problem/normal.js';
import { type DrawnSet, type SampleMember, scenarioSource } from '../problem/sample.js';

/** One scenario's parameters by name. Item 3 of an array `demand` is the parameter `demand[3]`. */
export type ScenarioValues = Record<string, number | ArrayLike<number>>;

export interface Scenario {
  /** Give it for every scenario or for none, which makes them equally likely. */
  probability?: number;
  values: ScenarioValues;
}

export type ParameterDistribution =
  | { uniform: readonly [min: number, max: number] }
  | { normal: readonly [mean: number, standardDeviation: number] }
  | { values: readonly number[]; probabilities?: readonly number[] };

/** A seeded stream. Calling it gives a number between 0 and 1. */
export interface Random {
  (): number;
  uniform(min: number, max: number): number;
  normal(mean: number, standardDeviation: number): number;
}

/** Draws one scenario. It must take all its randomness from `random`. */
export type Sampler = (random: Random) => ScenarioValues;

export interface Uncertainty {
  layout: ParameterLayout;
  blocks: RandomBlock[];
  warnings: string[];
}

/** A few draws show a sampler's names and magnitudes, and many give its mean. */
const PILOT: DrawnSet = {
  kind: 'drawn',
  seed: '',
  purpose: 'pilot',
  replication: 0,
  size: 16,
  method: 'latin-hypercube',
};
const MEAN: DrawnSet = { ...PILOT, purpose: 'mean', size: 4096 };
/** How long a sampler may keep the host's event loop waiting. */
const LONGEST_TURN_MS = 8;

export function parameterNames(layout: ParameterLayout): string[] {
  return layout.flatMap(([name, length]) =>
    length === null ? [name] : Array.from({ length }, (_, i) => `${name}[${i}]`),
  );
}

export function fromScenarios(scenarios: readonly Scenario[]): Uncertainty {
  const list = checkList(scenarios, 'scenarios');
  if (list.length === 0) throw InputError.at('scenarios', 'expected at least one scenario');
  list.forEach((scenario, s) =>
    checkObject(scenario, `scenarios[${s}]`, ['probability', 'values']),
  );
  const layout = layoutOf(list[0].values, 'scenarios[0].values');
  const rows = list.map(({ values }, s) => packed(layout, values, `scenarios[${s}].values`));
  const given = list.map(({ probability }) => probability);
  const warnings: string[] = [];
  const weights = given.some((probability) => probability !== undefined) ? given : undefined;
  const probabilities = checkProbabilities(weights, list.length, 'scenarios', warnings);
  return { layout, blocks: [discreteBlock(rows, probabilities)], warnings };
}

export function fromDistributions(byName: Record<string, ParameterDistribution>): Uncertainty {
  const entries = Object.entries(checkObject(byName, 'distributions'));
  const warnings: string[] = [];
  const blocks = entries.map(([name, given]) => blockOf(given, `distributions.${name}`, warnings));
  return { layout: entries.map(([name]) => [name, null]), blocks, warnings };
}

/** Runs a user's sampler, which may be any closure, on the thread that owns it. */
export class HostSampler {
  readonly pilot: Uncertainty;

  constructor(private readonly sampler: Sampler) {
    if (typeof sampler !== 'function') throw expected('sampler', 'a function', sampler);
    const draws = Array.from({ length: PILOT.size }, (_, index) =>
      this.call({ set: PILOT, index }),
    );
    const layout = layoutOf(draws[0], 'sampler()');
    const rows = draws.map((values) => packed(layout, values, 'sampler()'));
    this.pilot = { layout, blocks: [discreteBlock(rows, equalShares(rows.length))], warnings: [] };
  }

  async draw(members: Iterable<SampleMember>, check: () => void): Promise<DiscreteBlock> {
    const rows: Float64Array[] = [];
    const probabilities: number[] = [];
    let turnStart = performance.now();
    for (const member of members) {
      probabilities.push(member.probability);
      if (member.set.kind === 'mean') rows.push(await this.mean(check));
      else rows.push(packed(this.pilot.layout, this.call(member), 'sampler()'));
      if (performance.now() - turnStart < LONGEST_TURN_MS) continue;
      await setImmediate();
      check();
      turnStart = performance.now();
    }
    return discreteBlock(rows, Float64Array.from(probabilities));
  }

  private async mean(check: () => void): Promise<Float64Array> {
    const members = Array.from({ length: MEAN.size }, (_, index) => ({
      set: MEAN,
      index,
      probability: 1,
    }));
    return meanParameters([await this.draw(members, check)]);
  }

  private call(ref: Omit<SampleMember, 'probability'>): ScenarioValues {
    const source = scenarioSource(ref);
    if (source.kind !== 'drawn') throw new Error('a sampler has no listed scenarios');
    const { random } = source;
    return this.sampler(
      Object.assign(() => random(), {
        uniform: (min: number, max: number) => min + random() * (max - min),
        normal: (mean: number, deviation: number) => normalQuantile(random(), mean, deviation),
      }),
    );
  }
}

function layoutOf(values: ScenarioValues, place: string): ParameterLayout {
  return Object.entries(checkObject(values, place)).map(([name, value]) => [
    name,
    isList(value) ? value.length : null,
  ]);
}

function packed(layout: ParameterLayout, values: ScenarioValues, place: string): Float64Array {
  if (Object.keys(checkObject(values, place)).length > layout.length) {
    checkObject(
      values,
      place,
      layout.map(([name]) => name),
    );
  }
  const row: number[] = [];
  for (const [name, length] of layout) {
    const at = `${place}.${name}`;
    if (length === null) row.push(checkFinite(values[name], at));
    else {
      const items = checkList(values[name] as ArrayLike<number>, at, length);
      items.forEach((item, i) => row.push(checkFinite(item, `${at}[${i}]`)));
    }
  }
  return Float64Array.from(row);
}

function discreteBlock(rows: Float64Array[], probabilities: Float64Array): DiscreteBlock {
  const size = rows[0].length;
  const values = new Float64Array(size * rows.length);
  rows.forEach((row, outcome) => values.set(row, outcome * size));
  return { kind: 'discrete', size, probabilities, values };
}

function equalShares(count: number): Float64Array {
  return new Float64Array(count).fill(1 / count);
}

function checkProbabilities(
  given: ArrayLike<unknown> | undefined,
  count: number,
  place: string,
  warnings: string[],
): Float64Array {
  if (given === undefined) return equalShares(count);
  const probabilities = Float64Array.from(checkList(given, place, count), (value, i) => {
    if (typeof value === 'number' && value >= 0) return value;
    throw expected(`${place}[${i}]`, 'a probability', value);
  });
  const total = totalOf(probabilities);
  const sum = `the probabilities add up to ${Number(total.toPrecision(10))}`;
  if (Math.abs(total - 1) > PROBABILITY_MISTAKE) throw InputError.at(place, `${sum}, not 1`);
  if (Math.abs(total - 1) > PROBABILITY_ROUNDING) {
    warnings.push(`${place}: ${sum}; they are used as written`);
  }
  return probabilities;
}

function blockOf(given: ParameterDistribution, place: string, warnings: string[]): RandomBlock {
  checkObject(given, place, ['uniform', 'normal', 'values', 'probabilities']);
  const numbers = (list: readonly number[], key: string, length?: number): number[] =>
    checkList(list, `${place}.${key}`, length).map((v, i) =>
      checkFinite(v, `${place}.${key}[${i}]`),
    );
  if ('uniform' in given) {
    const [min, max] = numbers(checkObject(given, place, ['uniform']).uniform, 'uniform', 2);
    if (max < min) throw InputError.at(place, `the interval from ${min} to ${max} is empty`);
    return { kind: 'uniform', min, max };
  }
  if ('normal' in given) {
    const [mean, standardDeviation] = numbers(
      checkObject(given, place, ['normal']).normal,
      'normal',
      2,
    );
    if (standardDeviation < 0) throw InputError.at(place, 'the standard deviation is negative');
    return { kind: 'normal', mean, standardDeviation };
  }
  const values = Float64Array.from(numbers(given.values, 'values'));
  if (values.length === 0) throw InputError.at(`${place}.values`, 'expected at least one value');
  const at = `${place}.probabilities`;
  const probabilities = checkProbabilities(given.probabilities, values.length, at, warnings);
  return { kind: 'discrete', size: 1, probabilities, values };
}
