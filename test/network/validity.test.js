/** Cuts and aggregate rows against the paper's own equations, solved by HiGHS at every design. */
import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { withModel } from '../../src/lp/highs/runtime.ts';
import { isDesign, satisfiesRow } from '../../src/problem/first-stage.ts';
import { runs } from '../support/properties.js';
import { binaryPoints, plannedNetwork, randomNetwork, seeds } from '../support/random-network.js';
import { lp, problemOf } from '../support/solve.js';

const at = ({ constant, gradient }, x) => gradient.reduce((sum, g, j) => sum + g * x[j], constant);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1];

/** The recourse of each design in a direction; infinite where it cannot serve the scenario. */
function trueRecourse(problem, index, direction, designs) {
  const recourse = problem.recourseProgram(problem.scenario({ kind: 'listed', index }), 'paper');
  const none = designs[0].map(() => 0);
  const cost = recourse.costs[0].map((value, k) => dot(direction, [value, recourse.costs[1][k]]));
  const program = {
    ...recourse,
    columns: none.length + recourse.columns,
    cost: Float64Array.from([...none, ...cost]),
    lower: Float64Array.from([...none, ...recourse.lower]),
    upper: Float64Array.from([...none, ...recourse.upper]),
  };
  return withModel(program, {}, (model) => {
    return designs.map((x) => {
      model.changeColsBounds({ kind: 'range', from: 0, to: x.length - 1 }, x, x);
      model.clearSolver();
      const status = model.run().modelStatus;
      expect([7, 8]).toContain(status);
      return status === 7 ? model.getObjectiveValue() : Infinity;
    });
  });
}

/** Checks a chain of warm evaluations at whole and fractional points, and counts what it met. */
function checkCuts(seed, seen, { alter = (cut) => cut, size, network = randomNetwork } = {}) {
  const random = seedrandom(`points ${seed}`);
  const problem = problemOf(network(seed, size));
  const designs = binaryPoints(problem.firstStage.names.length);
  const direction = [
    [1, 0],
    [0, 1],
    [0.3, 0.7],
    [1, -0.4],
  ][seed % 4];
  const truth = trueRecourse(problem, 0, direction, designs);
  const oracle = problem.createOracle(lp);
  const scenario = problem.scenario({ kind: 'listed', index: 0 });
  for (let step = 0; step < 40; step++) {
    const whole = step % 4 === 0;
    const x = designs[0].map(() =>
      random() < 0.2 ? 0 : whole || random() < 0.2 ? 1 : 0.3 + 0.7 * random(),
    );
    const outcome = oracle.evaluate(scenario, { x, direction, want: 'cut', tighten: step % 4 > 1 });
    const cut = alter(outcome.cut);
    const here = whole
      ? truth[designs.findIndex((design) => design.join() === x.join())]
      : undefined;
    seen[outcome.status]++;
    seen.pathRows += scenario.pathRows?.length ?? 0;
    const slack = 1e-7 * (1 + Math.abs(cut.constant));
    if (outcome.status === 'optimal') {
      expect(Math.abs(at(cut, x) - dot(direction, outcome.objectives))).toBeLessThan(slack);
      if (whole) expect(Math.abs(at(cut, x) - here)).toBeLessThan(slack);
      expect(designs.filter((design, k) => at(cut, design) > truth[k] + slack)).toEqual([]);
    } else {
      expect(at(cut, x)).toBeGreaterThan(0);
      if (whole) expect(here).toBe(Infinity);
      expect(designs.filter((design, k) => truth[k] < Infinity && at(cut, design) > slack)).toEqual(
        [],
      );
    }
  }
}

const counts = () => ({ optimal: 0, infeasible: 0, pathRows: 0 });
const forAll = (check, numRuns) => fc.assert(fc.property(seeds, check), { numRuns: runs(numRuns) });

describe('network cuts', () => {
  it('are tight at their point, and cut off no design’s true recourse', () => {
    const seen = counts();
    forAll((seed) => checkCuts(seed, seen), 100);
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(100);
  });

  it('stay so with landfills enough to be priced by source', () => {
    const seen = counts();
    const size = { treatment: 2, others: 3, sources: 5 };
    forAll((seed) => checkCuts(seed, seen, { size }), 40);
    expect(seen.optimal).toBeGreaterThan(300);
  });

  it('stay so with overflow, sizes and outages', () => {
    const seen = counts();
    const size = { sized: 1 };
    forAll((seed) => checkCuts(seed, seen, { size, network: plannedNetwork }), 60);
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(50);
  });

  it.each([
    ['', {}],
    [', beside a waste that does not arise', { idle: { massLoss: 0.5, recyclableFraction: 0.5 } }],
  ])(
    'credit a closed landfill with the waste that a plant takes in, not its capacity%s',
    (_, more) => {
      const facility = { fixedCost: 0, capacity: 1000 };
      const links = (costs) => ({
        links: Object.entries(costs).map(([[from, to], unitCost]) => ({ from, to, unitCost })),
      });
      const problem = problemOf({
        format: 'lshaped-network/1',
        wasteTypes: [{ id: 'w' }, { id: 'idle' }],
        technologies: [{ id: 'v', treats: { w: { massLoss: 0.5 }, ...more } }],
        sources: [
          { id: 'g', generation: { w: 10 } },
          { id: 'h', generation: { w: 90 } },
        ],
        treatment: ['s', 't'].map((id) => ({ id, options: [{ technology: 'v', ...facility }] })),
        disposal: ['d', 'e'].map((id) => ({ id, ...facility })),
        routes: {
          sourceToTreatment: links({ gs: 1, gt: 100, hs: 100, ht: 1 }),
          treatmentToDisposal: links({ sd: 30, td: 30, se: 10, te: 50 }),
        },
      });
      const request = { x: Float64Array.of(1, 1, 1, 0), direction: [1, 0], want: 'cut' };
      const scenario = problem.scenario({ kind: 'listed', index: 0 });
      const { cut } = problem.createOracle(lp).evaluate(scenario, request);
      // Plant s makes 5 of residue, and saves 20 on each. Full, it would make 50.
      expect(cut.gradient[3]).toBeCloseTo(-100, 9);
      expect(at(cut, request.x)).toBeCloseTo(1600, 6);
    },
  );

  it.each([
    ['a flipped sign', (gradient) => gradient.map((value) => -value)],
    ['dropped bound terms', (gradient) => gradient.map((value) => Math.max(value, 0))],
  ])('would fail with %s', (_, change) => {
    const alter = ({ constant, gradient }) => ({ constant, gradient: change(gradient) });
    expect(() => forAll((seed) => checkCuts(seed, counts(), { alter }), 20)).toThrow();
  });
});

it.each([
  ['the paper’s', randomNetwork, 60],
  ['a planner’s', plannedNetwork, 40],
])(
  'aggregate rows of %s network keep every design that serves the sample, and remove others',
  (_, network, count) => {
    const seen = { kept: 0, removed: 0 };
    forAll((seed) => {
      const problem = problemOf(network(seed));
      const { firstStage } = problem;
      const designs = binaryPoints(firstStage.names.length).filter((x) =>
        isDesign(firstStage, firstStage, x),
      );
      if (designs.length === 0) return;
      const indices = [...problem.probabilities.keys()];
      const { summarise, rows } = problem.aggregation;
      const all = rows(
        indices.map((index) => summarise(problem.scenario({ kind: 'listed', index }))),
      );
      const truths = indices.map((index) => trueRecourse(problem, index, [1, 0], designs));
      designs.forEach((design, k) => {
        const kept = all.every((row) => satisfiesRow(row, design));
        seen[kept ? 'kept' : 'removed']++;
        if (truths.every((truth) => truth[k] < Infinity)) expect(kept).toBe(true);
      });
    }, count);
    expect(Math.min(seen.kept, seen.removed)).toBeGreaterThan(500);
  },
);
