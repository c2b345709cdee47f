/** Solves a network's scenarios once more at the chosen design, this time keeping the flows. */
import type { NetworkDetails, ScenarioDetails } from '../../network/details/details.js';
import { FlowLedger, type WeightedSolution } from '../../network/details/flow-ledger.js';
import { listPlaces } from '../../network/details/places.js';
import { layoutOf } from '../../network/instance/build-layout.js';
import type { NetworkInstance } from '../../network/instance/instance.js';
import type { Executor, RunOptions, ScenarioValue } from '../../jobs/executor.js';
import { Stopped, throwIfStopped } from '../../jobs/stopping.js';
import type { TwoStageProblem } from '../../problem/problem.js';
import { sampleMembers, scenarioSource } from '../../problem/sample.js';
import { Limit, noTimeTo } from '../../study/limit.js';
import type { EvaluatedDesign, Result, Study } from '../../study/results.js';

/** Small enough to share a sample between threads, large enough to make a job worth sending. */
const SCENARIOS_PER_JOB = 10;
/** How far the threads may work ahead of the host, which holds their solutions meanwhile. */
const MOST_PENDING_JOBS = 1024;

export interface NetworkRun {
  instance: NetworkInstance;
  problem: TwoStageProblem;
  executor: Executor;
  limit?: Limit;
  /** Whether to return each scenario's flows as well. */
  perScenario?: boolean;
  /** Whether to split the cheapest and the safest design too, at one more pass each. Default: yes. */
  compare?: boolean;
}

/**
 * The study's result with the network's units and, if it has a design, the `details` of that. A
 * result that loses any of them to a limit has that limit's status, and a warning.
 */
export async function withNetworkDetails<R extends Result>(
  study: Study<R>,
  run: NetworkRun,
): Promise<{ result: R & { details?: NetworkDetails }; scenarios: ScenarioDetails[] }> {
  const model = { ...study.result.model, units: { ...run.instance.units } };
  const result = { ...study.result, model } as R & { details?: NetworkDetails };
  const { evaluation } = study;
  let scenarios: ScenarioDetails[] = [];
  if (!evaluation) return { result, scenarios };
  const describe = async (options: RunOptions): Promise<void> => {
    const own = await designDetails(evaluation, run, options);
    const { details } = own;
    scenarios = own.scenarios;
    if (details.scenarios.served === 0) return;
    result.details = details;
    for (const objective of ['cost', 'risk'] as const) {
      const rival = study.compared?.[objective];
      if (!rival || run.compare === false) continue;
      const other = await designDetails(rival, { ...run, perScenario: false }, options);
      details.compared = { ...details.compared, [objective]: other.details.split };
    }
  };
  try {
    await (run.limit ?? new Limit({})).withOvertime(describe);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    const task = result.details
      ? 'compare the design with the cheapest and the safest'
      : "work out the design's flows and loads";
    result.warnings = [...result.warnings, `${noTimeTo(error.reason, task)}.`];
    if (result.status !== 'infeasible' && result.status !== 'interrupted')
      result.status = error.reason;
  }
  return { result, scenarios };
}

async function designDetails(
  config: EvaluatedDesign,
  { instance, problem, executor, perScenario }: NetworkRun,
  options: RunOptions,
): Promise<{ details: NetworkDetails; scenarios: ScenarioDetails[] }> {
  throwIfStopped(options);
  const { set, only } = config.sample;
  const members = sampleMembers(problem, { set, only });
  const batches = evaluateScenarios(executor, options, config, members[0].index, members.length);
  const layout = layoutOf(instance);
  const ledger = new FlowLedger(layout, config.design);
  const scenarios: ScenarioDetails[] = [];
  let [served, next] = [0, 0];
  // In order, each batch while the threads work on later ones.
  for (const batch of batches) {
    for (const byDirection of await batch) {
      throwIfStopped(options);
      const member = members[next++];
      const mix = weightedSolutions(byDirection, config.mix);
      if (!mix) continue;
      const { index, probability } = member;
      const values = layout.values(scenarioSource(member));
      const entry = ledger.add(probability, values, mix, perScenario === true);
      if (perScenario) scenarios.push({ scenario: index + 1, probability, ...entry });
      served++;
    }
  }
  const details = {
    scenarios: { total: members.length, served },
    places: listPlaces(instance),
    ...ledger.expected(members.reduce((sum, member) => sum + member.probability, 0)),
  };
  return { details, scenarios };
}

/** Each batch is by scenario, then by direction. */
function* evaluateScenarios(
  executor: Executor,
  options: RunOptions,
  { design, sample, mix }: EvaluatedDesign,
  first: number,
  count: number,
): Generator<Promise<ScenarioValue[][]>> {
  const requests = mix.map(({ direction }) => ({ design, direction }));
  const jobs: Promise<ScenarioValue[][]>[] = [];
  for (let from = first; from < first + count; from += SCENARIOS_PER_JOB) {
    const only = { from, to: Math.min(from + SCENARIOS_PER_JOB, first + count) };
    const part = { set: sample.set, only };
    const job = executor
      .run({ kind: 'price', sample: part, requests, solutions: true }, options)
      .then((batch) => batch[0].map((_, s) => batch.map((answers) => answers[s])));
    // The caller meets the first failure; later ones must not end the process.
    job.catch(() => undefined);
    if (jobs.push(job) === MOST_PENDING_JOBS) yield* jobs.splice(0, 1);
  }
  yield* jobs;
}

/** Undefined for a scenario that the design cannot serve. */
function weightedSolutions(
  answers: readonly ScenarioValue[],
  mix: EvaluatedDesign['mix'],
): WeightedSolution[] | undefined {
  const solutions: WeightedSolution[] = [];
  for (const [k, answer] of answers.entries()) {
    if (answer.status !== 'optimal') return undefined;
    if (!answer.solution) throw new Error('a price job did not return its solutions');
    solutions.push({ weight: mix[k].weight, ...answer.solution });
  }
  return solutions;
}
