/** Networks large enough for shortlists and thinning, against the same LP over every arc. */
import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { expect, it } from 'vitest';
import { graphOf } from '../../src/network/graph.ts';
import { buildLayout } from '../../src/network/instance/build-layout.ts';
import { generateInstance } from '../../src/network/instance/generate.ts';
import { thinned } from '../../src/network/oracle/thinning.ts';
import { buildScenario, sourceTotals } from '../../src/network/scenario.ts';
import { valueAt } from '../../src/problem/cut-sum.ts';
import { runs } from '../support/properties.js';
import { randomNetwork, seeds } from '../support/random-network.js';
import { lp, problemOf } from '../support/solve.js';

const DIRECTIONS = [
  [1, 0],
  [0, 1],
  [1e-8, 3e-10],
  [1, -0.004],
];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
const everyArc = { solve: (program, start) => lp.solve(program, start) };

const generated = (family, sources, seed, treatment = 12) =>
  generateInstance({ family, sources, treatment, recycling: 8, disposal: 9, seed: `${seed}` });

function instanceOf(seed) {
  if (seed % 3 === 0) return generated('city', 260, seed, 26);
  if (seed % 3 === 1) return generated('mixed', 25, seed);
  return randomNetwork(seed, { treatment: 12, others: 9, sources: 14 });
}

function scenarioOf(problem, seed) {
  if (problem.probabilities) return problem.scenario({ kind: 'listed', index: 0 });
  const random = seedrandom(`scenario ${seed}`);
  return problem.scenario({ kind: 'drawn', random });
}

function pointOf(problem, random, isWhole) {
  const closed = 0.5 * random();
  return problem.firstStage.lower.map(() =>
    random() < closed ? 0 : isWhole || random() < 0.2 ? 1 : 0.05 + 0.95 * random(),
  );
}

it('a chain of warm solves has the values of the whole LP, and cuts that meet them', () => {
  const seen = { optimal: 0, infeasible: 0, shortened: 0, thinned: 0, 'out-of-reach': 0 };
  const check = (seed) => {
    const random = seedrandom(`points ${seed}`);
    const problem = problemOf(instanceOf(seed));
    let programs = [];
    const solveSets = (program, ...rest) => {
      programs.push({ ...program });
      const result = lp.solveSets(program, ...rest);
      if (result?.status === 'out-of-reach') seen['out-of-reach']++;
      return result;
    };
    let whole;
    const solve = (program, start) => ((whole = { ...program }), lp.solve(program, start));
    const [oracle, plain] = [{ ...everyArc, solveSets }, { solve }].map(problem.createOracle);
    const scenario = scenarioOf(problem, seed);
    for (let step = 0; step < 12; step++) {
      const x = pointOf(problem, random, step % 3 === 0);
      const direction = DIRECTIONS[(seed + (step >> 2)) % 4];
      [programs, whole] = [[], undefined];
      const expected = plain.evaluate(scenario, { x, direction, want: 'value' });
      const { status, objectives, cut } = oracle.evaluate(scenario, { x, direction, want: 'cut' });
      expect(status).toBe(expected.status);
      seen[status]++;
      if (status === 'infeasible') {
        expect(valueAt(cut, x)).toBeGreaterThan(0);
        continue;
      }
      seen.shortened += programs.at(-1).columns < whole.columns;
      seen.thinned += programs.some(({ sets }) => sets < whole.sets);
      const [value, size] = [direction, direction.map(Math.abs)].map((slopes) =>
        dot(slopes, expected.objectives),
      );
      expect(Math.abs(dot(direction, objectives) - value)).toBeLessThanOrEqual(
        1e-8 * Math.abs(size),
      );
      expect(Math.abs(valueAt(cut, x) - value)).toBeLessThanOrEqual(1e-8 * Math.abs(size));
    }
  };
  fc.assert(fc.property(seeds, check), { numRuns: runs(45) });
  for (const [kind, count] of Object.entries(seen)) expect(count, kind).toBeGreaterThan(15);
});

it('a cold solve does not depend on what the oracle or the scenario has seen', () => {
  const check = (seed) => {
    const random = seedrandom(`points ${seed}`);
    const problem = problemOf(instanceOf(seed));
    const [used, scenario] = [problem.createOracle(lp), scenarioOf(problem, seed)];
    for (const direction of DIRECTIONS) {
      used.evaluate(scenario, {
        x: pointOf(problem, random),
        direction,
        want: 'cut',
        tighten: true,
      });
    }
    const request = { x: pointOf(problem, random, true), direction: [1, 0], want: 'solution' };
    const fresh = problem.createOracle(lp).evaluate(scenarioOf(problem, seed), request);
    expect(used.evaluate(scenario, request)).toEqual(fresh);
  };
  fc.assert(fc.property(seeds, check), { numRuns: runs(20) });
});

it('thinning keeps the total of each waste, and about one source in so many', () => {
  const layout = buildLayout(generated('mixed', 100, 1));
  const graph = graphOf(layout);
  const scenario = buildScenario(layout, graph, layout.values({ kind: 'mean' }));
  const { supply } = thinned(graph, scenario, 5);
  const [before, after] = [scenario.supply, supply].map((one) => sourceTotals(layout, graph, one));
  expect(after.toRecycle).toBeCloseTo(before.toRecycle, 6);
  after.toTreat.forEach((total, waste) => expect(total).toBeCloseTo(before.toTreat[waste], 6));
  // Three wastes go to treatment, and two of them to recycling too.
  expect(supply.subarray(0, graph.sourceOrigins).filter(Boolean)).toHaveLength(5 * 20);
});
