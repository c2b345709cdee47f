/** The one place where files are read and bytes become text. */
import { isUtf8 } from 'node:buffer';
import { open } from 'node:fs/promises';
import { InputError } from '../problem/errors.js';
import { gunzip, isGzip, refusePacked } from './compression.js';
import { fileFailure } from './system-error.js';

export const MAX_FILE_BYTES = 256 * 2 ** 20;

export interface TextOptions {
  /** Of files without a byte-order mark. Default: detected. */
  encoding?: string;
  /** Told of anything that was assumed or skipped. */
  onWarning?: (message: string) => void;
}

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20).toLocaleString('en-US')} MB`;
}

/**
 * A file's bytes, unpacked if they are gzip.
 * @throws {InputError} when the file cannot be read, or is over the size limit packed or unpacked.
 */
export async function readBytes(path: string): Promise<Buffer> {
  const stored = await readStored(path);
  const bytes = isGzip(stored) ? await gunzip(stored, path, MAX_FILE_BYTES) : stored;
  if (bytes) return bytes;
  throw InputError.at(path, `unpacked, the file is over the limit of ${megabytes(MAX_FILE_BYTES)}`);
}

async function readStored(path: string): Promise<Buffer> {
  const tooLarge = (): InputError =>
    InputError.at(path, `the file is over the limit of ${megabytes(MAX_FILE_BYTES)}`);
  try {
    const file = await open(path);
    try {
      const status = await file.stat();
      if (status.size > MAX_FILE_BYTES) throw tooLarge();
      if (status.isFile()) return await file.readFile();
      // A pipe has no size until it ends.
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of file.createReadStream({ autoClose: false })) {
        if ((size += chunk.length) > MAX_FILE_BYTES) throw tooLarge();
        chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    } finally {
      await file.close();
    }
  } catch (error) {
    throw fileFailure(path, 'read', error);
  }
}

/** A file's text without its byte-order mark, and with every line end as `\n`. */
export async function readText(path: string, options: TextOptions = {}): Promise<string> {
  return decodeText(await readBytes(path), path, options);
}

const END_OF_FILE_MARK = '\x1a';

export async function decodeText(
  bytes: Buffer,
  path: string,
  options: TextOptions = {},
): Promise<string> {
  refusePacked(bytes, path);
  const encoding = markedEncoding(bytes) ?? options.encoding ?? wideEncoding(bytes);
  let text: string;
  if (/^utf-?8$/i.test(encoding ?? 'utf-8') && isUtf8(bytes)) text = bytes.toString();
  else {
    const { decodeAs, decodeLegacy } = await import('./code-pages.js');
    text = encoding
      ? decodeAs(bytes, encoding, path)
      : decodeLegacy(bytes, path, options.onWarning);
  }
  if (text.includes('\0')) throw InputError.at(path, 'this is not a text file');
  if (text.endsWith(END_OF_FILE_MARK)) text = text.slice(0, -1);
  text = text.replace(/^\uFEFF+/, '');
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** The mark of UTF-32LE begins with that of UTF-16LE, so it comes first. */
const MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
  ['84319533', 'gb18030'],
];

function markedEncoding(bytes: Buffer): string | undefined {
  const head = bytes.toString('hex', 0, 4);
  return MARKS.find(([mark]) => head.startsWith(mark))?.[1];
}

/** UTF-16 without a mark: its digits and punctuation put zeros on one side of each pair. */
function wideEncoding(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  head.forEach((byte, k) => (zeros[k % 2] += Number(byte === 0)));
  const [fewer, more] = [Math.min(...zeros), Math.max(...zeros)];
  if (more <= head.length / 8 || fewer > more / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}
