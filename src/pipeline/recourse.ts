/** Adds to a result what its design does in each scenario. */
import { InputError } from '../problem/errors.js';
import type { TwoStageProblem } from '../problem/problem.js';
import { eachMember, sampleProbabilities, scenarioSource } from '../problem/sample.js';
import type { StudyConfig } from '../study/options/config.js';
import type { Result, ScenarioRecourse, Study } from '../study/results.js';
import { shownObjectives } from '../study/targets/target.js';
import {
  addInOvertime,
  type AfterStudy,
  eachSolution,
  type ScenarioSolution,
} from './solutions.js';

/** Scenarios times constraints. With more, the result's JSON may be longer than a string can be. */
const MOST_DUALS = 3_000_000;
/** An entry's own fields take as much room as this many duals. */
const ENTRY_SIZE = 3;

/**
 * Refuses, before any time is spent on solving, a recourse that could not be given after it.
 * Returns the function that adds it.
 */
export function prepareRecourse(
  command: Result['command'],
  problem: TwoStageProblem,
  config: StudyConfig,
): (study: Study, after: AfterStudy) => Promise<void> {
  if (command === 'front') {
    throw InputError.at(
      'options.recourse',
      'a front has no one design; evaluate one of its points',
    );
  }
  const [first] = eachMember(problem, config.sample);
  const program = problem.recourseProgram?.(problem.scenario(scenarioSource(first)), 'paper');
  const most = Math.floor(MOST_DUALS / ((program?.rows ?? 0) + ENTRY_SIZE));
  const scenarios = command === 'saa' && !config.listed ? config.reference : config.scenarios;
  if (scenarios > most) throw InputError.at('options.recourse', tooMany(scenarios, most));
  return (study, after) => addRecourse(study, after, most);
}

async function addRecourse(
  { result, evaluated }: Study,
  after: AfterStudy,
  most: number,
): Promise<void> {
  if (!evaluated || result.command === 'front') return;
  const { problem, limit } = after;
  // The samples of a study may have grown.
  const scenarios = sampleProbabilities(problem, evaluated.sample).length;
  if (scenarios > most) {
    return void result.warnings.push(`The recourse is left out: ${tooMany(scenarios, most)}.`);
  }
  const isMaximised = problem.objectives.some(
    ({ name, maximised }) => maximised && name === result.criterion.objective,
  );
  const entries: ScenarioRecourse[] = [];
  let uncertified = 0;
  const task = (): string => "work out each scenario's recourse";
  await addInOvertime(result, limit, task, async (options) => {
    const asked = { ...options, duals: !problem.integerRecourse };
    await eachSolution(after, evaluated, asked, ({ index, probability }, solution) => {
      if (solution && !solution.duals) uncertified++;
      const figures = solution
        ? recourseOf(problem, solution, isMaximised)
        : { objectives: null, variables: {}, duals: {} };
      entries.push({ scenario: index + 1, probability, ...figures });
    });
    result.recourse = entries;
    if (problem.integerRecourse)
      return void result.warnings.push('Integer recourse has no duals, so they are left out.');
    if (uncertified === 0) return;
    result.warnings.push(
      `The duals of ${uncertified} of ${entries.length} scenarios could not be certified, and are left out.`,
    );
  });
}

function recourseOf(
  problem: TwoStageProblem,
  { parts, duals = {} }: ScenarioSolution,
  isMaximised: boolean,
): Pick<ScenarioRecourse, 'objectives' | 'variables' | 'duals'> {
  const objectives = problem.objectives.map((_, i) =>
    parts.reduce((sum, part) => sum + part.weight * part.objectives[i], 0),
  );
  const variables = new Map<string, number>();
  for (const { indices, values, weight } of parts) {
    for (const [name, value] of problem.labelSolution?.(indices, values) ?? []) {
      variables.set(name, (variables.get(name) ?? 0) + weight * value);
    }
  }
  return {
    objectives: shownObjectives(problem, objectives),
    variables: Object.fromEntries([...variables].filter(([, value]) => value !== 0)),
    duals: isMaximised
      ? Object.fromEntries(Object.entries(duals).map(([name, dual]) => [name, 0 - dual]))
      : duals,
  };
}

function tooMany(scenarios: number, most: number): string {
  const [asked, allowed] = [scenarios, most].map((count) => count.toLocaleString('en-US'));
  return (
    `a result can hold it for ${allowed} scenarios of this model, not ${asked}; ` +
    'evaluate the design on a smaller sample instead'
  );
}
