import { describe, expect, it } from 'vitest';
import { validateInstance } from '../../src/formats/network/validation/validate.js';
import { inputsOf } from '../../src/network/details/inputs.js';
import { readModel } from '../../src/pipeline/read-model.js';
import { fixture, savedResult } from './saved.js';
import { sectionsOf } from './sections.js';
import { plannedNetwork, smallNetwork, studied } from './study-network.js';

const forCost = { objective: 'cost' };

// With the small size the plants take 30, so 70 overflow in the surge, whose chance is 0.1.
// A tonne costs 5 through North and 6 through South: the scenarios cost 140, 250 and 2,350.
describe('the report of a network with overflow, sizes and outages', async () => {
  const page = sectionsOf(await studied('solve', plannedNetwork(), forCost));

  it.each([
    ['recommendation', 'Keep the existing facility, and open 1 treatment facility and 1 disposal'],
    ['recommendation', 'North (existing) and South (small)'],
    ['recommendation', 'Cost per unit of waste 13.27 euros / tonnes'],
    ['recommendation', 'In 10.0% of scenarios some waste overflows'],
    ['recommendation', 'averages 7 tonnes, or 21.2% of all waste'],
    ['facilities', 'North Treatment (existing) 0.00 20.00 90.0%'],
    ['network', 'Overflows at times'],
    ['shipments', 'Works 33.00 55% to North, 24% to South and 21% overflows'],
    ['overflow', 'sludge 10.0% 7.000 70.00'],
    ['overflow', 'Works 10.0% 7.000 210.0 1,400'],
    ['split', '210.0 (48%) 438.0'],
    ['variation', 'cost is 2,350 or more and averages 2,350, against 438 euros'],
    ['inputs', 'Sources 1, with 33 tonnes on average'],
    ['inputs', '2 facilities, with a capacity of up to 60 tonnes'],
    ['inputs', 'sludge 33.00 0.0% 2 30 200'],
    ['inputs', 'Uncertain The amounts of waste and the availability of facilities'],
    ['inputs', 'Existing North Available on average North 90.0%'],
    ['inputs', 'Budget 200 euros for all fixed costs; this design takes 90'],
    ['inputs', 'Open at most 2 treatment facilities'],
    ['inputs', '1.3 × the straight line from source to treatment'],
    ['inputs', 'Longest haul 80 km from source to treatment'],
    ['inputs', 'No minimum load at 3 facilities'],
  ])('says under %s: %s', (id, text) => {
    expect(page[id]).toContain(text);
  });

  it('does not mention the size that was not built', () => {
    expect(Object.values(page).join()).not.toContain('large');
  });
});

it.each([
  [{ forceOpen: ['south:kiln'] }, 'Required to be open: South in any size.'],
  [{ forceClosed: ['south:kiln'] }, 'Required to be closed: South.'],
  [{ forceClosed: ['south:kiln:large'] }, 'Required to be closed: South (large).'],
])('names what %j forces', async (options, text) => {
  const result = await studied('solve', plannedNetwork(), { ...forCost, ...options });
  expect(sectionsOf(result).recommendation).toContain(text);
});

it('names the facilities of a front, which has no details', async () => {
  const page = sectionsOf(await studied('front', plannedNetwork()));
  expect(page['trade-off']).toContain('South (kiln, small)');
  expect(page.inputs).toContain('Existing North (kiln)');
});

it('keeps the expected cost apart from its blend with CVaR', async () => {
  const options = { ...forCost, cvarWeight: [0.5, 0], cvarLevel: 0.9 };
  const page = sectionsOf(await studied('solve', plannedNetwork(), options));
  // The large size: the scenarios cost 240, 350 and 1,730.
  expect(page.recommendation).toContain('Expected cost 466 euros');
  expect(page.recommendation).toContain('chosen for the lowest tail-weighted cost');
  expect(page.recommendation).toContain(
    'averages 1,730 euros, which puts tail-weighted cost at 1,098',
  );
  expect(page.bounds).toContain('Tail-weighted cost, euros 1,098');
});

it('gives each runner-up its cost, and says how it differs', async () => {
  const result = await studied('saa', plannedNetwork(), forCost);
  const [chosen] = result.phases.cost.candidates;
  const open = chosen.open.map((name) => name.replace('small', 'large'));
  result.phases.cost.candidates.push({
    open,
    variables: Object.fromEntries(open.map((name) => [name, 1])),
    verdict: 'admitted',
    proposals: 0,
    objectives: { cost: 466, risk: 2000 },
    excess: { mean: 28, standardError: 0, interval: [28, 28], observations: 3 },
  });
  const { alternatives } = sectionsOf(result);
  expect(alternatives).toContain('As recommended 438.0');
  expect(alternatives).toContain('South: large, not small Clearly worse 466.0 2,000 0 28.00');
});

it('sums up who ships where for thousands of sources', () => {
  const result = savedResult('solve');
  const { places, flows } = result.details;
  places[1].name = 'North';
  for (let i = 1; i <= 3000; i++) {
    const from = places.push({ id: `s${i}`, name: `Clinic ${i}`, kind: 'source' }) - 1;
    flows.push({ ...flows[0], from, amount: i });
  }
  const { shipments } = sectionsOf(result);
  expect(shipments).toMatch(/North 4\.502 <1% from Clinic 3000, .* from 2,997 others/);
  expect(shipments).toContain('Clinic 2986 2,986 North These are the largest 15 of 3,001.');
  expect(shipments.length).toBeLessThan(1500);
});

describe('the inputs', () => {
  it('hold the warnings from reading, and the recommendation the others', () => {
    const result = savedResult('solve');
    result.warnings = ['A column was ignored.', 'The numbers are far apart.'];
    Object.assign(result.model, { file: '<i>.xlsx', readingWarnings: ['A column was ignored.'] });
    const { recommendation, inputs } = sectionsOf(result);
    expect(inputs).toMatch(/File <i>\.xlsx .*A column was ignored\./);
    expect(recommendation).toContain('The numbers are far apart.');
    expect(recommendation).not.toContain('A column');
  });

  it('name the files without their folders', async () => {
    expect((await readModel([fixture('stall.cor')])).file).toBe('stall.cor, stall.tim, stall.sto');
  });

  it('give only the part of the exposure rule that applied', () => {
    const network = { ...smallNetwork(), exposure: { corridorKm: 1.6, siteRadiusKm: 3 } };
    expect(inputsOf(validateInstance(structuredClone(network))).exposure).toEqual({});
    delete network.disposal[0].population;
    network.disposal[0].density = 100;
    expect(inputsOf(validateInstance(network)).exposure).toEqual({ siteRadiusKm: 3 });
  });

  it('describe a common factor, and count a number that follows it as uncertain', async () => {
    const network = smallNetwork();
    const discrete = [
      [1, 0.98],
      [1.2, 0.02],
    ];
    network.factors = [{ id: 'fuel', value: { discrete } }];
    network.routes.sourceToTreatment.unitCost = { value: 1, factor: 'fuel' };
    const { inputs } = sectionsOf(await studied('solve', network, { ...forCost, scenarios: 4 }));
    expect(inputs).toContain('The amounts of waste and transport costs');
    expect(inputs).toContain('fuel: × 1 in 98% and × 1.2 in 2% of scenarios');
  });
});
