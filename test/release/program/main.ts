/**
 * A program written against release 89f2684. Change it only in ways that the release accepts too.
 * It runs in a folder of the stored files, and prints the name of each part that passed.
 */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import {
  type Coefficient,
  createSolver,
  evaluate,
  type EvaluateResult,
  type FirstStageVariable,
  front,
  type FrontResult,
  InputError,
  type InputIssue,
  type Limits,
  loadModel,
  type LoadOptions,
  LshapedError,
  type MatrixDefinition,
  matrixModel,
  type Model,
  ModelBuilder,
  type ModelSettings,
  type NetworkInstance,
  NumericalError,
  type Options,
  type ParameterDistribution,
  type Progress,
  type Random,
  type RecourseVariable,
  saa,
  type SaaResult,
  type Sampler,
  type Scenario,
  type ScenarioValues,
  solve,
  type Solver,
  type SolveResult,
  type SolverSettings,
  type SparseMatrix,
  type Terms,
} from 'lshaped';
import { close } from './checks.js';
import type { Stand } from './oracle.js';

const ONE_THREAD: SolverSettings = { workers: 1 };
const solver: Solver = createSolver(ONE_THREAD);

const demand = (amount: number): ScenarioValues => ({ demand: amount });
const DEMANDS: Scenario[] = [
  { probability: 0.25, values: demand(10) },
  { probability: 0.5, values: demand(20) },
  { probability: 0.25, values: demand(30) },
];

/** Copies cost 1 and sell at 3. With DEMANDS, the best order is 20, at a cost of 20 − 3 · 17.5. */
function stand(settings?: ModelSettings): ModelBuilder {
  const copies: FirstStageVariable = { type: 'integer', cost: 1, min: 0, max: 100 };
  const sold: RecourseVariable = { cost: -3, min: 0, max: 'demand' };
  const terms: Terms = { sold: 1, copies: -1 };
  const limits: Limits = { max: 0 };
  return new ModelBuilder(settings)
    .firstStage('copies', copies)
    .recourse('sold', sold)
    .constraint('stock', terms, limits);
}

/** One plant must open. Their (cost, risk) are (12, 40), (22, 20) and (42, 10). */
function plants(): Model {
  return new ModelBuilder({ objectives: { cost: 'min', risk: 'min' } })
    .firstStage('cheap', { type: 'binary', cost: [10, 40] })
    .firstStage('middling', { type: 'binary', cost: [20, 20] })
    .firstStage('safe', { type: 'binary', cost: [40, 10] })
    .constraint('one', { cheap: 1, middling: 1, safe: 1 }, { equals: 1 })
    .recourse('work', { cost: [1, 0] })
    .constraint('done', { work: 1 }, { equals: 'load[0]' })
    .constant([0, 0])
    .scenarios([{ values: { load: [1] } }, { values: { load: Float64Array.of(3) } }]);
}

async function issuesOf(call: () => Promise<unknown>): Promise<readonly InputIssue[]> {
  try {
    await call();
  } catch (error) {
    assert.ok(error instanceof InputError && error instanceof LshapedError);
    assert.equal(error.name, 'InputError');
    return error.issues;
  }
  assert.fail('the input was accepted');
}

async function builder(): Promise<void> {
  const bonus: Coefficient = { parameter: 'demand', times: -2, plus: 5 };
  const model = stand({ name: 'stand' }).constant(bonus).scenarios(DEMANDS);
  const result: SolveResult = await solve(model, { ...ONE_THREAD, gap: 0 });
  assert.deepEqual(
    [result.format, result.command, result.status, result.model.name],
    ['lshaped-result/1', 'solve', 'optimal', 'stand'],
  );
  close(result.objective, -32.5 - 35);
  close(result.bound, -67.5);
  close(result.gap, 0);
  close(result.objectives?.cost, -67.5);
  close(result.trace.at(-1)?.objective, -67.5);
  assert.deepEqual([result.open, result.variables, result.warnings], [[], { copies: 20 }, []]);
  assert.deepEqual([result.sample.sampling, result.sample.scenarios], ['listed', 3]);
  assert.ok(result.statistics.optimalityCuts > 0 && result.statistics.evaluations > 0);

  const pairs: Terms = new Map([
    ['sold', 1],
    ['copies', -1],
  ]);
  const profit = new ModelBuilder({ sense: 'max' })
    .firstStage('copies', { type: 'continuous', cost: -1 })
    .recourse('sold', { cost: 3, max: 'demand' })
    .constraint('stock', pairs, { min: -Infinity, max: 0 })
    .scenarios(DEMANDS);
  const best = await solver.solve(profit, { method: 'monolithic', formulation: 'paper' });
  close(best.objective, 32.5);
  assert.equal(best.model.objectives[0].maximised, true);
  assert.deepEqual([best.settings.method, best.settings.formulation], ['monolithic', 'paper']);
}

async function matrices(): Promise<void> {
  const triplets: SparseMatrix = { rows: [0], columns: [0], values: [-1] };
  const byRows: SparseMatrix<number> = { starts: Int32Array.of(0, 1), columns: [0], values: [1] };
  const definition: MatrixDefinition = {
    name: 'matrix',
    firstStage: {
      cost: Float64Array.of(1),
      names: ['copies'],
      types: ['integer'],
      lower: [0],
      upper: [100],
      matrix: byRows,
      rowLower: [0],
      rowUpper: [15],
    },
    recourse: {
      cost: [-3],
      names: ['sold'],
      lower: [0],
      upper: ['demand'],
      technology: triplets,
      matrix: byRows,
      rowLower: [-Infinity],
      rowUpper: [0],
    },
    constant: 1,
  };
  const optimum = async (more: Partial<MatrixDefinition>, options?: Options) =>
    (await solver.solve(matrixModel({ ...definition, ...more }), options)).objective;
  close(await optimum({ scenarios: DEMANDS }), 16 - 3 * 13.75);
  close(await optimum({ distributions: { demand: { values: [10, 20] } } }), 16 - 3 * 12.5);
  close(await optimum({ sampler: () => demand(12) }, { scenarios: 2 }), 13 - 3 * 12);
}

async function sampling(): Promise<void> {
  const options: Options = { scenarios: 20, seed: 7, sampling: 'latin-hypercube', gap: 0 };
  const drawn = (distribution: ParameterDistribution, given: Options) =>
    solver.solve(stand().distributions({ demand: distribution }), given);
  const listed = { values: [10, 20, 30], probabilities: [0.25, 0.5, 0.25] };
  close((await drawn(listed, {})).objective, -32.5);
  // The best order is the demand's quantile at 2/3.
  close((await drawn({ uniform: [10, 40] }, options)).variables.copies, 30, 0.05);
  close((await drawn({ normal: [50, 5] }, options)).variables.copies, 52, 0.03);

  const sampler: Sampler = (random: Random) =>
    demand(random() + random.uniform(10, 20) + random.normal(20, 1));
  const sampled = await solver.solve(stand().sampler(sampler), options);
  assert.deepEqual([sampled.sample.seed, sampled.sample.sampling], ['7', 'latin-hypercube']);
  // The release's optimum: a seed must go on drawing the same sample.
  close(sampled.objective, -67.27081611348527);

  const limited = stand({ enumerationLimit: 2 }).distributions({ demand: listed });
  assert.match((await issuesOf(() => solver.solve(limited)))[0].place, /scenarios/);
}

async function oracles(): Promise<void> {
  const module = new URL('./oracle.js', import.meta.url);
  const model = (data: Stand): Model =>
    new ModelBuilder()
      .firstStage('copies', { cost: 1, max: 100 })
      .oracle(module, data)
      .scenarios(DEMANDS);
  close((await solver.solve(model({ price: 3 }), { gap: 0 })).objective, -32.5);
  const served = await solver.solve(model({ price: 3, service: 1 }), { gap: 0 });
  close(served.variables.copies, 30);
  assert.ok(served.statistics.feasibilityCuts > 0);
  assert.equal((await solver.solve(model({ price: 3, fault: 'unbounded' }))).status, 'unbounded');

  const two = new ModelBuilder({ objectives: { cost: 'min', paper: 'min' } })
    .firstStage('copies', { cost: [1, 1], max: 100 })
    .oracle(module.href, { price: 3 })
    .scenarios(DEMANDS);
  close((await solver.solve(two, { objective: 'cost', gap: 0 })).objectives?.paper, 20, 1e-4);
}

async function goals(): Promise<void> {
  const events: Progress[] = [];
  const balanced = await solver.solve(plants(), { onProgress: (event) => events.push(event) });
  assert.deepEqual([balanced.open, balanced.goals], [['middling'], { cost: 12, risk: 10 }]);
  close(balanced.deviations?.cost, 10 / 12);
  const last = events.findLast((event) => event.kind === 'solve');
  assert.ok(last && last.stage !== '' && last.seconds >= 0);
  assert.ok(last.step >= 1 && last.step <= last.steps && last.nodes >= 0 && last.cuts >= 0);
  const figures: (number | null)[] = [last.objective, last.bound, last.gap];
  assert.ok(figures.every((figure) => figure === null || Number.isFinite(figure)));

  const cases: [Options, string][] = [
    [{ objective: 'risk', method: 'benders', cutGroups: 1 }, 'safe'],
    [{ objective: 'goal', weights: [0.9, 0.1], cutGroups: 'scenario' }, 'cheap'],
    [{ goals: [42, 40], weights: [0.9, 0.1], deviations: 'both' }, 'safe'],
    [{ goals: [12, 40], deviations: 'excess', without: ['heuristics'] }, 'cheap'],
    [{ forceOpen: ['safe'], sampling: 'monte-carlo', formulation: 'tight' }, 'safe'],
    [{ objective: 'cost', forceClosed: ['cheap'] }, 'middling'],
    [{ objective: 'cost', fix: { safe: 1 } }, 'safe'],
  ];
  for (const [options, plant] of cases) {
    const { open } = await solver.solve(plants(), options);
    assert.deepEqual(open, [plant], JSON.stringify(options));
  }
}

async function evaluation(): Promise<void> {
  const design: Options = { values: { copies: 20 }, confidence: 0.9 };
  const model = stand().scenarios(DEMANDS);
  const result: EvaluateResult = await evaluate(model, { ...ONE_THREAD, ...design });
  assert.deepEqual(
    [result.command, result.status, result.confidence],
    ['evaluate', 'optimal', 0.9],
  );
  close(result.estimates?.cost.mean, -32.5);
  close(result.estimates?.cost.percentiles.min, -40);
  close(result.estimates?.cost.percentiles.max, -10);

  const strict = stand().constraint('serve', { sold: 1 }, { min: 'demand' }).scenarios(DEMANDS);
  const failing = await solver.evaluate(strict, design);
  assert.equal(failing.status, 'infeasible');
  assert.deepEqual([failing.failures?.count, failing.failures?.rate], [1, 0.25]);
  const allowed = await solver.evaluate(strict, { ...design, maxFailureRate: 0.3 });
  assert.equal(allowed.status, 'optimal');

  const safe = await solver.evaluate(plants(), { open: ['safe'], objective: 'cost' });
  close(safe.objective, 42);
}

async function tradeOff(): Promise<void> {
  const result: FrontResult = await front(plants(), { ...ONE_THREAD, points: 3 });
  assert.deepEqual(
    result.front.map(({ open, objectives, supported }) => [open[0], objectives.risk, supported]),
    [
      ['cheap', 40, true],
      ['middling', 20, true],
      ['safe', 10, true],
    ],
  );
  const rest = await solver.front(plants(), { forceClosed: ['middling'] });
  assert.deepEqual([rest.command, rest.status, rest.front.length], ['front', 'optimal', 2]);
}

async function studies(): Promise<void> {
  const full: SaaResult = await saa(plants(), { ...ONE_THREAD, full: true });
  assert.deepEqual([full.command, full.status, full.open], ['saa', 'converged', ['middling']]);
  assert.deepEqual([full.sweep?.length, full.front?.length], [11, 3]);
  close(full.phases.cost.lower?.mean, 12);
  close(full.phases.risk.upper?.mean, 10);
  const some = await solver.saa(plants(), { sweep: 2, front: true, points: 2 });
  assert.deepEqual(
    some.sweep?.map(({ open }) => open),
    [['cheap'], ['safe']],
  );
  assert.equal(some.front?.at(0)?.objectives.cost, 12);

  // Knowing the demand earns 2 on each of 20 copies, and the mean demand gives the best order.
  const values = await solver.saa(stand().scenarios(DEMANDS), { vss: true, evpi: true });
  close(values.evpi?.objectives.cost.mean, 40 - 32.5);
  close(values.vss?.meanValue?.variables.copies, 20);
  close(values.vss?.savings?.objectives.cost.mean, 0);

  const events: Progress[] = [];
  const grown = await solver.saa(stand().distributions({ demand: { uniform: [10, 90] } }), {
    scenarios: 2,
    maxScenarios: 4,
    replications: 5,
    reference: 10,
    tolerance: 0,
    confidence: 0.99,
    onProgress: (event) => events.push(event),
  });
  assert.deepEqual([grown.status, grown.tolerance, grown.confidence], ['sample-limit', 0, 0.99]);
  assert.deepEqual([grown.replications, grown.phases.cost.replications.length], [5, 5]);
  assert.deepEqual([grown.rounds[0].reference, grown.rounds.at(-1)?.scenarios], [10, 4]);
  const growth = events.find((event) => event.kind === 'growth');
  assert.deepEqual([growth?.round.scenarios, growth?.scenarios], [2, 4]);
  assert.ok(events.some((event) => event.kind === 'jobs' && event.done === 5 && event.total === 5));
}

const stored = (name: string): SolveResult =>
  JSON.parse(readFileSync(`results/${name}.json`, 'utf8')) as SolveResult;

async function storedNetworks(): Promise<void> {
  const { objective, open, settings } = stored('network');
  const described: unknown[] = [];
  for (const path of ['network.xlsx', 'tables', 'network.json']) {
    const result = await solver.solve(await loadModel(path), { scenarios: 2, objective: 'risk' });
    assert.deepEqual([path, result.status, result.open], [path, 'optimal', open]);
    close(result.objective, Number(objective), settings.gap);
    described.push([result.model, result.objectives, result.details]);
  }
  assert.deepEqual(described.slice(1), [described[0], described[0]]);
}

async function files(): Promise<void> {
  const reading: LoadOptions = {
    encoding: 'cp850',
    decimalMark: 'comma',
    corridorKm: 2,
    siteRadiusKm: 4,
  };
  const before = stored('solve');
  const result = await solver.solve(await loadModel(pathToFileURL('regional'), reading), {
    scenarios: 2,
    seed: 'pinned',
    sampling: 'latin-hypercube',
    goals: [2_500_000, 400_000_000],
    weights: [0.7, 0.3],
    deviations: 'both',
    fix: before.settings.fixed,
    gap: before.settings.gap,
  });
  assert.deepEqual([result.model.name, result.model.units?.mass], ['Région', 't/year']);
  close(result.objective, Number(before.objective));

  const smps: LoadOptions = { maximize: true, relaxRecourse: true, enumerationLimit: 3 };
  const paths = ['cor', 'tim', 'sto'].map((ending) => `smps/stand.${ending}`);
  const relaxed = await solver.solve(await loadModel(paths, smps), { gap: 0 });
  close(relaxed.objective, 33.125);
  assert.equal(relaxed.model.relaxedRecourse, true);
  const limited = await loadModel(paths[0], { ...smps, enumerationLimit: 2 });
  assert.match((await issuesOf(() => solver.solve(limited)))[0].place, /scenarios/);
}

async function networks(): Promise<void> {
  const network: NetworkInstance = {
    format: 'lshaped-network/1',
    probabilities: [0.5, 0.5],
    wasteTypes: [{ id: 'waste' }],
    technologies: [{ id: 'burn', treats: { waste: { massLoss: 1 } } }],
    sources: [{ id: 'town', lat: 50, lon: 8, generation: { waste: { values: [10, 30] } } }],
    treatment: [
      {
        id: 'plant',
        lat: 51,
        lon: 8,
        population: 5,
        options: [{ technology: 'burn', fixedCost: 100, capacity: 40, unitCost: 2 }],
      },
    ],
    routes: { sourceToTreatment: { unitCost: 1, population: 3 } },
  };
  const { objectives, details } = await solver.solve(network, { objective: 'cost' });
  close(objectives?.cost, 160);
  assert.ok(details);
  const [{ load, utilization, place }] = details.facilities;
  assert.deepEqual([load.min, load.mean, load.max, utilization], [10, 20, 30, 0.5]);
  assert.deepEqual([details.places[place].id, details.places[place].lat], ['plant', 51]);
  const [{ amount, transportCost, transportRisk, toTechnology }] = details.flows;
  assert.deepEqual([amount, transportCost, transportRisk, toTechnology], [20, 20, 60, 'burn']);
  const { fixed, processing, transport } = details.split.cost;
  assert.deepEqual([fixed, processing, transport], [100, 40, 20]);

  const closed = await solver.solve(network, { objective: 'cost', forceClosed: ['plant'] });
  assert.deepEqual([closed.status, closed.objective], ['infeasible', null]);
  assert.match(String(closed.diagnosis), /waste/);
}

async function stops(): Promise<void> {
  assert.equal((await solver.solve(plants(), { timeLimit: 0 })).status, 'time-limit');
  const signal = AbortSignal.abort();
  assert.equal((await solver.solve(plants(), { signal })).status, 'interrupted');
}

async function errors(): Promise<void> {
  const issues = await issuesOf(() => solver.solve(plants(), { gap: -1, scenarios: 0 }));
  assert.deepEqual(issues.map(({ place }) => place).sort(), ['options.gap', 'options.scenarios']);
  const issue: InputIssue = { place: 'here', message: 'wrong' };
  assert.equal(new InputError([issue]).message, 'here: wrong');
  assert.deepEqual(InputError.at('here', 'wrong').issues, [issue]);

  const error = new NumericalError('lost', 'failed.lp');
  assert.ok(error instanceof LshapedError && new LshapedError('base') instanceof Error);
  assert.deepEqual(
    [error.name, error.message, error.reproducer],
    ['NumericalError', 'lost', 'failed.lp'],
  );
}

async function disposal(): Promise<void> {
  assert.equal(solver.workers, 1);
  await solver.dispose();
  await assert.rejects(solver.solve(plants()), LshapedError);
  let ended: Solver;
  {
    await using scoped = createSolver();
    ended = scoped;
  }
  await assert.rejects(ended.solve(plants()), LshapedError);
  await ended[Symbol.asyncDispose]();
}

const PARTS = [
  builder,
  matrices,
  sampling,
  oracles,
  goals,
  evaluation,
  tradeOff,
  studies,
  storedNetworks,
  files,
  networks,
  stops,
  errors,
  disposal,
];
for (const part of PARTS) {
  await part();
  console.log(part.name);
}
