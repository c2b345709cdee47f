import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkEndings } from '../../src/io/output-endings.js';
import { scratch } from '../formats/network/support.js';
import { runCli } from '../support/cli.js';

function warningsOf(format, path) {
  const warnings = [];
  checkEndings([{ path, format }], (text) => warnings.push(text));
  return warnings;
}

it.each([
  ['html', ['a.html', 'a.HTM', 'a.xhtml', 'report', 'run.2025', 'a.pdf/b', undefined]],
  ['csv', ['a.csv', 'out.txt', 'a.dat', '/dev/stdout']],
  ['geojson', ['a.geojson', 'a.json']],
  ['mps', ['a.mps', 'a.lp.txt']],
])('accepts the usual names for %s', (format, paths) => {
  expect(paths.flatMap((path) => warningsOf(format, path))).toEqual([]);
});

it.each([
  ['html', 'a.PDF', 'hold an HTML page, not .pdf; end the name in .html, and print the page'],
  ['html', 'a.docx', 'word processor'],
  ['csv', 'a.xlsx', 'spreadsheet program'],
  ['geojson', 'a.shp', 'GIS'],
  ['lp', 'a.lp.gz', 'compress it afterwards'],
])('refuses %s named %s', (format, path, message) => {
  expect(() => warningsOf(format, path)).toThrow(message);
});

it.each([
  ['csv', 'a.json'],
  ['csv', 'a.tsv'],
  ['csv', 'a.xls'],
  ['html', 'a.md'],
  ['geojson', 'a.kml'],
  ['lp', 'a.mps'],
])('warns of %s named %s', (format, path) => {
  expect(warningsOf(format, path)).toEqual([expect.stringMatching(`^${path}: the file will hold`)]);
});

it.each([
  [
    'solve',
    {
      report: 'a.pdf',
      recourse: 'b.xlsx',
      flows: 'c.xlsx',
      loads: 'd.ods',
      geojson: 'e.gpkg',
      'scenario-flows': 'f.csv.gz',
      'scenario-loads': 'g.parquet',
      'scenario-geojson': 'h.zip',
    },
  ],
  ['export', { out: 'a.mps.gz' }],
])('%s refuses each such name before it starts', async (command, names) => {
  const folder = scratch();
  const flags = Object.entries(names).flatMap(([flag, name]) => [`--${flag}`, join(folder, name)]);
  const { code, stdout, stderr } = await runCli([command, 'test/fixtures/tables/clean', ...flags]);
  expect([code, stdout, readdirSync(folder)]).toEqual([2, '', []]);
  for (const name of Object.values(names)) expect(stderr).toContain(`${name}: the file would hold`);
});
