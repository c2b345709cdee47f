import { describe, expect, test } from 'vitest';
import { ModelBuilder } from '../../src/api/builder.ts';
import { prepareModel } from '../../src/api/model.ts';
import { summary } from '../../src/cli/summary/summary.ts';
import { encode } from '../../src/parallel/encoding.ts';
import { checkJob } from '../../src/parallel/queue/job-check.ts';
import { loadProblem } from '../../src/pipeline/load-problem.ts';
import { saaStudy } from '../../src/study/saa.ts';
import { newsvendor, plants, study } from './models.js';

const RARE = 0.0005;
const SIZES = { scenarios: 20, replications: 6, reference: 120 };
const rarely = (usual, rare) => ({ values: [usual, rare], probabilities: [1 - RARE, RARE] });

const saa = (problem, options) => study(saaStudy, problem, { ...SIZES, ...options });
const built = async (model) => loadProblem((await prepareModel(model)).spec);

/** Stock at 1 a unit against a shortage at 10,000: a demand of probability 0.0005 is worth it. */
const stock = (settings) =>
  new ModelBuilder(settings).firstStage('x', { cost: 1 }).recourse('short', { cost: 10_000 });
const against = (model) => model.constraint('d', { x: 1, short: 1 }, { min: 'd' });

/** Equally likely demands from 90 to 110, but for one of 200. */
const longList = (length, position) =>
  Array.from({ length }, (_, k) => ({ values: { d: k === position ? 200 : 90 + (k % 21) } }));

/** A demand of 100, and independent rare surges of which only the last has any size. */
function surges(count) {
  const [model, terms] = [stock(), { x: 1, short: 1 }];
  for (let k = 1; k <= count; k++) {
    model.recourse(`z${k}`, { min: `s${k}` });
    model.distributions({ [`s${k}`]: rarely(0, k === count ? 100 : 0) });
    terms[`z${k}`] = -1;
  }
  return model.constraint('d', terms, { min: 100 });
}

describe('a rare, costly outcome is planned for', () => {
  const noise = { b: { uniform: [-1, 1] } };
  test.each([
    ['in a short list', 'listed', against(stock()).distributions({ d: rarely(100, 200) })],
    ['first in a long list', 'listed', against(stock()).scenarios(longList(1000, 0))],
    ['last in a long list', 'listed', against(stock()).scenarios(longList(1000, 999))],
    [
      'in a list over the enumeration limit',
      'stratified',
      against(stock({ enumerationLimit: 10 })).scenarios(longList(600, 599)),
    ],
    [
      'beside a continuous distribution',
      'stratified',
      against(stock())
        .constant('b')
        .distributions({ ...noise, d: rarely(100, 200) }),
    ],
    ['among listed combinations', 'listed', surges(8)],
    ['among too many combinations to list', 'stratified', surges(20)],
    ['among too many rare outcomes for a replication', 'stratified', surges(90)],
  ])('%s', async (_, scoring, model) => {
    const { result } = await saa(await built(model));
    expect(result).toMatchObject({ status: 'converged', scoring, warnings: [] });
    expect(result.variables.x).toBeCloseTo(200, 3);
    expect(result.objective).toBeCloseTo(200, 0);
  });

  test('with a custom oracle', async () => {
    const model = new ModelBuilder()
      .firstStage('x', { cost: 1, max: 1000 })
      .distributions({ demand: rarely(100, 200), penalty: { uniform: [9000, 11_000] } })
      .oracle(new URL('./shortage-oracle.js', import.meta.url));
    const { result } = await saa(await built(model));
    expect(result.objective).toBeCloseTo(200, 3);
  });

  const sites = { small: [100, 1, 30], large: [150, 1, 300] };
  const outbreak = {
    discrete: [
      [10, RARE],
      [1, 1 - RARE],
    ],
  };
  const factors = [{ id: 'outbreak', value: outbreak }];
  test.each([
    ['distribution', outbreak.discrete.map(([k, p]) => [20 * k, p]), {}],
    ['factor', { uniform: [10, 20], factor: 'outbreak' }, { factors }],
    ['list', { values: [20, 200] }, { probabilities: [1 - RARE, RARE] }],
    [
      'list beside a distribution',
      { values: [20, 200], factor: 'f' },
      { probabilities: [1 - RARE, RARE], factors: [{ id: 'f', value: { uniform: [0.9, 1.1] } }] },
    ],
  ])("in a network's %s", async (_, waste, extra) => {
    const problem = plants(Array.isArray(waste) ? { discrete: waste } : waste, sites, extra);
    const { result, jobs } = await saa(problem, { objective: 'cost', evpi: true });
    expect(result).toMatchObject({ status: 'converged', open: ['large:v'] });
    expect(result.evpi.objectives.cost.mean).toBeCloseTo(50 * (1 - RARE), 6);
    for (const job of jobs) expect(checkJob(encode(job), problem)).toEqual(job);
  });

  test('unless the design is allowed to fail it', async () => {
    const problem = plants({ uniform: [10, 20], factor: 'outbreak' }, sites, { factors });
    const { result } = await saa(problem, { objective: 'cost', maxFailureRate: 0.01 });
    expect(result.open).toEqual(['small:v']);
    expect(result.phases.cost.failures.rate).toBeCloseTo(RARE, 12);
    expect(result.warnings.join()).toMatch(/The others have a probability of 0.0005/);
  });
});

test('a rare gain is taken, though a design that ignores it never feels it', async () => {
  const model = new ModelBuilder({ sense: 'max' })
    .firstStage('x', { cost: -1, max: 100 })
    .recourse('sold', { cost: 'price' })
    .constraint('stock', { sold: 1, x: -1 }, { max: 0 })
    .distributions({ price: rarely(0, 10_000) });
  for (let k = 0; k < 6; k++) model.distributions({ [`coin${k}`]: { values: [0, 1] } });
  const { result } = await saa(await built(model));
  expect(result.objective).toBeCloseTo(400, 6);
});

test('a list is scored exactly, and a scenario of probability zero binds no sample', async () => {
  const listed = [
    [20, 50, 500],
    [0.5, 0.5, 0],
  ];
  const { result } = await saa(newsvendor({ listed, strict: true }));
  expect(result).toMatchObject({ status: 'converged', reference: 3 });
  expect(result.objective).toBeCloseTo(50, 6);
  expect(result.phases.cost.upper.standardError).toBe(0);
});

test('outcomes too many to draw keep a study from converging, and one is named', async () => {
  const values = Array.from({ length: 60_000 }, (_, k) => 100 + k / 1e6);
  const model = against(stock({ enumerationLimit: 10 })).distributions({ d: { values } });
  const { result } = await saa(await built(model));
  expect(result).toMatchObject({
    status: 'sample-limit',
    unsampled: { rarest: 'the value 100 for row "d"' },
    phases: { cost: { converged: false } },
  });
  expect(result.phases.cost.gap.relativeLimit).toBeLessThan(result.tolerance);
  expect(result.rounds).toHaveLength(1);
  expect(result.warnings.join()).toContain('the value 100 for row "d" (probability 0.0000167)');
  expect(summary(result)).toMatch(/^Not converged: the samples may miss 59,98\d rare outcomes/);
});

test('a network names a discrete outcome by its place in the instance', () => {
  const { discrete } = plants(
    {
      discrete: [
        [30, 0.1],
        [10, 0.9],
      ],
    },
    { a: [1, 1, 30] },
  );
  expect(discrete[0].describe(1)).toBe('the value 30 for sources[0].generation.w');
});
