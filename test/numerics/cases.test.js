/** Models that once came out wrong, with values from other solvers or a closed form. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { ModelBuilder } from '../../src/api/builder.ts';
import { readModel } from '../../src/pipeline/read-model.ts';
import { problemOf as generalProblem } from '../general/random-model.js';
import { problemOf as networkProblem } from '../support/solve.js';
import { expectOptimum, METHODS, solveWhole } from './support.js';

const fixture = (name) => fileURLToPath(new URL(`../fixtures/numerics/${name}`, import.meta.url));
const CASES = readFileSync(fixture('cases.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);

function build({ sense, x, y, rows, p, par }) {
  const model = new ModelBuilder({ sense });
  for (const [name, settings] of Object.entries(x)) model.firstStage(name, settings);
  for (const [name, settings] of Object.entries(y)) model.recourse(name, settings);
  rows.forEach((row, i) => model.constraint(`c${i}`, row.t, row.b));
  const values = (s) =>
    Object.fromEntries(Object.entries(par).map(([name, all]) => [name, all[s]]));
  return model.scenarios(p.map((probability, s) => ({ probability, values: values(s) })));
}

describe.each(METHODS)('%s solves', (method) => {
  it.each(CASES)('$id', async ({ status, value, model, network, options }) => {
    const problem = network ? networkProblem(network) : generalProblem(build(model));
    const factor = model?.sense === 'max' ? -1 : 1;
    const result = await solveWhole(problem, { ...options, method });
    expectOptimum(result, { status, value: factor * value }, { factor, offset: 0 });
  });

  it.each([
    ['cash', 'optimal', 150e6, 1],
    ['fund', 'optimal', -1.3e9 / 3, -1],
    ['news', 'unbounded'],
    ['packs', 'infeasible'],
    ['big-m', 'optimal', 30, 1],
    ['narrow-column', 'optimal', -1997.25, 1],
  ])('%s', async (name, status, value, factor) => {
    const { problem } = await readModel([fixture(`${name}.cor`)]);
    expectOptimum(await solveWhole(problem, { method }), { status, value }, { factor });
  });

  const counts = (...names) =>
    names.reduce((model, name) => model.firstStage(name, { type: 'integer' }), new ModelBuilder());

  it('equations that whole numbers meet one by one, but not together', async () => {
    const model = counts('total', 'pairs', 'others')
      .recourse('unused')
      .constraint('even', { total: 1, pairs: -2 }, { equals: 0 })
      .constraint('odd', { total: 1, others: -2 }, { equals: 1 });
    expect((await solveWhole(generalProblem(model), { method })).status).toBe('infeasible');
  });

  it('an indivisible side that only a scenario states', async () => {
    const model = counts('a', 'b')
      .recourse('unused')
      .constraint('packs', { a: 0.6, b: -0.4 }, { equals: 'order' })
      .scenarios([{ probability: 1, values: { order: 0.7 } }]);
    expect((await solveWhole(generalProblem(model), { method })).status).toBe('infeasible');
  });

  it('a tiny gain beside a design that costs exactly nothing', async () => {
    const model = new ModelBuilder()
      .firstStage('x', { cost: 1e6, min: -Infinity })
      .recourse('y', { cost: 2e-7 })
      .constraint('cover', { x: 2e11, y: 0.01 }, { min: -1 });
    const result = await solveWhole(generalProblem(model), { method });
    expectOptimum(result, { status: 'optimal', value: -5e-6 }, { offset: 0 });
  });

  it('rows in conflict, although far bounds make their difference look small', async () => {
    const far = { min: -1e11, max: 1e11 };
    const model = new ModelBuilder()
      .firstStage('a', { cost: 5, ...far })
      .firstStage('b', { cost: 1, ...far })
      .recourse('unused')
      .constraint('balance', { a: -1, b: 2 }, { equals: 'd' })
      .scenarios([0, 5].map((d) => ({ probability: 0.5, values: { d } })));
    expect((await solveWhole(generalProblem(model), { method })).status).toBe('infeasible');
  });

  it('a level direction that ends at a far bound, in units that hide how far', async () => {
    const model = new ModelBuilder()
      .firstStage('order', { cost: 3e11, max: 1e4 })
      .recourse('sold', { cost: -4.17, max: 39.6 })
      .recourse('returned', { cost: -3, max: 1e15 })
      .constraint('stock', { sold: 1, returned: 1, order: -1e11 }, { max: 0 });
    const result = await solveWhole(generalProblem(model), { method });
    expectOptimum(result, { status: 'optimal', value: -1.17 * 39.6 });
  });

  it('ordinary slopes that a prohibitive one hides at first', async () => {
    const model = new ModelBuilder()
      .firstStage('a', { cost: -2, min: -Infinity })
      .firstStage('b', { max: 4 })
      .firstStage('c', { cost: -1 })
      .recourse('spare', { cost: 4 })
      .recourse('never', { cost: 1e12 })
      .constraint('sum', { a: 'p', b: -1, c: 'q', spare: 'r', never: 1 }, { equals: 6 })
      .scenarios([
        { probability: 0.01, values: { p: 2, q: 3, r: 3 } },
        { probability: 0.49, values: { p: 3, q: -2, r: 0 } },
        { probability: 0.5, values: { p: 3, q: 2, r: 3 } },
      ]);
    const result = await solveWhole(generalProblem(model), { method });
    expectOptimum(result, { status: 'optimal', value: -298 / 45 });
  });

  it('a model on which HiGHS crashes, and then the same again', async () => {
    const model = new ModelBuilder()
      .firstStage('a', { type: 'integer', cost: 4, min: -2, max: 3 })
      .firstStage('b', { type: 'binary', cost: 2 })
      .recourse('c', { cost: -2, max: 8 })
      .recourse('d', { cost: 1 })
      .recourse('e', { cost: 3, max: 0 })
      .constraint('most', { a: -1, b: 1, d: 2, e: -2 }, { max: 4 })
      .constraint('balance', { a: -3, b: 2, d: -2 }, { equals: 6 });
    for (let run = 0; run < 2; run++) {
      const result = await solveWhole(generalProblem(model), { method });
      expectOptimum(result, { status: 'optimal', value: -24 });
    }
  });

  it('a descent that a row stops only very far out', async () => {
    const model = new ModelBuilder()
      .firstStage('order', { cost: -1 })
      .recourse('excess', { cost: 2 })
      .constraint('market', { order: 1, excess: -1 }, { max: 3e17 });
    const result = await solveWhole(generalProblem(model), { method });
    expectOptimum(result, { status: 'optimal', value: -3e17 });
  });

  it('a model whose best design HiGHS prunes, beside a price that is worth paying if capped', async () => {
    const model = new ModelBuilder()
      .firstStage('a', { type: 'binary', cost: 6 })
      .firstStage('b', { cost: 5, max: 1 })
      .firstStage('c', { type: 'binary', cost: 21 })
      .recourse('d', { cost: 19, max: 20 })
      .recourse('e', { cost: 24, max: 1 })
      .recourse('under', { cost: 1e8 })
      .recourse('over', { cost: 1e8 })
      .recourse('rest', { cost: 2 })
      .constraint('first', { a: -1, b: 4, d: 5e5, e: 20, under: 1, over: -1 }, { equals: 'p' })
      .constraint('second', { a: 'q', b: 4e6, c: 2, d: 0.007, rest: 1 }, { equals: 'r' })
      .scenarios([
        { probability: 0.5, values: { p: 2300, q: 0.001, r: 8 } },
        { probability: 0.5, values: { p: 0, q: 0.008, r: 11 } },
      ]);
    const result = await solveWhole(generalProblem(model), { method });
    expectOptimum(result, { status: 'optimal', value: 9.036780198405772 });
  });

  it('a quantity that must fit an integer recourse exactly', async () => {
    const whole = (cost, max) => ({ type: 'integer', cost, max });
    const model = new ModelBuilder()
      .firstStage('a', whole(8, 3))
      .firstStage('b', { cost: 10, max: 3 })
      .recourse('c', whole(21, 1000))
      .recourse('d', { cost: 20, max: 1 })
      .recourse('e', whole(6, 5))
      .recourse('f', whole(23, 1000))
      .recourse('over', { cost: 1000 })
      .recourse('under', { cost: 21 })
      .constraint('most', { a: -1, c: -1, d: -3, e: 'p', f: 4, over: -1 }, { max: 'q' })
      .constraint('fit', { a: 'r', b: 7, c: -50, e: 3, f: 's', under: 1 }, { equals: 't' })
      .scenarios([
        { probability: 0.25, values: { p: -400, q: 15, r: -3, s: 1, t: 17 } },
        { probability: 0.75, values: { p: 500, q: 30, r: 0, s: -3, t: 21 } },
      ]);
    const result = await solveWhole(generalProblem(model), { method, gap: 0 });
    expectOptimum(result, { status: 'optimal', value: 1465 / 28 });
  });

  it.each(['continuous', 'integer'])(
    'no model with an unbounded %s scenario of probability 0, and names that',
    async (type) => {
      const model = new ModelBuilder()
        .firstStage('open', { type: 'binary', cost: 1 })
        .recourse('buy', { type, cost: 'price' })
        .constraint('need', { buy: 1, open: 2 }, { min: 2 })
        .scenarios([
          { probability: 1, values: { price: 3 } },
          { probability: 0, values: { price: -1 } },
        ]);
      await expect(solveWhole(generalProblem(model), { method })).rejects.toThrow(
        /scenario 2: its probability is 0 and its recourse is unbounded/,
      );
    },
  );
});
