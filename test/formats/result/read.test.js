import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { readResult, validateResult } from '../../../src/formats/result/read.js';
import { InputError } from '../../../src/problem/errors.js';
import { renderReport } from '../../../src/report/render.js';
import { fixture, savedResult } from '../../report/saved.js';

const folder = mkdtempSync(join(tmpdir(), 'lshaped-'));
afterAll(() => rmSync(folder, { recursive: true }));

function readAs(data) {
  writeFileSync(join(folder, 'result.json'), data);
  return readResult(join(folder, 'result.json'));
}

it('reads what PowerShell saves: UTF-16 with Windows line ends', async () => {
  const text = `\uFEFF${JSON.stringify(savedResult('solve'), null, 2).replaceAll('\n', '\r\n')}`;
  const expected = await readResult(fixture('solve-result-1.json'));
  expect(await readAs(Buffer.from(text, 'utf16le'))).toEqual(expected);
  expect(expected.details.places[2].name).toBe('武汉市汉阳区锅顶山医疗废物焚烧厂');
});

it('ignores fields that it does not know', () => {
  const result = savedResult('saa');
  expect(validateResult({ ...result, note: 'approved' })).toEqual(validateResult(result));
});

it.each([
  ['', 'the file is empty'],
  ['{"format": "lshaped-result/1", "model": {', 'is the file cut short?'],
  ['null', 'this is not a result'],
  ['{"format": "lshaped-network/1"}', 'this is a network, not a result'],
  ['{"format": "lshaped-result/2"}', 'reads "lshaped-result/1", not "lshaped-result/2"'],
  ['{"open": [], "open": []}', 'open: this field is given twice'],
])('refuses %j', async (text, message) => {
  await expect(readAs(text)).rejects.toThrow(message);
});

it.each([
  [(r) => delete r.phases.goal.lower, 'phases.goal.lower: this field is missing'],
  [(r) => (r.objectives.cost = '44'), 'objectives.cost: expected number'],
  [
    (r) => delete r.sweep[1].objectives.risk,
    'sweep[1].objectives: expected the fields cost and risk',
  ],
  [(r) => r.criterion.weights.pop(), 'criterion.weights: expected one weight for each objective'],
  [(r) => (r.criterion.objective = 'time'), 'criterion.objective: expected cost, risk or goal'],
  [
    (r) => (r.details.flows[3].to = 99),
    'details.flows[3].to: details.places has no site at index 99',
  ],
  [
    (r) => (r.details.facilities[0].place = 0),
    'details.facilities[0].place: details.places has no site',
  ],
  [
    (r) => (r.tail = { cost: { blend: 1, cvar: 1, var: 1 } }),
    'tail: expected the fields cost and risk',
  ],
  [(r) => (r.histograms = {}), 'histograms: expected the fields cost and risk'],
  [
    (r) => (r.settings.cvar = { level: 0.9, weights: { cost: 1, time: 0 } }),
    'settings.cvar.weights: expected the fields cost and risk',
  ],
  [
    (r) => (r.front[0].fresh = { objectives: null }),
    'front[0].fresh.failures: this field is missing',
  ],
  [(r) => (r.model.inputs = {}), 'model.inputs.sources: this field is missing'],
  [
    (r) => {
      const source = { from: 99, waste: 'w', amount: 1, cost: 1, risk: 1, probability: 1 };
      r.details.overflow = { probability: 1, wastes: [], sources: [source] };
    },
    'details.overflow.sources[0].from: details.places has no place at index 99',
  ],
])('names the field in a damaged result (%#)', (damage, message) => {
  const result = savedResult('saa');
  damage(result);
  expect(() => validateResult(result)).toThrow(`result, ${message}`);
});

it('either refuses or draws a result with any one part missing, null or empty', () => {
  const paths = (value, depth) =>
    depth > 0 && value && typeof value === 'object'
      ? Object.keys(value)
          .slice(0, Array.isArray(value) ? 1 : undefined)
          .flatMap((key) => [[key], ...paths(value[key], depth - 1).map((rest) => [key, ...rest])])
      : [];
  const outcomes = new Set();
  for (const path of paths(savedResult('solve'), 2)) {
    for (const replacement of [undefined, null, [], {}]) {
      const result = savedResult('solve');
      path.slice(0, -1).reduce((part, key) => part[key], result)[path.at(-1)] = replacement;
      try {
        expect(renderReport(validateResult(result)), String(path)).not.toMatch(/NaN|undefined/);
        outcomes.add('drawn');
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.add('refused');
      }
    }
  }
  expect(outcomes.size).toBe(2);
});
