import { describe, expect, it } from 'vitest';
import { validateInstance } from '../../../src/formats/network/validation/validate.js';
import { graphOf } from '../../../src/network/graph.js';
import { buildLayout } from '../../../src/network/instance/build-layout.js';
import { withScenarios } from '../../../src/network/instance/with-scenarios.js';
import * as unit from '../../../src/network/unit-figures.js';
import { scenarioSource } from '../../../src/problem/sample.js';
import { elaborateInstance, smallInstance } from '../../formats/network/support.js';

const layoutOf = (fields) => buildLayout(validateInstance(smallInstance(fields)));
const always = (p) => ({ kind: 'drawn', random: () => p });
const set = {
  kind: 'drawn',
  seed: 's',
  purpose: 'test',
  replication: 0,
  size: 5,
  method: 'monte-carlo',
};

/** Reads one uncertain number, put in a field with the given range, from any scenario. */
function probe(quantity, range = 'amount') {
  const layout = layoutOf(
    {
      amount: { sources: [{ id: 'g', generation: { w: quantity } }] },
      share: { wasteTypes: [{ id: 'w', recyclableFraction: quantity }] },
      cost: { routes: { sourceToTreatment: { unitCost: quantity } } },
    }[range],
  );
  const slot = {
    amount: layout.sources[0].generation[0],
    share: layout.wastes[0].recyclableFraction,
    cost: layout.legs.sourceToTreatment[0].unitCost,
  }[range];
  return (source) => layout.values(source)[slot];
}

describe('distributions', () => {
  // 1.959964 is the standard normal's 97.5% point; the lognormal has σ² = ln 2 and median 100/√2.
  it.each([
    [{ uniform: [600, 900] }, 0.25, 675],
    [{ normal: [100, 10] }, 0.975, 119.59964],
    [{ lognormal: [100, 100] }, 0.5, 70.710678],
    [{ lognormal: [100, 100] }, 0.975, 70.710678 * Math.exp(1.959964 * Math.sqrt(Math.LN2))],
    [{ triangular: [0, 1, 4] }, 1 / 16, 0.5],
    [{ triangular: [0, 1, 4] }, 11 / 12, 3],
    [{ triangular: [2, 2, 2] }, 0.3, 2],
    [{ normal: [7, 0] }, 0.9, 7],
    [
      {
        discrete: [
          [9, 0.7],
          [0, 0],
          [2, 0.3],
        ],
      },
      0.29,
      2,
    ],
    [
      {
        discrete: [
          [9, 0.7],
          [0, 0],
          [2, 0.3],
        ],
      },
      0.31,
      9,
    ],
  ])('%j has its %d quantile at %d', (quantity, p, value) => {
    expect(probe(quantity)(always(p))).toBeCloseTo(value, 4);
  });

  it('moves a draw outside the range of its field to the nearer end', () => {
    expect(probe({ normal: [1, 10] })(always(0.01))).toBe(0);
    expect(probe({ normal: [0.9, 1] }, 'share')(always(0.99))).toBe(1);
    expect(probe({ normal: [1, 10] }, 'cost')(always(0.01))).toBeCloseTo(-22.26348, 4);
    expect(probe({ normal: [1, 10] })(always(1))).toBeLessThan(100);
  });

  it.each([
    [{ normal: [1, 2] }, 'amount'],
    [{ normal: [1, 2] }, 'cost'],
    [{ normal: [0.8, 0.5] }, 'share'],
    [{ lognormal: [0.7, 0.6] }, 'share'],
    [{ lognormal: [2, 0.5] }, 'amount'],
    [{ triangular: [0, 1, 4] }, 'amount'],
    [
      {
        discrete: [
          [3, 0.25],
          [1, 0.75],
        ],
      },
      'amount',
    ],
  ])('gives %j as %s the mean of what is drawn', (quantity, range) => {
    const draw = probe(quantity, range);
    const steps = 20_000;
    let total = 0;
    for (let k = 0; k < steps; k++) total += draw(always((k + 0.5) / steps));
    expect(draw({ kind: 'mean' })).toBeCloseTo(total / steps, 4);
  });

  it('takes the same count of random numbers for every scenario', () => {
    const layout = buildLayout(elaborateInstance());
    const counts = [1e-9, 0.5, 1 - 1e-9].map((p) => {
      let count = 0;
      layout.values({ kind: 'drawn', random: () => (count++, p) });
      return count;
    });
    // The listed scenario, a factor, 7 single numbers and a link's two; then 3 on each of 6 routes.
    expect(counts).toEqual([29, 29, 29]);
  });
});

describe('listed scenarios and common factors', () => {
  const amounts = (layout, source) =>
    layout.sources.map(({ generation }) => layout.values(source)[generation[0]]);
  const sources = (...list) => list.map((w, k) => ({ id: `g${k}`, generation: { w } }));

  it('draws one listed scenario for all values', () => {
    const layout = layoutOf({
      probabilities: [0.25, 0.75],
      sources: sources({ values: [1, 2] }, { values: [10, 20] }),
    });
    expect(layout.probabilities).toEqual([0.25, 0.75]);
    expect([0.2, 0.3].map((p) => amounts(layout, always(p)))).toEqual([
      [1, 10],
      [2, 20],
    ]);
    expect(amounts(layout, { kind: 'listed', index: 1 })).toEqual([2, 20]);
    expect(amounts(layout, { kind: 'mean' })).toEqual([1.75, 17.5]);
  });

  it('moves the numbers of a factor together, and no others', () => {
    const layout = layoutOf({
      factors: [{ id: 'f', value: { uniform: [1, 3] } }],
      sources: sources({ value: 10, factor: 'f' }, { value: 20, factor: 'f' }, 10),
    });
    expect(layout.probabilities).toBeUndefined();
    const [a, b, c] = amounts(layout, always(0.75));
    expect([a, b, c]).toEqual([25, 50, 10]);
    expect(amounts(layout, { kind: 'mean' })).toEqual([20, 40, 10]);
  });

  it('takes the mean of the products when a number and its factor are both listed', () => {
    const layout = layoutOf({
      probabilities: [0.5, 0.5],
      factors: [{ id: 'f', value: { values: [1, 3] } }],
      sources: sources({ values: [10, 20], factor: 'f' }),
    });
    expect(amounts(layout, { kind: 'mean' })).toEqual([35]);
  });
});

describe('derived figures', () => {
  const located = (fields, site = {}) =>
    layoutOf({
      sources: [{ id: 'g', lat: 0, lon: 0, density: 100, generation: { w: 1 } }],
      treatment: [{ id: 't', lat: 0, lon: 1, density: 300, options: [], ...site }],
      routes: { sourceToTreatment: { detour: 2 } },
      ...fields,
    });
  const exposures = (layout) => {
    const values = layout.values({ kind: 'mean' });
    const [route] = layout.legs.sourceToTreatment;
    return [
      unit.transportRisk(layout, 'sourceToTreatment', route, 0, values),
      values[layout.sites[0].population],
    ];
  };
  const exposure = { corridorKm: 1.6, siteRadiusKm: 3 };

  it('derives exposure from densities as section 7 of the paper does', () => {
    const [route, site] = exposures(located({ exposure }));
    expect(route).toBeCloseTo(1.6 * 2 * 111.19508 * 200, 1);
    expect(site).toBeCloseTo(9 * Math.PI * 300, 9);
  });

  it('derives none without a rule, or where exposure is given', () => {
    expect(exposures(located({}))).toEqual([0, 0]);
    const routes = { sourceToTreatment: { population: 7 } };
    expect(exposures(located({ exposure, routes }, { population: 8 }))).toEqual([7, 8]);
  });

  it("draws a leg's distribution for each route, and shares the slots of certain numbers", () => {
    const sources = ['a', 'b'].map((id) => ({ id, generation: { w: 1 } }));
    const [a, b] = layoutOf({
      sources,
      routes: { sourceToTreatment: { unitCost: { uniform: [1, 2] }, population: 5 } },
    }).legs.sourceToTreatment;
    expect(a.unitCost).not.toBe(b.unitCost);
    expect(a.population).toBe(b.population);
  });
});

it('writes drawn scenarios back so that every figure of every arc is the same', () => {
  const figures = (layout, values) => {
    const graph = graphOf(layout);
    const arcs = graph.arcRoute.map((route, arc) => {
      const [waste, facility] = [graph.arcWaste[arc], layout.facilities[graph.arcFacility[arc]]];
      return [
        unit.transportCost(route, waste, values),
        unit.transportRisk(layout, graph.arcLeg[arc], route, waste, values),
        unit.processingCost(facility, waste, values),
        unit.processingRisk(layout, facility, values),
      ];
    });
    const amounts = layout.sources.map(({ generation }) => generation.map((slot) => values[slot]));
    return {
      arcs,
      amounts,
      shares: layout.wastes.map((waste) => values[waste.recyclableFraction]),
    };
  };
  const layout = buildLayout(elaborateInstance());
  const drawn = [0, 1, 2, 3].map((index) => layout.values(scenarioSource({ set, index })));
  const written = JSON.stringify(
    withScenarios(elaborateInstance(), layout, drawn, [0.25, 0.25, 0.25, 0.25]),
  );
  const frozen = buildLayout(validateInstance(JSON.parse(written)));
  drawn.forEach((values, index) => {
    expect(figures(frozen, frozen.values({ kind: 'listed', index }))).toEqual(
      figures(layout, values),
    );
  });
});
