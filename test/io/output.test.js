import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkOutputs, writeAtomically } from '../../src/io/output.js';
import { refusalOf, scratch, scratchFile } from '../formats/network/support.js';

describe('checkOutputs', () => {
  it('reports every unusable path, and leaves nothing behind', async () => {
    const folder = scratch();
    const [fine, lost] = [join(folder, 'a.html'), join(folder, 'no/b.csv')];
    expect(
      await refusalOf(() => checkOutputs([fine, undefined, lost, folder, `${folder}/./a.html`])),
    ).toEqual([
      `${lost}: cannot write: the folder ${dirname(lost)} does not exist`,
      `${folder}: cannot write: it is a folder; give a file name`,
      `${folder}/./a.html: two outputs name this one file`,
    ]);
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  it('knows an input through links, and the tables of an input folder', async () => {
    const input = scratchFile('sources.csv', 'id');
    const [soft, hard] = [join(scratch(), 'soft'), join(scratch(), 'hard')];
    fs.symlinkSync(input, soft);
    fs.linkSync(input, hard);
    for (const inputs of [[input], [dirname(input)]]) {
      const lines = await refusalOf(() => checkOutputs([soft, hard], inputs));
      expect(lines).toEqual(
        [soft, hard].map((path) => expect.stringContaining(`${path}: this is an input`)),
      );
    }
  });

  it('allows a new file in an input folder', async () => {
    const table = scratchFile('sources.csv', 'id');
    await expect(
      checkOutputs([join(dirname(table), 'report.html')], [dirname(table)]),
    ).resolves.toBeUndefined();
  });
});

describe('writeAtomically', () => {
  it('keeps the old file when writing fails half way', async () => {
    const path = scratchFile('result.json', 'old');
    function* failing() {
      yield 'half';
      throw new Error('stopped');
    }
    await expect(writeAtomically(path, failing())).rejects.toThrow('stopped');
    expect(fs.readFileSync(path, 'utf8')).toBe('old');
    expect(fs.readdirSync(dirname(path))).toEqual(['result.json']);
  });

  it('replaces the file behind a link, and keeps its permissions', async () => {
    const [path, link] = [scratchFile('result.json', 'old'), join(scratch(), 'link')];
    fs.chmodSync(path, 0o600);
    fs.symlinkSync(path, link);
    await writeAtomically(link, 'new');
    expect(fs.readFileSync(path, 'utf8')).toBe('new');
    expect(fs.statSync(path).mode & 0o777).toBe(0o600);
    expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
  });
});
