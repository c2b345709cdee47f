import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ModelBuilder } from '../../src/api/builder.js';
import { runs } from '../support/properties.js';
import { build, modelDescription, problemOf } from './random-model.js';
import { expectSameOutcome, solveListed } from './solve-listed.js';

const numRuns = runs(80);

describe('Benders agrees with the monolithic solve', () => {
  it.each([
    ['a bounded', true],
    ['an unbounded', false],
  ])('on random problems with %s first stage', async (_, bounded) => {
    const seen = new Set();
    const property = async (description) => {
      const problem = problemOf(build(description));
      const reference = await solveListed(problem, 'monolithic');
      seen.add(reference.status);
      expectSameOutcome(await solveListed(problem, 'benders'), reference);
    };
    await fc.assert(fc.asyncProperty(modelDescription({ bounded }), property), { numRuns });
    expect([...seen].sort()).toEqual(['infeasible', 'optimal', 'unbounded']);
  });
});

describe.each(['benders', 'monolithic'])('%s finds the ray', (method) => {
  const withSwitch = () => new ModelBuilder().firstStage('x', { type: 'binary' });
  const statusOf = async (model) =>
    (await solveListed(problemOf(model.scenarios([{ probability: 1, values: {} }])), method))
      .status;

  it('between two parallel rows', async () => {
    const terms = { a: 1, b: 1, c: 1 };
    const model = withSwitch()
      .recourse('a', { max: 1 })
      .recourse('b', { min: -Infinity, max: 1 })
      .recourse('c', { cost: -1 })
      .constraint('least', terms, { min: 0 })
      .constraint('most', terms, { max: 1 });
    expect(await statusOf(model)).toBe('unbounded');
  });

  it('along a feasibility cut, whose terms cancel far out', async () => {
    const model = withSwitch()
      .firstStage('free', { min: -Infinity })
      .firstStage('gain', { cost: -1 })
      .recourse('a', {})
      .constraint('room', { a: 1, gain: -1, free: -5 }, { max: 0 });
    expect(await statusOf(model)).toBe('unbounded');
  });

  it('along a free column', async () => {
    const model = withSwitch()
      .recourse('a', { cost: 2 })
      .recourse('b', { min: -Infinity, cost: 2 })
      .recourse('c', {})
      .constraint('capacity', { b: 1, c: 1, x: -1 }, { max: 0 })
      .constraint('demand', { a: 1, b: 2, c: 2 }, { min: 1 });
    expect(await statusOf(model)).toBe('unbounded');
  });
});
