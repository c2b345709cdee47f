/** The search on models of flows and interdiction: every cut that it pools, and its answers. */
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { CutPool, NO_GROUP } from '../../src/benders/cut-pool.ts';
import { ACCELERATIONS } from '../../src/problem/accelerations.ts';
import { cappedCriterion, goalCriterion, singleCriterion } from '../../src/problem/criterion.ts';
import { valueAt } from '../../src/problem/cut-sum.ts';
import { isDesign } from '../../src/problem/first-stage.ts';
import { DESIGNS, FLOW_FAMILIES, flowProblem } from '../general/flow-models.js';
import { plainRecourse } from '../general/random-model.js';
import { runs } from '../support/properties.js';
import { seeds } from '../support/random-network.js';
import { solve, solveAll } from '../support/solve.js';

const SINGLES = [0, 1].map((objective) => singleCriterion(objective, 2));

afterEach(() => vi.restoreAllMocks());

it('pools only cuts that hold at every design', () => {
  const add = vi.spyOn(CutPool.prototype, 'add');
  const rounded = { rows: 0, mixed: 0 };
  const property = (family, seed) => {
    const problem = flowProblem(family, seed, 2);
    const { firstStage } = problem;
    add.mockClear();
    solve(problem, SINGLES[0], { breakTies: false });
    const cuts = add.mock.results.map(({ value }) => value);
    for (const { isRounded, group } of cuts)
      rounded[group === NO_GROUP ? 'rows' : 'mixed'] += isRounded;
    for (const design of DESIGNS.filter((x) => isDesign(firstStage, firstStage, x))) {
      const truths = [0, 1].map((index) =>
        plainRecourse(problem, problem.scenario({ kind: 'listed', index }), design, [1, 0]),
      );
      if (truths.some(({ status }) => status !== 'optimal')) continue;
      const limitOf = ({ group }) => (group === NO_GROUP ? 0 : truths[group].value / 2);
      expect(cuts.filter((cut) => valueAt(cut, design) > limitOf(cut) + 1e-7)).toEqual([]);
    }
  };
  fc.assert(fc.property(fc.constantFrom(...FLOW_FAMILIES), seeds, property), { numRuns: runs(60) });
  expect(Math.min(rounded.rows, rounded.mixed)).toBeGreaterThan(10);
});

it.each(FLOW_FAMILIES)(
  'agrees with the monolithic model on %s: objectives, goals, caps and ties',
  (family) => {
    let solved = 0;
    const without = fc.oneof(fc.constant([]), fc.subarray([...ACCELERATIONS]));
    const property = (seed, share, options) => {
      const problem = flowProblem(family, seed, 6);
      const both = (criteria) =>
        [options, { method: 'monolithic' }].map((settings) =>
          solveAll(problem, criteria, settings),
        );
      const [found, expected] = both(SINGLES);
      expect(found.map(({ status }) => status)).toEqual(expected.map(({ status }) => status));
      if (expected.some(({ status }) => status !== 'optimal')) return;
      solved++;
      // Ties are broken, so both objectives of each end agree.
      const ends = expected.map(({ incumbent }) => incumbent.objectives);
      expect(found.map(({ incumbent }) => incumbent.objectives)).toEqual(
        ends.map((end) => end.map((value) => expect.closeTo(value, 3))),
      );
      const goals = [0, 1].map((i) => ends[i][i] + share * (1 + ends[1 - i][i] - ends[i][i]) || 1);
      const criteria = [
        goalCriterion(goals, [0.5, 0.5], 'excess'),
        goalCriterion(goals, [0.7, 0.3], 'both'),
        cappedCriterion(0, goals[1]),
      ];
      const [ours, theirs] = both(criteria);
      ours.forEach(({ status, objective, bound }, k) => {
        expect(status).toBe(theirs[k].status);
        expect(objective).toBeCloseTo(theirs[k].objective, 4);
        expect(bound).toBeLessThan(theirs[k].objective + 1e-5);
      });
    };
    fc.assert(
      fc.property(seeds, fc.constantFrom(0.3, 0.8, 1.5), fc.record({ without }), property),
      { numRuns: runs(20) },
    );
    expect(solved).toBeGreaterThan(8);
  },
);
