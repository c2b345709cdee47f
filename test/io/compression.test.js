import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, it } from 'vitest';
import { readText } from '../../src/io/text.js';
import { readModel } from '../../src/pipeline/read-model.js';
import { isQuickToRead } from '../../src/pipeline/small-study.js';
import { ROOT } from '../support/cli.js';

const folder = mkdtempSync(join(tmpdir(), 'lshaped-gzip-'));
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(...parts) {
  const path = join(folder, 'data');
  writeFileSync(path, Buffer.concat(parts.map((part) => Buffer.from(part))));
  return path;
}

const hex = (digits) => Buffer.from(digits, 'hex');
const PACKED = gzipSync('Zürich\r\n');

it('unpacks every member of a gzip file, whatever its name', async () => {
  expect(await readText(fileOf(PACKED, PACKED))).toBe('Zürich\nZürich\n');
});

it('reads a gzipped network', async () => {
  const plain = join(ROOT, 'instances/yu2020-example.json');
  const { network } = await readModel([fileOf(gzipSync(readFileSync(plain)))]);
  expect(network).toEqual((await readModel([plain])).network);
});

it.each([
  ['the gzip file is cut short', PACKED.subarray(0, -9)],
  ['the gzip file is damaged', Buffer.concat([PACKED.subarray(0, -8), Buffer.alloc(8)])],
  ['gzip twice', gzipSync(PACKED)],
  ['bzip2', 'BZh91AY&SY'],
  ['xz', hex('fd377a585a000004')],
  ['zstd', hex('28b52ffd2400')],
  ['zip archive', hex('504b03041400')],
  ['tar archive', gzipSync(`${'x.cor'.padEnd(257, '\0')}ustar\0`)],
])('says "%s"', async (cause, bytes) => {
  await expect(readText(fileOf(bytes))).rejects.toThrow(new RegExp(`data: .*${cause}`));
});

it('stops unpacking at the size limit, long before a damaged end', async () => {
  const members = Array(1000).fill(gzipSync(Buffer.alloc(2 ** 23)));
  await expect(readText(fileOf(...members, PACKED.subarray(0, 12)))).rejects.toThrow(
    'unpacked, the file is over the limit of 256 MB',
  );
});

it('judges the time to read a file by its unpacked size', async () => {
  expect(await isQuickToRead([fileOf(PACKED)])).toBe(true);
  expect(await isQuickToRead([fileOf(gzipSync(Buffer.alloc(2 ** 20)))])).toBe(false);
});
