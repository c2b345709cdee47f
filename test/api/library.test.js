import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, describe, expect, it } from 'vitest';
import * as lshaped from '../../dist/index.js';
import { asFromLibrary, ROOT, runJson, withoutSeconds } from '../support/cli.js';

const { createSolver, InputError, loadModel, LshapedError, matrixModel, ModelBuilder } = lshaped;
const solver = createSolver({ workers: 2 });
afterAll(() => solver.dispose());

const ORACLES = new URL('./oracles.js', import.meta.url);
const instancePath = (name) => join(ROOT, 'instances', `${name}.json`);
const instance = (name) => JSON.parse(readFileSync(instancePath(name), 'utf8'));
const demands = (...list) => list.map((demand) => ({ values: { demand } }));

/** Buy at 1, and sell at 3 up to the demand. */
function newsvendor(settings = { sense: 'max' }) {
  return new ModelBuilder(settings)
    .firstStage('order', { cost: -1 })
    .recourse('sold', { cost: 3, max: 'demand' })
    .constraint('stock', { sold: 1, order: -1 }, { max: 0 });
}

it('exports this much and no more', () => {
  expect(Object.keys(lshaped).sort().join(' ')).toBe(
    'InputError LshapedError ModelBuilder NumericalError createSolver evaluate exportModel front loadModel matrixModel renderReport saa solve',
  );
});

describe('models', () => {
  it('maximises, with the bound above the objective', async () => {
    const result = await solver.solve(
      newsvendor()
        .constant(5)
        .scenarios(demands(10, 20, 30, 40)),
    );
    expect(result.objective).toBeCloseTo(42.5, 2);
    expect(result.bound).toBeGreaterThanOrEqual(result.objective - 1e-9);
  });

  it.each([
    ['triplets', { rows: [0], columns: [0] }],
    ['rows', { starts: Int32Array.of(0, 1), columns: Int32Array.of(0) }],
  ])('takes matrices as %s', async (_, pattern) => {
    const model = matrixModel({
      sense: 'max',
      firstStage: {
        cost: [-1],
        types: ['integer'],
        matrix: { ...pattern, values: [2] },
        rowUpper: [51],
      },
      recourse: {
        cost: [3],
        upper: ['demand'],
        technology: { ...pattern, values: [-1] },
        matrix: { ...pattern, values: [1] },
        rowUpper: [0],
      },
      distributions: { demand: { values: [10, 20, 30, 40] } },
    });
    expect(await solver.solve(model)).toMatchObject({ objective: 35, variables: { x0: 25 } });
  });

  it('draws the same scenarios from a sampler as from its distribution, on any worker count', async () => {
    const options = { scenarios: 40, reference: 100, replications: 3, seed: 'a', tolerance: 1 };
    const sampled = newsvendor().sampler((random) => ({ demand: random.normal(100, 10) }));
    const declared = newsvendor().distributions({ demand: { normal: [100, 10] } });
    const results = await Promise.all([
      solver.saa(sampled, options),
      lshaped.saa(sampled, { ...options, workers: 1 }),
      solver.saa(declared, options),
      solver.saa(sampled, { ...options, seed: 'b' }),
    ]);
    expect(withoutSeconds(results[1])).toEqual(withoutSeconds(results[0]));
    expect(results[2].objective).toBeCloseTo(results[0].objective, 6);
    expect(results[3].objective).not.toBe(results[0].objective);
  });

  it('evaluates a design', async () => {
    const model = newsvendor().scenarios(demands(10, 30));
    expect((await solver.evaluate(model, { values: { order: 20 } })).objective).toBeCloseTo(25);
  });

  it('gives a network the result of the command line', async () => {
    const path = instancePath('yu2020-example');
    const [{ result }, fromData, fromFile] = await Promise.all([
      runJson(['solve', path, '--scenarios', '3', '--objective', 'cost']),
      solver.solve(instance('yu2020-example'), { scenarios: 3, objective: 'cost' }),
      solver.solve(await loadModel(path), { scenarios: 3, objective: 'cost' }),
    ]);
    expect(withoutSeconds(fromData)).toEqual(asFromLibrary(result));
    expect(withoutSeconds(fromFile)).toEqual(asFromLibrary(result));
    expect(result.model.file).toBe('yu2020-example.json');
  });

  it('says why a network is infeasible', async () => {
    const network = instance('ladder/city-30-10-10');
    const forceClosed = network.disposal.map(({ id }) => id);
    const { status, diagnosis } = await solver.solve(network, { scenarios: 2, forceClosed });
    expect(status).toBe('infeasible');
    expect(diagnosis.join(' ')).toMatch(/disposal/);
  });

  it('solves two objectives of opposite senses alike by matrix and by oracle', async () => {
    const base = () =>
      new ModelBuilder({ objectives: { cost: 'min', reserve: 'max' } })
        .firstStage('stock', { cost: [1, 0], max: 50 })
        .scenarios([{ values: { demand: [4, 6] } }, { values: { demand: [5, 15] } }]);
    const written = base()
      .recourse('spare', { cost: [2, 1] })
      .recourse('first', { min: 'demand[0]', max: 'demand[0]' })
      .constraint('use', { stock: 1, spare: -1, first: -1 }, { equals: 'demand[1]' });
    for (const model of [written, base().oracle(ORACLES, 'stock')]) {
      const result = await solver.solve(model, { weights: [0.1, 0.9], gap: 1e-8 });
      expect(result.goals).toEqual({ cost: expect.closeTo(30), reserve: expect.closeTo(35) });
      expect(result.objective).toBeCloseTo(0.3, 6);
      expect(result.variables.stock).toBeCloseTo(50);
    }
  });
});

describe('errors', () => {
  const listed = () => newsvendor().scenarios(demands(1));
  const oracle = (name) => new ModelBuilder().firstStage('x', { max: 1 }).oracle(ORACLES, name);
  const stage = { cost: [1] };
  it.each([
    [() => newsvendor(), /"sold"\.max: no scenario list.*"demand"/],
    [() => listed().firstStage('order'), /already in use/],
    [() => listed().firstStage('z', { upper: 1 }), /"z"\.upper: is unknown/],
    [() => listed().firstStage('z', { cost: NaN }), /"z"\.cost: expected a finite number/],
    [() => listed().recourse('z', { type: 'int' }), /"z"\.type: expected continuous, integer or/],
    [() => matrixModel({ firstStage: stage, recourse: { ...stage, types: [] } }), /recourse.types/],
    [() => listed().constraint('c', { typo: 1 }, { max: 1 }), /"typo": there is no such variable/],
    [() => listed().scenarios(demands(2)), /given values twice/],
    [
      () => newsvendor().scenarios([...demands(1), { values: {} }]),
      /scenarios\[1\]\.values\.demand/,
    ],
    [() => newsvendor().scenarios([{ probability: 0.5, values: { demand: 1 } }]), /add up to 0.5/],
    [() => newsvendor().sampler(() => ({ demand: 1 })), /options.scenarios/],
    [() => matrixModel({ firstStage: stage, recourse: { ...stage, lower: [] } }), /recourse.lower/],
    [() => 'model.json', /await loadModel/],
    [() => oracle('throws'), /oracle threw: out of paper/],
    [() => oracle('nan'), /answer.value: expected a finite number/],
    [() => oracle('short'), /answer.gradient: expected 1 items/],
    [() => oracle('async'), /must not be async/],
    [() => oracle('missing'), /default export/],
  ])('refuses bad model %# with an InputError', async (make, message) => {
    const error = await (async () => solver.solve(make()))().catch((caught) => caught);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('refuses a misspelt option', async () => {
    await expect(solver.solve(listed(), { timelimit: 1 })).rejects.toThrow(/options.timelimit/);
  });
});

describe('a solver', () => {
  const large = instance('ladder/city-150-100-100');

  it('reports progress, lets timers run, and stops on a signal with what it has', async () => {
    const stop = new AbortController();
    let timerRan = false;
    const onProgress = ({ kind, bound }) => {
      if (kind !== 'solve' || bound === null) return;
      setTimeout(() => {
        timerRan = true;
        stop.abort();
      });
    };
    const options = { objective: 'cost', gap: 0, signal: stop.signal, onProgress };
    const result = await solver.solve(large, options);
    expect(timerRan).toBe(true);
    expect(result.status).toBe('interrupted');
    expect(result.bound).toBeLessThan(result.objective ?? Infinity);
    expect(result.bound).not.toBeNull();
  });

  it('keeps concurrent calls apart', async () => {
    const sizes = [1, 2, 3, 4, 5, 6, 7, 8];
    const calls = sizes.map((size) => solver.solve(newsvendor().scenarios(demands(size))));
    const objectives = (await Promise.all(calls)).map(({ objective }) => objective);
    expect(objectives).toEqual(sizes.map((size) => expect.closeTo(2 * size, 2)));
  });

  it('rejects pending and later calls once disposed', async () => {
    const own = createSolver({ workers: 1 });
    const pending = own.solve(large, { onProgress: () => void own.dispose() });
    await expect(pending).rejects.toBeInstanceOf(LshapedError);
    await expect(own.solve(large)).rejects.toThrow(/disposed/);
  });

  it('prints nothing, adds no handler and lets the host end, even if never disposed', async () => {
    const script = `
      const events = () => process.eventNames().filter((name) => /^SIG|exit|uncaught|unhandled/i.test(String(name))).join();
      const before = events();
      const { createSolver, ModelBuilder } = require('lshaped');
      createSolver({ workers: 2 })
        .solve(new ModelBuilder().firstStage('x', { min: 2, cost: 1 }))
        .then(({ objective }) => console.log(objective, events() === before));`;
    const output = await promisify(execFile)(process.execPath, ['-e', script], { cwd: ROOT });
    expect({ ...output }).toEqual({ stdout: '2 true\n', stderr: '' });
  });
});
