/** Checks data against the schema, and words zod's findings for a planner. */
import * as z from 'zod';
import type { NetworkInstance } from '../../../network/instance/instance.js';
import { quote, suggestion } from '../../../network/instance/issues.js';
import type { Path, PathIssue, Sound } from '../../../network/instance/issues.js';
import { KNOWN_FIELDS, instanceSchema } from './schema.js';
import { isObject, REQUIRED } from './values.js';

type Container = Record<string | number, unknown>;

export function shapeIssues(data: unknown): PathIssue[] {
  const { error } = instanceSchema.safeParse(data, { error: explain, reportInput: true });
  return error?.issues.flatMap((issue) => flatten(issue, [])) ?? [];
}

/** A copy that shares all it can with `data`, without the values at the faulty paths. */
export function soundPart(data: object, issues: readonly PathIssue[]): Sound<NetworkInstance> {
  const root: Container = { ...data };
  const copied = new Set<unknown>();
  for (const { path } of issues) {
    let node: Container | undefined = root;
    for (const step of path.slice(0, -1)) {
      const child: unknown = node?.[step];
      if (node && child && !copied.has(child)) {
        copied.add((node[step] = Array.isArray(child) ? [...child] : { ...child }));
      }
      node = node?.[step] as Container | undefined;
    }
    const last = path[path.length - 1];
    if (node && Object.hasOwn(node, last)) node[last] = undefined;
  }
  return root;
}

function flatten(issue: z.core.$ZodIssue, base: Path): PathIssue[] {
  const path = [...base, ...(issue.path as Path)];
  if (issue.code === 'unrecognized_keys') {
    const messages = issue.message.split('\n');
    return issue.keys.map((key, k) => ({ path: [...path, key], message: messages[k] }));
  }
  // The only unions are of a number and an object; an object's faults lie in the second branch.
  if (issue.code === 'invalid_union' && isObject(issue.input)) {
    return issue.errors[1].flatMap((inner) => flatten(inner, path));
  }
  const lacksRate =
    issue.message === REQUIRED && path[0] === 'wasteTypes' && path[2] === 'overflow';
  return [{ path, message: lacksRate ? `${REQUIRED}: ${BOTH_RATES}` : issue.message }];
}

const BOTH_RATES =
  'overflow needs both a cost and a risk, since an objective in which it is free would send all the waste there';

const KINDS: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (input === undefined && issue.code !== 'invalid_value') return REQUIRED;
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${KINDS[issue.expected] ?? issue.expected}, found ${describe(input)}`;
    case 'invalid_union':
      return `expected a number or a form such as {"uniform": [low, high]}, found ${describe(input)}`;
    case 'invalid_value': {
      const known = issue.values.map(String);
      if (known.length > 1 && typeof input === 'string') {
        return `unknown ${String(issue.path?.at(-1))} ${quote(input)}${suggestion(input, known)}`;
      }
      return `expected ${known.map(quote).join(' or ')}, found ${describe(input)}`;
    }
    case 'too_small':
    case 'too_big': {
      const limit = issue.code === 'too_small' ? issue.minimum : issue.maximum;
      if (issue.exact) return `expected ${limit} numbers, found ${(input as unknown[]).length}`;
      if (typeof input !== 'number') return 'must not be empty';
      return limit === 0 ? `${input} must not be negative` : `${input} is too large`;
    }
    case 'unrecognized_keys': {
      const known = KNOWN_FIELDS.get(issue.inst as z.ZodType);
      const about = (key: string): string =>
        known?.hints.get(key) ?? `unknown field${suggestion(key, known?.fields ?? [])}`;
      return issue.keys.map(about).join('\n');
    }
    default:
      return undefined;
  }
}

function describe(value: unknown): string {
  if (typeof value === 'string') return `the text ${quote(value)}`;
  if (value === undefined) return 'nothing';
  if (Array.isArray(value)) return 'a list';
  return isObject(value) ? 'an object' : String(value);
}
