import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import createHighs from 'highs';
import { afterAll, describe, expect, it } from 'vitest';
import { createSolver, exportModel, matrixModel, ModelBuilder } from '../../dist/index.js';
import { parse } from '../formats/smps/texts.js';
import { solveListed } from '../general/solve-listed.js';

const highs = await createHighs();
const hasCbc = !spawnSync('cbc', ['quit']).error;
const folder = mkdtempSync(join(tmpdir(), 'lshaped-integer-'));
const solver = createSolver({ workers: 1 });
afterAll(async () => {
  rmSync(folder, { recursive: true });
  await solver.dispose();
});

const optimum = async (model, options) =>
  (await solver.solve(model, { method: 'monolithic', gap: 1e-9, ...options })).objective;

const byHighs = (format, data) =>
  highs.withModel({ format, data }, (model) => {
    model.run();
    return model.getObjectiveValue();
  });

describe('a recourse variable', () => {
  const only = (variable) =>
    new ModelBuilder()
      .firstStage('x', { max: 1 })
      .recourse('y', variable)
      .distributions({ p: { values: [0.5, 2.5] } });

  it.each([
    [{ type: 'continuous', cost: -1, max: 'p' }, -1.5],
    [{ type: 'integer', cost: -1, max: 'p' }, -1],
    [{ type: 'integer', cost: 1, min: 'p' }, 2],
    [{ type: 'integer', cost: 1, min: -2.5 }, -2],
    [{ type: 'binary', cost: -1, max: 7 }, -1],
    [{ type: 'binary', cost: 1, min: -7 }, 0],
    [{ type: 'binary', cost: -1, max: 'p' }, -0.5],
    [{ type: 'binary', cost: 1, min: { parameter: 'p', plus: -2 } }, 0.5],
  ])('%j has the optimum %d', async (variable, expected) => {
    expect(await optimum(only(variable))).toBeCloseTo(expected);
  });

  it('leaves a constraint the name that its limit would take', async () => {
    const model = only({ type: 'binary', max: 'p' }).constraint('y.max', { y: 1 }, { max: 9 });
    expect((await exportModel(model, { format: 'smps' })).core).toMatch(
      /L {2}y\.max\n L {2}y\.max_\n/,
    );
  });

  it('takes its type from a matrix model', async () => {
    const model = matrixModel({
      firstStage: { cost: [1] },
      recourse: {
        cost: [-1, -10, -100],
        upper: ['p', 'p', 'p'],
        types: [undefined, 'integer', 'binary'],
      },
      distributions: { p: { values: [2.5] } },
    });
    expect(await optimum(model)).toBeCloseTo(-122.5);
  });
});

describe('an export keeps integer recourse', () => {
  /** Each integer has another kind of bounds, and each would be fractional in the relaxation. */
  const fleet = () =>
    new ModelBuilder()
      .firstStage('own', { type: 'integer', cost: 5, max: 2 })
      .recourse('hired', { type: 'integer', cost: 7 })
      .recourse('late', { cost: 9, max: 0.3 })
      .recourse('rail', { type: 'binary', cost: 3, max: { parameter: 'load', times: 0.2 } })
      .recourse('sold', { type: 'integer', cost: -1, min: -1.5, max: 'load' })
      .recourse('crew', { type: 'integer', cost: 2, min: { parameter: 'load', plus: -4.25 } })
      .recourse('swing', { type: 'integer', cost: 1, min: -Infinity })
      .recourse('debt', { type: 'integer', cost: -1, min: -Infinity, max: -1.5 })
      .constraint('carry', { own: 1, hired: 1, late: 1, rail: 1.5 }, { min: 'load' })
      .constraint('floor', { swing: 2 }, { min: { parameter: 'load', times: -1 } });
  const listed = fleet().distributions({ load: { values: [1.2, 4.6, 8.9] } });
  const drawn = fleet().distributions({ load: { uniform: [1, 9] } });
  const sampled = fleet().sampler((random) => ({ load: random.uniform(1, 9) }));
  const tail = { cvarWeight: 0.5, cvarLevel: 0.6 };

  it.each([
    ['listed scenarios', listed, {}],
    ['listed scenarios and CVaR', listed, tail],
    ['drawn scenarios', drawn, { scenarios: 4 }],
    ['a sampler and CVaR', sampled, { scenarios: 4, ...tail }],
  ])('with %s', async (_, model, options) => {
    const expected = await optimum(model, options);
    const smps = await exportModel(model, { ...options, format: 'smps' });
    const { problem, warnings } = parse(smps);
    expect(warnings).toEqual([]);
    expect((await solveListed(problem, 'monolithic')).objective).toBeCloseTo(expected, 5);

    for (const format of ['mps', 'lp']) {
      const text = await exportModel(model, { ...options, format });
      if (format === 'mps') expect(text).not.toMatch(/BND +(sold|crew|debt)\S* +\S*\./);
      expect(byHighs(format, text)).toBeCloseTo(expected, 5);
      if (!hasCbc) continue;
      const [file, solution] = [`model.${format}`, 'solution'].map((name) => join(folder, name));
      writeFileSync(file, text);
      execFileSync('cbc', [file, 'solve', 'solution', solution]);
      const [, found] = /^Optimal - objective value (\S+)/.exec(readFileSync(solution, 'utf8'));
      expect(Number(found)).toBeCloseTo(expected, 5);
    }
  });

  it('and takes a bound that misses a whole number by rounding for that number', async () => {
    const model = new ModelBuilder()
      .firstStage('x')
      .recourse('y', { type: 'integer', min: 0.1 * 3 * 10, max: 4.35 * 100 });
    expect(await exportModel(model, { format: 'lp' })).toContain(' 3 <= y_s1 <= 435\n');
  });
});
