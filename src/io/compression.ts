/** Gzip is unpacked, and other ways to pack a file are named. All are known by their first bytes. */
import { basename, extname } from 'node:path';
import { InputError } from '../problem/errors.js';

const PACKED_ENDING = /\.(gz|bz2|xz|zst|z|zip)$/i;

/** Their marks are in hexadecimal. */
const PACKINGS = [
  [/^1f8b08/, 'is compressed with gzip twice'],
  [/^1f9d/, 'is packed with compress (.Z)'],
  [/^425a683[1-9]314159265359/, 'is compressed with bzip2'],
  [/^fd377a585a00/, 'is compressed with xz'],
  [/^28b52ffd/, 'is compressed with zstd'],
  [/^504b(0304|0506)/, 'is a zip archive'],
  [/^377abcaf271c/, 'is a 7z archive'],
  [/^.{514}7573746172(00|202000)/, 'is a tar archive'],
] as const;
/** As far as the mark of tar, which follows the first member's name. */
const HEAD_BYTES = 265;
/** A header and a trailer. */
const SHORTEST_GZIP = 18;

export function isGzip(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Undefined as soon as more than `limit` bytes have come out. */
export async function gunzip(
  bytes: Buffer,
  path: string,
  limit: number,
): Promise<Buffer | undefined> {
  const { gunzipSync } = await import('node:zlib');
  try {
    return gunzipSync(bytes, { maxOutputLength: limit });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') return undefined;
    if (!code?.startsWith('Z_')) throw error;
    const fault = code === 'Z_BUF_ERROR' ? 'is cut short' : `is damaged (${message})`;
    throw InputError.at(path, `the gzip file ${fault}; copy or download it again`);
  }
}

/** A guess that unpacks nothing: gzip ends with the size of its last member. */
export function unpackedSize(bytes: Buffer): number {
  const isStated = isGzip(bytes) && bytes.length >= SHORTEST_GZIP;
  return Math.max(bytes.length, isStated ? bytes.readUInt32LE(bytes.length - 4) : 0);
}

/** For bytes that should be text. */
export function refusePacked(bytes: Buffer, path: string): void {
  const head = bytes.toString('hex', 0, HEAD_BYTES);
  const packing = PACKINGS.find(([mark]) => mark.test(head))?.[1];
  if (!packing) return;
  throw InputError.at(path, `this file ${packing}; unpack it first, since only plain gzip is read`);
}

/** The file `a/storm.COR.gz` has the stem `storm`, the ending `.cor` and the packing `.gz`. */
export function splitName(path: string): { stem: string; ending: string; packing: string } {
  const packing = PACKED_ENDING.exec(path)?.[0] ?? '';
  const name = basename(path, packing);
  const ending = extname(name);
  return {
    stem: basename(name, ending),
    ending: ending.toLowerCase(),
    packing: packing.toLowerCase(),
  };
}
