/** Adds a network's flows and loads to a result. */
import type { RunOptions } from '../../jobs/executor.js';
import type { NetworkDetails, ScenarioDetails } from '../../network/details/details.js';
import { FlowLedger } from '../../network/details/flow-ledger.js';
import { listPlaces } from '../../network/details/places.js';
import { layoutOf } from '../../network/instance/build-layout.js';
import type { NetworkInstance } from '../../network/instance/instance.js';
import { scenarioSource } from '../../problem/sample.js';
import type { EvaluatedDesign, Study } from '../../study/results.js';
import { addInOvertime, type AfterStudy, eachSolution } from '../solutions.js';

export interface DetailsWanted {
  /** Whether to return each scenario's flows as well. */
  perScenario: boolean;
  /** Whether to split the cheapest and the safest design too, at one more pass each. */
  compare: boolean;
}

/** Gives the result the `details` of its design, if it has one. Returns the flows by scenario. */
export async function addDetails(
  { result, evaluated, compared }: Study,
  { instance, perScenario, compare }: DetailsWanted & { instance: NetworkInstance },
  after: AfterStudy,
): Promise<ScenarioDetails[]> {
  let scenarios: ScenarioDetails[] = [];
  if (!evaluated) return scenarios;
  const task = (): string =>
    result.details
      ? 'compare the design with the cheapest and the safest'
      : "work out the design's flows and loads";
  await addInOvertime(result, after.limit, task, async (options) => {
    const own = await designDetails(instance, evaluated, perScenario, after, options);
    const { details } = own;
    scenarios = own.scenarios;
    if (details.scenarios.served === 0) return;
    result.details = details;
    for (const objective of ['cost', 'risk'] as const) {
      const rival = compared?.[objective];
      if (!rival || !compare) continue;
      const other = await designDetails(instance, rival, false, after, options);
      details.compared = { ...details.compared, [objective]: other.details.split };
    }
  });
  return scenarios;
}

async function designDetails(
  instance: NetworkInstance,
  evaluated: EvaluatedDesign,
  perScenario: boolean,
  after: AfterStudy,
  options: RunOptions,
): Promise<{ details: NetworkDetails; scenarios: ScenarioDetails[] }> {
  const layout = layoutOf(instance);
  const ledger = new FlowLedger(layout, evaluated.design);
  const scenarios: ScenarioDetails[] = [];
  let [total, served, totalProbability] = [0, 0, 0];
  await eachSolution(after, evaluated, options, (member, solution) => {
    const { index, probability } = member;
    total++;
    totalProbability += probability;
    if (!solution) return;
    served++;
    const values = layout.values(scenarioSource(member));
    const entry = ledger.add(probability, values, solution.parts, perScenario);
    if (perScenario) scenarios.push({ scenario: index + 1, probability, ...entry });
  });
  const details = {
    scenarios: { total, served },
    places: listPlaces(instance),
    ...ledger.expected(totalProbability),
  };
  return { details, scenarios };
}
