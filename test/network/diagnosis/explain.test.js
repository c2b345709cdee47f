import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { validateInstance } from '../../../src/formats/network/validation/validate.js';
import { explainInfeasibility, findObstacles } from '../../../src/network/diagnosis/explain.js';
import { buildLayout } from '../../../src/network/instance/build-layout.js';
import { generateInstance } from '../../../src/network/instance/generate.js';
import { singleCriterion } from '../../../src/problem/criterion.js';
import { smallInstance } from '../../formats/network/support.js';
import { runs } from '../../support/properties.js';
import { LISTED, drawn, lp, problemOf, solve } from '../../support/solve.js';

const COST = singleCriterion(0, 2);

const requestFor = (instance, fixed) => ({
  layout: buildLayout(validateInstance(instance)),
  sample: LISTED,
  fixed,
  lp,
});
const isInfeasible = (instance, fixed) =>
  solve(problemOf(instance), COST, { method: 'monolithic', fixed }).status === 'infeasible';

function explain(fields, fixed) {
  const instance = smallInstance(fields);
  expect(isInfeasible(instance, fixed)).toBe(true);
  return explainInfeasibility(requestFor(instance, fixed));
}

const option = (capacity, minUtilization = 0, technology = 'burn') => ({
  technology,
  fixedCost: 1,
  capacity,
  minUtilization,
});
const plants = (...options) => ({
  treatment: options.map((entry, k) => ({ id: `t${k + 1}`, options: [entry] })),
});
const amounts = (...values) => ({
  probabilities: values.map(() => 1 / values.length),
  sources: [{ id: 'g', generation: { w: { values } } }],
});
const links = (...pairs) => ({
  routes: {
    sourceToTreatment: { links: pairs.map(([from, to]) => ({ from, to })) },
    treatmentToDisposal: {},
  },
});
const twoSources = (a, b) => ({
  sources: [
    { id: 'a', generation: { w: a } },
    { id: 'b', generation: { w: b } },
  ],
});

describe('explainInfeasibility', () => {
  it('names the scenario, the waste, the echelon and the missing capacity', () => {
    expect(explain(amounts(150, 260, 210, 100))).toEqual([
      {
        kind: 'capacity',
        message:
          'In scenario 2, treatment capacity for "w" is short by 60: 260 must go to "t:burn", with room for 200. It is short in 2 of the 4 scenarios.',
        scenario: 2,
        wastes: ['w'],
        echelon: 'treatment',
        amount: expect.closeTo(60),
      },
    ]);
  });

  it('follows the residue to disposal', () => {
    const found = explain({ disposal: [{ id: 'd', fixedCost: 1, capacity: 15 }] });
    expect(found).toMatchObject([
      { kind: 'capacity', echelon: 'disposal', amount: expect.closeTo(5) },
    ]);
  });

  it('finds a shortage in one corner of a network with room to spare', () => {
    const found = explain({
      ...twoSources(80, 10),
      ...plants(option(50), option(500)),
      ...links(['a', 't1'], ['b', 't1'], ['b', 't2']),
    });
    expect(found.map(({ message }) => message)).toEqual([
      expect.stringContaining('short by 30: 80 must go to "t1:burn", with room for 50.'),
    ]);
  });

  it('names a waste that no technology treats', () => {
    const found = explain({
      wasteTypes: [{ id: 'w' }, { id: 'acid' }],
      sources: [{ id: 'g', generation: { w: 1, acid: 7 } }],
    });
    expect(found).toMatchObject([{ kind: 'untreated-waste', wastes: ['acid'], amount: 7 }]);
  });

  it.each([
    [
      { ...twoSources(1, 2), ...links(['a', 't']) },
      'from source "b" (2 in scenario 1) has nowhere to go: no route leads to a site',
    ],
    [{ wasteTypes: [{ id: 'w', recyclableFraction: 0.1 }] }, 'no route leads to a recycling site'],
    [
      { routes: { sourceToTreatment: {} } },
      'the residue of "t:burn" has no route to a usable disposal site',
    ],
  ])('names a dead end (%#)', (fields, text) => {
    expect(explain(fields)).toMatchObject([
      { kind: 'no-route', message: expect.stringContaining(text) },
    ]);
  });

  it('names a facility that a low scenario cannot fill, and what is missing without it', () => {
    expect(
      explain({ ...amounts(180, 40), ...plants(option(200, 0.5), option(100)) }),
    ).toMatchObject([
      { kind: 'minimum-utilisation', scenario: 2, amount: 60 },
      { kind: 'capacity', scenario: 1, amount: expect.closeTo(80) },
    ]);
  });

  it('shows minimum utilisations that can each be filled, but not together', () => {
    const [found] = explain({ ...amounts(150, 70), ...plants(option(100, 0.5), option(100, 0.5)) });
    expect(found.message).toBe(
      'Minimum utilisations leave too little treatment capacity for "w": scenario 2 brings at most 70, which can keep facilities with room for 100 at their minimum, but scenario 1 needs room for 150.',
    );
  });

  const crowded = {
    technologies: ['burn', 'melt'].map((id) => ({ id, treats: { w: { massLoss: 1 } } })),
    treatment: [{ id: 't', maxTechnologies: 1, options: [option(60), option(70, 0, 'melt')] }],
  };
  const held = (...values) => values.map((value, index) => ({ index, value }));

  it('counts the limit on technologies per site', () => {
    expect(explain(crowded)).toMatchObject([{ kind: 'technology-limit', amount: 30 }]);
    expect(explain(crowded, held(1, 1))[0].message).toMatch(
      /must be open, but the site "t" has a limit of 1/,
    );
  });

  it('takes forced facilities into account', () => {
    expect(explain({}, held(0))[0].message).toMatch(
      /every facility that could take it is closed \("t:burn"\)/,
    );
    expect(explain(plants(option(100, 0.6), option(100, 0.6)), held(1, 1))).toMatchObject([
      { kind: 'minimum-utilisation', amount: expect.closeTo(20) },
    ]);
  });

  it('says so when no single cause can be proven', () => {
    const [a, b] = [{ values: [150, 70] }, { values: [0, 500] }];
    const fields = {
      probabilities: [0.5, 0.5],
      ...twoSources(a, b),
      ...plants(option(100, 0.5), option(100, 0.5), option(500)),
      ...links(['a', 't1'], ['a', 't2'], ['b', 't3']),
      disposal: [{ id: 'd', fixedCost: 1, capacity: 999 }],
    };
    expect(explain(fields)).toMatchObject([{ kind: 'conflict' }]);
  });
});

describe('findObstacles', () => {
  it('names only the wastes that reach the echelon', () => {
    const instance = smallInstance({
      wasteTypes: [{ id: 'w' }, { id: 'oil', recyclableFraction: 1 }],
      sources: [{ id: 'g', generation: { w: 10, oil: 30 } }],
      recycling: [{ id: 'r', fixedCost: 1, capacity: 20, massLoss: 1 }],
      routes: { sourceToTreatment: {}, sourceToRecycling: {}, treatmentToDisposal: {} },
    });
    expect(findObstacles({ ...requestFor(instance), lp: undefined })).toMatchObject([
      { kind: 'capacity', echelon: 'recycling', wastes: ['oil'], amount: 10 },
    ]);
  });

  it('never condemns a network that the monolithic model can serve', () => {
    const size = fc.record({
      capacity: fc.integer({ min: 20, max: 400 }),
      minUtilization: fc.constantFrom(0, 0, 0.1, 0.4),
      fixedCost: fc.constant(1),
    });
    const several = (item, count) => fc.array(item, { minLength: count, maxLength: count });
    const parts = fc.record({
      sizes: several(size, 10),
      loads: several(several(fc.integer({ min: 0, max: 90 }), 2), 4),
      missing: several(fc.integer({ min: 0, max: 4 }), 6),
      limit: fc.constantFrom(1, 2),
      fixed: fc.uniqueArray(fc.record({ index: fc.nat(9), value: fc.nat(1) }), {
        maxLength: 2,
        selector: ({ index }) => index,
      }),
    });
    const counts = { feasible: 0, explained: 0, unexplained: 0 };
    const property = fc.property(parts, ({ sizes, loads, missing, limit, fixed }) => {
      const pairs = ['a', 'b'].flatMap((from) => [0, 1, 2].map((k) => ({ from, to: `t${k}` })));
      const instance = smallInstance({
        probabilities: [0.5, 0.5],
        wasteTypes: [{ id: 'w', recyclableFraction: { values: [0.1, 0.3] } }, { id: 'v' }],
        technologies: [
          { id: 'burn', treats: { w: { massLoss: 0.8 }, v: { massLoss: 0.5 } } },
          { id: 'wash', treats: { v: { massLoss: 0.1, recyclableFraction: 0.5 } } },
        ],
        sources: ['a', 'b'].map((id, k) => ({
          id,
          generation: { w: { values: loads[k] }, v: { values: loads[k + 2] } },
        })),
        treatment: [0, 1, 2].map((k) => ({
          id: `t${k}`,
          maxTechnologies: limit,
          options: ['burn', 'wash'].map((technology, n) => ({ technology, ...sizes[2 * k + n] })),
        })),
        recycling: [6, 7].map((k) => ({ id: `r${k}`, massLoss: k / 10, ...sizes[k] })),
        disposal: [8, 9].map((k) => ({ id: `d${k}`, ...sizes[k] })),
        routes: {
          sourceToTreatment: { links: pairs.filter((_, k) => missing[k] > 0) },
          sourceToRecycling: {},
          treatmentToRecycling: {},
          treatmentToDisposal: {},
          recyclingToDisposal: {},
        },
      });
      const request = requestFor(instance, fixed);
      const found = [...findObstacles(request), ...findObstacles({ ...request, lp: undefined })];
      if (isInfeasible(instance, fixed)) counts[found.length > 0 ? 'explained' : 'unexplained']++;
      else {
        counts.feasible++;
        expect(found).toEqual([]);
      }
    });
    fc.assert(property, { numRuns: runs(150) });
    expect(counts.feasible).toBeGreaterThan(50);
    expect(counts.explained).toBeGreaterThan(5 * counts.unexplained);
  });
});

describe('generated networks', () => {
  it.each([
    ['city', 1, 1, 1, 1],
    ['city', 400, 2, 1, 1],
    ['mixed', 1, 1, 1, 1],
    ['mixed', 2, 6, 4, 3],
    ['mixed', 300, 1, 1, 1],
    ['mixed', 20, 4, 2, 2],
  ])(
    'can be served: %s with %d sources and %d, %d and %d sites',
    (family, sources, treatment, recycling, disposal) => {
      for (const seed of ['1', '2', '3']) {
        const instance = generateInstance({
          family,
          sources,
          treatment,
          recycling,
          disposal,
          seed,
        });
        expect(solve(problemOf(instance), COST, { sample: drawn(8), gap: 0.1 }).status).toBe(
          'optimal',
        );
      }
    },
  );
});
