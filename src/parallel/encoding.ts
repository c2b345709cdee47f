/** JSON for what leaves the process. It keeps what plain JSON loses: infinities, -0, typed arrays. */
import './refuse-bundle.js';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';

/** Results are exactly reproducible only within one release, so queued work carries it. */
export const RELEASE = (
  JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
    version: string;
  }
).version;

const TYPED_ARRAYS = [
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
];

/** A special value becomes `{ "$": tag }`. The data's own keys that start with $ get a second one. */
export function encode(value: unknown): string {
  return JSON.stringify(tagged(value));
}

export function decode(text: string): unknown {
  return untagged(JSON.parse(text));
}

export function contentHash(...texts: string[]): string {
  const hash = createHash('sha256');
  for (const text of texts) hash.update(text).update('\n');
  return hash.digest('hex');
}

function tagged(value: unknown): unknown {
  if (Object.is(value, -0)) return { $: '-0' };
  if (typeof value === 'number') return Number.isFinite(value) ? value : { $: String(value) };
  if (value === undefined) return { $: 'undefined' };
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (Array.isArray(value)) return Array.from(value, tagged);
  const typed = TYPED_ARRAYS.find((Class) => value instanceof Class);
  if (typed) return { $: typed.name, values: Array.from(value as Float64Array, tagged) };
  const kind = Object.prototype.toString.call(value);
  if (kind !== '[object Object]') throw new TypeError(`${kind} is not plain data`);
  return Object.fromEntries(
    Object.entries(value)
      .filter(([, entry]) => entry !== undefined)
      .map(([key, entry]) => [key.startsWith('$') ? `$${key}` : key, tagged(entry)]),
  );
}

function untagged(value: unknown): unknown {
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(untagged);
  if ('$' in value) return special(value);
  return Object.fromEntries(
    Object.entries(value).map(([key, entry]) => [key.replace(/^\$/, ''), untagged(entry)]),
  );
}

function special({ $: tag, values }: { $: unknown; values?: unknown }): unknown {
  if (tag === 'undefined') return undefined;
  if (tag === 'Infinity' || tag === '-Infinity' || tag === 'NaN' || tag === '-0')
    return Number(tag);
  const Class = TYPED_ARRAYS.find(({ name }) => name === tag);
  if (Class && Array.isArray(values)) return new Class(values.map(untagged) as number[]);
  throw new SyntaxError(`unknown tag ${JSON.stringify(tag)}`);
}
