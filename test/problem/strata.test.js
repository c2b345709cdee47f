import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countRare, outcomeSpace } from '../../src/problem/outcome-space.ts';
import { sampleMembers, scenarioSource } from '../../src/problem/sample.ts';
import { drawn } from '../support/solve.js';

const variables = (...lists) => ({
  discrete: lists.map((probabilities) => ({ probabilities, describe: String })),
});

function stratified(problem, size, seed, groups = []) {
  const rarest = countRare(outcomeSpace(problem), size);
  const set = { ...drawn(size, seed).set, strata: { rarest, groups, fewestDraws: 1 } };
  return sampleMembers(problem, { set }).map((member) => ({
    probability: member.probability,
    ...scenarioSource(member),
  }));
}

const weightOf = (scenarios, holds) =>
  scenarios.filter(holds).reduce((sum, { probability }) => sum + probability, 0);

test('the weights add up to 1, and no scenario outweighs an outcome that it holds', () => {
  const weight = fc.oneof(
    fc.constant(0),
    fc.integer({ min: 0, max: 12 }).map((k) => 10 ** -k),
  );
  const list = fc.array(weight, { maxLength: 4 }).map((weights) => [1, ...weights]);
  fc.assert(
    fc.property(fc.array(list, { minLength: 1, maxLength: 12 }), (lists) => {
      const scenarios = stratified(variables(...lists), 20, 'any');
      expect(weightOf(scenarios, () => true)).toBeCloseTo(1, 12);
      for (const { probability, outcomes } of scenarios) {
        const least = Math.min(
          ...outcomes.map((k, v) => lists[v][k] / lists[v].reduce((a, b) => a + b)),
        );
        expect(least).toBeGreaterThan(0);
        expect(probability).toBeLessThanOrEqual(least * (1 + 1e-9));
      }
    }),
  );
});

test('outcomes of overlapping strata have their proper weights on average', () => {
  const problem = variables(...Array.from({ length: 12 }, () => [0.96, 0.04]));
  const samples = Array.from({ length: 400 }, (_, seed) => stratified(problem, 10, String(seed)));
  const mean = (holds) => weightOf(samples.flat(), holds) / samples.length;
  const hasTwo = ({ outcomes }) => outcomes.filter(Boolean).length > 1;
  expect(mean(({ outcomes }) => outcomes[0] === 1)).toBeCloseTo(0.04, 12);
  expect(mean(({ outcomes }) => outcomes[11] === 1)).toBeCloseTo(0.04, 2);
  expect(mean(hasTwo)).toBeCloseTo(1 - 0.96 ** 12 - 12 * 0.04 * 0.96 ** 11, 2);
});

test('a rare combination of common outcomes has its exact weight', () => {
  const scenarios = stratified(variables([0.9, 0.1], [0.5, 0.45, 0.05]), 30, 'pair');
  const isBoth = ({ outcomes }) => outcomes[0] === 1 && outcomes[1] === 2;
  expect(weightOf(scenarios, isBoth)).toBeCloseTo(0.005, 15);
});

test('a list is drawn by its indices, and a group as one stratum', () => {
  const problem = { probabilities: [0.3, 1e-20, 0.2, 0.1, 0.4] };
  const scenarios = stratified(problem, 12, 'list', [{ variable: 0, outcomes: [2, 3] }]);
  expect(scenarios.filter(({ index }) => index === 1)).toEqual([
    { kind: 'listed', index: 1, probability: 1e-20 },
  ]);
  expect(weightOf(scenarios, ({ index }) => index === 2 || index === 3)).toBeCloseTo(0.3, 15);
});

test('a sample without some scenarios rescales the others', () => {
  const members = sampleMembers({}, { ...drawn(4), except: [0, 2] });
  expect(members.map(({ index, probability }) => [index, probability])).toEqual([
    [1, 0.5],
    [3, 0.5],
  ]);
});
