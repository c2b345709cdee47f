import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readNetwork } from '../../../../src/formats/network/read.js';
import { writeNetwork, destination } from '../../../../src/formats/network/write.js';
import { TABLES, edit, faultsOf, readWithWarnings, regionWith, scratch } from '../support.js';

const MILE = 1.609344;
const POUND = 0.00045359237;

const settings = (mass, cost) => `setting,value\nmass unit,${mass}\ncost unit,${cost}\n`;
const YEARLY = settings('t/year', 'EUR/year');

/** The first number of each kind. */
function figuresOf({ sources, treatment, routes }) {
  const [{ fixedCost, capacity, unitCost }] = treatment[0].options;
  const { costPerKm, links } = routes.sourceToTreatment;
  const [{ generation, density }] = sources;
  const km = links?.[0].km;
  return { amount: generation.clinical, density, fixedCost, capacity, unitCost, costPerKm, km };
}

const AS_WRITTEN = {
  amount: 900,
  density: 2750,
  fixedCost: 400000,
  capacity: 2000,
  unitCost: 180,
  costPerKm: 1,
  km: undefined,
};

const HOMES = {
  amount: ['sources', 'clinical'],
  density: ['sources', 'density'],
  fixedCost: ['facilities', 'fixed cost'],
  capacity: ['facilities', 'capacity'],
  unitCost: ['facilities', 'unit cost'],
  costPerKm: ['legs', 'cost per km'],
};

/** The region with other headings for some figures. */
function headed(headings, others = {}) {
  const pairs = {};
  for (const [figure, heading] of Object.entries(headings)) {
    const [table, old] = HOMES[figure];
    (pairs[table] ??= []).push(old, `"${heading}"`);
  }
  const edits = Object.entries(pairs).map(([table, list]) => [table, edit(...list)]);
  return regionWith({ ...Object.fromEntries(edits), ...others });
}

function expectFactors(instance, factors) {
  const expected = Object.entries(AS_WRITTEN).map(([figure, value]) => [
    figure,
    value && expect.closeTo(value * (factors[figure] ?? 1), 6),
  ]);
  expect(figuresOf(instance)).toEqual(Object.fromEntries(expected));
}

describe('a heading beside settings in t/year and EUR/year', () => {
  it.each([
    ['capacity', 'capacity (t/day)', 365],
    ['capacity', 'Capacity [tonnes per month]', 12],
    ['capacity', 'capacity, kg/week', 0.365 / 7],
    ['capacity', 'capacity (tpd)', 365],
    ['capacity', 'capacity_tons_day', 365],
    ['capacity', 'Daily capacity', 365],
    ['capacity', 'capacity (t d⁻¹)', 365],
    ['capacity', 'capacity (kt/a)', 1000],
    ['capacity', 'capacity (1,000 t)', 1000],
    ['capacity', "capacity ('000 tonnes p.a.)", 1000],
    ['capacity', 'capacity (10³ t)', 1000],
    ['capacity', 'capacity (万吨/年)', 1e4],
    ['capacity', 'capacity (tons a day)', 365],
    ['capacity', 'capacity (short tons)', 2000 * POUND],
    ['capacity', 'Daily capacity (kg)', 0.365],
    ['capacity', 'capacity (as received t/day)', 365],
    ['capacity', 'capacity (tonnes par jour)', 365],
    ['capacity', 'capacity (t.p.d.)', 365],
    ['capacity', 'capacity (kg/24h)', 0.365],
    ['capacity', 'capacity (U.S. tons)', 2000 * POUND],
    ['capacity', 'capacity (tons, US)', 2000 * POUND],
    ['amount', 'clinical (daily kg)', 0.365],
    ['capacity', 'capacity (tonnes per operating day)', 365],
    ['costPerKm', 'cost per km (€ per loaded mile)', 1 / MILE],
    ['fixedCost', 'fixed cost (thousands of 2000 euros)', 1e3],
    ['fixedCost', 'fixed cost (EURm)', 1e6],
    ['fixedCost', 'Annual fixed cost (€M)', 1e6],
    ['fixedCost', 'fixed cost (€ p.m.)', 12],
    ['fixedCost', 'fixed cost (EUR, thousands)', 1e3],
    ['fixedCost', 'fixed cost (excl. VAT €000)', 1e3],
    ['fixedCost', 'fixed cost (€000 2023/24)', 1e3],
    ['unitCost', 'gate fee (€ incl VAT per kg)', 1000],
    ['unitCost', 'unit cost (€ by the pound)', 1 / POUND],
    ['costPerKm', '€/ton-mile', 1 / MILE],
    ['costPerKm', 'cost per 100 km', 0.01],
    ['amount', 'clinical (kg)', 0.001],
    ['amount', 'clinical (lbs/day)', 365 * POUND],
    ['amount', 'clinical in kg per quarter', 0.004],
    ['amount', 'clinical_kg', 0.001],
    ['fixedCost', 'fixed cost (k€)', 1e3],
    ['fixedCost', 'fixed cost kEUR', 1e3],
    ['fixedCost', 'fixed cost (TEUR)', 1e3],
    ['fixedCost', 'fixed cost (€000)', 1e3],
    ['fixedCost', 'fixed cost (EUR x 1000)', 1e3],
    ['fixedCost', 'fixed cost (000s)', 1e3],
    ['fixedCost', 'fixed cost in thousands of euros', 1e3],
    ['fixedCost', 'fixed cost (€m)', 1e6],
    ['fixedCost', 'fixed cost (M)', 1e6],
    ['fixedCost', 'fixed cost (Mio. € per month)', 12e6],
    ['fixedCost', 'fixed cost (million 2020 EUR)', 1e6],
    ['fixedCost', 'fixed cost (bn)', 1e9],
    ['fixedCost', 'fixed cost (EUR per 5 years)', 0.2],
    ['unitCost', 'unit cost (€/kg)', 1000],
    ['unitCost', 'unit cost (cents/lb)', 0.01 / POUND],
    ['unitCost', 'unit cost (EUR/100 kg)', 10],
    ['unitCost', 'unit cost (k€/t)', 1000],
    ['unitCost', 'cost per kg', 1000],
    ['costPerKm', 'cost per km (€/ton-mile)', 1 / MILE],
    ['costPerKm', 'Cost per mile', 1 / MILE],
    ['costPerKm', 'cost per ton-mile', 1 / MILE],
    ['costPerKm', 'cost_per_mi', 1 / MILE],
    ['costPerKm', 'unit cost (€/t/mi)', 1 / MILE],
    ['costPerKm', 'cost per km (€/(kg·km))', 1000],
    ['costPerKm', 'cost per km (€/t per 100 km)', 0.01],
    ['costPerKm', 'cost per km (ct/tkm)', 0.01],
    ['density', 'density (per sq mi)', MILE ** -2],
    ['density', 'density (people/mi²)', MILE ** -2],
    ['density', 'density per square mile', MILE ** -2],
    ['density', 'density (persons/ha)', 100],
    ['density', 'density (per acre)', 640 * MILE ** -2],
    ['density', 'density (1000 people/km2)', 1000],
    ['density', 'density (people/m²)', 1e6],
  ])('converts the %s under "%s"', async (figure, heading, factor) => {
    const conversions = [];
    const { instance, warnings } = await readWithWarnings(
      headed({ [figure]: heading }, { settings: YEARLY }),
      { onConversion: (conversion) => conversions.push(conversion) },
    );
    expectFactors(instance, { [figure]: factor });
    expect(warnings).toEqual([]);
    expect(conversions).toMatchObject([{ factor: expect.closeTo(factor, 6) }]);
    expect(conversions[0].place).toContain(heading);
  });

  it.each([
    ['capacity', 'capacity (t/year)'],
    ['capacity', 'capacity (MT per annum)'],
    ['capacity', 'capacity (tons)'],
    ['capacity', 'capacity (2024)'],
    ['capacity', 'capacity (t, 8 h shift)'],
    ['capacity', 'capacity (t/year at 90%)'],
    ['capacity', 'capacity (t/year per site)'],
    ['capacity', 'capacity (annual tonnes)'],
    ['capacity', 'capacity (2023/24 tonnes)'],
    ['capacity', 'capacity (input/output t)'],
    ['capacity', 'capacity (t/yr, Annex K)'],
    ['capacity', 'capacity (permitted)'],
    ['amount', 'clinical (D001)'],
    ['amount', 'clinical (K001)'],
    ['amount', 'clinical (red bag)'],
    ['amount', 'clinical (EWC 18 01 03)'],
    ['amount', 'clinical (t per hospital)'],
    ['fixedCost', 'fixed cost (annual EUR)'],
    ['fixedCost', 'fixed cost (capex + O&M)'],
    ['fixedCost', 'fixed cost (€ M.N.)'],
    ['fixedCost', 'fixed cost (EUR w/o VAT)'],
    ['fixedCost', 'fixed cost (EUR, rounded to nearest 1000)'],
    ['fixedCost', 'fixed cost (EUR, nearest thousand)'],
    ['unitCost', 'unit cost (O&M)'],
    ['unitCost', 'unit cost (EUR/t, 2020=100)'],
    ['capacity', 'capacity (t/yr; 100 = full)'],
    ['unitCost', 'unit cost (€/t, paper mill)'],
    ['unitCost', 'unit cost (€/t, min 100)'],
    ['unitCost', 'unit cost (FY23/24 EUR per tonne)'],
    ['density', 'density (people/km sq)'],
    ['amount', 'clinical (approx.)'],
    ['fixedCost', 'fixed cost (annualised over 20 years)'],
    ['fixedCost', 'fixed cost (€, 2024 prices)'],
    ['fixedCost', 'fixed cost (10 years, 5%)'],
    ['fixedCost', 'fixed cost (excl. VAT)'],
    ['fixedCost', 'fixed cost (one-time)'],
    ['fixedCost', 'fixed_cost_eur'],
    ['unitCost', 'unit cost (€/t/year)'],
    ['unitCost', 'unit cost (EUR/unit)'],
    ['unitCost', 'unit_cost_eur_t'],
    ['costPerKm', 'cost per km (€/km)'],
    ['costPerKm', 'cost per km (truck)'],
    ['costPerKm', 'cost per tonne-km'],
    ['density', 'density (per km)'],
    ['density', 'density (census 2020, 1 km grid)'],
    ['density', 'density (hab/km2)'],
  ])('leaves the %s under "%s" as it is', async (figure, heading) => {
    const folder = headed({ [figure]: heading }, { settings: YEARLY });
    const { instance, warnings } = await readWithWarnings(folder);
    expect([figuresOf(instance), warnings]).toEqual([AS_WRITTEN, []]);
  });

  it.each([
    ['capacity', 'capacity (m³/year)', '"m³" cannot be converted to the "t" of the setting'],
    ['capacity', 'capacity (kg/h)', '"hour" cannot be converted to the "year"'],
    ['amount', 'clinical (gallons)', '"gallon" cannot be converted'],
    ['amount', 'clinical (kg/bed/day)', '"per bed" in the unit "kg/bed/day" cannot be converted'],
    ['fixedCost', 'fixed cost (€/t)', '"per t" in the unit'],
    ['unitCost', 'unit cost (€/t·km)', '"per km" in the unit'],
    ['unitCost', 'unit cost (€ per load)', '"load" cannot be converted'],
    ['costPerKm', 'cost per km (€/truck-km)', '"truck" cannot be converted'],
    ['costPerKm', 'cost per km (€/hour)', '"per hour" in the unit'],
    ['density', 'density (t/m³)', '"per m^3" in the unit'],
  ])('refuses the %s under "%s"', async (figure, heading, message) => {
    const faults = await faultsOf(headed({ [figure]: heading }, { settings: YEARLY }));
    expect(faults).toEqual([expect.stringContaining(`(${heading}): ${message}`)]);
  });

  it.each([
    ['capacity', 'capacity (Zentner)', '"zentner" cannot be converted to the "t"'],
    ['capacity', 'capacity (t/semester)', '"semester" cannot be converted to the "year"'],
    ['amount', 'clinical (t, peak day)', '"day" in the unit'],
    ['amount', 'clinical (t in 3 months)', '"months" in the unit'],
    ['capacity', 'capacity (Mt/yr)', '"Mt" in the unit'],
    ['amount', 'clinical (t/household/year)', '"household" in the unit'],
    ['fixedCost', 'fixed cost (€ mil)', '"mil" in the unit'],
    ['fixedCost', 'fixed cost (Rm)', '"Rm" in the unit'],
    ['unitCost', 'unit cost (c/t)', '"c" in the unit'],
    ['unitCost', 'unit cost (pounds per tonne)', '"GBP" cannot be converted to the "EUR"'],
    ['density', 'density (dwellings/km²)', '"dwellings" in the unit'],
    ['density', 'density (ppsm)', '"ppsm" in the unit'],
    ['fixedCost', 'fixed cost ($)', '"$" cannot be converted to the "EUR"'],
    ['unitCost', 'unit cost (EUR/year)', '"year" in the unit "EUR/year" is not understood'],
    ['density', 'density (per dunam)', '"dunam" in the unit "per dunam" is not understood'],
  ])('doubts the %s under "%s"', async (figure, heading, message) => {
    const folder = headed({ [figure]: heading }, { settings: YEARLY });
    const { instance, warnings } = await readWithWarnings(folder);
    expect(figuresOf(instance)).toEqual(AS_WRITTEN);
    expect(warnings).toEqual([expect.stringContaining(message)]);
  });
});

describe('headings without settings', () => {
  it.each([
    [{ amount: 'clinical (kg/day)', capacity: 'capacity (kg/d)', unitCost: 'unit cost ($/kg)' }],
    [{ amount: 'clinical (m3)', capacity: 'capacity (cubic metres)' }],
    [{ amount: 'clinical (bags/shift)', capacity: 'capacity (bags/shift)' }],
    [{ amount: 'clinical (beds)', capacity: 'capacity (beds)' }],
    [{ capacity: 'capacity (t/year)' }],
    [{ fixedCost: 'fixed cost (SEK)', unitCost: 'unit cost (kr/t)' }],
    [
      {
        amount: 'clinical (tons/yr)',
        capacity: 'capacity (short tons)',
        unitCost: 'unit cost ($/T)',
      },
    ],
    [{ fixedCost: 'fixed cost (USD)', unitCost: 'unit cost ($/ton)', capacity: 'capacity (t)' }],
    [{ fixedCost: 'fixed cost (k€)', unitCost: 'unit cost (k€)', costPerKm: 'cost per km (k€)' }],
  ])('agree in %j', async (headings) => {
    const { instance, warnings } = await readWithWarnings(headed(headings));
    expect([figuresOf(instance), warnings, instance.units]).toEqual([AS_WRITTEN, [], undefined]);
  });

  it.each([
    [
      { amount: 'clinical (kg/day)', capacity: 'capacity (t/year)' },
      { amount: 0.365 },
      { mass: 't/year' },
      ['"unit cost" and "cost per km", so it is taken to be in t;', '"fixed cost", so it is'],
    ],
    [
      { amount: 'clinical (lb)', capacity: 'capacity (tons)' },
      { amount: 1 / 2000 },
      { mass: 'ton' },
      ['taken to be in ton'],
    ],
    [
      { fixedCost: 'fixed cost (million €)' },
      { fixedCost: 1e6 },
      { cost: '€' },
      ['no unit of money is given for "unit cost" and "cost per km", so it is taken to be in €'],
    ],
    [
      { fixedCost: 'fixed cost (k€)', unitCost: 'unit cost (k€/t)' },
      {},
      undefined,
      ['"cost per km", so it is taken to be in thousand €'],
    ],
    [
      { amount: 'clinical (t/day)', capacity: 'capacity (t/d)', fixedCost: 'fixed cost ($/yr)' },
      { amount: 365, capacity: 365 },
      { mass: 't/year', cost: '$/year' },
      [],
    ],
    [
      { capacity: 'capacity (t/day)' },
      {},
      undefined,
      ['"clinical" and "fixed cost", so it is taken to be per day'],
    ],
  ])('meet in one unit: %j', async (headings, factors, units, messages) => {
    const { instance, warnings } = await readWithWarnings(headed(headings));
    expectFactors(instance, factors);
    expect(instance.units).toEqual(units);
    expect(warnings).toEqual(messages.map((message) => expect.stringContaining(message)));
  });

  it.each([
    [{ fixedCost: 'fixed cost (EUR)', unitCost: 'unit cost (CHF/t)' }, '"CHF" cannot be converted'],
    [{ fixedCost: 'fixed cost (CAD)', unitCost: 'unit cost (USD/t)' }, '"USD" cannot be converted'],
    [{ fixedCost: 'fixed cost (A$)', unitCost: 'unit cost (US$/t)' }, '"USD" cannot be converted'],
    [{ amount: 'clinical (litres)', capacity: 'capacity (t)' }, 'cannot be converted'],
    [
      { amount: 'clinical (lb)', capacity: 'capacity (ton)', unitCost: 'unit cost ($/kg)' },
      '"ton" is unclear',
    ],
  ])('clash in %j', async (headings, message) => {
    expect(await faultsOf(headed(headings))).toEqual([expect.stringContaining(message)]);
  });
});

describe('the settings', () => {
  it('give the units that headings are converted to', async () => {
    const folder = headed(
      { capacity: 'capacity (t/year)', fixedCost: 'fixed cost (EUR/day)' },
      { settings: `${settings('kg/day', 'thousand EUR')}budget (million EUR),2\n` },
    );
    const instance = await readNetwork(folder);
    expectFactors(instance, { capacity: 1000 / 365, fixedCost: 0.001 });
    expect(instance.limits).toEqual({ budget: 2000 });
    expect(instance.units).toEqual({ mass: 'kg/day', cost: 'thousand EUR' });
  });

  it.each([
    ['short tons/year', 'USD (O&M)', { capacity: 'capacity (TPY)', fixedCost: 'fixed cost (USD)' }],
    ['long tons', 'EURm', { capacity: 'capacity (tons)', fixedCost: 'fixed cost (EUR million)' }],
    ['tonnes pw', 'Rs lacs', { capacity: 'capacity (t/week)', fixedCost: 'fixed cost (lakh)' }],
    ['tons (2000 lb)', 'annual $000', { capacity: 'capacity (tpy)', fixedCost: 'fixed cost (k$)' }],
  ])('%s and %s agree with %j', async (mass, cost, headings) => {
    const folder = headed(headings, { settings: settings(mass, cost) });
    const { instance, warnings } = await readWithWarnings(folder);
    expect([figuresOf(instance), warnings]).toEqual([AS_WRITTEN, []]);
  });

  it('warn if they differ in period, and convert once a heading confirms it', async () => {
    const mixed = { settings: settings('t/day', 'EUR/year') };
    const { instance, warnings } = await readWithWarnings(regionWith(mixed));
    expect(figuresOf(instance)).toEqual(AS_WRITTEN);
    expect(warnings).toEqual([expect.stringContaining('is per day and "cost unit" is per year')]);
    const confirmed = await readWithWarnings(headed({ amount: 'clinical (t/day)' }, mixed));
    expectFactors(confirmed.instance, { amount: 365, capacity: 365 });
    expect([confirmed.instance.units.mass, confirmed.warnings]).toEqual(['t/year', []]);
  });

  it('may be left over from the template, if every amount says otherwise', async () => {
    const headings = { amount: 'clinical (m³)', capacity: 'capacity (m³)' };
    const { instance, warnings } = await readWithWarnings(headed(headings, { settings: YEARLY }));
    expect(figuresOf(instance)).toEqual(AS_WRITTEN);
    expect(warnings).toEqual([expect.stringContaining('"m³" cannot be converted to the "t"')]);
  });
});

describe('a table of routes', () => {
  const matrix = (corner) => `${corner},t1\nh1,30\nh2,120\n`;
  const list = (heading) => `from,to,${heading}\nh1,t1,30\nh2,t1,120\n`;
  const linkOf = async (tables) => {
    const { instance, warnings } = await readWithWarnings(regionWith(tables));
    return [instance.routes.sourceToTreatment.links[0], warnings];
  };

  it.each([
    ['distances', matrix('miles'), MILE],
    ['distances', matrix('mi'), MILE],
    ['distances', matrix('Road miles from/to'), MILE],
    ['distances', matrix('distance in metres'), 0.001],
    ['distances', matrix('m'), 0.001],
    ['distances', matrix('from/to (ft)'), MILE / 5280],
    ['distances (miles)', matrix(''), MILE],
    ['distances (M)', matrix(''), 0.001],
    ['distances_miles', matrix('id'), MILE],
    ['distance-matrix-mi', matrix('origin'), MILE],
    ['distances (miles)', list('distance'), MILE],
    ['routes_miles', list('distance'), MILE],
    ['distances', list('miles'), MILE],
    ['distances', list('km (miles)'), MILE],
    ['distances', list('distance_ft'), MILE / 5280],
    ['distances', matrix('From/To in miles'), MILE],
    ['distances', matrix('O/D miles'), MILE],
    ['distances', matrix('Mileage chart'), MILE],
    ['distances', matrix('tenths of a mile'), MILE / 10],
    ['distances', matrix('100 km'), 100],
    ['distances by road miles', matrix(''), MILE],
    ['DistancesMiles', matrix(''), MILE],
    ['distances M25', matrix(''), 1],
    ['distances Mile End', matrix(''), 1],
    ['distances Ft Worth', matrix(''), 1],
    ['distances rail yard', matrix(''), 1],
    ['distances NM', matrix(''), 1],
    ['distances second leg', matrix(''), 1],
    ['distances', list('distance (Google Maps)'), 1],
    ['distances', matrix('km'), 1],
    ['distances', matrix('h/t'), 1],
    ['distances', matrix('Hospital \\ plant'), 1],
    ['distances 1000 a', matrix(''), 1],
    ['distances day 1', matrix(''), 1],
    ['distances (road, one way)', list('km (by truck)'), 1],
  ])('%s, %j', async (name, text, factor) => {
    const [{ km }, warnings] = await linkOf({ [name]: text });
    expect([km, warnings]).toEqual([expect.closeTo(30 * factor, 9), []]);
  });

  it.each([
    ['distances', matrix('minutes'), 'minutes'],
    ['distances', matrix('Travel time'), 'time'],
    ['distances', matrix('min'), 'min'],
    ['distances', matrix('Source/Site minutes'), 'minutes'],
    ['distances', matrix('km/h'), 'per h'],
    ['distances', matrix('EUR/t'), 'EUR'],
    ['distances (h)', matrix(''), 'h'],
    ['distances_hours', list('distance'), 'hours'],
    ['distances', list('km (minutes)'), 'minutes'],
    ['distances', list('distance (EUR)'), 'EUR'],
  ])('is refused: %s, %j', async (name, text, word) => {
    expect(await faultsOf(regionWith({ [name]: text }))).toEqual([
      expect.stringMatching(
        `: "${word}" in .* cannot be converted; these numbers must be a length`,
      ),
    ]);
  });

  it.each([
    ['distances (miles)', matrix('km'), 30 * MILE, 'corner "km" suggests km, but the numbers are'],
    ['distances (miles)', list('km'), 30, 'name "distances (miles)" suggests mile'],
    ['distances', `Distances in miles\n${matrix('')}`, 30, 'title "Distances in miles" suggests'],
    ['distances (Detroit, MI)', matrix(''), 30, '"MI" in the table'],
    ['distances (1000)', matrix(''), 30, '"1000" in the table'],
    ['distances', `Drive time in minutes\n${matrix('')}`, 30, "in the table's title"],
    ['route costs', matrix('miles'), undefined, '"miles" in the table'],
    ['distances', matrix('0.1 km'), 30, '"0.1 km" in the table'],
    ['distances', matrix('km (not miles)'), 30, '"miles" in the table'],
    ['distances (leagues)', matrix(''), 30, '"leagues" in the table'],
  ])('gets a warning: %s, %j', async (name, text, km, message) => {
    const [link, warnings] = await linkOf({ [name]: text });
    expect([link.km, warnings]).toEqual([
      km && expect.closeTo(km, 9),
      [expect.stringContaining(message)],
    ]);
  });

  it.each([
    ['route costs (k€)', matrix(''), { unitCost: 30000 }],
    ['route_costs_eur_kg', matrix(''), { unitCost: 30000 }],
    ['route costs', matrix('€/kg'), { unitCost: 30000 }],
    ['route costs per mile', matrix(''), { costPerKm: expect.closeTo(30 / MILE, 9) }],
    ['route population', matrix('thousands'), { population: 30000 }],
    ['routes', list('population (1000)'), { population: 30000 }],
    ['routes', list('population (within 800 m)'), { population: 30 }],
  ])('gives costs or people: %s, %j', async (name, text, fields) => {
    const [link, warnings] = await linkOf({ [name]: text, settings: YEARLY });
    expect([link, warnings]).toEqual([{ from: 'h1', to: 't1', ...fields }, []]);
  });

  it('reads km, and not the miles or minutes beside them', async () => {
    const distances = 'from,to,miles,km,distance min\nh1,t1,1,30,2\nh2,t1,1,120,2\n';
    expect(await linkOf({ distances })).toEqual([
      { from: 'h1', to: 't1', km: 30 },
      [
        'distances.csv, row 1, column C (miles): ignored, since "km" is read',
        'distances.csv: ignored the column "distance min"',
      ],
    ]);
  });
});

describe('amounts in kg', () => {
  const sources = (headings, ...cells) =>
    `id,lat,lon,density,${headings}\nh1,39.3,-76.6,9,${cells.join()}\n`;
  const scenarios = (heading) => `probability,${heading}\n0.5,1000\n0.5,3000\n`;

  it.each([
    [{ sources: sources('clinical (kg)', '1000 to 3000') }, { uniform: [1, 3] }],
    [{ sources: sources('clinical (kg)', 'normal(2000; 500)') }, { normal: [2, 0.5] }],
    [{ sources: sources('clinical (kg),±', 2000, '±1000') }, { uniform: [1, 3] }],
    [{ sources: sources('clinical (kg),± (%)', 2000, 50) }, { uniform: [1, 3] }],
    [{ sources: sources('clinical (kg) low,high', 1000, 3000) }, { uniform: [1, 3] }],
    [{ sources: sources('clinical low (kg),clinical high (t)', 1000, 3) }, { uniform: [1, 3] }],
    [{ sources: sources('clinical (kg)', '[a]'), scenarios: scenarios('a') }, { values: [1, 3] }],
    [{ sources: sources('clinical (kg)', ''), scenarios: scenarios('h1') }, { values: [1, 3] }],
    [{ sources: sources('clinical', '[a]'), scenarios: scenarios('a (kg)') }, { values: [1, 3] }],
    [
      { sources: sources('clinical (lb)', '[a (kg)]'), scenarios: scenarios('a (kg)') },
      { values: [1, 3] },
    ],
    [{ sources: sources('clinical', '[a_kg]'), scenarios: scenarios('a_kg') }, { values: [1, 3] }],
    [
      { sources: sources('clinical (t/month)', ''), scenarios: scenarios('h1 (kg)') },
      { values: [12, 36] },
    ],
    [{ sources: null, 'sources (kg)': sources('clinical', 2000) }, 2],
    [{ sources: null, sources_kg_per_year: sources('clinical', 2000) }, 2],
  ])('become tonnes in %j', async (tables, amount) => {
    const { instance, warnings } = await readWithWarnings(
      regionWith({ ...tables, settings: YEARLY }),
    );
    expect([instance.sources[0].generation.clinical, warnings]).toEqual([amount, []]);
  });

  it.each([
    [{ sources: sources('clinical,unit', 900, 'kg') }, 'no number is converted by it'],
    [
      { sources: `Amounts in kg\n${sources('clinical', 900)}` },
      'title "Amounts in kg" suggests kg',
    ],
    [
      { 'sources (kg)': sources('clinical', 1) },
      'ignored, since this table is also in sources.csv',
    ],
  ])('stay as they are, with a warning, in %j', async (tables, message) => {
    const { instance, warnings } = await readWithWarnings(
      regionWith({ ...tables, settings: YEARLY }),
    );
    expect([figuresOf(instance).amount, warnings]).toEqual([
      900,
      [expect.stringContaining(message)],
    ]);
  });
});

it('takes a unit in the name of a table only for the columns that it fits', async () => {
  const facilities = readFileSync(join(TABLES, 'region/facilities.csv'));
  const read = (name) =>
    readWithWarnings(regionWith({ facilities: null, [name]: facilities, settings: YEARLY }));
  const daily = await read('facilities (t per day)');
  expectFactors(daily.instance, { capacity: 365 });
  expect(daily.warnings).toEqual([]);
  const thousands = await read('facilities (k€)');
  expectFactors(thousands.instance, { fixedCost: 1000 });
  expect(thousands.warnings).toEqual([expect.stringMatching(/unit cost.* suggests thousand €/)]);
});

it('writes tables that read back unconverted, whatever the labels and ids', async () => {
  const instance = await readNetwork(
    regionWith({
      settings: settings('million kg/day', 'k€/month'),
      'waste-types': 'id\noil (litres)\n',
      technologies: 'id,mass loss\nautoclave,0.1\n',
      sources: 'id,lat,lon,density,oil (litres)\nDepot in Miles,39.3,-76.6,9,values(1; 2)\n',
      scenarios: 'probability\n0.5\n0.5\n',
    }),
  );
  expect(instance.sources[0].generation).toEqual({ 'oil (litres)': { values: [1, 2] } });
  const folder = `${scratch()}/tables`;
  await writeNetwork(instance, await destination(folder, { inputs: [] }));
  expect(await readNetwork(folder)).toEqual(instance);
});
