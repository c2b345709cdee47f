/** The shape of a large JSON text, in a fraction of the time and memory that parsing it takes. */
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COMMA,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
  endOfString,
} from './json-syntax.js';

/** A list of plain values is skipped from this length on: nothing in it bears on the shape. */
const LONG_PLAIN_LIST = 16;
/** No text that a person writes has this key. */
const SKIPPED = '\0length';

/** What follows the first item of a long list, up to the closing bracket. */
interface Tail {
  start: number;
  end: number;
  /** Of the whole list. */
  length: number;
}

/**
 * The parsed text, but a list of more than `longest` items keeps only its length and its first item.
 * Undefined if the text is not JSON, nests deeper than `deepest`, or would not shrink by half, in
 * which case parsing it whole is nearly as quick.
 */
export function outlineJson(text: string, longest: number, deepest: number): unknown {
  const tails = longTails(text, longest, deepest) ?? [];
  const skipped = tails.reduce((sum, { start, end }) => sum + end - start, 0);
  if (skipped <= text.length / 2) return undefined;
  const pieces = tails.map(
    ({ start, length }, k) =>
      `${text.slice(tails[k - 1]?.end ?? 0, start)},${JSON.stringify({ [SKIPPED]: length })}`,
  );
  try {
    return withLengths(JSON.parse(pieces.join('') + text.slice(tails.at(-1)?.end)));
  } catch {
    return undefined;
  }
}

/** In order, and none inside another. */
function longTails(text: string, longest: number, deepest: number): Tail[] | undefined {
  const found: Tail[] = [];
  const [starts, firstCommas, items] = [0, 0, 0].map(() => new Int32Array(deepest + 1));
  let [depth, lastOpened] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === COMMA) {
      if (items[depth]++ === 1) firstCommas[depth] = at;
    } else if (code === QUOTE) at = endOfString(text, at);
    else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (++depth > deepest) return undefined;
      starts[depth] = lastOpened = at;
      items[depth] = 1;
    } else if (code === CLOSE_OBJECT) depth--;
    else if (code === CLOSE_LIST) {
      const isPlain = lastOpened === starts[depth];
      const [start, length] = [firstCommas[depth], items[depth--]];
      if (!(length > (isPlain ? LONG_PLAIN_LIST : longest))) continue;
      while ((found.at(-1)?.start ?? -1) > start) found.pop();
      found.push({ start, end: at, length });
    }
  }
  return found;
}

function withLengths(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value) && Number.isInteger(value[1]?.[SKIPPED])) {
    return Object.assign(new Array<unknown>(value[1][SKIPPED]), [withLengths(value[0])]);
  }
  const fields = value as Record<string, unknown>;
  for (const key of Object.keys(fields)) fields[key] = withLengths(fields[key]);
  return value;
}
