/** Parses JSON, and finds what JSON.parse hides or words badly. */
import { InputError } from '../problem/errors.js';
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
  endOfString,
} from './json-syntax.js';

export interface ParsedJson {
  value: unknown;
  /** JSON.parse keeps the last of two equal keys without a word. */
  repeatedKeys: (string | number)[][];
}

export async function parseJson(text: string, file: string, deepest: number): Promise<ParsedJson> {
  const repeatedKeys = scan(text, file, deepest);
  try {
    return { value: JSON.parse(text), repeatedKeys };
  } catch (error) {
    throw await syntaxError(text, file, error);
  }
}

/** One pass, which builds no values. It need only be right for valid JSON. */
function scan(text: string, file: string, deepest: number): (string | number)[][] {
  const repeated: (string | number)[][] = [];
  const path: (string | number)[] = [];
  const keys: Set<string>[] = [];
  let [start, end] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const top = path.length - 1;
    if (code === QUOTE) {
      start = at;
      end = at = endOfString(text, at);
    } else if (code === COMMA) {
      if (typeof path[top] === 'number') path[top]++;
    } else if (code === COLON && typeof path[top] === 'string') {
      const key = (path[top] = unescaped(text.slice(start + 1, end)));
      if (keys[top].has(key)) repeated.push([...path]);
      keys[top].add(key);
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (path.push(code === OPEN_LIST ? 0 : '') > deepest) {
        throw InputError.at(position(text, file, at), `nested deeper than ${deepest} levels`);
      }
      if (code === OPEN_OBJECT) keys[top + 1] = new Set();
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) path.pop();
  }
  return repeated;
}

function unescaped(key: string): string {
  if (!key.includes('\\')) return key;
  try {
    return JSON.parse(`"${key}"`);
  } catch {
    return key; // The parse of the whole text reports the bad escape.
  }
}

function position(text: string, file: string, offset: number): string {
  let [line, lineStart] = [1, 0];
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    [line, lineStart] = [line + 1, at + 1];
  }
  return `${file}, line ${line}, column ${offset - lineStart + 1}`;
}

const ADVICE: Record<string, string> = {
  InvalidSymbol: 'unexpected text; names and text need straight double quotes',
  InvalidCommentToken: 'JSON allows no comments; use a "description" field',
  PropertyNameExpected: 'expected a field name in double quotes; is there a comma too many?',
  ValueExpected: 'expected a value; is there a comma too many?',
  CommaExpected: 'expected a comma',
  ColonExpected: 'expected a colon',
  CloseBraceExpected: 'expected a closing }; is the file cut short?',
  CloseBracketExpected: 'expected a closing ]; is the file cut short?',
  EndOfFileExpected: 'unexpected text after the end of the data',
};

/** What Python, JavaScript, R and others print where JSON has a value of its own, or none. */
const FOREIGN_VALUES: [RegExp, string][] = [
  [/^[-+]?nan$/i, 'write a number, or leave the field out'],
  [/^[-+]?inf(inity)?$/i, 'write a finite number, or leave the field out'],
  [/^(none|undefined|null|nil|na)$/i, 'write a value, or leave the field out'],
  [/^(true|false)$/i, 'write true and false in lower case'],
];

function foreignValue(rest: string): string | undefined {
  const word = /^[-+]?\w+(?=\s*([,\]}]|$))/.exec(rest)?.[0] ?? '';
  const advice = FOREIGN_VALUES.find(([pattern]) => pattern.test(word))?.[1];
  return advice && `JSON has no ${word}; ${advice}`;
}

async function syntaxError(text: string, file: string, cause: unknown): Promise<unknown> {
  if (text.trim() === '') return InputError.at(file, 'the file is empty');
  const fence = /^[ \t]*(```|~~~)/m.exec(text);
  if (fence) {
    const advice = `${fence[1]} is a Markdown code fence; keep only the JSON between the fences`;
    return InputError.at(position(text, file, fence.index), `not valid JSON: ${advice}`);
  }
  const { visit, printParseErrorCode } = await import('jsonc-parser');
  const onError = (code: number, offset: number): never => {
    const name = printParseErrorCode(code);
    const foreign = name === 'InvalidSymbol' ? foreignValue(text.slice(offset)) : undefined;
    const advice = foreign ?? ADVICE[name] ?? name.replace(/\B[A-Z]/g, ' $&').toLowerCase();
    throw InputError.at(position(text, file, offset), `not valid JSON: ${advice}`);
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch (first) {
    return first;
  }
  return InputError.at(file, `not valid JSON: ${(cause as Error).message}`);
}
