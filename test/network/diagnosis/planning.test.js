import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { validateInstance } from '../../../src/formats/network/validation/validate.js';
import { sentencesOf } from '../../../src/network/diagnosis/advice.js';
import { explainInfeasibility, findObstacles } from '../../../src/network/diagnosis/explain.js';
import { buildLayout } from '../../../src/network/instance/build-layout.js';
import { longRoutes } from '../../../src/network/instance/long-routes.js';
import { solveForLimits } from '../../../src/pipeline/network/diagnose-limits.js';
import { addDiagnosis } from '../../../src/pipeline/network/diagnosis-thread.js';
import { singleCriterion } from '../../../src/problem/criterion.js';
import { smallInstance } from '../../formats/network/support.js';
import { runs } from '../../support/properties.js';
import { plannedNetwork, seeds } from '../../support/random-network.js';
import { LISTED, lp, problemOf, solve } from '../../support/solve.js';

function requestFor(data, held) {
  const instance = validateInstance(data);
  const layout = buildLayout(instance);
  return { layout, sample: LISTED, lp, longRoutes: longRoutes(instance, layout), ...held };
}

const isInfeasible = (data, held) =>
  solve(problemOf(data), singleCriterion(0, 2), { method: 'monolithic', breakTies: false, ...held })
    .status === 'infeasible';

function explain(fields, held) {
  const instance = smallInstance(fields);
  expect(isInfeasible(instance, held)).toBe(true);
  const request = requestFor(instance, held);
  return sentencesOf(request.layout, explainInfeasibility(request));
}

const plant = (capacity, more) => ({ fixedCost: 10, capacity, ...more });
const sized = (more) => ({
  sizes: [
    { id: 's', fixedCost: 20, capacity: 40 },
    { id: 'l', fixedCost: 30, capacity: 70 },
  ],
  ...more,
});
const plants = (...options) => ({
  treatment: options.map((option, k) => ({
    id: `t${k + 1}`,
    options: [{ technology: 'burn', ...option }],
  })),
});
const overflow = { unitCost: 9, unitRisk: 9 };
const OPEN = { status: 'open' };
const ADVICE = expect.stringContaining('give "w" an "overflow"');
const saying = (text) => expect.stringContaining(text);
const leg = (maxKm, ...links) => ({
  maxKm,
  links: links.map(([from, to, km]) => ({ from, to, km })),
});

describe('a shortage', () => {
  it.each([
    [
      'counts the largest size alone',
      plants(sized()),
      'short by 30: 100 must go to "t1:burn", with room for 70 in the largest size.',
    ],
    [
      'names an outage',
      {
        probabilities: [0.5, 0.5],
        ...plants(
          plant(90, { availability: { values: [1, 0] } }),
          plant(80, { availability: 0.5 }),
        ),
      },
      'room for 40. In scenario 2, "t1:burn" is out of service and "t2:burn" is 50% available.',
    ],
    [
      'names a closed plant',
      plants(plant(60), plant(60, { status: 'closed' })),
      '"t2:burn" has the status "closed".',
    ],
    [
      'names a closed landfill',
      { disposal: [{ id: 'd', ...plant(99, { status: 'closed' }) }] },
      'no route to a usable disposal site. "d" has the status "closed".',
    ],
    [
      'names the route that maxKm takes from a source',
      {
        ...plants(plant(60), plant(60)),
        routes: {
          sourceToTreatment: leg(50, ['g', 't1', 9], ['g', 't2', 70]),
          treatmentToDisposal: {},
        },
      },
      'routes.sourceToTreatment.maxKm is 50, which removes the route of 70 km from "g" to "t2".',
    ],
    [
      'names the route that maxKm takes from a residue',
      { routes: { sourceToTreatment: {}, treatmentToDisposal: leg(5, ['t', 'd', 8]) } },
      'routes.treatmentToDisposal.maxKm is 5, which removes the route of 8 km from "t" to "d".',
    ],
    [
      'leaves out a waste that may overflow',
      {
        wasteTypes: [{ id: 'w' }, { id: 'v', overflow }, { id: 'untreated', overflow }],
        technologies: [{ id: 'burn', treats: { w: { massLoss: 1 }, v: { massLoss: 1 } } }],
        sources: [{ id: 'g', generation: { w: 210, v: 500, untreated: 1 } }],
      },
      'treatment capacity for "w" is short by 10:',
    ],
    [
      'adds up the least that capacity costs',
      { ...plants(sized(), sized()), limits: { budget: 54 } },
      'fixed costs of at least 55, namely 50 for treatment (room for 100 in scenario 1) and 5 for disposal',
    ],
    [
      'counts the facilities that it takes',
      { ...plants(sized(), sized()), limits: { maxOpen: { treatment: 1 } } },
      'limits.maxOpen.treatment is 1, which leaves room for 70 of "w", but at least 100 arrives in scenario 1. That takes 2',
    ],
  ])('%s, and points to overflow', (_, fields, text) => {
    expect(explain(fields)).toEqual([saying(text), ADVICE]);
  });
});

describe('what must be open', () => {
  const both = { fixed: [0, 1].map((index) => ({ index, value: 1 })) };
  it.each([
    [
      'exceeds the budget',
      { ...plants(plant(200, OPEN), sized()), limits: { budget: 25 } },
      { required: [[1, 2]] },
      'The budget of 25 is 5 below the fixed costs of what must be open: 10 for "t1:burn" and 20 for "t2:burn" in its cheapest size. "t1:burn" has the status "open".',
    ],
    [
      'exceeds maxOpen',
      { ...plants(plant(200), sized(OPEN)), limits: { maxOpen: { treatment: 1 } } },
      { fixed: both.fixed.slice(0, 1) },
      '"t1:burn" and "t2:burn" must be open, but limits.maxOpen.treatment is 1. "t2:burn" has the status "open".',
    ],
    [
      'has two sizes',
      plants(sized(), plant(200)),
      both,
      '"t1:burn:s" and "t1:burn:l" must be open, but only one size of "t1:burn" can be built.',
    ],
    [
      'cannot be filled in any size, whatever may overflow',
      {
        wasteTypes: [{ id: 'w', overflow }],
        sources: [{ id: 'g', generation: { w: 10 } }],
        ...plants(sized({ ...OPEN, minUtilization: 1, availability: 0.5 })),
      },
      {},
      '"t1:burn" must be open, but even its least minimum utilisation needs 20, and at most 10 can reach it in scenario 1. "t1:burn" has the status "open".',
    ],
  ])('%s', (_, fields, held, text) => {
    expect(explain(fields, held)).toEqual([text]);
  });
});

describe('a limit that the totals cannot fault', () => {
  const apart = (limits) =>
    smallInstance({
      sources: ['a', 'b'].map((id) => ({ id, generation: { w: 10 } })),
      ...plants(plant(99), plant(99)),
      routes: {
        sourceToTreatment: leg(9, ['a', 't1', 1], ['b', 't2', 1]),
        treatmentToDisposal: {},
      },
      limits,
    });

  it.each([
    [{ budget: 20 }, 'limits.budget is 20, but serving every scenario takes fixed costs of 25,'],
    [{ maxOpen: { treatment: 1 } }, 'is 1, but serving every scenario takes 2 open for treatment'],
    [
      { budget: 20, maxOpen: { treatment: 1 } },
      'limits.budget at 25 instead of 20, and limits.maxOpen.treatment at 2 instead of 1.',
    ],
  ])('is found by solving: %j', (limits, text) => {
    const request = requestFor(apart(limits));
    expect(explainInfeasibility(request)).toMatchObject([{ kind: 'conflict' }]);
    expect(solveForLimits(request)).toMatchObject([{ message: saying(text) }]);
  });
});

it('points a study without a candidate to overflow', async () => {
  const result = { status: 'unserved' };
  await addDiagnosis(undefined, smallInstance(), { result });
  expect(result.diagnosis).toEqual([ADVICE]);
});

it("never condemns a planner's network that the monolithic model can serve", () => {
  const counts = { feasible: 0, explained: 0, unexplained: 0 };
  const picks = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 'any size')), { maxLength: 2 });
  const property = fc.property(seeds, picks, (seed, picked) => {
    const instance = plannedNetwork(seed, { treatment: 3, sized: 4 });
    const { layout } = requestFor(instance);
    const held = { fixed: [], required: [] };
    for (const [choice, [n, value]] of new Map(
      picked.map((one) => [one[0] % layout.choices.length, one]),
    )) {
      const { status, facilities } = layout.choices[choice];
      if (status !== 'candidate') continue;
      if (value === 'any size') held.required.push(facilities);
      else held.fixed.push({ index: facilities[(n >> 4) % facilities.length], value });
    }
    const request = requestFor(instance, held);
    const found = [...findObstacles(request), ...findObstacles({ ...request, lp: undefined })];
    if (!isInfeasible(instance, held)) {
      counts.feasible++;
      return void expect(found).toEqual([]);
    }
    found.push(...solveForLimits(request));
    counts[found.length > 0 ? 'explained' : 'unexplained']++;
    expect(sentencesOf(layout, found).join()).not.toMatch(/undefined|NaN|∞/);
    const spilling = layout.wastes.filter((waste) => waste.overflow).map(({ id }) => id);
    const short = found
      .filter(({ kind }) => kind !== 'minimum-utilisation')
      .flatMap(({ wastes = [] }) => wastes);
    expect(short.filter((id) => spilling.includes(id))).toEqual([]);
  });
  fc.assert(property, { numRuns: runs(200) });
  expect(counts.feasible).toBeGreaterThan(50);
  expect(counts.explained).toBeGreaterThan(10 * counts.unexplained);
});
