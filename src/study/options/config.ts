/** Options resolved against a model: defaults filled in, names found, maximisation mirrored. */
import type { Deviations } from '../../problem/criterion.js';
import { InputError, type InputIssue } from '../../problem/errors.js';
import { requiring } from '../../problem/first-stage.js';
import { whyMonolithic } from '../../problem/integer-recourse.js';
import type { TwoStageProblem } from '../../problem/problem.js';
import type { DrawnSet, Sample, SamplingMethod } from '../../problem/sample.js';
import type { SolveSettings } from '../../problem/solver.js';
import type { Tail } from '../../problem/tail/tail.js';
import { forcedDecisions } from './decisions.js';
import { checkOptions, DEFAULTS, type StudyOptions } from './options.js';
import { startingDesign } from './start.js';

export const GOAL = 'goal';

/** The default cap on growth, as a multiple of the first sample: two doublings. */
const DEFAULT_GROWTH = 4;

export interface StudyConfig {
  objective: string;
  weights: number[];
  /** As minimised. */
  goals?: number[];
  deviations: Deviations;
  /** Present if any objective is blended with its CVaR. */
  cvar?: Tail;
  /** The same, unless its level of 0 makes the CVaR the mean. */
  tail?: Tail;
  cvarLevel: number;
  /** The sample that `solve`, `evaluate` and `front` work on. */
  sample: Sample;
  /** True when that is the model's own list, so that nothing is estimated. */
  listed: boolean;
  scenarios: number;
  seed: string;
  sampling: SamplingMethod;
  settings: Omit<SolveSettings, 'breakTies' | 'starts'>;
  /** Why the method is monolithic, if the user did not ask for that. */
  methodNotice?: string;
  /** A design of the first stage that every solve tries. It may fail scenarios. */
  start?: number[];
  /** The user left the gap to us, so a study's replications may stop at a wider one. */
  isGapFree: boolean;
  replications: number;
  reference: number;
  confidence: number;
  tolerance: number;
  maxScenarios: number;
  maxFailureRate: number;
  sweep?: number;
  vss: boolean;
  evpi: boolean;
  front: boolean;
  points: number;
  warnings: string[];
}

export function resolveOptions(problem: TwoStageProblem, options: StudyOptions): StudyConfig {
  checkOptions(options);
  const { objectives, probabilities } = problem;
  const objective = options.objective ?? (objectives.length > 1 ? GOAL : objectives[0].name);
  const listed = probabilities !== undefined && options.scenarios === undefined;
  const scenarios = options.scenarios ?? probabilities?.length ?? DEFAULTS.scenarios;
  const issues = conflicts(problem, options, objective, listed ? 0 : scenarios);
  const { fixed, required } = forcedDecisions(problem.firstStage, options, issues);
  const start = startingDesign(
    requiring(problem.firstStage, required),
    options.start,
    fixed,
    issues,
  );
  if (issues.length > 0) throw new InputError(issues);

  const seed = String(options.seed ?? DEFAULTS.seed);
  const method = options.sampling ?? DEFAULTS.sampling;
  const gap = options.gap ?? DEFAULTS.gap;
  const { full = false, cutGroups, cvarLevel = DEFAULTS.cvarLevel } = options;
  const weights = cvarWeights(problem, options);
  const cvar = weights.some(Boolean) ? { weights, level: cvarLevel } : undefined;
  const obstacle = options.method === 'monolithic' ? undefined : whyMonolithic(problem);
  const solver = obstacle ? 'monolithic' : (options.method ?? DEFAULTS.method);
  const fullTradeOff = full && objective === GOAL;
  const drawn: DrawnSet = {
    kind: 'drawn',
    seed,
    purpose: 'solve',
    replication: 0,
    size: scenarios,
    method,
  };
  return {
    objective,
    weights: [...(options.weights ?? objectives.map(() => 1 / objectives.length))],
    goals: options.goals?.map((goal, i) => (objectives[i].maximised ? -goal : goal)),
    deviations: options.deviations ?? DEFAULTS.deviations,
    cvar,
    tail: cvarLevel > 0 ? cvar : undefined,
    cvarLevel,
    sample: { set: listed ? { kind: 'listed' } : drawn },
    listed,
    scenarios,
    seed,
    sampling: method,
    settings: {
      method: solver,
      formulation: options.formulation ?? DEFAULTS.formulation,
      gap,
      ...(fixed.length > 0 && { fixed }),
      ...(required.length > 0 && { required }),
      ...(cutGroups && {
        cutGroups: cutGroups === 'scenario' ? Number.MAX_SAFE_INTEGER : cutGroups,
      }),
      ...(options.without && { without: options.without }),
      ...(options.nodeLimit && { nodeLimit: options.nodeLimit }),
    },
    ...(obstacle && {
      methodNotice: `The monolithic method was used, since the recourse is integer and ${obstacle}: Benders would not be exact.`,
    }),
    start: start.design,
    isGapFree: options.gap === undefined,
    replications: options.replications ?? DEFAULTS.replications,
    reference: options.reference ?? DEFAULTS.reference,
    confidence: options.confidence ?? DEFAULTS.confidence,
    // Each replication's bound may lie `gap` too low, which no larger sample would mend.
    tolerance: options.tolerance ?? Math.max(DEFAULTS.tolerance, 2 * gap),
    maxScenarios: options.maxScenarios ?? DEFAULT_GROWTH * scenarios,
    maxFailureRate: options.maxFailureRate ?? DEFAULTS.maxFailureRate,
    sweep: options.sweep ?? (fullTradeOff ? DEFAULTS.sweep : undefined),
    vss: options.vss ?? full,
    evpi: options.evpi ?? full,
    front: options.front ?? fullTradeOff,
    points: options.points ?? DEFAULTS.points,
    warnings: unusedOptions({ ...options, method: solver }, objective, listed).concat(
      start.warning ?? [],
    ),
  };
}

export function zeroGoalMessage(name: string): string {
  return `a deviation is measured as a share of its goal, so the goal for ${name} cannot be 0`;
}

function cvarWeights({ objectives }: TwoStageProblem, { cvarWeight = 0 }: StudyOptions): number[] {
  const given = [cvarWeight].flat();
  return given.length === 1 ? objectives.map(() => given[0]) : given;
}

function conflicts(
  problem: TwoStageProblem,
  options: StudyOptions,
  objective: string,
  drawn: number,
): InputIssue[] {
  const issues: InputIssue[] = [];
  const refuse = (name: keyof StudyOptions, message: string): void => {
    issues.push({ place: `options.${name}`, message });
  };
  const names = problem.objectives.map(({ name }) => name);
  const choices = names.length > 1 ? [...names, GOAL] : names;
  if (!choices.includes(objective)) refuse('objective', `must be ${choices.join(' or ')} here`);
  if (names.includes(GOAL)) {
    issues.push({ place: 'objectives', message: `"${GOAL}" is reserved; choose another name` });
  }
  for (const name of ['weights', 'goals', 'sweep', 'front'] as const) {
    const value = options[name];
    if (!value) continue;
    if (names.length < 2) refuse(name, 'needs a model with two objectives');
    else if (Array.isArray(value) && value.length !== names.length) {
      refuse(name, `needs one number each for ${names.join(' and ')}`);
    } else if (name === 'sweep' && objective !== GOAL) refuse(name, 'needs the goal objective');
  }
  names.forEach((name, i) => {
    const counts = options.weights?.[i] !== 0 || options.sweep || options.full;
    if (objective === GOAL && counts && options.goals?.[i] === 0) {
      refuse('goals', zeroGoalMessage(name));
    }
  });
  const blended = cvarWeights(problem, options);
  if (blended.length !== names.length) {
    const each = names.length > 1 ? `, or one each for ${names.join(' and ')}` : '';
    refuse('cvarWeight', `needs one number${each}`);
  } else if (blended.some(Boolean) && options.deviations === 'both') {
    refuse(
      'deviations',
      'cannot be both with options.cvarWeight, since a penalty for too low a CVaR is not convex',
    );
  }
  if ((options.maxScenarios ?? Infinity) < drawn) {
    refuse('maxScenarios', `must be at least the ${drawn} scenarios to start with`);
  }
  return issues;
}

function unusedOptions(options: StudyOptions, objective: string, listed: boolean): string[] {
  const warnings: string[] = [];
  if (objective !== GOAL && (options.weights ?? options.goals ?? options.deviations)) {
    warnings.push(
      `Weights, goals and deviations have no effect when optimising ${objective} alone.`,
    );
  }
  if (listed && (options.sampling ?? options.replications ?? options.reference)) {
    warnings.push(
      'The listed scenarios are solved as given, without sampling. ' +
        'Give a number of scenarios to sample from them instead.',
    );
  }
  if (options.formulation && options.method !== 'monolithic') {
    warnings.push('The formulation has no effect unless the method is monolithic.');
  }
  return warnings;
}
