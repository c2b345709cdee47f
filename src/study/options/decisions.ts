/** First-stage decisions by name: from a user's options to vectors, and from vectors to results. */
import { closest } from 'fastest-levenshtein';
import { InputError, type InputIssue } from '../../problem/errors.js';
import type { FirstStage } from '../../problem/problem.js';
import { AGREEMENT } from '../../problem/tolerances.js';
import type { Design } from '../results.js';
import type { StudyOptions } from './options.js';

export type Vector = readonly number[];

export function isBinary({ integer, lower, upper }: FirstStage, index: number): boolean {
  return integer[index] && lower[index] >= 0 && upper[index] <= 1;
}

export function describeDesign(stage: FirstStage, design: Vector = []): Design {
  const used = [...design.keys()].filter((j) => design[j] !== 0);
  return {
    open: used.filter((j) => isBinary(stage, j)).map((j) => stage.names[j]),
    variables: Object.fromEntries(used.map((j) => [stage.names[j], design[j]])),
  };
}

export function designKey(design: Vector): string {
  return design.join();
}

export function distinctDesigns(designs: readonly Vector[]): Vector[] {
  return [...new Map(designs.map((design) => [designKey(design), design])).values()];
}

/** What the options hold at a value, and the sets of which they ask for one. Faults go to `issues`. */
export function forcedDecisions(
  stage: FirstStage,
  options: StudyOptions,
  issues: InputIssue[],
): { fixed: { index: number; value: number }[]; required: (readonly number[])[] } {
  const assignment = new Assignment(stage, issues);
  const required = new Set<readonly number[]>();
  for (const name of options.forceOpen ?? []) {
    const matches = assignment.matches(name);
    const set = stage.alternatives?.find((indices) => isSameSet(indices, matches));
    if (set) required.add(set);
    else assignment.set('forceOpen', name, 1);
  }
  for (const name of options.forceClosed ?? []) assignment.set('forceClosed', name, 0);
  for (const [name, value] of Object.entries(options.fix ?? {})) assignment.set('fix', name, value);
  const { values } = assignment;
  for (const set of stage.alternatives ?? []) {
    const fault = alternativesFault(stage, set, values, required.has(set));
    if (fault) issues.push(fault);
  }
  const fixed = [...values].map(([index, value]) => ({ index, value }));
  return {
    fixed: fixed.sort((a, b) => a.index - b.index),
    required: [...required].sort((a, b) => a[0] - b[0]),
  };
}

function isSameSet(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((j) => b.includes(j));
}

/** Why the forced values leave no way to take one of the alternatives, if one must be. */
function alternativesFault(
  { names, upper, rows, boundReasons }: FirstStage,
  set: readonly number[],
  values: ReadonlyMap<number, number>,
  isRequired: boolean,
): InputIssue | undefined {
  const quoted = (indices: readonly number[]): string =>
    indices.map((j) => `"${names[j]}"`).join(', ');
  const taken = set.filter((j) => values.get(j) === 1);
  const place = 'options.forceOpen';
  if (taken.length > 1) return { place, message: `only one of ${quoted(taken)} can be open` };
  if (set.some((j) => upper[j] > 0 && values.get(j) !== 0)) return undefined;
  if (isRequired) {
    const reason = boundReasons?.[set[0]] ?? 'they are all forced closed';
    return { place, message: `none of ${quoted(set)} can be open: ${reason}` };
  }
  const row = rows.find(({ indices, lower }) => lower > 0 && isSameSet(indices, set));
  return (
    row && {
      place: 'options.forceClosed',
      message: `at least one must stay free among ${row.meaning}`,
    }
  );
}

/** An option's values by variable, whether or not the variables can take them. */
export function namedValues(
  stage: FirstStage,
  option: keyof StudyOptions,
  byName: Readonly<Record<string, number>>,
  issues: InputIssue[],
): Map<number, number> {
  const assignment = new Assignment(stage, issues, () => undefined);
  for (const [name, value] of Object.entries(byName)) assignment.set(option, name, value);
  return assignment.values;
}

/** The design that the options name for evaluation. It must meet the first stage's constraints. */
export function givenDesign(stage: FirstStage, { open, values }: StudyOptions): number[] {
  if (!open && !values) throw InputError.at('options.open', 'name the design to evaluate');
  const issues: InputIssue[] = [];
  const assignment = new Assignment(stage, issues);
  for (const name of open ?? []) assignment.set('open', name, 1);
  for (const [name, value] of Object.entries(values ?? {})) assignment.set('open', name, value);
  if (issues.length > 0) throw new InputError(issues);

  const design = stage.names.map((name, j) => {
    if (!assignment.values.has(j)) {
      if (stage.lower[j] === stage.upper[j]) return stage.lower[j];
      if (stage.lower[j] > 0 || stage.upper[j] < 0) {
        issues.push({ place: 'options.open', message: `"${name}" cannot be 0; give its value` });
      }
    }
    return assignment.values.get(j) ?? 0;
  });
  stage.rows.forEach(({ indices, values: coefficients, lower, upper }, row) => {
    const terms = indices.map((j, k) => coefficients[k] * design[j]);
    const sum = terms.reduce((a, b) => a + b, 0);
    const slack = AGREEMENT * terms.reduce((size, term) => size + Math.abs(term), 1);
    if (sum >= lower - slack && sum <= upper + slack) return;
    issues.push({ place: 'options.open', message: `the design ${brokenRow(stage, row, design)}` });
  });
  if (issues.length > 0) throw new InputError(issues);
  return design;
}

/** Ends a sentence about a design that misses this row. */
export function brokenRow(stage: FirstStage, row: number, design: Vector): string {
  const { name, meaning, indices, values, lower, upper } = stage.rows[row];
  const sum = indices.reduce((total, j, k) => total + values[k] * design[j], 0);
  const limit = sum < lower ? `at least ${lower}` : `at most ${upper}`;
  const what = meaning ? ` (${meaning})` : '';
  return `breaks constraint ${name ?? row + 1}${what}, which must be ${limit} but is ${sum}`;
}

/** Why variable j cannot take the value, if it cannot. */
export function valueFault(stage: FirstStage, j: number, value: number): string | undefined {
  const { names, lower, upper, integer } = stage;
  if (value < lower[j] || value > upper[j]) {
    const reason = stage.boundReasons?.[j];
    if (reason) return `"${names[j]}" cannot be ${value > 0 ? 'open' : 'closed'}: ${reason}`;
    return `"${names[j]}" must be from ${lower[j]} to ${upper[j]}, not ${value}`;
  }
  if (!integer[j] || Number.isInteger(value)) return undefined;
  return `"${names[j]}" must be a whole number, not ${value}`;
}

class Assignment {
  readonly values = new Map<number, number>();
  private readonly indices: Map<string, number>;

  constructor(
    private readonly stage: FirstStage,
    private readonly issues: InputIssue[],
    private readonly faultOf = valueFault,
  ) {
    this.indices = new Map(stage.names.map((name, j) => [name, j]));
  }

  /** A name such as `t2` stands for every `t2:…`. */
  matches(name: string): number[] {
    const { names } = this.stage;
    const exact = this.indices.get(name);
    if (exact !== undefined) return [exact];
    return [...names.keys()].filter((j) => names[j].startsWith(`${name}:`));
  }

  /** Of several that the name stands for, all can be 0, but none anything else. */
  set(option: keyof StudyOptions, name: string, value: number): void {
    const { names } = this.stage;
    const refuse = (message: string): void => {
      this.issues.push({ place: `options.${option}`, message });
    };
    const matches = this.matches(name);
    if (matches.length === 0) {
      const hint = names.length > 0 ? `; the nearest is "${closest(name, names)}"` : '';
      return refuse(`"${name}" is not a first-stage decision of this model${hint}`);
    }
    if (matches.length > 1 && value !== 0) {
      return refuse(`"${name}" could be ${matches.map((j) => names[j]).join(' or ')}; say which`);
    }
    for (const j of matches) {
      const earlier = this.values.get(j) ?? value;
      const fault =
        earlier === value
          ? this.faultOf(this.stage, j, value)
          : `"${names[j]}" is set to both ${earlier} and ${value}`;
      if (fault) refuse(fault);
      else this.values.set(j, value);
    }
  }
}
