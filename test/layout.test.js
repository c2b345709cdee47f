import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { ESLint } from 'eslint';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from './support/cli.js';

const SOURCE = join(ROOT, 'src');

test('no import goes in a circle, not even of types', () => {
  const importsOf = (file) =>
    ts
      .preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.filter(({ fileName }) => /^\..*\.js$/.test(fileName))
      .map(({ fileName }) => join(dirname(file), fileName.replace(/js$/, 'ts')));
  const [seen, circles] = [new Set(), []];
  const visit = (file, path) => {
    if (path.includes(file)) {
      circles.push(path.slice(path.indexOf(file)).map((one) => relative(SOURCE, one)));
    }
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of importsOf(file)) visit(next, [...path, file]);
  };
  const files = readdirSync(SOURCE, { recursive: true }).filter((name) => name.endsWith('.ts'));
  for (const name of files) visit(join(SOURCE, name), []);
  expect(seen.size).toBe(files.length);
  expect(circles).toEqual([]);
});

test.each([
  ['benders', "import 'node:fs';"],
  ['study', "await import('path');"],
  ['network', 'export const { env } = process;'],
  ['report', "import '../io/text.js';"],
  ['study', "import '../parallel/inline.js';"],
])('lint keeps Node out of %s/: %s', async (folder, code) => {
  const eslint = new ESLint({ cwd: ROOT });
  const rulesBrokenIn = async (where) => {
    const [{ messages }] = await eslint.lintText(code, { filePath: join(SOURCE, where, 'a.ts') });
    return messages.map(({ ruleId }) => ruleId);
  };
  expect(await rulesBrokenIn(folder)).toEqual([expect.stringMatching(/^no-restricted-/)]);
  expect(await rulesBrokenIn('pipeline')).toEqual([]);
});
