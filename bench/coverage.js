/**
 * How often a study's claims hold, over many seeds, on models whose truth is known.
 * Usage: node bench/coverage.js [seeds]
 */
import { outcomeQuantile } from '../dist/general/randomness.js';
import { loadLpSolver } from '../dist/lp/solver.js';
import { buildLayout } from '../dist/network/instance/build-layout.js';
import { networkProblem } from '../dist/network/problem.js';
import { inlineExecutor } from '../dist/parallel/inline.js';
import { evaluateStudy } from '../dist/study/evaluate.js';
import { saaStudy } from '../dist/study/saa.js';
import { median } from './figures.js';
import { heading, line } from './markdown.js';

const seeds = Number(process.argv[2] ?? 200);
const lp = await loadLpSolver();

const run = async (study, problem, options) =>
  (await study(problem, inlineExecutor(problem, lp), options)).result;

/**
 * Stock at 1 a unit, and pay `penalty` for each unit of demand beyond it. The recourse is in closed
 * form, which is what makes thousands of studies cheap.
 * @param uncertainty The problem's `scenario`, which gives a demand, and its discrete outcomes.
 * @param shortage The expected demand beyond a stock.
 */
function newsvendor(penalty, uncertainty, shortage) {
  const evaluate = (demand, { x: [stock], direction: [slope] }) => {
    const price = demand > stock ? penalty : 0;
    const cut = { constant: slope * price * demand, gradient: Float64Array.of(-slope * price) };
    return { status: 'optimal', objectives: [price * (demand - stock)], cut };
  };
  const [lower, upper, costs] = [0, 1000, 1].map((value) => Float64Array.of(value));
  const firstStage = {
    names: ['stock'],
    lower,
    upper,
    integer: [false],
    costs: [costs],
    offsets: [0],
    rows: [],
  };
  const objectives = [{ name: 'cost', maximised: false }];
  const cost = (stock) => stock + penalty * shortage(stock);
  return {
    problem: { objectives, firstStage, ...uncertainty, createOracle: () => ({ evaluate }) },
    value: ({ variables }) => cost(variables.stock ?? 0),
    optimum: convexMinimum(cost, lower[0], upper[0]),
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

const RARE = 0.0005;

function lightTail() {
  return newsvendor(4, { scenario: ({ random }) => 50 + 100 * random() }, uniformShortage(50, 150));
}

function paretoTail(alpha, least = 50) {
  const beyond = (stock) => (stock * (least / stock) ** alpha) / (alpha - 1);
  return newsvendor(
    4,
    { scenario: ({ random }) => least * random() ** (-1 / alpha) },
    (stock) => beyond(Math.max(stock, least)) + Math.max(least - stock, 0),
  );
}

function listedRareCost() {
  const demands = [...Array.from({ length: 21 }, (_, k) => 90 + k), 200];
  const probabilities = demands.map((demand) => (demand < 200 ? (1 - RARE) / 21 : RARE));
  const indexAt = outcomeQuantile(probabilities);
  return newsvendor(
    10_000,
    { probabilities, scenario: ({ index, random }) => demands[index ?? indexAt(random())] },
    (stock) => demands.reduce((sum, d, s) => sum + probabilities[s] * Math.max(d - stock, 0), 0),
  );
}

function mixedRareCost() {
  const probabilities = [1 - RARE, RARE];
  const scenario = ({ random, outcomes }) =>
    90 + 20 * random() + 100 * (outcomes?.[0] ?? Number(random() < RARE));
  const usual = uniformShortage(90, 110);
  return newsvendor(
    10_000,
    { discrete: [{ probabilities, describe: String }], scenario },
    (stock) => (1 - RARE) * usual(stock) + RARE * usual(stock - 100),
  );
}

/** Any two of four plants can take the waste, and the pairs are close to each other. */
function smallNetwork() {
  const about = (mean) => ({ uniform: [0.5 * mean, 1.5 * mean] });
  const plants = {
    a: [1000, 10, 104],
    b: [1010, 10, 101],
    c: [1040, 9.8, 100],
    d: [990, 10.4, 102],
  };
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
async function enumerated(instance, options) {
  const problem = networkProblem(buildLayout(instance));
  const { names } = problem.firstStage;
  const large = { scenarios: 5000, sampling: 'latin-hypercube', seed: 'truth' };
  const values = new Map();
  for (let subset = 1; subset < 2 ** names.length; subset++) {
    const open = names.filter((_, j) => subset & (1 << j));
    if (open.length < 2) continue;
    const { objective } = await run(evaluateStudy, problem, { ...options, ...large, open });
    values.set(open.join(), objective);
  }
  const optimum = Math.min(...values.values());
  return { problem, options, value: ({ open }) => values.get(open.join()), optimum };
}

const CASES = {
  'Uniform demand': lightTail,
  'Pareto demand, α = 1.5': () => paretoTail(1.5),
  'A rare cost in a list': listedRareCost,
  'A rare cost beside uniform demand': mixedRareCost,
  'Network, cost': () => enumerated(smallNetwork(), { objective: 'cost' }),
  'Network, goals': () => enumerated(smallNetwork(), { goals: [2950, 9600] }),
};

async function measure({ problem, options, value, optimum }, seed) {
  const result = await run(saaStudy, problem, { ...options, seed });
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
  const counts = Object.keys(COUNTS).map((key) => runs.filter((one) => one[key]).length);
  line(name, ...counts, `${(100 * median(runs.map(({ limit }) => limit))).toFixed(2)}%`);
}
