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

/** Names that a page or a spreadsheet could mistake for something other than text. */
export const AWKWARD_NAMES = {
  model: '</title><script>alert(1)</script> & "Söhne"',
  source: '=SUM(A1:A9)',
  plant: '<img src=x onerror=alert(1)>',
  closed: '武汉市汉阳区锅顶山医疗废物焚烧厂',
  landfill: `O'Hara's "pit", &amp;\nlot; 2`,
};
