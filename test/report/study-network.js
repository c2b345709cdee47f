import { createSolver } from '../../dist/index.js';
import { validateInstance } from '../../src/formats/network/validation/validate.js';
import { loadLpSolver } from '../../src/lp/solver.js';
import { inlineExecutor } from '../../src/parallel/inline.js';
import { loadProblem } from '../../src/pipeline/load-problem.js';
import { addDetails } from '../../src/pipeline/network/details.js';
import { evaluateStudy } from '../../src/study/evaluate.js';
import { frontStudy } from '../../src/study/front.js';
import { Limit } from '../../src/study/limit.js';
import { saaStudy } from '../../src/study/saa.js';
import { solveStudy } from '../../src/study/solve.js';

const STUDIES = { solve: solveStudy, saa: saaStudy, evaluate: evaluateStudy, front: frontStudy };
const lp = await loadLpSolver();

/** Runs a command's study in this process, and adds the details with every scenario's flows. */
export async function studyNetwork(command, data, options = {}) {
  const instance = validateInstance(data);
  const problem = await loadProblem({ kind: 'network', data: instance });
  const executor = inlineExecutor(problem, lp);
  const study = await STUDIES[command](problem, executor, options);
  const { result } = study;
  Object.assign(result.model, { name: instance.name, units: { ...instance.units } });
  const wanted = { instance, perScenario: true, compare: true };
  const scenarios = await addDetails(study, wanted, { problem, executor, limit: new Limit({}) });
  return { study, result, scenarios };
}

/**
 * One source, one plant and one landfill in use, so that every figure can be worked out by hand.
 * The source makes 10 or 30 with probabilities 0.25 and 0.75, and half of it is left as residue.
 */
export function smallNetwork(names = {}) {
  const plant = (fixedCost, capacity) => [{ technology: 'kiln', fixedCost, capacity, unitCost: 3 }];
  return {
    format: 'lshaped-network/1',
    name: names.model ?? 'Small town',
    units: { cost: 'euros', mass: 'tonnes' },
    probabilities: [0.25, 0.75],
    wasteTypes: [{ id: 'sludge', riskFactor: 2 }],
    technologies: [{ id: 'kiln', treats: { sludge: { massLoss: 0.5 } } }],
    sources: [
      {
        id: 'works',
        name: names.source,
        lat: 50,
        lon: 8,
        generation: { sludge: { values: [10, 30] } },
      },
    ],
    treatment: [
      {
        id: 'north',
        name: names.plant,
        lat: 50.2,
        lon: 8.1,
        population: 7,
        options: plant(100, 40),
      },
      {
        id: 'south',
        name: names.closed,
        lat: 49.9,
        lon: 8.2,
        population: 7,
        options: plant(90, 20),
      },
    ],
    disposal: [
      {
        id: 'pit',
        name: names.landfill,
        lat: 50.1,
        lon: 8.4,
        population: 5,
        fixedCost: 50,
        capacity: 20,
        unitCost: 4,
      },
    ],
    routes: {
      sourceToTreatment: { unitCost: 1, population: 11 },
      treatmentToDisposal: { unitCost: -2, population: 13 },
    },
  };
}

/** A result as the library gives it, with the model's inputs. */
export async function studied(command, model, options = {}) {
  const solver = createSolver({ workers: 1 });
  try {
    return await solver[command](model, options);
  } finally {
    await solver.dispose();
  }
}

/**
 * The small network with an existing plant, a choice of sizes and a surge. The source makes 10, 30
 * or 100. North takes 20, or 10 in the first scenario, and South 10 or 40.
 */
export function plannedNetwork() {
  const network = smallNetwork({
    source: 'Works',
    plant: 'North',
    closed: 'South',
    landfill: 'Pit',
  });
  network.probabilities = [0.2, 0.7, 0.1];
  network.limits = { budget: 200, maxOpen: { treatment: 2 } };
  network.wasteTypes[0].overflow = { unitCost: 30, unitRisk: 200 };
  network.sources[0].generation.sludge.values = [10, 30, 100];
  const [north, south] = network.treatment;
  const availability = { values: [0.5, 1, 1] };
  Object.assign(north.options[0], { status: 'open', fixedCost: 0, capacity: 20, availability });
  const sizes = [
    { id: 'small', fixedCost: 40, capacity: 10 },
    { id: 'large', fixedCost: 140, capacity: 40 },
  ];
  south.options = [{ technology: 'kiln', unitCost: 4, sizes }];
  network.disposal[0].capacity = 50;
  Object.assign(network.routes.sourceToTreatment, { detour: 1.3, maxKm: 80 });
  return network;
}

/** Names that a page or a spreadsheet could mistake for something other than text. */
export const AWKWARD_NAMES = {
  model: '</title><script>alert(1)</script> & "Söhne"',
  source: '=SUM(A1:A9)',
  plant: '<img src=x onerror=alert(1)>',
  closed: '武汉市汉阳区锅顶山医疗废物焚烧厂',
  landfill: `O'Hara's "pit", &amp;\nlot; 2`,
};
