/** Newsvendors with a recourse in closed form, which is what makes thousands of studies cheap. */
import { outcomeQuantile } from '#dist/general/randomness.js';
import type {
  RecourseOutcome,
  RecourseRequest,
  ScenarioSource,
  TwoStageProblem,
} from '#dist/problem/problem.js';
import type { KnownModel } from './known-model.js';

/** A scenario is a demand. */
type Uncertainty = Pick<TwoStageProblem<number>, 'scenario' | 'probabilities' | 'discrete'>;
type OfStock = (stock: number) => number;

function drawn(source: ScenarioSource): Extract<ScenarioSource, { kind: 'drawn' }> {
  if (source.kind !== 'drawn') throw new Error(`this model has no ${source.kind} scenario`);
  return source;
}

/**
 * Stock at 1 a unit, and pay `penalty` for each unit of demand beyond it.
 * @param shortage The expected demand beyond a stock.
 */
function newsvendor(penalty: number, uncertainty: Uncertainty, shortage: OfStock): KnownModel {
  const evaluate = (
    demand: number,
    { x: [stock], direction: [slope] }: RecourseRequest,
  ): RecourseOutcome => {
    const price = demand > stock ? penalty : 0;
    const cut = { constant: slope * price * demand, gradient: Float64Array.of(-slope * price) };
    return { status: 'optimal', objectives: [price * (demand - stock)], cut };
  };
  const [lower, upper, costs] = [0, 1000, 1].map((value) => Float64Array.of(value));
  const firstStage = {
    names: ['stock'],
    lower,
    upper,
    integer: [false],
    costs: [costs],
    offsets: [0],
    rows: [],
  };
  const objectives = [{ name: 'cost', maximised: false }];
  const cost: OfStock = (stock) => stock + penalty * shortage(stock);
  return {
    problem: {
      objectives,
      firstStage,
      ...uncertainty,
      createOracle: () => ({ evaluate }),
      ranges: () => [],
    },
    value: ({ variables }) => cost(variables.stock ?? 0),
    optimum: convexMinimum(cost, lower[0], upper[0]),
  };
}

function convexMinimum(f: OfStock, low: number, high: number): number {
  for (let step = 0; step < 200; step++) {
    const third = (high - low) / 3;
    if (f(low + third) < f(high - third)) high -= third;
    else low += third;
  }
  return f(low);
}

const uniformShortage =
  (low: number, high: number): OfStock =>
  (stock) =>
    stock < low ? (low + high) / 2 - stock : Math.max(high - stock, 0) ** 2 / (2 * (high - low));

const RARE = 0.0005;

export function lightTail(): KnownModel {
  return newsvendor(
    4,
    { scenario: (source) => 50 + 100 * drawn(source).random() },
    uniformShortage(50, 150),
  );
}

export function paretoTail(alpha: number, least = 50): KnownModel {
  const beyond: OfStock = (stock) => (stock * (least / stock) ** alpha) / (alpha - 1);
  return newsvendor(
    4,
    { scenario: (source) => least * drawn(source).random() ** (-1 / alpha) },
    (stock) => beyond(Math.max(stock, least)) + Math.max(least - stock, 0),
  );
}

export function listedRareCost(): KnownModel {
  const demands = [...Array.from({ length: 21 }, (_, k) => 90 + k), 200];
  const probabilities = demands.map((demand) => (demand < 200 ? (1 - RARE) / 21 : RARE));
  const indexAt = outcomeQuantile(probabilities);
  const scenario = (source: ScenarioSource): number =>
    demands[source.kind === 'listed' ? source.index : indexAt(drawn(source).random())];
  return newsvendor(10_000, { probabilities, scenario }, (stock) =>
    demands.reduce((sum, d, s) => sum + probabilities[s] * Math.max(d - stock, 0), 0),
  );
}

export function mixedRareCost(): KnownModel {
  const probabilities = [1 - RARE, RARE];
  const scenario = (source: ScenarioSource): number => {
    const { random, outcomes } = drawn(source);
    return 90 + 20 * random() + 100 * (outcomes?.[0] ?? Number(random() < RARE));
  };
  const usual = uniformShortage(90, 110);
  return newsvendor(
    10_000,
    { discrete: [{ probabilities, describe: String }], scenario },
    (stock) => (1 - RARE) * usual(stock) + RARE * usual(stock - 100),
  );
}
