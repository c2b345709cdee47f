import { expect, it } from 'vitest';
import { parseJson } from '../../src/io/json.js';

const parse = (text) => parseJson(text, 'f', 9);

it.each(['NaN', 'nan', 'Infinity', '-Infinity', '-inf', 'None', 'True', 'False', 'undefined'])(
  'names %s, which JSON does not have',
  async (word) => {
    for (const text of [`{\n"a": ${word}\n}`, `[\n  1, ${word}, 2]`]) {
      await expect(parse(text)).rejects.toThrow(
        `f, line 2, column 6: not valid JSON: JSON has no ${word}; write`,
      );
    }
  },
);

it.each(['{"a": Nancy}', '{None: 1}', '{"a": None such}'])(
  'asks for quotes in %s',
  async (text) => {
    await expect(parse(text)).rejects.toThrow('need straight double quotes');
  },
);

it.each([
  ['```json\n{}\n```\n', 1],
  ['Here it is:\n\n~~~\n{}\n~~~', 3],
  ['{}\n```', 2],
])('names a code fence (%#)', async (text, line) => {
  await expect(parse(text)).rejects.toThrow(new RegExp(`line ${line},.*Markdown code fence`));
});
