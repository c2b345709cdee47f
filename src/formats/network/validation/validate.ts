import type { NetworkInstance } from '../../../network/instance/instance.js';
import { formatPath, refusal } from '../../../network/instance/issues.js';
import type { PathIssue } from '../../../network/instance/issues.js';
import { sizeIssue } from '../../../network/instance/limits.js';
import { meaningIssues } from './meaning.js';
import { shapeIssues, soundPart } from './shape.js';
import { isObject } from './values.js';

/** Every fault of an instance. A fault of shape does not hide those of meaning elsewhere. */
export function instanceIssues(data: unknown): PathIssue[] {
  if (!isObject(data)) return shapeIssues(data);
  const tooLarge = sizeIssue(data);
  if (tooLarge) return [tooLarge];
  const issues = shapeIssues(data);
  return issues.concat(meaningIssues(soundPart(data, issues)));
}

/**
 * Checks a network instance. A field set to `undefined` counts as absent.
 * @throws {InputError} with every fault, each at its JSON path.
 */
export function validateInstance(data: unknown): NetworkInstance {
  const instance = withoutUndefined(data, 0);
  const issues = instanceIssues(instance);
  if (issues.length === 0) return instance as NetworkInstance;
  throw refusal(issues.map(({ path, message }) => ({ place: formatPath(path), message })));
}

/** No valid instance is deeper, and stopping here ends a cycle. */
const DEEPEST = 9;

function withoutUndefined(value: unknown, depth: number): unknown {
  if (typeof value !== 'object' || value === null || depth > DEEPEST) return value;
  if (Array.isArray(value)) return value.map((item) => withoutUndefined(item, depth + 1));
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  const entries = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(
    entries.map(([key, field]) => [key, withoutUndefined(field, depth + 1)]),
  );
}
