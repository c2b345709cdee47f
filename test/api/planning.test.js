/** A planner's decisions beside statuses, sizes and limits. */
import { afterAll, describe, expect, it } from 'vitest';
import { createSolver, exportModel } from '../../dist/index.js';

const solver = createSolver({ workers: 2 });
afterAll(() => solver.dispose());

/** Ten tonnes, or 30 in one year of four. The old plant takes 12, and every tonne costs 1. */
function town({ limits, overflow, ...plants } = {}) {
  const sizes = [
    { id: 'large', fixedCost: 90, capacity: 40 },
    { id: 'small', fixedCost: 50, capacity: 20 },
  ];
  const option = (fields) => [{ technology: 'kiln', unitCost: 1, ...fields }];
  return {
    format: 'lshaped-network/1',
    probabilities: [0.75, 0.25],
    limits,
    wasteTypes: [{ id: 'w', overflow }],
    technologies: [{ id: 'kiln', treats: { w: { massLoss: 1 } } }],
    sources: [{ id: 'g', generation: { w: { values: [10, 30] } } }],
    treatment: [
      { id: 'old', options: option({ fixedCost: 0, capacity: 12, status: 'open', ...plants.old }) },
      { id: 'new', options: option({ sizes, ...plants.new }) },
      { id: 'far', options: option({ fixedCost: 40, capacity: 20, ...plants.far }) },
    ],
    routes: { sourceToTreatment: { unitCost: 0 } },
  };
}

const COST = { objective: 'cost', gap: 1e-9 };

describe.each(['benders', 'monolithic'])('by %s', (method) => {
  it.each([
    ['nothing forced', {}, {}, ['far:kiln'], 55],
    ['a closed plant', { far: { status: 'closed' } }, {}, ['new:kiln:small'], 65],
    ['a sized plant that exists', { new: { status: 'open' } }, {}, ['new:kiln:small'], 65],
    ['a site forced open without its size', {}, { forceOpen: ['new'] }, ['new:kiln:small'], 65],
    [
      'the same without its small size',
      {},
      { forceOpen: ['new:kiln'], forceClosed: ['new:kiln:small'] },
      ['new:kiln:large'],
      105,
    ],
    [
      'all sizes forced closed',
      { far: { fixedCost: 70 } },
      { forceClosed: ['new:kiln'] },
      ['far:kiln'],
      85,
    ],
    [
      'an outage in the bad year',
      { old: { availability: { values: [1, 0] } }, limits: { maxOpen: { treatment: 2 } } },
      {},
      ['new:kiln:large'],
      105,
    ],
    [
      'overflow that is cheaper than a plant',
      { overflow: { unitCost: 5, unitRisk: 1 } },
      {},
      [],
      33,
    ],
    [
      'the same, but the bad year counts',
      { overflow: { unitCost: 5, unitRisk: 1 } },
      { cvarWeight: 1 },
      ['far:kiln'],
      70,
    ],
    [
      'a budget that allows no plant',
      { overflow: { unitCost: 50, unitRisk: 1 }, limits: { budget: 39 } },
      {},
      [],
      235.5,
    ],
  ])('builds what is best with %s', async (_, changes, options, built, cost) => {
    const result = await solver.solve(town(changes), { ...COST, ...options, method });
    expect(result.status).toBe('optimal');
    expect(result.open).toEqual(['old:kiln', ...built]);
    expect(result.objective).toBeCloseTo(cost, 6);
  });
});

it('a result and an export say that one of the sizes was asked for', async () => {
  const options = { ...COST, forceOpen: ['new:kiln'] };
  const { settings } = await solver.solve(town(), options);
  expect(settings.required).toEqual([['new:kiln:small', 'new:kiln:large']]);
  expect(await exportModel(town(), { ...options, format: 'lp' })).toMatch(/required_1:[^:]*>= 1/);
});

it('a start without that facility is not used', async () => {
  const { warnings } = await solver.solve(town(), {
    ...COST,
    forceOpen: ['new'],
    start: { 'far:kiln': 1 },
  });
  expect(warnings.join()).toMatch(/start is not feasible.*among new:kiln:small, new:kiln:large/);
});

it.each([
  [{}, { forceClosed: ['old'] }, /forceClosed: "old:kiln" cannot be closed: its status is "open"/],
  [
    { far: { status: 'closed' } },
    { forceOpen: ['far'] },
    /forceOpen: "far:kiln" cannot be open: its status is "closed"/,
  ],
  [
    { new: { status: 'closed' } },
    { forceOpen: ['new'] },
    /forceOpen: none of .* can be open: its status is "closed"/,
  ],
  [
    { new: { status: 'open' } },
    { forceClosed: ['new'] },
    /forceClosed: .*"new:kiln", whose status is "open"/,
  ],
  [
    {},
    { forceOpen: ['new'], forceClosed: ['new'] },
    /forceOpen: none of .* they are all forced closed/,
  ],
  [{}, { forceOpen: ['new:kiln:small', 'new:kiln:large'] }, /forceOpen: only one of/],
])('explains a conflict %#', async (changes, options, message) => {
  await expect(solver.solve(town(changes), options)).rejects.toThrow(message);
});

it.each([
  [{}, ['new'], /could be new:kiln:large or new:kiln:small; say which/],
  [{ new: { status: 'open' } }, ['far'], /the sizes built of "new:kiln", whose status is "open"/],
  [
    { limits: { budget: 60 } },
    ['far', 'new:kiln:small'],
    /budget \(the fixed costs\), which must be at most 60 but is 90/,
  ],
])('explains why a design cannot be evaluated %#', async (changes, open, message) => {
  await expect(solver.evaluate(town(changes), { ...COST, open })).rejects.toThrow(message);
});
