/** The ways in which a search solves fewer scenarios, and that none depends on who solves them. */
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { ModelBuilder } from '../../src/api/builder.ts';
import { Clusters } from '../../src/general/clusters.ts';
import { singleCriterion } from '../../src/problem/criterion.ts';
import { ShareEvaluator } from '../../src/problem/sample-evaluator.ts';
import { flowProblem } from '../general/flow-models.js';
import { problemOf } from '../general/random-model.js';
import { dice } from '../numerics/families.js';
import { LISTED, lp, solve } from '../support/solve.js';

const ROWS = 20;

/** Dense rows with random sides, of three kinds. In scenario `heavy` a row needs the first stage's help. */
function denseProblem(count, heavy) {
  const { decimal, some } = dice(seedrandom('dense'));
  const model = new ModelBuilder();
  const [xs, ys] = [some(4, 4, (j) => `x${j}`), some(30, 30, (k) => `y${k}`)];
  for (const name of xs) model.firstStage(name, { cost: decimal(0, 1), min: -5, max: 5 });
  for (const name of ys) model.recourse(name, { cost: decimal(0.1, 1) });
  const rows = some(ROWS, ROWS, (row) => {
    model.recourse(`over${row}`, { cost: 9 }).recourse(`under${row}`, { cost: 9 });
    const terms = [...xs, ...ys].map((name) => [name, decimal(-2, 2)]);
    model.constraint(`row${row}`, [...terms, [`over${row}`, 1], [`under${row}`, -1]], {
      equals: `side${row}`,
    });
    return `side${row}`;
  });
  model.recourse('reserve', { max: 1 }).constraint('cover', { reserve: 1, x0: 1 }, { min: 'need' });
  const kinds = some(3, 3, () => rows.map(() => decimal(-9, 9)));
  const valuesOf = (s) => ({
    ...Object.fromEntries(rows.map((name, row) => [name, kinds[s % 3][row] + decimal(-1, 1)])),
    need: s === heavy ? 5.5 : -9,
  });
  return problemOf(
    model.scenarios(some(count, count, (s) => ({ probability: 1 / count, values: valuesOf(s) }))),
  );
}

/** Solves as a team of so many threads would. */
function solveShared(problem, members, settings) {
  const shares = [];
  for (let member = 0; member < members; member++) {
    shares.push(
      new ShareEvaluator(problem, LISTED, lp, { member, members }, shares[0]?.table.buffer),
    );
  }
  const evaluator = {
    summaries: () => new ShareEvaluator(problem, LISTED, lp).summaries(),
    evaluate: (pass) => shares.map((share) => share.evaluate(pass))[0],
  };
  const criterion = singleCriterion(0, problem.objectives.length);
  const { statistics, ...outcome } = solve(problem, criterion, {
    ...settings,
    task: { evaluator },
  });
  return { ...outcome, passes: statistics.evaluations };
}

describe('a large sample', () => {
  const problem = denseProblem(600);
  const outcome = solveShared(problem, 1);

  it('starts from a part of itself, and needs fewer passes for the same optimum', () => {
    const plain = solveShared(problem, 1, { without: ['subsample'] });
    expect([outcome.status, plain.status]).toEqual(['optimal', 'optimal']);
    expect(outcome.objective / plain.objective).toBeCloseTo(1, 7);
    expect(outcome.passes).toBeLessThan(plain.passes);
  });

  it('gives the same bits on any number of threads', () => {
    expect(solveShared(problem, 3)).toEqual(outcome);
  });

  it('is served whole, though the part lacks its heaviest scenario', () => {
    const { status, incumbent } = solveShared(denseProblem(600, 1), 1);
    expect(outcome.incumbent.design[0]).toBeLessThan(4);
    expect(status).toBe('optimal');
    expect(incumbent.design[0]).toBeCloseTo(4.5, 6);
  });
});

it('cuts flows alike on any number of threads, with the few scenarios that screen a move', () => {
  for (let seed = 0; seed < 12; seed++) {
    const problem = flowProblem('commodities', seed, 40);
    expect(solveShared(problem, 3)).toEqual(solveShared(problem, 1));
  }
});

describe('listed scenarios', () => {
  const clustersOf = (valueOf) => {
    const values = Float64Array.from({ length: 96 * 30 }, (_, k) => valueOf(Math.floor(k / 30)));
    return new Clusters(
      [{ kind: 'discrete', size: 30, probabilities: new Float64Array(96).fill(1 / 96), values }],
      1000,
    );
  };

  it('are sorted into their kinds', () => {
    const random = seedrandom('kinds');
    const clusters = clustersOf((s) => 100 * (s % 3) + random());
    expect(clusters.means.map(([first]) => Math.floor(first)).sort()).toEqual([0, 100, 200]);
    expect(clusters.means[clusters.nearest(new Float64Array(30).fill(190))][0]).toBeGreaterThan(
      200,
    );
  });

  it('keep an infinite bound in their mean', () => {
    const random = seedrandom('bounds');
    const { means } = clustersOf((s) => (s < 3 && random() < 0.1 ? Infinity : 100 * (s % 3)));
    expect(means.length).toBeGreaterThan(1);
    expect(means.some((mean) => mean.some(Number.isNaN))).toBe(false);
  });

  it('stay together if they have none', () => {
    expect(clustersOf(seedrandom('noise')).means).toHaveLength(1);
  });
});
