import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { checkOutputs } from '../../../src/io/output.js';
import { readModel } from '../../../src/pipeline/read-model.js';
import { ROOT, runJson } from '../../support/cli.js';
import { CORE, parse, STOCH, TIME } from './texts.js';

const scratch = mkdtempSync(join(tmpdir(), 'lshaped-locate-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const CONTENTS = [
  [/\.(core?|mps)\b/i, CORE.replace('SHOP', '')],
  [/\.time?\b/i, TIME],
  [/\.sto/i, STOCH],
  [/\.smps/, 'a.cor\nb.tim\nc.sto\n'],
  [/./, 'a,b\n1,2\n'],
];

function folderOf(names) {
  const folder = mkdtempSync(join(scratch, 'f'));
  for (const name of names.split(' ')) {
    const [, text] = CONTENTS.find(([ending]) => ending.test(name));
    writeFileSync(join(folder, name), /\.gz$/i.test(name) ? gzipSync(text) : text);
  }
  return folder;
}

/** Each case has the files that are read, the others in their folder, and the path that is given. */
it.each([
  ['x.cor.gz x.tim.gz x.sto.gz', '', 'x.cor.gz'],
  ['x.cor.gz x.tim x.STO.GZ', '', 'x.tim'],
  ['x.cor.gz x.tim.gz x.sto', 'x.tim x.mps', 'x.cor.gz'],
  ['x.cor x.tim x.sto', 'x.cor.gz x.tim.gz x.sto.gz', 'x'],
  ['a.cor.gz b.tim c.sto.gz', 'x.smps.gz', 'x.smps.gz'],
  ['x.cor x.tim x.sto', '', ''],
  ['X.MPS x.Time X.STOCH', 'notes.txt ._X.MPS', ''],
  ['x.cor.gz x.tim x.sto', 'x.mps x.sto.gz x.tim.bz2 whole.mps whole.lp', ''],
  ['a.core b.tim.gz c.sto', 'whole.mps', ''],
  ['x.cor x.tim x.sto', 'recourse.csv scenarios.csv x.smps', ''],
  ['a.cor b.tim c.sto', 'd.sto x.smps', ''],
])('reads %s beside "%s" from "%s"', async (files, others, given) => {
  const model = await readModel([join(folderOf(`${files} ${others}`.trim()), given)]);
  expect(model.file).toBe(files.replaceAll(' ', ', '));
  expect([model.name, model.warnings]).toEqual([files[0], []]);
  expect(model.spec.data).toEqual(parse({}).model);
});

describe('a folder', () => {
  it.each([
    ['a.cor a.tim a.sto b.mps b.tim b.sto.gz', /2 SMPS problems \(a.cor, b.mps\); name one/],
    ['a.cor a.tim a_1.sto a_2.sto', /2 stoch files \(a_1.sto, a_2.sto\)/],
    ['a.cor a.sto', /no time file \(.tim\) beside a.cor, a.sto/],
    ['notes.txt', /no tables of a network/],
    ['a.cor a.tim a.sto facilities.csv', /"sources" is missing/],
  ])('with %s is refused', async (names, message) => {
    await expect(readModel([folderOf(names)])).rejects.toThrow(message);
  });

  it('says which of its files are not read', async () => {
    const { warnings } = await readModel([folderOf('a.cor a.tim a.sto a_100.sto')]);
    expect(warnings).toEqual([expect.stringMatching(/a.sto are read, and not a_100.sto$/)]);
  });

  it('of tables is a network, even with SMPS in it', async () => {
    const folder = folderOf('x.cor x.tim x.sto');
    cpSync(join(ROOT, 'test/fixtures/release-89f2684/tables'), folder, { recursive: true });
    expect((await readModel([folder])).spec.kind).toBe('network');
  });

  it('keeps its three files from being overwritten', async () => {
    const folder = folderOf('x.cor.gz x.tim x.sto');
    const { inputs } = await readModel([folder]);
    expect(inputs.map((path) => basename(path))).toEqual(['x.cor.gz', 'x.tim', 'x.sto']);
    await expect(checkOutputs([join(folder, 'x.sto')], inputs)).rejects.toThrow('is an input');
  });

  it('of gzipped files is solved by the command line', async () => {
    const { result } = await runJson(['solve', folderOf('x.cor.gz x.tim.gz x.sto.gz')]);
    expect(result.objective).toBeCloseTo(20, 5);
  });
});
