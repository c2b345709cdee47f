/**
 * How often a study's claims hold, over many seeds, on models whose truth is known.
 * Usage: node bench/coverage.js [seeds]
 */
import { createSolver, ModelBuilder } from '../dist/index.js';
import { median } from './figures.js';
import { heading, line } from './markdown.js';

const seeds = Number(process.argv[2] ?? 200);
const solver = createSolver({ workers: 1 });

/**
 * Stock at 1 a unit, and pay `penalty` for each unit of demand beyond it.
 * @param shortage The expected demand beyond a stock.
 */
function newsvendor(penalty, uncertainty, shortage) {
  const model = new ModelBuilder()
    .firstStage('stock', { cost: 1 })
    .recourse('short', { cost: penalty })
    .recourse('surge', { min: 'surge', max: 'surge' })
    .constraint('demand', { stock: 1, short: 1, surge: -1 }, { min: 'demand' });
  const cost = (stock) => stock + penalty * shortage(stock);
  return {
    model: uncertainty(model),
    value: ({ variables }) => cost(variables.stock ?? 0),
    optimum: convexMinimum(cost, 0, 1000),
  };
}

function convexMinimum(f, low, high) {
  for (let step = 0; step < 200; step++) {
    const third = (high - low) / 3;
    if (f(low + third) < f(high - third)) high -= third;
    else low += third;
  }
  return f(low);
}

const uniformShortage = (low, high) => (stock) =>
  stock < low ? (low + high) / 2 - stock : Math.max(high - stock, 0) ** 2 / (2 * (high - low));

const NO_SURGE = { values: [0] };
const RARE = 0.0005;

function lightTail() {
  const distributions = { demand: { uniform: [50, 150] }, surge: NO_SURGE };
  return newsvendor(4, (model) => model.distributions(distributions), uniformShortage(50, 150));
}

function paretoTail(alpha, least = 50) {
  const draw = (random) => ({ demand: least * random() ** (-1 / alpha), surge: 0 });
  const beyond = (stock) => (stock * (least / stock) ** alpha) / (alpha - 1);
  return newsvendor(
    4,
    (model) => model.sampler(draw),
    (stock) => beyond(Math.max(stock, least)) + Math.max(least - stock, 0),
  );
}

function listedRareCost() {
  const usual = Array.from({ length: 21 }, (_, k) => [90 + k, (1 - RARE) / 21]);
  const demands = [...usual, [200, RARE]];
  const list = demands.map(([demand, probability]) => ({
    probability,
    values: { demand, surge: 0 },
  }));
  return newsvendor(
    10_000,
    (model) => model.scenarios(list),
    (stock) => demands.reduce((sum, [demand, p]) => sum + p * Math.max(demand - stock, 0), 0),
  );
}

function mixedRareCost() {
  const surge = { values: [0, 100], probabilities: [1 - RARE, RARE] };
  const usual = uniformShortage(90, 110);
  return newsvendor(
    10_000,
    (model) => model.distributions({ demand: { uniform: [90, 110] }, surge }),
    (stock) => (1 - RARE) * usual(stock) + RARE * usual(stock - 100),
  );
}

/** Any two of four plants can take the waste, and the pairs are close to each other. */
function smallNetwork() {
  const about = (mean) => ({ uniform: [0.5 * mean, 1.5 * mean] });
  const plants = { a: [1000, 10, 104], b: [1010, 10, 101], c: [1040, 9.8, 100], d: [990, 10.4, 102] };
  return {
    format: 'lshaped-network/1',
    wasteTypes: [{ id: 'waste' }],
    technologies: [{ id: 'burn', treats: { waste: { massLoss: 1 } } }],
    sources: ['east', 'west'].map((id) => ({ id, generation: { waste: { uniform: [40, 60] } } })),
    treatment: Object.entries(plants).map(([id, [fixedCost, unitCost, population]]) => ({
      id,
      population: about(population),
      options: [{ technology: 'burn', fixedCost, capacity: 70, unitCost: about(unitCost) }],
    })),
    routes: { sourceToTreatment: {} },
  };
}

/** The truth is every design on one large Latin hypercube. */
async function enumerated(model, options) {
  const names = model.treatment.map(({ id }) => `${id}:burn`);
  const large = { scenarios: 50_000, sampling: 'latin-hypercube', seed: 'truth' };
  const values = new Map();
  for (let subset = 1; subset < 2 ** names.length; subset++) {
    const open = names.filter((_, j) => subset & (1 << j));
    if (open.length < 2) continue;
    const { objective } = await solver.evaluate(model, { ...options, ...large, open });
    values.set(open.join(), objective);
  }
  const optimum = Math.min(...values.values());
  return { model, options, value: ({ open }) => values.get(open.join()), optimum };
}

const CASES = {
  'Uniform demand': lightTail,
  'Pareto demand, α = 1.5': () => paretoTail(1.5),
  'A rare cost in a list': listedRareCost,
  'A rare cost beside uniform demand': mixedRareCost,
  'Network, cost': () => enumerated(smallNetwork(), { objective: 'cost' }),
  'Network, goals': () => enumerated(smallNetwork(), { goals: [2950, 9600] }),
};

async function measure({ model, options, value, optimum }, seed) {
  const result = await solver.saa(model, { ...options, seed });
  const { gap, upper } = result.phases[result.criterion.objective];
  const truth = value(result);
  const rounding = 1e-9 * Math.abs(truth);
  const size = Math.abs(truth) + (result.goals ? 1 : 0);
  const converged = result.status === 'converged';
  return {
    gapHolds: truth - optimum <= gap.limit + rounding,
    valueHolds: upper.interval[0] - rounding <= truth && truth <= upper.interval[1] + rounding,
    converged,
    convergedFalsely: converged && truth - optimum > result.tolerance * size,
    warned: result.warnings.some((warning) => warning.includes('heavy tail')),
    limit: gap.relativeLimit,
  };
}

const COUNTS = {
  gapHolds: "The gap's limit holds",
  valueHolds: "The value's interval holds",
  converged: 'Converged',
  convergedFalsely: 'Converged falsely',
  warned: 'Warned of a heavy tail',
};

heading(`Coverage over ${seeds} seeds`, 'Model', ...Object.values(COUNTS), 'Median limit');
for (const [name, build] of Object.entries(CASES)) {
  const known = await build();
  const runs = [];
  for (let seed = 1; seed <= seeds; seed++) runs.push(await measure(known, seed));
  const counts = Object.keys(COUNTS).map((key) => runs.filter((run) => run[key]).length);
  line(name, ...counts, `${(100 * median(runs.map(({ limit }) => limit))).toFixed(2)}%`);
}
await solver.dispose();
