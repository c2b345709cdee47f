/** The options of every study, for the command line and the library alike. */
import { ACCELERATIONS } from '../../problem/accelerations.js';
import type { Deviations } from '../../problem/criterion.js';
import { InputError, type InputIssue } from '../../problem/errors.js';
import type { Formulation } from '../../problem/problem.js';
import type { SamplingMethod } from '../../problem/sample.js';
import type { StudyProgress } from '../progress.js';

export interface StudyOptions {
  /** An objective's name, or `goal`. Default: `goal` for two objectives, else the only one. */
  objective?: string;
  /** The weight of each objective's deviation from its goal. Default: 0.5 each. */
  weights?: readonly number[];
  /** Default: each objective's own optimum, which is solved for first. */
  goals?: readonly number[];
  /** `excess` (default) counts only missing a goal; `both` also counts beating it. */
  deviations?: Deviations;
  /** Each objective becomes (1 − B) × its mean + B × its CVaR. One B for all, or one each. Default: 0. */
  cvarWeight?: number | readonly number[];
  /** The tail is the worst 1 − level of the probability. Default: 0.95. */
  cvarLevel?: number;

  /** How many to draw. Default: the listed scenarios as given, if there is a list; else 60. */
  scenarios?: number;
  seed?: string | number;
  sampling?: SamplingMethod;

  method?: 'benders' | 'monolithic';
  /** For the monolithic method. Default: `tight`. */
  formulation?: Formulation;
  /** The relative gap at which one solve stops. Default: 1e-4, which `saa` widens for long solves. */
  gap?: number;
  /** In seconds, for the whole study. */
  timeLimit?: number;
  /** The nodes after which each solve stops. Unlike a time limit, it repeats exactly. */
  nodeLimit?: number;
  /** How many groups of scenarios share a cut, or `scenario` for one cut each. */
  cutGroups?: number | 'scenario';
  /** Accelerations to turn off. */
  without?: readonly string[];

  /** Yes-or-no decisions held at yes, at no, and any first-stage variables held at a value. */
  forceOpen?: readonly string[];
  forceClosed?: readonly string[];
  fix?: Readonly<Record<string, number>>;
  /** A design to begin from, such as an earlier result's `variables`. What it does not name is 0. */
  start?: Readonly<Record<string, number>>;
  /** The design to evaluate: these are 1, those have their `values`, and all others are 0. */
  open?: readonly string[];
  values?: Readonly<Record<string, number>>;

  /** Independent samples to solve. Default: 10. */
  replications?: number;
  /** The size of the sample that picks a design, and of the one that scores it. Default: 500. */
  reference?: number;
  /** Of every interval. Default: 0.95. */
  confidence?: number;
  /** The samples double until the gap's confidence limit is this small. Default: 0.02 or 2 × gap. */
  tolerance?: number;
  /** The samples stop growing at this many scenarios. Default: 4 × scenarios. */
  maxScenarios?: number;
  /** The share of scenarios that a design may leave unserved. Default: 0. */
  maxFailureRate?: number;
  /** Also study this many evenly spaced weights. */
  sweep?: number;
  /** Also find the value of the stochastic solution. */
  vss?: boolean;
  /** Also find the expected value of perfect information. */
  evpi?: boolean;
  /** Also find the exact trade-off front. */
  front?: boolean;
  /** How many evenly spaced caps the front starts from, its two ends included. Default: 11. */
  points?: number;
  /** Turns on `vss` and `evpi` and, for the goal objective, `front` and a sweep of 11. */
  full?: boolean;

  /** Also give each scenario's objectives, recourse variables and duals. Not for `front`. */
  recourse?: boolean;

  /** A folder that keeps each finished job, so that the same call resumes from it. */
  checkpoint?: string;
  /** The URL of a Redis that `lshaped worker` serves, or true for the one in LSHAPED_QUEUE. */
  queue?: string | true;

  /** Aborting ends the study with the best design and bound so far. */
  signal?: AbortSignal;
  onProgress?: (progress: StudyProgress) => void;
  /** Gets remarks for a log: a checkpoint that resumes, a queue that has no worker. */
  onNotice?: (message: string) => void;
}

export const DEFAULTS = {
  deviations: 'excess',
  cvarLevel: 0.95,
  scenarios: 60,
  seed: '1',
  sampling: 'monte-carlo',
  method: 'benders',
  formulation: 'tight',
  gap: 1e-4,
  replications: 10,
  reference: 500,
  confidence: 0.95,
  tolerance: 0.02,
  maxFailureRate: 0,
  points: 11,
  sweep: 11,
} as const satisfies StudyOptions;

const MOST_SCENARIOS = 10_000_000;
const MOST_SOLVES = 10_000;

type Rule = [holds: (value: unknown) => boolean, requirement: string];

const isNumber = (value: unknown): value is number => Number.isFinite(value);
const listOf = (holds: Rule[0]) => (value: unknown) => Array.isArray(value) && value.every(holds);
const number = (holds: (value: number) => boolean, range: string): Rule => [
  (value) => isNumber(value) && holds(value),
  `a number ${range}`,
];
const whole = (least: number, most: number): Rule => [
  (value) => isNumber(value) && Number.isInteger(value) && value >= least && value <= most,
  `a whole number from ${least} to ${most}`,
];
const oneOf = (...choices: string[]): Rule => [
  (value) => choices.includes(value as string),
  choices.join(' or '),
];
const SWITCH: Rule = [(value) => typeof value === 'boolean', 'true or false'];
const FUNCTION: Rule = [(value) => typeof value === 'function', 'a function'];
const NAMES: Rule = [listOf((value) => typeof value === 'string'), 'a list of names'];
const VALUES: Rule = [
  (value) =>
    typeof value === 'object' &&
    value !== null &&
    !(Symbol.iterator in value) &&
    Object.values(value).every(isNumber),
  'a finite number for each name',
];
const SHARE = number((value) => value >= 0 && value < 1, 'from 0 to below 1 (1% is 0.01)');

const RULES: Record<keyof StudyOptions, Rule> = {
  objective: [(value) => typeof value === 'string', 'a name'],
  weights: [
    (value) => listOf((w) => isNumber(w) && w >= 0)(value) && (value as number[]).some(Boolean),
    'numbers that are not negative and not all zero',
  ],
  goals: [listOf(isNumber), 'finite numbers'],
  deviations: oneOf('excess', 'both'),
  cvarWeight: [
    (value) => listOf((w) => isNumber(w) && w >= 0 && w <= 1)([value].flat()),
    'a number from 0 to 1, or one for each objective',
  ],
  cvarLevel: number((value) => value >= 0 && value < 1, 'from 0 to below 1 (95% is 0.95)'),
  scenarios: whole(1, MOST_SCENARIOS),
  seed: [(value) => typeof value === 'string' || isNumber(value), 'text or a number'],
  sampling: oneOf('monte-carlo', 'latin-hypercube'),
  method: oneOf('benders', 'monolithic'),
  formulation: oneOf('tight', 'paper'),
  gap: SHARE,
  timeLimit: number((value) => value >= 0, 'of seconds, 0 or more'),
  nodeLimit: [
    (value) => Number.isSafeInteger(value) && Number(value) >= 1,
    'a whole number, 1 or more',
  ],
  cutGroups: [
    (value) => value === 'scenario' || whole(1, MOST_SCENARIOS)[0](value),
    'a whole number, 1 or more, or "scenario"',
  ],
  without: [listOf(oneOf(...ACCELERATIONS)[0]), `among ${ACCELERATIONS.join(', ')}`],
  forceOpen: NAMES,
  forceClosed: NAMES,
  fix: VALUES,
  start: VALUES,
  open: NAMES,
  values: VALUES,
  replications: whole(2, MOST_SOLVES),
  reference: whole(2, MOST_SCENARIOS),
  confidence: number((value) => value >= 0.5 && value < 1, 'from 0.5 to below 1 (95% is 0.95)'),
  tolerance: number((value) => value >= 0, 'that is not negative (1% is 0.01)'),
  maxScenarios: whole(1, MOST_SCENARIOS),
  maxFailureRate: SHARE,
  sweep: whole(2, MOST_SOLVES),
  vss: SWITCH,
  evpi: SWITCH,
  front: SWITCH,
  points: whole(2, MOST_SOLVES),
  full: SWITCH,
  recourse: SWITCH,
  checkpoint: [(value) => typeof value === 'string' && value !== '', 'the name of a folder'],
  queue: [(value) => typeof value === 'string' || value === true, 'a Redis URL, or true'],
  signal: [(value) => value instanceof AbortSignal, 'an AbortSignal'],
  onProgress: FUNCTION,
  onNotice: FUNCTION,
};

export const OPTION_NAMES = Object.keys(RULES) as (keyof StudyOptions)[];

/** Checks what can be checked without the model. Keys that are not study options are ignored. */
export function checkOptions(options: StudyOptions): void {
  const issues: InputIssue[] = [];
  for (const name of OPTION_NAMES) {
    const [holds, requirement] = RULES[name];
    if (options[name] !== undefined && !holds(options[name])) {
      issues.push({ place: `options.${name}`, message: `must be ${requirement}` });
    }
  }
  if (issues.length > 0) throw new InputError(issues);
}
